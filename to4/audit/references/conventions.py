"""What a formula may do that its reference does not say: a deduction's sign, a change of unit."""

import math
import re
from collections import Counter

from form1_inputs.spreadsheet.addresses import CellAddress
from to4.audit.references.expressions import (
    Expression,
    Working,
    amount,
    cells_of,
    constants_of,
    is_additive,
    negated,
    operation,
    replaced,
    signed_leaves,
)
from to4.audit.references.outline import Outline
from to4.audit.written import LESS, NEGATED

_REDUCES = re.compile(
    r"(?i)credit|accum|reserve|deferred|adit\b|offset|refund|deduct|exclu|retire|contra\b"
    r"|revenues?\b(?! req)"
)
ONLY_REDUCES = re.compile(r"(?i)accum\S* (?:depr|amort|prov)|depr\S* reserve|revenue credit")
# These balances are often debits, so that taking them out rightly adds to a total.
OF_EITHER_SIGN = re.compile(r"(?i)\b(?:219|216\.1|924)\b|comprehensive|aoci|subsidiar|true.?up|/")
_PER_UNIT = re.compile(r"(?i)/|\bper\b|000|thousand|million|percent|%|[km]w|cents|mills")
_MOST_STEPS = 2
_SCALES = (1e3, 1e6, 1e-3, 1e-6, 100.0, 0.01)


