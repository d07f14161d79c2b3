"""The functions of `to4 tac`: CAISO's Transmission Access Charge.

Five options choose the rate design. `hybrid` is CAISO's 2018 proposal, split at `volumetric_share`
or by the load factor at `annual_peak` MW. `shares` and `caps` are tables that replace the tariff's
transition years and caps. `from_` leaves out earlier days. A `filing` takes the place of the owner
named `as_`, and `estimate`, `set` and `changes` apply to it.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from form1_inputs.tables import DATE, INTEGER
from form1_inputs.tables.illustrative import write_examples
from form1_inputs.tac.hourly import is_hourly, read_hourly
from form1_inputs.tac.metered import read_metered, read_wheeling
from form1_inputs.tac.owners import read_owners
from form1_inputs.tac.yearly import read_load_factors
from reports.writing import FORMATS
from statements import InputError, Source, problem
from statements.atomic import all_or_none, guarding_inputs, write_files
from statements.options import bad_option, option
from to4.api.charge_options import (
    Requirements,
    load_tables,
    pending,
    read_all,
    read_frequencies,
    read_rules,
    read_splits,
    read_trr,
)
from to4.api.owner_filings import FilingOptions
from to4.api.running import (
    NumberArgument,
    PathArgument,
    TableArgument,
    command,
    end_day,
    option_value,
    own_rates,
    table_path,
)
from to4.results.result import Result
from to4.tac.compare import compare_document
from to4.tac.examples import example_files
from to4.tac.filing_effect import filing_document
from to4.tac.invoices import settlement_document
from to4.tac.load_factor import split_document
from to4.tac.monthly import MonthlyLoad, monthly_load
from to4.tac.peaks import metered_path, metered_table, peaks_document
from to4.tac.rates import rates_document
from to4.tac.refund import InterestTerms, refund_document, refund_schedules
from to4.tac.schedule import Schedule
from to4.tac.wheeling import wheeling_document, wheeling_schedule
from to4.tac.written_tables import write_owners_table

if TYPE_CHECKING:
    from to4.api.filings import CaseArgument, ChangesArgument, SetArgument

_LONGEST_WAIT = 366


@command
def tac_rates(
    owners: TableArgument,
    *,
    on: str | date | None = None,
    hybrid: bool = False,
    volumetric_share: NumberArgument | None = None,
    annual_peak: NumberArgument | None = None,
    shares: TableArgument | None = None,
    caps: TableArgument | None = None,
    filing: CaseArgument | None = None,
    as_: str | None = None,
    estimate: bool = False,
    set: SetArgument = None,
    changes: ChangesArgument = None,
    write_owners: PathArgument | None = None,
) -> Result:
    """Compute the rate worksheet of each effective date, or only the one in force `on` a day.

    The effect of a `filing` on rates and bills is shown. `write_owners` names a CSV file for the
    owners table that was used, with the filing in it.
    """
    rules = read_rules(hybrid, volumetric_share, annual_peak, shares, caps)
    day, options = option_value("on", on, DATE), FilingOptions(as_, estimate, set, changes)
    options.check(filing)
    table, filed = read_all(pending(read_owners, owners, "owners"), options.pending(filing))
    schedule = Schedule(table, rules)
    if filed:
        document, schedule = filing_document(schedule, filed, day)
    else:
        document = rates_document(schedule, day)
    if write_owners is not None:
        write_owners_table(Path(write_owners), schedule, filed.origin if filed else "")
    return Result(document)


@command
def tac_settle(
    owners: TableArgument,
    metered: TableArgument,
    *,
    from_: str | date | None = None,
    hybrid: bool = False,
    volumetric_share: NumberArgument | None = None,
    annual_peak: NumberArgument | None = None,
    shares: TableArgument | None = None,
    caps: TableArgument | None = None,
    filing: CaseArgument | None = None,
    as_: str | None = None,
    estimate: bool = False,
    set: SetArgument = None,
    changes: ChangesArgument = None,
) -> Result:
    """Compute each metered month's bills, disbursements and net invoices."""
    rules = read_rules(hybrid, volumetric_share, annual_peak, shares, caps)
    first = option_value("from_", from_, DATE)
    options = FilingOptions(as_, estimate, set, changes)
    options.check(filing)
    table, load, filed = read_all(
        pending(read_owners, owners, "owners"),
        pending(read_metered, metered, "metered"),
        options.pending(filing),
    )
    return Result(settlement_document(Schedule(table, rules), load, first, filed))


