"""What a chart shows. How it is drawn is each report's business."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from statements.lines import Line
from statements.units import DOLLARS, Unit


@dataclass(frozen=True, slots=True)
class Series:
    """A named value for each of the chart's labels. A value that is a line follows a what-if."""

    name: str
    values: Sequence[Line | Decimal]


@dataclass(frozen=True, slots=True, eq=False)
class Chart:
    """Describes a chart: horizontal `bars`, grouped if there are several series; `lines` over
    the labels as an axis; or a `waterfall` of one series, whose first and last values are levels
    and whose other values are the steps between them.
    """

    kind: Literal["bars", "lines", "waterfall"]
    title: str
    labels: Sequence[str]
    series: Sequence[Series]
    unit: Unit = DOLLARS
    axis: str = ""
