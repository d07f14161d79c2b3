"""A case's sweep as a document: a table, a chart and a ranking."""

from dataclasses import replace
from decimal import Decimal

import numpy

from reports.document import Document
from statements import Line
from statements.arrays import Array
from to4.cases.filing import basis_of, notices_of
from to4.cases.input_names import decimals_of, in_words
from to4.cases.line_names import LineNames, label_of, short_label, title_label
from to4.cases.validation import validate
from to4.results.builder import DocumentBuilder
from to4.sweep.scenarios import CaseSweep
from to4.sweep.tables import add_sweep, written

_METHOD = (
    "Scenarios are evaluated in binary floating point, and agree with calc to within a dollar."
)


def sweep_document(sweep: CaseSweep) -> Document:
    builder = DocumentBuilder(
        "sweep",
        sweep.case.utility,
        basis=[_METHOD, *basis_of(sweep.case)],
        notices=notices_of(sweep.case),
        findings=[*validate(sweep.case), *sweep.remarks],
    )
    book = builder.book
    summary = book.statement("Summary", "Summary")
    for line in sweep.figures:
        label, value = f"{label_of(line)}, as it stands", sweep.base[line.id]
        summary.fixed(line.id, label, value, "the case", line.citation, line.unit)
    figure, ranking = sweep.figures[0], sweep.sensitivities()
    labels = LineNames(sweep.base.book, items=sweep.case.items)
    worded = [replace(each, subject=in_words(each.subject, labels)) for each in ranking]
    add_sweep(summary, sweep, figure, worded)

    effects = _texts(numpy.array([each.effect for each in ranking]), figure)
    ranked: list[dict[str, str | Decimal]] = [
        {"input": each.subject, "effect": Decimal(effect)}
        for each, effect in zip(ranking, effects, strict=True)
    ]
    columns = {line.id: _texts(array, line) for line, array in sweep.columns()}
    names = " and ".join(map(short_label, sweep.varied))
    subject = (
        f"{sweep.count:,} scenarios of {names}" if names else f"what moves {title_label(figure)}"
    )
    data = {"ranking": ranked, "scenarios": columns}
    return builder.document(f"Cycle {sweep.case.cycle}: {subject}", data=data, records=ranked)


def _texts(array: Array, line: Line) -> list[str]:
    decimals = decimals_of(line)
    return written(array.round(decimals), lambda x: f"{x:.{decimals}f}".rstrip("0").rstrip("."))
