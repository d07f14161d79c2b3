"""`to4 interest`, and the options of every command that computes interest."""

import argparse
from pathlib import Path

from to4.cli.calling import computes


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "example:\n  to4 interest refunds.csv --through 2019-12 --repay 12"
    parser.add_argument(
        "file", type=Path, metavar="FILE", help="a table of date (or month), amount and note"
    )
    parser.add_argument(
        "--through",
        metavar="MONTH_OR_DATE",
        help="when interest ends (default: the end of the last amount's month)",
    )
    parser.add_argument(
        "--repay", metavar="N", help="then repay the balance in N level monthly payments"
    )
    add_rates_option(parser)
    computes(parser, "interest")


def add_rates_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--interest-rates",
        type=Path,
        metavar="FILE",
        help="a table of month and monthly_rate, to replace the packaged rates",
    )
