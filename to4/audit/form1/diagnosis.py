"""What an amount that is not its Form 1 figure may be instead."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from form1_inputs.form1.cited import CitedForm
from form1_inputs.form1.pages import columns_of, year_before
from statements.units import round_half_up
from to4.audit.form1.comparison import ComparedCell, last_years

_UNIT_SLIPS = {
    Decimal(1000): "a thousand times too small",
    Decimal("0.001"): "a thousand times too large",
    Decimal(1_000_000): "a million times too small",
    Decimal("0.000001"): "a million times too large",
}
# A shorter number matches another line, or loses a digit, by chance.
_FEWEST_DIGITS = 4


def likely_cause(cell: ComparedCell, form: CitedForm) -> str:
    """A sentence, or nothing if no usual slip explains the difference."""
    filed, amount = cell.filed, cell.amount
    if isinstance(filed, str) or not amount:
        return ""
    if cell.holds_either_sign(filed):
        return "Its sign is reversed."
    if cell.holds_either_sign(last_years(form, cell.citation)):
        return f"It is last year's figure, for {form.filing.year - 1}."
    if form.replaced and cell.holds_either_sign(form.replaced.value(cell.citation)):
        return f"It is the figure of an earlier filing, {form.replaced.filing.description}."
    for factor, words in _UNIT_SLIPS.items():
        if filed and _is_rescaled(amount * factor, filed / cell.scale, amount):
            unit = "dollars" if cell.scale == 1 else f"units of ${cell.scale:,}"
            return f"It is {words}: the cell is in {unit}."
    typed = _digits(amount)
    right = _digits(round_half_up(filed / cell.scale, _decimals(amount)))
    if _has_swap(typed, right):
        return "Two of its digits are swapped."
    if len(typed.rstrip("0")) >= _FEWEST_DIGITS:
        for dollars, words in _other_figures(cell, form):
            if cell.holds_either_sign(dollars):
                return words
    return _mistyped(typed, right)


def _is_rescaled(rescaled: Decimal, right: Decimal, typed: Decimal) -> bool:
    last_digit = abs(rescaled / typed).scaleb(-_decimals(typed))
    return abs(abs(rescaled) - abs(right)) <= min(last_digit, abs(right) / 20)


def _other_figures(cell: ComparedCell, form: CitedForm) -> Iterator[tuple[Decimal | str, str]]:
    citation = cell.citation
    terms, first = citation.terms, citation.places[0]
    if citation.is_last_years:
        closing = form.value(replace(citation, is_last_years=False))
        yield closing, "It is the balance at the year's end, and not at its start."
    for column in columns_of(*first[:2]):
        moved = tuple(each._replace(place=each.place._replace(column=column)) for each in terms)
        if len({place.column for place in citation.places}) == 1:
            is_later = year_before(moved[0].place) == first
            when = ", which is a year later" if is_later else ""
            other = replace(citation, terms=moved)
            yield form.value(other), f"It is another column's figure, {other}{when}."
    for term in terms if len(terms) > 1 else ():
        rest = replace(citation, terms=tuple(each for each in terms if each != term))
        yield form.value(rest), f"It leaves out {term.place}."
    for place in citation.places:
        yield form.at(place), f"It is {place} alone."
    for place, amount in form.pages.amounts.items():
        if place.schedule == first.schedule:
            yield amount, f"It is another line's figure, {place}."


def _decimals(amount: Decimal) -> int:
    return max(-int(amount.normalize().as_tuple().exponent), 0)


def _digits(amount: Decimal) -> str:
    return f"{abs(amount):f}".replace(".", "").lstrip("0")


def _has_swap(typed: str, right: str) -> bool:
    width = max(len(typed), len(right))
    pairs = zip(typed.zfill(width), right.zfill(width), strict=True)
    differing = [pair for pair in pairs if pair[0] != pair[1]]
    return len(differing) == 2 and differing[0] == differing[1][::-1]


def _mistyped(typed: str, right: str) -> str:
    if len(right) <= _FEWEST_DIGITS:
        return ""
    if len(typed) == len(right):
        return "One digit is wrong." if sum(map(str.__ne__, typed, right)) == 1 else ""
    short, long = sorted((typed, right), key=len)
    if any(long[:at] + long[at + 1 :] == short for at in range(len(long))):
        return f"It has a digit too {'few' if short is typed else 'many'}."
    return ""
