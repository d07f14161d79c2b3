"""All of a workbook's inputs: those that a map gives, and those that can be found unaided."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from form1_inputs.case import LAST_CYCLE, YEAR_BEFORE_CYCLE_1, Case
from form1_inputs.case.input_ids import entry_id
from form1_inputs.case.items import ITEMS, Kind
from statements import Findings, InputError, Source, Values, problem
from statements.options import option
from to4.audit.tie.cell_map import Link, shift_of
from to4.audit.tie.conversions import parameter_shift
from to4.audit.tie.dating import base_year
from to4.audit.tie.drawn_case import CaseDrawer, is_input, item_key, padded, table_key
from to4.audit.tie.figures import WorkbookFigures
from to4.audit.tie.item_matching import (
    UNNAMED_PROJECT,
    Claim,
    ItemMatcher,
)
from to4.audit.tie.schedule_matching import ScheduleMatcher
from to4.audit.tie.vocabulary import LINE_WORDINGS
from to4.cases.loading import compute
from to4.cases.validation.schedules import check_sales
from to4.formula.parameters import PARAMETERS
from to4.formula.periods import Periods
from to4.formula.readings import READINGS, reading_id
from to4.workbooks.opening import OpenedWorkbook

# Readings, and inputs not yet found, move the effect of a dollar by up to about this share.
_EFFECT_TOLERANCE = Decimal("0.15")
_COMPANY = re.compile(r"(?i)\b(?:company|co|corp\w*|inc|llc|electric|power|light|edison|sdg&e)\b")


class InputMatch:
    """`links` has each input's cell by id, and `line_links` the computed lines of a given map."""

    def __init__(
        self, workbook: OpenedWorkbook, given: Mapping[str, Link], cycle: int | None = None
    ) -> None:
        """`cycle` serves where the workbook shows no year. `stated_cycle` is what it shows."""
        self.workbook = workbook
        self.figures = WorkbookFigures(workbook)
        mapped = given["btrr_eu"].cell if "btrr_eu" in given else None
        named = self.figures.final(LINE_WORDINGS["btrr_eu"])
        self.result = workbook.named_result or mapped or named or workbook.result
        self._items = items = ItemMatcher(self.figures, self.result)
        self.is_this_formula = items.is_this_formula
        self.stated_cycle = self._stated_cycle(given)
        self.periods = Periods.of(cycle or self.stated_cycle or self._refuse_yearless())
        self.findings = Findings()
        self.line_links = {id: link for id, link in given.items() if not is_input(id)}
        self._given = dict(self._normalised(given))
        self._schedules: dict[str, Link] = {}
        self.links = self._found()

    @property
    def utility(self) -> str:
        """The company that most sheets' titles name."""
        labels, sheets = self.workbook.labels, self.workbook.model.spreadsheet.sheets
        titles = (title for each in sheets for title in labels.sheet(each.name).pages[0].titles[:4])
        named = Counter(title for title in titles if len(title) < 70 and _COMPANY.search(title))
        name = max(named, key=named.__getitem__, default="")
        is_shouted = name.isupper() and " " in name
        return re.sub(r"\bL(lc|p)\b", lambda m: m[0].upper(), name.title()) if is_shouted else name

    def unmatched_amounts(self, also_matched: Sequence[str] = ()) -> list[str]:
        """The typed amounts that reach the result, and that no input of the formula takes."""
        figures, model = self.figures, self.workbook.model
        cells = [link.cell for link in self.links.values() if link.cell]
        taken = {part for cell in cells for part in figures.parts(cell) or [cell]}
        taken |= {*also_matched, self.result or ""}
        used = model.upstream([self.result]) - taken if self.result else ()
        return [
            id
            for id in figures.ids
            if id in used
            and figures.is_typed(id)
            and figures.amount(id)
            and self.workbook.labels.unit(id).kind == "dollars"
        ]

    def _found(self) -> dict[str, Link]:
        items = self._items
        if self.figures.is_pasted:
            message = "It has values and no formulas, so only the inputs that it cites were taken."
            cure = "Ask for the workbook with its formulas, or name the other cells in a map."
            self.findings.warn("no_formulas", Source(self.workbook.name), message, cure)
        elif self.is_this_formula:
            taken = {link.cell for link in items.links(items.claims, self.periods).values()}
            schedules = ScheduleMatcher(self.figures, self.periods, self.result, taken)
            projects = {claim.project for claim in items.claims if claim.project}
            self._schedules = schedules.links(projects)
            self.findings += schedules.findings
        claims = [*items.claims, *self._borne_out()]
        items.ambiguities.clear()
        links = self._with_given(items.links(claims, self.periods))
        settled = {id.partition(".")[0] for id in self._given} | {
            link.cell for link in self._given.values()
        }
        told = (*items.findings, *items.ambiguities)
        self.findings += [each for each in told if each.name not in settled]
        return links

    def _with_given(self, found: Mapping[str, Link]) -> dict[str, Link]:
        """A map's rows come first. It replaces a list, the forecast or the sales as a whole."""
        families = set(map(_family, self._given))
        cells = {link.cell for link in self._given.values() if link.cell}
        kept = {
            id: link
            for id, link in {**found, **self._schedules}.items()
            if _family(id) not in families and link.cell not in cells
        }
        return kept | self._given

    def _borne_out(self) -> list[Claim]:
        """The doubtful claims whose cells move the result as the formula says that they should."""
        items, periods = self._items, self.periods
        sure = self._with_given(items.links(items.claims, periods))
        taken = {link.cell for link in sure.values()} | {claim.cell for claim in items.claims}
        open_claims = {
            claim: links
            for claim in items.doubtful
            if claim.cell not in taken
            and (period := items.period(claim, periods)) is not None
            and entry_id(claim.name, claim.project, period) not in sure
            and (links := items.links([claim], periods))
        }
        named = [claim for claim in open_claims if claim.is_named]
        likely = self._with_given(items.links([*items.claims, *named], periods))
        if not open_claims or (values := self._trial(likely)) is None:
            return []
        by_cell: dict[str, list[Claim]] = defaultdict(list)
        for claim, links in open_claims.items():
            if self._has_effect(values, claim, *next(iter(links.items()))):
                by_cell[claim.cell].append(claim)
        return [claims[0] for claims in by_cell.values() if len(claims) == 1]

    def _trial(self, links: Mapping[str, Link]) -> Values | None:
        """The formula on what has been found, with a dollar for each figure that has not."""
        case = CaseDrawer(self.workbook, links, self.periods.cycle).case("")
        if any(each.severity == "error" for each in check_sales(case, self.periods)):
            case = case.model_copy(update={"sales": ()})
        return trial_values(case)

    def _has_effect(self, values: Values, claim: Claim, id: str, link: Link) -> bool:
        if id not in values or not (claim.is_named or (link.value(self.workbook) or 0) > 0):
            return False
        theirs = self.figures.effect(link.cell, self.result).scaleb(-(link.shift or 0))
        step = abs(values[id]) / 100 or Decimal("0.01")
        flips = ({reading_id(name): Decimal(1)} for name in READINGS)
        for flip in ({}, *flips):
            start = values.changed(flip)
            ours = (start.changed({id: values[id] + step})["btrr_eu"] - start["btrr_eu"]) / step
            if abs(ours) < Decimal("1e-12"):
                return claim.is_named and not theirs
            if abs(theirs * link.sign / ours - 1) < _EFFECT_TOLERANCE:
                return True
        return False

    def _normalised(self, given: Mapping[str, Link]) -> Iterator[tuple[str, Link]]:
        """A map's inputs under the ids of the formula's lines, each with a unit."""
        figures = self.figures
        for id, link in given.items():
            if not is_input(id):
                continue
            if link.cell and link.shift is None:
                is_rate = id in PARAMETERS
                shift = parameter_shift(figures, id, link.cell) if is_rate else None
                link = replace(link, shift=shift or shift_of(figures.scale(link.cell)))
            if (key := item_key(id)) is None:
                yield id, link
                continue
            item = ITEMS[key.item]
            project = key.project or (UNNAMED_PROJECT if item.by_project else "")
            is_closing = item.kind is Kind.CLOSING and key.part == str(self.periods.closing)
            part = "" if is_closing else key.part or ("1" if _is_list(key.item) else "")
            yield entry_id(key.item, project, part), link

    def _stated_cycle(self, given: Mapping[str, Link]) -> int | None:
        claims = (*self._items.claims, *self._items.doubtful)
        balances = {c.cell for c in claims if c.name in ITEMS and ITEMS[c.name].kind.is_balance}
        keys = filter(None, map(item_key, given))
        years = [int(key.part[:4]) for key in keys if "-" in key.part]
        year = base_year(self.figures, balances) or max(years, default=0)
        cycle = year - YEAR_BEFORE_CYCLE_1
        return cycle if 1 <= cycle <= LAST_CYCLE else None

    def _refuse_yearless(self) -> int:
        message = "Neither its titles nor its balances show a base year of the formula."
        cure = f"Give init the {option('cycle')}, or give tie a {option('case')}."
        raise InputError(problem("cycle", Source(self.workbook.name), message, cure))


def trial_values(case: Case) -> Values | None:
    """An incomplete case's figures, with a dollar for each that it lacks, if they can be worked."""
    keys = [
        (name, project)
        for name, item in ITEMS.items()
        for project in (case.incentives if item.by_project else [""])
    ]
    forecast = tuple(row for row in case.forecast if row.kind != "incentive_cwip")
    try:
        return compute(padded(case.model_copy(update={"forecast": forecast}), keys, Decimal(1)))
    except InputError:
        return None


def _is_list(name: str) -> bool:
    return name in ITEMS and ITEMS[name].kind is Kind.ANNUAL_LIST


def _family(id: str) -> str:
    name = id.partition(".")[0]
    is_table = name in ("forecast", "sales") and table_key(id)
    return name if is_table or _is_list(name) else id
