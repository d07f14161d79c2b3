"""`to4 diff`."""

import argparse
from pathlib import Path

from to4.cli.calling import computes
from to4.cli.cases import CASE_OR_BOOK_HELP, add_case_options, add_workbook_options


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "example:\n  to4 diff draft final --out comparison\n"
        "  to4 diff my-case my-case --set return_on_equity=9.5% --figure hv_trr\n"
        "  to4 diff statements.xlsx revised.xlsx"
    )
    parser.add_argument("before", type=Path, metavar="BEFORE", help=CASE_OR_BOOK_HELP)
    parser.add_argument("after", type=Path, metavar="AFTER", help="what to compare it with")
    parser.add_argument(
        "--figure",
        "--id",
        metavar="ID",
        help="the figure whose change is attributed (default: btrr_eu)",
    )
    add_case_options(parser, applies_to="AFTER")
    add_workbook_options(parser)
    computes(parser, "diff")
