"""`--json`, `--out`, `--format` and `--explain`, which every command that computes takes."""

import argparse
import sys
from pathlib import Path

from reports import json_file
from reports.document import Document
from reports.writing import FORMATS, check_formats
from statements import InputError, Source, problem
from to4.cli.progress import progress
from to4.results.result import Result, write_result


def add_output_options(parser: argparse.ArgumentParser, *, explains: bool = True) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON in place of a table")
    parser.add_argument("--out", type=Path, metavar="DIR", help="write files into this folder")
    parser.add_argument(
        "--format",
        type=lambda text: [name.strip().lower() for name in text.split(",")],
        metavar="LIST",
        help=f"which files to write (default: {','.join(FORMATS)})",
    )
    parser.set_defaults(explain=None, depth=None)
    if explains:
        parser.add_argument("--explain", metavar="ID", help="trace this figure to its sources")


def wanted_formats(options: argparse.Namespace) -> list[str]:
    """The files that the options ask for."""
    if options.format is None:
        return list(FORMATS) if options.out else []
    check_formats(options.format)
    if not options.out:
        message, cure = "It names files to write, and no folder.", "Add --out DIR."
        raise InputError(problem("usage", Source("--format"), message, cure))
    return list(options.format)


def emit(result: Result, options: argparse.Namespace) -> None:
    """Write and print a result as the options ask."""
    formats = wanted_formats(options)
    text = _text(result.document, options)
    paths: list[Path] = []
    pdf_problem = ""
    if formats:
        with progress("Writing") as step:
            written = write_result(result, options.out, formats, step)
        paths, pdf_problem = written.paths, written.pdf_problem
        for warning in written.warnings:
            print(f"to4: {warning}", file=sys.stderr)
    print(text)
    if paths and not options.json:
        print("", *(f"Wrote {path}" for path in paths), sep="\n")
    if pdf_problem and options.format:
        raise InputError(problem("pdf", Source("--format"), pdf_problem, ""))
    if pdf_problem:
        print(f"to4: {pdf_problem}", file=sys.stderr)


def _text(document: Document, options: argparse.Namespace) -> str:
    if options.explain is None:
        if options.json:
            return json_file.dumps(json_file.as_data(document))
        from reports.terminal import render

        return render(document)
    from reports.terminal import harmless
    from statements.trace import explain

    tree = explain(document.values, options.explain, options.depth)
    if options.json:
        return json_file.dumps(json_file.as_data(document) | {"explanation": list(tree.steps())})
    return harmless("\n".join([*document.notices, str(tree)]))
