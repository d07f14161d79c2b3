"""Running the checks that need no reference column, and keeping their findings few."""

from collections.abc import Iterable, Iterator
from itertools import chain

from form1_inputs.spreadsheet.addresses import CellAddress
from statements import Finding, Source
from to4.audit.patterns.constants import plugs
from to4.audit.patterns.odd_formulas import broken_patterns, missing_formulas
from to4.audit.patterns.runs import FormulaRuns
from to4.audit.patterns.scales import mixed_scales
from to4.audit.patterns.short_ranges import short_ranges
from to4.audit.patterns.stated_values import stated_values
from to4.audit.patterns.survey import WorkbookSurvey
from to4.audit.patterns.text_numbers import text_numbers
from to4.audit.patterns.typed_lines import typed_lines
from to4.audit.patterns.typed_numbers import typed_over
from to4.audit.patterns.unseen import covered_errors, errors, external_links, hidden_amounts
from to4.audit.suspects import Audit, Suspect

# Of each check's cells that are not known to reach the result, only so many have a finding each.
# Typed numbers come in whole rows, which are printed as one.
_MOST_APART, _MOST_TYPED_APART = 8, 24
_MOST_NAMED = 100


def check_patterns(audit: Audit) -> Iterator[Suspect | Finding]:
    survey = WorkbookSurvey(audit.workbook)
    runs = FormulaRuns(survey)
    suspects = chain(
        typed_over(runs),
        typed_lines(survey),
        short_ranges(runs),
        text_numbers(survey),
        broken_patterns(runs),
        missing_formulas(runs),
        plugs(runs),
        mixed_scales(runs),
        stated_values(survey, audit.suspects),
        hidden_amounts(survey),
        errors(survey),
        covered_errors(survey),
        external_links(survey),
    )
    by_check: dict[str, dict[str, Suspect]] = {}
    for each in suspects:
        by_check.setdefault(each.check, {}).setdefault(each.cell, each)
    for check, found in by_check.items():
        yield from _few(survey, check, found.values())


def _few(
    survey: WorkbookSurvey, check: str, found: Iterable[Suspect]
) -> Iterator[Suspect | Finding]:
    apart = []
    for each in found:
        if survey.reaches_result(CellAddress.of(each.cell)):
            yield each
        else:
            apart.append(each)
    most = _MOST_TYPED_APART if check == "typed_over" else _MOST_APART
    yield from apart[:most]
    if rest := [each.cell for each in apart[most:]]:
        message = (
            f"The check {check} suspects {len(rest):,} more, not known to reach the result: "
            f"{', '.join(rest[:_MOST_NAMED])}{' and others' if len(rest) > _MOST_NAMED else ''}."
        )
        yield Finding("more_suspects", "note", message, Source(survey.workbook.name))
