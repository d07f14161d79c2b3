"""A case under review: its figures, what `calc` says of it, and its values if it has any."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import cached_property
from statistics import median

from form1_inputs.case import Case
from form1_inputs.case.items import Item
from statements import Finding, InputError, Source, Values
from to4.cases.line_names import LineNames
from to4.cases.validation import validate
from to4.cases.validation.tables import table_source
from to4.formula.assembly import assemble
from to4.formula.footnotes import misplaced_footnotes
from to4.formula.periods import Periods
from to4.formula.readings import READINGS
from to4.review.figures import Figure, Issue, added, forecast_figures, item_figures
from to4.review.year.move import Move

COMPOSITE_DEPRECIATION_RATE = Decimal("0.0252")  # I.B.53
_USUAL_RESERVE_RATIO = Decimal("0.2")
# Below this, a sign of the utility's size is more likely to have been typed in thousands.
_SMALL_PLANT = 20_000_000
# The least effect worth a question, as a share of BTRR_EU: $1.2 million of $800 million.
_MATERIAL = Decimal("0.0015")


class Draft:
    """A case as the checks see it. `values` is None where it cannot be computed."""

    def __init__(self, case: Case, prior: Draft | None = None, origin: str = "") -> None:
        self.case = case
        self.items = case.items
        self.prior = prior
        self.origin = origin
        self.periods = Periods.of(case.cycle)
        self.input_findings = validate(case)
        self.forecast = list(forecast_figures(case))
        self.values = self._evaluate()
        self._figures = item_figures(case)
        self._stand_ins = {entry.item for entry in case.stand_ins}
        # The lines that a warning or an error has been about so far.
        self.reported_ids: set[str] = set()
        # The right amounts of the lines that are in error.
        self.put_right: dict[str, Decimal] = {}
        # The year against the prior one, once that check has run.
        self.moves: list[Move] = []

    @property
    def is_refused(self) -> bool:
        return any(finding.severity == "error" for finding in self.input_findings)

    @property
    def ledger(self) -> Source:
        return table_source(self.case, "ledger")

    def series(self) -> Iterator[tuple[Item, str, list[Figure]]]:
        """Each item that is given, with its project and its figures."""
        for (name, project), figures in self._figures.items():
            yield self.items[name], project, figures

    def figures(self, name: str, project: str = "") -> list[Figure]:
        return self._figures.get((name, project), [])

    def at(self, name: str, period: str, project: str = "") -> Figure | None:
        return next((each for each in self.figures(name, project) if each.period == period), None)

    def of_all_projects(self, *names: str) -> list[Figure]:
        return [each for item, _, rows in self.series() if item.name in names for each in rows]

    def is_stand_in(self, name: str) -> bool:
        return name in self._stand_ins

    def dismiss(self, findings: Iterable[Finding]) -> None:
        """Leave out findings of the input checks that a review has no use for."""
        for finding in list(findings):
            self.input_findings.remove(finding)

    def is_known(self, name: str) -> bool:
        """Whether an item's figures, or its absence, can be relied on to judge another's."""
        figures = self.of_all_projects(name)
        unread = any(item in ("*", name) for item, _, _ in self.case.unread)
        if name in self._stand_ins or unread or any(each.in_doubt for each in figures):
            return False
        reported = (each.name.partition(",")[0] for each in self.reported("missing"))
        return name not in reported

    def amount(self, name: str) -> Decimal:
        """An item as the formula takes it: a balance's mean or a year's total, of all projects."""
        count = len(self.periods.needed(self.items[name].kind))
        return added(self.of_all_projects(name)) / count

    def reported(self, *checks: str) -> list[Finding]:
        return [finding for finding in self.input_findings if finding.check in checks]

    @cached_property
    def size(self) -> Decimal:
        """About how much transmission plant the utility has, though any one figure is wrong."""
        plant, reserve = self.figures("transmission_plant"), self.figures("transmission_reserve")
        signs = [
            *(each.amount for each in plant[:1] + plant[-1:]),
            *(each.amount / _USUAL_RESERVE_RATIO for each in reserve[-1:]),
            added(self.of_all_projects("hv_plant", "lv_plant")),
            added(self.figures("transmission_depreciation")) / COMPOSITE_DEPRECIATION_RATE,
        ]
        positive = [sign for sign in signs if sign > 0] or [Decimal(0)]
        return median([sign for sign in positive if sign > _SMALL_PLANT] or positive)

    @cached_property
    def names(self) -> LineNames:
        return LineNames(*([self.values.book] if self.values else []), items=self.items)

    @cached_property
    def material(self) -> Decimal:
        """The least effect on BTRR_EU that is worth a question."""
        # A gross error in this cycle leaves the prior one's size as it was.
        values = (self.prior and self.prior.values) or self.values
        return _MATERIAL * abs(values["btrr_eu"]) if values else Decimal(0)

    def correct(self, issue: Issue) -> None:
        """Let later checks see the issue's figures as they should have been."""
        if issue.finding.severity == "error":
            self.put_right.update(issue.corrections)
        if issue.finding.severity != "note":
            self.reported_ids.update(issue.corrections, (figure.id for figure in issue.subjects))
        for figure in issue.subjects:
            figure.flagged = True
            figure.in_doubt = figure.id not in issue.corrections
            figure.amount = issue.corrections.get(figure.id, figure.amount)

    def _evaluate(self) -> Values | None:
        case = self.case
        bad_reading = any(
            name in READINGS and word.value not in READINGS[name].options
            for name, word in case.readings.items()
        )
        unusable = self.reported("missing", "in_service", "line_name", "dated_parameter")
        if case.unread or bad_reading or unusable:
            return None
        try:
            work = assemble(case, with_effects=False)
            self.input_findings += [*work.remarks, *misplaced_footnotes(work)]
            return Values(work.book)
        except InputError as error:
            self.input_findings += error.problems
            return None
