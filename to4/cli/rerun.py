"""`to4 rerun`."""

import argparse
from pathlib import Path

from to4.cli.calling import computes
from to4.cli.cases import add_case_options
from to4.cli.interest import add_rates_option


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "example:\n  to4 rerun cycle-6 cycle-6-corrected --through 2020-12 --out rerun"
    parser.add_argument(
        "filed",
        type=Path,
        metavar="FILED",
        help="the cycle as filed, or the latest filed cycle if `previous` leads back to it",
    )
    parser.add_argument("corrected", type=Path, metavar="CORRECTED", help="the cycle as corrected")
    parser.add_argument("--through", required=True, metavar="MONTH", help="when interest ends")
    parser.add_argument(
        "--into",
        metavar="CYCLE",
        help="the cycle that will carry it (default: the next whose rates start after MONTH)",
    )
    add_case_options(parser, applies_to="CORRECTED")
    add_rates_option(parser)
    computes(parser, "rerun")
