"""A computed filing."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from form1_inputs.case import Case
from form1_inputs.saved import seal
from form1_inputs.tables.illustrative import illustrative_notices, says_illustrative
from reports.document import Document
from reports.writing import FORMATS, write_document
from statements import Finding, Values, refuse
from statements.trace import Explanation, explain
from to4.cases.bounds import UNBOUNDED, Bounds, bounds_of
from to4.cases.validation import validate
from to4.cases.validation.results import check_results
from to4.formula.assembly import assemble
from to4.formula.readings import READINGS, effect_id, reading_id
from to4.formula.work import Work
from to4.version import PRODUCER, __version__

if TYPE_CHECKING:
    import pandas

BASIS = (
    "This calculation follows the text of Appendix VIII of SDG&E's Transmission Owner Tariff. "
    "It has not been tied to a filed SDG&E Formula Rate Spreadsheet, which controls where the two "
    "differ. Citations are to Appendix VIII unless they say otherwise.",
)
ESTIMATE = "ESTIMATE, not a filed rate. The filing lists each missing input's stand-in and rule."


class Filing(Mapping[str, Decimal]):
    """A case's figures by id, unrounded: `filing["btrr_eu"]`."""

    def __init__(self, case: Case) -> None:
        findings = validate(case)
        refuse(findings)
        work = assemble(case)
        self.case = case
        self._values = Values(work.book)
        self._figures = self._values.figures()
        self.findings: tuple[Finding, ...] = (
            *findings,
            *work.remarks,
            *check_results(self._values),
        )
        self._work = work

    def __getitem__(self, id: str) -> Decimal:
        return self._figures[id]

    def __iter__(self) -> Iterator[str]:
        return iter(self._figures)

    def __len__(self) -> int:
        return len(self._figures)

    def __repr__(self) -> str:
        return f"<Filing of {self.case.utility}, Cycle {self.case.cycle}>"

    def explain(self, id: str, depth: int | None = None) -> Explanation:
        """A figure's formula, citation and operands, as a tree that ends in files and rows."""
        return explain(self._values, id, depth)

    def write(
        self, folder: str | PathLike[str], formats: Sequence[str] | str = FORMATS
    ) -> list[Path]:
        """Write filing.pdf, filing.xlsx and so on, and return their paths.

        If the PDF's system libraries are missing, the rest are written and a warning is issued.
        """
        formats = formats.split(",") if isinstance(formats, str) else formats
        written = write_document(document_of(self, "html" in formats), Path(folder), formats)
        if written.pdf_problem:
            warnings.warn(written.pdf_problem, stacklevel=2)
        return written.paths

    def to_frame(self) -> "pandas.DataFrame":
        """One row a figure, indexed by id. Values stay Decimal."""
        import pandas

        from reports.listing import listing

        return pandas.DataFrame(listing(self._values)).set_index("id")


def values_of(filing: Filing) -> Values:
    """The evaluated book behind a filing. For this project's own use; not public."""
    return filing._values


def notices_of(*cases: Case) -> list[str]:
    """What every output made from these cases must show."""
    marks = [ESTIMATE for case in cases if case.is_estimate]
    notes = [case.note for case in cases if case.note]
    if not says_illustrative(notes):
        tables = (table for case in cases for table in (case.ledger, case.forecast))
        sources = {row.source for table in tables for row in table}
        files = {source.file for source in sources if says_illustrative([source.text])}
        marks += illustrative_notices(sorted(files))
    return list(dict.fromkeys([*marks, *notes]))


def document_of(filing: Filing, with_review: bool = False) -> Document:
    """The filing ready for any writer. The web page also shows the findings of a review."""
    case, values = filing.case, filing._values
    inputs = case.model_dump(mode="json")
    document = Document(
        name="filing",
        title=case.utility,
        subtitle=f"TO4 Formula Rate, Cycle {case.cycle}: Base Transmission Revenue Requirements",
        values=values,
        producer=PRODUCER,
        particulars=_particulars(filing._work),
        notices=notices_of(case),
        basis=BASIS,
        findings=filing.findings,
        headline=("btrr_eu", "btrr_caiso"),
        on_terminal=[sheet] if (sheet := filing._work.sheets.stand_ins) else [],
        thousands=True,
        data={
            "version": __version__,
            "utility": case.utility,
            "cycle": case.cycle,
            "note": case.note,
            "estimate": case.is_estimate,
            "stand_ins": _stand_ins(case),
            "readings": _readings(values),
            "digests": case.digests,
            "seal": seal(inputs, filing),
        },
        bounds=_bounds(values),
        case=inputs,
    )
    if not with_review:
        return document
    from to4.review.reviewer import review_findings

    return replace(document, page_findings=review_findings(case))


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
