"""The options that every command that computes takes, and printing and writing its result."""

import argparse
import sys
from pathlib import Path

from reports import json_file
from reports.writing import FORMATS, check_formats
from statements import InputError, Source, problem
from statements.options import bad_option
from to4.cli.opening import add_open_option
from to4.cli.progress import progress
from to4.results.result import Result, write_result


def add_output_options(parser: argparse.ArgumentParser, *, explains: bool = True) -> None:
    """Add the options. `explains` is false only for `explain`, which names its figure itself."""
    parser.add_argument("--json", action="store_true", help="print JSON in place of a table")
    parser.add_argument("--out", type=Path, metavar="DIR", help="write files into this folder")
    parser.add_argument(
        "--format",
        type=lambda text: [name.strip().lower() for name in text.split(",")],
        metavar="LIST",
        help=f"which files to write (default: {','.join(FORMATS)})",
    )
    add_open_option(parser, "the PDF, or the files that --format names")
    if explains:
        add_explain_options(parser)
    else:
        parser.set_defaults(explain=None, depth=None)


def add_explain_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--explain", metavar="ID", help="trace this figure to its sources")
    parser.add_argument("--depth", type=int, metavar="N", help="stop the trace N levels down")


def wanted_formats(options: argparse.Namespace) -> list[str]:
    """The files that the options ask for."""
    if options.format is not None:
        check_formats(options.format)
    if options.out:
        return list(options.format or FORMATS)
    if options.format:
        raise bad_option("format", "It names files to write, and no folder.", "Add --out DIR.")
    if options.open:
        raise bad_option("open", "No file is written for it to open.", "Add --out DIR.")
    return []


def emit(result: Result, options: argparse.Namespace) -> None:
    """Write and print a result as the options ask."""
    formats = wanted_formats(options)
    print(result_text(result, options))
    if not formats:
        return
    with progress("Writing") as step:
        written = write_result(result, options.out, formats, step)
    if written.pdf_problem and options.format:
        raise InputError(problem("pdf", Source("--format"), written.pdf_problem, ""))
    if not options.json:
        print("", *(f"Wrote {path}" for path in written.paths), sep="\n")
    for message in filter(None, [written.pdf_problem, *written.warnings]):
        print(f"to4: {message}", file=sys.stderr)


def result_text(result: Result, options: argparse.Namespace) -> str:
    """The table, JSON or trace that the options ask for."""
    if options.explain is None:
        return json_file.dumps(json_file.as_data(result.document)) if options.json else str(result)
    tree = result.explain(options.explain, options.depth)
    if options.json:
        steps = {"explanation": list(tree.steps())}
        return json_file.dumps(json_file.as_data(result.document) | steps)
    return result.explanation_text(tree)
