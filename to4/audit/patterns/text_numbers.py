"""A number stored as text, which a sum passes over."""

import re
from collections.abc import Iterator

from form1_inputs.spreadsheet.addresses import Key, cell_id
from form1_inputs.spreadsheet.coercion import number_in
from form1_inputs.spreadsheet.contents import CellError
from form1_inputs.spreadsheet.syntax import Call, Ref, walk
from to4.audit.patterns.survey import DOWN, WorkbookSurvey, moved, short
from to4.audit.patterns.trees import plain
from to4.audit.suspects import Suspect

# The arguments in which each function passes over a text.
_IGNORING = dict.fromkeys(("SUM", "AVERAGE", "MAX", "MIN", "SUMPRODUCT", "MEDIAN"), slice(None)) | {
    "SUBTOTAL": slice(1, None),
    "SUMIF": slice(2, 3),
    "AVERAGEIF": slice(2, 3),
    "SUMIFS": slice(1),
    "AVERAGEIFS": slice(1),
}
_AMOUNT = re.compile(r"\s*'?[-−–(\s$]*[\d.][\d,.\s]*[-)%\s]*")
_MARK_OR_YEAR = re.compile(r"\(\d\d?\)|(?:19|20)\d\d")
_LONGEST = 30


def text_numbers(survey: WorkbookSurvey) -> Iterator[Suspect]:
    for key, text in survey.values.items():
        if type(text) is not str or len(text) > _LONGEST or not _AMOUNT.fullmatch(text):
            continue
        number = _amount_in(text)
        if not number or key[0] not in survey.sheets or survey.origin(key).key != key:
            continue
        reader = next(_misreaders(survey, key, key), None)
        if reader and survey.matters(reader) and not _is_heading(survey, key, text):
            is_error = isinstance(survey.values[reader], CellError)
            message = (
                f'{survey.name(key)} is the text "{text.strip()}", so {short(reader, key)} '
                f"({survey.formula(reader)}) {'fails' if is_error else 'leaves it out'}. "
                f"It should be the number {number:,.15g}."
            )
            yield Suspect(
                "text_number", survey.severity(reader, True), cell_id(key), message, number
            )


def _amount_in(text: str) -> float | None:
    """The amount in a text, also where Excel would not read it: "1 234", "1,234-" or "$(12)"."""
    bare = re.sub(r"[\s$']", "", text).replace("−", "-").replace("–", "-")
    return number_in(f"-{bare[:-1]}" if bare.endswith("-") else bare)


def _misreaders(survey: WorkbookSurvey, key: Key, origin: Key) -> Iterator[Key]:
    """The formulas that pass over a text, or fail on it, directly or through links."""
    for reader in survey.readers(key):
        tree = survey.trees.get(reader)
        if tree is None:
            continue
        if isinstance(plain(tree), Ref):
            if survey.origin(reader).key == origin:
                yield from _misreaders(survey, reader, origin)
        elif (
            survey.values[reader] == CellError("#VALUE!")
            and number_in(str(survey.values[key])) is None
        ) or any(
            isinstance(argument, Ref) and argument.at(reader[1], reader[2]).holds(key)
            for node in walk(tree)
            if isinstance(node, Call) and node.name in _IGNORING
            for argument in node.arguments[_IGNORING[node.name]]
        ):
            yield reader


def _is_heading(survey: WorkbookSurvey, key: Key, text: str) -> bool:
    layout = survey.workbook.labels.sheet(key[0])
    if layout.is_line_number(key[1], key[2]):
        return True
    if not _MARK_OR_YEAR.fullmatch(text.strip()) or layout.figures(key[1]):
        return False
    return not survey.is_figure(moved(key, DOWN, -1))