@command
def tac_refund(
    billed: TableArgument,
    revised: TableArgument | None = None,
    metered: TableArgument | None = None,
    *,
    through: str | date | None = None,
    paid_after: str | int = 0,
    interest_rates: TableArgument | None = None,
    from_: str | date | None = None,
    hybrid: bool = False,
    volumetric_share: NumberArgument | None = None,
    annual_peak: NumberArgument | None = None,
    shares: TableArgument | None = None,
    caps: TableArgument | None = None,
    filing: CaseArgument | None = None,
    corrected: CaseArgument | None = None,
    as_: str | None = None,
    estimate: bool = False,
    set: SetArgument = None,
    changes: ChangesArgument = None,
) -> Result:
    """Compute refunds and surcharges between the owners table as billed and as revised.

    The `filing` goes in the first table and the `corrected` one in the second, so one table will
    do: give it, then the load. Changes apply to `corrected`, which is by default the filing again.
    With `through`, they bear interest from `paid_after` days past each month's end.
    """
    rules = read_rules(hybrid, volumetric_share, annual_peak, shares, caps)
    first, last = option_value("from_", from_, DATE), end_day("through", through)
    wait = option_value("paid_after", paid_after, INTEGER)
    if wait not in range(_LONGEST_WAIT + 1):
        raise bad_option("paid_after", "It is out of range.", f"Give 0 to {_LONGEST_WAIT} days.")
    terms = None if last is None else InterestTerms(last, wait, own_rates(interest_rates))
    options = FilingOptions(as_, estimate, set, changes)
    options.check(filing, corrected)
    if metered is None:
        revised, metered = None, revised
    if metered is None or (revised is None and corrected is None and not options.has_changes):
        message = "A refund needs the metered load, and what was revised."
        filings = f"{option('filing')} and {option('corrected')}"
        cure = f"Give two owners tables and the load; or one table, the load, {filings}."
        raise InputError(problem("usage", Source(), message, cure))
    before, *after, load, filed, refiled = read_all(
        pending(read_owners, billed, "billed"),
        *([] if revised is None else [pending(read_owners, revised, "revised")]),
        pending(read_metered, metered, "metered"),
        options.pending(filing, changed=False),
        options.pending(filing if corrected is None else corrected),
    )
    schedules = refund_schedules(before, after[0] if after else before, rules)
    return Result(refund_document(*schedules, load, terms, first, (filed, refiled)))


@command
def tac_wheeling(
    owners: TableArgument,
    customers: TableArgument | None = None,
    *,
    tariff: bool = False,
    from_: str | date | None = None,
    hybrid: bool = False,
    volumetric_share: NumberArgument | None = None,
    annual_peak: NumberArgument | None = None,
    shares: TableArgument | None = None,
    caps: TableArgument | None = None,
) -> Result:
    """Compute the wheeling rates, and the bills of any `customers`.

    Where the owners have peaks these are the proposal's three rates, unless `tariff` is set.
    """
    hybrid = hybrid or volumetric_share is not None or annual_peak is not None
    rules = read_rules(hybrid, volumetric_share, annual_peak, shares, caps)
    first = option_value("from_", from_, DATE)
    billed = [] if customers is None else [pending(read_wheeling, customers, "customers")]
    table, *load = read_all(pending(read_owners, owners, "owners"), *billed)
    schedule = wheeling_schedule(table, rules, tariff=tariff)
    return Result(wheeling_document(schedule, load[0] if load else None, first))


@command
def tac_split(years: TableArgument) -> Result:
    """Split each year's revenue requirement by load factor, as the hybrid proposal does."""
    (table,) = read_all(pending(read_load_factors, years, "years"))
    return Result(split_document(table))


class PeaksResult(Result):
    """Monthly energy and peaks, whose files include the metered.csv that `tac_settle` reads."""

    def __init__(self, load: MonthlyLoad) -> None:
        super().__init__(peaks_document(load))
        self._load = load

    def write(self, folder: PathArgument, formats: Sequence[str] | str = FORMATS) -> list[Path]:
        metered_path(Path(folder))  # Refuses before anything is written.
        with all_or_none():
            return [*super().write(folder, formats), self.write_metered(folder)]

    def write_metered(self, folder: PathArgument) -> Path:
        """Write metered.csv alone, and return its path."""
        path = metered_path(Path(folder))
        with guarding_inputs(self.files_read):
            write_files({path: metered_table(self._load)})
        return path


@command
def tac_peaks(*files: TableArgument | Sequence[TableArgument]) -> PeaksResult:
    """Find each area's monthly energy and coincident peaks in CAISO's hourly load."""
    return PeaksResult(_monthly(load_tables(files)))


@command
def tac_compare(
    *files: TableArgument | Sequence[TableArgument],
    year: str | int | None = None,
    trr: Requirements = (),
    volumetric_share: NumberArgument | Iterable[NumberArgument] = "50%",
    peaks: str | int | Iterable[int] = "1,4,12",
) -> Result:
    """Show who pays more and who less under the hybrid proposal, at each split and peak count.

    `files` are one metered table with coincident peaks, or else hourly load. For dollars, give
    `trr`: a table of year and hv_trr, or a mapping of the same.
    """
    splits, frequencies = read_splits(volumetric_share), read_frequencies(peaks)
    load_year, tables = option_value("year", year, INTEGER), load_tables(files)
    if len(tables) == 1 and not is_hourly(table_path(tables[0], "load")):
        (metered,) = read_all(pending(read_metered, tables[0], "metered"))
    else:
        metered = _monthly(tables).metered()
    return Result(compare_document(metered, read_trr(trr), splits, frequencies, load_year))


def tac_example(folder: PathArgument) -> list[Path]:
    """Write tables with which to try each of these functions, and return their paths."""
    return write_examples(Path(folder), example_files())


def _monthly(tables: Sequence[TableArgument]) -> MonthlyLoad:
    inputs = (pending(read_hourly, each, f"load {n}") for n, each in enumerate(tables, 1))
    return monthly_load([sheet for sheets in read_all(*inputs) for sheet in sheets])
