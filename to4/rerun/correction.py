"""A correction to past cycles: what must be refunded, and what later true-ups return unaided.

A wrong cost of service reaches customers twice: in the true-up of its base year, and in the
rates of its Rate Effective Period. The true-up two cycles on compares those rates' revenue with
that year's own cost, and so returns the second part by itself. No true-up ever revisits the
first, because revenue that billed a true-up is left out (II.D.2.a). So only the first part is
refunded. A later cycle that took a figure from the corrected one, such as an opening balance, is
restated in the same way.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext

from form1_inputs.case import Case, Entry
from statements import InputError, Source, Values, problem
from statements.arithmetic import CONTEXT
from to4.cases.loading import CARRIED, compute
from to4.formula.assembly import interest_rates_of
from to4.formula.interest_true_up import add_interest_true_up
from to4.formula.periods import Periods
from to4.formula.work import Work
from to4.rerun.carrying import HandedOn, carry

# The parts of a BTRR that no later true-up revisits.
SETTLED = ("true_up", "interest_true_up", "other_adjustments")
# The parts that stand for the cost of the Rate Effective Period, which is trued up later.
PROSPECTIVE = ("pyrr", "incentive_pyrr", "fc")
# Adjustments that only some customers paid, and so are refunded to them alone.
OF_SOME_CUSTOMERS = ("end_use_adjustments", "hv_adjustments", "lv_adjustments")
REQUIREMENTS = ("btrr_eu", "hv_trr", "lv_trr")
_NOTHING = Decimal("0.005")


@dataclass(frozen=True, slots=True)
class Restatement:
    """One cycle as filed and as corrected, apart from what earlier corrections carry in."""

    case: Case
    filed: Values
    corrected: Values

    @property
    def periods(self) -> Periods:
        return Periods.of(self.case.cycle)

    def change(self, *ids: str) -> Decimal:
        with localcontext(CONTEXT):
            return sum((self.corrected[id] - self.filed[id] for id in ids), Decimal(0))

    @property
    def is_changed(self) -> bool:
        return self.changes_any(*SETTLED, *PROSPECTIVE, *OF_SOME_CUSTOMERS, *REQUIREMENTS)

    def changes_any(self, *ids: str) -> bool:
        return any(abs(self.change(id)) >= _NOTHING for id in ids)


@dataclass(frozen=True, slots=True)
class CycleEffect:
    """How a cycle would have differed had every earlier one been right, before fees."""

    cycle: int
    # Whether its filed case was given. If not, its interest true-up is projected.
    is_filed: bool
    prospective: Decimal
    true_up: Decimal
    interest_true_up: Decimal
    other_adjustments: Decimal
    # What its true-up as filed collects, or returns, for the error in its base year's rates.
    reversed_by_true_up: Decimal
    # The change in each of REQUIREMENTS, with fees.
    requirements: Mapping[str, Decimal]


class Rerun:
    """Restates each corrected cycle. `filed` and `corrected` are chains of cycles, oldest first."""

    def __init__(self, filed: Sequence[Case], corrected: Sequence[Case]) -> None:
        self.filed = {case.cycle: case for case in filed}
        self.corrected = corrected[-1]
        # Each cycle as it is now known to be right.
        self.cases = self.filed | {case.cycle: case for case in corrected}
        if self.corrected.cycle not in self.filed:
            cycles = " and ".join(map(str, self.filed))
            message = f"It is Cycle {self.corrected.cycle}, and FILED gives only Cycle {cycles}."
            cure = "As FILED, give the same cycle, or a later one that reaches it by `previous`."
            raise InputError(problem("rerun", Source("CORRECTED"), message, cure))
        self.restatements: list[Restatement] = []
        self.handed_on: list[HandedOn] = []
        self._filed_values: dict[int, Values] = {}
        for cycle in self.filed:
            case = self.cases[cycle]
            if cycle - 1 in self.filed:
                case, handed = carry(self.filed[cycle - 1], self.cases[cycle - 1], case)
                self.cases[cycle] = case
                self.handed_on += handed
            if case is not self.filed[cycle]:
                self._restate(case)
        if not self.restatements:
            values = self._as_filed(self.corrected.cycle)
            self.restatements.append(Restatement(self.corrected, values, values))

    def effects(self, last_cycle: int) -> list[CycleEffect]:
        own = {each.case.cycle: each for each in self.restatements}
        effects: dict[int, CycleEffect] = {}
        for cycle in range(min(own), last_cycle + 1):
            prospective, true_up, interest, other = (
                own[cycle].change(*ids) if cycle in own else Decimal(0)
                for ids in (PROSPECTIVE, *((id,) for id in SETTLED))
            )
            with localcontext(CONTEXT):
                carried = self._interest_on(effects[cycle - 1]) if effects else Decimal(0)
                interest += carried
                requirements = self._requirements(cycle, own.get(cycle), carried)
                reversed_amount = sum(
                    (
                        each.prospective * _share_trued_up(each.cycle, cycle)
                        for each in effects.values()
                    ),
                    Decimal(0),
                )
            effects[cycle] = CycleEffect(
                cycle, cycle in self.filed, prospective, true_up, interest, other,
                reversed_amount, requirements,
            )  # fmt: skip
        return list(effects.values())

    def _as_filed(self, cycle: int) -> Values:
        if cycle not in self._filed_values:
            self._filed_values[cycle] = compute(self.filed[cycle])
        return self._filed_values[cycle]

    def _requirements(
        self, cycle: int, own: Restatement | None, interest: Decimal
    ) -> dict[str, Decimal]:
        """A cycle that is not filed takes the fees and the voltage split of the last that is."""
        filed = self._as_filed(min(cycle, max(self.filed)))
        right = own.corrected if own else filed
        right = right.changed({"interest_true_up": right["interest_true_up"] + interest})
        return {id: right[id] - filed[id] for id in REQUIREMENTS}

    def _restate(self, case: Case) -> None:
        filed, corrected = self._as_filed(case.cycle), compute(case)
        if self.restatements:
            earlier = self._as_filed(case.cycle - 1)
            corrected = corrected.changed(_previous_balances(earlier, filed, corrected))
        restatement = Restatement(case, filed, corrected)
        if restatement.is_changed:
            self.restatements.append(restatement)

    def _interest_on(self, earlier: CycleEffect) -> Decimal:
        """The next cycle's interest true-up on the changes alone, which II.E's linearity allows."""
        cycle = earlier.cycle + 1
        model = self.filed.get(cycle) or self.corrected.model_copy(update={"sales": ()})
        year = str(Periods.of(cycle).year)
        changes = tuple(
            Entry(item=item, period=year, amount=getattr(earlier, result), source=Source())
            for result, item in CARRIED.items()
        )
        work = Work(
            Case(
                utility=model.utility,
                cycle=cycle,
                readings=model.readings,
                sales=model.sales,
                interest_rates=model.interest_rates,
                ledger=changes,
            )
        )
        add_interest_true_up(work, interest_rates_of(work))
        return Values(work.book)["interest_true_up"]


def _previous_balances(earlier: Values, filed: Values, corrected: Values) -> dict[str, Decimal]:
    """The previous balances of a cycle that follows a corrected one.

    The refund's own interest stands for what the earlier correction carries in, so they stay as
    filed, unless one was miscopied from the `earlier` cycle as filed and has now been mended.
    """
    balances = {}
    for result, item in CARRIED.items():
        is_mended = abs(filed[item] - earlier[result]) >= 1 and corrected[item] != filed[item]
        balances[item] = earlier[result] if is_mended else filed[item]
    return balances


def _share_trued_up(rates_of: int, by: int) -> Decimal:
    """The part of a year for which one cycle's rates fall in another's True-Up Period."""
    true_up, in_effect = Periods.of(by).true_up, Periods.of(rates_of).rate_effective
    return Decimal(sum(month in in_effect for month in true_up.months) if true_up else 0) / 12
