"""From a path to a utility's workbook with its labels, its changes and its result."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from pathlib import Path

from form1_inputs.case.changes import Change
from form1_inputs.spreadsheet.addresses import CellAddress
from form1_inputs.spreadsheet.contents import LAST_DAY, Value
from form1_inputs.spreadsheet.labels import Labels
from form1_inputs.spreadsheet.meaning.phrases import tidy
from form1_inputs.spreadsheet.model import SpreadsheetModel, open_model
from statements import Findings, InputError, Source, Unit, problem
from statements.options import bad_option, option
from statements.units import DATE, DAY_ZERO, show
from to4.workbooks.changes import NewValue, read_cell_changes
from to4.workbooks.recognising import is_utility_workbook
from to4.workbooks.result_cell import rank_results, repeated

__all__ = ["OpenedWorkbook", "is_utility_workbook", "open_workbook"]

# Past this, a number is shown with an exponent.
LARGEST_SHOWN = 10**18
_MOST_OTHERS_NAMED = 2
_MOST_DECIMALS = 10


class OpenedWorkbook:
    """A workbook's `model`, its `labels`, and its `values` once the `changes` are made."""

    def __init__(
        self,
        path: Path,
        model: SpreadsheetModel,
        result: str | None = None,
        changes: Sequence[Change] = (),
    ) -> None:
        self.path = path
        self.name = path.name
        self.model = model
        self.labels = Labels(model)
        self.remarks = Findings()
        self.named_result = None if result is None else self.figure(result, "result")
        self.changes = read_cell_changes(model, self.labels, changes, self.remarks)
        self.values = model.changed(self.changes) if self.changes else model.base

    @cached_property
    def result(self) -> str | None:
        """The cell in which effects are measured: the one named, or the revenue requirement."""
        return self.named_result or next(iter(self._possible_results), None)

    def required_result(self) -> str:
        if self.result is None:
            message = "No line of it reads as a revenue requirement, to measure effects in."
            cure = f"Name the cell with {option('result')}."
            raise InputError(problem("result", Source(self.name), message, cure))
        return self.result

    @property
    def result_note(self) -> str:
        """A sentence that says which cell was taken as the result."""
        if self.result is None:
            return f"No line reads as a revenue requirement. Name a result with {option('result')}."
        if self.named_result:
            return f"The result is {self.described(self.result)}, as named."
        rest = [each for each in self._possible_results if each != self.result]
        others = "; ".join(map(self.described, rest[:_MOST_OTHERS_NAMED]))
        return (
            f"The final revenue requirement was taken to be {self.described(self.result)}. "
            f"{option('result')} names another{f', such as {others}' if others else ''}."
        )

    def figure(self, text: str, keyword: str) -> str:
        """The id of a cell that the option `keyword` names, which must hold a number."""
        id = self.model.find(text)
        value = self.model.base.value(id)
        if isinstance(value, str | bool) or (value is None and not self.model.formula(id)):
            content = "is empty" if value is None else "holds words"
            raise bad_option(keyword, f"{id} {content}.", "Name a cell that holds a number.")
        return id

    def described(self, id: str) -> str:
        name = self.labels.of(id).name
        return f"{id} ({name})" if name else id

    def source(self, id: str) -> Source:
        return Source(self.name, text=id)

    def scale(self, id: str) -> int:
        """The dollars in a stored 1. A repeat with no stated unit has that of its original."""
        unit = self.labels.unit(id)
        if not unit.is_stated and unit.kind == "dollars":
            own = self.model.base.value(id)
            for other in repeated(self.model, id):
                if self.model.base.value(other) == own and self.labels.unit(other).is_stated:
                    return self.labels.unit(other).scale
        return unit.scale

    def in_dollars(self, id: str, amount: Decimal) -> Decimal:
        return amount * self.scale(id)

    def effect_of(self, corrections: Mapping[str, NewValue]) -> Decimal | None:
        """The result as it stands less the result with cells put right, in dollars, if known."""
        if self.result is None:
            return None
        corrected = self.values.changed(corrections)
        present, right = self.values.number(self.result), corrected.number(self.result)
        if present is None or right is None or self.result in corrected.uncertain:
            return None
        return self.in_dollars(self.result, present - right)

    def unit(self, id: str) -> Unit:
        """How a cell's value is shown, in the workbook's own units."""
        unit = self.labels.unit(id)
        decimals = min(unit.decimals, _MOST_DECIMALS)
        if unit.kind == "date" and self.model.spreadsheet.day_zero == DAY_ZERO:
            value = self.values.value(id)
            return DATE if type(value) is float and 1 <= value < LAST_DAY else Unit("", 4)
        if unit.kind == "percent":
            return Unit("%", max(decimals, 2), "percent")
        # Thousands are shown to the dollar.
        return Unit(unit.name, max(decimals, 3) if unit.scale > 1 else decimals)

    def shown(self, id: str) -> str:
        return self.shown_as(id, self.values.value(id))

    def shown_as(self, id: str, value: Value | Decimal) -> str:
        """Any value, as the cell would show it."""
        if isinstance(value, bool):
            return str(value).upper()
        if isinstance(value, float | Decimal):
            number, unit = Decimal(str(value)), self.unit(id)
            if abs(number) >= LARGEST_SHOWN:
                return f"{value:.3g}"
            if not unit.is_numeric and not 1 <= number < LAST_DAY:
                unit = Unit("")
            text = show(number, unit)
            is_lost = number and not text.strip("()0.,%")
            return f"{value:.3g}" if is_lost else text
        return "empty" if value is None else tidy(str(value))

    def is_amount(self, id: str) -> bool:
        """Whether a cell is a figure, and not a date, a heading or a line's number."""
        sheet, row, column = CellAddress.of(id)
        is_figure = self.labels.sheet(sheet).is_figure(row, column)
        return is_figure and self.labels.unit(id).kind != "date"

    @cached_property
    def _possible_results(self) -> list[str]:
        return rank_results(self.model, self.labels)


def open_workbook(
    path: Path, result: str | None = None, changes: Sequence[Change] = (), recalculate: bool = False
) -> OpenedWorkbook:
    """With `recalculate`, a cell whose saved value is stale follows its formula."""
    model = open_model(path)
    return OpenedWorkbook(path, model.recalculated() if recalculate else model, result, changes)
