"""`to4 reliability`."""

import argparse
from collections.abc import Callable
from pathlib import Path

from form1_inputs.tables import DOLLARS, RATE, FieldKind
from form1_inputs.tables.illustrative import write_examples
from reports.document import Document
from statements import CurableError, Source
from to4.cli.interest import add_rates_option, rates_from
from to4.cli.output import add_output_options, emit
from to4.reliability.account import account_document
from to4.reliability.bill import bill_document
from to4.reliability.contract import NEGATIVE_PAYMENTS
from to4.reliability.cost import cost_document
from to4.reliability.example import example_files
from to4.reliability.fees import FeeRates, Given
from to4.reliability.rates import PUBLISHED_DECIMALS, rates_document
from to4.reliability.schedules import schedules_document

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
        ("schedules", "list the published rates, and the schedules that have none", _schedules),
        ("example", "write illustrative inputs for each command", _examples),
    ):
        description = f"to4 reliability {name}: {purpose}."
        epilog = f"example:\n{_example(name)}"
        command = commands.add_parser(name, help=purpose, description=description, epilog=epilog)
        configure_command(command)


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
        choices=NEGATIVE_PAYMENTS,
        help="what a contract unit's energy payment counts as when below zero (default: zero)",
    )
    _computes(parser, lambda options: cost_document(options.folder, options.negative_payments))


def _account(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a table of month, cost, revenue")
    meaning = "the balance before the first month; an undercollection is positive (default: 0)"
    _add_figure(parser, "--opening-balance", DOLLARS, meaning)
    _add_fees(parser)
    add_rates_option(parser)
    _computes(
        parser, lambda o: account_document(o.file, o.opening_balance, _fees(o), rates_from(o))
    )


def _rates(parser: argparse.ArgumentParser) -> None:
    columns = "a table of class, kind, share, and kwh, kw_months or contract_kw"
    parser.add_argument("file", type=Path, metavar="FILE", help=columns)
    _add_figure(parser, "--forecast-cost", DOLLARS, "the year's forecast cost", required=True)
    meaning = "the account's recorded balance; an undercollection is positive"
    _add_figure(parser, "--balance", DOLLARS, meaning, required=True)
    _add_fees(parser)
    parser.add_argument(
        "--decimals",
        type=int,
        choices=range(2, 11),
        default=PUBLISHED_DECIMALS,
        metavar="N",
        help=f"round rates to N decimals of a dollar (default: {PUBLISHED_DECIMALS})",
    )
    _computes(
        parser, lambda o: rates_document(o.file, o.forecast_cost, o.balance, _fees(o), o.decimals)
    )


def _bill(parser: argparse.ArgumentParser) -> None:
    columns = "a table of customer, schedule, month, and kwh or contract_kw"
    parser.add_argument("file", type=Path, metavar="FILE", help=columns)
    _add_own_rates(parser)
    _computes(parser, lambda options: bill_document(options.file, options.rates))


def _schedules(parser: argparse.ArgumentParser) -> None:
    _add_own_rates(parser)
    _computes(parser, lambda options: schedules_document(options.rates))


def _examples(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="the folder to write them into")
    parser.set_defaults(run=_write_examples)


def _write_examples(options: argparse.Namespace) -> None:
    write_examples(options.folder, example_files())
    print(f"Wrote illustrative inputs into {options.folder}. Try:")
    print(*(_example(command, options.folder) for command in _EXAMPLES), sep="\n")


def _computes(
    parser: argparse.ArgumentParser, document: Callable[[argparse.Namespace], Document]
) -> None:
    add_output_options(parser)
    parser.set_defaults(run=lambda options: emit(document(options), options))


def _add_own_rates(parser: argparse.ArgumentParser) -> None:
    meaning = "a table of dated rates, to replace the packaged ones"
    parser.add_argument("--rates", type=Path, metavar="FILE", help=meaning)


def _add_fees(parser: argparse.ArgumentParser) -> None:
    _add_figure(parser, "--franchise-rate", RATE, "as 1.0275%% or 0.010275 (default: 0)")
    _add_figure(parser, "--uncollectible-rate", RATE, "for end users only (default: 0)")


def _fees(options: argparse.Namespace) -> FeeRates:
    return FeeRates(options.franchise_rate, options.uncollectible_rate)


def _add_figure(
    parser: argparse.ArgumentParser,
    option: str,
    kind: FieldKind,
    meaning: str,
    *,
    required: bool = False,
) -> None:
    def read(text: str) -> Given:
        try:
            return Given(kind.read(text), Source(option))
        except CurableError as error:
            raise argparse.ArgumentTypeError(f"{error.reason} {error.cure}") from None

    metavar = "RATE" if kind is RATE else "DOLLARS"
    parser.add_argument(
        option, type=read, default=Given(), required=required, metavar=metavar, help=meaning
    )
