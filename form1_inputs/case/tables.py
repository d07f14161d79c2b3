"""A case's tables: their columns, and their rows as records."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any, get_args

from form1_inputs.case import (
    Case,
    DepreciationRate,
    Entry,
    EntryKey,
    ForecastKind,
    ForecastRow,
    MonthRate,
    SalesRow,
)
from form1_inputs.case.accounts import ACCOUNT, added_by_account, without_repeats
from form1_inputs.case.depreciation import DEPRECIATION_RATES, depreciation_rate
from form1_inputs.case.folder import DEPRECIATION_TABLE, without_work_paper
from form1_inputs.case.items import FACTS, ITEMS, Item, Kind
from form1_inputs.common.months import Month
from form1_inputs.common.names import Spellings, nearest
from form1_inputs.tables import (
    DOLLARS,
    MONTH,
    NUMBER,
    PERIOD,
    RATE,
    TEXT,
    Field,
    InputRow,
    InputTable,
    one_of,
    read_table,
    repeated,
)
from form1_inputs.tables.numbers import shifted
from form1_inputs.tables.rows import first_of_each
from form1_inputs.tables.units import not_scaled
from statements import Findings

ANY = "*"
_EVERY_ITEM = FACTS | ITEMS
_NOTE = Field("note", TEXT, required=False, aliases=("notes",))
_SOURCE = Field("source", TEXT, required=False)
_PERIOD = Field("period", PERIOD, aliases=("month", "date"))
_MONTH = Field("month", MONTH, aliases=("period", "date"))
_AMOUNT = Field("amount", DOLLARS)
_FORM1 = (Field("item", one_of(*_EVERY_ITEM, what="item")), _PERIOD, _AMOUNT, _SOURCE, _NOTE)
LEDGER = (
    Field("item", one_of(*ITEMS, what="item")),
    _PERIOD,
    _AMOUNT,
    Field("project", TEXT, required=False),
    _SOURCE,
    _NOTE,
    ACCOUNT,
)
_FORECAST = (
    Field("project", TEXT),
    Field("kind", one_of(*get_args(ForecastKind), what="kind")),
    _MONTH,
    _AMOUNT,
    Field("hv_share", RATE, required=False),
    _NOTE,
)
_SALES = (
    _MONTH,
    Field("class", TEXT, required=False, aliases=("customer class",)),
    Field("kwh", NUMBER),
    Field("revenue", DOLLARS, blank=True),
    Field("true_up_revenue", DOLLARS, required=False),
    _NOTE,
)
_INTEREST_RATES = (_MONTH, Field("monthly_rate", RATE), _NOTE)
# FERC's monthly rate peaked below 2%, in 1981.
_HIGH_MONTHLY_RATE = Decimal("0.02")
_IMPOSSIBLE_MONTHLY_RATE = Decimal("0.1")
_CYCLE_1_ENDS_IN = 5  # May (I.B.6); every later Base Period is a calendar year.


def guidance(item: Item) -> str:
    """What a template says in an item's note. It is not read back as the analyst's own note."""
    need = "required" if item.required else "for each project" if item.by_project else "optional"
    return f"Guide ({need}): {item.meaning or item.label}"


def _commentary(row: InputRow) -> dict[str, Any]:
    return {"note": row["note"] or "", "source": row.source}


class TableReader:
    """Reads the tables of one case, and gathers what is wrong with them.

    Without the case's settings, it makes all the checks that do not need them, and passes over
    the rows of items that they seem to have `declared`.
    """

    def __init__(self, settings: Case | None, declared: Iterable[str] = ()) -> None:
        self.findings = Findings()
        self.unread: set[EntryKey] = set(settings.unread if settings else ())
        # Lines whose entries in case.toml are at fault, and are reported there.
        self._ignored = {*declared, *(item for item, _, _ in self.unread)} - _EVERY_ITEM.keys()
        self._ledger_items = settings.items if settings else ITEMS
        self._items = self._ledger_items | FACTS
        self.digests: dict[str, str] = {}
        self._projects = Spellings(settings.incentives if settings else ())
        self._classes = Spellings(settings.class_shares if settings else ())
        self._closing = settings and Month(
            settings.base_year, _CYCLE_1_ENDS_IN if settings.cycle == 1 else 12
        )

    def mark_unreadable(self, table: str) -> None:
        """Keep what this table would have held from being reported as missing."""
        if table != DEPRECIATION_TABLE:
            self.unread.add((ANY if table in ("form1", "ledger") else table, ANY, ANY))

    def form1(self, path: Path) -> tuple[Entry, ...]:
        return self._entries(self._read("form1", path, _FORM1, ["amount"]))

    def ledger(self, path: Path) -> tuple[Entry, ...]:
        # Where a line of the case's own is spelled like a built-in item, the last one is meant.
        own = (*self._ignored, *(name for name in self._ledger_items if name not in ITEMS))
        fields = (Field("item", one_of(*own, *ITEMS, what="item")), *LEDGER[1:]) if own else LEDGER
        return self._entries(self._read("ledger", path, fields, ["amount"]))

    def forecast(self, path: Path) -> tuple[ForecastRow, ...]:
        rows = []
        for row in self._read("forecast", path, _FORECAST, ["amount"]).rows:
            project, share = self._projects.of(row["project"]), row["hv_share"]
            if share is not None and not 0 <= share <= 1:
                message = f"The hv_share, {share}, is not between 0 and 1."
                self._report(row, message, "Write it as 0.6 or 60%.", project)
                continue
            values = {name: row[name] for name in ("kind", "month", "amount", "hv_share")}
            rows.append(ForecastRow(project=project, **values, **_commentary(row)))
        return tuple(rows)

    def sales(self, path: Path) -> tuple[SalesRow, ...]:
        table = self._read("sales", path, _SALES, ["kwh", "revenue", "true_up_revenue"])
        has_classes = any(row["class"] for row in table.rows)
        valid: list[InputRow] = []
        faulty = list(table.rejected)
        for row in table.rows:
            (valid if self._is_valid_sale(row, has_classes) else faulty).append(row)
        for row in faulty:
            name = self._classes.of(row["class"]) if row["class"] else ANY
            self.unread.add(("sales", str(row["month"] or ANY), name))
        return tuple(
            SalesRow(
                customer_class=self._classes.of(row["class"] or ""),
                **_commentary(row),
                **{name: row[name] for name in ("month", "kwh", "revenue", "true_up_revenue")},
            )
            for row in self._without_repeats(valid, "month", "class")
        )

    def interest_rates(self, path: Path) -> tuple[MonthRate, ...]:
        table = self._read("interest_rates", path, _INTEREST_RATES, ["monthly_rate"])
        rates = []
        for row in self._without_repeats(table.rows, "month"):
            rate = row["monthly_rate"]
            message = f"{rate} is not a likely rate for one month."
            cure = "Give the monthly rate, not the annual one, as 0.0035 or 0.35%."
            if not 0 <= rate < _IMPOSSIBLE_MONTHLY_RATE:
                self._report(row, message, cure, "monthly_rate")
                continue
            if rate > _HIGH_MONTHLY_RATE:
                self.findings.warn("range", row.source, message, cure)
            rates.append(MonthRate(month=row["month"], rate=rate, **_commentary(row)))
        return tuple(rates)

    def depreciation_rates(self, path: Path) -> tuple[DepreciationRate, ...]:
        fields, before = (*DEPRECIATION_RATES, _NOTE), len(self.findings)
        table = self._read(DEPRECIATION_TABLE, path, fields, ["rate", "balance"])
        if not table.columns:
            self.findings[before:] = map(without_work_paper, self.findings[before:])
        rows = [
            replace(row, values={**row.values, "plant": row["plant"] or "transmission"})
            for row in table.rows
        ]
        rates = (
            depreciation_rate(row, self.findings)
            for row in self._without_repeats(rows, "plant", "account")
        )
        return tuple(filter(None, rates))

    def _read(
        self, name: str, path: Path, fields: Sequence[Field], figures: Sequence[str]
    ) -> InputTable:
        table = read_table(path, fields, absent_without=figures)
        self.findings += [*table.problems, *table.remarks]
        if table.digest:
            self.digests[path.name] = table.digest
        if not table.columns:
            self.mark_unreadable(name)
        return table

    def _is_valid_sale(self, row: InputRow, has_classes: bool) -> bool:
        if row["kwh"] < 0:
            self._report(row, "The kwh is negative.", "Give the month's sales.", row["class"] or "")
        elif has_classes and not row["class"]:
            self._report(row, "The class is blank, but other rows have one.", "Fill it in.", "")
        else:
            return True
        return False

    def _entries(self, table: InputTable) -> tuple[Entry, ...]:
        for row in table.rejected:
            # A mistyped item stands for the one suggested, so that others are still missed.
            item = row["item"] or nearest(row.texts.get("item", ""), self._items)
            if item in self._items:
                meant = replace(row, values={**row.values, "item": item})
                self._leave_unread(meant, self._period(meant))
        known = (row for row in table.rows if row["item"] not in self._ignored)
        rows = [checked for row in known if (checked := self._checked(row))]
        single = [row for row in rows if self._items[row["item"]].kind is not Kind.ANNUAL_LIST]
        kept = without_repeats(single, self.findings)
        repeats = set(map(id, single)) - set(map(id, kept))
        entries = [self._entry(row) for row in rows if id(row) not in repeats]
        return added_by_account(entries, self._items)

    def _checked(self, row: InputRow) -> InputRow | None:
        """The row with its period and project as the formula will look for them."""
        item, period = self._items[row["item"]], self._period(row)
        project = self._projects.of(row.values.get("project") or "")
        if period is None:
            self._report(row, *self._period_fault(item, row["period"]), item.name)
        if item.by_project and not project:
            message = "This item is given for each incentive project, but the row names none."
            self._report(row, message, "Name it in the ledger's project column.", item.name)
        elif project and not item.by_project:
            message = f"This item is not given by project, but the row names {project}."
            self._report(row, message, "Clear the project, or use an incentive item.", item.name)
        elif period:
            found = {
                "period": period,
                "project": project,
                "account": row.values.get("account") or "",
            }
            return replace(row, values={**row.values, **found})
        self._leave_unread(row, period)
        return None

    def _period(self, row: InputRow) -> str | None:
        period = row["period"]
        if period is None or isinstance(period, Month) == self._items[row["item"]].kind.is_balance:
            return None if period is None else str(period)
        if isinstance(period, Month) and period == (self._closing or period):
            return str(period.year)
        return None

    def _period_fault(self, item: Item, period: Month | int) -> tuple[str, str]:
        if isinstance(period, Month):
            year = self._closing.year if self._closing else period.year
            message = f"This item is an annual total, but its period is the month {period}."
            return message, f"Give one total, with the year {year} as its period."
        message = f"This item is a balance, but its period is the year {period}."
        return message, f"Give the month of the balance, such as {period}-12."

    def _entry(self, row: InputRow) -> Entry:
        item, amount, note = self._items[row["item"]], row["amount"], row["note"] or ""
        is_quantity = item.name in _EVERY_ITEM and item.name.endswith(("_mwh", "_kwh", "_mw"))
        if is_quantity and "amount" in row.shifts:
            amount = shifted(amount, -row.shifts["amount"])
            self.findings.append(not_scaled(row.source, item.name))
        return Entry(
            item=item.name,
            period=row["period"],
            amount=amount,
            project=row["project"],
            account=row["account"],
            note="" if note == guidance(item) else note,
            source=row.source,
        )

    def _leave_unread(self, row: InputRow, period: str | None) -> None:
        item = self._items[row["item"]]
        project = row.values.get("project") if item.by_project else None
        self.unread.add((item.name, period or ANY, self._projects.of(project) if project else ANY))

    def _without_repeats(self, rows: Sequence[InputRow], *key: str) -> list[InputRow]:
        self.findings += repeated(rows, *key)
        return first_of_each(rows, *key)

    def _report(self, row: InputRow, message: str, cure: str, name: str) -> None:
        self.findings.error("row", row.source, message, cure, name)
