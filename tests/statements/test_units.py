from datetime import date
from decimal import Decimal

import pytest

from statements.units import (
    CENTS,
    DOLLARS,
    MONTH,
    PERCENT,
    count_text,
    day_number,
    decimal_text,
    show,
)


@pytest.mark.parametrize(
    ("value", "unit", "options", "expected"),
    [
        ("1234567.5", DOLLARS, {}, "1,234,568"),
        ("-1234500", DOLLARS, {"thousands": True}, "(1,235)"),
        ("-499", DOLLARS, {"thousands": True}, "0"),
        ("-0.005", DOLLARS, {"cents": True}, "(0.01)"),
        ("1234.5", CENTS, {"thousands": True}, "1,234.50"),
        ("0.010275", PERCENT, {}, "1.0275%"),
    ],
)
def test_show(value, unit, options, expected):
    assert show(Decimal(value), unit, **options) == expected


def test_a_date_has_excels_number():
    assert day_number(date(2017, 12, 31)) == 43100
    assert show(Decimal(43100), MONTH) == "2017-12"


def test_decimal_text_has_no_exponent():
    texts = [decimal_text(Decimal(text)) for text in ("1E+9", "1.50E-9", "-0.00")]
    assert texts == ["1000000000", "0.0000000015", "0"]


def test_a_count_of_one_is_singular():
    assert [count_text(count, "row") for count in (0, 1, 1200)] == ["0 rows", "1 row", "1,200 rows"]