class Conventions:
    def __init__(self, outline: Outline) -> None:
        self._outline = outline
        self._probe = outline.probe
        self._stores_negative: dict[str, bool] = {}

    def is_marked_negative(self, id: str) -> bool:
        """Whether its formula or its words make a deduction negative, so that it is to be added."""
        own = self._probe.expression(id)
        if isinstance(own, Working) and own.operator == "neg":
            return True
        return self.is_said_negative(id)

    def is_said_negative(self, id: str) -> bool:
        return any(map(NEGATED.search, self._outline.texts(*CellAddress.of(id)[:2])))

    def is_less(self, id: str) -> bool:
        return bool(LESS.search(self._outline.label(id)))

    def stores_negative(self, sheet: str) -> bool:
        """Whether a sheet's "Less" lines are not mostly positive."""
        if sheet not in self._stores_negative:
            outline = self._outline
            layout = outline.layout(sheet)
            labels = {row: layout.label(row) for row in layout.rows if layout.figures(row)}
            rows = (x for x, text in labels.items() if LESS.search(text))
            rows = (x for x in rows if not OF_EITHER_SIGN.search(labels[x]))
            values = (self._probe.value(outline.figures(sheet, row)[-1]) for row in rows)
            signs = Counter(value < 0 for value in values if value)
            self._stores_negative[sheet] = signs[True] > signs[False]
        return self._stores_negative[sheet]

    def with_signs_as_stored(self, stated: Expression, formula: Expression | None) -> Expression:
        """A minus in words adds a line that is stored negative; a sum subtracts a "Less" line."""
        probe = self._probe
        taken: dict[int, int] = {}
        for leaf, sign in signed_leaves(formula if formula is not None else 0.0):
            if isinstance(leaf, str):
                taken[probe.identity(leaf)] = sign * self._side(leaf)
        turned = set()
        for leaf, sign in signed_leaves(stated):
            if isinstance(leaf, str) and CellAddress.of(leaf).sheet in self._outline.sheets:
                as_taken = taken.get(probe.identity(leaf))
                if as_taken != sign * self._side(leaf) and self._may_turn(leaf, sign, as_taken):
                    turned.add(leaf)
        if not turned or len(cells_of(stated)) == 1:
            return stated
        return replaced(stated, lambda leaf: negated(leaf) if leaf in turned else leaf)

    def _side(self, id: str) -> int:
        return 1 if self._probe.residue(id) == self._probe.identity(id) else -1

    def _may_turn(self, id: str, sign: int, as_taken: int | None) -> bool:
        value, sheet = self._probe.value(id), CellAddress.of(id).sheet
        if sign > 0:
            is_positive = value > 0 or (not value and as_taken is not None)
            is_deducted = self.is_less(id) and is_positive and not self.is_marked_negative(id)
            return is_deducted and not self.stores_negative(sheet)
        if value > 0:
            return False
        if self.is_less(id):
            return self.is_marked_negative(id) or self.stores_negative(sheet)
        is_contra = value < 0 and ONLY_REDUCES.search(self._outline.label(id))
        return self.is_marked_negative(id) or bool(is_contra)

    def may_be_opposite(self, id: str, is_said_negative: bool) -> bool:
        """Whether a deduction has the sign that the totals which take it need, if not as said."""
        value = self._probe.value(id)
        if is_said_negative:
            return value <= 0
        if not self._reduces(id):
            return False
        signs = []
        for total, sign in self.signs_in_totals(id).items():
            # A total of deductions may itself be subtracted.
            later = self.signs_in_totals(total).values() if self._reduces(total) else ()
            signs += [sign * each for each in later or [1]]
        return any(sign * value <= 0 for sign in signs) if signs else value < 0 or self.is_less(id)

    def _reduces(self, id: str) -> bool:
        texts = self._outline.label(id), *self._outline.texts(*CellAddress.of(id)[:2])
        return self.is_less(id) or any(map(_REDUCES.search, texts))

    def signs_in_totals(self, id: str, steps: int = _MOST_STEPS) -> dict[str, int]:
        """Each sum that takes a cell or its allocated share, with -1 if it subtracts it."""
        signs = {}
        for total in self._outline.model.dependents(id):
            own = self._probe.expression(total)
            sign = 0 if own is None else dict(signed_leaves(own)).get(id, 0)
            if own is not None and is_additive(own) and len(cells_of(own)) > 1:
                signs[total] = sign
            elif sign and steps and CellAddress.of(total)[:2] == CellAddress.of(id)[:2]:
                later = self.signs_in_totals(total, steps - 1)
                signs |= {each: sign * later[each] for each in later}
        return signs

    def without_conversion(self, id: str, formula: Expression, stated: Expression) -> Expression:
        """The formula without the thousands and hundreds by which it changes units."""
        scales = set(constants_of(formula)).intersection(_SCALES)
        if not scales or scales & {*constants_of(stated)} or self._has_one_unit(id, formula):
            return formula
        return _unscaled(formula)

    def _has_one_unit(self, id: str, formula: Expression) -> bool:
        cells = [id, *cells_of(formula)]
        sheets = {CellAddress.of(each).sheet for each in cells}
        if len(sheets) > 1 or not is_additive(_unscaled(formula)):
            return False
        labels = self._outline.workbook.labels
        if any(_PER_UNIT.search(f"{labels.of(x).label} {labels.of(x).heading}") for x in cells):
            return False
        return len({(labels.unit(each).kind, labels.unit(each).scale) for each in cells}) == 1

    def converted(self, stated: Expression, formula: Expression, bare: Expression) -> Expression:
        """What is stated, with the change of unit that the formula makes."""

        def rise(expression: Expression) -> float:
            """What doubling its cells adds, which a plugged constant does not disturb."""
            doubled = amount(expression, lambda id: 2 * self._probe.value(id))
            return doubled - self._probe.amount(expression)

        factor = rise(formula) / rise(bare) if rise(bare) else 1.0
        if not any(math.isclose(factor, each) for each in _SCALES) and self._probe.amount(bare):
            factor = self._probe.amount(formula) / self._probe.amount(bare)
        return scaled(stated, next((x for x in _SCALES if math.isclose(factor, x)), 1.0))


def scaled(expression: Expression, factor: float) -> Expression:
    if factor == 1:
        return expression
    if factor > 1:
        return operation("*", expression, float(factor))
    return operation("/", expression, float(round(1 / factor)))


def _unscaled(expression: Expression) -> Expression:
    if not isinstance(expression, Working):
        return expression
    operands = tuple(map(_unscaled, expression.operands))
    if expression.operator in ("*", "/") and operands[1] in _SCALES:
        return operands[0]
    if expression.operator == "*" and operands[0] in _SCALES:
        return operands[1]
    return Working(expression.operator, operands)
