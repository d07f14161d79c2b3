"""`to4 workbook example`."""

import argparse
from pathlib import Path

from to4 import api
from to4.cli.opening import add_open_option

_EXAMPLE = "example:\n  to4 workbook example demo"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = f"To open a utility's workbook, name it in place of a case.\n\n{_EXAMPLE}"
    purpose = "write a made-up utility's workbook, and a revision of it"
    example = parser.add_subparsers(metavar="COMMAND", required=True).add_parser(
        "example", help=purpose, description=f"to4 workbook example: {purpose}.", epilog=_EXAMPLE
    )
    example.add_argument("folder", type=Path, metavar="DIR", help="the folder to write them into")
    add_open_option(example, "the folder")
    example.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    paths = api.workbook_example(options.folder)
    book, revised = (f'"{path}"' if " " in str(path) else str(path) for path in paths)
    print(f"Wrote {book} and {revised}. They are made up, and are not SDG&E's. Try:")
    print(f"  to4 calc {book} --set Allowed_ROE=9.5%")
    print(f'  to4 explain {book} "BK-1!E89" --depth 2')
    print(f"  to4 sweep {book} --vary Allowed_ROE=9%:11%:5")
    print(f"  to4 diff {book} {revised}")
    print(f"  to4 build {book} --format html --open")
