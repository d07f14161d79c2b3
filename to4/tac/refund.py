"""Refunds and surcharges when revenue requirements are revised after billing (Schedule 3, 8)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from form1_inputs.case import MonthRate
from form1_inputs.common.months import Month, span_text
from form1_inputs.tac.metered import Metered
from form1_inputs.tac.owners import Owners
from reports.document import Document
from statements import Chart, Column, Expr, Line, Operand, Row, Series, Source, total
from statements.expressions import as_expr
from statements.options import bad_option, option
from statements.units import CENTS, COUNT
from to4.interest.account import Account, account_columns
from to4.interest.rates import CITATION, InterestRates
from to4.tac.builder import ChargeBuilder
from to4.tac.cents import cents, total_in_cents, with_odd_cents
from to4.tac.filed_owners import OwnerFiling, check_months, quote_filing
from to4.tac.invoices import add_settlements, check_metered
from to4.tac.meter_checks import months_from
from to4.tac.rates import TITLE, titled
from to4.tac.schedule import Rules, Schedule
from to4.tac.settlement import Settlement
from to4.tac.terms import REVISION
from to4.tac.worksheet import Version

_CHANGES = (
    Column("overbilled", "Billed too much", CENTS, REVISION),
    Column("overpaid", "Disbursed too much", CENTS, REVISION),
    Column("refund", "Refund or (surcharge)", CENTS, REVISION),
)
_NETS = (
    Column("net_as_billed", "Net invoice as billed", CENTS),
    Column("net_revised", "Net invoice as revised", CENTS),
)
_INTEREST = (
    Column("interest", "Interest", CENTS, CITATION),
    Column("refund_with_interest", "With interest", CENTS, CITATION),
)
_WORKINGS = (
    "The rates and settlements, as billed and as revised, are sheets of the workbook and the web "
    "page; they are not printed. `to4 tac settle` prints those of either owners table."
)
_AS_BILLED, _REVISED = Version("as_billed", printed=False), Version("revised", printed=False)
Refunds = Mapping[Month, Mapping[str, Row]]


@dataclass(frozen=True, slots=True)
class InterestTerms:
    """When interest runs: from an invoice's payment, `paid_after` days past its month's end."""

    through: date
    paid_after: int = 0
    own_rates: Sequence[MonthRate] = ()

    def paid_on(self, month: Month) -> date:
        return month.last_day + timedelta(self.paid_after)


def refund_schedules(billed: Owners, revised: Owners, rules: Rules) -> tuple[Schedule, Schedule]:
    """Schedule both owners tables, under names that tell them apart if their files have one."""
    if billed is not revised and billed.file == revised.file:
        billed = billed.renamed(f"{billed.file} as billed")
        revised = revised.renamed(f"{revised.file} as revised")
    return Schedule(billed, rules), Schedule(revised, rules)


def refund_document(
    billed: Schedule,
    revised: Schedule,
    metered: Metered,
    terms: InterestTerms | None = None,
    first: date | None = None,
    filings: tuple[OwnerFiling | None, OwnerFiling | None] = (None, None),
) -> Document:
    """Compute the refunds. `filings` take an owner's place: both, the revised alone, or none."""
    builder = ChargeBuilder("refund", TITLE)
    metered = months_from(metered, first)
    filing, corrected = filings
    if corrected:
        sheet = builder.book.statement("Filings", "Figures from the Filings")
        if filing:
            _require_one_cycle(filing, corrected)
            billed = quote_filing(builder, sheet, billed, filing, _AS_BILLED)
        revised = quote_filing(builder, sheet, revised, corrected, _REVISED)
        check_months(builder, revised, corrected, metered.by_month, first)
    check_metered(builder, [billed, revised], metered, first)
    sheet = builder.book.statement("Refunds", "Refunds by Month")
    sheet.note(_WORKINGS)
    accounts = _Accounts(builder, terms, list(metered.by_month)) if terms else None
    was = add_settlements(builder, billed, metered, first, _AS_BILLED)
    now = add_settlements(builder, revised, metered, first, _REVISED)
    names = {key: name for month in (*was, *now) for key, name in month.names.items()}
    refunds = {}
    for before, after in zip(was, now, strict=True):
        ids = (str(after.month), "{column}", "{row}")
        table = sheet.table(str(after.month), "Owner", [*_NETS, *_CHANGES], ids=ids)
        present = before.names | after.names
        refunds[after.month] = {k: _refund(table.row(names[k]), k, before, after) for k in present}
        total_in_cents(table.row("Total", "", total=True), *table.columns)
    interest = accounts.interest(names, refunds, now[-1].largest.key) if accounts else {}
    totals = _summarize(builder, names, refunds, interest)
    subtitle = f"{titled('Refunds', revised)}, {span_text(refunds)}"
    if terms:
        subtitle += f", with Interest through {terms.through}"
    else:
        builder.findings.warn(
            "interest", Source(), "No interest is included.", f"Give {option('through')} DATE."
        )
    return builder.finish(subtitle, [totals["overbilled"], totals["refund"]])


