"""Stated units, such as "in thousands of dollars" in a title or "($000)" in a header."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from form1_inputs.common.names import quoted
from form1_inputs.common.scales import MONEY, STATED
from form1_inputs.tables.fields import DOLLARS, NUMBER, RATE, Field
from statements import Finding, InputError, Source, problem, warning

PERCENT = -2
_NAMES = {PERCENT: "percent", 0: "whole dollars", 3: "thousands", 6: "millions", 9: "billions"}
# Only a header may end in a bare unit.
_HEADER_ONLY = {
    3: re.compile(r" (?:thousands?|000)$", re.IGNORECASE),
    6: re.compile(r" millions?$", re.IGNORECASE),
    0: re.compile(rf"(?:in )?{MONEY}", re.IGNORECASE),
    PERCENT: re.compile(r"(?:in )?(?:%|\bpercent\b|\bpct\b)", re.IGNORECASE),
}
# "$M" is thousands to an accountant and millions to a banker.
_DOUBTFUL = re.compile(
    r"\$ ?m\b|\bm\$|\b[mt]usd\b|\busd ?m\b|\b(?:thousands|millions)\b(?! of (?![km]wh))",
    re.IGNORECASE,
)
_HEDGED = re.compile(
    r"\b(?:not|never|previously|formerly|were|was)\b[^.;(]*\b(?:thousands|millions|000s?)\b"
    r"|\b[km]wh\W+(?:are |is )?(?:in )?(?:thousands|millions|000)",
    re.IGNORECASE,
)
_PLAIN_UNIT = re.compile(r"[km]wh?|units?|fraction|share|ratio|\$/[km]wh?", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class StatedUnit:
    """A power of ten, and where the file says so."""

    shift: int
    source: Source


def split_unit(header: str) -> tuple[str, int | None]:
    """A header without its unit, and the unit's power of ten."""
    header = " ".join(header.replace("_", " ").split())
    for shift, form in (*STATED.items(), *_HEADER_ONLY.items()):
        if form.search(header):
            return re.sub(r"[()\[\],$]", " ", form.sub(" ", header)).strip(), shift
    return header, None


def bare_unit(text: str) -> int | None:
    """The power of ten of a cell that holds only a unit, such as "($000)" or "MWh"."""
    name = text.strip("()[] ")
    if _PLAIN_UNIT.fullmatch(name):
        return 0
    rest, shift = split_unit(f"({name[:200]})")
    return None if rest else shift


def table_unit(texts: Iterable[Source]) -> StatedUnit | None:
    """The unit that titles and notes state for the whole table. Raises InputError."""
    found: list[StatedUnit] = []
    for source in texts:
        text = " ".join(source.text[:1000].split())
        shifts = [shift for shift, form in STATED.items() if form.search(text)]
        if shifts == [0]:
            found.append(StatedUnit(0, source))
        elif (shifts and _HEDGED.search(text)) or (not shifts and _DOUBTFUL.search(text)):
            raise unclear(source, f"{quoted(text)} leaves the unit of the amounts in doubt.")
        else:
            found += [StatedUnit(shift, source) for shift in shifts]
    for other in found[1:]:
        if other.shift != found[0].shift:
            raise _conflict(found[0], other)
    return found[0] if found else None


def field_shifts(
    fields: Iterable[Field], own: Mapping[str, StatedUnit], table: StatedUnit | None
) -> tuple[dict[str, int], list[Finding]]:
    """Each field's power of ten, by its own header or else the table's unit; and remarks."""
    shifts, remarks = {}, []
    for field in fields:
        stated = own.get(field.name)
        if stated and not _fits(field, stated.shift):
            message = f"The column {field.name} cannot be in {_NAMES[stated.shift]}."
            raise unclear(stated.source, message)
        if table and table.shift and field.kind is DOLLARS:
            if stated and stated.shift != table.shift:
                raise _conflict(table, stated)
            stated = stated or table
        if stated and stated.shift:
            shifts[field.name] = stated.shift
            message = f"The column {field.name} was read in {_NAMES[stated.shift]}, as stated."
            remarks.append(Finding("unit", "note", message, _place(stated.source)))
        elif table and table.shift and field.kind is NUMBER:
            remarks.append(not_scaled(_place(table.source), field.name))
    return shifts, remarks


def not_scaled(source: Source, name: str) -> Finding:
    message = f"The stated unit applies to dollars only, so {name} was read as it is written."
    return warning("unit", source, message, "Check that it is written in full.", name)


def not_applied(source: Source, statement: str, name: str = "") -> Finding:
    message = f"{statement}, but the amounts were read as they are written."
    cure = "If they are not whole dollars, state the unit in a title above the header."
    return warning("unit", source, message, cure, name)


def _fits(field: Field, shift: int) -> bool:
    if shift == PERCENT:
        return field.kind is RATE
    return not shift or field.kind in (DOLLARS, NUMBER)


def _place(source: Source) -> Source:
    return Source(source.file, source.row)


def _conflict(first: StatedUnit, second: StatedUnit) -> InputError:
    message = (
        f"The file states two units: {_NAMES[first.shift]} in {quoted(first.source.text)}, "
        f"and {_NAMES[second.shift]} in {quoted(second.source.text)}."
    )
    return unclear(second.source, message)


def unclear(source: Source, message: str) -> InputError:
    cure = "State one unit in a title, as 'In thousands of dollars', or in each column's header."
    return InputError(problem("unit", _place(source), message, cure))
