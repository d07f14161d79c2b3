"""The front matter that every reliability services document shares."""

from collections.abc import Sequence

from form1_inputs.reliability.reader import InputReader
from form1_inputs.tables.illustrative import illustrative_notices
from reports.document import Document
from statements import Values
from to4.cases.bounds import bounds_by_unit
from to4.results.builder import DocumentBuilder

_BASIS = (
    "This calculation follows the text of Appendix VI of Southern California Edison's Transmission "
    "Owner Tariff, the Reliability Services Rate Schedule. It has not been tied to a filing by SCE."
)


def section(number: int | str) -> str:
    return f"App. VI §{number}"


def reliability_document(
    name: str,
    subtitle: str,
    values: Values,
    reader: InputReader,
    headline: Sequence[str],
    basis: Sequence[str] = (),
) -> Document:
    builder = DocumentBuilder(f"reliability-{name}", "Reliability Services", basis=[_BASIS, *basis])
    builder.findings += reader.findings
    builder.notices += illustrative_notices(reader.illustrative)
    builder.particulars += [("Tariff", "SCE, Appendix VI"), ("Inputs", ", ".join(reader.digests))]
    builder.bounds |= bounds_by_unit(values.book)
    data = {"digests": reader.digests}
    return builder.document(subtitle, values=values, headline=headline, data=data)
