"""The filed edition: what a utility signs and files, with the same figures as the working one."""

from dataclasses import replace
from datetime import date
from typing import Any

from form1_inputs.case import Case, Cover
from form1_inputs.saved import seal
from form1_inputs.tables.illustrative import says_illustrative
from reports.document import Document, Formalities
from statements import Values, refuse
from to4.cases.carried_rows import check_carried_rows
from to4.cases.filed.memo import memo_document
from to4.cases.filed.references import BLANK, CitedCase, has_program_word, number_of
from to4.cases.filed.wording import ESTIMATES, remove_readings, reword
from to4.cases.notes import is_about_import, sentences
from to4.formula.assembly import assemble
from to4.formula.footnotes import add_footnotes
from to4.formula.form1_pages import add_form1_pages

_FORUM = ("UNITED STATES OF AMERICA", "BEFORE THE FEDERAL ENERGY REGULATORY COMMISSION")
_BASIS = (
    "These statements and work papers apply the formula in Appendix VIII of the Transmission Owner "
    "Tariff. Citations are to Appendix VIII unless they say otherwise. “CAISO 7.1” is Section "
    "7.1 of the CAISO Tariff."
)
_ATTESTATION = (
    "I attest that, to the best of my knowledge, information and belief, these statements and work "
    "papers are true and accurate, and that they reflect the books, budgets and other records of "
    "{utility}"
)
_ESTIMATE = f"ESTIMATE, not a filed rate. Each estimate is listed under {ESTIMATES}."
_ILLUSTRATIVE = "ILLUSTRATIVE. Some of the figures in these statements are illustrative."
_LONG_BLANK = BLANK * 3


def filed_document(case: Case, working: Document) -> Document:
    """Make the filed edition of a case's `working` document, with the memo as its companion.

    Raises InputError while a carried row is still to be brought up to date.
    """
    refuse(
        replace(each, severity="error", message=f"The filed edition is refused. {each.message}")
        for each in check_carried_rows(case)
    )
    cited = CitedCase(case)
    work = assemble(cited.case)
    reword(work)
    pages, footnotes = add_form1_pages(work, BLANK), add_footnotes(work)
    remove_readings(work)
    values, cover = Values(work.book), case.cover
    data = {name: each for name, each in working.data.items() if name != "readings"}
    data |= {"edition": "filed", "form1_footnotes": pages, "footnotes": footnotes}
    return replace(
        working,
        subtitle=f"TO4 Formula Rate, Cycle {case.cycle}: Annual Informational Filing",
        values=values,
        particulars=[*_particulars(cover), *working.particulars],
        notices=[_ESTIMATE] * case.is_estimate + _note(case),
        basis=[_BASIS],
        findings=(),
        on_terminal=(),
        bounds={id: each for id, each in working.bounds.items() if id in work.book.lines},
        data=data | {"seal": seal(working.case or {}, values.figures())},
        formalities=_formalities(case, cited.inputs(" ".join(_note(case)))),
        companion=memo_document(case, working, work, cited),
    )


def _particulars(cover: Cover) -> list[tuple[str, str]]:
    given = {
        "Docket No.": number_of(cover.docket),
        "Exhibit No.": number_of(cover.exhibit),
        "Draft Posted": _in_words(cover.posted),
        "Date Filed": _in_words(cover.filed),
    }
    return [(label, text or _LONG_BLANK) for label, text in given.items()]


def _in_words(day: date | None) -> str:
    return f"{day:%B} {day.day}, {day.year}" if day else ""


def _formalities(case: Case, inputs: dict[str, Any]) -> Formalities:
    cover = case.cover
    docket, exhibit = number_of(cover.docket), number_of(cover.exhibit)
    usual = _ATTESTATION.format(utility=case.utility).rstrip(".") + "."
    signature = {"Signature": "", "Name": cover.officer, "Title": cover.officer_title, "Date": ""}
    return Formalities(
        forum=_FORUM,
        imprint=f"Docket No. {docket or BLANK}, Exhibit No. {exhibit or BLANK[:6]}",
        attestation=cover.attestation or usual,
        signature=[(label, text or _LONG_BLANK) for label, text in signature.items()],
        case=inputs,
    )


def _note(case: Case) -> list[str]:
    """What can be filed of the case's note, after any mark of illustration that it lacks."""
    fit = (each for each in sentences(case.note) if not is_about_import(each))
    note = " ".join(each for each in fit if not has_program_word(each))
    tables = (
        case.form1,
        case.ledger,
        case.forecast,
        case.sales,
        case.interest_rates,
        case.depreciation_rates,
    )
    texts = (f"{row.source.text} {row.note}" for table in tables for row in table)
    is_unmarked = says_illustrative([case.note, *texts]) and not says_illustrative([note])
    return list(filter(None, (_ILLUSTRATIVE * is_unmarked, note)))
