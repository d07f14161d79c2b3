"""`to4 diff`."""

import argparse
from pathlib import Path

from to4.cases.loading import case_folder
from to4.cli.cases import CASE_HELP, add_case_options, case_from
from to4.cli.output import add_output_options, emit
from to4.diff.comparison import Comparison
from to4.diff.report import comparison_document


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "example:\n  to4 diff draft final --out comparison\n"
        "  to4 diff my-case my-case --set return_on_equity=9.5% --figure hv_trr"
    )
    parser.add_argument("before", type=Path, metavar="BEFORE", help=CASE_HELP)
    parser.add_argument("after", type=Path, metavar="AFTER", help="the case to compare it with")
    parser.add_argument(
        "--figure",
        "--id",
        default="btrr_eu",
        metavar="ID",
        help="the figure whose change is attributed (default: btrr_eu)",
    )
    add_case_options(parser, applies_to="AFTER")
    add_output_options(parser, explains=False)
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    before = case_from(options.before, options, changed=False)
    comparison = Comparison(before, case_from(options.after, options), options.figure)
    emit(comparison_document(comparison, _names(options.before, options.after)), options)


def _names(before: Path, after: Path) -> tuple[str, str]:
    """The shortest endings that tell two paths apart, which are the same wherever they are kept."""
    first, second = (case_folder(path).resolve().parts for path in (before, after))
    depth = 1
    while first != second and first[-depth:] == second[-depth:]:
        depth += 1
    return "/".join(first[-depth:]), "/".join(second[-depth:])
