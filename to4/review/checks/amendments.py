"""What settlements and orders add to the formula: dated values, own lines and deferred taxes."""

from collections.abc import Iterator
from decimal import Decimal

from form1_inputs.case import OwnLine
from form1_inputs.case.input_ids import dated_id
from form1_inputs.case.items import DEFERRED_TAX_BALANCES, Kind
from statements import Finding, Severity
from statements.units import dollars
from to4.formula.deferred_taxes import AMORTIZATION, UNEXPLAINED
from to4.formula.own_lines import own_line_id
from to4.formula.parameter_lines import tariff_value
from to4.formula.parameters import DATABLE, PARAMETERS
from to4.review.checks.orders import DOCKET
from to4.review.draft import Draft
from to4.review.figures import ROUNDING, Issue, in_words

# A value this many times the tariff's, or this small a part of it, is more likely a typing error.
_FAR = 2
_PLACES = {"rate_base": "the rate base", "pyrr": "the PYRR"}


def dated_values(draft: Draft) -> Iterator[Issue]:
    """Each value that an order is said to have set, priced against the tariff's (Introduction)."""
    for name, values in draft.case.dated_parameters.items():
        if name not in DATABLE:
            continue
        parameter = PARAMETERS[name]
        right = tariff_value(parameter, draft.periods).value
        expected = in_words(right, parameter.unit)
        for each in values:
            if each.value == right:
                continue
            found = in_words(each.value, parameter.unit)
            when = f"from {each.start}" if each.start else "before its first date"
            message = f"{parameter.label} is {found} {when}, where the tariff gives {expected}."
            is_cited = bool(DOCKET.search(each.docket))
            message += f" It cites {each.docket}." if is_cited else " It cites no docket number."
            is_near = right / _FAR < each.value < right * _FAR
            finding = Finding(
                "parameter", "note" if is_cited and is_near else "warning", message, each.source,
                name, citation=parameter.citation, expected=expected, found=found,
            )  # fmt: skip
            yield Issue(finding, {dated_id(name, each.start): right})


def own_lines(draft: Draft) -> Iterator[Issue]:
    """A line that the tariff does not have stands on its authority alone (Introduction)."""
    for name, line in draft.case.lines.items():
        id = own_line_id(name)
        if draft.values is None or not draft.values[id]:
            continue
        amount, doubts = dollars(draft.values[id]), _doubts(line)
        verb = f"takes {amount} from" if line.deduct else f"adds {amount} to"
        message = f"{line.item(name).label} is not in the tariff, and {verb} {_PLACES[line.enters]}"
        message += f" under {line.authority}." if line.authority else "."
        severity: Severity = "warning" if doubts else "note"
        finding = Finding(
            "own_line", severity, " ".join([message, *doubts, "The effect removes it."]),
            line.source, name, citation="Introduction", expected="$0, or an order", found=amount,
        )  # fmt: skip
        yield Issue(finding, {id: Decimal(0)})


def _doubts(line: OwnLine) -> list[str]:
    is_balance = Kind(line.kind).is_balance
    doubts = {
        "Its authority has no docket number.": not DOCKET.search(line.authority),
        "It puts a year's total in the rate base.": line.enters == "rate_base" and not is_balance,
        "It recovers a balance as one year's expense.": line.enters == "pyrr" and is_balance,
    }
    return [text for text, holds in doubts.items() if holds]


def deferred_tax_roll_forward(draft: Draft) -> Iterator[Issue]:
    """Excess deferred taxes go back to customers by amortization, and no other way (Order 864)."""
    values, case = draft.values, draft.case
    if values is None or UNEXPLAINED not in values or abs(values[UNEXPLAINED]) < ROUNDING:
        return
    names = [*DEFERRED_TAX_BALANCES.values(), *case.deferred_taxes]
    figures = [each for name in names for each in draft.figures(name)]
    amortized = draft.figures(AMORTIZATION)
    if any(each.flagged for each in (*figures, *amortized)) or not figures:
        return
    opening, closing = (values[f"deferred_taxes.net.{end}"] for end in ("opening", "closing"))
    rolled = closing - values[UNEXPLAINED]
    message = (
        f"Net excess deferred taxes open with {dollars(opening)}, so amortization of "
        f"{dollars(values[AMORTIZATION])} would leave {dollars(rolled)}. They close with "
        f"{dollars(closing)}, and {dollars(abs(values[UNEXPLAINED]))} is not explained."
    )
    finding = Finding(
        "deferred_tax_movement", "warning", message, figures[0].source, figures[0].name,
        citation="Order 864", expected=dollars(rolled), found=dollars(closing),
    )  # fmt: skip
    yield Issue(finding)
