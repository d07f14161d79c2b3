"""What changed between two workbooks, and what each change is worth in their result."""

from collections.abc import Iterable
from decimal import Decimal, localcontext
from functools import cached_property

from form1_inputs.spreadsheet.as_lines.sheet_lines import SheetLines
from statements import InputError, Line
from statements.arithmetic import CONTEXT, exact_sum
from statements.attribution import Pair
from statements.rule_attribution import Counterparts, attribute_with_rules
from statements.units import round_half_up
from to4.diff.cell_changes import CellChange, cell_changes
from to4.diff.cell_matching import CellMatching
from to4.diff.effects import rounded_to_sum
from to4.workbooks.documents import effect_decimals, effect_unit
from to4.workbooks.opening import LARGEST_SHOWN, OpenedWorkbook

_ZERO = Decimal(0)
# Tracing an effect back to its one cause walks the workbook, so it is done for the largest only.
_MOST_TRACED = 100


class WorkbookComparison:
    """`effects` has one amount for each of `changes`, largest first, and they add up to `change`.

    They are in dollars if the result is money. Where the result is not a number in both
    workbooks, `ends` is None and there are none.
    """

    def __init__(self, old: OpenedWorkbook, new: OpenedWorkbook, result: str | None = None) -> None:
        self.old, self.new = old, new
        self.matching = CellMatching(old, new)
        self.changes = cell_changes(self.matching)
        self.results = self._results(result)
        self.ends: tuple[Decimal, Decimal] | None = None
        self.change = _ZERO
        self.effects: list[Decimal] = []
        first, second = self.results
        if second:
            new.result = second
        if first and second and _is_amount(old, first) and _is_amount(new, second):
            with localcontext(CONTEXT):
                self._attribute(first, second)

    def is_uncertain(self, change: CellChange) -> bool:
        """Whether it reaches the result through a held cell, which hides some of its effect."""
        return change.new in self._behind_held_cells and change.kind != "indirect"

    @cached_property
    def _behind_held_cells(self) -> set[str]:
        model, result = self.new.model, self.results[1]
        return model.upstream(model.held_behind(result)) if result else set()

    def _results(self, named: str | None) -> tuple[str | None, str | None]:
        """The result in each workbook. The old is trusted first: the new may be typed over."""
        old, new, matching = self.old, self.new, self.matching
        if named is not None:
            try:
                second = new.figure(named, "result")
            except InputError as error:
                try:
                    second = matching.later(old.figure(named, "result")) or ""
                except InputError:
                    second = ""
                if not second:
                    raise error from None
            new.named_result = second
            return matching.earlier(second), second
        later = old.result and matching.later(old.result)
        if later and (new.result is None or matching.earlier(new.result)):
            return old.result, later
        return old.result or (new.result and matching.earlier(new.result)), new.result

    def _attribute(self, first: str, second: str) -> None:
        old, new = self.old, self.new
        before = old.values.lines([first])
        carried = (self.matching.later(id) for id, line in before.book.lines.items() if line.listed)
        numeric = (id for id in carried if id and new.values.number(id) is not None)
        after = new.values.lines([second, *numeric])
        figure = before.book.lines[first], after.book.lines[second]
        found = attribute_with_rules(
            before.values, after.values, figure, self._counterparts(before, after)
        )
        start = old.in_dollars(first, before.values[first])
        decimals = effect_decimals(effect_unit(new, second))
        effects = self._by_change(
            {pair: new.in_dollars(second, x) for pair, x in found.items()}, decimals
        )
        if old.scale(first) != new.scale(second):
            what = "the workbooks state it in different units"
            units = old.labels.unit(first).name, new.labels.unit(second).name
            rescaled = new.in_dollars(second, before.values[first]) - start
            effects[CellChange("indirect", first, second, *units, what)] = rescaled
        self.change = round_half_up(exact_sum(*effects.values()), decimals)
        self.ends = round_half_up(start, decimals), round_half_up(start, decimals) + self.change
        rounded = zip(
            effects, rounded_to_sum([*effects.values()], self.change, decimals), strict=True
        )
        ranked = sorted(rounded, key=lambda each: -abs(each[1]))
        self.changes, self.effects = [each for each, _ in ranked], [each for _, each in ranked]

    def _counterparts(self, before: SheetLines, after: SheetLines) -> Counterparts:
        matching = self.matching
        rewritten = {each.new for each in self.changes if each.kind == "formula"}

        def later(line: Line) -> Line | None:
            return after.book.lines.get(matching.later(line.id) or "") if line.listed else None

        def is_in_both(line: Line) -> bool:
            is_old = before.book.lines.get(line.id) is line
            find, other = (matching.later, self.new) if is_old else (matching.earlier, self.old)
            id = find(line.id) if line.listed else None
            return id is not None and other.values.number(id) is not None

        def is_rewritten(pair: Pair) -> bool:
            is_other_cell = pair.before is not None and later(pair.before) is not pair.after
            return is_other_cell or pair.line.id in rewritten

        return Counterparts(later, is_in_both, is_rewritten)

    def _by_change(self, found: dict[Pair, Decimal], decimals: int) -> dict[CellChange, Decimal]:
        effects = dict.fromkeys(self.changes, _ZERO)
        by_old = {each.old: each for each in self.changes if each.old}
        by_new = {each.new: each for each in self.changes if each.new}
        traced = 0
        for pair, effect in sorted(found.items(), key=lambda each: -abs(each[1])):
            old, new = (None if line is None else line.id for line in pair)
            change = by_new.get(new) if new else by_old.get(old or "")
            if change is None and abs(effect) < Decimal(1).scaleb(-decimals - 1):
                # The last digits of a number that another program saved.
                continue
            if change is None and (traced := traced + 1) <= _MOST_TRACED:
                change = self._only_cause(pair, by_old, by_new)
            change = change or self._indirect(pair)
            effects[change] = effects.get(change, _ZERO) + effect
        return effects

    def _only_cause(
        self, pair: Pair, by_old: dict[str, CellChange], by_new: dict[str, CellChange]
    ) -> CellChange | None:
        """The one change that can have moved a held cell, or sent a lookup to another row."""
        causes: dict[CellChange, None] = {}
        for line, workbook, changes in zip(
            pair, (self.old, self.new), (by_old, by_new), strict=True
        ):
            if line is not None and line.listed:
                behind = workbook.model.upstream([line.id])
                causes |= dict.fromkeys(changes[id] for id in behind & changes.keys())
        is_held = pair.line.expr is None
        return _only(causes) or (None if is_held else _only(filter(_is_in_words, causes)))

    def _indirect(self, pair: Pair) -> CellChange:
        old, new = (line.id if line is not None and line.listed else None for line in pair)
        if pair.line.expr is None:
            what = "held, and saved with another value"
        else:
            what = "same formula, but it finds other cells or linked values"
        before = self.old.values.value(old) if old else None
        return CellChange(
            "indirect", old, new, before, self.new.values.value(new) if new else None, what
        )


def _is_amount(workbook: OpenedWorkbook, id: str) -> bool:
    number = workbook.values.number(id)
    return number is not None and abs(number) < LARGEST_SHOWN


def _is_in_words(change: CellChange) -> bool:
    return change.kind == "input" and str in (type(change.before), type(change.after))


def _only(changes: Iterable[CellChange]) -> CellChange | None:
    found = list(changes)
    return found[0] if len(found) == 1 else None
