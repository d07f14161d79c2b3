"""The page's evaluator against Python's, on figures shown with all their digits."""

import random
from decimal import Decimal
from typing import get_args

from statements import (
    Book,
    Operation,
    Source,
    Unit,
    Values,
    choose,
    largest,
    level_payment,
    mean,
    month_number,
    rounded,
    smallest,
    total,
    when,
)
from statements.expressions import Operator, operation
from statements.units import MONTH
from tests.reports.page.browsing import document_from, printed

EVERY_DIGIT = Unit("", 70)
SOURCE = Source("a.csv")


def operators_in(expr):
    if isinstance(expr, Operation):
        return {expr.operator}.union(*map(operators_in, expr.operands))
    return set()


def rules(a, b, choice, month):
    return [
        a + b,
        a / 3 - b,
        -(a / 7) * (b / 3),
        abs(a / b),
        total([a / 3, b / 7, Decimal("1e-40")]),
        mean([a, b, a / 9]),
        smallest(a, b, 1),
        largest(a, b, 1),
        *(rounded(a, decimals) for decimals in (-2, 0, 2)),
        when(a < b, 1, 2) + when(a <= b, 10, 20),
        when((a + b).equals(Decimal("0.3")), 1, a / (a + b - Decimal("0.3"))),
        choose(choice, first=a, second=b),
        level_payment(abs(a) / (abs(a) + abs(b)) / 12, 12, b),
        month_number(month),
        operation("pow", operation("digits", a / 7), 2),
        rounded(operation("ln", abs(b)), 9),
        operation("floor", a),
        operation("nth", 2, a, b, 1),
        rounded(operation("irr", Decimal("0.1"), -1 - abs(a), abs(a), abs(a) / 2 + 2), 9),
        operation("iserror", when(a < b, operation("error"), b / a)),
    ]


def test_every_operator_gives_the_same_digits(read):
    chance = random.Random(6)

    def number():
        return str(Decimal(chance.randint(-(10**14), 10**14)).scaleb(-chance.randint(0, 16)))

    pairs = [("0.1", "0.2"), ("1.005", "1.005"), ("-2.5", "3"), ("250", "-1"), ("0", "1200")]
    # Their sums have 35 digits and end in a half, which goes to the even neighbour.
    pairs += [("1", "5e-34"), ("1", "15e-34")]
    pairs += [(number(), number()) for _ in range(25)]
    book = Book()
    sheet = book.statement("S", "Trial")
    choice = sheet.choice("choice", "Choice", ["first", "second"], "first", SOURCE)
    month = sheet.input("month", "Month", Decimal(40179), SOURCE, unit=MONTH)
    typed = {}
    for row, pair in enumerate(pairs):
        a, b = (sheet.input(f"{x}{row}", x, Decimal(7), SOURCE, unit=EVERY_DIGIT) for x in "ab")
        typed |= dict(zip((a.id, b.id), pair, strict=True))
        for index, rule in enumerate(rules(a, b, choice, month)):
            sheet.line(f"rule{row}.{index}", "Rule", rule, unit=EVERY_DIGIT)
    used = set().union(*(operators_in(line.expr) for line in book.lines.values()))
    assert used == set(get_args(Operator))

    reader = read(document_from(book))
    assert reader.change_all(typed | {"choice": "second", "month": "2018-12"}) == []
    overrides = {id: Decimal(text) for id, text in typed.items()}
    overrides |= {"choice": Decimal(1), "month": Decimal(43435)}
    assert reader.figures() == printed(Values(book, overrides))


def test_a_payment_over_a_fractional_term_is_right_to_the_cent(read):
    book = Book()
    sheet = book.statement("S", "Trial")
    term = sheet.input("term", "Term", Decimal(12), SOURCE, unit=Unit("", 1))
    sheet.line("payment", "Payment", level_payment(Decimal("0.004"), term, 25_000_000))
    reader = read(document_from(book))
    reader.change("term", "12.5")
    assert reader.result("payment") == f"${25e6 * 0.004 / (1 - 1.004**-12.5):,.2f}"
    reader.change("term", "0")
    assert "divisor would be zero" in reader.problem.inner_text()
