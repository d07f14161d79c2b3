"""`to4 init`: start a case."""

import argparse
import textwrap
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from form1_inputs.case import YEAR_BEFORE_CYCLE_1, Case
from form1_inputs.case.items import ITEMS
from reports.terminal import harmless
from statements.units import count_text, dollars
from to4.cases.starting import to_supply
from to4.cli.calling import call
from to4.cli.opening import add_open_option

if TYPE_CHECKING:
    from form1_inputs.form1.importer import ImportedForm1
    from to4.audit.tie.drawing import DrawnCase

_EXAMPLE = """\
example:
  to4 init my-case --example
  to4 init my-case --cycle 6 --utility "San Diego Gas & Electric Company"
  to4 init my-case --form1 f1_2017.zip --respondent "San Diego"
  to4 init my-case --workbook statements.xlsx
  to4 init my-case --form1 form1-2022.zip form1-2021.zip --respondent C000620"""
_TABLES = "ledger.csv, forecast.csv and any sales.csv"
_MOST_NAMED = 5
_WRAPPER = textwrap.TextWrapper(
    100, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", type=Path, metavar="CASE", help="the folder to create")
    start = parser.add_mutually_exclusive_group()
    start.add_argument("--example", action="store_true", help="copy the packaged example")
    start.add_argument(
        "--workbook", type=Path, metavar="BOOK", help="take the inputs of a utility's own workbook"
    )
    add_form1_options(parser, start.add_argument)
    add_map_option(parser)
    parser.add_argument(
        "--cycle",
        metavar="N",
        help=f"the cycle, whose base year is {YEAR_BEFORE_CYCLE_1} + N "
        "(default: the Form 1's year, or else last year)",
    )
    parser.add_argument(
        "--utility", default="", metavar="NAME", help="its name (default: the respondent, or SDG&E)"
    )
    parser.add_argument(
        "--tables",
        type=Path,
        metavar="DIR",
        help="copy the ledger, forecast, sales and other tables from here, in place of blank ones",
    )
    add_open_option(parser, "the new folder")
    parser.epilog = _EXAMPLE
    parser.set_defaults(run=run)


def add_map_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--map",
        type=Path,
        metavar="MAP",
        help="a table of id, cell, unit and sign, which overrules the cells found unaided",
    )


def add_form1_options(
    parser: argparse.ArgumentParser, add_to_group: Callable[..., object] | None = None
) -> None:
    (add_to_group or parser.add_argument)(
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
    new = call("init", options)
    folder = f'"{options.case}"' if " " in str(options.case) else str(options.case)
    if new.drawn:
        for paragraph in _workbook_report(new.drawn, folder):
            print(_WRAPPER.fill(harmless(paragraph)))
        print(f"\nNext: check map.csv, fill in any blanks, then run: to4 calc {folder}")
    elif new.copied:
        if new.imported:
            describe_import(new.case, new.imported, folder, lists_missing=False)
        print(f"Copied {', '.join(new.copied)} into {folder}.")
        print(f"\nNext, to see what is still wanted: to4 calc {folder}")
    elif new.imported:
        describe_import(new.case, new.imported, folder)
        print(f"\nNext: fill in {_TABLES}, then run: to4 build {folder}")
        if new.imported.has_transmission_plant:
            print(f"Or, for an estimate from the Form 1 alone: to4 build {folder} --estimate")
    elif options.example:
        print(f"Wrote the example case to {folder}. Its ledger figures are illustrative.")
        print(f"\nNext: to4 build {folder}")
    else:
        cycle, year = new.case.cycle, new.case.base_year
        print(f"Wrote an empty case for Cycle {cycle} (base year {year}) to {folder}.")
        print(f"\nNext: fill in {_TABLES}, then run: to4 calc {folder}")


def describe_import(
    case: Case, imported: "ImportedForm1", folder: str, *, lists_missing: bool = True
) -> None:
    for paragraph in _report(case, imported, folder, lists_missing):
        print(_WRAPPER.fill(paragraph))


def _report(
    case: Case, imported: "ImportedForm1", folder: str, lists_missing: bool
) -> Iterator[str]:
    from form1_inputs.form1.lines import MAIN_PAGES

    filing = imported.filing
    found = {figure.item for figure in imported.figures if figure.item in ITEMS}
    missing = dict.fromkeys(item for item, *_ in to_supply(case, imported))
    required = [item for item in missing if case.items[item].required]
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
    if lists_missing:
        names = ", ".join(required)
        yield f"Still required, in whole or in part, and listed in ledger.csv: {names}."
    if not imported.has_transmission_plant:
        yield "Warning: it reports no transmission plant at year end, so no rate can be estimated."
    for remark in imported.remarks:
        yield f"{remark.severity.capitalize()}: {remark}"


def _workbook_report(drawn: "DrawnCase", folder: str) -> Iterator[str]:
    case = drawn.case
    yield (
        f"Wrote Cycle {case.cycle} (base year {case.base_year}) of {case.utility} to {folder}, "
        f"from {drawn.workbook}."
    )
    yield (
        f"Found: {count_text(len(case.ledger), 'ledger figure')}, "
        f"{count_text(len(case.forecast), 'forecast row')} and "
        f"{count_text(len(case.sales), 'row')} of sales. map.csv gives the cell of each."
    )
    if not drawn.is_this_formula:
        yield "It seems to follow another formula, so only items common to all were taken."
    own = [f"{name} = {number.value}" for name, number in case.parameters.items()]
    own += [f"{len(case.interest_rates)} monthly interest rates"] if case.interest_rates else []
    if own:
        yield f"Unlike the tariff's or the packaged values: {', '.join(own)}."
    if drawn.wanted:
        items = dict.fromkeys(id.partition(".")[0] for id in drawn.wanted)
        yield f"Left blank, in whole or in part, and required: {', '.join(items)}."
    if undocketed := [name for name, each in case.incentives.items() if not each.docket]:
        yield f"Give a docket in case.toml for: {', '.join(undocketed)}."
    if drawn.unmatched and drawn.is_this_formula:
        more = len(drawn.unmatched) - _MOST_NAMED
        named = "; ".join(drawn.unmatched[:_MOST_NAMED]) + (f"; and {more} more" * (more > 0))
        yield f"Typed amounts that reach its result and were not taken: {named}."
    if drawn.readings:
        readings = ", ".join(f"{name} = {option}" for name, option in drawn.readings.items())
        yield f"Its formulas follow these readings, which case.toml now has: {readings}."
    if drawn.difference is not None:
        yield f"Its BTRR_EU less this case's is {dollars(drawn.difference)}; to4 tie has details."
    for finding in drawn.findings:
        yield f"{finding.severity.capitalize()}: {finding}"
