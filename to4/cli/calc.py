"""`to4 calc`."""

import argparse
from pathlib import Path

from statements import InputError, Source, problem
from to4.cases.filing import document_of
from to4.cases.loading import is_saved_filing
from to4.cli.cases import CASE_HELP, add_case_options, filing_from
from to4.cli.output import add_output_options, emit, wanted_formats


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "example:\n  to4 calc my-case --set return_on_equity=9.5%"
    add_arguments(parser)
    parser.set_defaults(run=run)


def add_arguments(parser: argparse.ArgumentParser, *, explains: bool = True) -> None:
    parser.add_argument("case", type=Path, metavar="CASE", help=CASE_HELP)
    add_case_options(parser)
    add_output_options(parser, explains=explains)


def run(options: argparse.Namespace) -> None:
    _protect(options.case, options.out)
    with_page = "html" in wanted_formats(options)
    emit(document_of(filing_from(options.case, options), with_page), options)


def _protect(path: Path, out: Path | None) -> None:
    if out and is_saved_filing(path) and path.resolve() == (out / f"filing{path.suffix}").resolve():
        message = "The new files could be written over this one, and its edits would be lost."
        cure = "Choose another folder with --out."
        raise InputError(problem("usage", Source(str(path)), message, cure))
