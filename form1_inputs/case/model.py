"""A case: one cycle's inputs, each with the file and row that it came from."""

from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Literal, TypeAlias

from pydantic import BaseModel, ConfigDict, Field

from form1_inputs.case.input_ids import amortization_item
from form1_inputs.case.items import ITEMS, Item, Kind, Sign
from form1_inputs.common.months import Month
from statements import Finding, Source

FORMAT = 1
# Cycle n's Base Period ends in this year plus n (I.B.6).
YEAR_BEFORE_CYCLE_1 = 2011
LAST_CYCLE = 100
# No cycle uses a parameter's value on any day before this one.
_EARLIEST_DAY = date(2012, 1, 1)

Share: TypeAlias = Annotated[Decimal, Field(ge=0, le=1)]
ForecastKind: TypeAlias = Literal[
    "transmission", "general", "common", "future_use", "incentive", "incentive_cwip"
]
EntryKey: TypeAlias = tuple[str, str, str]
LinePlace: TypeAlias = Literal["rate_base", "pyrr"]
LineKind: TypeAlias = Literal["monthly", "two-point", "closing", "annual"]
Allocator: TypeAlias = Literal["direct", "wages", "plant"]
DeferredTaxBalance: TypeAlias = Literal["excess", "deficient"]
DepreciablePlant: TypeAlias = Literal["transmission", "general", "common", "intangible"]


class Record(BaseModel):
    """The base of a case and its rows, which cannot be changed once read."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


class Entry(Record):
    """A row of form1 or the ledger. `period` is a month, 2017-12, or a year, 2017."""

    item: str
    period: str
    amount: Decimal
    project: str = ""
    account: str = ""
    note: str = ""
    source: Source
    # Where the ledger gives the amount in several rows, one for each account: those rows.
    parts: "tuple[Entry, ...]" = ()

    @property
    def key(self) -> EntryKey:
        return self.item, self.period, self.project


class ForecastRow(Record):
    project: str
    kind: ForecastKind
    month: Month
    amount: Decimal
    hv_share: Share | None = None
    note: str = ""
    source: Source


class SalesRow(Record):
    """A month's sales to one class. `customer_class` is empty where the table has no classes."""

    month: Month
    customer_class: str = ""
    kwh: Annotated[Decimal, Field(ge=0)]
    revenue: Decimal | None = None
    true_up_revenue: Decimal | None = None
    note: str = ""
    source: Source


class MonthRate(Record):
    month: Month
    rate: Share
    note: str = ""
    source: Source


class DepreciationRate(Record):
    """A subaccount's approved annual rate (I.B.53). `balance` is its average plant."""

    plant: DepreciablePlant = "transmission"
    account: str
    description: str = ""
    rate: Share
    balance: Decimal | None = None
    service_life: str = ""
    curve: str = ""
    net_salvage: Decimal | None = None
    note: str = ""
    source: Source


class Number(Record):
    value: Decimal
    source: Source


class Word(Record):
    value: str
    source: Source


class Incentive(Record):
    """A project under [incentives]. `source` is its heading."""

    docket: str = ""
    return_on_equity: Number | None = None
    in_service: Word | None = None  # a month, as 2017-12
    source: Source


class DatedValue(Record):
    """A parameter's value from the day `start`. The value before the first date has none."""

    start: date | None
    value: Decimal
    docket: str = ""
    source: Source

    @property
    def first_day(self) -> date:
        return self.start or _EARLIEST_DAY


class OwnLine(Record):
    """A line under [lines], which a settlement or an order adds to the rate base or the PYRR."""

    label: str = ""
    enters: LinePlace
    kind: LineKind
    allocator: Allocator = "direct"
    deduct: bool = False
    recurring: bool = True
    authority: str = ""
    source: Source

    def item(self, name: str) -> Item:
        label = self.label or _as_label(name)
        meaning = f"{label}; an amount to deduct is positive" if self.deduct else label
        sign = Sign.USUALLY_POSITIVE if self.deduct else Sign.EITHER
        return Item(name, Kind(self.kind), label, meaning, self.authority, required=True, sign=sign)


class DeferredTaxPart(Record):
    """A part of the excess or the deficient deferred taxes, under [deferred_taxes]."""

    label: str = ""
    balance: DeferredTaxBalance
    protected: bool
    amortization_period: str  # years, or a method such as ARAM
    source: Source

    def items(self, name: str) -> tuple[Item, Item]:
        """Its balance, and the year's amortization of it."""
        label = self.label or _as_label(name)

        def item(name: str, kind: Kind, label: str, hint: str) -> Item:
            meaning, sign = f"{label}; {hint}", Sign.USUALLY_POSITIVE
            return Item(name, kind, label, meaning, "Order 864", required=True, sign=sign)

        balance = item(name, Kind.TWO_POINT, label, "positive, and without gross-up")
        hint = "positive where it lowers the balance"
        return balance, item(amortization_item(name), Kind.ANNUAL, f"Amortization of {label}", hint)


