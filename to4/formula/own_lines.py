"""Lines that a settlement or an order adds to the rate base or the PYRR."""

from form1_inputs.case import OwnLine
from form1_inputs.case.model import LinePlace
from statements import Expr, Line
from to4.formula.work import Work

_HEADINGS = {
    "rate_base": "Rate Base Items by Settlement or Order",
    "pyrr": "Expenses and Credits by Settlement or Order",
}
_FACTORS = {"wages": "wages_factor", "plant": "plant_factor"}


def own_line_id(name: str) -> str:
    """The id of a line's allocated amount. The name alone is the amount before allocation."""
    return f"lines.{name}"


def add_own_lines(work: Work, place: LinePlace) -> None:
    """Allocate the lines that enter one place, on the Miscellaneous Statement."""
    misc, lines = work.sheets.misc, _lines_in(work, place)
    if lines:
        misc.heading(_HEADINGS[place])
    for name, line in lines.items():
        amount: Expr = work.inputs.put(misc, name)
        if line.allocator in _FACTORS:
            amount *= misc.repeat(work[_FACTORS[line.allocator]])
        label = f"{line.item(name).label}, Transmission's Share"
        misc.line(own_line_id(name), label, amount, line.authority, total=True)


def own_terms(work: Work, place: LinePlace, *, deducted: bool) -> list[Line]:
    """Show on BK-1 the lines that are added in one place, or those that are deducted."""
    return [
        _repeat(work, name, "Less: " if deducted else "")
        for name, line in _lines_in(work, place).items()
        if line.deduct == deducted
    ]


def non_recurring_terms(work: Work, *, deducted: bool) -> list[Line]:
    """Show on BK-1 what the PYRR holds of lines that stay out of the fixed charge rate."""
    return [
        _repeat(work, name, "Plus Non-Recurring: " if deducted else "Less Non-Recurring: ")
        for name, line in _lines_in(work, "pyrr").items()
        if not line.recurring and line.deduct == deducted
    ]


def _lines_in(work: Work, place: LinePlace) -> dict[str, OwnLine]:
    return {name: line for name, line in work.case.lines.items() if line.enters == place}


def _repeat(work: Work, name: str, prefix: str) -> Line:
    label = work.case.lines[name].item(name).label
    return work.sheets.bk1.repeat(work[own_line_id(name)], prefix + label)
