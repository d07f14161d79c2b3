"""The XML parts of a workbook's archive, read within the limits and with nothing fetched."""

import io
import posixpath
import re
from collections.abc import Iterator
from typing import Any, NamedTuple, TypeAlias
from urllib.parse import unquote

from lxml import etree

from form1_inputs.common import limits
from form1_inputs.common.limits import Archive, over_limit, refusal
from statements import InputError

Element: TypeAlias = Any  # lxml's, whose class has no public name

SAVE_AS_XLSX = "Open it in Excel, choose File, Save As, and pick Excel Workbook (*.xlsx)."
_SAFELY: dict[str, Any] = {"resolve_entities": False, "no_network": True, "remove_comments": True}
_ESCAPED = re.compile(r"_x(00[0-9A-Fa-f]{2})_")


class Relation(NamedTuple):
    """What a part points to. `kind` is the last word of its type, such as "worksheet"."""

    kind: str
    target: str


class Package:
    def __init__(self, content: bytes, name: str) -> None:
        self.name = name
        self._archive = Archive(content, name, limits.MAX_WORKBOOK_UNPACKED_BYTES)
        self._members = {each.lower().replace("\\", "/"): each for each in self._archive.names}
        self._elements = 0

    def member(self, part: str) -> str | None:
        """A part's name as the archive spells it."""
        return self._members.get(part.lower()) or self._members.get(unquote(part).lower())

    def raw(self, member: str) -> bytes:
        """A member's bytes, whatever it holds."""
        return self._archive.read(member)

    def damaged(self) -> InputError:
        return refusal(self.name, "The workbook is truncated or damaged.", SAVE_AS_XLSX)

    def root(self, part: str) -> Element:
        try:
            root = etree.fromstring(self._read(part), etree.XMLParser(**_SAFELY))
        except etree.XMLSyntaxError as error:
            raise self._unreadable(error) from None
        self._check_depth(root)
        return root

    def stream(self, part: str, *tags: str) -> Iterator[Element]:
        """Each element with one of the tags, which is discarded when the next is asked for."""
        source = io.BytesIO(self._read(part))
        events: Any = etree.iterparse(source, tag=[f"{{*}}{tag}" for tag in tags], **_SAFELY)
        try:
            for _, element in events:
                yield element
                element.clear()
                if (previous := element.getprevious()) is not None:
                    element.getparent().remove(previous)
        except etree.XMLSyntaxError as error:
            raise self._unreadable(error) from None
        self._check_depth(events.root)

    def relations(self, part: str) -> dict[str, Relation]:
        folder, file = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{file}.rels")
        found = {}
        for each in self.root(listing).iterfind("{*}Relationship") if self.member(listing) else ():
            target = each.get("Target", "")
            if each.get("TargetMode") != "External":
                target = posixpath.normpath(posixpath.join("/", folder, target)).lstrip("/")
            found[each.get("Id")] = Relation(each.get("Type", "").rpartition("/")[2], target)
        return found

    def related(self, part: str, kind: str) -> list[str]:
        """The parts of one kind that a part points to, if the archive has them."""
        targets = (each.target for each in self.relations(part).values() if each.kind == kind)
        return list(filter(self.member, targets))

    def _read(self, part: str) -> bytes:
        member = self.member(part)
        if member is None:
            raise self.damaged()
        content = self._archive.read(member)
        if b"\0" in content[:4]:  # UTF-16
            return self._checked(content, content.replace(b"\0", b""))
        return self._checked(content, content)

    def _checked(self, content: bytes, ascii_form: bytes) -> bytes:
        if b"<!DOCTYPE" in ascii_form:
            message = "It declares XML entities or a document type, which Excel never does."
            raise refusal(self.name, message, SAVE_AS_XLSX)
        values = ascii_form.count(b"</v>") + ascii_form.count(b"</is>")
        if min(ascii_form.count(b"</row>"), values) > limits.MAX_ROWS:
            raise over_limit(self.name, "too many rows", f"{limits.MAX_ROWS:,}")
        self._elements += ascii_form.count(b"<") - ascii_form.count(b"</")
        if self._elements > limits.MAX_CELLS:
            raise over_limit(self.name, "too many cells", f"{limits.MAX_CELLS:,} XML elements")
        return content

    def _unreadable(self, error: Exception) -> InputError:
        return self._too_deep() if "depth" in str(error) else self.damaged()

    def _check_depth(self, root: Element) -> None:
        if root.xpath(f"boolean({'/*' * (limits.MAX_NESTING + 1)})"):
            raise self._too_deep()

    def _too_deep(self) -> InputError:
        return over_limit(self.name, "XML nested too deeply", f"{limits.MAX_NESTING} levels")


def relation_id(element: Element) -> str:
    """Its r:id, whose namespace is another in a Strict file."""
    return next((value for key, value in element.items() if key.endswith("}id")), "")


def is_true(text: str | None) -> bool:
    return text in ("1", "true")


def unescaped(text: str) -> str:
    return _ESCAPED.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


def rich_text(element: Element) -> str:
    """The text of a string's runs, without any guide to its pronunciation."""
    if len(element) == 1 and element[0].tag.endswith("}t"):
        return unescaped(element[0].text or "")
    runs = [*element.iterfind("{*}t"), *element.iterfind("{*}r/{*}t")]
    return unescaped("".join(run.text or "" for run in runs))
