"""A sweep as a document: a table, a chart and a ranking."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

import numpy

from reports.document import Document
from statements import Amount, Chart, Column, Line, Series, Statement
from statements.arrays import Array
from statements.units import show
from to4.cases.filing import BASIS, notices_of
from to4.cases.input_names import decimals_of, in_words
from to4.cases.line_names import LineNames, label_of, short_label, title_label
from to4.cases.validation import validate
from to4.results.builder import DocumentBuilder
from to4.sweep.scenarios import INCREASE, Sensitivity, Sweep

_SUMMARY_ROWS = 25
_LISTED_ROWS = 200
_RANKED = 12
_CHART_POINTS = 21
_CHART_LINES = 5
_METHOD = (
    "Scenarios are evaluated in binary floating point, and agree with calc to within a dollar."
)


def sweep_document(sweep: Sweep) -> Document:
    builder = DocumentBuilder(
        "sweep",
        sweep.case.utility,
        basis=[_METHOD, *BASIS],
        notices=notices_of(sweep.case),
        findings=[*validate(sweep.case), *sweep.remarks],
    )
    book = builder.book
    summary = book.statement("Summary", "Summary")
    for line in sweep.figures:
        label, value = f"{label_of(line)}, as it stands", sweep.base[line.id]
        summary.fixed(line.id, label, value, "the case", line.citation, line.unit)
    if sweep.count:
        _scenarios(summary, sweep, _SUMMARY_ROWS)
        summary.chart(_curves(sweep))
    if sweep.count > _SUMMARY_ROWS:
        _scenarios(book.statement("Scenarios", "Scenarios"), sweep, _LISTED_ROWS)
    figure, ranking = sweep.figures[0], sweep.sensitivities()
    sheet = book.statement("Ranking", "Inputs That Matter Most")
    labels = LineNames(sweep.base.book, items=sweep.case.items)
    worded = [replace(each, subject=in_words(each.subject, labels)) for each in ranking]
    _ranking(summary, figure, worded[: 5 if sweep.count else _RANKED])
    _bars(sheet, figure, worded[:_RANKED])
    _ranking(sheet, figure, worded)

    effects = _texts(numpy.array([each.effect for each in ranking]), figure)
    ranked: list[dict[str, str | Decimal]] = [
        {"input": each.subject, "effect": Decimal(effect)}
        for each, effect in zip(ranking, effects, strict=True)
    ]
    columns = {line.id: _texts(array, line) for line, array in _columns(sweep)}
    names = " and ".join(map(short_label, sweep.varied))
    subject = (
        f"{sweep.count:,} scenarios of {names}" if names else f"what moves {title_label(figure)}"
    )
    data = {"ranking": ranked, "scenarios": columns}
    return builder.document(f"Cycle {sweep.case.cycle}: {subject}", data=data, records=ranked)


def with_scenario_rows(document: Document, formats: Sequence[str]) -> Document:
    """Give the CSV a row for each scenario. That is slow for very many, so it waits until asked."""
    columns = document.data["scenarios"]
    if not columns or "csv" not in formats:
        return document
    rows = zip(*(map(Decimal, texts) for texts in columns.values()), strict=True)
    return replace(document, records=[dict(zip(columns, row, strict=True)) for row in rows])


def _columns(sweep: Sweep) -> list[tuple[Line, Array]]:
    inputs = [(line, sweep.inputs[line.id]) for line in sweep.varied]
    figures = [line for line in sweep.figures if line.id not in sweep.inputs and sweep.count]
    return inputs + [(line, sweep.results[line.id]) for line in figures]


def _texts(array: Array, line: Line) -> list[str]:
    decimals = decimals_of(line)
    # A grid repeats each value of an input many times.
    distinct, positions = numpy.unique(array.round(decimals) + 0.0, return_inverse=True)
    texts = [f"{value:.{decimals}f}".rstrip("0").rstrip(".") for value in distinct.tolist()]
    return [texts[position] for position in positions.tolist()]


def _decimal(value: float) -> Decimal:
    return Decimal(f"{value:.15g}")


def _spread(count: int, most: int) -> list[int]:
    """At most `most` positions out of `count`, evenly spaced, with the first and the last."""
    return sorted({round(position) for position in numpy.linspace(0, count - 1, most).tolist()})


def _scenarios(sheet: Statement, sweep: Sweep, most: int) -> None:
    columns = _columns(sweep)
    table = sheet.table(
        "", "Scenario", [Column(line.id, short_label(line), line.unit) for line, _ in columns]
    )
    for index in _spread(sweep.count, most):
        cells = {line.id: Amount(_decimal(array[index]), line.unit) for line, array in columns}
        table.row(f"{index + 1:,}").cells.update(cells)
    if sweep.count > most:
        sheet.note(
            f"These are {most} of {sweep.count:,} scenarios. The CSV and JSON have them all."
        )


def _curves(sweep: Sweep) -> Chart:
    """The first figure against the first input, for a few combinations of the other inputs."""
    figure, (first, *others) = sweep.figures[0], sweep.varied
    rest = sweep.count // sweep.ranges[0].count
    points = [position * rest for position in _spread(sweep.ranges[0].count, _CHART_POINTS)]

    def shown(line: Line, scenario: int) -> str:
        return show(_decimal(sweep.inputs[line.id][scenario]), line.unit)

    name, axis = short_label(figure), short_label(first)
    series = [
        Series(
            ", ".join(f"{short_label(line)} {shown(line, offset)}" for line in others) or name,
            [_decimal(sweep.results[figure.id][point + offset]) for point in points],
        )
        for offset in _spread(rest, _CHART_LINES)
    ]
    labels = [shown(first, point) for point in points]
    return Chart("lines", f"{name} by {axis}", labels, series, figure.unit, axis)


def _title(figure: Line) -> str:
    return f"Change in {short_label(figure)} when one input is {INCREASE:.0%} larger"


def _ranking(sheet: Statement, figure: Line, ranking: list[Sensitivity]) -> None:
    table = sheet.table(_title(figure), "Input", [Column("effect", "Effect", figure.unit)])
    for each in ranking:
        table.row(each.subject).put(effect=Amount(_decimal(each.effect), figure.unit))


def _bars(sheet: Statement, figure: Line, ranking: list[Sensitivity]) -> None:
    if ranking:
        series = Series(short_label(figure), [_decimal(each.effect) for each in ranking])
        labels = [each.subject for each in ranking]
        sheet.chart(Chart("bars", _title(figure), labels, [series], figure.unit))
