"""A Form 1 filed as XBRL, from 2021 on."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from form1_inputs.case.items import ITEMS, Kind
from form1_inputs.form1.filing import (
    Form1Figure,
    Form1Filing,
    citation,
    filed_number,
    plain_text,
    unreadable,
    wrong_form,
)
from form1_inputs.form1.free_text import FreeTextRow, line_figures, tax_figures
from form1_inputs.form1.lines import LINES, FormLine
from form1_inputs.form1.xbrl_instance import Context, Fact, read_facts
from statements import Findings, Source, refuse
from statements.arithmetic import exact_sum
from statements.units import round_half_up

_ELECTRIC = "ElectricUtilityMember"
# Members that some filers add and others leave off.
_OPTIONAL = frozenset(
    {_ELECTRIC, "ElectricPlantInServiceMember", "DirectPayrollDistributionMember"}
)
_DATES = ("ReportDate", "AttestationDate")
_NAMES = ("RespondentLegalName", "CompanyIdentifier")
_COVER = ("FormType", "ReportYear", "ReportPeriod", "SubmissionType", *_NAMES, *_DATES)
_TAX_AXIS, _LINE_AXIS = "TaxesAccruedPrepaidAndChargedAxis", "TransmissionLineStatisticsAxis"
_ORDER = "OrderNumber"
_TAX = "TaxesAccruedPrepaidAndCharged"
_TAX_TEXTS = ("DescriptionOfTaxesAccruedPrepaidAndCharged", "TypeOfTax")
_LINE_TEXTS = ("TransmissionLineStartPoint", "TransmissionLineEndPoint")
_VOLTAGE = "OperatingVoltageOfTransmissionLine"
_COST = "OverallCostOfTransmissionLine"
_LENGTHS = (
    "LengthForStandAloneTransmissionLines",
    "LengthForTransmissionLinesAggregatedWithOtherStructures",
)
_TAX_CONCEPTS = (_TAX, *_TAX_TEXTS)
_LINE_CONCEPTS = (_COST, _VOLTAGE, *_LENGTHS, *_LINE_TEXTS)
_CONCEPTS = {*_COVER, _ORDER, *_TAX_CONCEPTS, *_LINE_CONCEPTS} | {
    line.concept for line in LINES.values()
}


def read_xbrl(content: bytes, file: str) -> Form1Filing:
    facts = read_facts(content, file, _CONCEPTS, (_TAX_AXIS, _LINE_AXIS))
    cover = {concept: facts[concept][0].text for concept in _COVER if facts[concept]}
    year = _report_year(cover, file)
    instance = _Instance(facts, file, year, facts["ReportYear"][0].context, Findings())
    figures = [figure for line in LINES.values() for figure in instance.figures(line)]
    refuse(instance.problems)
    _require_calendar_year(instance, figures)
    figures += _taxes(instance)
    figures += _transmission_lines(instance)
    dates = [cover.get(concept, "")[:10] for concept in _DATES]
    signed = max((day for day in dates if re.fullmatch(r"\d{4}-\d\d-\d\d", day)), default="")
    is_resubmission = cover.get("SubmissionType", "").upper().startswith("R")
    name, identifier = (plain_text(cover.get(concept, ""))[:200] for concept in _NAMES)
    return Form1Filing(
        name or file, identifier, year, file, tuple(figures), signed, is_resubmission
    )


def _report_year(cover: dict[str, str], file: str) -> int:
    form = plain_text(cover.get("FormType", "")).upper().removeprefix("FORM").strip()[:20]
    if not form:
        raise wrong_form(file, "This XBRL instance names no FERC form, so it is not a Form 1.")
    if form != "1":
        name = re.sub(r"^(\d+)([A-Z])", r"\1-\2", form)
        raise wrong_form(file, f"This is FERC Form {name}, not Form 1.")
    if cover.get("ReportPeriod", "").upper() in ("Q1", "Q2", "Q3"):
        raise wrong_form(file, "This is a quarterly report (Form 3-Q), not the annual Form 1.")
    if not re.fullmatch(r"20\d\d", cover.get("ReportYear", ""), re.ASCII):
        raise unreadable(file, "The filing does not say which year it reports.")
    return int(cover["ReportYear"])


def _require_calendar_year(instance: "_Instance", figures: list[Form1Figure]) -> None:
    cover, closing = instance.cover, f"{instance.year}-12"
    if cover.end != f"{closing}-31" and all(each.period != closing for each in figures):
        message = (
            f"The filing's year ends on {plain_text(cover.end)}, and it has no balances for "
            f"December 31, {instance.year}. A Base Period is a calendar year (I.B.6)."
        )
        raise unreadable(instance.file, message, "Give a Form 1 for a calendar year.")


@dataclass(frozen=True, slots=True)
class _Instance:
    """Picks a year's figures from facts. `cover` is the cover's period, which may start late."""

    facts: dict[str, list[Fact]]
    file: str
    year: int
    cover: Context
    problems: Findings

    def figures(self, line: FormLine) -> Iterator[Form1Figure]:
        for period in line.periods(self.year):
            for start, end, remark in self._spans(period):
                dated = [
                    fact
                    for fact in self.facts[line.concept]
                    if (fact.context.start, fact.context.end) == (start, end)
                    and not fact.context.row
                ]
                chosen, fallback = _with_members(dated, line.members)
                if chosen:
                    remarks = "; ".join(filter(None, (remark, fallback)))
                    source = citation(self.year, line.page, line.line, remarks)
                    if (amount := self._amount(line, period, chosen)) is not None:
                        yield Form1Figure(line.item, period, amount, source)
                    break

    def rows(self, concepts: tuple[str, ...], axis: str) -> list[tuple[str, dict[str, str]]]:
        """This year's free-text rows, in the page's order: each one's key and its texts."""
        rows: dict[str, dict[str, str]] = {}
        for concept in (*concepts, _ORDER):
            for fact in self.facts[concept]:
                context = fact.context
                column = {_ELECTRIC} if concept == _TAX else set()
                is_on_page = context.row[:1] == (axis,) and context.members == column
                if is_on_page and context.end == f"{self.year}-12-31":
                    rows.setdefault(context.row[1], {})[concept] = fact.text
        return sorted(rows.items(), key=lambda row: _number(row[1], _ORDER))

    def _spans(self, period: str) -> list[tuple[str, str, str]]:
        """The dates that may stand for a period, the proper ones first."""
        year_end = f"{period[:4]}-12-31"
        if period == str(self.year):
            spans = [(f"{period}-01-01", year_end, "")]
            if self.cover.start[:4] == period and self.cover.end[:4] == period:
                remark = f"filed for {self.cover.start} to {self.cover.end}"
                spans.append((self.cover.start, self.cover.end, plain_text(remark)))
            return spans
        if period == f"{self.year}-12":
            return [("", year_end, "")]
        return [("", year_end, ""), ("", f"{self.year}-01-01", "filed as of January 1")]

    def _amount(self, line: FormLine, period: str, facts: list[Fact]) -> Decimal | None:
        """The one value that the facts agree on. A fault matters only if the formula needs it."""
        values = {filed_number(fact.text): fact for fact in facts}
        values = {value: fact for value, fact in values.items() if not _is_rounding(fact, facts)}
        if len(values) == 1 and None not in values:
            return next(iter(values))
        item = ITEMS.get(line.item)
        if item and not (item.kind is Kind.CLOSING and period != f"{self.year}-12"):
            found = " and ".join(
                f"{plain_text(fact.text)[:30]} on line {fact.file_line}" for fact in values.values()
            )
            fault = "a value that is not a number" if None in values else "values that conflict"
            message = (
                f"Page {line.page}, line {line.line} ({line.concept}) has {fault} for {period}: "
                f"{found} of the file."
            )
            cure = "Use a corrected filing, or mend the wrong one in a copy of the file."
            self.problems.error("form1", Source(self.file), message, cure, line.item)
        return None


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


