"""`to4 reliability`."""

import argparse
from pathlib import Path

from to4 import api
from to4.cli.calling import computes
from to4.cli.interest import add_rates_option
from to4.cli.opening import add_open_option
from to4.reliability.rates import PUBLISHED_DECIMALS

_FEES = "--franchise-rate 0.9% --uncollectible-rate 0.2%"
# For each command that has a packaged example: its file, and the options to go with it.
_EXAMPLES = {
    "cost": ("cost", ""),
    "account": ("account.csv", f"--opening-balance -120000 {_FEES}"),
    "rates": ("classes.csv", f"--forecast-cost 24000000 --balance 310000 {_FEES}"),
    "bill": ("usage.csv", ""),
}
_FOLDER = Path("demo")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = f"example:\n{_example('example')}\n{_example('cost')}"
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, purpose, configure_command in (
        ("cost", "M-438 costs by unit and month", _cost),
        ("account", "the balancing account, with FERC interest", _account),
        ("rates", "the revenue requirement, its rates and their proof of revenue", _rates),
        ("bill", "charges for usage at the published rates", _bill),
        ("schedules", "list the published rates, and the schedules that have none", _add_own_rates),
        ("example", "write illustrative inputs for each command", _examples),
    ):
        description = f"to4 reliability {name}: {purpose}."
        epilog = f"example:\n{_example(name)}"
        command = commands.add_parser(name, help=purpose, description=description, epilog=epilog)
        configure_command(command)
        if name != "example":
            computes(command, f"reliability_{name}")


def _example(command: str, folder: Path = _FOLDER) -> str:
    file, options = _EXAMPLES.get(command, ("", ""))
    path = "" if command == "schedules" else str(folder / file)
    shown = f'"{path}"' if " " in path else path
    return f"  to4 reliability {command} {shown} {options}".rstrip()


def _cost(parser: argparse.ArgumentParser) -> None:
    tables = "the folder of the tables units, commitments, prices, weights and capacity"
    parser.add_argument("folder", type=Path, metavar="FOLDER", help=tables)
    parser.add_argument(
        "--negative-payments",
        metavar="{zero,credit}",
        help="what a contract unit's energy payment counts as when below zero (default: zero)",
    )


def _account(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a table of month, cost, revenue")
    meaning = "the balance before the first month; an undercollection is positive (default: 0)"
    parser.add_argument("--opening-balance", metavar="DOLLARS", help=meaning)
    _add_fees(parser)
    add_rates_option(parser)


def _rates(parser: argparse.ArgumentParser) -> None:
    columns = "a table of class, kind, share, and kwh, kw_months or contract_kw"
    parser.add_argument("file", type=Path, metavar="FILE", help=columns)
    meaning = "the year's forecast cost"
    parser.add_argument("--forecast-cost", metavar="DOLLARS", help=meaning, required=True)
    meaning = "the account's recorded balance; an undercollection is positive"
    parser.add_argument("--balance", metavar="DOLLARS", help=meaning, required=True)
    _add_fees(parser)
    parser.add_argument(
        "--decimals",
        default=PUBLISHED_DECIMALS,
        metavar="N",
        help=f"round rates to N decimals of a dollar (default: {PUBLISHED_DECIMALS})",
    )


def _bill(parser: argparse.ArgumentParser) -> None:
    columns = "a table of customer, schedule, month, and kwh or contract_kw"
    parser.add_argument("file", type=Path, metavar="FILE", help=columns)
    _add_own_rates(parser)


def _examples(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="the folder to write them into")
    add_open_option(parser, "the folder")
    parser.set_defaults(run=_write_examples)


def _write_examples(options: argparse.Namespace) -> None:
    api.reliability_example(options.folder)
    print(f"Wrote illustrative inputs into {options.folder}. Try:")
    print(*(_example(command, options.folder) for command in _EXAMPLES), sep="\n")


def _add_own_rates(parser: argparse.ArgumentParser) -> None:
    meaning = "a table of dated rates, to replace the packaged ones"
    parser.add_argument("--rates", type=Path, metavar="FILE", help=meaning)


def _add_fees(parser: argparse.ArgumentParser) -> None:
    meaning = "as 1.0275%% or 0.010275 (default: 0)"
    parser.add_argument("--franchise-rate", metavar="RATE", help=meaning)
    meaning = "for end users only (default: 0)"
    parser.add_argument("--uncollectible-rate", metavar="RATE", help=meaning)
