"""What every check reads alike in a workbook's texts: an amount, and the words for a deduction."""

import re
from contextlib import suppress
from decimal import Decimal

from form1_inputs.spreadsheet.contents import Value
from form1_inputs.tables.numbers import parse_number
from to4.workbooks.opening import OpenedWorkbook

LESS = re.compile(
    r"(?i)^\W*(?:less|deduct|minus|subtract|remove|exclude)\b|\((?:less|deduct|cr\.?)\)"
)
NEGATED = re.compile(
    r"(?i)\(?\b(?:(?:enter(?:ed)?|shown?|input|stated?|carried) (?:as |in )?(?:an? )?|as an? )"
    r"(?:neg(?:ative|\.)?|credit|deduction)(?: (?:number|amount|value))?\)?"
    r"|\(neg(?:ative|\.)?\)|, neg(?:ative|ated)\W*$"
    r"|\(?(?:with )?(?:sign (?:reversed|changed)|(?:reverse|opposite) sign)\)?"
)
_LONGEST_NUMBER = 30


def text_number(value: Value) -> Decimal | None:
    """The amount in a text such as "(1,234)"."""
    if isinstance(value, str) and len(value) <= _LONGEST_NUMBER:
        with suppress(ValueError):
            return parse_number(value.strip())
    return None


def amount_in(workbook: OpenedWorkbook, id: str) -> Decimal | None:
    """A cell's number, even if it is stored as text."""
    number = workbook.values.number(id)
    return text_number(workbook.values.value(id)) if number is None else number
