"""The words by which a row calls itself a total or an opening balance."""

import re

from form1_inputs.tables.body import BodyRow
from form1_inputs.tables.cells import cell_text

TOTAL = re.compile(
    r"\W*((grand|sub|account|report)[ -]?)?totals?\b|.*\b(sub)?totals?\W*$|\*+$"
    r"|((net|current period|period) )?change$|net (change|activity|movement|income|loss)\b"
    r"|(ending|closing) balance\b|(overall )?result$|sum$",
    re.IGNORECASE,
)
OPENING_WORDS = (
    r"(opening|beginning|starting|beg\.?) bal(ance)?\b|bal(ance)? (b/f|(brought )?f(or)?w(ar)?d)"
    r"|brought forward"
)
OPENING_LABEL = re.compile(rf"\W*({OPENING_WORDS})", re.IGNORECASE)
_NO_PART = re.compile(r"\W*(all( \w+)?|(overall )?result|sum)?\W*", re.IGNORECASE)


def names_no_part(text: str) -> bool:
    """Whether a cell of departments, say, is blank or stands for all of them."""
    return bool(_NO_PART.fullmatch(text[:50]))


def is_called_total(row: BodyRow) -> bool:
    return any(TOTAL.match(cell_text(cell)[:200]) for cell in row.cells)


def has_total_label(row: BodyRow) -> bool:
    """Whether it is called a total, perhaps after an account number of its own."""
    return any(TOTAL.match(cell_text(cell)[:200].lstrip("0123456789.")) for cell in row.cells)


def is_called_opening(row: BodyRow) -> bool:
    return any(OPENING_LABEL.match(cell_text(cell)[:100]) for cell in row.cells)
