"""Checks of the form1 and ledger tables: missing is never zero."""

from collections.abc import Iterator
from decimal import Decimal

from form1_inputs.case import Case, Entry, EntryKey
from form1_inputs.case.items import ITEMS, Item
from form1_inputs.common.months import span_text
from statements import Finding, problem
from statements.arithmetic import exact_sum
from statements.units import dollars
from to4.cases.validation.tables import table_source
from to4.formula.periods import Periods

_WAGES = ("wages_transmission", "wages_administrative", "wages_total")
# An import into a case of release 1.0 kept these accounts only under names of Form 1's own.
ONCE_ONLY_FACTS = {
    "organization_and_franchises_plant": ("form1_plant_301", "form1_plant_302"),
    "energy_storage_plant": ("form1_later_plant",),
}
PREVIOUS_BALANCES = ("previous_true_up", "previous_interest_true_up")


def check_entries(case: Case, periods: Periods) -> Iterator[Finding]:
    yield from _outside_base_period(case, periods)
    yield from _missing(case, periods)
    carried = _replaced(case, case.carried, "previous_true_up", "the previous cycle's case")
    yield from (finding for finding, _, _ in (*form1_differences(case), *carried))
    yield from _unusable(case, periods)
    yield from _confusable_projects(case)
    yield from _left_out_of_total_plant(case, periods)


def _outside_base_period(case: Case, periods: Periods) -> Iterator[Finding]:
    """Refuse ledger rows of other periods. Form 1 may rightly hold last year's figures too."""
    items = case.items
    for entry in case.ledger:
        if entry.item not in items or _within(entry, items[entry.item], periods):
            continue
        needed = periods.needed(items[entry.item].kind)
        message = f"{entry.period} is outside the Base Period of Cycle {case.cycle}."
        cure = f"Use {_listed(needed)}, or remove the row, or correct the cycle in case.toml."
        yield problem("period", entry.source, message, cure, entry.item)


def _within(entry: Entry, item: Item, periods: Periods) -> bool:
    if item.kind.is_balance:
        return str(periods.opening) <= entry.period <= str(periods.closing)
    return entry.period == str(periods.year)


def _missing(case: Case, periods: Periods) -> Iterator[Finding]:
    in_force, items = case.entries(), case.items
    # An optional item must be whole once any period that it needs, or any ledger row, is given.
    begun = {(each.item, each.project): each.source for each in reversed(case.ledger)}
    out_of_period = {
        each.item
        for each in case.ledger
        if each.item in items and not _within(each, items[each.item], periods)
    }
    projects = sorted({project for _, _, project in in_force if project})
    has_wages_factor = any(entry.item == "wages_factor" for entry in case.stand_ins)
    for item in items.values():
        if has_wages_factor and item.name in _WAGES:
            continue
        needed = periods.needed(item.kind)
        for project in projects if item.by_project else [""]:
            keys = [(item.name, period, project) for period in needed]
            given = [in_force[key][0].source for key in keys if key in in_force]
            absent = [key for key in keys if key not in in_force and not case.is_unread(key)]
            started = bool(given) or (
                (item.name, project) in begun and item.name not in out_of_period
            )
            if absent and (item.required or started):
                yield _absence(item, absent, case, started)


def _absence(item: Item, absent: list[EntryKey], case: Case, started: bool) -> Finding:
    ledger = table_source(case, "ledger")
    project = absent[0][2]
    when = _listed([period for _, period, _ in absent])
    what = "is missing" if started else "is required, and is missing"
    message = f"{item.label} {what} for {when} ({item.kind}, {item.citation or 'no authority'})."
    # Items with one cure are told in one message, where they are many.
    wanted = f"for {span_text(key[1] for key in absent)}" if started else f"in {ledger.file}"
    cure = f"Enter what is missing {wanted}, with 0 if that is true."
    if not case.ledger and ledger.file not in case.digests:
        cure = "The case has no ledger table. Add one; `to4 init NEW` writes one to fill in."
    name = f"{item.name}, {project}" if project else item.name
    return Finding("missing", "error", message, ledger, name, cure, item.citation)


