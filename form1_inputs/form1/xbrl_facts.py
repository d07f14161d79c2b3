"""Picking the fact that stands at a place of the form, among a filing's XBRL facts."""

from collections import Counter
from dataclasses import dataclass
from decimal import Decimal

from form1_inputs.form1.filing import FiledPages, filed_number, plain_text
from form1_inputs.form1.pages import FactLocation, FormPlace, locations
from form1_inputs.form1.xbrl_instance import Context, Fact
from statements.units import round_half_up

ELECTRIC = "ElectricUtilityMember"
# Members that some filers add and others leave off.
_OPTIONAL = frozenset({ELECTRIC, "ElectricPlantInServiceMember", "DirectPayrollDistributionMember"})


@dataclass(frozen=True, slots=True)
class FoundFacts:
    """The facts at one place, by value. A value that is no number is None.

    `remark` says how they were filed, if that is not as FERC's taxonomy has it.
    """

    values: dict[Decimal | None, Fact]
    remark: str

    @property
    def amount(self) -> Decimal | None:
        """The one value that they agree on."""
        return next(iter(self.values)) if len(self.values) == 1 else None

    @property
    def fault(self) -> str:
        return "a value that is not a number" if None in self.values else "values that conflict"


@dataclass(frozen=True, slots=True)
class YearFacts:
    """A filing's facts, by concept. `cover` is the cover's period, which may start late."""

    facts: dict[str, list[Fact]]
    year: int
    cover: Context

    def at(self, location: FactLocation) -> FoundFacts | None:
        axis = (location.row_axis,) if location.row_axis else ()
        for start, end, remark in self._spans(location):
            dated = [
                fact
                for fact in self.facts[location.concept]
                if (fact.context.start, fact.context.end) == (start, end)
                and fact.context.row[:1] in (axis, ())
            ]
            chosen, fallback = _with_members(dated, location.members)
            if chosen:
                exact = (fact for fact in chosen if not _is_rounding(fact, chosen))
                values = {filed_number(fact.text): fact for fact in exact}
                return FoundFacts(values, "; ".join(filter(None, (remark, fallback))))
        return None

    def pages(self) -> FiledPages:
        """Every place's amount. The facts must have been read for all of `locations`."""
        places = locations(self.year)
        uses = {(place.schedule, each) for place, facts in places.items() for each in facts}
        of_fact = Counter(each for _, each in uses)
        of_concept = Counter(concept for _, concept in {(at, each.concept) for at, each in uses})
        found: dict[FormPlace, list[FoundFacts]] = {}
        schedules = set()
        for place, candidates in places.items():
            for location in candidates:
                if facts := self.at(location):
                    found.setdefault(place, []).append(facts)
                    # A fact that several schedules print does not show that this one was filed.
                    is_own = not facts.remark and of_fact[location] == 1
                    if is_own or of_concept[location.concept] == 1:
                        schedules.add(place.schedule)
        amounts = {
            place: _one_amount(facts)
            for place, facts in found.items()
            if place.schedule in schedules or not facts[0].remark
        }
        return FiledPages(amounts, frozenset(schedules))

    def _spans(self, location: FactLocation) -> list[tuple[str, str, str]]:
        """The dates that may stand for a location's period, the proper ones first."""
        year = self.year - location.years_back
        year_end = f"{year}-12-31"
        if location.is_balance:
            opening = [("", f"{year + 1}-01-01", "filed as of January 1")]
            return [("", year_end, ""), *(opening if location.years_back else ())]
        spans = [(f"{year}-01-01", year_end, "")]
        if self.cover.start[:4] == self.cover.end[:4] == str(year):
            remark = f"filed for {self.cover.start} to {self.cover.end}"
            spans.append((self.cover.start, self.cover.end, plain_text(remark)))
        return spans


def _one_amount(found: list[FoundFacts]) -> Decimal | str:
    for each in found:
        if each.amount is None:
            return f"it is filed with {each.fault}"
    amounts = {each.amount for each in found if each.amount} or {Decimal(0)}
    return amounts.pop() if len(amounts) == 1 else "several amounts are filed there"


def _is_rounding(fact: Fact, repeats: list[Fact]) -> bool:
    """Whether it only repeats a more exact fact, in thousands, say."""
    value = filed_number(fact.text)
    if value is None or fact.decimals is None:
        return False
    others = (filed_number(each.text) for each in repeats if each.decimals != fact.decimals)
    return any(
        other is not None and other != value == round_half_up(other, fact.decimals)
        for other in others
    )


def _with_members(facts: list[Fact], members: frozenset[str]) -> tuple[list[Fact], str]:
    """The facts with exactly these members, or else the only ones that can be meant, and how."""
    exact = [fact for fact in facts if fact.context.members == members]
    if exact:
        return exact, ""
    core = members - _OPTIONAL
    near = [fact for fact in facts if fact.context.members - _OPTIONAL == core]
    # Where gas, say, has an amount of its own, the company's figure is not the electric one.
    has_other_utility = any(
        fact.context.members - _OPTIONAL > core and filed_number(fact.text) for fact in facts
    )
    if has_other_utility or len({filed_number(fact.text) for fact in near}) != 1:
        return [], ""
    found = min((fact.context.members for fact in near), key=lambda each: len(each ^ members))
    changes = (("without", members - found), ("with", found - members))
    how = " and ".join(f"{word} {', '.join(sorted(names))}" for word, names in changes if names)
    return near, f"filed {how}"
