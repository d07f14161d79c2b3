"""Setting one cell against one reference."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from form1_inputs.spreadsheet.addresses import CellAddress
from to4.audit.references.conventions import Conventions, scaled
from to4.audit.references.expressions import (
    Expression,
    Working,
    cells_of,
    constants_of,
    linked_cell,
    negated,
    pointers_of,
    replaced,
)
from to4.audit.references.outline import Outline, UnplacedError
from to4.audit.references.placing import ABOUT, Placer, gap
from to4.audit.references.wording import Reference

# Of two readings equally far from a formula, the one that has its constants is the nearer.
_CONSTANT_WEIGHT = 0.1
# A less likely reading must be this much nearer to the cell to be preferred.
_LIKELIER_BY = 0.3


@dataclass(frozen=True, slots=True)
class Verdict:
    """`stated` is the reading nearest to the cell, or None, for the `reason` given.

    `stray` are the cells that the formula takes and the reference does not name, `lacking` the
    reverse, and `shared` the rest. `formula` is None if it is typed or more than arithmetic.
    """

    cell: str
    reference: Reference
    stated: Expression | None = None
    formula: Expression | None = None
    agrees: bool = False
    is_typed: bool = False
    stray: tuple[str, ...] = ()
    lacking: tuple[str, ...] = ()
    shared: tuple[str, ...] = ()
    constants: tuple[float, ...] = ()
    distance: float = math.inf
    reason: str = ""

    @property
    def is_near(self) -> bool:
        """Whether one slip would make the formula of what is stated."""
        if self.formula is None:
            return False
        if not self.stray and len(self.shared) >= len(self.lacking):
            return bool(self.shared)
        return len(self.stray) <= 1 >= len(self.lacking) and bool(self.shared)


class Comparer:
    def __init__(self, outline: Outline) -> None:
        self.outline = outline
        self.conventions = Conventions(outline)
        self._probe = outline.probe
        self._placers: dict[str, Placer] = {}

    def placer(self, id: str) -> Placer:
        if id not in self._placers:
            self._placers[id] = Placer(self.outline, id)
        return self._placers[id]

    def compare(self, id: str, reference: Reference, readings: Iterable[Expression]) -> Verdict:
        """The first reading that agrees, or else the nearest."""
        placer = self.placer(id)
        best = Verdict(id, reference, reason="its wording is not understood")
        runs = None
        for number, reading in enumerate(readings):
            own_runs = sum(bool(each.last_line) for each in pointers_of(reading))
            runs = own_runs if runs is None else runs
            # "Line 6-9" is a run only if the formula adds one. Else it would excuse a wrong sign.
            if own_runs > runs and len(placer.used) <= 2 and not self._probe.is_typed(id):
                continue
            try:
                stated = placer.placed(reading)
                self._require_other_figure(placer, stated)
            except UnplacedError as error:
                best = best if number else replace(best, reason=str(error))
                continue
            verdict = self.against(id, reference, stated)
            if verdict.agrees:
                return verdict
            if best.stated is None or verdict.distance + _LIKELIER_BY < best.distance:
                best = verdict
        return best

    def _require_other_figure(self, placer: Placer, stated: Expression) -> None:
        cells, formula = cells_of(stated), placer.formula
        is_idle = placer.id in cells or not any(map(self._probe.residue, cells))
        if is_idle and (formula is None or not self._probe.agree(stated, formula)):
            raise UnplacedError("it names no other figure")

    def against(self, id: str, reference: Reference, stated: Expression) -> Verdict:
        probe, placer = self._probe, self.placer(id)
        formula = placer.formula
        if formula is not None and probe.agree(formula, stated):
            return Verdict(id, reference, stated, formula, True, shared=tuple(cells_of(stated)))
        stated = self.conventions.with_signs_as_stored(stated, formula)
        if probe.is_typed(id):
            return self._typed(id, reference, stated)
        named = [each for each in cells_of(stated) if probe.residue(each)]
        identities = set(map(probe.identity, named))
        verdict = Verdict(
            id,
            reference,
            stated,
            formula,
            stray=tuple(x for x in placer.used if probe.identity(x) not in identities),
            lacking=tuple(each for each in named if not placer.uses(each)),
            shared=tuple(filter(placer.uses, named)),
        )
        if formula is None:
            agrees = _is_close(probe.value(id), probe.amount(stated)) and not verdict.lacking
            return replace(verdict, agrees=agrees, distance=len(verdict.lacking))
        return self._worked(verdict, formula, stated)

    def _worked(self, verdict: Verdict, formula: Expression, stated: Expression) -> Verdict:
        id, probe, conventions = verdict.cell, self._probe, self.conventions
        bare = conventions.without_conversion(id, formula, stated)
        is_negative = isinstance(stated, Working) and stated.operator == "neg"
        is_opposite = conventions.may_be_opposite(id, is_negative and verdict.reference.is_negated)
        is_opposite &= verdict.reference.is_negated or not is_negative
        if (
            probe.agree(bare, stated)
            or (is_opposite and probe.agree(bare, negated(stated)))
            or self._differs_only_in_constants(verdict, bare, stated)
        ):
            return replace(verdict, agrees=True)
        if is_opposite and linked_cell(stated) and probe.amount(stated) * probe.value(id) < 0:
            # A deduction linked to the wrong line keeps the minus that it was written with.
            has_minus = isinstance(bare, Working) and bare.operator == "neg"
            stated = negated(stated) if has_minus != is_negative else stated
        ours, theirs = Counter(constants_of(bare)), Counter(constants_of(stated))
        stray = tuple(x for x in verdict.stray if probe.residue(x) or len(verdict.lacking) == 1)
        added, dropped = (ours - theirs).total(), (theirs - ours).total()
        distance = max(len(stray) + added, len(verdict.lacking) + dropped)
        return replace(
            verdict,
            stated=conventions.converted(stated, formula, bare),
            stray=stray,
            constants=tuple((ours - theirs).elements()),
            distance=distance + (added + dropped) * _CONSTANT_WEIGHT,
        )

    def _differs_only_in_constants(
        self, verdict: Verdict, formula: Expression, stated: Expression
    ) -> bool:
        """The eighth that a reference states may have a cell, and a typed factor of 1 may not."""
        probe = self._probe
        if verdict.stray and not constants_of(stated):
            return False
        fixed = [*verdict.stray, *(x for x in verdict.lacking if probe.value(x) == 1)]
        if not fixed or not all(probe.is_typed(probe.origin(each)) for each in fixed):
            return False

        def settled(leaf: Expression) -> Expression:
            return probe.value(leaf) if isinstance(leaf, str) and leaf in fixed else leaf

        first, second = replaced(formula, settled), replaced(stated, settled)
        is_alike = len(fixed) == len(verdict.stray) + len(verdict.lacking)
        is_equal = _is_close(probe.amount(first), probe.amount(second))
        return probe.agree(first, second) or (is_alike and is_equal)

    def _typed(self, id: str, reference: Reference, stated: Expression) -> Verdict:
        """A typed number says by its size and sign which unit and sign the formula had."""
        probe, value = self._probe, self._probe.value(id)
        stated = min(self._in_each_unit(id, stated), key=lambda x: gap(probe.amount(x), value))
        is_turned = probe.amount(stated) * value < 0
        if is_turned and self.conventions.may_be_opposite(id, reference.is_negated):
            stated = negated(stated)
        lacking = tuple(filter(probe.residue, cells_of(stated)))
        distance = gap(probe.amount(stated), value)
        return Verdict(id, reference, stated, is_typed=True, lacking=lacking, distance=distance)

    def _in_each_unit(self, id: str, stated: Expression) -> Iterator[Expression]:
        labels, cells = self.outline.workbook.labels, cells_of(stated)
        away = [x for x in cells if CellAddress.of(x).sheet != CellAddress.of(id).sheet]
        is_of_amounts = not all(map(self.outline.is_ratio, away))
        if len(away) == len(cells) and is_of_amounts and not constants_of(stated):
            yield scaled(stated, max(labels.unit(x).scale for x in away) / labels.unit(id).scale)
        yield stated
        if away or "/" in self.outline.label(id):
            value, right = self._probe.value(id), self._probe.amount(stated)
            yield from (scaled(stated, x) for x in (1e3, 1e-3) if gap(right * x, value) < ABOUT)


def _is_close(first: float, second: float) -> bool:
    return bool(first) and math.isclose(first, second, rel_tol=1e-9)
