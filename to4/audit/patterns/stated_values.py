"""An input that is not what its own line says: another fraction, or the other sign."""

import re
from collections.abc import Container, Iterator

from form1_inputs.spreadsheet.addresses import Key, cell_id
from to4.audit.patterns.survey import DOWN, WorkbookSurvey, is_in_line, short
from to4.audit.suspects import Suspect
from to4.audit.written import LESS, NEGATED

_EIGHTH = re.compile(r"(?<![\d/])1/8(?![\d/])|one[- ]eighth|\b45[- ]days?\b|45/360", re.IGNORECASE)
_PERCENT = re.compile(r"(?<![\d.])(\d{1,3}(?:\.\d+)?) ?(?:%|percent\b)", re.IGNORECASE)
_PART_OF_IT = re.compile(
    r"\b(?:incl\w*|plus|adder|cap\w*|max\w*|min\w*|up to|less|from|of|was|exceed)\b", re.IGNORECASE
)
_WORKING_CASH = re.compile(r"cash working capital|working cash|\bcwc\b", re.IGNORECASE)
_CUES = re.compile(r"1/8|eighth|45|%|percent|working|cwc|negative|less", re.IGNORECASE)


def stated_values(survey: WorkbookSurvey, suspected: Container[str]) -> Iterator[Suspect]:
    """`suspected` has the cells that earlier checks have found at fault."""
    for name, sheet in survey.sheets.items() if survey.has_result else ():
        texts = ((row, cell.value) for (row, _), cell in sheet.cells.items())
        for row in dict.fromkeys(
            r for r, text in texts if type(text) is str and _CUES.search(text)
        ):
            keys = [(name, row, each) for each in survey.workbook.labels.sheet(name).figures(row)]
            inputs = [key for key in keys if survey.is_input(key) and survey.reaches_result(key)]
            for key in inputs:
                words = " | ".join((survey.title(key), *survey.asides(key)))
                found = _other_sign(survey, key, words, suspected)
                if found := found or (
                    _other_rate(survey, key, words) if len(inputs) == 1 else None
                ):
                    yield found


def _other_rate(survey: WorkbookSurvey, key: Key, words: str) -> Suspect | None:
    number, percents = survey.number(key) or 0.0, set(_PERCENT.findall(words))
    if not 0 < number < 1:
        return None
    if said := _EIGHTH.search(words):
        right, why = 1 / 8, f"its line says {said[0]}"
    elif len(percents) == 1 and not _PART_OF_IT.search(words):
        percent = percents.pop()
        right, why = float(percent) / 100, f"its line says {percent}%"
        is_rounded = round(number * 100, len(percent.partition(".")[2])) == float(percent)
        if is_rounded or not 0.5 < right / number < 2:
            return None
    elif _WORKING_CASH.search(words) and number > 1 / 8:
        right, why = 1 / 8, "the usual allowance is one eighth of a year's expenses, or 45 days"
    else:
        return None
    if abs(number - right) < 1e-9 or ("45" in why and abs(number - 45 / 365) < 1e-4):
        return None
    shown, due = survey.shown(key), survey.shown(key, right)
    message = f"{survey.name(key)} is {shown}, but {why}. It should be {due}."
    return Suspect("stated_value", "warning", cell_id(key), message, right)


def _other_sign(
    survey: WorkbookSurvey, key: Key, words: str, suspected: Container[str]
) -> Suspect | None:
    """A positive amount that its line says is a deduction, and that a total adds."""
    number = survey.number(key) or 0.0
    said = NEGATED.search(words) or LESS.match(words)
    if number <= 0 or not said:
        return None
    totals = survey.totals_of(key)
    if not totals or any(sign < 0 or cell_id(at) in suspected for at, sign in totals):
        return None
    total = totals[0][0]
    if said.re is LESS:
        # A subtotal of deductions adds them all. Where others are taken away, the formula is wrong.
        signs, parts = zip(*survey.summed(total), strict=True)
        is_gross = is_in_line(parts[0], key, DOWN) and not LESS.match(survey.title(parts[0]))
        if not is_gross or min(signs) < 0 or not survey.formulas[total].ranges:
            return None
    message = (
        f"{survey.name(key)} is {survey.shown(key)}, and {short(total, key)} adds it, but its line "
        f'says "{said[0].strip("()")}". Unless it is a credit, it should be '
        f"{survey.shown(key, -number)}."
    )
    return Suspect("wrong_sign", "warning", cell_id(key), message, -number)
