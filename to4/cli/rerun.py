"""`to4 rerun`."""

import argparse
from pathlib import Path

from form1_inputs.case import Case
from to4.cases.loading import previous_path
from to4.cli.cases import add_case_options, case_from
from to4.cli.interest import add_rates_option, end_day, rates_from
from to4.cli.output import add_output_options, emit
from to4.rerun.correction import Rerun
from to4.rerun.report import rerun_document


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "example:\n  to4 rerun cycle-6 cycle-6-corrected --through 2020-12 --out rerun"
    parser.add_argument(
        "filed",
        type=Path,
        metavar="FILED",
        help="the cycle as filed, or the latest filed cycle if `previous` leads back to it",
    )
    parser.add_argument("corrected", type=Path, metavar="CORRECTED", help="the cycle as corrected")
    parser.add_argument(
        "--through", type=end_day, required=True, metavar="MONTH", help="when interest ends"
    )
    parser.add_argument(
        "--into",
        type=int,
        metavar="CYCLE",
        help="the cycle that will carry it (default: the next whose rates start after MONTH)",
    )
    add_case_options(parser, applies_to="CORRECTED")
    add_rates_option(parser)
    add_output_options(parser)
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    filed = _chain(options.filed, options, changed=False)
    rerun = Rerun(filed, _chain(options.corrected, options, changed=True))
    emit(rerun_document(rerun, options.through, options.into, rates_from(options)), options)


def _chain(path: Path, options: argparse.Namespace, *, changed: bool) -> list[Case]:
    """The case at `path` after all its previous cycles."""
    case = case_from(path, options, changed=changed)
    earlier = previous_path(case, path)
    return [*(_chain(earlier, options, changed=False) if earlier else ()), case]
