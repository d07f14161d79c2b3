"""`to4 next`."""

import argparse
import os
from pathlib import Path

from form1_inputs.case import LAST_CYCLE
from form1_inputs.case.writer import create_case
from statements import InputError, Source, problem
from to4.cases.starting import DATED_PARAMETERS, next_case, starting_files
from to4.cli.cases import CASE_HELP, add_case_options, case_from
from to4.cli.init import add_form1_options, describe_import, import_from_options


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "example:\n  to4 next cycle-6 cycle-7 --form1 f1_2018.zip --respondent 155"
    parser.add_argument("case", type=Path, metavar="CASE", help=CASE_HELP)
    parser.add_argument("new", type=Path, metavar="NEW", help="the folder to create")
    add_form1_options(parser, parser)
    add_case_options(parser, applies_to="what is carried over")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    current = case_from(options.case, options)
    if current.cycle == LAST_CYCLE:
        message, cure = f"No cycle follows Cycle {LAST_CYCLE}.", "Check the cycle in case.toml."
        raise InputError(problem("usage", Source(str(options.case)), message, cure))
    case = next_case(current, _path_between(options.new, options.case))
    imported = import_from_options(options, case.cycle)
    create_case(options.new, starting_files(case, imported))
    print(f"Wrote Cycle {case.cycle} (base year {case.base_year}) to {options.new}.")
    print(
        f"Carried over: the settings, {len(case.ledger)} opening balances, {len(case.forecast)} "
        f"forecast rows and {len(case.sales)} rows of kWh.\n"
        f"The true-ups of Cycle {current.cycle} come through `previous` in case.toml."
    )
    for name in DATED_PARAMETERS:
        if name in current.parameters:
            print(f"Not carried over: your {name}, since it depends on the year.")
    if imported:
        describe_import(case, imported, str(options.new))
    print("\nNext: fill in ledger.csv and the sales, and bring the forecast up to date.")


def _path_between(folder: Path, target: Path) -> str:
    try:
        return Path(os.path.relpath(target.resolve(), folder.resolve())).as_posix()
    except ValueError:  # another Windows drive
        return target.resolve().as_posix()
