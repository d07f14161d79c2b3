"""Who pays more and who less under the hybrid proposal (its Appendix B)."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from form1_inputs.common.months import span_text
from form1_inputs.tac.metered import Metered
from form1_inputs.tac.owners import LOAD
from form1_inputs.tac.yearly import Years
from reports.document import Document
from statements import Chart, Column, Expr, Line, Row, Series, Source, Statement
from statements.options import option
from statements.units import DOLLARS_PER_MWH, MWH, PERCENT, decimal_text
from to4.tac.builder import ChargeBuilder
from to4.tac.load_shares import LoadShares, add_load_shares
from to4.tac.rates import TITLE
from to4.tac.terms import DOLLARS_PER_MW, IMPACTS, PROPOSAL, SHARE

_HALF = Decimal("0.5")
_MOST_ACROSS = 8
# Dollars by year and then by owner.
Amounts = Mapping[int, Mapping[str, Line]]


@dataclass(slots=True)
class _Scenario:
    count: int
    split: Decimal
    percent: dict[str, Line] = field(default_factory=dict)
    dollars: Amounts = field(default_factory=dict)


def compare_document(
    metered: Metered,
    requirements: Years,
    splits: Sequence[Decimal],
    frequencies: Sequence[int],
    year: int | None,
) -> Document:
    builder = ChargeBuilder("compare", TITLE, metered.remarks, requirements.remarks)
    builder.notices.append(PROPOSAL)
    shares = add_load_shares(builder, metered, year, frequencies)
    builder.particulars.append(("Load", f"{metered.file}, {span_text(shares.months)}"))
    comparison = _Comparison(builder, shares, requirements)
    scenarios = [comparison.scenario(count, split) for count in frequencies for split in splits]
    middle = min(splits, key=lambda split: abs(split - _HALF))
    _summarize(builder, [each for each in scenarios if each.split == middle])
    if len(splits) > 1:
        _summarize_splits(builder, [each for each in scenarios if each.count == frequencies[-1]])
    if not requirements.rows:
        message = "No revenue requirement is given, so changes are in percent only."
        builder.findings.note(
            "requirement", Source(), f"{message} For dollars, give {option('trr')}."
        )
    return builder.finish(
        f"The Hybrid Proposal against the Volumetric Rate, on Load of {span_text(shares.months)}"
    )


def _percent(split: Decimal) -> str:
    return decimal_text(split.scaleb(2))


class _Comparison:
    def __init__(self, builder: ChargeBuilder, shares: LoadShares, requirements: Years) -> None:
        self._builder = builder
        self._shares = shares
        self._years: dict[int, Row] = {}
        self._existing: Amounts = {}
        if requirements.rows:
            self._add_volumetric(requirements)

    def _add_volumetric(self, requirements: Years) -> None:
        sheet = self._builder.book.statement("Volumetric", "Charges at the Volumetric Rate")
        columns = [
            Column("hv_trr", "HV TRR"),
            Column(LOAD, "Gross Load", MWH),
            Column("rate", "Volumetric rate", DOLLARS_PER_MWH, IMPACTS),
        ]
        table = sheet.table("", "Year", columns, ids=("{row}", "{column}"))
        for given in requirements.rows:
            row = self._years[given.year] = table.row(str(given.year))
            for name, value in given.figures.items():
                row.input(name, value, given.source)
            if LOAD not in given.figures:
                row.line(LOAD, self._shares.totals["energy_mwh"])
            row.line("rate", row["hv_trr"] / row[LOAD])
        self._existing = self._by_year(
            sheet,
            "Charges",
            "volumetric_charge",
            lambda year, name: (
                self._years[year]["hv_trr"] * self._shares.rows[name]["energy_share"]
            ),
        )

    def scenario(self, count: int, split: Decimal) -> _Scenario:
        percent, scenario = _percent(split), _Scenario(count, split)
        stem = f"{count}cp.{percent}"
        id, source = f"volumetric_share.{percent}", Source(option("volumetric_share"))
        given = self._builder.parameter(id, "Volumetric share", split, source, IMPACTS, SHARE)
        sheet = self._builder.book.statement(
            f"{count}CP {percent}%", f"{count}CP, {percent}% Volumetric"
        )
        volumetric = sheet.repeat(given)
        columns = [
            Column("share", "Share of the TRR under the proposal", PERCENT, IMPACTS),
            Column("change_percent", "Change from the volumetric rate", PERCENT, IMPACTS),
        ]
        table = sheet.table("", "Owner", columns, ids=(stem, "{column}", "{row}"))
        rows = {name: table.row(name) for name in self._shares.rows}
        for name, load in self._shares.rows.items():
            energy, peak = load["energy_share"], load[f"{count}cp_share"]
            share = rows[name].line("share", volumetric * energy + (1 - volumetric) * peak)
            scenario.percent[name] = rows[name].line("change_percent", share / energy - 1)
        if self._years:
            self._add_rates(sheet, stem, volumetric, count)
            charges = self._by_year(
                sheet,
                "Charges",
                f"{stem}.charge",
                lambda year, name: self._years[year]["hv_trr"] * rows[name]["share"],
            )
            scenario.dollars = self._by_year(
                sheet,
                "Change from the volumetric rate",
                f"{stem}.change",
                lambda year, name: charges[year][name] - self._existing[year][name],
            )
        return scenario

    def _add_rates(self, sheet: Statement, stem: str, volumetric: Line, count: int) -> None:
        """Add both rates by year. Where a year has its own Gross Load, the peaks grow with it."""
        columns = [
            Column("volumetric_rate", "Volumetric rate", DOLLARS_PER_MWH, IMPACTS),
            Column("demand_rate", "Demand rate", DOLLARS_PER_MW, IMPACTS),
        ]
        table = sheet.table("Rates", "Year", columns, ids=("{row}", stem, "{column}"))
        energy, peaks = self._shares.totals["energy_mwh"], self._shares.totals[f"{count}cp_mw"]
        for year, filed in self._years.items():
            row = table.row(str(year))
            row.line("volumetric_rate", volumetric * filed["rate"])
            row.line("demand_rate", (1 - volumetric) * filed["rate"] * energy / peaks)

    def _by_year(
        self, sheet: Statement, title: str, figure: str, rule: Callable[[int, str], Expr]
    ) -> Amounts:
        years = list(self._years)
        amounts: dict[int, dict[str, Line]] = {year: {} for year in years}
        for start in range(0, len(years), _MOST_ACROSS):
            across = years[start : start + _MOST_ACROSS]
            columns = [Column(str(year), str(year), citation=IMPACTS) for year in across]
            ids = ("{column}", figure, "{row}")
            table = sheet.table(title, "Owner", columns, ids=ids, subject=title.lower())
            for name in self._shares.rows:
                row = table.row(name)
                for year in across:
                    amounts[year][name] = row.line(str(year), rule(year, name))
            table.total_row(table.columns)
        return amounts


def _summarize(builder: ChargeBuilder, scenarios: Sequence[_Scenario]) -> None:
    """Summarize one split at each number of peaks, in percent and in the first year's dollars."""
    year, names = next(iter(scenarios[0].dollars), None), list(scenarios[0].percent)
    shown = {f"{each.count}CP": each.percent for each in scenarios}
    series = [Series(heading, list(lines.values())) for heading, lines in shown.items()]
    columns = [Column(heading, heading, SHARE) for heading in shown]
    if year is not None:
        dollars = {f"{each.count}CP, {year} ($)": dict(each.dollars[year]) for each in scenarios}
        columns += [Column(heading, heading) for heading in dollars]
        shown |= dollars
    title = f"Pays more or (less), with {_percent(scenarios[0].split)}% volumetric"
    table = builder.summary.table(title, "Owner", columns, ids=("TAC:change", "{column}", "{row}"))
    for name in names:
        row = table.row(name)
        for heading, lines in shown.items():
            row.repeat(heading, lines[name])
    builder.summary.chart(Chart("bars", title, names, series, SHARE))


def _summarize_splits(builder: ChargeBuilder, scenarios: Sequence[_Scenario]) -> None:
    title = f"Pays more or (less) under {scenarios[0].count}CP, by volumetric share"
    labels = [f"{_percent(each.split)}%" for each in scenarios]
    series = [Series(name, [s.percent[name] for s in scenarios]) for name in scenarios[0].percent]
    builder.summary.chart(Chart("lines", title, labels, series, SHARE, "Volumetric share"))
    step = -(-(len(scenarios) - 1) // (_MOST_ACROSS - 2))
    picked = sorted({*range(0, len(scenarios), step), len(scenarios) - 1})
    columns = [Column(labels[index], labels[index], SHARE) for index in picked]
    table = builder.summary.table(title, "Owner", columns, ids=("TAC:split", "{column}", "{row}"))
    for name in scenarios[0].percent:
        row = table.row(name)
        for index in picked:
            row.repeat(labels[index], scenarios[index].percent[name])
