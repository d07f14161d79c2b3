"""The rows of pages 262 and 422 in XBRL, where each row is a member of an axis."""

from collections.abc import Iterator
from decimal import Decimal

from form1_inputs.form1.filing import Form1Figure, filed_number, plain_text
from form1_inputs.form1.free_text import FreeTextRow, line_figures, tax_figures
from form1_inputs.form1.xbrl_facts import ELECTRIC, YearFacts
from statements.arithmetic import exact_sum

_TAX_AXIS, _LINE_AXIS = "TaxesAccruedPrepaidAndChargedAxis", "TransmissionLineStatisticsAxis"
_ORDER = "OrderNumber"
_TAX = "TaxesAccruedPrepaidAndCharged"
_TAX_TEXTS = ("DescriptionOfTaxesAccruedPrepaidAndCharged", "TypeOfTax")
_LINE_TEXTS = ("TransmissionLineStartPoint", "TransmissionLineEndPoint")
_VOLTAGE = "OperatingVoltageOfTransmissionLine"
_COST = "OverallCostOfTransmissionLine"
_LENGTHS = (
    "LengthForStandAloneTransmissionLines",
    "LengthForTransmissionLinesAggregatedWithOtherStructures",
)
_TAX_CONCEPTS = (_TAX, *_TAX_TEXTS)
_LINE_CONCEPTS = (_COST, _VOLTAGE, *_LENGTHS, *_LINE_TEXTS)
ROW_AXES = (_TAX_AXIS, _LINE_AXIS)
ROW_CONCEPTS = (_ORDER, *_TAX_CONCEPTS, *_LINE_CONCEPTS)


def row_figures(filed: YearFacts) -> Iterator[Form1Figure]:
    taxes = [
        # With no description, the row's key is the only text that names the tax.
        FreeTextRow(_joined(cells, _TAX_TEXTS) or plain_text(key), _number(cells, _TAX))
        for key, cells in _rows(filed, _TAX_CONCEPTS, _TAX_AXIS)
    ]
    yield from tax_figures(filed.year, taxes)
    costs, miles = [], []
    for _, cells in _rows(filed, _LINE_CONCEPTS, _LINE_AXIS):
        text, voltage = _joined(cells, _LINE_TEXTS), _number(cells, _VOLTAGE)
        length = exact_sum(*(_number(cells, each) for each in _LENGTHS))
        costs.append(FreeTextRow(text, _number(cells, _COST), voltage))
        miles.append(FreeTextRow(text, length, voltage))
    yield from line_figures(filed.year, costs, miles)


def _rows(
    filed: YearFacts, concepts: tuple[str, ...], axis: str
) -> list[tuple[str, dict[str, str]]]:
    """This year's rows, in the page's order: each one's key and its texts."""
    rows: dict[str, dict[str, str]] = {}
    for concept in (*concepts, _ORDER):
        for fact in filed.facts[concept]:
            context = fact.context
            column = {ELECTRIC} if concept == _TAX else set()
            is_on_page = context.row[:1] == (axis,) and context.members == column
            if is_on_page and context.end == f"{filed.year}-12-31":
                rows.setdefault(context.row[1], {})[concept] = fact.text
    return sorted(rows.items(), key=lambda row: _number(row[1], _ORDER))


def _joined(cells: dict[str, str], concepts: tuple[str, ...]) -> str:
    texts = dict.fromkeys(plain_text(cells[each]) for each in concepts if each in cells)
    return ", ".join(texts)[:200]


def _number(cells: dict[str, str], concept: str) -> Decimal:
    return filed_number(cells.get(concept, "")) or Decimal(0)
