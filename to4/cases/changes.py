"""Applying a user's changes, a page's saved what-if or a workbook's edits to a case."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any, TypeVar

from form1_inputs.case import Case, DatedValue, Entry, MonthRate, Number, Word
from form1_inputs.case.changes import Change
from form1_inputs.case.input_ids import BEFORE, dated_id, depreciation_id, incentive_id, sales_id
from form1_inputs.case.items import Item, Kind
from form1_inputs.common.months import span_text
from form1_inputs.common.names import suggest
from form1_inputs.tables import DATE, parse_month, parse_number
from statements import CurableError, Finding, Source, problem
from to4.cases.bounds import bounds_of
from to4.cases.validation.parameters import out_of_order
from to4.formula.parameters import DATABLE, PARAMETERS
from to4.formula.periods import Periods
from to4.formula.readings import READINGS, reading_id

_T = TypeVar("_T")
_SALES_FIELDS = ("kwh", "revenue", "true_up_revenue")
# The docket of a date that a change adds.
NO_DOCKET = "none: a what-if"
DATES_REPLACED = "dates_replaced"


def apply_changes(case: Case, changes: Iterable[Change]) -> Case:
    """A copy of the case with the changes made. Any that cannot be is added to its problems."""
    editor = _Editor(case)
    problems = list(case.problems)
    for change in changes:
        try:
            editor.apply(change)
        except CurableError as refusal:
            message, cure = refusal.reason, refusal.cure
            problems.append(problem("change", change.source, message, cure, change.name))
    return case.model_copy(update={**editor.updates(), "problems": tuple(problems)})


class _Editor:
    def __init__(self, case: Case) -> None:
        self._periods = Periods.of(case.cycle)
        self._in_force = case.entries()
        self._given = set(self._in_force)
        self._items = case.items
        self._remarks = list(case.remarks)
        self._parameters = dict(case.parameters)
        self._dated = dict(case.dated_parameters)
        self._readings = dict(case.readings)
        self._class_shares = dict(case.class_shares)
        self._incentives = dict(case.incentives)
        self._forecast = list(case.forecast)
        self._sales = list(case.sales)
        self._depreciation = list(case.depreciation_rates)
        self._rates = {
            "interest_rate": {rate.month: rate for rate in case.interest_rates},
            "prime_rate": {rate.month: rate for rate in case.prime_rates},
        }
        self._ledger = case.ledger
        self._stand_ins = case.stand_ins
        self._edited: dict[tuple[str, str, str], list[Entry]] = {}

    def updates(self) -> dict[str, Any]:
        edited = [entry for rows in self._edited.values() for entry in rows]
        return {
            "parameters": self._parameters,
            "dated_parameters": self._dated,
            "remarks": tuple(self._remarks),
            "readings": self._readings,
            "class_shares": self._class_shares,
            "incentives": self._incentives,
            "forecast": tuple(self._forecast),
            "sales": tuple(self._sales),
            "depreciation_rates": tuple(self._depreciation),
            "interest_rates": tuple(self._rates["interest_rate"].values()),
            "prime_rates": tuple(self._rates["prime_rate"].values()),
            "ledger": (*(row for row in self._ledger if row.key not in self._edited), *edited),
            "stand_ins": tuple(row for row in self._stand_ins if row.key not in self._edited),
        }

    def apply(self, change: Change) -> None:
        name = change.name
        head, _, rest = name.partition(".")
        by_head: dict[str, Callable[[Change, str], None]] = {
            "readings": self._set_reading,
            "forecast": self._set_forecast,
            "sales": self._set_sales,
            "depreciation_rates": self._set_depreciation,
            "incentives": self._set_incentive,
            "class_shares": self._set_class_share,
            "interest_rate": self._set_rate,
            "prime_rate": self._set_rate,
        }
        if name in PARAMETERS:
            self._set_parameter(change)
        elif head in PARAMETERS:
            self._set_dated(change, head, rest)
        # cpuc_mandated_costs is both a reading and an item; its value tells which is meant.
        elif name in READINGS and (name not in self._items or change.value[:1].isalpha()):
            self._set_reading(change, name)
        elif head in by_head and rest:
            by_head[head](change, rest)
        elif head in self._items:
            self._set_item(change, self._items[head], rest)
        elif any(row.item == name for row in self._stand_ins):
            fields = {"amount": _number(change), "source": change.source}
            self._stand_ins = tuple(
                row.model_copy(update=fields) if row.item == name else row
                for row in self._stand_ins
            )
        else:
            raise _unknown(name, [*PARAMETERS, *READINGS, *map(reading_id, READINGS), *self._items])

    def _set_parameter(self, change: Change) -> None:
        """A plain value holds on every day, and so takes the place of any dated ones."""
        name = change.name
        self._parameters[name] = Number(value=_number(change), source=change.source)
        if replaced := self._dated.pop(name, ()):
            message = "This value holds on every day, in place of the case's dated values."
            cure = (
                f"To change just one of those, name it as in {dated_id(name, replaced[-1].start)}."
            )
            self._remarks.append(
                Finding(DATES_REPLACED, "note", message, change.source, name, cure)
            )

    def _set_dated(self, change: Change, name: str, day: str) -> None:
        """Set the value from one day until the next date. Other days keep what they had."""
        if name not in DATABLE:
            cure = f"Set {name} alone. Those that take dates are {', '.join(DATABLE)}."
            raise CurableError("This parameter has one value for the whole cycle.", cure)
        try:
            start = None if day == BEFORE else DATE.read(day)
        except CurableError as error:
            raise CurableError(
                error.reason, f"Write {name}.2019-06-01, or {name}.{BEFORE}."
            ) from None
        value = _number(change)
        values = {each.start: each for each in self._dated.get(name, ())}
        if any(out_of_order(self._dated.get(name, ()))):
            return  # The case is refused for its dates, which sorting them would hide.
        if plain := self._parameters.pop(name, None):
            values[None] = DatedValue(start=None, docket=NO_DOCKET, **dict(plain))
        docket = values[start].docket if start in values else NO_DOCKET
        values[start] = DatedValue(start=start, value=value, docket=docket, source=change.source)
        self._dated[name] = tuple(sorted(values.values(), key=lambda each: each.start or date.min))

    def _set_reading(self, change: Change, name: str) -> None:
        self._readings[name] = Word(value=change.value, source=change.source)

    def _set_class_share(self, change: Change, name: str) -> None:
        self._class_shares[name] = Number(value=_number(change), source=change.source)

    def _set_rate(self, change: Change, month_text: str) -> None:
        month = _parsed(parse_month, month_text)
        rate = MonthRate(month=month, rate=_number(change), source=change.source)
        self._rates[change.name.partition(".")[0]][month] = rate

    def _set_forecast(self, change: Change, rest: str) -> None:
        readers: dict[str, Callable[[Change], object]] = {
            "amount": _number,
            "hv_share": _number,
            "month": lambda change: _parsed(parse_month, change.value),
        }
        position, _, field = rest.partition(".")
        index = _index(position, len(self._forecast))
        if index is None or field not in readers:
            count = len(self._forecast)
            cure = f"Use forecast.N.amount, .month or .hv_share; the forecast has {count} rows."
            raise CurableError("The case has no input of this name.", cure)
        row = self._forecast[index]
        fields = {field: readers[field](change), "source": _amended(row.source, field, change)}
        self._forecast[index] = row.model_copy(update=fields)

    def _set_sales(self, change: Change, _rest: str) -> None:
        places = {
            sales_id(field, row.month, row.customer_class): (index, field)
            for index, row in enumerate(self._sales)
            for field in _SALES_FIELDS
        }
        _set_cell(self._sales, places, change)

    def _set_depreciation(self, change: Change, _rest: str) -> None:
        places = {
            depreciation_id(row.plant, row.account, field): (index, field)
            for index, row in enumerate(self._depreciation)
            for field in ("rate", "balance")
        }
        _set_cell(self._depreciation, places, change)

    def _set_incentive(self, change: Change, rest: str) -> None:
        project, _, field = rest.rpartition(".")
        fields = ("return_on_equity", "in_service")
        if project not in self._incentives or field not in fields:
            known = [incentive_id(name, each) for name in self._incentives for each in fields]
            raise _unknown(change.name, known)
        value: Number | Word
        if field == "in_service":
            value = Word(value=str(_parsed(parse_month, change.value)), source=change.source)
        else:
            value = Number(value=_number(change), source=change.source)
        self._incentives[project] = self._incentives[project].model_copy(update={field: value})

    def _set_item(self, change: Change, item: Item, part: str) -> None:
        project = ""
        if item.name.startswith("wages_") and any(
            r.item == "wages_factor" for r in self._stand_ins
        ):
            message = "This estimate has a stand-in for wages_factor, and uses no wages."
            raise CurableError(message, "Set wages_factor, or enter the wages in the ledger.")
        if item.by_project:
            project, part = self._split_project(change.name, item, part)
        needed = self._periods.needed(item.kind)
        keys = {period: (item.name, period, project) for period in needed}
        amount = _number(change)
        if item.kind is Kind.ANNUAL_LIST and part:
            rows = list(self._in_force.get(keys[needed[0]], []))
            index = _index(part, len(rows))
            if index is None:
                cure = f"It has {len(rows)} rows, counted from 1; {item.name} alone sets the total."
                raise CurableError(f"{item.name} has no row {part!r}.", cure)
            rows[index] = rows[index].model_copy(update={"amount": amount, "source": change.source})
            self._in_force[keys[needed[0]]] = self._edited[keys[needed[0]]] = rows
            return
        is_given = not self._given.isdisjoint(keys.values())
        if part not in needed and (part or (len(needed) > 1 and is_given)):
            example = ".".join(filter(None, (item.name, project, needed[-1])))
            cure = f"Name one period from {span_text(needed)}, as in {example}."
            raise CurableError(f"{item.name} is a {item.kind} item, given period by period.", cure)
        for period in [part] if part else needed:
            entry = Entry(
                item=item.name, period=period, amount=amount, project=project, source=change.source
            )
            self._in_force[entry.key] = self._edited[entry.key] = [entry]

    def _split_project(self, name: str, item: Item, rest: str) -> tuple[str, str]:
        projects = {*self._incentives, *(project for _, _, project in self._in_force if project)}
        project, _, part = rest.rpartition(".")
        if rest in projects:
            return rest, ""
        if project in projects:
            return project, part
        raise _unknown(name, [f"{item.name}.{each}" for each in sorted(projects)])


def _set_cell(rows: list[Any], places: dict[str, tuple[int, str]], change: Change) -> None:
    """Change one figure of a table. `places` has the row and the field of each id."""
    if change.name not in places:
        raise _unknown(change.name, places)
    index, field = places[change.name]
    fields = {field: _number(change), "source": _amended(rows[index].source, field, change)}
    rows[index] = rows[index].model_copy(update=fields)


def _unknown(name: str, known: Iterable[str]) -> CurableError:
    names = list(known)
    cure = suggest(name, names) if names else "Add it to the case's own files first."
    return CurableError("The case has no input of this name.", cure)


def _index(position: str, count: int) -> int | None:
    is_number = position.isascii() and position.isdigit() and len(position) < 10
    return int(position) - 1 if is_number and 1 <= int(position) <= count else None


def _amended(source: Source, field: str, change: Change) -> Source:
    """A row's source, once one of its cells has been changed."""
    note = f"{field} changed by {change.source}"
    return replace(source, text="; ".join(filter(None, (source.text, note))))


def _parsed(parse: Callable[[str], _T], text: str) -> _T:
    try:
        return parse(text)
    except ValueError as error:
        raise CurableError(f"{str(error).rstrip('.')}.", "Correct the value.") from None


def _number(change: Change) -> Decimal:
    value = _parsed(parse_number, change.value)
    least, most = bounds_of(change.name)
    if least is not None and value < least:
        raise CurableError(f"{change.value} is below {least}.", "Correct the value.")
    if most is not None and value > most:
        cure = "Write a rate as 10.05% or as 0.1005." if most == 1 else "Correct the value."
        raise CurableError(f"{change.value} is above {most:,}.", cure)
    if "%" in change.value and most is None:
        raise CurableError(f"{change.value} is a percentage.", "Give the amount itself.")
    return value
