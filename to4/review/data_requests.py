"""Numbered data requests, drafted from a review's findings."""

from collections.abc import Iterator, Sequence
from functools import partial

from form1_inputs.case import Case
from form1_inputs.common.months import span_text
from statements import Finding
from to4.cases.line_names import LineNames
from to4.review.draft import Draft
from to4.review.drafting import DataRequest, RequestDraft, from_findings, numbered
from to4.review.figures import without_effect

_LEDGER_SUPPORT = "Provide the ledger extract that supports the figure, and confirm or correct it."
_ORDER = "Identify the Commission order, by docket and paragraph, that"
# What to ask for each check. Warnings and notes of any other check are about reading the files.
_REQUESTS = {
    "form1_tie": "Reconcile the figure used to Form 1, item by item.",
    "form1_footing": "Reconcile the total to its lines, and say whether Form 1 will be refiled.",
    "opening_balance": "Explain and support each restatement of the prior cycle's closing balance.",
    "previous_true_up": "Reconcile the amount to the prior cycle's filed true-up work papers.",
    "true_up_revenue": "Provide, by month and class, the revenue that billed earlier true-ups.",
    "sign": "Confirm the sign, and provide the entries or records behind the figure.",
    "scale": "Confirm the figure and its unit, and provide the record behind it.",
    "form1_bound": "Reconcile the amount to that Form 1 line, and show how it was allocated.",
    "months": "Provide the ledger's balance at each month's end, reconciled to Form 1.",
    "step": "Provide the journal entries behind each step, and identify any reclassification.",
    "stale_figure": "Confirm that the figure is the Base Period's, and provide its ledger extract.",
    "cwip_in_service": "State what was placed in service, and when its cost left account 107.",
    "spike": "Provide the journal entries of that month and the next, and explain the movement.",
    "movement": "Provide a roll-forward from the opening balance to the closing one.",
    "repeated_row": "Provide the entries behind both rows, and say whether they are one amount.",
    "exceeds_account": "Provide the detail of the account, and show each part within it.",
    "voltage_split": "Provide the voltage study, reconciled to transmission plant per books.",
    "depreciation_rate": "Provide plant, rate and expense by subaccount (Statement AJ).",
    "vanished_exclusion": "State the Base Period's amount, and why it is no longer taken out.",
    "no_exclusion": "State the Base Period's amount for each, or confirm that there was none.",
    "large_change": "Explain the change from the prior cycle, by account and by cause.",
    "unusual_size": _LEDGER_SUPPORT,
    "unusual_ratio": _LEDGER_SUPPORT,
    "zero": _LEDGER_SUPPORT,
    "implausible_result": "Provide the work papers from which this result is derived.",
    "parameter": "Provide the order, decision, statute or study that supports the value used.",
    "reading": "Show the cells of the Formula Rate Spreadsheet that require this treatment.",
    "class_shares": "Provide the allocation under Appendix IX from which the shares are taken.",
    "interest_rate": "Provide the source of the rates used, and reconcile them to FERC's.",
    "incentive": f"{_ORDER} grants each incentive and sets this return on equity.",
    "incentive_docket": f"{_ORDER} accepts the incentive, or remove its amounts.",
    "needs_order": f"{_ORDER} allows this recovery, and provide the amortization schedule.",
    "own_line": f"{_ORDER} adds this line to the formula, and provide the records behind it.",
    "deferred_tax_movement": "Provide the roll-forward by item, and explain each other movement.",
    "deferred_tax_parts": "Itemize the whole balance, as protected and unprotected.",
    "other_adjustments": "Provide the order or the work paper behind each adjustment.",
    "forecast_period": "State the in-service date, and why the row is in this cycle's forecast.",
    "forecast_repeat": "Provide the work order of each row, and say whether they are one project.",
    "forecast_slip": "Explain the delay, and state how much of the project is already in service.",
    "forecast_voltage": "Provide the project's cost by voltage, above and below 200 kV.",
    "sales": "Provide the billing system's report of kWh and revenue for that month and class.",
    "filed_departure": "Provide the calculation of this line in a workbook with live formulas.",
    "altered_formula": "Explain why the formula was changed, and identify the authority for it.",
}
# What audits and challenges have found behind a move, by a part of the item's name.
_USUAL_CAUSES = {
    "administrative_and_general": "Identify any merger, lobbying, charitable or penalty cost.",
    "transmission_om": "Identify any distribution cost, or cost that should be capitalized, in it.",
    "_exclusions": "List what is no longer excluded, and why.",
    "prepayments": "Identify any income tax receivable or prepaid pension in it.",
    "materials_and_supplies": "Identify any materials for construction or for gas service in it.",
    "_adit": "Provide the balance by account and timing difference, and how it is allocated.",
    "transmission_plant": "Identify any distribution plant, retirement cost or CWIP in it.",
    "future_use_plant": "Provide the plan for each parcel's use.",
    "_depreciation": "Provide the rates used, by subaccount, and the order that approved them.",
    "proprietary_capital": "Identify any goodwill or purchase accounting adjustment in it.",
    "long_term_debt_interest": "Provide the interest on each issue, apart from short-term debt.",
    "revenue_credits": "List the revenue in accounts 454 and 456 that is not credited, and why.",
    "wages_": "Identify any labor that was moved between functions.",
}

