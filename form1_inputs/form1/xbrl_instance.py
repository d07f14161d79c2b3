"""The facts of an XBRL instance, whatever its prefixes, context ids and taxonomy year."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from lxml import etree

from form1_inputs.common.limits import MAX_NESTING, over_limit
from form1_inputs.form1.filing import plain_text, unreadable

_XBRL = "{http://www.xbrl.org/2003/instance}"
_DIMENSIONS = "{http://xbrl.org/2006/xbrldi}"
_CONTEXT, _START, _END, _INSTANT, _UNIT, _MEASURE = (
    _XBRL + name for name in ("context", "startDate", "endDate", "instant", "unit", "measure")
)
_NIL = "{http://www.w3.org/2001/XMLSchema-instance}nil"
_MEMBER, _ROW = f"{_DIMENSIONS}explicitMember", f"{_DIMENSIONS}typedMember"
_DECIMALS = re.compile(r"-?[0-9]")
_NEW_YEAR = re.compile(r"[0-9]{4}-01-01T00:00:00")
_CLOSING_TAG = re.compile(rb"</([\w.-]+:)?xbrl\s*>")
_TAIL_BYTES = 4096
_CHUNK_BYTES = 1 << 18


@dataclass(frozen=True, slots=True)
class Context:
    """A fact's period and members. An instant has no `start`; `row` is a row's axis and key."""

    start: str
    end: str
    members: frozenset[str]
    row: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Fact:
    """One filed value. `decimals` is the place to which it is rounded, as -3 for thousands.

    `text` is empty where the filer marked it as having no value.
    """

    context: Context
    text: str
    decimals: int | None
    file_line: str


def read_facts(
    content: bytes, file: str, concepts: Collection[str], axes: Collection[str]
) -> dict[str, list[Fact]]:
    """The facts of FERC's `concepts`, in the file's order. Refuses money other than US dollars.

    Of the free-text rows, which are most of a filing, only those on `axes` are read.
    """
    contexts: dict[str, Context | None] = {}
    currencies: dict[str | None, str] = {}
    found = []
    tags = [_CONTEXT, _UNIT, *(f"{{*}}{each}" for each in concepts)]
    for element in _children(content, file, tags):
        tag, get = element.tag, element.get
        if tag == _CONTEXT:
            contexts[get("id", "")] = _context(element, axes)
        elif tag == _UNIT:
            currencies[get("id", "")] = _foreign_currency(element)
        elif "ferc.gov" in tag.lower() and ((text := _text(element)) or get(_NIL) in ("true", "1")):
            attributes = get("contextRef"), get("unitRef"), get("decimals", "")
            found.append((tag.rpartition("}")[2], text, element.sourceline, *attributes))
    facts: dict[str, list[Fact]] = {concept: [] for concept in concepts}
    for concept, text, line, reference, unit, decimals in found:
        if reference not in contexts:
            raise unreadable(file, f"The file is damaged: {concept} on line {line} has no context.")
        if text and (currency := currencies.get(unit)):
            message = f"{concept} on line {line} is in {currency}, and not in US dollars."
            raise unreadable(file, message, "Give a filing whose amounts are all in US dollars.")
        if context := contexts[reference]:
            place = int(decimals) if _DECIMALS.fullmatch(decimals) else None
            facts[concept].append(Fact(context, text, place, str(line)))
    return facts


def _foreign_currency(unit: etree._Element) -> str:
    """The unit's currency code, unless it is US dollars or no money at all."""
    for measure in unit.iter(_MEASURE):
        prefix, _, code = _text(measure).rpartition(":")
        is_money = "iso4217" in f"{prefix} {measure.nsmap.get(prefix or None)}".lower()
        if is_money and code.upper() != "USD":
            return plain_text(code)[:20]
    return ""


def _children(content: bytes, file: str, tags: list[str]) -> Iterator[etree._Element]:
    """The root's children with these tags. Each is dropped once read, for speed."""
    parser = etree.XMLPullParser(
        events=("start",),
        tag="{*}xbrl",
        resolve_entities=False,
        no_network=True,
        remove_blank_text=True,
        remove_comments=True,
        remove_pis=True,
        collect_ids=False,
    )
    too_deep = over_limit(file, "XML that is nested too deeply", f"{MAX_NESTING} levels")

    def wanted(parent: etree._Element) -> Iterator[etree._Element]:
        if parent.xpath("/*" * (MAX_NESTING + 1)):
            raise too_deep
        return parent.iterchildren(*tags)

    root = None
    try:
        for start in range(0, len(content), _CHUNK_BYTES):
            parser.feed(content[start : start + _CHUNK_BYTES])
            for _, element in parser.read_events():
                if root is None and isinstance(element, etree._Element):
                    root = element
            if root is not None and len(root) > 1:
                unfinished = root[-1]
                yield from (each for each in wanted(root) if each is not unfinished)
                del root[:-1]
        yield from wanted(parser.close())
    except etree.XMLSyntaxError as error:
        if "depth" in error.msg:
            raise too_deep from None
        if not _CLOSING_TAG.search(content[-_TAIL_BYTES:].replace(b"\0", b"")):
            raise unreadable(file, "The file is truncated: its XML stops before the end.") from None
        reason = plain_text(error.msg)[:200]
        raise unreadable(file, f"The file is damaged: its XML cannot be read ({reason}).") from None


def _context(element: etree._Element, axes: Collection[str]) -> Context | None:
    for typed in element.iter(_ROW):
        if _local(typed.get("dimension", "")) not in axes:
            return None
    start = end = ""
    members, row = set(), []
    for part in element.iter(_START, _END, _INSTANT, _MEMBER, _ROW):
        tag = part.tag
        if tag == _START:
            start = _text(part)[:10]
        elif tag == _MEMBER:
            members.add(_local(_text(part)))
        elif tag == _ROW:
            row += [_local(part.get("dimension", "")), " ".join(map(_text, part))]
        else:
            end = _last_day(_text(part))
    return Context(start, end, frozenset(members), tuple(row))


def _last_day(text: str) -> str:
    """The last day of a period. The midnight that starts January 1 ends December 31."""
    return f"{int(text[:4]) - 1}-12-31" if _NEW_YEAR.match(text) else text[:10]


def _text(element: etree._Element) -> str:
    return (element.text or "").strip()


def _local(name: str) -> str:
    return name.rpartition(":")[2]
