"""The tables and charts of a sweep, whether of a case or of a workbook."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import TypeVar

import numpy

from form1_inputs.spreadsheet.coercion import to_figure
from reports.document import Document
from statements import Amount, Cell, Chart, Column, Line, Series, Statement, Unit
from statements.arrays import Array
from statements.units import show
from to4.cases.line_names import short_label
from to4.sweep.grid import INCREASE, Sensitivity, Sweep
from to4.workbooks.uncertainty import UNCERTAIN, marked

_Text = TypeVar("_Text")

_SUMMARY_ROWS = 25
_LISTED_ROWS = 200
_RANKED = 12
_CHART_POINTS = 21
_CHART_LINES = 5


def add_sweep(summary: Statement, sweep: Sweep, figure: Line, ranking: list[Sensitivity]) -> None:
    """Add the scenarios and the ranking. `figure` is the first figure, in the unit of effects."""
    book = summary.book
    if sweep.count:
        _scenarios(summary, sweep, _SUMMARY_ROWS)
        if numpy.isfinite(sweep.results[figure.id]).all():
            summary.chart(_curves(sweep))
    if sweep.count > _SUMMARY_ROWS:
        _scenarios(book.statement("Scenarios", "Scenarios"), sweep, _LISTED_ROWS)
    sheet = book.statement("Ranking", "Inputs That Matter Most")
    _ranking(summary, figure, ranking[: 5 if sweep.count else _RANKED])
    _bars(sheet, figure, ranking[:_RANKED])
    _ranking(sheet, figure, ranking[:_LISTED_ROWS])
    if len(ranking) > _LISTED_ROWS:
        sheet.note(f"These are {_LISTED_ROWS} of {len(ranking):,} inputs. The JSON has them all.")


def with_scenario_rows(document: Document, formats: Sequence[str]) -> Document:
    """Give the CSV a row for each scenario. That is slow for very many, so it waits until asked."""
    columns = document.data["scenarios"]
    if not columns or "csv" not in formats:
        return document
    cells = ([text and Decimal(text) for text in texts] for texts in columns.values())
    flags = {
        f"{id} is {UNCERTAIN}": set(at)
        for id, at in document.data.get("uncertain_scenarios", {}).items()
    }
    records = [dict(zip(columns, row, strict=True)) for row in zip(*cells, strict=True)]
    for heading, positions in flags.items():
        for position, record in enumerate(records):
            record[heading] = "yes" if position in positions else ""
    return replace(document, records=records)


def written(array: Array, write: Callable[[float], _Text]) -> list[_Text]:
    """Each element as a text. A grid repeats an input's values, so each is written once."""
    distinct, positions = numpy.unique(array + 0.0, return_inverse=True)
    texts = list(map(write, distinct.tolist()))
    return [texts[position] for position in positions.tolist()]


def _cell(value: float, unit: Unit) -> Cell:
    return Amount(to_figure(value), unit) if numpy.isfinite(value) else "no value"


def _spread(count: int, most: int) -> list[int]:
    """At most `most` positions out of `count`, evenly spaced, with the first and the last."""
    return sorted({round(position) for position in numpy.linspace(0, count - 1, most).tolist()})


def _scenarios(sheet: Statement, sweep: Sweep, most: int) -> None:
    columns = sweep.columns()
    table = sheet.table(
        "", "Scenario", [Column(line.id, short_label(line), line.unit) for line, _ in columns]
    )
    for index in _spread(sweep.count, most):
        cells = {line.id: _cell(array[index], line.unit) for line, array in columns}
        is_uncertain = any(flags[index] for flags in sweep.uncertain.values())
        table.row(marked(f"{index + 1:,}", is_uncertain)).cells.update(cells)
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
        return show(to_figure(sweep.inputs[line.id][scenario]), line.unit)

    name, axis = short_label(figure), short_label(first)
    series = [
        Series(
            ", ".join(f"{short_label(line)} {shown(line, offset)}" for line in others) or name,
            [to_figure(sweep.results[figure.id][point + offset]) for point in points],
        )
        for offset in _spread(rest, _CHART_LINES)
    ]
    labels = [shown(first, point) for point in points]
    title = marked(f"{name} by {axis}", figure.id in sweep.uncertain)
    return Chart("lines", title, labels, series, figure.unit, axis)


def _title(figure: Line) -> str:
    return f"Change in {short_label(figure)} when one input is {INCREASE:.0%} larger"


def _ranking(sheet: Statement, figure: Line, ranking: list[Sensitivity]) -> None:
    table = sheet.table(_title(figure), "Input", [Column("effect", "Effect", figure.unit)])
    for each in ranking:
        table.row(marked(each.subject, each.is_uncertain)).put(
            effect=Amount(to_figure(each.effect), figure.unit)
        )


def _bars(sheet: Statement, figure: Line, ranking: list[Sensitivity]) -> None:
    if ranking:
        series = Series(short_label(figure), [to_figure(each.effect) for each in ranking])
        labels = [marked(each.subject, each.is_uncertain) for each in ranking]
        sheet.chart(Chart("bars", _title(figure), labels, [series], figure.unit))
