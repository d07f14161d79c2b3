"""`to4 build`: `calc`, with its files written."""

import argparse

from to4.cases.loading import case_folder, is_saved_filing
from to4.cli import calc


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Without --out, the files go into a folder named out, inside the case.\n\n"
        "example:\n  to4 build my-case --out filing --format pdf,xlsx"
    )
    calc.add_arguments(parser, explains=False)
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    home = options.case.parent if is_saved_filing(options.case) else case_folder(options.case)
    options.out = options.out or home / "out"
    calc.run(options)