class Cover(Record):
    """What [cover] gives to the first page of the filed edition."""

    docket: str = ""
    exhibit: str = ""
    posted: date | None = None  # the draft, for comment
    filed: date | None = None
    officer: str = ""
    officer_title: str = ""
    attestation: str = ""


class Footnote(Record):
    """A text under [[footnotes]], for each statement, line or id that it is `on`."""

    on: Annotated[tuple[str, ...], Field(min_length=1)]
    text: str
    carry: bool = False  # into the next cycle
    source: Source


def noted_source(row: Entry | ForecastRow | SalesRow | MonthRate | DepreciationRate) -> Source:
    """A row's source with its note, as it is shown beside a figure."""
    return replace(row.source, text="; ".join(filter(None, (row.source.text, row.note))))


def _as_label(name: str) -> str:
    return name.replace("_", " ").capitalize()


@dataclass(frozen=True, slots=True)
class CaseOrigin:
    """Where a case was loaded from, and each file read. Equal cases may differ in it."""

    path: Path | None = field(default=None, compare=False)
    files: frozenset[Path] = field(default=frozenset(), compare=False)


class Case(Record):
    """Everything that a filing is computed from.

    The names under `parameters` and `readings` are as typed; the formula checks them.
    """

    format: Literal[1] = 1
    utility: str
    cycle: Annotated[int, Field(ge=1, le=LAST_CYCLE)]
    note: str = ""
    previous: Word | None = None
    parameters: dict[str, Number] = Field(default_factory=dict)
    # Parameters that change on a date. No name is in both.
    dated_parameters: dict[str, tuple[DatedValue, ...]] = Field(default_factory=dict)
    readings: dict[str, Word] = Field(default_factory=dict)
    class_shares: dict[str, Number] = Field(default_factory=dict)
    incentives: dict[str, Incentive] = Field(default_factory=dict)
    lines: dict[str, OwnLine] = Field(default_factory=dict)
    deferred_taxes: dict[str, DeferredTaxPart] = Field(default_factory=dict)
    cover: Cover = Field(default_factory=Cover)
    footnotes: tuple[Footnote, ...] = ()
    # By item, the page of the Form 1 whose footnote shows it.
    form1_footnotes: dict[str, Word] = Field(default_factory=dict)
    form1: tuple[Entry, ...] = ()
    ledger: tuple[Entry, ...] = ()
    forecast: tuple[ForecastRow, ...] = ()
    sales: tuple[SalesRow, ...] = ()
    interest_rates: tuple[MonthRate, ...] = ()
    depreciation_rates: tuple[DepreciationRate, ...] = ()
    # Prime rates changed by a what-if.
    prime_rates: tuple[MonthRate, ...] = ()
    # The balances that the previous cycle's case supplied.
    carried: tuple[Entry, ...] = ()
    # An estimate's stand-ins, each with its rule as the source's text.
    stand_ins: tuple[Entry, ...] = ()
    is_estimate: bool = False
    # Warnings and notes from reading the files or estimating, which every output carries.
    remarks: tuple[Finding, ...] = ()
    # The SHA-256 of each file read, by file name.
    digests: dict[str, str] = Field(default_factory=dict)

    # What was wrong in the files. Rows at fault are left out of the tables above.
    problems: tuple[Finding, ...] = Field(default=(), exclude=True)
    # Those rows, so that none is reported again as missing: (item, period, project), or
    # ("sales", month, class). A part that could not be read is "*". An unreadable form1 or
    # ledger table is ("*", "*", "*").
    unread: frozenset[EntryKey] = Field(default=frozenset(), exclude=True)
    origin: CaseOrigin = Field(default=CaseOrigin(), exclude=True, repr=False)

    @property
    def base_year(self) -> int:
        """The year in which the Base Period ends."""
        return YEAR_BEFORE_CYCLE_1 + self.cycle

    @property
    def own_items(self) -> list[Item]:
        """The items that `lines` and `deferred_taxes` declare."""
        parts = (item for name, part in self.deferred_taxes.items() for item in part.items(name))
        return [*(line.item(name) for name, line in self.lines.items()), *parts]

    @property
    def items(self) -> dict[str, Item]:
        """Every item that the ledger may give, by name: the formula's, then the case's own."""
        own = {item.name: item for item in self.own_items if item.name not in ITEMS}
        return ITEMS | own if own else ITEMS

    def entries(self) -> dict[EntryKey, list[Entry]]:
        """The rows in force. A ledger row replaces Form 1's, and a stand-in replaces either."""
        in_force: dict[EntryKey, list[Entry]] = {}
        for table in (self.carried, self.form1, self.ledger, self.stand_ins):
            rows: dict[EntryKey, list[Entry]] = {}
            for entry in table:
                rows.setdefault(entry.key, []).append(entry)
            in_force.update(rows)
        return in_force

    def is_unread(self, key: EntryKey) -> bool:
        return any(
            all(part in ("*", wanted) for part, wanted in zip(unread, key, strict=True))
            for unread in self.unread
        )
