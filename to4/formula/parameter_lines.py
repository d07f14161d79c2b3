"""The parameters as lines. One that changes on a date is a mean by days, over any period."""

from datetime import date, timedelta

from form1_inputs.case import Case, DatedValue
from form1_inputs.case.input_ids import dated_id
from statements import Column, Expr, Line, Role, Source, Statement, total
from statements.units import COUNT
from to4.formula.parameters import PARAMETERS, Parameter
from to4.formula.periods import Periods, Span

_ONE_DAY = timedelta(days=1)


def parameter_lines(sheet: Statement, case: Case, periods: Periods) -> None:
    """Lay out the parameters that have one value."""
    sheet.heading("Parameters")
    for name, parameter in PARAMETERS.items():
        if name in case.dated_parameters:
            continue
        given = case.parameters.get(name) or tariff_value(parameter, periods)
        label, cite = parameter.label, parameter.citation
        sheet.input(
            name, label, given.value, given.source, cite, parameter.unit, role=Role.PARAMETER
        )


def tariff_value(parameter: Parameter, periods: Periods) -> DatedValue:
    """The value that holds where a case gives none, and before the first of its dates."""
    source = Source(text=parameter.origin)
    return DatedValue(start=None, value=parameter.on(periods.base_tax_day), source=source)


def values_by_date(case: Case, name: str) -> list[DatedValue]:
    """Each value that a parameter takes in a case. The first has no date."""
    if plain := case.parameters.get(name):
        return [DatedValue(start=None, value=plain.value, source=plain.source)]
    values = list(case.dated_parameters.get(name, ()))
    if values and values[0].start is None:
        return values
    return [tariff_value(PARAMETERS[name], Periods.of(case.cycle)), *values]


class DatedParameter:
    """Lays out a parameter's values by date, and their mean over the Rate Effective Period."""

    def __init__(
        self, sheet: Statement, parameter: Parameter, values: list[DatedValue], rate_period: Span
    ) -> None:
        name, label, cite = parameter.name, parameter.label, parameter.citation
        columns = [
            Column("docket", "Docket", None),
            Column("value", label, parameter.unit, cite),
            Column("days", "Days in the Rate Effective Period", COUNT, "I.B.42"),
        ]
        ids = ("dated", name, "{column}", "{row}")
        table = sheet.table(f"{label} by Date", "In force", columns, ids=ids)
        starts = [each.start for each in values[1:]]
        self._days_in_force: dict[Line, tuple[date, date]] = {}
        for each, following in zip(values, [*starts, None], strict=True):
            id = dated_id(name, each.start)
            row = table.row(_in_words(each.start, following), id.partition(".")[2])
            row.put(docket=each.docket)
            value = row.input("value", each.value, each.source, id=id, role=Role.PARAMETER)
            last = following - _ONE_DAY if following else date.max
            self._days_in_force[value] = each.start or date.min, last
            row.fixed("days", self._days(value, rate_period), "counted from the dates")
        weighted = total(row["value"] * row["days"] for row in table.rows)
        days = table.total_row(["days"])["days"]
        label += ", Mean of the Rate Effective Period"
        sheet.line(name, label, weighted / days, cite, parameter.unit, total=True)

    def mean(self, span: Span) -> Expr:
        days = {value: count for value in self._days_in_force if (count := self._days(value, span))}
        if len(days) == 1:
            # Not a repeat of the value: a comparison of two cycles needs the month's own line.
            return total(days)
        return total(value * count for value, count in days.items()) / sum(days.values())

    def _days(self, value: Line, span: Span) -> int:
        first, last = self._days_in_force[value]
        return max(0, (min(last, span.last.last_day) - max(first, span.first.first_day)).days + 1)


def dated_parameters(sheet: Statement, case: Case, periods: Periods) -> dict[str, DatedParameter]:
    """Lay out the parameters that change on a date."""
    return {
        name: DatedParameter(sheet, parameter, values_by_date(case, name), periods.rate_effective)
        for name, parameter in PARAMETERS.items()
        if name in case.dated_parameters
    }


def _in_words(start: date | None, following: date | None) -> str:
    if start:
        return f"From {start}"
    return f"Before {following}" if following else "On every day"
