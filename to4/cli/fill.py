"""`to4 fill`."""

import argparse
from pathlib import Path

from to4.cli.calling import call
from to4.cli.opening import add_open_option
from to4.cli.output import add_explain_options, result_text

_EXAMPLE = """\
example:
  to4 fill template.xlsx --form1 form1-2022.zip --respondent "Idaho Power" --out 2022.xlsx"""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "book", type=Path, metavar="BOOK", help="the template, which is not changed"
    )
    parser.add_argument(
        "--form1",
        type=Path,
        nargs="+",
        action="extend",
        required=True,
        metavar="FILE",
        help="an XBRL instance, a zip of them, or the yearly DBF archive; "
        "add last year's for the opening reserves",
    )
    parser.add_argument(
        "--respondent",
        default="",
        metavar="NAME_OR_ID",
        help="whose Form 1 (default: the one that the workbook's titles name)",
    )
    parser.add_argument(
        "--out", type=Path, required=True, metavar="NEW_BOOK", help="the copy to write"
    )
    parser.add_argument("--result", metavar="CELL", help="the cell to report as its result")
    parser.add_argument("--json", action="store_true", help="print JSON in place of a table")
    add_open_option(parser, "the copy")
    add_explain_options(parser)
    parser.epilog = _EXAMPLE
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    print(result_text(call("fill", options), options))
    if not options.json:
        print(f"\nWrote {options.out}")
