"""A Form 1 filed as XBRL, from 2021 on."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import partial

from form1_inputs.case.items import ITEMS, Kind
from form1_inputs.form1.filing import (
    FiledPages,
    Form1Figure,
    Form1Filing,
    citation,
    plain_text,
    unreadable,
    wrong_form,
)
from form1_inputs.form1.lines import LINES, SUMS, FormLine
from form1_inputs.form1.pages import locations
from form1_inputs.form1.xbrl_facts import FoundFacts, YearFacts
from form1_inputs.form1.xbrl_instance import Context, Fact, read_facts
from form1_inputs.form1.xbrl_rows import ROW_AXES, ROW_CONCEPTS, row_figures
from statements import Finding, Findings, Source, refuse, warning

_DATES = ("ReportDate", "AttestationDate")
_NAMES = ("RespondentLegalName", "CompanyIdentifier")
_COVER = ("FormType", "ReportYear", "ReportPeriod", "SubmissionType", *_NAMES, *_DATES)
_FIRST_XBRL_YEAR = 2021
_YEAR_END = re.compile(r"20\d\d-12-31", re.ASCII)
_SUMMED = {part: item for item, parts in SUMS.items() for part in parts}


def read_xbrl(content: bytes, file: str, earlier: Sequence[tuple[str, bytes]] = ()) -> Form1Filing:
    """Read an instance. If it holds only changes, `earlier` are the instances that it changes."""
    instances = (*earlier, (file, content))
    places = locations(_FIRST_XBRL_YEAR)
    concepts = {
        location.concept
        for line in LINES.values()
        for place in line.places(_FIRST_XBRL_YEAR).values()
        for location in places.get(place, ())
    }
    facts = _merged_facts(instances, {*_COVER, *ROW_CONCEPTS, *concepts}, ROW_AXES)
    cover = {concept: facts[concept][0].text for concept in _COVER if facts[concept]}
    stated, period = _stated_year(cover, file), facts["ReportYear"][0].context
    year = _reported_year(stated, period, [fact for each in concepts for fact in facts[each]])
    filed, problems = YearFacts(facts, year, period), Findings()
    figures = [each for line in LINES.values() for each in _figures(filed, line, file, problems)]
    refuse(problems)
    _require_calendar_year(filed, figures, file)
    dates = [cover.get(concept, "")[:10] for concept in _DATES]
    name, identifier = (plain_text(cover.get(concept, ""))[:200] for concept in _NAMES)
    return Form1Filing(
        name or file,
        identifier,
        year,
        file,
        (*figures, *row_figures(filed)),
        partial(_read_pages, instances, year, period),
        signed=max((day for day in dates if re.fullmatch(r"\d{4}-\d\d-\d\d", day)), default=""),
        is_resubmission=cover.get("SubmissionType", "").upper().startswith("R"),
        remarks=tuple(_wrong_year(file, year, stated, period)),
        instances=instances,
    )


def _read_pages(instances: Sequence[tuple[str, bytes]], year: int, period: Context) -> FiledPages:
    every = [location for facts in locations(year).values() for location in facts]
    concepts, axes = {each.concept for each in every}, {each.row_axis for each in every}
    return YearFacts(_merged_facts(instances, concepts, axes), year, period).pages()


def _merged_facts(
    instances: Sequence[tuple[str, bytes]], concepts: Collection[str], axes: Collection[str]
) -> dict[str, list[Fact]]:
    """The facts that have a value. A later instance's come first, and replace an earlier one's."""
    merged: dict[str, list[Fact]] = {}
    for file, content in instances:
        facts = read_facts(content, file, concepts, axes)
        restated = _restated_axes(_row_keys(merged), _row_keys(facts)) if merged else set()
        for concept, later in facts.items():
            kept = merged.get(concept, [])
            if kept:
                given = {fact.context for fact in later}
                kept = [
                    fact
                    for fact in kept
                    if fact.context not in given and fact.context.row[:1] not in restated
                ]
            merged[concept] = later + kept
    return {concept: [fact for fact in facts if fact.text] for concept, facts in merged.items()}


def _row_keys(facts: dict[str, list[Fact]]) -> set[tuple[str, ...]]:
    return {fact.context.row for each in facts.values() for fact in each if fact.context.row}


def _restated_axes(old: set[tuple[str, ...]], new: set[tuple[str, ...]]) -> set[tuple[str, ...]]:
    """The free-text pages that were filed again whole, under other row keys."""
    before, after = (Counter(row[:1] for row in rows) for rows in (old, new))
    shared = {row[:1] for row in old & new}
    return {
        axis for axis, count in after.items() if axis not in shared and count > before[axis] / 2
    }


def _stated_year(cover: dict[str, str], file: str) -> int:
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


def _reported_year(stated: int, period: Context, facts: Sequence[Fact]) -> int:
    """The year that the figures are for: the latest that has more than a few stray ones."""
    ends = (fact.context.end for fact in facts)
    counts = Counter(int(end[:4]) for end in ends if _YEAR_END.fullmatch(end))
    most = max(counts.values(), default=0)
    latest = max((year for year, count in counts.items() if count * 4 >= most), default=stated)
    # A resubmission may change last year's column alone, and then has no year before that.
    is_comparatives = latest < stated and period.end[:4] == str(stated) and not counts[latest - 1]
    return stated if is_comparatives else latest


def _wrong_year(file: str, year: int, stated: int, period: Context) -> Iterator[Finding]:
    if year != stated or period.end[:4] != str(year):
        message = (
            f"Its cover gives the report year as {stated}, for a period that ends on "
            f"{plain_text(period.end)}. Its figures are dated {year}, so it is read as {year}'s."
        )
        yield warning("form1", Source(file), message, "Check the year against FERC's eLibrary.")


def _require_calendar_year(filed: YearFacts, figures: list[Form1Figure], file: str) -> None:
    closing = f"{filed.year}-12"
    is_stated = filed.cover.end.endswith("-12-31")
    if not is_stated and all(each.period != closing for each in figures):
        message = (
            f"The filing's year ends on {plain_text(filed.cover.end)}, and it has no balances for "
            f"December 31, {filed.year}. A Base Period is a calendar year (I.B.6)."
        )
        raise unreadable(file, message, "Give a Form 1 for a calendar year.")


def _figures(
    filed: YearFacts, line: FormLine, file: str, problems: Findings
) -> Iterator[Form1Figure]:
    for period, place in line.places(filed.year).items():
        for location in locations(filed.year).get(place, ()):
            if not (found := filed.at(location)):
                continue
            if found.amount is not None:
                source = citation(filed.year, place, found.remark)
                yield Form1Figure(line.item, period, found.amount, source)
            elif _is_needed(line.item, is_opening=bool(location.years_back)):
                message = (
                    f"{place} ({location.concept}) has {found.fault} for {period}: "
                    f"{_as_filed(found)} of the file."
                )
                cure = "Use a corrected filing, or mend the wrong one in a copy of the file."
                problems.error("form1", Source(file), message, cure, line.item)


def _is_needed(name: str, is_opening: bool) -> bool:
    """A fault in a fact matters only if the formula takes it."""
    item = ITEMS.get(_SUMMED.get(name, name))
    return item is not None and not (item.kind is Kind.CLOSING and is_opening)


def _as_filed(found: FoundFacts) -> str:
    facts = found.values.values()
    return " and ".join(f"{plain_text(fact.text)[:30]} on line {fact.file_line}" for fact in facts)
