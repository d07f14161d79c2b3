"""`to4 build`: `calc`, with its files written."""

import argparse

from to4.api.filings import default_folder
from to4.cli import calc


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Without --out, the files go into a folder named out, inside the case; a workbook's go\n"
        "into out/NAME beside it.\n\n"
        "example:\n  to4 build my-case --out filing --format pdf,xlsx\n"
        "  to4 build statements.xlsx --format html --open"
    )
    calc.add_arguments(parser)
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    options.out = options.out or default_folder(options.case)
    calc.run(options)
