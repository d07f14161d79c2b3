"""`to4 import`: a general ledger export, its mapping and a sample."""

import argparse
import gc
import os
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from form1_inputs.common.limits import refusal
from form1_inputs.journal.mapping import DEFAULT_MAPPING
from statements.atomic import write_files
from to4.cli.calling import call
from to4.cli.opening import add_open_option
from to4.cli.output import add_output_options, emit, wanted_formats
from to4.cli.progress import progress

_SAMPLE = DEFAULT_MAPPING.with_name("sample.csv")
_EXAMPLE = """\
example:
  to4 import sample journal.csv
  to4 import map map.toml
  to4 import journal journal.csv --map map.toml --case my-case
  to4 import journal trial-balance.xlsx --amounts balances --case my-case"""
_CHOICES = (
    ("--amounts", "KIND", "movements, balances (year to date), or mixed"),
    ("--only", "COLUMN=VALUE", "count only these lines; may be repeated"),
    ("--positive", "SIDE", "debit, credit, or natural (where the account grows)"),
    ("--fiscal-year", "YEAR=MONTH", "a fiscal year and its first month, as 2017=2016-07"),
    ("--period", "MONTH", "the month of a single trial balance"),
)
_IMPORTER = "form1_inputs.journal.importer"
_STEPS_IN_A_LOG = 5


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXAMPLE
    commands = parser.add_subparsers(metavar="WHAT", required=True)

    def command(name: str, purpose: str, file: str) -> argparse.ArgumentParser:
        description = f"to4 import {name}: {purpose}."
        each = commands.add_parser(name, help=purpose, description=description, epilog=_EXAMPLE)
        each.add_argument("file", type=Path, metavar="FILE", help=file)
        return each

    journal = command(
        "journal", "add a journal or a trial balance to a case's ledger", "the export"
    )
    journal.add_argument("--case", type=Path, required=True, help="the case's folder")
    journal.add_argument(
        "--map", type=Path, help="the mapping (default: the Uniform System of Accounts)"
    )
    choices = journal.add_argument_group("what the export may not show")
    for flag, value, purpose in _CHOICES:
        action = "append" if flag == "--only" else "store"
        choices.add_argument(flag, metavar=value, action=action, help=purpose)
    journal.add_argument("--dry-run", action="store_true", help="report, and change no ledger")
    add_output_options(journal)
    journal.set_defaults(run=run)
    for name, purpose, packaged in (
        ("map", "write the default mapping, to edit", DEFAULT_MAPPING),
        ("sample", "write an illustrative journal for the example case", _SAMPLE),
    ):
        copy = command(name, purpose, "the file to create")
        add_open_option(copy)
        copy.set_defaults(run=_copy, packaged=packaged)


def run(options: argparse.Namespace) -> None:
    wanted_formats(options)
    _load_importer()
    with progress("Reading the journal") as step:
        reporter = _reporter(step if sys.stderr.isatty() else None)
        result = call("import_journal", options, progress=reporter)
    emit(result, options)


def _load_importer() -> None:
    """Load pandas and the reader out of the garbage collector's sight: searching their many
    lasting objects, while they load and again at exit, is time lost."""
    if _IMPORTER in sys.modules:
        return
    gc.disable()
    try:
        import_module(_IMPORTER)
        gc.freeze()
    finally:
        gc.enable()


def _reporter(step: Callable[[str], None] | None) -> Callable[[float], None]:
    """Progress on the terminal's spinner, or else as a few lines of a log."""
    logged = 0

    def report(share: float) -> None:
        nonlocal logged
        text = f"Reading the journal: {share:.0%}"
        if step:
            step(text)
        elif int(share * _STEPS_IN_A_LOG) > logged:
            logged = int(share * _STEPS_IN_A_LOG)
            print(text, file=sys.stderr)

    return report


def _copy(options: argparse.Namespace) -> None:
    if os.path.lexists(options.file):
        raise refusal(str(options.file), "It is there already.", "Choose another name.", "output")
    write_files({options.file: options.packaged.read_bytes()})
    print(f"Wrote {options.file}")
