"""Each operand's effect is its mean over every order of making the changes, worked out here."""

from decimal import Decimal
from fractions import Fraction
from itertools import permutations

import pytest

from statements import Book, Source, Values, choose, largest, mean, smallest, total, when
from statements.attribution import attribute


def effects(rule, before, after, later_rule=None):
    """By input, the change in a rule's result. A word among the inputs is a choice."""

    def evaluated(rule, inputs):
        book = Book()
        sheet = book.statement("A", "A")
        lines = {
            id: sheet.choice(id, id, ["first", "second"], value, Source("a.csv", 2))
            if isinstance(value, str)
            else sheet.input(id, id, Decimal(value), Source("a.csv", 2))
            for id, value in inputs.items()
        }
        sheet.line("result", "Result", rule(**lines))
        return Values(book)

    books = evaluated(rule, before), evaluated(later_rule or rule, after)
    found = attribute(*books, "result", lambda line: line.id, lambda line: True)
    return {pair.line.id: float(effect) for pair, effect in found.items()}


def over_all_orders(function, before, after):
    means = dict.fromkeys(before, 0)
    orders = list(permutations(before))
    for order in orders:
        point = {id: Fraction(value) for id, value in before.items()}
        for id in order:
            start = function(**point)
            point[id] = Fraction(after[id])
            means[id] += (function(**point) - start) / len(orders)
    return {id: float(effect) for id, effect in means.items()}


def test_a_quotient_favours_neither_order():
    # From 100 / 4 to 160 / 5. Changed first, a adds 15 and b takes 5; changed last, 12 and 8.
    found = effects(lambda a, b: a / b, {"a": 100, "b": 4}, {"a": 160, "b": 5})
    assert found == {"a": 13.5, "b": -6.5}


@pytest.mark.parametrize(
    ("rule", "function"),
    [
        (lambda a, b, c: a * b - c, None),
        (lambda a, b, c: -a / (b + c), None),
        (lambda a, b, c: mean([a, b, c]), lambda a, b, c: (a + b + c) / 3),
        (lambda a, b, c: largest(a, b, c), lambda a, b, c: max(a, b, c)),
        (lambda a, b, c: smallest(a, b, c), lambda a, b, c: min(a, b, c)),
    ],
)
def test_operators(rule, function):
    before, after = {"a": 7, "b": 3, "c": 5}, {"a": 2, "b": 11, "c": 5}
    expected = over_all_orders(function or rule, before, after)
    assert {"c": 0} | effects(rule, before, after) == pytest.approx(expected)


def test_a_changed_choice_shares_the_change_in_each_branch():
    # Chosen first it adds 30 − 10, and last 38 − 14. Each branch counts in one order of two.
    found = effects(
        lambda pick, a, b: choose(pick, first=a, second=b),
        {"pick": "first", "a": 10, "b": 30},
        {"pick": "second", "a": 14, "b": 38},
    )
    assert found == {"pick": 22, "a": 2, "b": 4}


@pytest.mark.parametrize(("test", "expected"), [(2, {"a": 4}), (9, {"test": 28})])
def test_a_condition_that_turns_takes_the_whole_change(test, expected):
    before, after = {"test": 1, "a": 10, "b": 30}, {"test": test, "a": 14, "b": 38}
    assert effects(lambda test, a, b: when(test < 5, a, b), before, after) == expected


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        (lambda b, c: b * c, {"b": 48}),
        (lambda b, c: b / c, {"b": 3}),
        (lambda b, c: b - c, {"b": 12, "c": -4}),
        (lambda b, c: mean([b, c]), {"b": 6, "c": 2}),
        (lambda b, c: total([b, c]), {"b": 12, "c": 4}),
    ],
)
def test_a_term_that_comes_or_goes_is_due_to_its_quantities(term, expected):
    without = (lambda a: total([a, a * 2])), {"a": 1}
    within = (lambda a, b, c: total([a, a * 2, term(b, c)])), {"a": 1, "b": 12, "c": 4}
    assert effects(*without, within[1], within[0]) == expected
    gone = effects(*within, without[1], without[0])
    assert gone == {id: -effect for id, effect in expected.items()}
