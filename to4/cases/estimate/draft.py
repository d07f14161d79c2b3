"""What the steps of an estimate work on: a case's amounts, and the stand-ins added so far."""

from decimal import Decimal

from form1_inputs.case import Case, Entry, EntryKey
from form1_inputs.case.items import FACTS
from form1_inputs.form1.lines import PAGE_OF
from statements import Findings, Source
from statements.arithmetic import exact_sum
from statements.units import round_half_up
from to4.formula.periods import Periods

ZERO = Decimal(0)
WAGES_FACTOR = "wages_factor"
_FACTOR_DECIMALS = 8


class DraftEstimate:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.periods = Periods.of(case.cycle)
        self.opening, self.closing = str(self.periods.opening), str(self.periods.closing)
        self.year = str(self.periods.year)
        self._known = case.items | FACTS
        self._rows = case.entries()
        self._stand_ins: dict[EntryKey, Entry] = {each.key: each for each in case.stand_ins}
        self._remarks = Findings()
        self._typed = {entry.key for entry in case.ledger}
        self._filed = {
            entry.item
            for entry in case.form1
            if entry.period == self.year or self.opening < entry.period <= self.closing
        }

    def get(self, item: str, period: str = "", project: str = "") -> Decimal | None:
        """The amount for `period`; by default, for the year or at its end."""
        rows = self.rows(item, period, project)
        return exact_sum(*(row.amount for row in rows)) if rows else None

    def amount(self, item: str, period: str = "") -> Decimal:
        """As `get`, for an item that is filled already, or that is nil when it is blank."""
        return self.get(item, period) or ZERO

    def rows(self, item: str, period: str = "", project: str = "") -> list[Entry]:
        return self._rows.get((item, period or self.needed(item)[-1], project), [])

    def needed(self, item: str) -> list[str]:
        return self.periods.needed(self._known[item].kind) if item in self._known else [self.year]

    def lacks(self, item: str) -> bool:
        """Whether the item is absent for every period that the formula needs."""
        return not any(self.rows(item, period) for period in self.needed(item))

    def is_typed(self, item: str, project: str = "") -> bool:
        """Whether the ledger has any row for the item."""
        return any((name, of) == (item, project) for name, _, of in self._typed)

    def has_page(self, page: int) -> bool:
        return any(PAGE_OF.get(item) == page for item in self._filed)

    def has_detail(self, *pages: int) -> bool:
        """Whether these pages were imported whole, so that a line not there was filed blank."""
        return any(item in FACTS and PAGE_OF.get(item) in pages for item in self._filed)

    def fill(
        self, item: str, amount: Decimal, rule: str, period: str = "", project: str = ""
    ) -> None:
        """Stand in for the item, unless it is given."""
        if not self.rows(item, period, project):
            self._put((item, period or self.needed(item)[-1], project), amount, rule)

    def fill_all(self, item: str, amount: Decimal, rule: str) -> None:
        for period in self.needed(item):
            self.fill(item, amount, rule, period)

    def correct(self, item: str, amount: Decimal, rule: str, period: str = "") -> bool:
        """Stand in for a Form 1 figure that cannot be used. False if the ledger gives the item."""
        key = item, period or self.needed(item)[-1], ""
        if key not in self._typed:
            self._put(key, amount, rule)
        return key not in self._typed

    def warn(self, check: str, message: str, cure: str, name: str = "", citation: str = "") -> None:
        self._remarks.warn(f"estimate_{check}", Source(), message, cure, name, citation)

    def finished(self) -> Case:
        order = {item: position for position, item in enumerate((*self.case.items, WAGES_FACTOR))}
        keys = sorted(self._stand_ins, key=lambda key: (order[key[0]], key[2], key[1]))
        remarks = dict.fromkeys((*self.case.remarks, *self._remarks))
        return self.case.model_copy(
            update={
                "is_estimate": True,
                "stand_ins": tuple(self._stand_ins[key] for key in keys),
                "remarks": tuple(remarks),
            }
        )

    def _put(self, key: EntryKey, amount: Decimal, rule: str) -> None:
        item, period, project = key
        amount = round_half_up(amount, _FACTOR_DECIMALS if item == WAGES_FACTOR else 0)
        source = Source(text=f"Estimate: {rule}")
        entry = Entry(item=item, period=period, amount=amount, project=project, source=source)
        self._stand_ins[key] = entry
        self._rows[key] = [entry]


def nil_rule(draft: DraftEstimate, item: str) -> str:
    page = PAGE_OF[item]
    if draft.has_page(page):
        return f"nil, since its line on Form 1 page {page} is blank"
    return f"taken as nil, since Form 1 page {page} is missing"


def within(amount: Decimal, most: Decimal) -> Decimal:
    """The amount, but no less than nil and no more than `most`."""
    return max(ZERO, min(amount, most))
