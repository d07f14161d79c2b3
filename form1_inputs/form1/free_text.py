"""Pages 262 and 422, whose rows are each filer's own, with subtotals among them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import accumulate

from form1_inputs.form1.filing import Form1Figure, citation
from form1_inputs.form1.lines import LINE_COSTS, LINE_MILES, TAXES
from statements.arithmetic import CONTEXT, exact_sum

_TOTAL = re.compile(r"(?i)\b(sub)?-?totals?\b")
_KILOVOLTS = re.compile(r"(?i)(?<![\d.])(\d{1,4}(?:\.\d{1,2})?)[ -]*kv")
# No line runs above this many kilovolts, so a larger figure is in volts.
_HIGHEST_KV = 1200
# Each row is rounded to the dollar, so a subtotal may miss their sum by a little.
_ROUNDING = 2


@dataclass(frozen=True, slots=True)
class FreeTextRow:
    text: str
    amount: Decimal
    voltage: Decimal | None = None


def tax_figures(year: int, rows: Iterable[FreeTextRow]) -> list[Form1Figure]:
    source = citation(year, "page 263", "electric column")
    return [Form1Figure(TAXES, str(year), row.amount, source, row.text) for row in _detail(rows)]


def line_figures(
    year: int, costs: Sequence[FreeTextRow], miles: Sequence[FreeTextRow]
) -> Iterator[Form1Figure]:
    """The cost and the length of the lines, each added up by operating voltage."""
    for item, page, rows in ((LINE_COSTS, 423, costs), (LINE_MILES, 422, miles)):
        sums: dict[Decimal, Decimal] = {}
        for row in _detail(replace(row, voltage=_kilovolts(row)) for row in rows):
            voltage = row.voltage or Decimal(0)
            sums[voltage] = exact_sum(sums.get(voltage, Decimal(0)), row.amount)
        source = citation(year, f"page {page}", "sum of the rows at this voltage")
        for voltage in sorted(sums, reverse=True):
            note = f"{voltage.normalize(CONTEXT):f} kV" if voltage else "Voltage not stated"
            yield Form1Figure(item, str(year), sums[voltage], source, note)


def is_total(text: str) -> bool:
    return bool(_TOTAL.search(text))


def stated_kilovolts(text: str) -> Decimal | None:
    """The voltage in a text such as "All 115kV Lines", unless it names several."""
    found = {Decimal(number) for number in _KILOVOLTS.findall(text)}
    return found.pop() if len(found) == 1 else None


def _kilovolts(row: FreeTextRow) -> Decimal | None:
    if not row.voltage or row.voltage < 0:
        return stated_kilovolts(row.text)
    return row.voltage.scaleb(-3, CONTEXT) if row.voltage > _HIGHEST_KV else row.voltage


def _detail(rows: Iterable[FreeTextRow]) -> list[FreeTextRow]:
    """The rows with an amount, less those that only add up other rows.

    A row called a total stays if it has no detail, since some filers give nothing else.
    """
    kept: list[FreeTextRow] = []
    follows_detail = False
    for row in rows:
        if not row.amount:
            continue
        if is_total(row.text):
            if not follows_detail and not _adds_up(row, kept):
                kept.append(row)
            follows_detail = False
        elif not row.text and not row.voltage and _adds_up(row, kept):
            follows_detail = False
        else:
            kept.append(row)
            follows_detail = True
    return kept


def _adds_up(row: FreeTextRow, above: Sequence[FreeTextRow]) -> bool:
    runs = accumulate((each.amount for each in reversed(above)), exact_sum)
    return any(CONTEXT.subtract(run, row.amount).copy_abs() <= _ROUNDING for run in runs)
