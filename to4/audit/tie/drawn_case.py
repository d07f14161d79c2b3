"""A case drawn from the cells that a map names, each figure with its cell as its source."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from pydantic import ValidationError

from form1_inputs.case import Case, Entry, ForecastRow, Incentive, MonthRate, Number, SalesRow, Word
from form1_inputs.case.items import ITEMS, Kind
from form1_inputs.common.months import Month
from statements import Book, Findings, InputError, Source, Values
from statements.units import decimal_text
from to4.audit.tie.cell_map import GIVEN, Link
from to4.audit.tie.schedule_matching import forecast_kind, month_in, month_named
from to4.formula.parameter_lines import tariff_value
from to4.formula.parameters import PARAMETERS
from to4.formula.periods import Periods
from to4.interest.rates import InterestRates
from to4.workbooks.opening import OpenedWorkbook

_MONTH = r"[12]\d{3}-(?:0[1-9]|1[0-2])"
_FORMS = {
    "forecast": r"forecast\.(?P<row>\d+)\.(?P<field>amount|month|kind|project|hv_share)",
    "sales": rf"sales\.(?P<field>kwh|revenue|true_up_revenue)\.(?P<row>{_MONTH}(?:\..+)?)",
    "incentives": r"incentives\.(?P<row>.+)\.(?P<field>return_on_equity|docket|in_service)",
    "interest_rate": rf"interest_rate\.(?P<row>{_MONTH})(?P<field>)",
    "class_shares": r"class_shares\.(?P<row>.+)(?P<field>)",
}
_FLOAT_DIGITS = 15


class ItemKey(NamedTuple):
    """The parts of an item's id. `part` is a month, a list row's number, or empty."""

    item: str
    project: str
    part: str


def item_key(id: str) -> ItemKey | None:
    """None for any other id, and for a balance's average, which is not an input."""
    name, _, rest = id.partition(".")
    if (item := ITEMS.get(name)) is None:
        return None
    project, _, part = rest.rpartition(".")
    if not re.fullmatch(r"\d+" if item.kind is Kind.ANNUAL_LIST else _MONTH, part):
        project, part = rest, ""
    is_series = item.kind in (Kind.MONTHLY, Kind.TWO_POINT)
    if (is_series and not part) or (project and not item.by_project):
        return None
    return ItemKey(name, project, part)


def table_key(id: str) -> tuple[str, str, str] | None:
    """The table, row and field of an input that is neither an item nor a parameter."""
    table = id.partition(".")[0]
    match = re.fullmatch(_FORMS[table], id) if table in _FORMS else None
    return (table, match["row"], match["field"]) if match else None


def is_input(id: str) -> bool:
    return id in PARAMETERS or bool(item_key(id) or table_key(id))


