"""Two cases brought to one shape, so that dates and a case's own lines compare input by input."""

from collections.abc import Iterator
from datetime import date

from form1_inputs.case import Case, DatedValue, OwnLine
from statements import Line
from to4.formula.parameter_lines import values_by_date
from to4.formula.parameters import DATABLE

_TERMS = ("enters", "allocator", "deduct", "recurring")


def with_dates_of(case: Case, other: Case) -> Case:
    """The case with each parameter given on every date that either has, to the same effect."""
    dated = {}
    for name in DATABLE:
        if name in case.dated_parameters or name in other.dated_parameters:
            own = values_by_date(case, name)
            starts = {each.start for each in (*own, *values_by_date(other, name))}
            dated[name] = tuple(_on(own, start) for start in sorted(starts, key=_order))
    if not dated:
        return case
    plain = {name: each for name, each in case.parameters.items() if name not in dated}
    return case.model_copy(update={"parameters": plain, "dated_parameters": dated})


def _order(start: date | None) -> date:
    return start or date.min


def _on(values: list[DatedValue], start: date | None) -> DatedValue:
    *_, in_force = (each for each in values if _order(each.start) <= _order(start))
    return in_force.model_copy(update={"start": start})


def dated_parameter_of(line: Line) -> str | None:
    """The parameter of a line that counts its days in force, or follows a month's mean of it."""
    if line.id.startswith("true_up.terms.restatement."):
        return "return_on_equity"
    parts = line.id.split(".")
    is_of_dates = parts[0] == "dated" or parts[:2] == ["true_up", "terms"]
    return next((part for part in parts if part in DATABLE), None) if is_of_dates else None


def with_terms_of(case: Case, other: Case) -> Iterator[tuple[str, Case]]:
    """Each line that the other case treats differently, and the case once it too has changed."""
    for name in sorted(case.lines.keys() & other.lines.keys()):
        line, theirs = case.lines[name], other.lines[name]
        changed = line.model_copy(update={term: getattr(theirs, term) for term in _TERMS})
        if terms_in_words(changed) != terms_in_words(line):
            case = case.model_copy(update={"lines": case.lines | {name: changed}})
            yield name, case


def terms_in_words(line: OwnLine) -> str:
    place = "rate base" if line.enters == "rate_base" else "PYRR"
    once = ", not recurring" if line.enters == "pyrr" and not line.recurring else ""
    return f"{'less' if line.deduct else 'plus'} in {place}, {line.allocator}{once}"
