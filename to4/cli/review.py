"""`to4 review`."""

import argparse
from pathlib import Path

from form1_inputs.saved.filed import UNITS, Filed, read_filed
from statements import InputError, Source, problem
from to4.cli.cases import CASE_HELP, add_case_options, changes_from
from to4.cli.output import add_output_options, emit
from to4.review.case_review import review_case
from to4.review.report import review_document
from to4.review.reviewer import has_error

FOUND_AN_ERROR = 1


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "The exit status is 1 if an error is found.\n\n"
        "example:\n"
        "  to4 review draft --prior last-cycle --out review\n"
        "  to4 review draft --filed theirs.xlsx --map cells.csv --unit thousands"
    )
    parser.add_argument("case", type=Path, metavar="CASE", help=CASE_HELP)
    parser.add_argument(
        "--prior", type=Path, metavar="CASE", help="the cycle before (default: the case's previous)"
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
        "--unit", choices=UNITS, type=str.lower, help="the unit of the filed amounts, if not stated"
    )
    add_case_options(parser, "the case under review")
    add_output_options(parser, explains=False)
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    result = review_case(
        options.case,
        prior_path=options.prior,
        filed=_filed(options),
        estimate=options.estimate,
        changes=changes_from(options),
    )
    emit(review_document(result), options)
    if not (options.json or options.out):
        print("\nAdd --out DIR to write the review with its numbered data requests.")
    return FOUND_AN_ERROR if has_error(result.findings) else 0


def _filed(options: argparse.Namespace) -> Filed | None:
    if options.filed:
        return read_filed(options.filed, options.map, options.unit)
    if options.map or options.unit:
        source = Source("--map" if options.map else "--unit")
        message, cure = "It describes filed figures, and none are named.", "Add --filed FILE."
        raise InputError(problem("usage", source, message, cure))
    return None
