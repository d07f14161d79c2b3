"""`--estimate`, `--set` and `--changes`, which every command that reads a case takes."""

import argparse
from pathlib import Path

from form1_inputs.case import Case
from form1_inputs.case.changes import Change, read_changes
from statements import InputError, Source, problem, refuse
from to4.cases.filing import Filing
from to4.cases.loading import load_case

CASE_HELP = "a case's folder, or a workbook or filing.json that to4 wrote"


def add_case_options(parser: argparse.ArgumentParser, applies_to: str = "") -> None:
    """`applies_to` names the case that changes are made to, where a command reads several."""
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
        help=f"change a parameter, a reading, an item or any input by its id{to}; may be repeated",
    )
    parser.add_argument(
        "--changes",
        type=Path,
        metavar="FILE",
        help=f"make the changes in a table of name and value, such as the web page saves{to}",
    )


def changes_from(options: argparse.Namespace) -> list[Change]:
    changes = read_changes(options.changes) if options.changes else []
    source = Source("--set")
    refuse(
        problem("usage", source, f"{text!r} has no value.", "Write --set NAME=VALUE.")
        for text in options.set
        if "=" not in text
    )
    for text in options.set:
        name, _, value = text.rpartition("=")
        changes.append(Change(name.strip(), value.strip(), source))
    return changes


def case_from(path: Path, options: argparse.Namespace, *, changed: bool = True) -> Case:
    """The case at `path` under the options; only `--estimate` applies unless it is `changed`."""
    changes = changes_from(options) if changed else []
    return load_case(path, estimate=options.estimate, changes=changes)


def filing_from(path: Path, options: argparse.Namespace) -> Filing:
    case = case_from(path, options)
    try:
        return Filing(case)
    except InputError as error:
        raise InputError(error.problems, str(path)) from None
