"""The settlement of every metered month."""

from datetime import date

from form1_inputs.common.months import span_text
from form1_inputs.tac.metered import Metered
from reports.document import Document
from statements import Column, refuse, total
from statements.units import CENTS
from to4.tac.builder import ChargeBuilder
from to4.tac.cents import ODD_CENTS, cents, total_in_cents
from to4.tac.filed_owners import OwnerFiling, check_months, include_filing
from to4.tac.meter_checks import meter_findings, months_from
from to4.tac.rates import ONE_VERSION, TITLE, add_worksheets, titled
from to4.tac.schedule import Schedule
from to4.tac.settlement import INVOICE, Settlement
from to4.tac.terms import LOW_VOLTAGE
from to4.tac.worksheet import Version

_BY_DAY = "Where a rate changes within a month, the month's load is spread evenly over its days."
_UNMETERED = "INCOMPLETE. Some owners with load have no metered load, and are billed nothing."


def settlement_document(
    schedule: Schedule,
    metered: Metered,
    first: date | None = None,
    filing: OwnerFiling | None = None,
) -> Document:
    builder = ChargeBuilder("settlement", TITLE)
    metered = months_from(metered, first)
    if filing:
        schedule = include_filing(builder, schedule, filing)
        check_months(builder, schedule, filing, metered.by_month, first)
    check_metered(builder, [schedule], metered, first)
    months = add_settlements(builder, schedule, metered, first)
    names = {key: name for month in months for key, name in month.names.items()}
    columns = list(INVOICE)
    if any(month.lv_charges for month in months):
        columns.append(Column("lv_charge", "Low voltage charge, kept", CENTS, LOW_VOLTAGE))
    table = builder.summary.table("", "Owner", columns)
    for key, name in names.items():
        row = table.row(name)
        invoices = [month.invoices[key] for month in months if key in month.invoices]
        for column in INVOICE:
            row.line(column.key, cents(total(each[column.key] for each in invoices)))
        if low := [month.lv_charges[key] for month in months if key in month.lv_charges]:
            row.line("lv_charge", cents(total(low)))
    totals = table.row("Total", "", total=True)
    total_in_cents(totals, *table.columns)
    builder.summary.note("An owner pays a positive net invoice, and is paid a negative one.")
    subtitle = f"{titled('Settlement', schedule)}, {span_text(metered.by_month)}"
    return builder.finish(subtitle, [totals["billed"], totals["net"]])


def check_metered(
    builder: ChargeBuilder, schedules: list[Schedule], metered: Metered, first: date | None
) -> None:
    findings = list(dict.fromkeys(meter_findings(schedules, metered, first)))
    refuse(findings)
    builder.findings += [*metered.remarks, *findings]
    builder.basis += [_BY_DAY, ODD_CENTS]
    builder.particulars.append(("Metered load", metered.file))
    if first:
        builder.particulars.append(("First day settled", str(first)))
    if any(each.check == "unmetered" for each in findings):
        builder.notices.append(_UNMETERED)


def add_settlements(
    builder: ChargeBuilder,
    schedule: Schedule,
    metered: Metered,
    first: date | None,
    version: Version = ONE_VERSION,
) -> list[Settlement]:
    subperiods = {month: schedule.subperiods(month, first) for month in metered.by_month}
    periods = (subperiod.period for each in subperiods.values() for subperiod in each)
    worksheets = add_worksheets(builder, schedule, periods, version)
    return [
        Settlement(builder, version, readings, subperiods[month], worksheets)
        for month, readings in metered.by_month.items()
    ]
