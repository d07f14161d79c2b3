"""A whole review: of a case, against its prior cycle and any filed figures."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from form1_inputs.case import Case
from form1_inputs.case.changes import Change
from form1_inputs.saved.filed import Filed, read_filed
from statements import Finding, InputError, Source, problem
from statements.options import option
from to4.cases.loading import is_saved_filing, path_of, prepare_case, previous_path
from to4.review.departures import Compared
from to4.review.draft import Draft
from to4.review.filed_findings import compare_filed, with_altered
from to4.review.ranking import ranked
from to4.review.reviewer import examine, in_prose


@dataclass(frozen=True, slots=True)
class Review:
    draft: Draft
    findings: list[Finding]
    filed: Filed | None
    compared: list[Compared]


def review_case(
    given: Case | Path,
    *,
    prior: Case | Path | None = None,
    filed: Filed | None = None,
    estimate: bool = False,
    changes: Sequence[Change] = (),
) -> Review:
    """Review a case. Raises InputError only where a path leads to nothing that can be read."""
    case, path = prepare_case(given, estimate=estimate, changes=changes), path_of(given)
    prior_draft, findings = _prior(case, path, prior, estimate)
    draft = Draft(case, prior_draft)
    findings += examine(draft)
    if path and draft.reported("altered_formula"):
        from form1_inputs.saved import read_saved

        findings = with_altered(findings, read_saved(path).altered, draft.values)
    compared: list[Compared] = []
    if filed is not None:
        compared, departures = compare_filed(filed, draft.values)
        findings += in_prose(departures, draft)
    elif isinstance(given, Path) and not changes and is_saved_filing(given):
        findings += _edited_results(given, draft) if given.suffix.lower() == ".json" else []
    return Review(draft, ranked(findings), filed, compared)


def _edited_results(path: Path, draft: Draft) -> list[Finding]:
    """A filing.json's results that its own inputs do not give, unless the inputs were edited."""
    edits = draft.reported("edited_figures", "edited_inputs")
    if draft.is_refused or any(each.check == "edited_inputs" or each.name for each in edits):
        return []
    try:
        _, findings = compare_filed(read_filed(path), draft.values)
    except InputError:  # It holds inputs alone.
        return []
    return [each for each in findings if each.check == "filed_departure"]


def _prior_draft(given: Case | Path, origin: str, estimate: bool) -> Draft:
    """The prior cycle, with the one before it, which set the rates of the year under review."""
    case = prepare_case(given, estimate=estimate)
    earlier = previous_path(case, path_of(given)) if case.carried else None
    return Draft(case, Draft(prepare_case(earlier, estimate=estimate)) if earlier else None, origin)


def _prior(
    case: Case, path: Path | None, named: Case | Path | None, estimate: bool
) -> tuple[Draft | None, list[Finding]]:
    if named is None:
        # Where `previous` carried nothing, what is wrong with it is among the case's problems.
        previous = previous_path(case, path) if case.carried else None
        if previous is None or case.previous is None:
            return None, []
        return _prior_draft(previous, case.previous.value, estimate), []
    place = path_of(named) or Path("the prior case")
    try:
        prior = _prior_draft(named, place.name or str(place), estimate)
    except InputError as error:
        raise InputError(error.problems, str(place)) from None
    source = Source(option("prior"))
    if prior.case.cycle != case.cycle - 1:
        message = f"{prior.origin} is Cycle {prior.case.cycle}, so nothing was compared with it."
        cure = f"Name the case of Cycle {case.cycle - 1}; to4 diff compares any two cases."
        return None, [problem("prior", source, message, cure)]
    if prior.is_refused:
        message = f"{prior.origin} has errors of its own, so its true-ups were not compared."
        cure = "Run to4 review on it."
        return prior, [Finding("prior", "warning", message, source, cure=cure)]
    return prior, []
