"""The files of a new case: what is known, and a blank row for each figure still wanted."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from form1_inputs.case import Case, Entry, Word
from form1_inputs.case.items import ITEMS, Kind
from form1_inputs.case.writer import case_files, ledger_template, table_bytes
from statements import Source
from to4.formula.periods import Periods

if TYPE_CHECKING:
    from form1_inputs.form1.importer import ImportedForm1

# These follow the calendar, so one cycle's override would be wrong for the next.
DATED_PARAMETERS = ("federal_tax_rate", "valley_rainbow")


def to_supply(case: Case, imported: "ImportedForm1 | None" = None) -> list[tuple[str, str, str]]:
    """Each item, period and project that is absent, the required ones first.

    An optional item is left out if its line on an imported Form 1 page says that it is nil.
    """
    periods, given, nil = Periods.of(case.cycle), set(case.entries()), set()
    if imported:
        from form1_inputs.form1.lines import PAGE_OF

        given |= {(figure.item, figure.period, "") for figure in imported.figures}
        pages = {PAGE_OF[figure.item] for figure in imported.filing.figures}
        nil = {item for item, page in PAGE_OF.items() if page in pages}
    missing = []
    for item in sorted(ITEMS.values(), key=lambda item: not item.required):
        if case.previous and item.name.startswith("previous_"):
            continue
        for project in case.incentives if item.by_project else [""]:
            needed = [(item.name, period, project) for period in periods.needed(item.kind)]
            absent = [key for key in needed if key not in given]
            if item.required or item.name not in nil or absent != needed:
                missing += absent
    return missing


def starting_files(case: Case, imported: "ImportedForm1 | None" = None) -> dict[str, bytes]:
    files = case_files(case)
    files["ledger.csv"] = ledger_template(to_supply(case, imported), case.ledger)
    if imported:
        rows = [(f.item, f.period, f.amount, f.source, f.note) for f in imported.figures]
        files["form1.csv"] = table_bytes(("item", "period", "amount", "source", "note"), rows)
    return files


def next_case(case: Case, previous: str) -> Case:
    """What a cycle hands on: its settings, closing balances, later forecast rows and kWh."""
    periods = Periods.of(case.cycle + 1)
    origin = f"Cycle {case.cycle}"
    forecast = Source(text=f"From {origin}; bring it up to date")
    return Case(
        utility=case.utility,
        cycle=periods.cycle,
        note=case.note,
        previous=Word(value=previous, source=Source()),
        parameters={k: v for k, v in case.parameters.items() if k not in DATED_PARAMETERS},
        readings=case.readings,
        class_shares=case.class_shares,
        incentives=case.incentives,
        ledger=tuple(_opening_balances(case, periods, origin)),
        forecast=tuple(
            row.model_copy(update={"source": forecast})
            for row in case.forecast
            if row.month in periods.forecast
        ),
        sales=tuple(
            row.model_copy(update={"source": forecast})
            for row in case.sales
            if row.month in periods.base
        ),
        interest_rates=tuple(rate for rate in case.interest_rates if rate.month > periods.opening),
    )


def _opening_balances(case: Case, periods: Periods, origin: str) -> Iterable[Entry]:
    for (item, period, _), (entry, *_) in case.entries().items():
        has_opening = item in ITEMS and ITEMS[item].kind in (Kind.MONTHLY, Kind.TWO_POINT)
        # A stand-in would turn into a ledger figure, and lose its mark as an estimate.
        if has_opening and period == str(periods.opening) and entry not in case.stand_ins:
            text = "; ".join(filter(None, (f"Closing balance of {origin}", entry.source.text)))
            yield entry.model_copy(update={"source": replace(entry.source, text=text)})
