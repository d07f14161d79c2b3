"""A comparison of two workbooks as a document, with changed formulas apart from changed inputs."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from form1_inputs.spreadsheet.coercion import to_figure
from form1_inputs.spreadsheet.contents import Value
from statements import Amount, Column, Source, Statement, Unit, warning
from statements.options import option
from statements.places import column_letters
from statements.units import CENTS, DOLLARS, count_text
from to4.diff.cell_changes import CellChange
from to4.diff.cell_matching import CellMatching, timeless
from to4.diff.effects import METHOD, add_largest_effects, distinct_names
from to4.diff.workbook_comparison import WorkbookComparison
from to4.workbooks.documents import (
    WorkbookDocumentBuilder,
    effect_note,
    effect_unit,
    findings_of,
    notices_of,
)
from to4.workbooks.opening import OpenedWorkbook
from to4.workbooks.uncertainty import marked
from to4.workbooks.workbook_result import WorkbookResult

_FORMULAS = (
    "A changed formula's effect is what it gives, less what the old formula would give, on the "
    "new workbook's figures."
)
# Each kind's statement: its key, its title and the word for one of them.
_KINDS = {
    "formula": ("Formulas", "Changed Formulas", "formula"),
    "input": ("Inputs", "Changed Inputs", "input"),
    "range": ("Ranges", "Ranges That Follow Added or Removed Lines", "resized range"),
    "indirect": ("Indirect", "Held Cells and Lookups That Moved", "held cell or lookup"),
}
_SUMMARY_ROWS, _LISTED_ROWS = 12, 1_000
_LONGEST_SHOWN = 300


def compare_workbooks(
    old: OpenedWorkbook, new: OpenedWorkbook, result: str | None
) -> WorkbookResult:
    comparison = WorkbookComparison(old, new, result)
    names = distinct_names(old.path, new.path)
    builder = WorkbookDocumentBuilder("diff", new, basis=[METHOD, _FORMULAS])
    builder.findings += findings_of(old)
    builder.notices += notices_of(old)
    builder.particulars[:1] = [("Before", names[0]), ("After", names[1])]
    report = _Report(comparison)
    summary = builder.book.statement("Summary", "Summary")
    if comparison.ends:
        report.totals(summary, names)
    elif comparison.results[1]:
        message = (
            f"{comparison.results[1]} is not a number in both workbooks, so nothing is priced."
        )
        cure = f"Name a cell that is, with {option('result')}."
        builder.findings.append(warning("result", Source(new.name), message, cure))
    layout = list(layout_changes(comparison.matching))
    report.overview(summary, layout)
    for kind, (key, title, _) in _KINDS.items():
        if any(each.kind == kind for each in comparison.changes):
            report.table(builder.book.statement(key, title), "", kind, _LISTED_ROWS)
    if layout:
        _layout(builder.book.statement("Layout", "Changes of Layout"), layout, _LISTED_ROWS)
    records = list(report.records())
    data = {
        "figure": comparison.results[1],
        "result_before": comparison.results[0],
        "effects_in": "dollars" if report.unit is CENTS else report.unit.name,
        "changes": records,
        "layout": layout,
    }
    document = builder.document(
        f"What changed from {names[0]} to {names[1]}", data=data, records=records
    )
    return WorkbookResult(new, replace(document, headline=["change"] if comparison.ends else []))


def layout_changes(matching: CellMatching) -> Iterator[str]:
    """Sheets, rows and columns that were added, removed, renamed or reworded."""
    for workbook, matches, done in (
        (matching.old, matching.forward, "removed"),
        (matching.new, matching.backward, "added"),
    ):
        for sheet in workbook.model.spreadsheet.sheets:
            if (match := matches.get(sheet.name)) is None:
                yield f"Sheet {sheet.name} was {done}."
                continue
            layout = workbook.labels.sheet(sheet.name)
            for row in match.rows.unmatched:
                label = f" ({label})" if (label := layout.label(row)) else ""
                yield f"{sheet.name}: row {row}{label} was {done}."
            for column in match.columns.unmatched:
                yield f"{sheet.name}: column {column_letters(column - 1)} was {done}."
    for name, match in matching.forward.items():
        if name != match.name:
            yield f"Sheet {name} is now {match.name}."
        before, after = matching.old.labels.sheet(name), matching.new.labels.sheet(match.name)
        for first, second in match.rows.matches.items():
            old, new = before.label(first), after.label(second)
            if after.figures(second) and timeless(old) != timeless(new):
                yield f"{match.name}: row {second} was {old!r} and is now {new!r}."


class _Report:
    def __init__(self, comparison: WorkbookComparison) -> None:
        self._comparison = comparison
        self._result = comparison.results[1] or ""
        self.unit = effect_unit(comparison.new, self._result) if self._result else Unit("")
        effects: Sequence[Decimal | None] = comparison.effects or [None] * len(comparison.changes)
        self._priced = list(zip(comparison.changes, effects, strict=True))

    def totals(self, sheet: Statement, names: tuple[str, str]) -> None:
        assert self._comparison.ends is not None
        new, (start, end) = self._comparison.new, self._comparison.ends
        label = new.labels.of(self._result).name or self._result
        is_uncertain = self._result in new.values.uncertain
        before = sheet.fixed("before", f"{label}, before", start, names[0], unit=self.unit)
        after = sheet.fixed(
            "after", marked(f"{label}, after", is_uncertain), end, names[1], unit=self.unit
        )
        sheet.line(
            "change", marked("Change", is_uncertain), after - before, unit=self.unit, total=True
        )
        sheet.note(effect_note(new, self._result))

    def overview(self, sheet: Statement, layout: Sequence[str]) -> None:
        comparison = self._comparison
        counts = Counter[str](each.kind for each in comparison.changes)
        words = {kind: word for kind, (*_, word) in _KINDS.items()}
        kinds = [kind for kind in _KINDS if counts[kind] or kind in ("formula", "input")]
        told = (count_text(counts[kind], words[kind]) for kind in kinds)
        sheet.note(f"Changed: {', '.join(told)}.")
        for kind in ("formula", "input", "indirect"):
            if counts[kind]:
                self.table(sheet, _KINDS[kind][1], kind, _SUMMARY_ROWS)
        effects = [(self._name(each), effect) for each, effect in self._priced if effect]
        if comparison.ends and len(effects) > 1:
            chart_unit = DOLLARS if self.unit is CENTS else self.unit
            largest = sheet.book.statement("Effects", "Largest Effects")
            add_largest_effects(
                largest, self._result, comparison.ends, effects, self.unit, chart_unit
            )
        if layout:
            _layout(sheet, layout, _SUMMARY_ROWS)

    def table(self, sheet: Statement, title: str, kind: str, most: int) -> None:
        columns = [Column("before", "Before", None), Column("after", "After", None)]
        if self._comparison.ends:
            columns.append(Column("effect", "Effect", self.unit))
        table = sheet.table(title, "Cell", [*columns, Column("what", "What", None)], named=False)
        priced = [each for each in self._priced if each[0].kind == kind]
        for change, effect in priced[:most]:
            before = _shown(self._comparison.old, change.old, change.before)
            after = _shown(self._comparison.new, change.new, change.after)
            row = table.row(self._name(change)).put(before=before, after=after, what=change.what)
            if effect is not None:
                row.put(effect=Amount(effect, self.unit))
        if self._comparison.ends and len(priced) > 1:
            total = sum((effect for _, effect in priced if effect), Decimal(0))
            label = f"Total of all {len(priced):,}" if len(priced) > most else "Total"
            table.row(label, total=True).put(effect=Amount(total, self.unit))
        if len(priced) > most:
            sheet.note(f"These are {most:,} of {len(priced):,}. The CSV and JSON have them all.")

    def records(self) -> Iterator[dict[str, str | Decimal | int | None]]:
        for change, effect in self._priced:
            label = self._workbook(change).labels.of(change.id)
            yield {
                "input": change.id,
                "cell": change.id,
                "cell_before": change.old,
                "kind": change.kind,
                "label": label.name,
                "where": label.place,
                "what": change.what,
                "before": _plain(change.before),
                "after": _plain(change.after),
                "effect": effect,
                "uncertain": self._comparison.is_uncertain(change),
            }

    def _workbook(self, change: CellChange) -> OpenedWorkbook:
        return self._comparison.new if change.new else self._comparison.old

    def _name(self, change: CellChange) -> str:
        name = self._workbook(change).described(change.id)
        return marked(name, self._comparison.is_uncertain(change))


def _layout(sheet: Statement, layout: Sequence[str], most: int) -> None:
    table = sheet.table("", "Layout", [], named=False)
    for text in layout[:most]:
        table.row(text)
    if len(layout) > most:
        sheet.note(f"These are {most:,} of {len(layout):,}. The JSON has them all.")


def _shown(workbook: OpenedWorkbook, id: str | None, content: Value) -> str:
    if id is None or content is None:
        return "none"
    text = workbook.shown_as(id, content)
    if type(content) is float and workbook.unit(id).is_numeric:
        unit = workbook.unit(id)
        # A change may be smaller than the cell's format shows.
        digits = unit.decimals + 2 * (unit.kind == "percent")
        text = text if round(content, digits) == content else f"{content:,.12g}"
    return text if len(text) <= _LONGEST_SHOWN else f"{text[:_LONGEST_SHOWN]}…"


def _plain(content: Value) -> str | Decimal | None:
    if type(content) is float:
        return to_figure(content)
    return None if content is None else str(content)
