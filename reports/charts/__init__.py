"""Charts as inline SVG that refers to nothing outside itself."""

from reports.charts.bars import draw_bars, draw_waterfall
from reports.charts.canvas import Canvas
from reports.charts.lines import draw_lines
from statements import Chart, Values

_DRAW_BY_KIND = {"bars": draw_bars, "waterfall": draw_waterfall, "lines": draw_lines}


def svg(chart: Chart, values: Values, *, thousands: bool = False) -> str:
    """The chart with its title and legend, as an `<svg>` with a viewBox and no size of its own.

    A script can redraw a `bars` chart. The svg has `data-left` and `data-right`, the plot's edges,
    and `data-low` and `data-high`, the values at those edges. Each bar is a `<rect>` with
    `data-value`, and the axis is `line.zero`. Where a value is a line, its `<rect>` and its
    `<text>` have `data-line`, the line's id. Those texts stand in a column and never move.
    """
    return draw(chart, values, thousands=thousands).markup()


def draw(chart: Chart, values: Values, *, thousands: bool = False) -> Canvas:
    """The finished drawing, for a caller that needs its height as well."""
    canvas = Canvas(chart, values, thousands)
    if chart.labels and chart.series:
        _DRAW_BY_KIND[chart.kind](canvas)
    return canvas
