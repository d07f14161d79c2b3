"""Horizontal bars and waterfalls. Names and values have columns of their own, so none collide."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import accumulate

from reports.charts.canvas import GAP, LEADING, NAVY, SIZE, WIDTH, Canvas, Scale, widest
from reports.typesetting import shorten
from statements import Line
from statements.arithmetic import exact_sum
from statements.units import decimal_text

# Far apart in lightness, so that they differ in grey as well.
_FILLS = (NAVY, "#a9c0dc", "#5f7fa6", "#ffffff", "#8c8c8c", "#dedede")
_THICKNESS = 12
_MOST_NAME_WIDTH = 270
_MOST_NAME_LINES = 3
# A what-if may lengthen a value.
_SPARE = "(0,)"


def draw_bars(canvas: Canvas) -> None:
    chart = canvas.chart

    def draw_key(index: int, x: float, middle: float) -> None:
        canvas.shape("rect", x=x, y=middle - 5, width=22, height=10, fill=_fill(index), stroke=NAVY)

    canvas.legend(draw_key)
    scale = _scale(canvas, [amount for amounts in canvas.amounts for amount in amounts])
    top = canvas.height
    pitch = LEADING + 1
    for row, label in enumerate(chart.labels):
        first = _name_row(canvas, label, scale, pitch * len(chart.series))
        first -= pitch * (len(chart.series) - 1) / 2
        for index, series in enumerate(chart.series):
            value, amount = series.values[row], canvas.amounts[index][row]
            ends = scale(Decimal(0)), scale(amount)
            id = value.id if isinstance(value, Line) else None
            _bar(canvas, first + index * pitch, ends, amount, _fill(index), id)
    _finish(canvas, scale, top)


def draw_waterfall(canvas: Canvas) -> None:
    amounts = canvas.amounts[0]
    last = len(amounts) - 1
    levels = [*accumulate(amounts[:last], exact_sum), amounts[last]]
    floor = _floor(levels)
    scale = _scale(canvas, levels, floor)
    top, above = canvas.height, 0.0
    for row, (label, amount) in enumerate(zip(canvas.chart.labels, amounts, strict=True)):
        middle = _name_row(canvas, label, scale, LEADING + 1)
        is_level = row in (0, last)
        if row:
            x = scale(levels[row - 1])
            canvas.shape("line", x1=x, x2=x, y1=above, y2=middle, stroke=NAVY, stroke_width=0.6)
        ends = scale(floor if is_level else levels[row - 1]), scale(levels[row])
        fill = NAVY if is_level else _FILLS[1 if amount >= 0 else 3]
        _bar(canvas, middle, ends, amount, fill, None)
        above = middle
    _finish(canvas, scale, top, floor)
    if floor:
        canvas.paragraph(f"The scale starts at {canvas.show(floor)}, not at zero.", scale.start)


def _floor(levels: Sequence[Decimal]) -> Decimal:
    """Where the scale starts: at zero, unless the steps would then be too small to see."""
    low, high = float(min(levels)), float(max(levels))
    spread = high - low
    if not 0 < spread < low / 3:
        return Decimal(0)
    exponent = Decimal(spread).adjusted()
    return Decimal(f"{int((low - spread / 2) / 10.0**exponent)}e{exponent}")


def _scale(canvas: Canvas, reach: Sequence[Decimal], floor: Decimal = Decimal(0)) -> Scale:
    shown = [canvas.show(amount) + _SPARE for amounts in canvas.amounts for amount in amounts]
    left = min(widest(canvas.chart.labels) + 1, _MOST_NAME_WIDTH) + GAP
    low, high = min(floor, *reach), max(floor, *reach)
    scale = Scale(float(low), float(high), left, max(left + GAP, WIDTH - widest(shown) - GAP))
    canvas.data = {
        "data_left": float(scale.start),
        "data_right": float(scale.end),
        "data_low": decimal_text(low),
        "data_high": decimal_text(high),
    }
    return scale


def _name_row(canvas: Canvas, label: str, scale: Scale, least_height: float) -> float:
    """Start a row with its name, and return the row's middle."""
    canvas.allow_cut()
    lines = shorten(label, scale.start - GAP, SIZE, _MOST_NAME_LINES)
    height = max(least_height, LEADING * len(lines)) + 6
    middle = canvas.height + height / 2
    for index, line in enumerate(lines):
        canvas.text(0, middle + LEADING * (index - (len(lines) - 1) / 2), line)
    canvas.height += height
    canvas.shape("path", d=f"M0 {canvas.height:.1f}H{WIDTH}", stroke="#d5d9df", stroke_width=0.5)
    return middle


def _bar(
    canvas: Canvas,
    middle: float,
    ends: tuple[float, float],
    amount: Decimal,
    fill: str,
    id: str | None,
) -> None:
    canvas.shape(
        "rect",
        x=min(ends),
        y=middle - _THICKNESS / 2,
        width=max(ends) - min(ends),
        height=_THICKNESS,
        fill=fill,
        stroke=NAVY,
        stroke_width=0.6,
        data_value=decimal_text(amount),
        data_line=id,
    )
    shown = canvas.show(amount)
    right = WIDTH - (1 if shown.endswith(")") else 4.7)
    canvas.text(right, middle, shown, text_anchor="end", data_line=id)


def _finish(canvas: Canvas, scale: Scale, top: float, floor: Decimal = Decimal(0)) -> None:
    canvas.axis(scale(floor), top)
    canvas.height += 4
    canvas.paragraph(canvas.chart.axis, scale.start)


def _fill(index: int) -> str:
    return _FILLS[index % len(_FILLS)]
