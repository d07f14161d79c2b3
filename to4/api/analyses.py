"""Examining cases: `diff`, `sweep` and `rerun`. Each imports its package when called."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from functools import partial

from form1_inputs.tables import INTEGER
from statements.options import bad_option
from to4.api.filings import (
    CaseArgument,
    ChangesArgument,
    SetArgument,
    case_from,
    case_or_path,
    changes_from,
)
from to4.api.running import (
    TableArgument,
    command,
    end_day,
    option_value,
    own_rates,
)
from to4.api.workbooks import refuse_mixed, refuse_workbook_options, workbook_from
from to4.cases.loading import load_chain
from to4.results.result import Result
from to4.workbooks.recognising import is_utility_workbook


@command
def diff(
    before: CaseArgument,
    after: CaseArgument,
    *,
    figure: str | None = None,
    estimate: bool = False,
    set: SetArgument = None,
    changes: ChangesArgument = None,
    result: str | None = None,
    recalculate: bool = False,
) -> Result:
    """Attribute a figure's change to the inputs. `set` and `changes` apply to `after`.

    The figure is btrr_eu unless named. Two utilities' workbooks are compared in their `result`,
    and their changed formulas are listed too.
    """
    if is_utility_workbook(before) or is_utility_workbook(after):
        from to4.diff.workbook_report import compare_workbooks

        refuse_mixed(before, after)
        old = workbook_from(before, recalculate=recalculate, estimate=estimate)
        new = workbook_from(after, set=set, changes=changes, recalculate=recalculate)
        return compare_workbooks(old, new, result or figure)
    refuse_workbook_options(result, recalculate)
    from to4.diff.comparison import Comparison
    from to4.diff.report import comparison_document

    cases = case_from(before, estimate), case_from(after, estimate, set, changes)
    comparison = Comparison(*cases, "btrr_eu" if figure is None else figure)
    return Result(
        comparison_document(comparison), lambda _: comparison_document(comparison, in_full=True)
    )


@command
def sweep(
    case: CaseArgument,
    *,
    vary: Iterable[str] | Mapping[str, str | Sequence[object]] = (),
    figure: Sequence[str] | None = None,
    estimate: bool = False,
    set: SetArgument = None,
    changes: ChangesArgument = None,
    result: str | None = None,
    recalculate: bool = False,
) -> Result:
    """Vary inputs over ranges, and rank those that matter most.

    `vary` is one or more of "return_on_equity=9%:11%:5", or maps each name to "9%:11%:5" or to
    (low, high, count). The first `figure` is charted and ranked. In a utility's workbook the
    names are cells, and its `result` comes first.
    """
    from to4.sweep.grid import InputRange
    from to4.sweep.tables import with_scenario_rows

    if isinstance(vary, Mapping):
        vary = [f"{name}={':'.join(_texts(span))}" for name, span in vary.items()]
    ranges = [InputRange.parse(text) for text in _texts(vary)]
    if is_utility_workbook(case):
        from to4.sweep.workbook_sweep import sweep_workbook

        cells = _texts(figure or ())
        named = result or next(iter(cells), None)
        workbook = workbook_from(case, named, set, changes, recalculate, estimate)
        return sweep_workbook(workbook, ranges, cells)
    from to4.sweep.report import sweep_document
    from to4.sweep.scenarios import CaseSweep

    refuse_workbook_options(result, recalculate)
    figures = _texts(figure or ["btrr_eu", "btrr_caiso"])
    swept = CaseSweep(case_from(case, estimate, set, changes), ranges, figures)
    document = sweep_document(swept)
    return Result(document, partial(with_scenario_rows, document), subject=swept.base)


@command
def rerun(
    filed: CaseArgument,
    corrected: CaseArgument,
    *,
    through: str | date,
    into: int | str | None = None,
    interest_rates: "TableArgument | None" = None,
    estimate: bool = False,
    set: SetArgument = None,
    changes: ChangesArgument = None,
) -> Result:
    """Carry a correction through later cycles, with interest. Changes apply to `corrected`."""
    from to4.rerun.correction import Rerun
    from to4.rerun.report import rerun_document

    last_day, cycle = end_day("through", through), option_value("into", into, INTEGER)
    if last_day is None:
        raise bad_option("through", "A value is blank.", "Give the month in which interest ends.")
    chains = (
        load_chain(case_or_path(filed), estimate=estimate),
        load_chain(case_or_path(corrected), estimate=estimate, changes=changes_from(set, changes)),
    )
    return Result(rerun_document(Rerun(*chains), last_day, cycle, own_rates(interest_rates)))


def _texts(given: object) -> list[str]:
    """One value or several, as a list of texts."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        return [str(given)]
    return [str(each) for each in given]
