"""Finding the formula's items and parameters among a workbook's typed cells and plain sums."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from form1_inputs.case.input_ids import entry_id, incentive_id
from form1_inputs.case.items import ITEMS, Kind, Sign
from form1_inputs.form1.citations import FormCitation
from form1_inputs.form1.lines import LINES
from form1_inputs.form1.pages import is_balance, years_back
from statements import Findings
from to4.audit.form1.cells import cited_cells
from to4.audit.tie.cell_map import Link, shift_of
from to4.audit.tie.cited_items import cited_item, may_be_cited
from to4.audit.tie.conversions import item_shift, item_sign, parameter_shift
from to4.audit.tie.dating import balance_month, stated_period
from to4.audit.tie.figures import WorkbookFigures
from to4.audit.tie.vocabulary import (
    DISTINCTIVE,
    INHERITED,
    INPUT_WORDINGS,
    LOWERS,
    UNCLEAR,
    UNIVERSAL,
    Words,
    inputs_named,
    words_of,
)
from to4.formula.periods import Periods

UNNAMED_PROJECT = "Incentive projects"
_INCENTIVE_RETURN = "incentive_return"
_CITATION, _LABEL = "Form 1 citation", "label"
_FEWEST_DISTINCTIVE = 6
# These are of another year than the Base Period's, as their labels may say.
_UNDATED = ("gross_load", "hv_", "lv_", "other_adj", "end_use_adj")
_REQUIRED = {name for name, item in ITEMS.items() if item.required}
_EXPECTED = _REQUIRED | {name for name, item in ITEMS.items() if item.kind is Kind.ANNUAL_LIST}


@dataclass(frozen=True, slots=True)
class Claim:
    """That a cell holds an item or a parameter."""

    cell: str
    name: str
    matched_by: str
    project: str = ""
    # False where its label has only some of the item's words.
    is_named: bool = True


class ItemMatcher:
    """`claims` are those that a citation or a label bears out. `doubtful` ones need more proof."""

    def __init__(self, figures: WorkbookFigures, result: str | None) -> None:
        self._figures, self._result = figures, result
        self._workbook = figures.workbook
        self._used = self._workbook.model.upstream([result]) if result else set()
        self._citations = {
            figures.original(each.id): each.citation for each in cited_cells(self._workbook)
        }
        self.findings, self.ambiguities = Findings(), Findings()
        self.claims: list[Claim] = []
        self.doubtful: list[Claim] = []
        for id in figures.ids:
            if figures.original(id) == id and figures.parts(id):
                self._consider(id)
        names = {claim.name for claim in (*self.claims, *self.doubtful) if claim.is_named}
        self.is_this_formula = len(names & DISTINCTIVE) >= _FEWEST_DISTINCTIVE
        if figures.is_pasted or not self.is_this_formula:
            self.claims = [claim for claim in self.claims if self._is_universal(claim)]
            self.doubtful = []

    def links(self, claims: Iterable[Claim], periods: Periods) -> dict[str, Link]:
        """The claims that stand, by id. Of several for one figure, one must be plainly the best."""
        claims = list(claims)
        owners = {claim.cell: claim for claim in claims}
        rivals: dict[tuple[str, str, str], list[Claim]] = defaultdict(list)
        for claim in claims:
            period = self.period(claim, periods)
            if period is not None and not self._holds_others(claim, owners):
                rivals[claim.name, claim.project, period].append(claim)
        chosen: dict[tuple[str, str], dict[str, Claim]] = defaultdict(dict)
        links: dict[str, Link] = {}
        for (name, project, period), each in sorted(rivals.items()):
            each = [claim for claim in each if claim.cell in self._used] or each
            if _kind(name) is Kind.ANNUAL_LIST:
                links |= self._list_rows(name, each, owners)
            elif best := self._best(each):
                chosen[name, project][period] = best
        for (name, project), by_period in chosen.items():
            links |= self._series(name, project, by_period)
        return links

    def period(self, claim: Claim, periods: Periods) -> str | None:
        """A balance's month, "" for any other figure, or None if the formula has no use for it."""
        kind = _kind(claim.name)
        if claim.name.startswith("previous_"):
            label = self._workbook.labels.of(claim.cell).label
            is_this_cycles = re.search(rf"(?i)cycle {periods.cycle}\b", label)
            return "" if words_of(label).meanings and not is_this_cycles else None
        if not kind.is_balance:
            month, year, _ = stated_period(self._figures, claim.cell)
            is_other = year not in (None, periods.year) or month not in (
                None,
                periods.closing.number,
            )
            is_dated = claim.name in ITEMS and not claim.name.startswith(_UNDATED)
            return None if is_other and is_dated else ""
        citation, back = self._citations.get(claim.cell), None
        if citation and citation.is_average:
            return None
        if citation and citation.places and is_balance(citation.places[0]):
            back = years_back(citation.places[0]) or int(citation.is_last_years)
        found = str(balance_month(self._figures, claim.cell, kind, periods, back))
        if found not in periods.needed(kind):
            return None
        return "" if kind is Kind.CLOSING else found

    def _consider(self, id: str) -> None:
        figures, citation = self._figures, self._citation_of_series(id)
        carriers = [each for each in figures.carriers(id) if figures.is_figure(each)]
        if cited := cited_item(citation):
            self._claim_cited(id, cited)
            return
        named = [found for cell in carriers if (found := self._named(cell, id))]
        clear = [(name, words) for name, words in named if _is_clear(name, words)]
        if (own := self._named(id, id)) in clear:
            clear = [own]
        names = {name for name, _ in clear}
        if len(names) == 1 and may_be_cited(clear[0][0], citation):
            name, words = clear[0]
            self.claims.append(Claim(id, name, _LABEL, self._project(id, name, words)))
        elif not names:
            hinted = {name for name, _ in named} or self._hinted(id, carriers)
            self.doubtful += [
                Claim(id, name, "label and effect", is_named=bool(named))
                for name in sorted(hinted)
                if may_be_cited(name, citation) and self._has_unit_of(id, name)
            ]

    def _citation_of_series(self, id: str) -> FormCitation | None:
        """Its own citation, or else that of a balance with which it is averaged."""
        figures = self._figures
        others = (figures.original(e) for mean in figures.means(id) for e in figures.operands[mean])
        return next(filter(None, map(self._citations.get, (id, *others))), None)

    def _claim_cited(self, id: str, item: str) -> None:
        words = self._figures.own_words(id)
        named = () if words.unknown else inputs_named(words)
        # "General Plant" may stand for its reserve or its depreciation, under a heading.
        if named and not INPUT_WORDINGS[item].admits(words):
            message = f"Its Form 1 citation is that of {item}, and its label that of {named[0]}."
            cure = "If it is either, name it in the map."
            self.findings.warn("ambiguous", self._workbook.source(id), message, cure, id)
        elif id in self._citations:
            self.claims.append(Claim(id, item, _CITATION))
        elif ITEMS[item].kind.is_balance:
            self.claims.append(Claim(id, item, "average with a cited balance"))

    def _named(self, described: str, id: str) -> tuple[str, Words] | None:
        """The item that one cell's label makes of another, which it repeats or averages."""
        own = self._figures.own_words(described)
        for words in self._figures.readings(described):
            names = [name for name in inputs_named(words) if self._has_unit_of(id, name)]
            if len(names) == 1 and (words == own or not self._works_against(id, names[0])):
                return names[0], words
        return None

    def _works_against(self, id: str, name: str) -> bool:
        """Whether more of it moves the result the wrong way for an item that cannot be negative."""
        if name not in ITEMS or name in UNCLEAR or ITEMS[name].sign is not Sign.POSITIVE:
            return False
        effect = self._figures.effect(id, self._result) * self._figures.amount(id)
        return bool(effect) and (effect < 0) != (name in LOWERS)

    def _hinted(self, id: str, carriers: Sequence[str]) -> set[str]:
        """The lists that its label names in part, and the required items that it leaves open."""
        figures = self._figures
        if id not in self._used or not figures.amount(id):
            return set()
        labels = [figures.own_words(each) for each in carriers]
        hinted = {n for n in _EXPECTED for words in labels if INPUT_WORDINGS[n].is_hinted(words)}
        if not figures.is_typed(id):
            return hinted
        words = labels[0] | figures.title_words(id).known(INHERITED)
        return hinted | {name for name in _REQUIRED if INPUT_WORDINGS[name].admits(words)}

    def _has_unit_of(self, id: str, name: str) -> bool:
        unit, size = self._workbook.labels.unit(id), abs(self._figures.amount(id))
        if name in ITEMS or name == "valley_rainbow":
            is_energy = unit.name.lower().endswith("wh")
            return unit.kind != "percent" and (not is_energy or name == "gross_load_mwh")
        return size < 100 and self._figures.is_typed(id)

    def _project(self, id: str, name: str, words: Words) -> str:
        """An incentive project's name is whatever else its label or its section says."""
        if not _is_by_project(name):
            return ""
        label = self._workbook.labels.of(id)
        unknown = words.unknown or words_of(label.section).unknown
        written = f"{label.label} {label.heading} {label.section}".split()
        kept = (word.strip("(),:;-") for word in written)
        return " ".join(dict.fromkeys(w for w in kept if w.lower() in unknown)) or UNNAMED_PROJECT

    def _is_universal(self, claim: Claim) -> bool:
        if claim.matched_by != _LABEL:
            return True
        # An amount of nil cannot show which way it works, and so cannot bear out its label.
        is_telling = claim.cell in self._used and (
            claim.name not in ITEMS or bool(self._figures.amount(claim.cell))
        )
        is_sound = is_telling and not self._works_against(claim.cell, claim.name)
        return is_sound and (claim.name in LINES or claim.name in UNIVERSAL)

    def _holds_others(self, claim: Claim, owners: dict[str, Claim]) -> bool:
        """Whether it is a sum in which another figure of the formula is a term."""
        parts = self._figures.parts(claim.cell) or {}
        others = [
            owner
            for part in parts
            if (owner := owners.get(part))
            and (owner.name, owner.project) != (claim.name, claim.project)
        ]
        if _kind(claim.name) is Kind.ANNUAL_LIST:
            return any(each.name in ITEMS and ITEMS[each.name].required for each in others)
        return bool(others) and claim.matched_by != _CITATION

    def _best(self, rivals: list[Claim]) -> Claim | None:
        figures = self._figures
        rivals = [each for each in rivals if each.matched_by == _CITATION] or rivals
        parts = {each: figures.parts(each.cell) or {} for each in rivals}
        widest = max(rivals, key=lambda each: len(parts[each]))
        if all(parts[each].keys() <= parts[widest].keys() for each in rivals):
            terms = [figures.amount(id) * Decimal(n) for id, n in parts[widest].items()]
            # A total stands for its parts, but a net amount does not stand for the gross one.
            if len(rivals) == 1 or not min(terms) < 0 < max(terms):
                return widest
            rivals.remove(widest)
        if len({abs(figures.amount(e.cell)) * figures.scale(e.cell) for e in rivals}) == 1:
            return rivals[0]
        cells = ", ".join(each.cell for each in rivals[:4])
        message = f"It may be in any of {cells}, which differ, so it was left blank."
        source, name = self._workbook.source(rivals[0].cell), rivals[0].name
        self.ambiguities.warn("ambiguous", source, message, "Name its cell in the map.", name)
        return None

    def _list_rows(
        self, name: str, claims: Sequence[Claim], owners: dict[str, Claim]
    ) -> dict[str, Link]:
        """Each typed amount of a list, once, signed as its total is."""
        figures, rows = self._figures, {}
        for claim in sorted(claims, key=lambda each: -len(figures.parts(each.cell) or ())):
            parts = figures.parts(claim.cell) or {}
            sign = item_sign(figures, name, [claim.cell], self._result)
            for part, multiple in parts.items():
                if part not in rows and owners.get(part, claim).name == name:
                    shift, turned = shift_of(figures.scale(part)), -1 if multiple < 0 else 1
                    rows[part] = Link(part, shift, sign * turned, claim.matched_by)
        return {entry_id(name, part=n): link for n, link in enumerate(rows.values(), 1)}

    def _series(self, name: str, project: str, claims: dict[str, Claim]) -> dict[str, Link]:
        figures = self._figures
        cells = [claim.cell for claim in claims.values()]
        if name in ITEMS:
            sign = item_sign(figures, name, cells, self._result)
            return {
                entry_id(name, project, period): Link(
                    claim.cell, item_shift(figures, name, claim.cell), sign, claim.matched_by
                )
                for period, claim in claims.items()
            }
        id = incentive_id(project, "return_on_equity") if project else name
        shift = parameter_shift(figures, "return_on_equity" if project else name, cells[0])
        return {id: Link(cells[0], shift, 1, claims[""].matched_by)}


def _kind(name: str) -> Kind:
    return ITEMS[name].kind if name in ITEMS else Kind.ANNUAL


def _is_by_project(name: str) -> bool:
    return name == _INCENTIVE_RETURN or (name in ITEMS and ITEMS[name].by_project)


def _is_clear(name: str, words: Words) -> bool:
    return not words.unknown or _is_by_project(name)
