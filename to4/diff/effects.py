"""What every comparison does with its effects: rounds them to their sum, and shows the largest."""

from collections.abc import Sequence
from decimal import ROUND_FLOOR, Decimal
from pathlib import Path

from statements import Amount, Chart, Column, Series, Statement, Unit
from statements.arithmetic import exact_sum
from statements.units import round_half_up

MOST_STEPS = 12
METHOD = (
    "Where changes interact, such as a larger rate base at a higher return, each takes half of "
    "their joint effect. The effects add up to the whole change, and do not depend on the order "
    "of the changes or of the rows."
)
# Far below a cent, and far above the noise of the 34th digit, which could otherwise break ties.
_SETTLED_DECIMALS = 18


def rounded_to_sum(effects: Sequence[Decimal], total: Decimal, decimals: int) -> list[Decimal]:
    """Round each effect up or down so that the sum is kept. Largest remainders go up first."""
    step = Decimal(1).scaleb(-decimals)
    settled = [round_half_up(effect, _SETTLED_DECIMALS) for effect in effects]
    floors = [effect.quantize(step, ROUND_FLOOR) for effect in settled]
    short = int((total - exact_sum(*floors)) / step)
    for index in sorted(range(len(floors)), key=lambda at: floors[at] - settled[at])[:short]:
        floors[index] += step
    return floors


def add_largest_effects(
    sheet: Statement,
    figure: str,
    ends: tuple[Decimal, Decimal],
    effects: Sequence[tuple[str, Decimal]],
    unit: Unit,
    chart_unit: Unit,
) -> None:
    """Add a table and a waterfall of named effects, which are given largest first."""
    steps = list(effects)
    if len(steps) > MOST_STEPS + 1:
        others = steps[MOST_STEPS:]
        steps[MOST_STEPS:] = [(f"{len(others):,} others", exact_sum(*(e for _, e in others)))]
    table = sheet.table("Largest effects", "What changed", [Column("effect", "Effect", unit)])
    for subject, effect in steps:
        table.row(subject).put(effect=Amount(effect, unit))
    table.row("Total", total=True).put(effect=Amount(exact_sum(*(e for _, e in steps)), unit))
    labels = ["Before", *(subject for subject, _ in steps), "After"]
    series = Series(figure, [ends[0], *(effect for _, effect in steps), ends[1]])
    sheet.chart(Chart("waterfall", f"From before to after: {figure}", labels, [series], chart_unit))


def distinct_names(before: Path, after: Path) -> tuple[str, str]:
    """Name two paths by the shortest endings that tell them apart."""
    first, second = before.resolve().parts, after.resolve().parts
    depth = 1
    while first != second and first[-depth:] == second[-depth:]:
        depth += 1
    return "/".join(first[-depth:]), "/".join(second[-depth:])
