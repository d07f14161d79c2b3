"""`to4 build`: `calc`, with its files written."""

import argparse

from to4.api.filings import EDITIONS, default_folder, in_edition
from to4.cli import calc
from to4.cli.calling import call
from to4.cli.output import emit


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Without --out, the files go into a folder named out, inside the case, and the filed\n"
        "edition's into out/filed. A workbook's go into out/NAME beside it.\n\n"
        "example:\n  to4 build my-case --out filing --format pdf,xlsx\n"
        "  to4 build my-case --edition filed\n"
        "  to4 build statements.xlsx --format html --open"
    )
    calc.add_arguments(parser)
    parser.add_argument(
        "--edition",
        type=str.lower,
        choices=EDITIONS,
        default=EDITIONS[0],
        help="filed is the one to sign and file, with a memo for the preparer (default: working)",
    )
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    options.out = options.out or default_folder(options.case, options.edition)
    emit(in_edition(call("calc", options), options.edition), options)
