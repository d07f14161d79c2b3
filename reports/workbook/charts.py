"""Native charts, and the sheet of figures that they draw."""

from collections.abc import Mapping
from decimal import Decimal
from itertools import accumulate
from math import floor, log10
from typing import Any

from reports.workbook.layout import CHART_ROWS
from reports.workbook.page import ROW_HEIGHT, Address, SheetPage
from reports.workbook.styles import FONT, GREY, NAVY, number_format
from statements import Chart, Line, Role, Unit, Values

_COLOURS = (NAVY, "#C55A11", "#2E8B8B", "#7F6000", "#7030A0", "#7F7F7F")
_RISE, _FALL = "#C55A11", "#2E8B8B"
_TYPE = {"name": FONT["font_name"], "size": 9, "color": GREY}
_SIZE = {"width": 860, "height": int((CHART_ROWS - 1) * ROW_HEIGHT * 4 / 3)}
_MOST_LABELLED = 24
_MOST_SERIES = 255
# A waterfall is stacked columns. Each bar has a blank part and a part on each side of zero.
_WATERFALL_PARTS = ("Running total", "Blank", "Above zero", "Below zero")


def data_columns(chart: Chart) -> int:
    return len(chart.series) + (len(_WATERFALL_PARTS) if chart.kind == "waterfall" else 0)


class Charts:
    """Draws charts. Titles and names refer to cells, so that no text is taken for a formula."""

    def __init__(
        self, workbook: Any, page: SheetPage, values: Values, addresses: Mapping[Line, Address]
    ) -> None:
        self._workbook = workbook
        self._page = page
        self._values = values
        self._addresses = addresses

    def draw(self, chart: Chart, sheet: Any, corner: Address) -> None:
        if not chart.labels or not chart.series:
            return
        top = self._write_data(chart)
        drawing = (
            self._waterfall(chart, top) if chart.kind == "waterfall" else self._plain(chart, top)
        )
        self._format(drawing, chart, top)
        sheet.insert_chart(corner.row, corner.column, drawing, {"description": "Chart"})

    def _write_data(self, chart: Chart) -> int:
        """Write a chart's title, headings and figures, and return the row of the headings."""
        page = self._page
        page.heading(chart.title or "Chart")
        top = page.row
        page.put(0, chart.axis, "header")
        names = [series.name or "Amount" for series in chart.series]
        for column, name in enumerate([*names, *_WATERFALL_PARTS][: data_columns(chart)], 1):
            page.put(column, name, "header_right")
        page.end_row()
        for index, label in enumerate(chart.labels):
            page.put(0, label)
            for column, series in enumerate(chart.series, 1):
                self._write_value(column, series.values[index], chart.unit)
            page.end_row()
        page.skip()
        return top

    def _write_value(self, column: int, value: Line | Decimal, unit: Unit) -> None:
        page, number = self._page, float(self._values.of(value))
        if isinstance(value, Line):
            formula = f"={self._addresses[value].full()}"
            look = page.styles.figure(unit, Role.REPEAT)
            page.sheet.write_formula(page.row, column, formula, look, number)
        else:
            page.sheet.write_number(page.row, column, number, page.styles.figure(unit))

    def _series(self, chart: Chart, top: int, column: int) -> dict[str, Any]:
        name, last = self._page.name, top + len(chart.labels)
        return {
            "name": [name, top, column],
            "categories": [name, top + 1, 0, last, 0],
            "values": [name, top + 1, column, last, column],
            "gap": 50,
        }

    def _plain(self, chart: Chart, top: int) -> Any:
        drawing = self._workbook.add_chart({"type": "bar" if chart.kind == "bars" else "line"})
        count = len(chart.series)
        for index in range(min(count, _MOST_SERIES)):
            series, colour = self._series(chart, top, index + 1), _COLOURS[index % len(_COLOURS)]
            if chart.kind == "lines":
                series["line"] = {"color": colour, "width": 2}
            else:
                series["fill"] = {"color": colour}
            if chart.kind == "bars" and count * len(chart.labels) <= _MOST_LABELLED:
                series["data_labels"] = {"value": True, "font": _TYPE}
            drawing.add_series(series)
        return drawing

    def _waterfall(self, chart: Chart, top: int) -> Any:
        totals = self._totals(chart)
        first, colours = len(chart.series) + 1, []
        for index, total in enumerate(totals):
            is_level = index in (0, len(totals) - 1)
            start = None if is_level else totals[index - 1]
            self._write_step(Address(self._page.name, top + 1 + index, first), start, total, chart)
            colours.append(NAVY if start is None else _RISE if total > start else _FALL)
        drawing = self._workbook.add_chart({"type": "column", "subtype": "stacked"})
        drawing.add_series(self._series(chart, top, first + 1) | {"fill": {"none": True}})
        points = [{"fill": {"color": colour}} for colour in colours]
        for column in (first + 2, first + 3):
            drawing.add_series(self._series(chart, top, column) | {"points": points})
        return drawing

    def _write_step(self, at: Address, start: float | None, end: float, chart: Chart) -> None:
        amount, here = at._replace(column=1).a1(), at.a1()
        before = "0" if start is None else at._replace(row=at.row - 1).a1()
        low, high = sorted((start or 0, end))
        least, most = f"MIN({before},{here})", f"MAX({before},{here})"
        cells = (
            (f"={amount}" if start is None else f"={before}+{amount}", end),
            (f"=MAX({least},0)+MIN({most},0)", max(low, 0) + min(high, 0)),
            (f"=MAX({most},0)-MAX({least},0)", max(high, 0) - max(low, 0)),
            (f"=MIN({least},0)-MIN({most},0)", min(low, 0) - min(high, 0)),
        )
        look = self._page.styles.figure(chart.unit)
        for column, (formula, value) in enumerate(cells, at.column):
            self._page.sheet.write_formula(at.row, column, formula, look, value)

    def _format(self, drawing: Any, chart: Chart, top: int) -> None:
        name = self._page.name
        title_type = _TYPE | {"size": 11, "bold": True, "color": NAVY}
        drawing.set_title({"name": [name, top - 1, 0], "name_font": title_type})
        labels: dict[str, Any] = {"num_font": _TYPE, "label_position": "low"}
        if chart.axis:
            labels |= {"name": [name, top, 0], "name_font": _TYPE}
        figures = {
            "num_font": _TYPE,
            "num_format": number_format(chart.unit),
            "line": {"none": True},
            "major_gridlines": {"visible": True, "line": {"color": "#E3E3E3"}},
        }
        if chart.kind == "bars":
            drawing.set_y_axis(labels | {"reverse": True})
            drawing.set_x_axis(figures | {"label_position": "high"})
        else:
            drawing.set_x_axis(labels)
            drawing.set_y_axis(figures | self._scale(chart))
        has_legend = len(chart.series) > 1 and chart.kind != "waterfall"
        drawing.set_legend({"position": "bottom", "font": _TYPE} if has_legend else {"none": True})
        drawing.set_chartarea({"border": {"none": True}})
        drawing.set_size(_SIZE)

    def _scale(self, chart: Chart) -> dict[str, float]:
        """Start a waterfall's axis above zero, where its steps would be too small to see."""
        if chart.kind != "waterfall":
            return {}
        totals = self._totals(chart)
        low, high = min(totals), max(totals)
        if not high > low > high / 2:
            return {}
        return {"min": round(low - (high - low) / 2, -floor(log10(high - low)) + 1)}

    def _totals(self, chart: Chart) -> list[float]:
        amounts = [float(self._values.of(each)) for each in chart.series[0].values]
        return [*accumulate(amounts[:-1]), amounts[-1]]
