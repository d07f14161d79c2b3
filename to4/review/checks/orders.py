"""Amounts that may be recovered only under an order of the Commission."""

import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from form1_inputs.case import Incentive
from form1_inputs.case.input_ids import incentive_id
from form1_inputs.case.items import ITEMS
from form1_inputs.common.months import Month
from statements import Finding, Severity
from statements.units import PERCENT, dollars, show
from to4.formula.btrr import ADJUSTMENTS
from to4.formula.parameters import PARAMETERS
from to4.review.draft import Draft
from to4.review.figures import Figure, Issue, added, report, unflagged

DOCKET = re.compile(r"\b[A-Z]{2}\d{2}-\d+")
RECOVERIES = {
    "Abandoned project cost": (
        "I.B.50",
        ("abandoned_plant", "abandoned_plant_amortization", "abandoned_plant_adit"),
    ),
    "A regulatory asset or liability": ("I.B.37, 78", ("regulatory_assets", "regulatory_debits")),
}
# Few adders under Order No. 679 have been above 200 basis issues.
_LARGE_ADDER = Decimal("0.02")


def incentives(draft: Draft) -> Iterator[Issue]:
    """An incentive is zero until the Commission accepts it and sets its ROE (I.B.20, 25)."""
    refusals = {each.name: each for each in draft.reported("incentive_docket")}
    amounts: dict[str, list[Figure]] = {}
    for _, project, figures in draft.series():
        amounts.setdefault(project, []).extend(figures)
    for row, figure in draft.forecast:
        if row.kind.startswith("incentive"):
            amounts.setdefault(row.project, []).append(figure)
    for project, refusal in refusals.items():
        message = f"{refusal.message} The effect removes all the project's incentive amounts."
        finding = replace(refusal, message=message, expected="a docket", found="none")
        yield Issue(finding, _removed(amounts.get(project, [])), replaces=[refusal])
    for project, terms in draft.case.incentives.items():
        if project not in refusals and any(each.amount for each in amounts.get(project, [])):
            yield _incentive_terms(draft, project, terms)


def _incentive_terms(draft: Draft, project: str, terms: Incentive) -> Issue:
    base = PARAMETERS["return_on_equity"].on(draft.periods.base_tax_day)
    if draft.values is not None:
        base = draft.values["return_on_equity"]
    elif given := draft.case.parameters.get("return_on_equity"):
        base = given.value
    own, name = terms.return_on_equity, f"{project}, return_on_equity"
    message = f"This project earns incentives under docket {terms.docket}."
    if own is None or own.value == base:
        return Issue(Finding("incentive", "note", message, terms.source, project, "", "I.B.20"))
    found, expected = show(own.value, PERCENT), show(base, PERCENT)
    message += f" Its ROE is {found}, against the base {expected}; the effect is that of the adder."
    severity: Severity = "note" if 0 < own.value - base <= _LARGE_ADDER else "warning"
    before = draft.prior and draft.prior.case.incentives.get(project)
    if before and before.docket == terms.docket:
        earlier = before.return_on_equity
        if own.value > (earlier.value if earlier else base):
            was = show(earlier.value, PERCENT) if earlier else "the base ROE"
            message = message.replace(
                "; the effect", f". Under the same docket the prior cycle had {was}; the effect"
            )
            severity = "warning"
    finding = Finding(
        "incentive", severity, message, own.source, name, citation="I.B.20, 25",
        expected=f"{expected}, or what the order allows", found=found,
    )  # fmt: skip
    refusals = [each for each in draft.reported("parameter_range") if each.name == name]
    for each in refusals:
        finding = replace(finding, severity="error", message=f"{each.message} {message}")
        finding = replace(finding, cure=each.cure)
    return Issue(finding, {incentive_id(project, "return_on_equity"): base}, replaces=refusals)


def completed_projects(draft: Draft) -> Iterator[Issue]:
    """CWIP ends when its project is in service, or the cost is in the rate base twice (I.B.22)."""
    for project, terms in draft.case.incentives.items():
        if terms.in_service is None or draft.reported("in_service"):
            continue
        month, balances = (
            str(Month.parse(terms.in_service.value)),
            draft.figures("incentive_cwip", project),
        )
        if late := unflagged(each for each in balances if each.period > month):
            message = (
                f"{late[0].label} is {late[0].show()}, though the project is in service from "
                f"{month}. The effect removes its CWIP after that month."
            )
            issue = report("cwip_in_service", "warning", late[0], message, Decimal(0))
            yield Issue(issue.finding, _removed(late), late)


def recoveries(draft: Draft) -> Iterator[Issue]:
    """Abandoned plant and regulatory assets need a Section 205 filing (I.B.37, 50, 78)."""
    for what, (citation, names) in RECOVERIES.items():
        figures = [each for name in names for each in draft.figures(name) if each.amount]
        if not figures:
            continue
        given = list(dict.fromkeys(each.name for each in figures))
        found = "; ".join(f"{ITEMS[name].label}, {dollars(draft.amount(name))}" for name in given)
        message = f"{what} is recovered only as the Commission orders. The case has {found}."
        docket = DOCKET.search(" ".join(f"{each.note} {each.source.text}" for each in figures))
        is_first = draft.case.cycle == 1
        if is_first:
            message += " In the first Rate Effective Period it is to be zero."
        message += f" It cites {docket[0]}." if docket else " No row's note cites a docket."
        finding = Finding(
            "needs_order", "note" if docket and not is_first else "warning",
            f"{message} The effect removes it.", figures[0].source, ", ".join(given),
            citation=citation, expected="$0, or an order", found=dollars(draft.amount(given[0])),
        )  # fmt: skip
        yield Issue(finding, _removed(figures))


def other_adjustments(draft: Draft) -> Iterator[Issue]:
    """The formula does not derive these, so each needs an order or a work paper (Introduction)."""
    for name in ADJUSTMENTS:
        figures = unflagged(draft.figures(name))
        if not figures:
            continue
        earlier = {each.amount for each in draft.prior.figures(name)} if draft.prior else set()
        repeated = [each for each in figures if each.amount in earlier]
        unexplained = [each for each in figures if not (each.note or each.source.text)]
        first = (repeated or unexplained or figures)[0]
        message = f"{ITEMS[name].label} of {dollars(added(figures))} come from outside the formula."
        if repeated:
            message += " The prior cycle had this row's amount too, so it may be billed twice."
        elif unexplained:
            message += " This row does not say what it is for."
        finding = Finding(
            "other_adjustments", "warning" if repeated or unexplained else "note",
            f"{message} The effect removes them.", first.source, first.name,
            citation="Introduction", expected="an order or a work paper",
            found=dollars(added(figures)),
        )  # fmt: skip
        yield Issue(finding, _removed(figures))


def _removed(figures: list[Figure]) -> dict[str, Decimal]:
    return {figure.id: Decimal(0) for figure in figures}
