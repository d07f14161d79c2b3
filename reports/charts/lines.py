"""Lines over the labels as an axis. Series differ in dash as well as in colour."""

import math
from dataclasses import replace
from decimal import Decimal

from reports.charts.canvas import GAP, LEADING, NAVY, SIZE, WIDTH, Canvas, Scale, widest
from reports.typesetting import shorten
from statements.arithmetic import exact_sum
from statements.units import show

_COLOURS = (NAVY, "#b4531a", "#5f7fa6", "#3d7a4a", "#777777")
_DASHES = (None, "7 3", "2 2", "9 3 2 3", "4 5", "13 3")
_PLOT_HEIGHT = 210
_MOST_LABEL_WIDTH = 110
_MOST_DOTS = 24


def draw_lines(canvas: Canvas) -> None:
    def draw_key(index: int, x: float, middle: float) -> None:
        canvas.shape("path", d=f"M{x:.1f} {middle:.1f}h23", **_stroke(index))

    canvas.legend(draw_key)
    y, left = _draw_grid(canvas)
    xs = _draw_labels(canvas, left)
    for index, amounts in enumerate(canvas.amounts):
        points = [(x, y(amount)) for x, amount in zip(xs, amounts, strict=True)]
        stroke = _stroke(index)
        path = " ".join(f"{across:.1f},{down:.1f}" for across, down in points)
        canvas.shape("polyline", points=path, fill="none", **stroke)
        if len(points) <= _MOST_DOTS:
            for across, down in points:
                canvas.shape("circle", cx=across, cy=down, r=2.2, fill=stroke["stroke"])
    canvas.paragraph(canvas.chart.axis, left)


def _draw_grid(canvas: Canvas) -> tuple[Scale, float]:
    """Rule and number the vertical axis. Returns its scale and the plot's left edge."""
    ticks = _ticks([amount for amounts in canvas.amounts for amount in amounts])
    shown = _tick_labels(canvas, ticks)
    left = widest(shown) + GAP
    top = canvas.height + LEADING / 2
    y = Scale(float(ticks[0]), float(ticks[-1]), top + _PLOT_HEIGHT, top)
    for tick, text in zip(ticks, shown, strict=True):
        colour = "#d5d9df" if tick else "#666"
        canvas.shape("path", d=f"M{left:.1f} {y(tick):.1f}H{WIDTH}", stroke=colour)
        canvas.text(left - GAP / 2, y(tick), text, text_anchor="end")
    canvas.height = y.start + LEADING / 2
    return y, left


def _draw_labels(canvas: Canvas, left: float) -> list[float]:
    """Label as many places on the horizontal axis as have room. Returns every place."""
    labels = canvas.chart.labels
    room = min(widest(labels) + 1, _MOST_LABEL_WIDTH)
    start, end = left + room / 2, WIDTH - room / 2
    pitch = (end - start) / max(1, len(labels) - 1)
    xs = [start + pitch * index for index in range(len(labels))]
    most_lines = 1
    for index in range(0, len(labels), math.ceil((room + GAP) / pitch)):
        canvas.shape("path", d=f"M{xs[index]:.1f} {canvas.height - 6.5:.1f}v4", stroke="#666")
        lines = shorten(labels[index], room, SIZE, 3)
        for row, line in enumerate(lines):
            middle = canvas.height + LEADING * (row + 0.5)
            canvas.text(xs[index], middle, line, text_anchor="middle")
        most_lines = max(most_lines, len(lines))
    canvas.height += LEADING * most_lines + 4
    return xs


def _ticks(amounts: list[Decimal]) -> list[Decimal]:
    """Round values, some five steps in all, that enclose the amounts."""
    low, high = float(min(amounts)), float(max(amounts))
    rough = (high - low or abs(high) or 5) / 5
    exponent = math.floor(math.log10(rough))
    digit = next(each for each in (1, 2, 5, 10) if each * 10.0**exponent >= rough * 0.999)
    step = digit * 10.0**exponent
    first = math.floor(low / step)
    last = max(math.ceil(high / step), first + 1)
    return [Decimal(f"{count * digit}e{exponent}") for count in range(first, last + 1)]


def _tick_labels(canvas: Canvas, ticks: list[Decimal]) -> list[str]:
    """Label the ticks with just the decimals that the step between them needs."""
    unit = canvas.chart.unit
    shift = {"percent": 2, "dollars": -3 if canvas.thousands else 0}.get(unit.kind, 0)
    step = exact_sum(ticks[1], ticks[0].copy_negate())
    unit = replace(unit, decimals=max(0, -step.adjusted() - shift))
    return [show(tick, unit, thousands=canvas.thousands) for tick in ticks]


def _stroke(index: int) -> dict[str, object]:
    return {
        "stroke": _COLOURS[index % len(_COLOURS)],
        "stroke_width": 1.8,
        "stroke_dasharray": _DASHES[index % len(_DASHES)],
    }
