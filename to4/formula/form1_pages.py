"""The pages of the Form 1's footnotes, which ten definitions have the filing give."""

import re

from form1_inputs.case.items import ITEMS
from form1_inputs.case.presentation import FOOTNOTED_ITEMS
from statements import Line
from to4.formula.footnotes import on_statement, statement_of
from to4.formula.work import Work

_WORD_PAGE = re.compile(r"^(?:pages?|pp?\.) *", re.IGNORECASE)


def lacking_pages(work: Work) -> list[str]:
    """The items that have an amount and no page."""
    given, items = work.case.form1_footnotes, _items_with_amounts(work)
    return [name for name in FOOTNOTED_ITEMS if name in items and name not in given]


def add_form1_pages(work: Work, blank: str = "") -> list[dict[str, str]]:
    """Give each page under its item's statement. With `blank`, that stands for each one lacking."""
    pages = {
        name: _WORD_PAGE.sub("", page.value) for name, page in work.case.form1_footnotes.items()
    }
    pages |= dict.fromkeys(lacking_pages(work) if blank else (), blank)
    lines: dict[str, Line] = {name: on_statement(work[name]) for name in pages}
    for name in sorted(pages, key=lambda name: lines[name].number):
        line = lines[name]
        statement_of(line).note(
            f"Line {line.number}, {ITEMS[name].label}: see the footnote on page {pages[name]} of "
            f"the {work.case.base_year} Form 1 ({FOOTNOTED_ITEMS[name]})."
        )
    return [
        {"item": name, "page": pages[name], "citation": FOOTNOTED_ITEMS[name]} for name in pages
    ]


def _items_with_amounts(work: Work) -> set[str]:
    case = work.case
    items = {entry.item for rows in case.entries().values() for entry in rows if entry.amount}
    return items | ({"excess_deferred_tax_amortization"} if case.deferred_taxes else set())
