"""A drawing that grows downwards, and the parts that every kind of chart has."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from html import escape
from itertools import pairwise

from reports.typesetting import FONTS, printable, shorten, width
from statements import Chart, Values
from statements.units import show

WIDTH = 680
SIZE = 11
LEADING = 13
GAP = 10
NAVY = "#1f3552"
_TITLE_SIZE = 12.5
_KEY_WIDTH = 28


@dataclass(frozen=True, slots=True)
class Scale:
    """Places the values from `low` to `high` between `start` and `end`."""

    low: float
    high: float
    start: float
    end: float

    def __call__(self, value: Decimal) -> float:
        share = (float(value) - self.low) / (self.high - self.low or 1)
        return self.start + share * (self.end - self.start)


class Canvas:
    """Collects a chart's shapes from the top down. `height` is how far it has come."""

    def __init__(self, chart: Chart, values: Values, thousands: bool) -> None:
        self.chart = chart
        self.thousands = thousands
        self.amounts = [[values.of(each) for each in series.values] for series in chart.series]
        self.height = 2.0
        self.data: dict[str, object] = {}
        self._shapes: list[str] = []
        self._cuts: list[tuple[float, int]] = []
        self._axis: tuple[float, float, float] | None = None
        for line in shorten(chart.title, WIDTH, _TITLE_SIZE, 3, bold=True):
            self.text(0, self.height + 8, line, font_size=_TITLE_SIZE, font_weight="bold")
            self.height += 16
        self.paragraph(self._measure())
        self.height += 6

    def show(self, value: Decimal) -> str:
        return show(value, self.chart.unit, thousands=self.thousands)

    def shape(self, tag: str, content: str = "", /, **attributes: object) -> None:
        self._shapes.append(_element(tag, escape(content), attributes))

    def text(self, x: float, middle: float, text: str, **attributes: object) -> None:
        self.shape("text", text, x=x, y=middle + SIZE * 0.35, **attributes)

    def paragraph(self, text: str, x: float = 0, **attributes: object) -> None:
        for line in filter(None, shorten(text, WIDTH - x, SIZE, 2)):
            self.text(x, self.height + LEADING / 2, line, **attributes)
            self.height += LEADING

    def legend(self, draw_key: Callable[[int, float, float], None]) -> None:
        """Name the series, if there are several. `draw_key` gets an index, a left and a middle."""
        if len(self.chart.series) < 2:
            return
        x = 0.0
        for index, series in enumerate(self.chart.series):
            (name,) = shorten(series.name, WIDTH - _KEY_WIDTH, SIZE, 1)
            room = _KEY_WIDTH + width(name, SIZE)
            if x and x + room > WIDTH:
                x, self.height = 0.0, self.height + LEADING + 2
            draw_key(index, x + 1, self.height + LEADING / 2)
            self.text(x + _KEY_WIDTH, self.height + LEADING / 2, name)
            x += room + 2 * GAP
        self.height += LEADING + GAP

    def allow_cut(self) -> None:
        """Mark this height as one at which a page may end."""
        self._cuts.append((self.height, len(self._shapes)))

    def axis(self, x: float, top: float) -> None:
        """A vertical line from `top` down to here, over the other shapes and across any cut."""
        self._axis = x, top, self.height

    def markup(self) -> str:
        return self._svg(0, self.height, self._shapes, FONTS)

    def slices(self, most_height: float, fonts: str = FONTS) -> Iterator[tuple[str, float]]:
        """The drawing in pieces for successive pages, each with its height."""
        top, first = 0.0, 0
        for (height, count), (beyond, _) in pairwise([*self._cuts, (self.height, 0)]):
            if beyond - top > most_height and height > top:
                yield self._svg(top, height, self._shapes[first:count], fonts), height - top
                top, first = height, count
        yield self._svg(top, self.height, self._shapes[first:], fonts), self.height - top

    def _svg(self, top: float, bottom: float, shapes: Sequence[str], fonts: str) -> str:
        attributes = {
            "viewBox": f"0 {top:.0f} {WIDTH} {bottom - top:.0f}",
            "role": "img",
            "aria_label": printable(self.chart.title),
            "font_family": fonts,
            "font_size": SIZE,
            "fill": "currentColor",
            "data_kind": self.chart.kind,
            **self.data,
        }
        if self._axis:
            x, start, end = self._axis
            ends = {"x1": x, "x2": x, "y1": max(start, top), "y2": min(end, bottom)}
            shapes = [*shapes, _element("line", "", {"class": "zero", **ends, "stroke": "#666"})]
        return _element("svg", "".join(shapes), attributes)

    def _measure(self) -> str:
        unit, series = self.chart.unit, self.chart.series
        in_thousands = self.thousands and unit.kind == "dollars"
        names = {"$": "dollars", "%": "percent"}
        name = "thousands of dollars" if in_thousands else names.get(unit.name, unit.name)
        is_named = len(series) != 1 or series[0].name in self.chart.title
        subject = "" if is_named else series[0].name
        text = ", ".join(filter(None, (subject, name)))
        return text.capitalize() if not subject and unit.name in names else text


def widest(texts: Sequence[str]) -> float:
    return max(width(printable(text), SIZE) for text in texts)


def _element(tag: str, markup: str, attributes: Mapping[str, object]) -> str:
    listed = "".join(
        f' {name.replace("_", "-")}="{_value(value)}"'
        for name, value in attributes.items()
        if value is not None
    )
    return f"<{tag}{listed}>{markup}</{tag}>"


def _value(value: object) -> str:
    return f"{round(value, 1):g}" if isinstance(value, float) else escape(str(value))
