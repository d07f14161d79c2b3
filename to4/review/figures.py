"""A case's inputs as figures that the checks can all treat alike, and what a check gives back."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from form1_inputs.case import Case, ForecastRow, SalesRow
from form1_inputs.case.input_ids import entry_id, forecast_id, sales_id
from form1_inputs.case.items import FACTS, Kind
from statements import Finding, Line, Severity, Source, Unit
from statements.arithmetic import exact_sum
from statements.units import DOLLARS, KWH, MWH, PERCENT, dollars, show
from to4.formula.periods import Periods
from to4.formula.sales import ALL_CUSTOMERS

# What rounding to thousands can leave between two records of one figure.
ROUNDING = 1000
_MOST_EXTRA_PLACES = 10
_SALES_LABELS = {"kwh": "Sales", "revenue": "Revenue", "true_up_revenue": "True-up revenue"}


@dataclass(slots=True, eq=False)
class Figure:
    """One input line. `name` goes into a finding's place, and `label` into its sentence.

    Once a check has reported it, it is `flagged`, and `amount` is the right one if that is known.
    That is how later checks avoid reporting one mistake again.
    """

    id: str
    name: str
    label: str
    amount: Decimal
    source: Source
    citation: str
    unit: Unit = DOLLARS
    period: str = ""
    note: str = ""
    is_imported: bool = False  # read from a Form 1 filing, not typed
    flagged: bool = False
    in_doubt: bool = False  # flagged, and the right amount is not known
    drafted: Decimal = field(init=False)  # the amount before any check corrected it

    def __post_init__(self) -> None:
        self.drafted = self.amount

    def show(self, amount: Decimal | None = None) -> str:
        return in_words(self.amount if amount is None else amount, self.unit)


@dataclass(frozen=True, slots=True)
class Issue:
    """A finding before it is priced. `corrections` are the lines that would put it right, by id.

    It `replaces` the findings of the input checks that are about the same mistake.
    """

    finding: Finding
    corrections: Mapping[str, Decimal] = field(default_factory=dict)
    subjects: Sequence[Figure] = ()
    replaces: Sequence[Finding] = ()


def report(
    check: str,
    severity: Severity,
    figure: Figure,
    message: str,
    right: Decimal | None = None,
    expected: str = "",
) -> Issue:
    """An issue about one figure. `right` is its true amount, or the best that is known."""
    if not expected and right is not None:
        expected = figure.show(right)
    finding = Finding(
        check, severity, message, figure.source, figure.name,
        citation=figure.citation, expected=expected, found=figure.show(),
    )  # fmt: skip
    return Issue(finding, {} if right is None else {figure.id: right}, [figure])


def in_words(amount: Decimal, unit: Unit) -> str:
    """An amount for use in a sentence."""
    if unit.kind == "dollars":
        return dollars(amount)
    digits = f"{'-' if amount < 0 else ''}{show(abs(amount), unit)}"
    return digits if unit.kind != "number" else f"{digits} {unit.name}".strip()


def in_percent(share: Decimal, decimals: int = 1) -> str:
    return show(share, replace(PERCENT, decimals=decimals))


def without_effect(message: str) -> str:
    """A finding's message without its sentence on how the effect was measured."""
    return re.sub(r" The effect .*?\.(?= |$)", "", message)


def added(figures: Iterable[Figure]) -> Decimal:
    return exact_sum(*(figure.amount for figure in figures))


def unflagged(figures: Iterable[Figure]) -> list[Figure]:
    """Those that are not zero, and that no check has reported yet."""
    return [figure for figure in figures if figure.amount and not figure.flagged]


def item_figures(case: Case) -> dict[tuple[str, str], list[Figure]]:
    """The rows that the formula uses, by item and project, in order. Stand-ins are left out."""
    periods, items = Periods.of(case.cycle), case.items
    stand_ins = {entry.key for entry in case.stand_ins}
    imported = {entry.source.file for entry in case.form1 if entry.item in FACTS}
    needed = {kind: periods.needed(kind) for kind in Kind}
    figures: dict[tuple[str, str], list[Figure]] = {}
    for (name, period, project), entries in sorted(case.entries().items()):
        item = items.get(name)
        if not item or period not in needed[item.kind] or (name, period, project) in stand_ins:
            continue
        is_list, is_series = item.kind is Kind.ANNUAL_LIST, len(needed[item.kind]) > 1
        for position, entry in enumerate(entries, 1):
            detail = entry.note if is_list else period if item.kind.is_balance else ""
            figure = Figure(
                entry_id(name, project, position if is_list else period if is_series else ""),
                ", ".join(filter(None, (name, project))),
                f"{item.label} [{detail}]" if detail else item.label,
                entry.amount,
                entry.source,
                item.citation,
                MWH if name.endswith("_mwh") else DOLLARS,
                period,
                entry.note,
                is_imported=entry.source.file in imported,
            )
            figures.setdefault((name, project), []).append(figure)
    return figures


def forecast_figures(case: Case) -> Iterator[tuple[ForecastRow, Figure]]:
    for position, row in enumerate(case.forecast, 1):
        id, label = forecast_id(position, "amount"), f"The forecast row for {row.month}"
        cite = "I.B.34" if row.kind == "incentive_cwip" else "I.B.84"
        yield row, Figure(id, row.project, label, row.amount, row.source, cite)


def sales_figure(row: SalesRow, column: str) -> Figure:
    return Figure(
        sales_id(column, row.month, row.customer_class),
        f"{row.customer_class or ALL_CUSTOMERS}, {column}",
        f"{_SALES_LABELS[column]} [{row.month}]",
        getattr(row, column) or Decimal(0),
        row.source,
        "II.D.1" if column == "kwh" else "II.D.2",
        KWH if column == "kwh" else DOLLARS,
        str(row.month),
    )


def told_apart(line: Line, one: Decimal, other: Decimal) -> tuple[str, str]:
    """Two values, with as many more places as it takes to show that they differ."""
    for decimals in range(line.unit.decimals, line.unit.decimals + _MOST_EXTRA_PLACES):
        unit = replace(line.unit, decimals=decimals)
        texts = in_words(one, unit), in_words(other, unit)
        if texts[0] != texts[1]:
            break
    return texts
