"""A review as a document: a summary, the findings, the filed figures and the data requests."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from reports.document import Document
from statements import Amount, Column, Statement
from statements.units import COUNT, DOLLARS, dollars, round_half_up
from to4.cases.filing import basis_of, notices_of
from to4.cases.line_names import statement_line
from to4.results.builder import DocumentBuilder
from to4.review.case_review import Review
from to4.review.data_requests import data_requests, place_in_words
from to4.review.departures import Compared
from to4.review.draft import Draft
from to4.review.listing import add_findings, add_requests, count_findings, finding_records
from to4.review.pricing import RESULT
from to4.review.year.move import Move

EFFECT = (
    "A finding's effect is BTRR_EU as drafted, less BTRR_EU with that one thing put right. "
    "It is positive where the draft is overstated. Effects are measured one at a time, and do "
    "not add up. Where the right amount is not known, the finding says what its effect assumes."
)
_LIMITS = (
    "No check can tell whether deferred taxes exclude FAS 109 amounts, future-use plant is "
    "CPUC-approved, the PBOP accrual is unchanged, or the City of San Diego franchise surcharge "
    "is kept apart. The last four data requests ask."
)
_VERDICTS = {"departs": "First departure", "inherits": "Inherited", "agrees": "Agrees"}
# Past this many filed lines, those that agree are counted and not listed.
_MOST_LISTED = 150


def review_document(review: Review) -> Document:
    case, prior = review.draft.case, review.draft.prior
    notices = notices_of(case, *([prior.case] if prior else []))
    builder = DocumentBuilder(
        "review", case.utility, basis=basis_of(case), notices=notices, findings=review.findings
    )
    builder.particulars = [
        ("Base Period", str(review.draft.periods.base)),
        ("Prior cycle", prior.origin if prior else "not given"),
        ("Filed figures", review.filed.file if review.filed else "not given"),
    ]
    book = builder.book
    requests = data_requests(review.findings, review.draft)
    _summary(book.statement("Summary", "Summary"), review, len(requests))
    place = partial(place_in_words, names=review.draft.names)
    add_findings(book, review.findings, EFFECT, "BTRR_EU", "Tariff", place)
    if review.draft.moves:
        _year(book.statement("Year", "The Year against the Prior Cycle"), review.draft)
    if review.compared:
        _comparison(book.statement("Filed", "Filed Figures against the Formula"), review.compared)
    add_requests(book, requests, "Tariff")
    return builder.document(
        f"TO4 Formula Rate, Cycle {case.cycle}: Review",
        data={
            "utility": case.utility,
            "cycle": case.cycle,
            "estimate": case.is_estimate,
            "effect_meaning": EFFECT,
            "filed": [_filed_record(each) for each in review.compared],
            "year_against_prior": [_move_record(each) for each in review.draft.moves],
            "data_requests": requests,
        },
        records=finding_records(review.findings),
    )


def _summary(sheet: Statement, review: Review, requests: int) -> None:
    draft = review.draft

    def count(id: str, label: str, number: int) -> None:
        sheet.fixed(id, label, number, "counted", unit=COUNT)

    if draft.values is not None:
        label = "BTRR_EU from the case's inputs"
        sheet.fixed(RESULT, label, draft.values[RESULT], "the formula", "II.B")
    count_findings(sheet, review.findings)
    if review.compared:
        verdicts = [each.verdict for each in review.compared]
        count("filed_agreeing", "Filed figures that agree", verdicts.count("agrees"))
        count("filed_departures", "Filed figures that first depart", verdicts.count("departs"))
        count("filed_inheriting", "Filed figures that inherit", verdicts.count("inherits"))
    count("data_requests", "Data requests drafted", requests)
    if draft.values is None:
        sheet.note(
            "The case cannot be computed until its errors are put right, so it has no effects."
        )
    elif draft.is_refused:
        sheet.note("to4 calc refuses this case. Its dollars here are from the rows that were read.")
    if any(each.effect is not None for each in review.findings):
        sheet.note(EFFECT)
    if draft.prior is None and draft.case.cycle > 1:
        sheet.note("With no prior cycle, opening balances and changes from it were not checked.")
    sheet.note(_LIMITS)


def _year(sheet: Statement, draft: Draft) -> None:
    sheet.note(
        "The expected amount is the nearest one that growth explains. The last column is what the "
        "rest is worth, assuming that amount to be right, and the rows are ranked by it. A Form 1 "
        f"account is also within its item's row. {dollars(draft.material)} or more is material."
    )
    headings = {
        "prior": "Prior cycle",
        "current": "This cycle",
        "change_effect": "Effect of the change",
        "expected": "Expected",
        "effect": "Effect of what is not explained",
    }
    columns = [Column("account", "FERC account", None)]
    columns += [Column(key, heading, DOLLARS) for key, heading in headings.items()]
    table = sheet.table("", "Figure", columns, named=False)
    for number, move in enumerate(draft.moves):
        amounts = {key: getattr(move, key) for key in headings}
        cells = {key: "" if each is None else Amount(each) for key, each in amounts.items()}
        table.row(move.label, str(number)).put(account=move.account, **cells)


def _move_record(move: Move) -> dict[str, Any]:
    amounts = {key: getattr(move, key) for key in ("prior", "current", "expected")}
    return {
        "item": move.name,
        "label": move.label,
        "account": move.account,
        "part_of": move.part_of,
        **{key: round_half_up(amount, 2) for key, amount in amounts.items()},
        "basis": move.nearest.basis,
        "change_effect": move.change_effect,
        "effect": move.effect,
    }


def _comparison(sheet: Statement, compared: Sequence[Compared]) -> None:
    sheet.note(
        "Each line is worked again from the filed lines before it. One that then comes out right, "
        "within the filing's rounding, has only inherited its difference."
    )
    columns = [
        Column("place", "Where", None),
        Column("filed", "Filed"),
        Column("formula", "Formula"),
        Column("difference", "Difference"),
        Column("effect", "Effect on BTRR_EU"),
    ]
    for verdict, title in _VERDICTS.items():
        rows = [each for each in compared if each.verdict == verdict]
        if verdict == "agrees" and len(rows) > _MOST_LISTED:
            sheet.note(f"The other {len(rows):,} filed figures agree.")
        elif rows:
            shown = columns if verdict == "departs" else columns[:-1]
            table = sheet.table(title, "Figure", shown, named=False)
            for each in rows:
                unit, filed = each.line.unit, each.filed.value
                row = table.row(each.line.label).put(
                    place=statement_line(each.line),
                    filed=Amount(filed, unit),
                    formula=Amount(each.formula, unit),
                    difference=Amount(filed - each.formula, unit),
                )
                if each.effect is not None:
                    row.put(effect=Amount(each.effect))


def _filed_record(compared: Compared) -> dict[str, Any]:
    return {
        "id": compared.line.id,
        "verdict": compared.verdict,
        "filed": compared.filed.value,
        "formula": compared.formula,
        "effect": compared.effect,
        "where": compared.filed.source.place,
    }
