"""What a case sets for itself: parameters, readings, class shares and interest rates."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from form1_inputs.case.input_ids import class_share_id, prime_id, rate_id
from form1_inputs.common.months import Month
from statements import Book, Finding, Severity, Values
from statements.arithmetic import exact_sum
from statements.units import PERCENT, show
from to4.cases.validation.parameters import UNDATED
from to4.formula.parameters import PARAMETERS
from to4.formula.readings import READINGS, reading_id
from to4.formula.sales import sales_by_class
from to4.interest.rates import CITATION, InterestRates, packaged_prime_rates
from to4.review.draft import Draft
from to4.review.figures import Issue, in_words

# No order of the Commission or the CPUC could change these; any other might have been.
_NOT_OPEN_TO_ORDER = ("federal_tax_rate", "valley_rainbow")
_SHARE_GAP, _LARGE_SHARE_GAP = Decimal("0.0001"), Decimal("0.05")
# FERC publishes a monthly rate to four decimals.
_LAST_DIGIT = Decimal("0.0001")


def parameters(draft: Draft) -> Iterator[Issue]:
    """The tariff's values change only by a filing (Introduction), or for taxes by law (II.A.3)."""
    periods = draft.periods
    for name, given in draft.case.parameters.items():
        parameter = PARAMETERS.get(name)
        if parameter is None or given.value == (right := parameter.on(periods.base_tax_day)):
            continue
        refusals = [each for each in draft.reported("parameter_range") if each.name == name]
        severity: Severity = "error" if refusals or name in _NOT_OPEN_TO_ORDER else "warning"
        found, expected = in_words(given.value, parameter.unit), in_words(right, parameter.unit)
        when = f" on July 1, {periods.year}" if len(parameter.history) > 1 else ""
        message = f"{parameter.label} is set to {found}, where the tariff gives {expected}{when}."
        finding = Finding(
            "parameter", severity, message, given.source, name, citation=parameter.citation,
            expected=expected, found=found,
        )  # fmt: skip
        if refusals:
            finding = replace(finding, message=f"{message} {refusals[0].message}")
            finding = replace(finding, cure=refusals[0].cure)
        undated = [each for each in draft.reported(UNDATED) if each.name == name]
        if undated:
            both = f"{message} That applies to both the rates and the base year's true-up."
            finding = replace(finding, message=both, cure=undated[0].cure)
        later = parameter.on(periods.rate_period_tax_day)
        corrections = {name: right, f"rate_period_{name}": later}
        yield Issue(finding, corrections, replaces=[*refusals, *undated])


def readings(draft: Draft) -> Iterator[Issue]:
    """Each reading of the tariff other than the default, with what it is worth."""
    for name, given in draft.case.readings.items():
        reading = READINGS.get(name)
        if reading is None or given.value == reading.default or given.value not in reading.options:
            continue
        message = (
            f"{reading.label}: the case reads the tariff as “{reading.options[given.value]}”, "
            f"not as “{reading.options[reading.default]}”. {reading.reason}"
        )
        finding = Finding(
            "reading", "note", message, given.source, name, citation=reading.citation,
            expected=reading.default, found=given.value,
        )  # fmt: skip
        yield Issue(finding, {reading_id(name): Decimal(0)})


def class_shares(draft: Draft) -> Iterator[Issue]:
    """Shares of the true-up's cost that are not the shares of kWh (II.D.1.B)."""
    given = draft.case.class_shares
    kwh = {
        name: exact_sum(*(row.kwh for row in rows.values()))
        for name, rows in sales_by_class(draft.case, draft.periods.base).items()
    }
    whole = exact_sum(*kwh.values())
    if not whole or given.keys().isdisjoint(kwh) or draft.periods.true_up is None:
        return
    by_kwh = {name: amount / whole for name, amount in kwh.items()}
    corrections = {class_share_id(name): share for name, share in by_kwh.items()}
    if refusals := draft.reported("class_shares"):
        last = refusals[-1]
        message = f"{last.message} The effect takes shares of kWh."
        yield Issue(replace(last, message=message, citation="II.D.1.B"), corrections, (), [last])
        return
    gaps = {name: abs(given[name].value - by_kwh[name]) for name in kwh}
    name = max(gaps, key=lambda each: gaps[each])
    if gaps[name] > _SHARE_GAP:
        found, expected = show(given[name].value, PERCENT), show(by_kwh[name], PERCENT)
        message = (
            f"{name} bears {found} of the true-up's cost and has {expected} of the kWh. "
            "The effect takes shares of kWh for every class."
        )
        severity: Severity = "warning" if gaps[name] > _LARGE_SHARE_GAP else "note"
        differing = ", ".join(each for each in gaps if gaps[each] > _SHARE_GAP)
        finding = Finding(
            "class_shares", severity, message, given[name].source, f"class_shares, {differing}",
            citation="II.D.1.B", expected=expected, found=found,
        )  # fmt: skip
        yield Issue(finding, corrections)


def interest_rates(draft: Draft) -> Iterator[Issue]:
    """A case's own rates must be FERC's, wherever those are known (18 CFR 35.19a)."""
    periods, case = draft.periods, draft.case
    published = packaged_prime_rates()
    primes = {
        each.month: published[each.month][0] for each in case.prime_rates if each.month in published
    }
    used = periods.base.first.through(periods.following_year.last) if periods.true_up else []
    ferc = _ferc_rates([each.month for each in case.interest_rates if each.month in used])
    for rows, right, name, id_of in (
        (case.interest_rates, ferc, "monthly_rate", rate_id),
        (case.prime_rates, primes, "prime_rate", prime_id),
    ):
        gaps = {row: abs(row.rate - right.get(row.month, row.rate)) for row in rows}
        wrong = [row for row, gap in gaps.items() if gap > _LAST_DIGIT / 2]
        if not wrong:
            continue
        first = wrong[0]
        found, expected = show(first.rate, PERCENT), show(right[first.month], PERCENT)
        message = f"The rate for {first.month} is {found}, where the published one is {expected}."
        if len(wrong) > 1:
            message += f" These differ too: {', '.join(str(row.month) for row in wrong[1:])}."
        severity: Severity = "error" if max(gaps.values()) > _LAST_DIGIT else "warning"
        finding = Finding(
            "interest_rate", severity, message, first.source, name, citation=CITATION,
            expected=expected, found=found,
        )  # fmt: skip
        sources = {row.source for row in wrong}
        unlikely = [each for each in draft.reported("range") if each.source in sources]
        yield Issue(finding, {id_of(row.month): right[row.month] for row in wrong}, (), unlikely)


def _ferc_rates(months: list[Month]) -> dict[Month, Decimal]:
    """The rates of those months for which the prime rate is known, and none is assumed."""
    known = {}
    for month in months:
        book = Book()
        rates = InterestRates(book.statement("Rates", "Rates"), [month])
        if not rates.remarks:
            known[month] = Values(book).of(rates[month])
    return known