class CaseDrawer:
    """`findings` tell of each link that gave nothing. Those of a given map are errors."""

    def __init__(self, workbook: OpenedWorkbook, links: Mapping[str, Link], cycle: int) -> None:
        self._workbook, self._periods = workbook, Periods.of(cycle)
        self._links = {id: link for id, link in links.items() if link.cell or link.word}
        self._tables: dict[str, dict[str, dict[str, Link]]] = defaultdict(lambda: defaultdict(dict))
        for id, link in self._links.items():
            if key := table_key(id):
                self._tables[key[0]][key[1]][key[2]] = link
        self.findings = Findings()

    def case(self, utility: str, note: str = "") -> Case:
        ledger, forecast = self._ledger(), self._forecast()
        projects = {entry.project for entry in ledger if entry.project}
        projects |= {row.project for row in forecast if row.kind.startswith("incentive")}
        shares = self._tables["class_shares"]
        return Case(
            utility=utility,
            cycle=self._periods.cycle,
            note=note,
            parameters=self._parameters(),
            class_shares={k: n for k, row in shares.items() if (n := self._number(row[""]))},
            incentives={project: self._incentive(project) for project in sorted(projects)},
            ledger=tuple(ledger),
            forecast=tuple(forecast),
            sales=tuple(self._sales()),
            interest_rates=tuple(self._interest_rates()),
        )

    def _amount(self, link: Link | None) -> Decimal | None:
        if link is None:
            return None
        if link.word:
            is_number = re.fullmatch(r"\d*\.?\d+", link.word)
            value = Decimal(link.word) if is_number else None
        elif self._workbook.values.value(link.cell) is None:
            return None
        else:
            value = link.value(self._workbook)
        if value is None:
            self._report(link, f"{link.cell or link.word} holds no number.")
            return None
        return Decimal(decimal_text(Decimal(f"{value:.{_FLOAT_DIGITS}g}")))

    def _number(self, link: Link | None) -> Number | None:
        value = self._amount(link)
        return None if value is None or not link else Number(value=value, source=self._source(link))

    def _text(self, link: Link | None) -> str:
        if link is None or link.word:
            return link.word if link else ""
        return str(self._workbook.values.value(link.cell) or "").strip()

    def _month(self, link: Link | None) -> Month | None:
        if link is None or link.word:
            return month_named(link.word) if link else None
        return month_in(self._workbook, link.cell)

    def _source(self, *links: Link) -> Source:
        cells = ", ".join(link.cell for link in links if link.cell)
        return Source(text=f"{self._workbook.name}, {cells}")

    def _report(self, link: Link, message: str) -> None:
        source, cure = link.source or self._workbook.source(link.cell), "Correct it in the map."
        report = self.findings.error if link.matched_by == GIVEN else self.findings.warn
        report("map", source, message, cure)

    def _ledger(self) -> list[Entry]:
        entries = []
        for id, link in self._links.items():
            if (key := item_key(id)) and (amount := self._amount(link)) is not None:
                kind = ITEMS[key.item].kind
                needed = self._periods.needed(kind)
                period = key.part if kind.is_balance and key.part else needed[-1]
                if period not in needed:
                    self._report(link, f"Cycle {self._periods.cycle} has no use for {id}.")
                    continue
                is_row = kind is Kind.ANNUAL_LIST
                note = self._workbook.labels.of(link.cell).label if is_row else ""
                fields = {"project": key.project, "note": note, "source": self._source(link)}
                entries.append(Entry(item=key.item, period=period, amount=amount, **fields))
        projects = {entry.project for entry in entries if entry.amount}
        order = list(ITEMS)
        return sorted(
            (entry for entry in entries if not entry.project or entry.project in projects),
            key=lambda entry: (order.index(entry.item), entry.project, entry.period),
        )

    def _parameters(self) -> dict[str, Number]:
        """Those that are not the tariff's."""
        return {
            name: number
            for name, parameter in PARAMETERS.items()
            if (number := self._number(self._links.get(name)))
            and number.value != tariff_value(parameter, self._periods).value
        }

    def _incentive(self, project: str) -> Incentive:
        terms = self._tables["incentives"].get(project, {})
        month = self._month(terms.get("in_service"))
        return Incentive(
            docket=self._text(terms.get("docket")),
            return_on_equity=self._number(terms.get("return_on_equity")),
            in_service=Word(value=str(month), source=Source()) if month else None,
            source=Source(self._workbook.name),
        )

    def _forecast(self) -> list[ForecastRow]:
        rows: list[ForecastRow] = []
        for number, row in sorted(self._tables["forecast"].items(), key=lambda each: int(each[0])):
            first = row.get("amount") or next(iter(row.values()))
            fields = {
                "project": self._text(row.get("project")) or f"Addition {number}",
                "kind": forecast_kind(self._text(row.get("kind")) or "transmission"),
                "month": self._month(row.get("month")),
                "amount": self._amount(row.get("amount")),
                "hv_share": self._amount(row.get("hv_share")),
            }
            rows += self._row(ForecastRow, f"Forecast row {number}", [first], fields)
        return rows

    def _sales(self) -> list[SalesRow]:
        rows: list[SalesRow] = []
        for key, row in sorted(self._tables["sales"].items(), key=lambda each: each[0][:7]):
            fields: dict[str, object] = {name: self._amount(link) for name, link in row.items()}
            fields |= {"month": key[:7], "customer_class": key[8:]}
            rows += self._row(SalesRow, f"The sales of {key}", list(row.values()), fields)
        return rows

    def _interest_rates(self) -> list[MonthRate]:
        """Those that are not the packaged ones."""
        rates: list[MonthRate] = []
        for month, row in sorted(self._tables["interest_rate"].items()):
            fields = {"month": month, "rate": self._amount(row[""])}
            rates += self._row(MonthRate, f"The interest rate of {month}", [row[""]], fields)
        packaged = _packaged_rates(rate.month for rate in rates)
        return [rate for rate in rates if rate.rate != packaged.get(rate.month)]

    def _row(self, kind: Any, name: str, links: list[Link], fields: Mapping[str, Any]) -> list[Any]:
        try:
            return [kind(**fields, source=self._source(*links))]
        except ValidationError as error:
            wrong = " or ".join(str(each["loc"][0]) for each in error.errors())
            self._report(links[0], f"{name}: no usable {wrong} was found, so it was left out.")
            return []


def _packaged_rates(months: Iterable[Month]) -> dict[Month, Decimal]:
    book, wanted = Book(), list(months)
    try:
        rates = InterestRates(book.statement("Rates", "Rates"), wanted)
    except InputError:
        return {}
    values = Values(book)
    return {month: values.of(rates[month]) for month in wanted}


def padded(case: Case, keys: Iterable[tuple[str, str]], filler: Decimal = Decimal(0)) -> Case:
    """The case with every period of these items and projects, so that each has a line."""
    periods, given = Periods.of(case.cycle), case.entries()
    added = []
    for item, project in keys:
        needed = periods.needed(ITEMS[item].kind)
        known = [given[key][0].amount for each in needed if (key := (item, each, project)) in given]
        amount = known[-1] if known else filler
        added += [
            Entry(item=item, period=period, amount=amount, project=project, source=Source())
            for period in needed
            if (item, period, project) not in given
        ]
    return case.model_copy(update={"ledger": (*case.ledger, *added)})
