"""`to4 next`."""

import argparse
from pathlib import Path

from statements.units import count_text
from to4.cli.calling import call
from to4.cli.cases import CASE_HELP, add_case_options
from to4.cli.init import add_form1_options, describe_import
from to4.cli.opening import add_open_option


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "example:\n  to4 next cycle-6 cycle-7 --form1 f1_2018.zip --respondent 155"
    parser.add_argument("case", type=Path, metavar="CASE", help=CASE_HELP)
    parser.add_argument("new", type=Path, metavar="NEW", help="the folder to create")
    add_form1_options(parser)
    add_case_options(parser, applies_to="what is carried over")
    add_open_option(parser, "the new folder")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    new = call("next", options)
    case = new.case
    print(f"Wrote Cycle {case.cycle} (base year {case.base_year}) to {options.new}.")
    print(
        f"Carried over: the settings, {count_text(len(case.ledger), 'opening balance')}, "
        f"{count_text(len(case.forecast), 'forecast row')} and "
        f"{count_text(len(case.sales), 'row')} of kWh.\n"
        f"The true-ups of Cycle {case.cycle - 1} come through `previous` in case.toml."
    )
    for name in new.not_carried:
        print(f"Not carried over: your {name}, since it depends on the year.")
    if new.imported:
        describe_import(case, new.imported, str(options.new))
    print(
        "\nNext: fill in ledger.csv and sales.csv, with true_up_revenue, and update the forecast."
        "\nReplace the source of each carried row once you have checked it."
    )
