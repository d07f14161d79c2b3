"""Running the checks over a case, and ranking what they find."""

from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal, localcontext

from form1_inputs.case import Case
from statements import Finding
from statements.arithmetic import CONTEXT
from statements.findings import by_cause
from to4.cases.validation.results import check_results
from to4.review.checks import CHECKS
from to4.review.draft import Draft
from to4.review.figures import Issue, without_effect
from to4.review.pricing import Pricing
from to4.review.ranking import has_error, ranked


def review_findings(case: Case) -> list[Finding]:
    """What a review finds in a case on its own, in order."""
    return ranked(examine(Draft(case)))


def examine(draft: Draft) -> list[Finding]:
    """The findings of the input checks and of the review's own, each with its effect."""
    issues: list[Issue] = []
    with localcontext(CONTEXT):
        for check in CHECKS:
            for issue in check(draft):
                draft.correct(issue)
                issues.append(issue)
        pricing = Pricing(draft)
        findings = [_priced(each.finding, pricing.effect(each.corrections)) for each in issues]
    findings = in_prose(findings, draft)
    replaced = {finding for issue in issues for finding in issue.replaces}
    # With a prior cycle, the review's own checks have judged what was handed on.
    replaced.update(draft.reported("opening_balance", "dropped_amount") if draft.prior else ())
    findings += by_cause(_for_review(each) for each in draft.input_findings if each not in replaced)
    # An impossible result is only the symptom of an error that has been found.
    if draft.values is not None and not has_error(findings):
        findings += check_results(draft.values)
    return findings


def _priced(finding: Finding, effect: Decimal | None) -> Finding:
    message = without_effect(finding.message) if effect is None else finding.message
    return replace(finding, message=message, effect=effect)


def _for_review(finding: Finding) -> Finding:
    """A row's mark is for its preparer to clear. Its amount is checked like any other."""
    return replace(finding, severity="note") if finding.check == "carried_row" else finding


def in_prose(findings: Iterable[Finding], draft: Draft) -> list[Finding]:
    """With labels for the ids in each message. Its place and its cure keep what must be typed."""
    return [replace(each, message=draft.names.in_prose(each.message)) for each in findings]