def _require_one_cycle(filing: OwnerFiling, corrected: OwnerFiling) -> None:
    if filing.case.cycle != corrected.case.cycle:
        message = (
            f"It is of Cycle {corrected.case.cycle}, and the filing of Cycle {filing.case.cycle}."
        )
        raise bad_option("corrected", message, "Name a correction of the filing that was billed.")


def _refund(row: Row, key: str, before: Settlement, after: Settlement) -> Row:
    def figure(month: Settlement, column: str) -> Operand:
        return month.invoices[key][column] if key in month.invoices else 0

    for column, invoiced in (("overbilled", "billed"), ("overpaid", "disbursed")):
        row.line(column, cents(figure(before, invoiced) - figure(after, invoiced)))
    was = row.line("net_as_billed", figure(before, "net"))
    row.line("refund", cents(was - row.line("net_revised", figure(after, "net"))))
    return row


def _summarize(
    builder: ChargeBuilder,
    names: Mapping[str, str],
    refunds: Refunds,
    interest: Mapping[str, Operand],
) -> Row:
    table = builder.summary.table("", "Owner", [*_CHANGES, *(_INTEREST if interest else ())])
    for key, name in names.items():
        row = table.row(name)
        months = [rows[key] for rows in refunds.values() if key in rows]
        for column in _CHANGES:
            row.line(column.key, cents(total(each[column.key] for each in months)))
        if interest:
            earned = row.line("interest", interest[key])
            row.line("refund_with_interest", cents(row["refund"] + earned))
    series = Series("Refund or (surcharge)", table.cells("refund"))
    totals = table.row("Total", "", total=True)
    total_in_cents(totals, *table.columns)
    builder.summary.note("An owner receives a positive amount, and pays a negative one.")
    builder.summary.chart(Chart("bars", "Refunds before interest", list(names.values()), [series]))
    return totals


class _Accounts:
    """Each owner's balance, month by month, at FERC's rates."""

    def __init__(
        self, builder: ChargeBuilder, terms: InterestTerms, months: Sequence[Month]
    ) -> None:
        self._paid = {month: terms.paid_on(month) for month in months}
        self._through = terms.through
        if terms.through < (last := self._paid[months[-1]]):
            message = f"{terms.through} is before the invoice for {months[-1]} was paid, on {last}."
            raise bad_option("through", message, "Choose a later day.")
        self._months = Month.of(self._paid[months[0]]).through(Month.of(terms.through))
        self._sheet = builder.book.statement("Interest", "Interest by Owner")
        sheet = builder.book.statement("Interest rates", "Interest Rates")
        self._rates = InterestRates(sheet, self._months, terms.own_rates)
        builder.findings += self._rates.remarks
        paid = f"{terms.paid_after} days after its month's end"
        paid = paid if terms.paid_after else "on its month's last day"
        builder.summary.note(
            f"Each invoice is taken as paid {paid}. Interest runs from the next day through "
            f"{terms.through}, compounded quarterly."
        )

    def interest(
        self, names: Mapping[str, str], refunds: Refunds, recipient: str
    ) -> dict[str, Expr]:
        sheet = self._sheet
        columns = [Column("days", "Days of interest in the month of payment", COUNT, CITATION)]
        table = sheet.table("", "Invoice", columns, ids=("{row}", "interest_days"))
        days = {
            month: table.row(str(month)).fixed(
                "days", self._last_day(Month.of(paid)) - paid.day, "the calendar"
            )
            for month, paid in self._paid.items()
        }
        amounts = {}
        for key, name in names.items():
            own = {month: rows[key]["refund"] for month, rows in refunds.items() if key in rows}
            amounts[key] = self._account(name, own, days)
        return with_odd_cents(sheet, "odd_cents", amounts, 0, recipient, names[recipient])

    def _last_day(self, month: Month) -> int:
        return min(month.last_day, self._through).day

    def _account(
        self, name: str, refunds: Mapping[Month, Line], days: Mapping[Month, Line]
    ) -> Line:
        columns = [Column("posted", "Refund or (surcharge)", CENTS), *account_columns(CENTS)]
        table = self._sheet.table(
            name, "Month", columns, ids=("{row}", "{column}", name), subject=name
        )
        account = Account(self._rates)
        for month in self._months:
            row = table.row(str(month))
            due = [each for each in refunds if Month.of(self._paid[each]) == month]
            change = row.line("posted", total(refunds[each] for each in due)) if due else None
            exposure = total(refunds[each] * days[each] for each in due) / month.days
            is_broken = self._last_day(month) < month.days
            elapsed = as_expr(self._last_day(month)) / month.days if is_broken else None
            account.post(row, month, change, exposure=exposure, elapsed=elapsed)
        interest = cents(total(table.cells("interest")))
        label = f"Interest, {name}"
        return self._sheet.line(
            f"rounded_interest.{name}", label, interest, CITATION, CENTS, total=True
        )