def form1_differences(case: Case) -> Iterator[tuple[Finding, EntryKey, Decimal]]:
    return _replaced(case, case.form1, "form1_tie", "Form 1")


def _replaced(
    case: Case, rows: tuple[Entry, ...], check: str, origin: str
) -> Iterator[tuple[Finding, EntryKey, Decimal]]:
    """Where the ledger differs from `rows`: a warning, the key, and the amount in `rows`."""
    others: dict[EntryKey, list[Entry]] = {}
    for entry in rows:
        others.setdefault(entry.key, []).append(entry)
    ledger: dict[EntryKey, list[Entry]] = {}
    for entry in case.ledger:
        if entry.key in others:
            ledger.setdefault(entry.key, []).append(entry)
    for key, own in ledger.items():
        found = exact_sum(*(entry.amount for entry in own))
        expected = exact_sum(*(entry.amount for entry in others[key]))
        if abs(found - expected) < 1:
            continue
        item, period, _ = key
        message = (
            f"{dollars(found)} is used for {period}, where {origin} has {dollars(expected)} "
            f"({others[key][0].source.place}): a difference of {dollars(found - expected)}."
        )
        citation = ITEMS[item].citation if item in ITEMS else ""
        finding = Finding(
            check, "warning", message, own[0].source, item, citation=citation,
            expected=dollars(expected), found=dollars(found),
        )  # fmt: skip
        yield finding, key, expected


def _unusable(case: Case, periods: Periods) -> Iterator[Finding]:
    for (item, period, _), (entry, *_) in case.entries().items():
        if period != str(periods.year):
            continue
        if item in PREVIOUS_BALANCES and entry.amount and periods.true_up is None:
            message = "Cycle 1 has no interest true-up, so this balance is not used."
            cure = "Enter a final TO3 true-up under other_adjustments."
            yield Finding("unused", "warning", message, entry.source, item, cure)
        if item == "gross_load_mwh" and entry.amount < 0:
            cure = "Give the forecast load in MWh, or remove the row."
            yield problem("load", entry.source, "Gross Load cannot be negative.", cure, item)


def _left_out_of_total_plant(case: Case, periods: Periods) -> Iterator[Finding]:
    """Warn where Form 1 shows plant that the case does not count, as an older import leaves it."""
    in_force, closing = case.entries(), str(periods.closing)
    for name, facts in ONCE_ONLY_FACTS.items():
        rows = [
            row for fact in facts for row in in_force.get((fact, closing, ""), []) if row.amount
        ]
        if rows and (name, closing, "") not in in_force and not case.is_unread((name, closing, "")):
            amount, item = dollars(exact_sum(*(row.amount for row in rows))), ITEMS[name]
            message = f"Total Plant leaves out {item.label}, where Form 1 has {amount}."
            cure = f"Enter {name} for {_listed(periods.needed(item.kind))}, or import Form 1 again."
            yield Finding("total_plant", "warning", message, rows[0].source, name, cure, "I.B.46")


def _confusable_projects(case: Case) -> Iterator[Finding]:
    """The average of a project "A.2017-12" would have the id of a month-end of project "A"."""
    entries = [entry for entry in (*case.form1, *case.ledger) if entry.project]
    month_ends = {f"{entry.project}.{entry.period}" for entry in entries if "-" in entry.period}
    sources = {each.project: each.source for each in entries if each.project in month_ends}
    for project, source in sources.items():
        message = "This name reads as another project's name with a month."
        yield problem("project_name", source, message, "Give the project another name.", project)


def _listed(periods: list[str]) -> str:
    return f"the 13 months {span_text(periods)}" if len(periods) == 13 else ", ".join(periods)
