"""Allocators: a code such as TP beside an amount, and a label that repeats an allocator's name."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from form1_inputs.spreadsheet.addresses import CellAddress
from form1_inputs.spreadsheet.meaning.layout import PlacedText
from statements import Severity
from to4.audit.references.allocator_codes import (
    GENERIC_WORDS,
    NOTE_MARK,
    abbreviates,
    note_mark,
    plain_code,
)
from to4.audit.references.describing import ALLOCATOR, Describer
from to4.audit.references.expressions import (
    Expression,
    Working,
    cells_of,
    linked_cell,
    operation,
    replaced,
)
from to4.audit.references.outline import name_words
from to4.audit.references.survey import Survey
from to4.audit.references.wording import Reference
from to4.audit.suspects import Suspect

_CODE = re.compile(r"[A-Z][A-Z/&+\d() -]{0,8}")
_HEADS_CODES = re.compile(r"(?i)alloc|basis|factor|apportion|method|\b(?:key|code)\b")
_LONGEST_CODE = 32
_FIXED = {"NA": 0.0, "ZERO": 0.0, "NONE": 0.0, "EXCLUDED": 0.0, "DA": 1.0, "DIRECT": 1.0}


class Allocation(NamedTuple):
    """A row with a code: the cell that fetches its factor, and the figures on either side."""

    code: str
    cell: str
    factor: str
    amount: str = ""
    allocated: str = ""


class AllocatorCheck:
    def __init__(self, survey: Survey, describer: Describer) -> None:
        self._survey = survey
        self._outline = survey.outline
        self._probe = survey.outline.probe
        self._describer = describer
        self._factor_columns: set[tuple[str, int, int]] = set()

    def suspects(self) -> Iterator[Suspect]:
        by_code: dict[str, list[Allocation]] = defaultdict(list)
        coded = [
            (sheet, x)
            for sheet, row in self._outline.rows_with_figures()
            for x in self._codes(sheet, row)
        ]
        # A factor linked to an amount no longer looks like one, but it stands where factors do.
        columns = Counter(
            (sheet, code.column, CellAddress.of(each.cell).column)
            for sheet, code in coded
            for each in self._allocations(sheet, code)
            if each.cell == each.factor
        )
        self._factor_columns = {place for place, count in columns.items() if count > 1}
        for sheet, code in coded:
            for each in self._allocations(sheet, code):
                by_code[plain_code(each.code)].append(each)
        for name, rows in by_code.items():
            yield from self._of_code(name, rows)
        yield from self._of_products([each for rows in by_code.values() for each in rows])
        yield from self._of_notes()
        yield from self._of_headings()
        yield from self._of_names()

    def _codes(self, sheet: str, row: int) -> Iterator[PlacedText]:
        for placed in self._outline.layout(sheet).texts(row)[1:]:
            code = placed.text
            is_headed = len(code) <= _LONGEST_CODE and _HEADS_CODES.search(placed.heading)
            if (is_headed or _CODE.fullmatch(code)) and "=" not in code and code[0].isalpha():
                yield placed

    def _allocations(self, sheet: str, code: PlacedText) -> Iterator[Allocation]:
        figures = self._outline.figures(sheet, code.row)
        before = [id for id in figures if CellAddress.of(id).column < code.column]
        after = figures[len(before) :]
        columns = self._factor_columns
        placed = (x for x in figures if (sheet, code.column, CellAddress.of(x).column) in columns)
        beside = filter(self._is_factor, [*after[:1], *before[-1:], *after[1:2]])
        factor = next((x for x in placed if self._is_fetched(x)), None) or next(beside, None)
        if factor:
            at = figures.index(factor)
            amount = figures[at - 1] if at else ""
            yield Allocation(code.text, factor, factor, amount, *figures[at + 1 : at + 2])
            return
        cell = after[0] if after else before[-1]
        own = self._probe.expression(cell)
        used = cells_of(own) if isinstance(own, Working) else []
        ratios = [x for x in used if self._outline.is_ratio(x) and x not in figures]
        if len(ratios) == 1:
            yield Allocation(code.text, cell, ratios[0])

    def _is_fetched(self, id: str) -> bool:
        return self._probe.is_typed(id) or bool(linked_cell(self._probe.expression(id)))

    def _is_factor(self, id: str) -> bool:
        return self._is_fetched(id) and self._outline.is_ratio(id) and self._probe.value(id) >= 0

    def _of_code(self, code: str, rows: Sequence[Allocation]) -> Iterator[Suspect]:
        probe = self._probe
        if code in _FIXED:
            yield from self._of_fixed(_FIXED[code], rows)
            return
        right = self._meant(code, rows)
        if right is None:
            return
        for each in rows:
            is_right = probe.identity(each.factor) == probe.identity(right)
            if is_right or self._is_excused(each.cell, each.factor, right):
                continue
            own = probe.expression(each.cell)
            stated: Expression = right
            if each.cell != each.factor and own is not None:
                stated = _swapped(own, each.factor, right)
            meant = f"{each.code} is {self._describer.place(right, each.cell)}"
            message = f'is marked "{each.code}", but {self._deed(each)}, and {meant}.'
            yield self._describer.suspect(each.cell, stated, "wrong_allocator", message)

    def _is_excused(self, id: str, factor: str, right: str) -> bool:
        """Whether it does as its reference says, feeds the allocator, or only repeats a fault."""
        source = linked_cell(self._probe.expression(id)) if id == factor else factor
        is_repeat = source in self._survey.faults or (
            source is not None and self._is_named_alike(source, right)
        )
        is_behind = id in self._outline.model.upstream([right])
        return id in self._survey.agreeing or is_repeat or is_behind

    def _is_named_alike(self, first: str, second: str) -> bool:
        words = [name_words(self._outline.label(id)) - GENERIC_WORDS for id in (first, second)]
        return bool(words[0]) and words[0] == words[1]

    def _deed(self, row: Allocation) -> str:
        if self._probe.is_typed(row.cell):
            return f"its factor is typed as {self._outline.workbook.shown(row.cell)}"
        return f"it takes {self._describer.place(self._probe.origin(row.factor), row.cell)}"

    def _of_fixed(self, right: float, rows: Sequence[Allocation]) -> Iterator[Suspect]:
        odd = [x for x in rows if x.cell == x.factor and self._probe.value(x.factor) != right]
        if len(odd) * 2 <= len(rows) or all(self._probe.origin(x.cell) != x.cell for x in odd):
            for each in odd:
                if each.allocated and each.cell not in self._survey.agreeing:
                    subject = self._describer.subject(each.cell)
                    message = f'{subject} is marked "{each.code}", which is a factor of {right:g}'
                    message += f", but {self._deed(each)}."
                    yield Suspect("wrong_allocator", "warning", each.cell, message, right)

    def _meant(self, code: str, rows: Sequence[Allocation]) -> str | None:
        """The factor that the workbook defines by a code, or else the one that most rows take."""
        probe, outline = self._probe, self._outline
        origins = [probe.origin(each.factor) for each in rows]
        taken = Counter(origins).most_common()
        defined = [
            probe.origin(id)
            for name, ids in outline.symbols.items()
            if plain_code(name) == code
            for id in ids
            if outline.is_ratio(id)
        ]
        # A table of allocators has each one's code beside the line that works it out.
        defined += [x.cell for x in rows if probe.is_typed(x.cell) and origins.count(x.cell) > 1]
        if defined:
            return max(defined, key=origins.count)
        if taken[0][1] > 1 and (len(taken) == 1 or taken[0][1] > taken[1][1]):
            return taken[0][0] if taken[0][1] * 2 > len(rows) else None
        named = [x for x in self._definitions() if abbreviates(rows[0].code, outline.label(x))]
        if len(rows) == 1 and abbreviates(rows[0].code, outline.label(origins[0])):
            return None
        named = [x for x in named if x in origins] or named
        return named[0] if len(named) == 1 else None

    def _of_products(self, rows: Sequence[Allocation]) -> Iterator[Suspect]:
        """Where allocated amounts are amount times factor, one that takes another row's."""
        probe, survey, compare = self._probe, self._survey, self._survey.comparer.against
        verdicts = [
            (x, compare(x.allocated, Reference(x.code), operation("*", x.amount, x.factor)))
            for x in rows
            if x.amount and x.allocated
        ]
        if sum(verdict.agrees for _, verdict in verdicts) * 4 < len(verdicts) * 3:
            return
        for row, verdict in verdicts:
            is_open = verdict.cell not in survey.agreeing and verdict.cell not in survey.faults
            if verdict.agrees or not is_open or verdict.stated is None:
                continue
            is_lost = verdict.is_typed and probe.value(row.factor) and probe.value(row.amount)
            if is_lost or (verdict.is_near and probe.value(row.amount)):
                check, deed = self._describer.deed(verdict, verdict.stated)
                message = f'{deed}, but it is marked to be allocated by "{row.code}".'
                yield self._describer.suspect(verdict.cell, verdict.stated, check, message)

    def _of_notes(self) -> Iterator[Suspect]:
        """Rows that are marked with one note, which names an allocator, take the same factor."""
        outline = self._outline
        for sheet in outline.sheets:
            layout, marked = outline.layout(sheet), defaultdict(list)
            notes = (outline.texts(sheet, row) for row in layout.rows if not layout.figures(row))
            marks = {note_mark(x[0]) for x in notes if x and ALLOCATOR.search(" ".join(x))} - {""}
            for row in filter(layout.figures, layout.rows if marks else ()):
                for text in outline.texts(sheet, row):
                    if NOTE_MARK.fullmatch(text) and note_mark(text) in marks:
                        for id in filter(self._is_factor, outline.figures(sheet, row)):
                            marked[text, CellAddress.of(id).column].append(Allocation(text, id, id))
            for rows in marked.values():
                yield from self._of_code("", rows)

    def _of_headings(self) -> Iterator[Suspect]:
        """A column that is headed by one allocator's name, as "PTF Factor" is, takes only that."""
        outline, probe, columns = self._outline, self._probe, defaultdict(list)
        for sheet, row in outline.rows_with_figures():
            layout = outline.layout(sheet)
            for column, id in zip(layout.figures(row), outline.figures(sheet, row), strict=True):
                heading = layout.heading(row, column)
                is_named = heading in outline.symbols or ALLOCATOR.search(heading)
                if is_named and self._is_fetched(id) and probe.value(id) not in (0, 1):
                    columns[sheet, column, heading].append(Allocation(heading, id, id))
        for (_, _, heading), rows in columns.items():
            ((usual, _),) = Counter(probe.origin(each.cell) for each in rows).most_common(1)
            words, label = name_words(heading) - GENERIC_WORDS, outline.label(usual).lower()
            if heading in outline.symbols or (words and all(each in label for each in words)):
                yield from self._of_code(plain_code(heading), rows)

    def _definitions(self) -> list[str]:
        return [
            x for x in self._named() if self._probe.origin(x) == x and not self._probe.is_typed(x)
        ]

    def _named(self) -> Iterator[str]:
        """The factors of the lines that are labelled as allocators."""
        outline = self._outline
        for sheet, row in outline.rows_with_figures():
            if ALLOCATOR.search(outline.layout(sheet).label(row)):
                ratios = list(filter(outline.is_ratio, outline.figures(sheet, row)))
                yield from ratios if len(ratios) == 1 else ()

    def _of_names(self) -> Iterator[Suspect]:
        probe, outline, survey = self._probe, self._outline, self._survey

        def name(id: str) -> frozenset[str]:
            return name_words(outline.label(id)) - GENERIC_WORDS

        definitions = {id: name(id) for id in self._definitions()}
        for id in self._named():
            own = name(id)
            if not own or id in definitions or id in survey.agreeing or id in survey.faults:
                continue
            alike = [x for x, words in definitions.items() if words == own]
            alike = alike or [x for x, words in definitions.items() if own < words]
            origin = probe.origin(id)
            if len(alike) != 1 or probe.identity(alike[0]) == probe.identity(id):
                continue
            if (origin != id and own <= name(origin)) or self._is_excused(id, id, alike[0]):
                continue
            deed = f"takes {self._describer.place(origin, id)}"
            if origin == id:
                deed = f"is typed as {outline.workbook.shown(id)}"
            message = (
                f"{deed}, but the allocator of that name is {self._describer.place(alike[0], id)}."
            )
            is_sure = origin in definitions
            severity: Severity = "error" if is_sure else "warning"
            yield self._describer.suspect(id, alike[0], "wrong_allocator", message, severity)


def _swapped(expression: Expression, old: str, new: str) -> Expression:
    return replaced(expression, lambda leaf: new if leaf == old else leaf)
