"""`to4 tie`."""

import argparse
from pathlib import Path

from to4.cli.calling import computes
from to4.cli.cases import CASE_HELP, add_case_options
from to4.cli.init import add_map_option

_EXAMPLE = """\
example:
  to4 tie statements.xlsx
  to4 tie statements.xlsx --case my-case --map my-case/map.csv --record --out tie"""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("book", type=Path, metavar="BOOK", help="the utility's own xlsx or xlsm")
    parser.add_argument(
        "--case", type=Path, metavar="CASE", help=f"{CASE_HELP} (default: the workbook's inputs)"
    )
    add_map_option(parser)
    parser.add_argument("--result", metavar="CELL", help="the cell that holds BTRR_EU")
    parser.add_argument(
        "--record", action="store_true", help="keep the outcome in the case, for its filing to cite"
    )
    add_case_options(parser, applies_to="CASE")
    parser.epilog = _EXAMPLE
    computes(parser, "tie")