def _taxes(instance: _Instance) -> list[Form1Figure]:
    rows = [
        # With no description, the row's key is the only text that names the tax.
        FreeTextRow(_joined(cells, _TAX_TEXTS) or plain_text(key), _number(cells, _TAX))
        for key, cells in instance.rows(_TAX_CONCEPTS, _TAX_AXIS)
    ]
    return tax_figures(instance.year, rows)


def _transmission_lines(instance: _Instance) -> Iterator[Form1Figure]:
    costs, miles = [], []
    for _, cells in instance.rows(_LINE_CONCEPTS, _LINE_AXIS):
        text, voltage = _joined(cells, _LINE_TEXTS), _number(cells, _VOLTAGE)
        costs.append(FreeTextRow(text, _number(cells, _COST), voltage))
        miles.append(
            FreeTextRow(text, exact_sum(*(_number(cells, each) for each in _LENGTHS)), voltage)
        )
    return line_figures(instance.year, costs, miles)


def _joined(cells: dict[str, str], concepts: tuple[str, ...]) -> str:
    texts = dict.fromkeys(plain_text(cells[each]) for each in concepts if each in cells)
    return ", ".join(texts)[:200]


def _number(cells: dict[str, str], concept: str) -> Decimal:
    return filed_number(cells.get(concept, "")) or Decimal(0)
