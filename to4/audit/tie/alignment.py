"""Setting a workbook's inputs on the lines of a case, whose rows may differ in order or name."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from form1_inputs.case import Case, ForecastRow
from form1_inputs.case.input_ids import entry_id, forecast_id, sales_id
from form1_inputs.case.items import ITEMS, Kind
from form1_inputs.common.months import Month
from form1_inputs.common.names import fold
from statements import Values
from to4.audit.tie.cell_map import Link
from to4.audit.tie.drawn_case import item_key, padded, table_key
from to4.cases.loading import compute
from to4.workbooks.opening import OpenedWorkbook

_CENT = Decimal("0.01")
# What two rows of a forecast must share to be one row, from the most to the least.
_ROW_KEYS: tuple[Callable[[ForecastRow], object], ...] = (
    lambda row: (fold(row.project), row.amount.quantize(_CENT), row.hv_share),
    lambda row: row.amount.quantize(_CENT),
    lambda row: fold(row.project),
)


@dataclass(frozen=True, slots=True)
class TheirInput:
    """The workbook's value for one of the case's lines, and the cells that it comes from."""

    value: Decimal
    cells: tuple[str, ...]


class AlignedInputs:
    """`values` are the case's own, with a line of zero for each amount that only the workbook has.

    `theirs` and `links` are by the ids of those lines.
    """

    def __init__(
        self, workbook: OpenedWorkbook, case: Case, drawn: Case, links: Mapping[str, Link]
    ) -> None:
        self._workbook, self._case, self._drawn = workbook, case, drawn
        self.theirs: dict[str, TheirInput] = {}
        projects = self._projects()
        forecast, rows = self._forecast()
        keys = {(e.item, projects.get(e.project, "")) for e in drawn.ledger if e.amount}
        extended = padded(case, sorted(keys)).model_copy(update={"forecast": forecast})
        self.values: Values = compute(extended)
        classes = self._classes()
        self.links = {
            renamed: link
            for id, link in links.items()
            if (link.cell or link.word) and (renamed := _renamed(id, projects, rows, classes))
        }
        self._add_values()
        if drawn.forecast:
            self._add_forecast(len(forecast), rows)
        if not classes:
            self._add_sales_totals(links)

    def _add_values(self) -> None:
        for id, link in self.links.items():
            key, value = item_key(id), link.value(self._workbook)
            if key and ITEMS[key.item].kind is Kind.ANNUAL_LIST:
                id = key.item
            if (
                value is not None
                and id in self.values
                and self.values.book.lines[id].unit.is_numeric
            ):
                earlier = self.theirs.get(id, TheirInput(Decimal(0), ()))
                self.theirs[id] = TheirInput(earlier.value + value, (*earlier.cells, link.cell))

    def _projects(self) -> dict[str, str]:
        """The case's name for each of the workbook's incentive projects."""
        ours, theirs = list(self._case.incentives), list(self._drawn.incentives)
        if len(ours) == len(theirs) == 1:
            return {theirs[0]: ours[0]}
        return {name: next((o for o in ours if fold(o) == fold(name)), name) for name in theirs}

    def _forecast(self) -> tuple[tuple[ForecastRow, ...], dict[int, int]]:
        """The case's rows and any others of the workbook, and where each of the workbook's is."""
        ours, theirs = list(self._case.forecast), self._drawn.forecast
        places: dict[int, int] = {}
        for key in _ROW_KEYS:
            free = defaultdict(list)
            for position, row in enumerate(ours, 1):
                if position not in places.values():
                    free[row.kind, row.month, key(row)].append(position)
            for number, row in enumerate(theirs, 1):
                if number not in places and (found := free[row.kind, row.month, key(row)]):
                    places[number] = found.pop(0)
        for number, row in enumerate(theirs, 1):
            if number not in places and row.kind != "incentive_cwip":
                ours.append(row.model_copy(update={"amount": Decimal(0)}))
                places[number] = len(ours)
        return tuple(ours), places

    def _add_forecast(self, count: int, places: Mapping[int, int]) -> None:
        """A row that only the case has is zero in the workbook."""
        for position in set(range(1, count + 1)) - set(places.values()):
            self.theirs[forecast_id(position, "amount")] = TheirInput(Decimal(0), ())

    def _classes(self) -> dict[str, str]:
        """The case's name for each of the workbook's classes, paired by size. Empty if unlike."""
        ours, theirs = _by_size(self._case), _by_size(self._drawn)
        if len(ours) != len(theirs):
            return {}
        if set(ours) == set(theirs):
            return {name: name for name in ours}
        return dict(zip(theirs, ours, strict=True))

    def _add_sales_totals(self, links: Mapping[str, Link]) -> None:
        """Where the classes are unlike, the largest takes what a month's totals differ by."""
        totals: dict[tuple[str, Month], TheirInput] = {}
        for id, link in links.items():
            key, value = table_key(id), link.value(self._workbook)
            if key and key[0] == "sales" and value is not None:
                place = key[2], Month.parse(key[1][:7])
                earlier = totals.get(place, TheirInput(Decimal(0), ()))
                totals[place] = TheirInput(earlier.value + value, (*earlier.cells, link.cell))
        classes = _by_size(self._case)
        for (field, month), total in totals.items():
            ids = [id for name in classes if (id := sales_id(field, month, name)) in self.values]
            if ids:
                others = sum(self.values[id] for id in ids[1:])
                self.theirs[ids[0]] = replace(total, value=total.value - others)


def _by_size(case: Case) -> Sequence[str]:
    sizes: dict[str, Decimal] = defaultdict(Decimal)
    for row in case.sales:
        if row.month.year <= case.base_year:
            sizes[row.customer_class] += row.kwh
    return sorted(sizes, key=lambda name: -sizes[name])


def _renamed(
    id: str, projects: Mapping[str, str], rows: Mapping[int, int], classes: Mapping[str, str]
) -> str | None:
    if key := item_key(id):
        if key.project and key.project not in projects:
            return None
        return entry_id(key.item, projects.get(key.project, ""), key.part)
    match table_key(id):
        case ("forecast", row, field):
            return forecast_id(rows[int(row)], field) if int(row) in rows else None
        case ("sales", row, field) if classes:
            return sales_id(field, Month.parse(row[:7]), classes.get(row[8:], row[8:]))
        case ("sales", _, _):
            return None
        case ("incentives", row, field):
            return f"incentives.{projects.get(row, row)}.{field}"
    return id
