"""The front matter that every reliability services document shares."""

from collections.abc import Sequence

from form1_inputs.common.months import Month
from form1_inputs.reliability.intake import Intake
from form1_inputs.tables.illustrative import illustrative_notices
from reports.document import Document
from statements import Values
from to4.cases.bounds import bounds_by_unit
from to4.version import PRODUCER

_BASIS = (
    "This calculation follows the text of Appendix VI of Southern California Edison's Transmission "
    "Owner Tariff, the Reliability Services Rate Schedule. It has not been tied to a filing by SCE."
)


def section(number: int | str) -> str:
    return f"App. VI §{number}"


def span_text(first: Month, last: Month) -> str:
    return str(first) if first == last else f"{first} to {last}"


def reliability_document(
    name: str,
    subtitle: str,
    values: Values,
    intake: Intake,
    headline: Sequence[str],
    basis: Sequence[str] = (),
) -> Document:
    return Document(
        name=f"reliability-{name}",
        title="Reliability Services",
        subtitle=subtitle,
        values=values,
        producer=PRODUCER,
        particulars=[("Tariff", "SCE, Appendix VI"), ("Inputs", ", ".join(intake.digests))],
        notices=illustrative_notices(intake.illustrative),
        basis=[_BASIS, *basis],
        findings=intake.findings,
        headline=headline,
        bounds=bounds_by_unit(values.book),
        data={"digests": intake.digests},
    )
