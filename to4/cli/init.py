"""`to4 init`: start a case."""

import argparse
import textwrap
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from form1_inputs.case import LAST_CYCLE, YEAR_BEFORE_CYCLE_1, Case
from form1_inputs.case.items import ITEMS
from form1_inputs.case.writer import (
    create_case,
    example_files,
)
from statements import InputError, Source, problem
from to4.cases.starting import starting_files, to_supply

if TYPE_CHECKING:
    from form1_inputs.form1.importer import ImportedForm1

_EXAMPLE = """\
example:
  to4 init my-case --example
  to4 init my-case --cycle 6 --utility "San Diego Gas & Electric Company"
  to4 init my-case --form1 f1_2017.zip --respondent "San Diego"
  to4 init my-case --form1 form1-2022.zip form1-2021.zip --respondent C000620"""
_DEFAULT_UTILITY = "San Diego Gas & Electric Company"
_WRAPPER = textwrap.TextWrapper(
    100, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", type=Path, metavar="CASE", help="the folder to create")
    start = parser.add_mutually_exclusive_group()
    start.add_argument("--example", action="store_true", help="copy the packaged example")
    add_form1_options(parser, start)
    parser.add_argument(
        "--cycle",
        type=int,
        metavar="N",
        help=f"the cycle, whose base year is {YEAR_BEFORE_CYCLE_1} + N "
        "(default: the Form 1's year, or else last year)",
    )
    parser.add_argument(
        "--utility", default="", metavar="NAME", help="its name (default: the respondent, or SDG&E)"
    )
    parser.epilog = _EXAMPLE
    parser.set_defaults(run=run)


def add_form1_options(parser: argparse.ArgumentParser, group: argparse._ActionsContainer) -> None:
    group.add_argument(
        "--form1",
        type=Path,
        nargs="+",
        action="extend",
        metavar="FILE",
        help="import a Form 1: an XBRL instance, a zip of them, or the yearly DBF archive; "
        "add last year's for the opening reserves",
    )
    parser.add_argument(
        "--respondent",
        default="",
        metavar="NAME_OR_ID",
        help="whose Form 1: a name or part of one, FERC's id, or one filing's file name",
    )


def run(options: argparse.Namespace) -> None:
    _check_usage(options)
    folder = f'"{options.case}"' if " " in str(options.case) else str(options.case)
    utility = options.utility.strip()
    if imported := import_from_options(options, options.cycle):
        note = f"Form 1 figures were imported from {imported.filing.description}."
        case = Case(utility=utility or imported.filing.respondent, cycle=imported.cycle, note=note)
        create_case(options.case, starting_files(case, imported))
        describe_import(case, imported, folder)
        print(f"\nNext: fill in the amounts in ledger.csv, then run: to4 build {folder}")
        if imported.has_transmission_plant:
            print(f"Or, for an estimate from the Form 1 alone: to4 build {folder} --estimate")
    elif options.example:
        create_case(options.case, example_files())
        print(f"Wrote the example case to {folder}. Its ledger figures are illustrative.")
        print(f"\nNext: to4 build {folder}")
    else:
        cycle = options.cycle or date.today().year - 1 - YEAR_BEFORE_CYCLE_1
        case = Case(utility=utility or _DEFAULT_UTILITY, cycle=cycle)
        create_case(options.case, starting_files(case))
        print(f"Wrote an empty case for Cycle {cycle} (base year {case.base_year}) to {folder}.")
        print(f"\nNext: fill in the amounts in ledger.csv, then run: to4 calc {folder}")


def import_from_options(options: argparse.Namespace, cycle: int | None) -> "ImportedForm1 | None":
    if not options.form1:
        if options.respondent:
            raise _misuse("--respondent", "It chooses among Form 1 filings.", "Add --form1 FILE.")
        return None
    from form1_inputs.form1.importer import import_form1

    return import_form1(options.form1, options.respondent, cycle and YEAR_BEFORE_CYCLE_1 + cycle)


def describe_import(case: Case, imported: "ImportedForm1", folder: str) -> None:
    for paragraph in _report(case, imported, folder):
        print(_WRAPPER.fill(paragraph))


def _check_usage(options: argparse.Namespace) -> None:
    if options.example and (options.cycle is not None or options.utility):
        raise _misuse("--example", "It has its own cycle and utility.", "Leave those options out.")
    if options.cycle is not None and not 1 <= options.cycle <= LAST_CYCLE:
        cure = f"Give the base year less {YEAR_BEFORE_CYCLE_1}: the cycle of 2017 is 6."
        raise _misuse("--cycle", f"There is no Cycle {options.cycle}.", cure)


def _misuse(option: str, message: str, cure: str) -> InputError:
    return InputError(problem("usage", Source(option), message, cure))


def _report(case: Case, imported: "ImportedForm1", folder: str) -> Iterator[str]:
    from form1_inputs.form1.lines import MAIN_PAGES

    filing = imported.filing
    found = {figure.item for figure in imported.figures if figure.item in ITEMS}
    missing = dict.fromkeys(item for item, *_ in to_supply(case, imported))
    required = [item for item in missing if ITEMS[item].required]
    identifier = f" ({filing.identifier})" if filing.identifier else ""
    yield f"Imported the {filing.year} Form 1 of {filing.respondent}{identifier} into {folder}."
    yield f"From: {filing.description}"
    yield (
        f"Found: {len(found)} of the formula's items for Cycle {imported.cycle}. form1.csv gives "
        f"the page and line of all {len(imported.figures)} figures."
    )
    if imported.missing_pages:
        pages = "; ".join(f"{page} ({MAIN_PAGES[page]})" for page in imported.missing_pages)
        yield f"Pages missing or blank: {pages}."
    yield f"Still required, in whole or in part, and listed in ledger.csv: {', '.join(required)}."
    if not imported.has_transmission_plant:
        yield "Warning: it reports no transmission plant at year end, so no rate can be estimated."
    for remark in imported.remarks:
        yield f"{remark.severity.capitalize()}: {remark}"