# What the formula cannot check in its inputs: the items, the citation and the request.
_LIMITS = (
    (
        "transmission_adit, general_common_adit, intangible_adit",
        "I.B.56, 68, 70",
        "Provide the Form 1 footnotes for deferred income taxes, and confirm that the balances "
        "exclude all FAS 109 amounts.",
    ),
    (
        "future_use_plant",
        "I.B.55",
        "For any plant held for future use, identify the CPUC decision that approved its project.",
    ),
    (
        "administrative_and_general",
        "I.B.57",
        "State the PBOP expense in account 926, and identify the Commission's approval of any "
        "change in its accrual.",
    ),
    (
        "revenue",
        "I.B.74",
        "Confirm that the City of San Diego franchise surcharge is billed apart, and is in "
        "neither the BTRR nor the recorded revenue of the true-up.",
    ),
)


def data_requests(findings: Sequence[Finding], draft: Draft) -> list[DataRequest]:
    """From the findings in order, then for an estimate's stand-ins, then the standing ones."""
    drafts = [
        *from_findings(findings, _REQUESTS, partial(_worded, draft.names)),
        *_for_stand_ins(draft.case),
        *((subject, text, citation, ()) for subject, citation, text in _LIMITS),
    ]
    return numbered(drafts)


def _worded(names: LineNames, finding: Finding, ask: str) -> str:
    text = f"Refer to {place_in_words(finding, names)}. " if finding.where else ""
    text += f"{names.in_prose(without_effect(finding.message))} {ask}"
    if finding.check == "large_change":
        text += "".join(f" {more}" for name, more in _USUAL_CAUSES.items() if name in finding.name)
    return text


def place_in_words(finding: Finding, names: LineNames) -> str:
    """A finding's statement and line, then its file and row."""
    return "; ".join(
        filter(None, (names.in_prose(names.cited(finding.name)), finding.source.place))
    )


def _for_stand_ins(case: Case) -> Iterator[RequestDraft]:
    periods: dict[str, list[str]] = {}
    for entry in case.stand_ins:
        periods.setdefault(entry.item, []).append(entry.period)
    for name, covered in periods.items():
        item = case.items.get(name)
        when = span_text(sorted(covered)) if len(covered) > 2 else ", ".join(sorted(covered))
        what = item.label if item else "wages and salaries by function"
        text = f"Provide {what} for {when}, from the books. This review used a stand-in."
        yield name, text, item.citation if item else "I.A.6", ()
