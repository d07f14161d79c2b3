"""`to4 example`."""

import argparse
from pathlib import Path

from to4 import api
from to4.cli.opening import add_open_option


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="the folder to write them into")
    add_open_option(parser, "the folder")
    parser.epilog = "example:\n  to4 example records"
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    form1, *tables = api.example_records(options.folder)
    print(
        f"Wrote {form1}, which has a few of SDG&E's figures for 2017 and is not a filed document."
    )
    print(f"Beside it are {', '.join(path.name for path in tables)}, which are illustrative.")
    file, folder = (f'"{path}"' if " " in str(path) else path for path in (form1, options.folder))
    print(f"\nNext: to4 init cycle-6 --form1 {file} --tables {folder}")
