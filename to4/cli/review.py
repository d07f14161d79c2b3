"""`to4 review`."""

import argparse
from pathlib import Path

from form1_inputs.saved.filed import UNITS
from to4.cli.calling import call
from to4.cli.cases import CASE_OR_BOOK_HELP, add_case_options, add_result_option
from to4.cli.output import add_output_options, emit
from to4.review.ranking import has_error

FOUND_AN_ERROR = 1


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "The exit status is 1 if an error is found.\n\n"
        "example:\n"
        "  to4 review draft --prior last-cycle --out review\n"
        "  to4 review draft --filed theirs.xlsx --map cells.csv --unit thousands\n"
        "  to4 review posted.xlsx --form1 form1-2022.zip --prior last-year.xlsx"
    )
    parser.add_argument("case", type=Path, metavar="CASE", help=CASE_OR_BOOK_HELP)
    parser.add_argument(
        "--prior",
        type=Path,
        metavar="CASE",
        help="the cycle before (default: the case's previous), or last year's workbook",
    )
    parser.add_argument(
        "--filed",
        type=Path,
        metavar="FILE",
        help="figures to check: a table of id and value, a file that to4 wrote, or any workbook",
    )
    parser.add_argument(
        "--map", type=Path, metavar="MAP", help="a table of id and cell, for any other workbook"
    )
    parser.add_argument(
        "--unit", help=f"the unit of the filed amounts, if not stated: {', '.join(UNITS)}"
    )
    parser.add_argument(
        "--form1",
        type=Path,
        nargs="+",
        action="extend",
        metavar="FILE",
        help="the Form 1 that a workbook cites: an XBRL instance, a zip of them or the DBF archive",
    )
    parser.add_argument(
        "--respondent",
        default="",
        metavar="NAME_OR_ID",
        help="whose Form 1 (default: the one that the workbook's titles name)",
    )
    add_result_option(parser)
    add_case_options(parser, "the case or workbook under review")
    add_output_options(parser)
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    result = call("review", options)
    emit(result, options)
    if not (options.json or options.out):
        print("\nAdd --out DIR to write the review with its numbered data requests.")
    return FOUND_AN_ERROR if has_error(result.findings) else 0
