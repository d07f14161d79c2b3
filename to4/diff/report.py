"""A comparison as a document, with its waterfall."""

from collections.abc import Callable
from decimal import Decimal
from functools import partial

from form1_inputs.case import Case
from reports.document import Document
from statements import Amount, Column, Statement
from statements.units import CENTS
from to4.cases.filing import basis_of, notices_of
from to4.cases.input_names import in_words
from to4.cases.input_warnings import input_warnings
from to4.cases.line_names import LineNames, label_of, short_label, title_label
from to4.cases.loading import case_folder
from to4.diff.comparison import Comparison
from to4.diff.effects import METHOD, MOST_STEPS, add_largest_effects, distinct_names
from to4.results.builder import DocumentBuilder

_RESULTS = (
    "rate_base",
    "cost_of_capital_rate",
    "pyrr",
    "incentive_pyrr",
    "fc",
    "true_up",
    "interest_true_up",
    "btrr_eu",
    "btrr_caiso",
    "btrr_caiso_hv",
    "btrr_caiso_lv",
)


def comparison_document(comparison: Comparison, *, in_full: bool = False) -> Document:
    """The document for a terminal, which adds the names that `--set` takes; or else `in_full`.

    That has labels alone, and the redline. Both have the same figures.
    """
    before, after = comparison.cases
    labels = LineNames(
        comparison.after.book, comparison.before.book, items={**before.items, **after.items}
    )
    worded = partial(in_words if in_full else _with_id, names=labels)
    names = _names(before, after)
    builder = DocumentBuilder(
        "diff",
        after.utility,
        basis=[METHOD, *basis_of(after)],
        notices=notices_of(before, after),
        findings=[*input_warnings(zip(names, comparison.cases, strict=True)), *comparison.remarks],
    )
    builder.particulars = [
        ("Before", f"{names[0]}: {before.utility}, Cycle {before.cycle}"),
        ("After", f"{names[1]}: {after.utility}, Cycle {after.cycle}"),
    ]
    book = builder.book
    _summary(book.statement("Summary", "Summary"), comparison, names, worded)
    _results(book.statement("Results", "Results Side by Side"), comparison)
    _changes(book.statement("Changes", "Every Change"), comparison, worded)
    if in_full:
        from to4.diff.redline import Redline

        redline = Redline(comparison.before, comparison.after, comparison.alignment.identity)
        redline.add_to(book, _months_note(comparison.alignment.shift))
    changes: list[dict[str, str | Decimal | None]] = [
        {
            "input": each.input,
            "before": each.before,
            "after": each.after,
            "effect": each.effect,
            "subject": each.subject,
            "where": each.where,
        }
        for each in comparison.differences
    ]
    return builder.document(
        f"What changed {title_label(comparison.line)}, from {names[0]} to {names[1]}",
        headline=["change"],
        data={"figure": comparison.line.id, "changes": changes},
        records=changes,
    )


def _with_id(name: str, names: LineNames) -> str:
    words = in_words(name, names)
    return words if ": " in name or words.lower() == name.lower() else f"{words} [{name}]"


def _months_note(shift: int) -> list[str]:
    when = f"{abs(shift)} months {'earlier' if shift > 0 else 'later'}"
    return [f"Each month is set against the other cycle's, {when}."] if shift else []


def _names(before: Case, after: Case) -> tuple[str, str]:
    if before.origin.path is None or after.origin.path is None:
        return "before", "after"
    return distinct_names(case_folder(before.origin.path), case_folder(after.origin.path))


def _summary(
    sheet: Statement, comparison: Comparison, names: tuple[str, str], worded: Callable[[str], str]
) -> None:
    line = comparison.line
    unit = CENTS if line.unit.name == "$" else line.unit
    start, end = comparison.before[line.id], comparison.after[line.id]
    before = sheet.fixed(
        "before", f"{label_of(line)}, before", start, names[0], line.citation, unit
    )
    after = sheet.fixed("after", f"{label_of(line)}, after", end, names[1], line.citation, unit)
    sheet.line("change", "Change", after - before, unit=unit, total=True)
    if not comparison.differences:
        sheet.note("The two cases have the same inputs.")
        return
    effects = [(worded(each), effect) for each, effect in comparison.by_subject().items() if effect]
    if not effects:
        changed = ", ".join(map(worded, list(comparison.by_subject())[:MOST_STEPS]))
        sheet.note(
            f"No change has an effect on {short_label(line)}. The changes include {changed}."
        )
        return
    add_largest_effects(sheet, short_label(line), (start, end), effects, unit, line.unit)


def _results(sheet: Statement, comparison: Comparison) -> None:
    columns = [Column("before", "Before"), Column("after", "After"), Column("change", "Change")]
    table = sheet.table("", "Result", columns, ids=("{row}", "{column}"))
    for id in _RESULTS:
        result = comparison.after.book.lines[id]
        row = table.row(result.label, id)
        before = row.fixed("before", comparison.before[id], "the case before")
        after = row.fixed("after", comparison.after[id], "the case after")
        for cell in (before, after, row.line("change", after - before)):
            cell.unit = result.unit


def _changes(sheet: Statement, comparison: Comparison, worded: Callable[[str], str]) -> None:
    unit = CENTS if comparison.line.unit.name == "$" else comparison.line.unit
    columns = [
        Column("before", "Before", None),
        Column("after", "After", None),
        Column("effect", f"Effect on {short_label(comparison.line)}", unit),
        Column("where", "Where", None),
    ]
    table = sheet.table("", "Input", columns)
    for each in comparison.differences:
        before, after = each.shown
        effect = Amount(each.effect, unit)
        table.row(worded(each.input), each.input).put(
            before=before, after=after, effect=effect, where=each.where
        )
    table.row("Total", total=True).put(effect=Amount(comparison.change, unit))
