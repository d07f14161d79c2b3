"""`to4 tac`."""

import argparse
from pathlib import Path

from to4 import api
from to4.cli.calling import call, computes
from to4.cli.cases import CASE_HELP, add_case_options
from to4.cli.interest import add_rates_option
from to4.cli.opening import add_open_option
from to4.cli.output import emit
from to4.tac.peaks import metered_path

_EXAMPLE = """\
example:
  to4 tac example tac
  to4 tac rates tac/owners-2008.csv

Run `to4 tac SUBCOMMAND --help` for a subcommand's options."""
_OWNERS = "a table of each owner's revenue requirement and load, by effective date"
_METERED = "a table of month, owner and gross_load_mwh"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXAMPLE
    commands = parser.add_subparsers(metavar="SUBCOMMAND", required=True)
    for name, (add_arguments, purpose, example) in _SUBCOMMANDS.items():
        command = commands.add_parser(name, help=purpose, description=f"to4 tac {name}: {purpose}.")
        command.epilog = f"example:\n  to4 tac {name} {example}"
        add_arguments(command)
        if name != "example":
            computes(command, f"tac_{name}")
    commands.choices["peaks"].set_defaults(run=_run_peaks)
    commands.choices["rates"].set_defaults(run=_run_rates)


def _rules(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--hybrid", action="store_true", help="use CAISO's 2018 hybrid proposal")
    split = parser.add_mutually_exclusive_group()
    split.add_argument(
        "--volumetric-share",
        metavar="X",
        help="the proposal's split, as 48%% or 0.48 (default 50%%)",
    )
    split.add_argument(
        "--annual-peak", metavar="MW", help="split by the load factor at this system peak"
    )
    parser.add_argument(
        "--shares", type=Path, metavar="FILE", help="your own transition years and grid-wide shares"
    )
    parser.add_argument("--caps", type=Path, metavar="FILE", help="your own caps on burdens")


def _first_day(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--from", dest="from_", metavar="DATE", help="leave out earlier days")


def _filing(parser: argparse.ArgumentParser, changed: str = "the filing") -> None:
    parser.add_argument("--filing", type=Path, metavar="CASE", help=CASE_HELP)
    parser.add_argument("--as", dest="as_", metavar="OWNER", help="whose filing it is")
    add_case_options(parser, changed)


def _rates(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("owners", type=Path, metavar="OWNERS", help=_OWNERS)
    parser.add_argument("--on", metavar="DATE", help="only the rates in force on this day")
    _rules(parser)
    _filing(parser)
    words = "write the owners table that was used, with the filing in it, as CSV"
    parser.add_argument("--write-owners", type=Path, metavar="FILE", help=words)


def _settle(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("owners", type=Path, metavar="OWNERS", help=_OWNERS)
    parser.add_argument("metered", type=Path, metavar="METERED", help=_METERED)
    _first_day(parser)
    _rules(parser)
    _filing(parser)


def _refund(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("billed", type=Path, metavar="BILLED", help="the owners table as billed")
    words = "the same, as revised; leave it out if only a filing was corrected"
    parser.add_argument("revised", type=Path, metavar="REVISED", help=words)
    # With nargs="?", older Pythons refuse an option that stands between the tables.
    parser.add_argument("metered", type=Path, metavar="METERED", help=_METERED).required = False
    parser.usage = "%(prog)s BILLED [REVISED] METERED [options]"
    parser.add_argument("--through", metavar="DATE", help="the last day, or month, of interest")
    parser.add_argument(
        "--paid-after",
        default=0,
        metavar="DAYS",
        help="how long after a month's end its invoices were paid (default 0)",
    )
    add_rates_option(parser)
    _first_day(parser)
    _rules(parser)
    _filing(parser, "the corrected filing")
    words = "the filing as corrected (default: the filing, with any changes)"
    parser.add_argument("--corrected", type=Path, metavar="CASE", help=words)


def _trba(parser: argparse.ArgumentParser) -> None:
    words = "a table of month, voltage, returned, credits, other, opening_balance, forecast_credits"
    parser.add_argument("entries", type=Path, metavar="ENTRIES", help=words)
    words = "write hv_trbaa and lv_trbaa into this case's ledger"
    parser.add_argument("--case", type=Path, metavar="CASE", help=words)
    parser.add_argument("--replace", action="store_true", help="even over rows that were typed")
    add_rates_option(parser)


def _wheeling(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("owners", type=Path, metavar="OWNERS", help=_OWNERS)
    parser.add_argument(
        "customers",
        type=Path,
        nargs="?",
        metavar="CUSTOMERS",
        help="a table of month, customer, kind (export or load) and energy_mwh, to be billed",
    )
    parser.add_argument(
        "--tariff", action="store_true", help="use the tariff's one rate, not the proposal's three"
    )
    _first_day(parser)
    _rules(parser)


def _split(parser: argparse.ArgumentParser) -> None:
    words = "a table of year, hv_trr, gross_load_mwh and annual_peak_mw"
    parser.add_argument("years", type=Path, metavar="YEARS", help=words)


def _peaks(parser: argparse.ArgumentParser) -> None:
    words = "CAISO's hourly load; --out also writes metered.csv, for settle and compare"
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE", help=words)


def _compare(parser: argparse.ArgumentParser) -> None:
    words = "a year's metered table with coincident peaks, or files of hourly load"
    parser.add_argument("files", type=Path, nargs="+", metavar="LOAD", help=words)
    parser.add_argument("--year", help="the year of load (default: the last whole one)")
    parser.add_argument(
        "--trr",
        action="append",
        default=[],
        metavar="FILE|YEAR=DOLLARS",
        help="a table of year and hv_trr, or one year's; may be repeated",
    )
    parser.add_argument(
        "--volumetric-share",
        default="50%",
        metavar="LIST",
        help="splits, as 45%%,50%% or LOW:HIGH:COUNT (default 50%%)",
    )
    parser.add_argument(
        "--peaks", default="1,4,12", metavar="LIST", help="peaks a year (default 1,4,12)"
    )


def _example(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="where to write the tables")
    add_open_option(parser, "the folder")
    parser.set_defaults(run=_run_example)


def _run_rates(options: argparse.Namespace) -> None:
    emit(call("tac_rates", options), options)
    if options.write_owners and not options.json:
        print(f"Wrote {options.write_owners}")


def _run_peaks(options: argparse.Namespace) -> None:
    result = api.tac_peaks(options.files)
    path = metered_path(options.out) if options.out else None
    emit(result, options)
    if path:
        result.write_metered(options.out)
    if path and not options.json:
        print(f"Wrote {path}, which `to4 tac settle` and `to4 tac compare` read")


def _run_example(options: argparse.Namespace) -> None:
    print(*(f"Wrote {path}" for path in api.tac_example(options.folder)), sep="\n")
    print(f"\nTry: to4 tac rates {options.folder / 'owners-2008.csv'}")


_SUBCOMMANDS = {
    "rates": (
        _rates,
        "the rate worksheet of each effective date",
        "tac/owners-2017.csv --filing my-case --as SDGE",
    ),
    "settle": (
        _settle,
        "monthly bills, disbursements and net invoices",
        "tac/owners-2017.csv tac/metered-2017.csv --hybrid",
    ),
    "refund": (
        _refund,
        "refunds and surcharges after a revision, with interest",
        "tac/owners-2008-billed.csv tac/owners-2008.csv tac/metered-2008.csv --through 2009-10-30",
    ),
    "trba": (
        _trba,
        "the Transmission Revenue Balancing Account, and the next filing's adjustments",
        "tac/trba-2018.csv --case my-case --replace",
    ),
    "wheeling": (
        _wheeling,
        "the wheeling rates, and bills at them",
        "tac/owners-2017.csv tac/wheeling-2017.csv",
    ),
    "split": (_split, "the hybrid proposal's split by load factor", "tac/load-factor.csv"),
    "peaks": (
        _peaks,
        "monthly energy and coincident peaks from hourly load",
        "tac/hourly-load.csv --out peaks",
    ),
    "compare": (
        _compare,
        "who pays more and who less under the hybrid proposal",
        "tac/hourly-load.csv --trr tac/requirements.csv --volumetric-share 40%:60%:11",
    ),
    "example": (_example, "write tables with which to try each subcommand", "tac"),
}
