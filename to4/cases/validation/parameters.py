"""Checks of the parameters that a case sets, plain or by date."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise

from form1_inputs.case import Case, DatedValue, Number
from form1_inputs.common.names import suggest
from statements import Finding, Source, problem
from statements.units import PERCENT, decimal_text, show
from to4.formula.parameter_lines import tariff_value
from to4.formula.parameters import DATABLE, PARAMETERS, Parameter
from to4.formula.periods import Periods

UNDATED = "undated_parameter"


def check_parameters(case: Case, periods: Periods) -> Iterator[Finding]:
    for name, number in case.parameters.items():
        if name not in PARAMETERS:
            yield _unknown(name, number.source)
        elif name in case.dated_parameters:
            message = "It has both a plain value and dated ones."
            yield problem("dated_parameter", number.source, message, "Keep one or the other.", name)
        else:
            faults = list(check_range(PARAMETERS[name], number, name))
            yield from faults or _restating_the_true_up(case, periods, name)
    for name, values in case.dated_parameters.items():
        yield from _check_dated(name, values)


def check_range(parameter: Parameter, number: Number | DatedValue, name: str) -> Iterator[Finding]:
    if 0 <= number.value <= parameter.most:
        return
    message = f"{decimal_text(number.value)} is outside the range 0 to {parameter.most:,}."
    is_rate = parameter.unit == PERCENT
    cure = "Write a rate as a fraction: 10.05% is 0.1005." if is_rate else "Correct the value."
    yield problem("parameter_range", number.source, message, cure, name)


def out_of_order(values: Sequence[DatedValue]) -> Iterator[tuple[DatedValue, DatedValue]]:
    """Each value that is not later than the one before it, after that one."""
    for earlier, later in pairwise(values):
        if (later.start or date.min) <= (earlier.start or date.min):
            yield earlier, later


def _unknown(name: str, source: Source) -> Finding:
    message, cure = "There is no such parameter.", suggest(name, PARAMETERS)
    return problem("unknown_parameter", source, message, cure, name)


def _check_dated(name: str, values: Sequence[DatedValue]) -> Iterator[Finding]:
    source = values[0].source if values else Source()
    if name not in PARAMETERS:
        yield _unknown(name, source)
        return
    if name not in DATABLE:
        message = "This parameter has one value for the whole cycle, and takes no dates."
        cure = f"Give a single value. Those that take dates are {', '.join(DATABLE)}."
        yield problem("dated_parameter", source, message, cure, name)
        return
    for each in values:
        yield from check_range(PARAMETERS[name], each, name)
        if not each.docket.strip():
            message = f"The value from {each.first_day} has no docket."
            cure = 'Add docket = "...", with the docket of the order that set it.'
            yield problem("parameter_docket", each.source, message, cure, name)
    for earlier, later in out_of_order(values):
        message = f"Its dates are out of order: {later.first_day} follows {earlier.first_day}."
        cure = "List them from the earliest, each date once."
        yield problem("dated_parameter", later.source, message, cure, name)


def _restating_the_true_up(case: Case, periods: Periods, name: str) -> Iterator[Finding]:
    """A return or a fee rate settled for future rates is seldom meant for the base year too."""
    parameter, given = PARAMETERS[name], case.parameters[name]
    tariff = tariff_value(parameter, periods).value
    span = periods.true_up
    has_true_up = span and any(row.month in span for row in case.sales)
    if not has_true_up or not parameter.may_be_dated or given.value == tariff:
        return
    found, expected = show(given.value, parameter.unit), show(tariff, parameter.unit)
    message = (
        f"{found}, in place of the tariff's {expected}, applies to both the rates of "
        f"{periods.rate_effective} and the true-up of {span}."
    )
    day, value = periods.rate_effective.first.first_day, decimal_text(given.value)
    dated = f'{name} = [{{ from = {day}, value = {value}, docket = "..." }}]'
    cure = f"If it starts on a day, date it: {dated} in case.toml, or change {name}.{day} alone."
    yield Finding(UNDATED, "warning", message, given.source, name, cure, parameter.citation)
