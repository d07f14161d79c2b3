"""What every kind of rate worksheet has, and gives to a settlement."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from form1_inputs.tac.owners import LOAD, PEAK, SPLIT, OwnerRow
from statements import Column, Expr, Line, Row, Statement, Table, Unit
from statements.units import DOLLARS, DOLLARS_PER_MWH, MW, MWH
from to4.tac.builder import ChargeBuilder
from to4.tac.schedule import Period
from to4.tac.terms import DOLLARS_PER_MW, LOW_VOLTAGE, WORKSHEETS


@dataclass(frozen=True, slots=True)
class Determinant:
    """What a rate is charged on. `column` names it in the owners and metered tables."""

    column: str
    title: str
    unit: Unit
    rate_unit: Unit


ENERGY = Determinant(LOAD, "Gross Load", MWH, DOLLARS_PER_MWH)
DEMAND = Determinant(PEAK, "Coincident peak", MW, DOLLARS_PER_MW)


@dataclass(frozen=True, slots=True)
class ChargePart:
    """A charge that is settled by itself. Its rates are by the keys of owners with load."""

    name: str
    determinant: Determinant
    rates: Mapping[str, Expr]
    utility_rates: Mapping[str, Line]


@dataclass(frozen=True, slots=True)
class Version:
    """Tells apart two sets of worksheets in one book, such as those before and after a filing."""

    name: str = ""
    printed: bool = True

    def statement(self, builder: ChargeBuilder, key: object, title: str) -> Statement:
        if not self.name:
            return builder.book.statement(str(key), title)
        label = self.name.replace("_", " ")
        return builder.book.statement(
            f"{label.capitalize()} {key}", f"{title} ({label})", printed=self.printed
        )

    def id(self, *parts: object) -> str:
        return ".".join(filter(None, map(str, (self.name, *parts))))


@dataclass(slots=True)
class Worksheet:
    """One period's rates. Mappings are by the owner's key, and `wheeling` by area or else ""."""

    builder: ChargeBuilder
    period: Period
    sheet: Statement
    stem: str
    # Lines of a filing that stand in for an owner's figures.
    filed: Mapping[tuple[OwnerRow, str], Line]
    requirements: dict[str, Line] = field(default_factory=dict)
    loads: dict[str, Line] = field(default_factory=dict)
    bills: dict[str, Line] = field(default_factory=dict)
    lv_rates: dict[str, Line] = field(default_factory=dict)
    wheeling: dict[str, Line] = field(default_factory=dict)
    parts: list[ChargePart] = field(default_factory=list)
    # The totals and the rates that a summary shows, by heading.
    totals: dict[str, Line] = field(default_factory=dict)
    rates: dict[str, Line] = field(default_factory=dict)

    def id(self, figure: str) -> str:
        return f"{self.stem}.{figure}"

    def table(self, title: str, columns: Sequence[Column], rows: str = "Owner") -> Table:
        return self.sheet.table(title, rows, columns, ids=(self.stem, "{column}", "{row}"))

    def owner_table(
        self, title: str, columns: Sequence[Column]
    ) -> tuple[Table, dict[OwnerRow, Row]]:
        table = self.table(title, columns)
        return table, {owner: table.row(owner.name) for owner in self.period.owners}

    def enter(self, row: Row, owner: OwnerRow, column: str) -> Line:
        if (owner, column) in self.filed:
            return row.line(column, self.filed[owner, column])
        existing, new = SPLIT
        if column == new and (owner, "hv_trr") in self.filed:
            return row.line(new, self.filed[owner, "hv_trr"] - row[existing])
        value = owner.figures[column]
        identity = owner.source, column, value
        line = self.builder.input_once(row, column, value, owner.source, identity)
        if column in (LOAD, PEAK) and not owner.has_load:
            # An owner with load has other rules, which a what-if cannot bring in.
            self.builder.bounds[line.id] = value, value
        return line

    def set_totals(self, row: Row) -> None:
        self.totals.update({"HV TRR": row["hv_trr"], "Gross Load (MWh)": row[LOAD]})


def numbered(
    number: int | str, key: str, heading: str, unit: Unit | None = DOLLARS, cite: str = WORKSHEETS
) -> Column:
    """Define a column under its number in CAISO's worksheet."""
    return Column(key, heading, unit, cite, f"[{number}]")


def add_low_voltage(work: Worksheet) -> None:
    owners = [owner for owner in work.period.owners if "lv_trr" in owner.figures]
    for owner in owners:
        if owner.figures["lv_trr"] and not owner.has_load:
            message = "It has an lv_trr but no load, so no low voltage charge recovers it here."
            work.builder.findings.warn("low_voltage", owner.source, message, name=owner.name)
    if not any(owner.has_load for owner in owners):
        return
    columns = [
        Column("lv_trr", "LV TRR"),
        Column("lv_gross_load", "Gross Load", MWH),
        Column("lv_access_charge", "Low Voltage Access Charge", DOLLARS_PER_MWH, LOW_VOLTAGE),
    ]
    table = work.table("Low Voltage Access Charge", columns)
    for owner in owners:
        if owner.has_load:
            row = table.row(owner.name)
            requirement = work.enter(row, owner, "lv_trr")
            load = row.repeat("lv_gross_load", work.loads[owner.key])
            work.lv_rates[owner.key] = row.line("lv_access_charge", requirement / load)
