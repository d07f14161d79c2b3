"""The files of a new case: what is known, and a blank row for each figure still wanted."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from form1_inputs.case import Case, Cover, DepreciationRate, Entry, Word
from form1_inputs.case.depreciation import DEPRECIATION_COLUMNS, blank_depreciation_rows
from form1_inputs.case.items import Kind
from form1_inputs.case.presentation import commented_examples
from form1_inputs.case.settings import SETTINGS
from form1_inputs.case.writer import (
    FORECAST_COLUMNS,
    SALES_COLUMNS,
    case_files,
    forecast_rows,
    ledger_template,
    table_bytes,
)
from statements import Source
from to4.cases.carried_rows import marked_source
from to4.cases.handover import ONE_YEAR_ONLY, closing_balances
from to4.cases.notes import lasting_text
from to4.formula.accounts import rows_by_account
from to4.formula.periods import Periods
from to4.formula.sales import sales_by_class

if TYPE_CHECKING:
    from form1_inputs.form1.importer import ImportedForm1

# These follow the calendar, so one cycle's override would be wrong for the next.
DATED_PARAMETERS = ("federal_tax_rate", "valley_rainbow")
_SHORT_LIST = 12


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
    for item in sorted(case.items.values(), key=lambda item: not item.required):
        if case.previous and item.name.startswith("previous_"):
            continue
        for project in case.incentives if item.by_project else [""]:
            needed = [(item.name, period, project) for period in periods.needed(item.kind)]
            absent = [key for key in needed if key not in given]
            if item.required or item.name not in nil or absent != needed:
                missing += absent
    return missing


def starting_files(
    case: Case, imported: "ImportedForm1 | None" = None, previous: Case | None = None
) -> dict[str, bytes]:
    """case.toml and each table to fill. They have the classes and listed rows of `previous`."""
    files = case_files(case)
    files[SETTINGS] += commented_examples(case).encode()
    files.setdefault(
        "depreciation_rates.csv", table_bytes(DEPRECIATION_COLUMNS, blank_depreciation_rows())
    )
    notes = _listed_rows(previous) if previous else {}
    files["ledger.csv"] = ledger_template(to_supply(case, imported), case.ledger, case.items, notes)
    files["forecast.csv"] = _forecast_template(case)
    if Periods.of(case.cycle).true_up:
        files["sales.csv"] = _sales_template(case, previous)
    if imported:
        rows = [(f.item, f.period, f.amount, f.source, f.note) for f in imported.figures]
        files["form1.csv"] = table_bytes(("item", "period", "amount", "source", "note"), rows)
    return files


def _listed_rows(previous: Case) -> dict[str, list[str]]:
    """The notes of the exclusions and credits, so that none is forgotten in the next year."""
    lists = {}
    for (name, _, _), rows in previous.entries().items():
        item = previous.items.get(name)
        if item and item.kind is Kind.ANNUAL_LIST and name not in ONE_YEAR_ONLY:
            notes = (lasting_text(row.note, previous) for row in rows)
            named = [*dict.fromkeys(filter(None, notes))]
            # A longer list is an extract from the books, which the next year will not repeat.
            if len(named) <= _SHORT_LIST and rows[0] not in previous.stand_ins:
                lists[name] = named
    return lists


def _forecast_template(case: Case) -> bytes:
    """The rows carried over, or else a blank one for each month of the Forecast Period."""
    months = Periods.of(case.cycle).forecast.months
    blanks = [("", "transmission", month, None, None, "", "") for month in months]
    return table_bytes(FORECAST_COLUMNS, forecast_rows(case) or blanks)


def _sales_template(case: Case, previous: Case | None) -> bytes:
    """A row for each class in each month of the base year and the next, with any kWh carried."""
    periods = Periods.of(case.cycle)
    carried = sales_by_class(case, periods.base)
    earlier = sales_by_class(previous, Periods.of(previous.cycle).base) if previous else {}
    # The classes that were billed: a forecast of kWh may have been for all customers together.
    classes = list(earlier or carried or case.class_shares or [""])
    if any(carried):
        classes = list(dict.fromkeys(filter(None, [*carried, *classes])))
    rows = []
    for month in periods.base.first.through(periods.following_year.last):
        for name in classes:
            given = carried.get(name, {}).get(month)
            kwh, source = (given.kwh, given.source.text) if given else (None, "")
            rows.append((month, name, kwh, None, None, source, ""))
    return table_bytes(SALES_COLUMNS, rows)


def next_case(case: Case, previous: str) -> Case:
    """What a cycle hands on: its settings, closing balances, later forecast rows and kWh."""
    periods = Periods.of(case.cycle + 1)
    marked, attestation = marked_source(case.cycle), " ".join(case.cover.attestation.split())
    return Case(
        utility=case.utility,
        cycle=periods.cycle,
        note=lasting_text(case.note, case),
        previous=Word(value=previous, source=Source()),
        parameters={k: v for k, v in case.parameters.items() if k not in DATED_PARAMETERS},
        dated_parameters=case.dated_parameters,
        readings=case.readings,
        class_shares=case.class_shares,
        incentives=case.incentives,
        lines=case.lines,
        deferred_taxes=case.deferred_taxes,
        cover=Cover(
            officer=case.cover.officer,
            officer_title=case.cover.officer_title,
            attestation=attestation if lasting_text(attestation, case) == attestation else "",
        ),
        footnotes=tuple(each for each in case.footnotes if each.carry),
        depreciation_rates=tuple(_lasting_rate(each, case) for each in case.depreciation_rates),
        ledger=tuple(_opening_balances(case)),
        forecast=tuple(
            row.model_copy(update={"source": marked})
            for row in case.forecast
            if row.month in periods.forecast
        ),
        sales=tuple(
            row.model_copy(update={"source": marked, "note": ""})
            for row in case.sales
            if row.month in periods.base
        ),
        interest_rates=tuple(rate for rate in case.interest_rates if rate.month > periods.opening),
    )


def _lasting_rate(rate: DepreciationRate, case: Case) -> DepreciationRate:
    """The rates do not change during TO4 (I.B.53), but the balances are each year's own."""
    source = Source(text=lasting_text(rate.source.text, case))
    return rate.model_copy(
        update={"balance": None, "note": lasting_text(rate.note, case), "source": source}
    )


def _opening_balances(case: Case) -> Iterable[Entry]:
    def marked(row: Entry) -> Entry:
        text = "; ".join(filter(None, (f"Closing balance of Cycle {case.cycle}", row.source.text)))
        return row.model_copy(update={"source": replace(row.source, text=text)})

    for entry in closing_balances(case):
        # A stand-in would turn into a ledger figure, and lose its mark as an estimate.
        if entry not in case.stand_ins:
            parts = tuple(map(marked, rows_by_account(entry)))
            yield parts[0] if len(parts) == 1 else marked(entry).model_copy(update={"parts": parts})
