"""A number typed on a line whose label calls for a formula: a total, or a repeat of a line."""

import re
from collections.abc import Iterator

from form1_inputs.spreadsheet.addresses import CellRange, Key, cell_id
from form1_inputs.spreadsheet.syntax import Call
from to4.audit.patterns.survey import (
    AVERAGE,
    DOWN,
    TOTAL,
    WorkbookSurvey,
    moved,
    short,
)
from to4.audit.patterns.trees import ref_to
from to4.audit.patterns.typed_numbers import SOURCED, is_about, is_pasted, typed_suspect
from to4.audit.suspects import Suspect

_LONGEST_LABEL = 120
_SAME_NAME = 0.75
_COMMON_WORDS = {"total", "other", "transmission", "related", "expense", "expenses", "of", "and",
    "to", "the"}  # fmt: skip


def typed_lines(survey: WorkbookSurvey) -> Iterator[Suspect]:
    """Tables of data have many typed totals, so only those that reach a result are told."""
    if survey.has_result:
        yield from _typed_totals(survey)
        yield from _cut_links(survey)


def _typed_totals(survey: WorkbookSurvey) -> Iterator[Suspect]:
    for name, sheet in survey.sheets.items():
        for (row, column), cell in sheet.cells.items():
            text = cell.value[:_LONGEST_LABEL] if isinstance(cell.value, str) else ""
            if text and (TOTAL.search(text) or AVERAGE.search(text)):
                layout = survey.workbook.labels.sheet(name)
                for each in layout.figures(row) if column in layout.label_columns(row) else ():
                    key = name, row, each
                    if survey.is_typed(key) and (found := _typed_total(survey, key, text)):
                        yield found


def _typed_total(survey: WorkbookSurvey, key: Key, label: str) -> Suspect | None:
    """A typed total that reaches the result, under amounts that it matches or that nothing uses."""
    if not survey.reaches_result(key):
        return None
    parts: list[Key] = []
    above = moved(key, DOWN, -1)
    above = above if above in survey.values else moved(above, DOWN, -1)
    while survey.is_figure(above) and not survey.is_total(above):
        parts.append(above)
        above = moved(above, DOWN, -1)
    if len(parts) < 2:
        return None
    area = CellRange(key[0], parts[-1][1], key[2], parts[0][1], key[2])
    tree = Call("AVERAGE" if AVERAGE.search(label) else "SUM", (ref_to(area, key),))
    value = survey.tried(tree, key)
    if type(value) is not float or not value:
        return None
    if not is_pasted(survey, key, value):
        is_sourced = any(map(SOURCED.search, survey.asides(key)))
        used = sum(map(survey.reaches_result, parts))
        if is_sourced or used * 2 >= len(parts) or not is_about(survey, key, value):
            return None
    if survey.is_cited(key):
        return None
    return typed_suspect(survey, key, tree, value, "its label calls for a formula")


def _cut_links(survey: WorkbookSurvey) -> Iterator[Suspect]:
    """A typed amount in use, where a line of the same name is worked out and goes nowhere."""
    unused = [
        (key, words)
        for key in survey.trees
        if survey.is_unused(key) and survey.number(key) and survey.is_figure(key)
        if not survey.period(key, DOWN) and (words := _words(survey.title(key)))
    ]
    by_word: dict[str, list[tuple[Key, frozenset[str]]]] = {}
    for each in unused:
        for word in each[1]:
            by_word.setdefault(word, []).append(each)
    for key in filter(survey.reaches_result, survey.values if unused else ()):
        if (
            not survey.is_typed(key)
            or key[0] not in survey.sheets
            or not _is_among_links(survey, key)
        ):
            continue
        own = _words(survey.title(key))
        alike = {
            source
            for word in own
            for source, words in by_word.get(word, ())
            if len(own & words) >= _SAME_NAME * len(own | words) and source[:2] != key[:2]
            if is_about(survey, key, survey.number(source) or 0.0)
            and not survey.reaches_result(source)
        }
        if len(alike) != 1 or survey.is_cited(key) or any(map(SOURCED.search, survey.asides(key))):
            continue
        (source,) = alike
        if cell_id(source) not in survey.workbook.model.downstream([cell_id(key)]):
            why = f"{short(source, key)} works it out and nothing uses that"
            link = ref_to(CellRange(*source, *source[1:]), key)
            yield typed_suspect(survey, key, link, survey.number(source) or 0.0, why)


def _is_among_links(survey: WorkbookSurvey, key: Key) -> bool:
    near = (moved(key, DOWN, step) for step in (-2, -1, 1, 2))
    return any(survey.origin(each).key != each for each in near)


def _words(label: str) -> frozenset[str]:
    return frozenset(re.findall(r"[a-z][a-z&]+", label.lower())) - _COMMON_WORDS
