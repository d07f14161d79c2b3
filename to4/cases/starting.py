"""The files of a new case: what is known, and a blank row for each figure still wanted."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from form1_inputs.case import Case, Entry, Word
from form1_inputs.case.writer import case_files, ledger_template, table_bytes
from statements import Source
from to4.cases.carried_rows import marked_source
from to4.cases.handover import closing_balances
from to4.cases.notes import lasting_note
from to4.formula.periods import Periods
from to4.formula.sales import sales_by_class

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
    """case.toml and each table to fill. The sales table has the classes of `previous`."""
    files = case_files(case)
    files["ledger.csv"] = ledger_template(to_supply(case, imported), case.ledger, case.items)
    files["forecast.csv"] = _forecast_template(case)
    if Periods.of(case.cycle).true_up:
        files["sales.csv"] = _sales_template(case, previous)
    if imported:
        rows = [(f.item, f.period, f.amount, f.source, f.note) for f in imported.figures]
        files["form1.csv"] = table_bytes(("item", "period", "amount", "source", "note"), rows)
    return files


def _forecast_template(case: Case) -> bytes:
    """The rows carried over, or else a blank one for each month of the Forecast Period."""
    rows: list[tuple[object, ...]] = [
        (row.project, row.kind, row.month, row.amount, row.hv_share, row.source.text)
        for row in case.forecast
    ]
    months = Periods.of(case.cycle).forecast.months
    rows = rows or [("", "transmission", month, None, None, "") for month in months]
    return table_bytes(("project", "kind", "month", "amount", "hv_share", "source"), rows)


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
            rows.append((month, name, kwh, None, None, source))
    return table_bytes(("month", "class", "kwh", "revenue", "true_up_revenue", "source"), rows)


def next_case(case: Case, previous: str) -> Case:
    """What a cycle hands on: its settings, closing balances, later forecast rows and kWh."""
    periods = Periods.of(case.cycle + 1)
    marked = marked_source(case.cycle)
    return Case(
        utility=case.utility,
        cycle=periods.cycle,
        note=lasting_note(case),
        previous=Word(value=previous, source=Source()),
        parameters={k: v for k, v in case.parameters.items() if k not in DATED_PARAMETERS},
        dated_parameters=case.dated_parameters,
        readings=case.readings,
        class_shares=case.class_shares,
        incentives=case.incentives,
        lines=case.lines,
        deferred_taxes=case.deferred_taxes,
        ledger=tuple(_opening_balances(case)),
        forecast=tuple(
            row.model_copy(update={"source": marked})
            for row in case.forecast
            if row.month in periods.forecast
        ),
        sales=tuple(
            row.model_copy(update={"source": marked})
            for row in case.sales
            if row.month in periods.base
        ),
        interest_rates=tuple(rate for rate in case.interest_rates if rate.month > periods.opening),
    )


def _opening_balances(case: Case) -> Iterable[Entry]:
    origin = f"Closing balance of Cycle {case.cycle}"
    for entry in closing_balances(case):
        # A stand-in would turn into a ledger figure, and lose its mark as an estimate.
        if entry not in case.stand_ins:
            text = "; ".join(filter(None, (origin, entry.source.text)))
            yield entry.model_copy(update={"source": replace(entry.source, text=text)})
