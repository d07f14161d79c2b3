"""The scenarios of a sweep, whether of a case or of a workbook."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext
from math import prod

import numpy

from form1_inputs.tables import parse_number
from statements import InputError, Line, Source, problem
from statements.arithmetic import CONTEXT
from statements.arrays import Array
from statements.options import option

MOST_SCENARIOS = 1_000_000
INCREASE = 0.01
_FORM = "Write NAME=LOW:HIGH:COUNT, as in return_on_equity=9%:11%:5."


@dataclass(frozen=True, slots=True)
class InputRange:
    """`count` evenly spaced values of an input, from `low` to `high` as they were typed."""

    name: str
    low: str
    high: str
    count: int

    @classmethod
    def parse(cls, text: str) -> "InputRange":
        name, _, span = text.rpartition("=")
        parts = [part.strip() for part in span.split(":")]
        if not name or len(parts) != 3 or not parts[2].isdecimal() or len(parts[2]) > 9:
            raise bad_range(f"{text!r} is not a range.", _FORM)
        result = cls(name.strip(), parts[0], parts[1], int(parts[2]))
        try:
            fewest = 1 if parse_number(result.low) == parse_number(result.high) else 2
        except ValueError as error:
            raise bad_range(str(error), _FORM, name) from None
        if result.count < fewest:
            message = f"A COUNT of {result.count} cannot reach from LOW to HIGH."
            raise bad_range(message, f"Give {fewest} or more.", name)
        return result

    def point(self, index: int) -> Decimal:
        low, high = parse_number(self.low), parse_number(self.high)
        with localcontext(CONTEXT):
            return low + (high - low) * index / max(1, self.count - 1)


@dataclass(frozen=True, slots=True)
class Sensitivity:
    subject: str
    effect: float
    is_uncertain: bool = False


class Sweep:
    """Every combination of the ranges, with the last range changing fastest.

    `inputs`, `results` and `uncertain` have an element a scenario, by the id of a line.
    """

    def __init__(self, ranges: Sequence[InputRange]) -> None:
        self.ranges = ranges
        self.count = prod(each.count for each in ranges) if ranges else 0
        if self.count > MOST_SCENARIOS:
            message = f"That makes {self.count:,} scenarios, and the limit is {MOST_SCENARIOS:,}."
            raise bad_range(message, "Give smaller counts.")
        self.figures: list[Line] = []
        self.varied: list[Line] = []
        self.inputs: dict[str, Array] = {}
        self.results: dict[str, Array] = {}
        self.uncertain: dict[str, Array] = {}

    def vary(self, lines: Sequence[Line]) -> None:
        """Give each range its line."""
        self.varied = list(lines)
        if len({line.id for line in lines}) < len(lines):
            raise bad_range("One input is varied twice.", "Give each input one range.")
        axes = [
            numpy.linspace(float(each.point(0)), float(each.point(each.count - 1)), each.count)
            for each in self.ranges
        ]
        grids = numpy.meshgrid(*axes, indexing="ij")
        self.inputs = {line.id: grid.ravel() for line, grid in zip(lines, grids, strict=True)}

    def columns(self) -> list[tuple[Line, Array]]:
        """The inputs and then the figures, each with its value in every scenario."""
        inputs = [(line, self.inputs[line.id]) for line in self.varied]
        figures = [line for line in self.figures if line.id not in self.inputs and self.count]
        return inputs + [(line, self.results[line.id]) for line in figures]


def ranked(found: Iterable[Sensitivity]) -> list[Sensitivity]:
    return sorted(found, key=lambda each: (-abs(round(each.effect, 9)), each.subject))


def range_source() -> Source:
    return Source(option("vary"))


def bad_range(message: str, cure: str, name: str = "") -> InputError:
    return InputError(problem("usage", range_source(), message, cure, name))
