"""Monthly energy and coincident peaks by area, as a document and as a table to settle."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import groupby
from pathlib import Path

from form1_inputs.case.writer import table_bytes
from form1_inputs.common.months import span_text
from form1_inputs.tac.hourly_layout import SYSTEM
from form1_inputs.tac.owners import LOAD, PEAK
from reports.document import Document
from statements import Chart, Column, Line, Row, Series, Table, Unit, largest, total
from statements.units import COUNT, MW, MWH
from to4.tac.builder import ChargeBuilder
from to4.tac.monthly import MonthLoad, MonthlyLoad
from to4.tac.terms import HYBRID
from to4.tac.written_tables import replaceable

_METERED_COLUMNS = ("month", "owner", LOAD, PEAK, "source", "note")
_SUMMARY = (
    Column("system_energy", "Energy (MWh)", MWH),
    Column("system_peak", "Peak (MW)", MW),
    Column("peak_day", "Day", None),
    Column("peak_hour", "Hour ending", COUNT),
    Column("hours", "Hours read", COUNT),
    Column("missing_hours", "Hours missing", COUNT),
)
_YEARS = (
    Column("energy_mwh", "Energy (MWh)", MWH),
    Column("peak_mw", "Peak (MW)", MW),
    Column("peak_day", "Day", None),
    Column("months", "Months read", COUNT),
)


def peaks_document(load: MonthlyLoad) -> Document:
    builder = ChargeBuilder("peaks", "CAISO Hourly Load", load.findings)
    builder.basis = ["An area's coincident peak is its load in the hour of the month's CAISO peak."]
    months = load.months
    energy = _area_table(builder, "energy_mwh", "Energy", MWH, months)
    peaks = _area_table(builder, PEAK, "Coincident Peaks", MW, months)
    table = builder.summary.table("The system", "Month", _SUMMARY, ids=("{row}", "{column}"))
    for each, used, peak in zip(months, energy.rows, peaks.rows, strict=True):
        for area in each.energy:
            used.input(area, each.energy[area], each.source)
            peak.input(area, each.peak.loads[area], each.peak_source)
        row = table.row(str(each.month)).put(peak_day=str(each.peak.day))
        row.repeat("system_energy", used[SYSTEM])
        row.repeat("system_peak", peak[SYSTEM])
        row.fixed("peak_hour", each.peak.ending, str(each.peak.source))
        row.fixed("hours", each.hours, "counted")
        row.fixed("missing_hours", each.missing, "counted")
    headline = _add_years(builder, dict(zip(table.rows, months, strict=True)))
    if len(months) > 1:
        series = Series(SYSTEM, peaks.cells(SYSTEM))
        labels = [row.label for row in table.rows]
        builder.summary.chart(Chart("lines", "The system's monthly peak", labels, [series], MW))
    hours = [
        {
            "month": str(each.month),
            "date": str(each.peak.day),
            "hour_ending": each.peak.ending,
            "mw": each.peak.loads[SYSTEM],
        }
        for each in months
    ]
    subtitle = f"Energy and Coincident Peaks, {span_text(each.month for each in months)}"
    return builder.finish(subtitle, headline, {"peaks": hours})


def _area_table(
    builder: ChargeBuilder, figure: str, title: str, unit: Unit, months: Sequence[MonthLoad]
) -> Table:
    areas = [*dict.fromkeys(area for each in months for area in each.areas), SYSTEM]
    columns = [Column(area, area, unit, HYBRID if figure == PEAK else "") for area in areas]
    sheet = builder.book.statement(title, f"{title} by Area")
    table = sheet.table(
        "", "Month", columns, ids=("{row}", figure, "{column}"), subject=title.lower()
    )
    for each in months:
        table.row(str(each.month))
    return table


def _add_years(builder: ChargeBuilder, months: Mapping[Row, MonthLoad]) -> list[Line]:
    table = builder.summary.table("By year", "Year", _YEARS, ids=("{row}", "{column}"))
    for year, group in groupby(months, lambda row: months[row].month.year):
        rows = list(group)
        highest = max((months[each].peak for each in rows), key=lambda hour: hour.loads[SYSTEM])
        row = table.row(str(year)).put(peak_day=str(highest.day))
        row.line("energy_mwh", total(each["system_energy"] for each in rows))
        row.line("peak_mw", largest(*(each["system_peak"] for each in rows)))
        row.fixed("months", len(rows), "counted")
    return table.cells("peak_mw")[-3:]


def metered_path(folder: Path) -> Path:
    """Place metered.csv in a folder, refusing to replace one that an earlier run did not write."""
    return replaceable(folder / "metered.csv", _METERED_COLUMNS, "sum of rows")


def metered_table(load: MonthlyLoad) -> bytes:
    """Make the CSV that `settle` and `compare` read, marked if illustrative or incomplete."""
    illustrative = (
        "Illustrative." if any(each.check == "illustrative" for each in load.findings) else ""
    )
    gaps = {
        each.month: f"Incomplete: {each.month} lacks {each.missing} of its hours."
        for each in load.months
        if each.missing
    }
    rows: list[Sequence[str | Decimal]] = [
        (
            str(each.month),
            each.name,
            each.figures[LOAD],
            each.figures[PEAK],
            str(each.source),
            f"{gaps.get(each.month, '')} {illustrative}".strip(),
        )
        for each in load.metered().readings
    ]
    return table_bytes(_METERED_COLUMNS, rows)
