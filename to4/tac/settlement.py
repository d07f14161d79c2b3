"""One month's billing, disbursement and invoices (CAISO 7.1.2; Schedule 3, 10.1)."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from form1_inputs.common.months import Month
from form1_inputs.tac.metered import LV_LOAD, MeterReading
from form1_inputs.tac.owners import LOAD
from statements import NOT_PROVIDED, Column, Expr, Line, Row, Statement, Table, total
from statements.units import CENTS, COUNT, MWH, PERCENT
from to4.tac.builder import ChargeBuilder
from to4.tac.cents import cents, total_in_cents, with_odd_cents
from to4.tac.schedule import Period, Subperiod
from to4.tac.terms import DISBURSEMENT, LOW_VOLTAGE, SETTLEMENT
from to4.tac.worksheet import ChargePart, Version, Worksheet

INVOICE = (
    Column("billed", "Billed", CENTS, SETTLEMENT),
    Column("disbursed", "Disbursed", CENTS, DISBURSEMENT),
    Column("net", "Net invoice", CENTS, SETTLEMENT),
)


def day_shares(
    sheet: Statement, stem: str, month: Month, subperiods: Sequence[Subperiod]
) -> list[Line | None]:
    """Add each subperiod's share of the month's load. It is None where one has the whole month."""
    if subperiods[0].days == month.days:
        return [None]
    columns = [Column("days", "Days", COUNT), Column("day_share", "Share of the month", PERCENT)]
    table = sheet.table("Days at each rate", "From", columns, ids=(stem, "{column}", "{row}"))
    shares: list[Line | None] = []
    for subperiod in subperiods:
        row = table.row(str(subperiod.first))
        days = row.fixed("days", subperiod.days, "the calendar")
        shares.append(row.line("day_share", days / month.days))
    return shares


def prorated(amount: Expr, share: Line | None) -> Expr:
    return amount if share is None else amount * share


class Settlement:
    """Lays out one month's settlement. `invoices` has a row of INVOICE for each owner's key."""

    def __init__(
        self,
        builder: ChargeBuilder,
        version: Version,
        readings: Sequence[MeterReading],
        subperiods: Sequence[Subperiod],
        worksheets: Mapping[Period, Worksheet],
    ) -> None:
        self.month = month = readings[0].month
        self.names = {owner.key: owner.name for each in subperiods for owner in each.period.owners}
        self.largest = subperiods[-1].period.largest
        self.lv_charges: dict[str, Line] = {}
        self._builder = builder
        self._sheet = version.statement(builder, month, f"Settlement of {month}")
        self._stem = version.id(month)
        self._subperiods = subperiods
        self._works = [worksheets[subperiod.period] for subperiod in subperiods]
        self._metered = self._add_metered({reading.key: reading for reading in readings})
        self._shares = day_shares(self._sheet, self._stem, month, subperiods)
        parts = [self._settle(index) for index in range(len(self._works[0].parts))]
        self.invoices = parts[0] if len(parts) == 1 else self._combine(parts)
        self._add_low_voltage()

    def _table(self, title: str, columns: Sequence[Column], *stem: str) -> Table:
        return self._sheet.table(
            title, "Owner", columns, ids=(self._stem, *stem, "{column}", "{row}")
        )

    def _add_metered(self, readings: Mapping[str, MeterReading]) -> dict[str, Row]:
        determinants = [part.determinant for part in self._works[0].parts]
        columns = [Column(each.column, each.title, each.unit) for each in determinants]
        required = [column.key for column in columns]
        if any(LV_LOAD in reading.figures for reading in readings.values()):
            columns.append(Column(LV_LOAD, "Load served at low voltage", MWH))
        table = self._table("Metered load", columns)
        served = dict.fromkeys(key for work in self._works for key in work.parts[0].rates)
        rows = {key: table.row(self.names[key]) for key in served}
        for key, row in rows.items():
            reading = readings.get(key)
            for column in table.columns:
                if reading and column in reading.figures:
                    value = reading.figures[column]
                    self._builder.input_once(row, column, value, reading.source, (reading, column))
                elif column in required:
                    row.input(column, Decimal(0), NOT_PROVIDED)
        table.total_row(required)
        return rows

    def _settle(self, index: int) -> dict[str, Row]:
        """Settle one part of the charge, subperiod by subperiod, and then round it."""
        name = self._works[0].parts[index].name
        prefix = f"{name}_" if name else ""
        self._sheet.heading(f"{name.capitalize()} Part" if name else "High Voltage Charges")
        allocations = [
            self._allocate(work, work.parts[index], subperiod, share)
            for work, subperiod, share in zip(
                self._works, self._subperiods, self._shares, strict=True
            )
        ]
        billed, disbursed, net = (f"{prefix}{column.key}" for column in INVOICE)
        due = f"{prefix}rounded_due"
        columns = [Column(f"{prefix}{c.key}", c.heading, c.unit, c.citation) for c in INVOICE]
        columns.insert(1, Column(due, "Due to the owner, rounded", CENTS, DISBURSEMENT))
        table = self._table(f"{name.capitalize()} invoices" if name else "Invoices", columns)
        rows = {key: table.row(owner) for key, owner in self.names.items()}
        for key, row in rows.items():
            mine = [each[key] for each in allocations if key in each]
            row.line(
                billed, _sum_in_cents(each["charge"] for each in mine if "charge" in each.cells)
            )
            row.line(due, _sum_in_cents(each["due"] for each in mine))
        totals = table.row("Total", "", total=True)
        total_in_cents(totals, billed, due)
        amounts = {key: row[due] for key, row in rows.items()}
        id, recipient = f"{self._stem}.{prefix}odd_cents", self.largest
        paid = with_odd_cents(
            self._sheet, id, amounts, totals[billed], recipient.key, recipient.name
        )
        for key, row in rows.items():
            row.line(net, cents(row[billed] - row.line(disbursed, paid[key])))
        total_in_cents(totals, disbursed, net)
        return rows

    def _allocate(
        self, work: Worksheet, part: ChargePart, subperiod: Subperiod, share: Line | None
    ) -> dict[str, Row]:
        """Share out the charges of days that have one rate (the proposal's Tables 9 and 10)."""
        stem = (part.name, "" if share is None else f"from_{subperiod.first.day}")
        table = self._table(
            f"{subperiod.first} to {subperiod.last}", _allocation_columns(part), *stem
        )
        rows = {owner.key: table.row(self.names[owner.key]) for owner in work.period.owners}
        for key, rate in part.rates.items():
            metered = self._metered[key][part.determinant.column]
            load = rows[key].line("load", prorated(metered, share))
            rows[key].line("charge", load * rows[key].line("rate", rate))
        totals = table.total_row(["load", "charge"])
        whole = work.totals["HV TRR"]
        for key, row in rows.items():
            if key in part.rates:
                own_rate = row.repeat("own_rate", part.utility_rates[key])
                row.line("entitlement", row["load"] * own_rate)
            else:
                row.line("entitlement", totals["charge"] * work.requirements[key] / whole)
        totals.sum_columns(["entitlement"])
        id = ".".join(filter(None, (self._stem, *stem)))
        rest = totals["charge"] - totals["entitlement"]
        rest = self._sheet.line(f"{id}.left_over", "Left over", rest, DISBURSEMENT, CENTS)
        served = total(work.requirements[key] for key in part.rates)
        served = self._sheet.line(f"{id}.trr_with_load", "HV TRR of owners with load", served)
        for key, row in rows.items():
            due: Expr = row["entitlement"]
            if key in part.rates:
                due += row.line("adjustment", rest * work.requirements[key] / served)
            row.line("due", due)
        totals.sum_columns(["adjustment", "due"])
        return rows

    def _combine(self, parts: Sequence[Mapping[str, Row]]) -> dict[str, Row]:
        self._sheet.heading("Both Parts")
        table = self._table("Invoices", INVOICE)
        names = [part.name for part in self._works[0].parts]
        rows = {key: table.row(owner) for key, owner in self.names.items()}
        for key, row in rows.items():
            for column in table.columns:
                amounts = (each[key][f"{n}_{column}"] for n, each in zip(names, parts, strict=True))
                row.line(column, _sum_in_cents(amounts))
        total_in_cents(table.row("Total", "", total=True), *table.columns)
        return rows

    def _add_low_voltage(self) -> None:
        charged = dict.fromkeys(key for work in self._works for key in work.lv_rates)
        if not charged:
            return
        columns = [
            Column("lv_billed_mwh", "Load", MWH),
            Column("lv_charge", "Low voltage charge", CENTS, LOW_VOLTAGE),
        ]
        table = self._table("Low voltage charges, which stay with each owner", columns)
        for key in charged:
            row, metered = table.row(self.names[key]), self._metered[key]
            load = row.repeat(
                "lv_billed_mwh", metered[LV_LOAD if LV_LOAD in metered.cells else LOAD]
            )
            amounts = (
                prorated(load, share) * work.lv_rates[key]
                for work, share in zip(self._works, self._shares, strict=True)
                if key in work.lv_rates
            )
            self.lv_charges[key] = row.line("lv_charge", _sum_in_cents(amounts))
        total_in_cents(table.row("Total", "", total=True), "lv_charge")


def _sum_in_cents(amounts: Iterable[Expr]) -> Expr | int:
    terms = list(amounts)
    return cents(total(terms)) if terms else 0


def _allocation_columns(part: ChargePart) -> list[Column]:
    determinant = part.determinant
    return [
        Column("load", determinant.title, determinant.unit, SETTLEMENT),
        Column("rate", "Rate charged", determinant.rate_unit, SETTLEMENT),
        Column("charge", "Charge", CENTS, SETTLEMENT),
        Column("own_rate", "Utility-specific rate", determinant.rate_unit, DISBURSEMENT),
        Column("entitlement", "At its own rate, or by share of TRR", CENTS, DISBURSEMENT),
        Column("adjustment", "Share of what is left over", CENTS, DISBURSEMENT),
        Column("due", "Due to the owner", CENTS, DISBURSEMENT),
    ]
