"""A case's filing as a document, and the notices that any output made from a case must show."""

from typing import Any

from form1_inputs.case import Case
from form1_inputs.saved import seal
from form1_inputs.tables.illustrative import illustrative_notices, says_illustrative
from reports.document import Document
from statements import Values, refuse
from to4.cases.bounds import UNBOUNDED, Bounds, bounds_of
from to4.cases.notes import without_repeats
from to4.cases.ties import TieRecord, recorded_tie
from to4.cases.validation import validate
from to4.cases.validation.results import check_results
from to4.formula.assembly import assemble
from to4.formula.footnotes import add_footnotes
from to4.formula.form1_pages import add_form1_pages
from to4.formula.readings import READINGS, effect_id, reading_id
from to4.formula.work import Work
from to4.results.builder import DocumentBuilder
from to4.version import __version__

_BASIS = (
    "This calculation follows the text of Appendix VIII of SDG&E's Transmission Owner Tariff. "
    "{} controls where the two differ. Citations are to Appendix VIII unless they say otherwise."
)
BASIS = (_BASIS.format("It has not been tied to a filed SDG&E Formula Rate Spreadsheet, which"),)
ESTIMATE = "ESTIMATE, not a filed rate. The filing lists each missing input's stand-in and rule."


def notices_of(*cases: Case) -> list[str]:
    """What every output made from these cases must show."""
    marks = [ESTIMATE for case in cases if case.is_estimate]
    notes = without_repeats(case.note for case in cases)
    if not says_illustrative(notes):
        tables = (
            table
            for case in cases
            for table in (case.ledger, case.forecast, case.depreciation_rates)
        )
        sources = {row.source for table in tables for row in table}
        files = {source.file for source in sources if says_illustrative([source.text])}
        marks += illustrative_notices(sorted(files))
    return list(dict.fromkeys([*marks, *notes]))


def basis_of(case: Case) -> tuple[str, ...]:
    """What a filing rests on, with any tie to a workbook that its case records."""
    record = recorded_tie(case)
    if not isinstance(record, TieRecord):
        return (*BASIS, record) if record else BASIS
    if record.vouches_for(case):
        return _BASIS.format("SDG&E's filed Formula Rate Spreadsheet"), record.in_words(case)
    return *BASIS, record.in_words(case)


def case_document(case: Case) -> Document:
    """Compute a case's filing, ready for any writer. Raises InputError if the case has errors."""
    findings = validate(case)
    refuse(findings)
    work = assemble(case)
    pages = add_form1_pages(work)
    footnotes = add_footnotes(work)
    values, inputs = Values(work.book), case.model_dump(mode="json")
    findings += [*work.remarks, *check_results(values)]
    builder = DocumentBuilder(
        "filing", case.utility, basis=basis_of(case), notices=notices_of(case), findings=findings
    )
    builder.particulars, builder.bounds = _particulars(work), _bounds(values)
    return builder.document(
        f"TO4 Formula Rate, Cycle {case.cycle}: Base Transmission Revenue Requirements",
        values=values,
        headline=("btrr_eu", "btrr_caiso"),
        on_terminal=[sheet] if (sheet := work.sheets.stand_ins) else [],
        thousands=True,
        data={
            "version": __version__,
            "utility": case.utility,
            "cycle": case.cycle,
            "note": case.note,
            "estimate": case.is_estimate,
            "stand_ins": _stand_ins(case),
            "readings": _readings(values),
            "footnotes": footnotes,
            "form1_footnotes": pages,
            "digests": case.digests,
            "seal": seal(inputs, values.figures()),
        },
        case=inputs,
    )


def _particulars(work: Work) -> list[tuple[str, str]]:
    periods = work.periods
    return [
        ("Base Period", periods.base.in_words),
        ("True-Up Period", periods.true_up.in_words if periods.true_up else "None"),
        ("Forecast Period", periods.forecast.in_words),
        ("Rate Effective Period", periods.rate_effective.in_words),
    ]


def _bounds(values: Values) -> dict[str, Bounds]:
    inputs = (id for id, line in values.book.lines.items() if line.is_editable)
    return {id: bounds for id in inputs if (bounds := bounds_of(id)) != UNBOUNDED}


def _stand_ins(case: Case) -> list[dict[str, Any]]:
    return [
        {"item": each.item, "period": each.period, "amount": each.amount, "rule": each.source.text}
        for each in case.stand_ins
    ]


def _readings(values: Values) -> list[dict[str, Any]]:
    rows = []
    for name, reading in READINGS.items():
        chosen = values.show(values.book.lines[reading_id(name)])
        (other,) = set(reading.options) - {chosen}
        figures = ("btrr_eu", "effect", "btrr_caiso", "caiso_effect")
        amounts = {figure: values[effect_id(name, figure)] for figure in figures}
        rows.append({"reading": name, "chosen": chosen, "other": other, **amounts})
    return rows
