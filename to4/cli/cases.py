"""`--estimate`, `--set` and `--changes`, which every command that reads a case takes."""

import argparse
from pathlib import Path

CASE_HELP = "a case's folder, or a workbook or filing.json that to4 wrote"
CASE_OR_BOOK_HELP = f"{CASE_HELP}, or a utility's own xlsx or xlsm"


def add_case_options(parser: argparse.ArgumentParser, applies_to: str = "") -> None:
    """Add the options. Where a command reads several cases, `applies_to` names the changed one."""
    to = f", in {applies_to}" if applies_to else ""
    parser.add_argument(
        "--estimate",
        action="store_true",
        help="give each missing input a stand-in, by a stated rule",
    )
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help=f"change a parameter, a reading, an item, an input by its id or a cell{to}; "
        "may be repeated",
    )
    parser.add_argument(
        "--changes",
        type=Path,
        metavar="FILE",
        help=f"make the changes in a table of name and value, such as the web page saves{to}",
    )


def add_result_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--result",
        metavar="CELL",
        help="a workbook's cell in which to measure effects (default: its revenue requirement)",
    )


def add_workbook_options(parser: argparse.ArgumentParser) -> None:
    """Add the options that only a utility's own workbook takes."""
    add_result_option(parser)
    parser.add_argument(
        "--recalculate",
        action="store_true",
        help="follow a workbook's formulas even where its saved values disagree with them",
    )
