from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from form1_inputs.common.months import Month
from form1_inputs.common.names import fold, suggest
from form1_inputs.tables import parse_date, parse_month, parse_number
from form1_inputs.tables.units import split_unit, table_unit
from statements import InputError, Source


@pytest.mark.parametrize(
    ("expected", "texts"),
    [
        ("1234", ["1234", "$1,234", " $ 1,234 ", "+1,234", "1 234", "1'234", "USD 1,234", "1234."]),
        ("-1234.5", ["(1,234.50)", "$(1,234.5)", "($1,234.5)", "1,234.5-", "-$1,234.5", "−1234.5"]),
        ("0", ["-", "–", "—", " $ -   ", "-0", "(0)", "0.00"]),
        ("0.1005", ["10.05%", "10.05 %", ".1005", "1.005e-1"]),
        ("-0.05", ["(5%)", "(5)%", "-5%"]),
    ],
)
def test_numbers(expected, texts):
    assert [parse_number(text) for text in texts] == [Decimal(expected)] * len(texts)


NOT_NUMBERS = (
    "|NaN|inf|1e400|1e-400|1e99999999|1,23|12,34,567|0,123|1.234,56|(5|5)|-5-|(-5)|--5|1_000|5k|"
    "$5%|5%%|1 2|.|,|€5|0x10|=1+1|####|١٢٣|9999999999999999|$|1.2.3"
)


@pytest.mark.parametrize("text", NOT_NUMBERS.split("|"))
def test_what_is_not_a_number_is_refused(text):
    with pytest.raises(ValueError, match=r"\w+\.$|\.$"):
        parse_number(text)


@given(st.integers(-(10**16), 10**16))
def test_accounting_form_is_exact(cents):
    whole, part = divmod(abs(cents), 100)
    text = f"${whole:,}.{part:02}"
    assert parse_number(f"({text})" if cents < 0 else text) * 100 == cents


@given(st.text("0123456789$(),.-+e% /:DecJ'", max_size=12))
def test_parsers_raise_only_value_errors(text):
    for parse, kind in ((parse_number, Decimal), (parse_month, Month), (parse_date, date)):
        try:
            value = parse(text)
        except ValueError:
            continue
        assert isinstance(value, kind)


DECEMBERS = (
    "2017-12|Dec-17|DEC 17|Dec-2017|December 2017|Dec. 2017|Dec '17|12/31/2017|12/1/17|12/2017|"
    "2017/12|201712|2017-12-31|31-Dec-17|December 31, 2017|2017-12-31 00:00:00|2017 Dec|"
    "12/31/2017 11:59 PM|2017-12-31T23:00:00Z|Sunday, December 31st, 2017|2017M12"
)


@pytest.mark.parametrize("text", DECEMBERS.split("|"))
def test_months(text):
    assert parse_month(text) == Month(2017, 12)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("17-Dec", "ambiguous"),
        ("December 31", "ambiguous"),
        ("12/17", "ambiguous"),
        ("2017.1", "ambiguous"),
        ("2017-13", "calendar"),
        ("2/30/2017", "calendar"),
        ("31/12/2017", "day first"),
        ("2017", "not a month"),
        ("Decimal 2017", "not a month"),
    ],
)
def test_doubtful_months_name_the_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse_month(text)


def test_a_date_needs_its_day():
    assert parse_date("3/4/2017") == date(2017, 3, 4)
    with pytest.raises(ValueError, match="day is needed"):
        parse_date("March 2017")


@pytest.mark.parametrize(
    ("shift", "titles"),
    [
        (3, "In thousands|(in thousands of dollars)|Dollars in Thousands|$ in thousands|($000)"),
        (3, "$000s|Amounts in $000's|(000s omitted)|Thousands of dollars|Units:, thousands|$K"),
        (3, "(Thousands)|USD thousands|x 1,000|in $1,000s|Ledger 2017 ($ thousands)|$'000|(000)"),
        (3, "In thousands, unless otherwise noted|All figures are in thousands.|Units: $1,000"),
        (3, "Amounts in thousands of U.S. dollars|Ledger - thousands|In 000s|Thousand dollars"),
        (6, "In millions|$MM|($ millions)|$000,000"),
        (0, "In dollars|Whole dollars"),
        (
            None,
            "Thousand Oaks substation|Excludes a $5 million refund|Over $1,000,000|ER13-941-000",
        ),
        (None, "Projects over $1,000|A 5 thousand dollar fee|Thousands of poles|Account 350.000"),
    ],
)
def test_stated_units(shift, titles):
    for title in titles.split("|"):
        unit = table_unit([Source("x.csv", 1, title)])
        assert (unit and unit.shift) == shift, title


@pytest.mark.parametrize(
    "title", ["$M", "Not in thousands", "kWh in thousands", "Rounded to thousands", "$000 or $MM"]
)
def test_doubtful_units_are_refused(title):
    with pytest.raises(InputError, match="unit"):
        table_unit([Source("x.csv", 1, title)])


@pytest.mark.parametrize(
    ("header", "shift"),
    [
        *[(f"Amount {unit}", 3) for unit in ("($000)", "(thousands)", "in thousands", "($000s)")],
        *[("amount_thousands", 3), ("Amount, $ thousands", 3), ("Amount (in $000)", 3)],
        *[("Amount ($)", 0), ("Amount USD", 0), ("Amount (%)", -2), ("Amount", None)],
    ],
)
def test_units_in_headers(header, shift):
    name, found = split_unit(header)
    assert (fold(name), found) == ("amount", shift)


def test_names():
    assert fold(" Transmission\u00a0Plant ") == fold("transmission_plant")
    assert suggest("prepaymnts", ["bonds", "prepayments"]) == "Did you mean prepayments?"
    assert suggest("zzz", ["net", "gross"]) == "Use one of: net, gross."
