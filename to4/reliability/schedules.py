"""The published rates of §8: which one a schedule has in a month, or why it has none."""

import re
from dataclasses import replace
from pathlib import Path

from form1_inputs.common.months import Month
from form1_inputs.common.names import fold, nearest, quoted
from form1_inputs.reliability.reader import InputReader
from form1_inputs.reliability.usage import (
    CENTS_PER_KWH,
    DOLLARS_PER_KW_MONTH,
    DOLLARS_PER_KWH,
    RateSchedule,
    read_schedules,
)
from reports.document import Document
from statements import (
    Book,
    Column,
    CurableError,
    Line,
    Role,
    Source,
    Statement,
    Unit,
    Values,
    refuse,
)
from statements.options import option
from to4.reliability.documents import reliability_document, section

PACKAGED_RATES = Path(__file__).parent / "data" / "appendix-vi-rates.csv"
RATE = Unit("$", 5)
_CITE = section(8)
_MOST_HINTS = 3
_QUALIFIER = re.compile(r" \(.*\)$| (?:On|Off)-Peak$")
_PER = {CENTS_PER_KWH: "kWh", DOLLARS_PER_KWH: "kWh", DOLLARS_PER_KW_MONTH: "kW-month"}
_UNDATED = (
    "The schedule took effect on August 1, 2001 (§3) and its rates are revised each January 1 "
    "(§6), but the text does not say which year these rates are for."
)


def per(schedule: RateSchedule) -> str:
    return _PER[schedule.unit]


def is_contract(schedule: RateSchedule) -> bool:
    return schedule.unit == DOLLARS_PER_KW_MONTH


class PublishedRates:
    """Editions of the rates. Each replaces the one before it whole, from its effective month."""

    def __init__(self, own_rates: Path | None, reader: InputReader) -> None:
        self.schedules = read_schedules(own_rates or PACKAGED_RATES, reader)
        if own_rates is None:
            cure = "Check them against the tariff then in force, and give other rates with"
            source = Source(PACKAGED_RATES.name)
            reader.findings.warn("rate_year", source, _UNDATED, f"{cure} {option('rates')}.")
        self._editions: dict[Month, dict[str, list[RateSchedule]]] = {}
        for each in self.schedules:
            self._editions.setdefault(each.effective, {})[fold(each.name)] = [each]
        for each in self.schedules:
            edition = self._editions[each.effective]
            for key in {fold(name) for name in (_QUALIFIER.sub("", each.name), *each.other_names)}:
                if all(fold(other.name) != key for other in edition.setdefault(key, [])):
                    edition[key].append(each)

    def listed(self, name: str, month: Month) -> list[RateSchedule]:
        """Find the schedules that go by a name. A short one, such as OL-1, may fit several."""
        begun = [effective for effective in self._editions if effective <= month]
        if not begun:
            reason = f"No rate is in effect in {month}; the first is from {min(self._editions)}."
            raise CurableError(reason, "Check the month.")
        return self._editions[max(begun)].get(fold(name), [])

    def find(self, name: str, month: Month) -> RateSchedule:
        found = self.listed(name, month)
        if not found:
            names = list(dict.fromkeys(each.name for each in self.schedules))
            options = [each for each in names if fold(each).startswith(fold(name))]
            close = " or ".join(options[:_MOST_HINTS]) or nearest(name, names)
            hint = f"Did you mean {close}? " if close and fold(close) != fold(name) else ""
            reason = f"{quoted(name)} is not among the schedules in effect in {month}."
            raise CurableError(reason, f"{hint}`to4 reliability schedules` lists them.")
        if len({(each.rate, each.unit) for each in found}) > 1:
            cure = f"Write {' or '.join(each.name for each in found)}."
            raise CurableError(f"{quoted(name)} fits schedules with different rates.", cure)
        return found[0] if len(found) == 1 else replace(found[0], name=name)

    def priced(self, schedule: RateSchedule) -> RateSchedule:
        """Give a schedule its rate, which for one in a footnote is that of its whole group."""
        if schedule.rate is not None:
            return schedule
        if not schedule.footnote and is_contract(schedule):
            reason = f"§4 lists {schedule.name} as a contract customer, but §8 gives it no rate."
            cure = "If it has become a Participating TO, and so is exempt, set participating_to."
            raise CurableError(reason, cure)
        rates = {
            (each.rate, each.unit): each
            for each in self.schedules
            if (each.group, each.effective) == (schedule.group, schedule.effective)
            and each.rate is not None
        }
        if not (schedule.footnote and rates):
            raise CurableError(
                f"{schedule.name} is listed with no rate.", f"Give it one in {option('rates')}."
            )
        if len(rates) > 1:
            listed = " and ".join(str(rate) for rate, _ in rates)
            reason = (
                f"Footnote {schedule.footnote} of §8 puts {schedule.name} in {schedule.group}, "
                f"whose schedules have different rates ({listed}), and does not say which applies."
            )
            raise CurableError(reason, "Name the customer's underlying schedule in its place.")
        ((rate, unit),) = rates
        text = f"footnote {schedule.footnote}: the one rate of {schedule.group}"
        return replace(schedule, rate=rate, unit=unit, source=replace(schedule.source, text=text))


def rate_lines(sheet: Statement, schedules: list[RateSchedule]) -> dict[RateSchedule, Line]:
    """Lay out priced schedules, and return each one's rate in dollars."""
    columns = [
        Column("group", "Group", None),
        Column("cents", "Published in cents", Unit("¢", 3), _CITE),
        Column("rate", "Rate, $", RATE, _CITE),
        Column("per", "Per", None),
    ]
    editions = sorted({each.effective for each in schedules})
    lines = {}
    for effective in editions:
        title = f"From {effective}" if len(editions) > 1 else ""
        ids = ("rates", str(effective), "{row}", "{column}")
        table = sheet.table(title, "Schedule", columns, ids=ids, named=False)
        for each in (each for each in schedules if each.effective == effective):
            assert each.rate is not None
            row = table.row(each.name).put(group=each.group, per=per(each))
            column = "cents" if each.unit == CENTS_PER_KWH else "rate"
            published = row.input(column, each.rate, each.source, role=Role.PARAMETER)
            lines[each] = row.line("rate", published / 100) if column == "cents" else published
    return lines


def schedules_document(own_rates: Path | None = None) -> Document:
    """List every schedule, with its rate or the reason that it has none."""
    reader = InputReader()
    published = PublishedRates(own_rates, reader)
    refuse(reader.findings)
    priced, reasons = [], []
    for each in published.schedules:
        try:
            priced.append(published.priced(each))
        except CurableError as error:
            reasons.append((each.name, error.reason))
    book = Book()
    sheet = book.statement("Summary", "Published Rates")
    rate_lines(sheet, priced)
    if reasons:
        table = sheet.table("Without a rate", "Schedule", [Column("reason", "Reason", None)])
        for name, reason in reasons:
            table.row(name).put(reason=reason)
    document = reliability_document("schedules", "Published Rates", Values(book), reader, [])
    refused = [{"schedule": name, "reason": reason} for name, reason in reasons]
    return replace(document, data={**document.data, "without_rate": refused})
