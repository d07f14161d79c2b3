"""`to4 interest`, and the options of every command that computes interest."""

import argparse
from datetime import date
from pathlib import Path

from form1_inputs.case import MonthRate
from form1_inputs.interest.dated_amounts import read_dated_amounts
from form1_inputs.interest.rates import read_interest_rates
from form1_inputs.tables import parse_date, parse_month
from to4.cli.output import add_output_options, emit
from to4.interest.amounts import interest_document

_MOST_PAYMENTS = 600


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "example:\n  to4 interest refunds.csv --through 2019-12 --repay 12"
    parser.add_argument(
        "file", type=Path, metavar="FILE", help="a table of date (or month), amount and note"
    )
    parser.add_argument(
        "--through",
        type=end_day,
        metavar="MONTH_OR_DATE",
        help="when interest ends (default: the end of the last amount's month)",
    )
    parser.add_argument(
        "--repay",
        type=_payments,
        default=0,
        metavar="N",
        help="then repay the balance in N level monthly payments",
    )
    add_rates_option(parser)
    add_output_options(parser)
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    amounts, remarks = read_dated_amounts(options.file)
    document = interest_document(
        amounts,
        options.through or amounts[-1].month.last_day,
        payments=options.repay,
        own_rates=rates_from(options),
        remarks=remarks,
    )
    emit(document, options)


def add_rates_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--interest-rates",
        type=Path,
        metavar="FILE",
        help="a table of month and monthly_rate, to replace the packaged rates",
    )


def rates_from(options: argparse.Namespace) -> tuple[MonthRate, ...]:
    return read_interest_rates(options.interest_rates) if options.interest_rates else ()


def end_day(text: str) -> date:
    """An option's date, or the last day of its month."""
    try:
        return parse_date(text)
    except ValueError:
        pass
    try:
        return parse_month(text).last_day
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"{text!r} is not a month or a date; write 2019-12 or 2019-12-31"
        ) from None


def _payments(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= _MOST_PAYMENTS):
        raise argparse.ArgumentTypeError(f"give a number of months from 1 to {_MOST_PAYMENTS}")
    return int(text)
