"""What a figure measures, and how many dollars its 1 stands for, from formats and wording."""

import re
from bisect import bisect_right
from functools import lru_cache
from typing import Literal, NamedTuple

from form1_inputs.common.scales import STATED, is_general
from form1_inputs.spreadsheet.contents import CellStyle
from form1_inputs.spreadsheet.meaning.layout import SheetLayout
from form1_inputs.spreadsheet.meaning.phrases import LONGEST, is_reference
from form1_inputs.spreadsheet.number_formats import number_format

_SCALE_NAMES = {1: "$", 1_000: "$000", 1_000_000: "$ millions", 1_000_000_000: "$ billions"}
_QUANTITY = r"[kmgt]w[h]?|[km]va|mmbtu|therms?|tons?|tonnes?|kg|miles?|hours?|days|months|years"
_PER = re.compile(
    rf"(?:[$£€¢]|\bcents|\bp)\s?(?:/|per )\s?(?:{_QUANTITY})\b(?:\s?[-/]\s?[a-z]+)?"
    r"|(?:\bper |/)[kmg]wh?\b",
    re.IGNORECASE,
)
_MEASURED = re.compile(
    rf"[(\[](?:in )?({_QUANTITY})[)\]]|^({_QUANTITY})(?: in | of |$)|(?:\bin |, | - )([kmgt]wh?)$"
    r"|\b([kmg]wh?) (?:sales|load|demand|peak)|(?:sales|load|demand|peak) ([kmg]wh?)\b",
    re.IGNORECASE,
)
_POWER = re.compile(r"(?:\(|\bin |, )([kmg]wh?)\b", re.IGNORECASE)
_COUNTED = re.compile(
    r"\b(?:number of|no\. of|count\b|peak|\d+ ?cp)|^divisor|^(?:\w+ )?year$",
    re.IGNORECASE,
)
_RATIO = re.compile(
    r"\b(?:ratio|factor|allocator|share|percent(?:age)?|rate(?! base)|weight(?:ing)?|multiplier"
    r"|index|roe|fraction)\b|%",
    re.IGNORECASE,
)
_MONEY_WORDS = re.compile(
    r"\$|\b(?:revenues?|costs?|expenses?|plant|tax(?:es)?|depreciation|income|balance|amounts?"
    r"|dollars|rate base|return|o&m|a?trr)\b",
    re.IGNORECASE,
)
_BARE_DOLLARS = re.compile(r"(?:^|[(\[])(?:us)?(?:\$|dollars|usd)(?:$|[)\]])", re.IGNORECASE)
# The same labels and headings are asked about for each figure of a table.
_names_ratio, _names_count, _names_money, _is_dollars = (
    lru_cache(maxsize=1024)(each.search) for each in (_RATIO, _COUNTED, _MONEY_WORDS, _BARE_DOLLARS)
)
_TITLES_READ = 6
_LARGEST_RATIO = 100
_SMALLEST_UNFORMATTED_AMOUNT = 10


class CellUnit(NamedTuple):
    """`scale` is the dollars in a stored 1, and `is_stated` whether the sheet says so."""

    kind: Literal["dollars", "percent", "ratio", "date", "number"]
    name: str = ""
    scale: int = 1
    is_stated: bool = False
    decimals: int = 0


class SheetUnits:
    def __init__(self, layout: SheetLayout) -> None:
        self._layout = layout
        self._stated = [
            (row, text.text, scale)
            for row in layout.rows
            if not layout.figures(row)
            for text in layout.texts(row)
            if (scale := stated_scale(text.text)) and not self._heads_figures(row, text.column)
        ]

    def of(self, row: int, column: int, value: object, style: CellStyle) -> CellUnit:
        if style.is_date:
            return CellUnit("date")
        form = number_format(style.number_format)
        number = value if type(value) is float else 0.0
        decimals = _decimals_needed(number) if form.decimals is None else form.decimals
        if form.is_percent:
            return CellUnit("percent", "%", decimals=decimals)
        layout = self._layout
        if type(value) is bool or (type(value) is float and not layout.is_figure(row, column)):
            return CellUnit("number", decimals=decimals)
        words = self._words(row, column)
        for text in words:
            if name := _measure(text):
                return CellUnit("number", name, decimals=decimals)
            if stated_scale(text) or _is_dollars(text):
                break
        if form.currency not in ("", "$"):
            return CellUnit("number", form.currency, decimals=decimals)
        if not form.currency:
            is_fine = decimals > 2 or (form.decimals is None and not number.is_integer())
            is_named = any(map(_names_ratio, words)) and (decimals > 0 or not form.is_grouped)
            if abs(number) < _LARGEST_RATIO and (is_named or (is_fine and abs(number) < 2)):
                return CellUnit("ratio", decimals=decimals)
            if any(map(_names_count, words)) and not _names_money(words[0]):
                return CellUnit("number", decimals=decimals)
            if not any(map(_names_money, words)) and (name := self._titled_measure(row)):
                return CellUnit("number", name, decimals=decimals)
        stated = self._scale(row, words) or form.suffix_scale
        is_amount = form.is_grouped or not 0 < abs(number) < _SMALLEST_UNFORMATTED_AMOUNT
        is_named = any(map(_names_money, words))
        if not (form.currency or stated or (is_amount and (is_named or layout.lines))):
            return CellUnit("number", decimals=decimals)
        # Under "($000)", a format that drops three digits shows thousands and stores dollars.
        scale = max(1, (stated or 1) // form.divisor)
        decimals = 0 if form.divisor > 1 else decimals
        return CellUnit("dollars", _SCALE_NAMES[scale], scale, bool(stated), decimals)

    def _words(self, row: int, column: int) -> list[str]:
        """The texts that may state a figure's unit, the most particular first."""
        layout = self._layout
        beside = [
            each.text
            for each in layout.texts(row)
            if len(each.text) <= 16
            and (each.heading.lower() in ("unit", "units") or abs(each.column - column) == 1)
            and (_measure(each.text) or stated_scale(each.text) or each.text == "$")
        ]
        above = [each.text for each in reversed(layout.column_texts(row, column))]
        texts = (*beside, layout.label(row, column), *above)
        return [text[:LONGEST] for text in texts if text and not is_reference(text)] or [""]

    def _titled_measure(self, row: int) -> str:
        """The kW of a section or a page whose title says so, and names no money."""
        layout = self._layout
        for text in (layout.section(row), *layout.page(row).titles[:_TITLES_READ]):
            if (match := _POWER.search(text[:LONGEST])) and not _names_money(text):
                return match[1] if self._is_title(text, row) else ""
        return ""

    def _is_title(self, text: str, row: int) -> bool:
        """Whether a text stands over all of a row's figures, and is not one column's heading."""
        layout = self._layout
        return not any(text in layout.heading(row, column) for column in layout.figures(row)[:20])

    def _scale(self, row: int, words: list[str]) -> int | None:
        for text in words:
            if scale := stated_scale(text) or (1 if _is_dollars(text) else None):
                return scale
        layout = self._layout
        page, section = layout.page(row), layout.section(row)
        position = bisect_right(self._stated, row, key=lambda each: each[0])
        for above, text, scale in reversed(self._stated[:position]):
            # A page with a title of its own says what it has to; any other continues the last.
            if above < page.first_row and page.is_stated and self._states_unit_by_page():
                break
            if text == section or text in layout.page(above).titles or is_general(text):
                return scale
        notes = (each for each in self._stated[position:] if each[0] <= page.last_row)
        return next((scale for _, text, scale in notes if _is_general_note(text)), None)

    def _states_unit_by_page(self) -> bool:
        return len({self._layout.page(row).number for row, *_ in self._stated}) > 1

    def _heads_figures(self, row: int, column: int) -> bool:
        layout = self._layout
        position = bisect_right(layout.rows, row)
        for below in layout.rows[position : position + 12]:
            if layout.is_figure(below, column):
                is_heading = any(each.row == row for each in layout.column_texts(below, column))
                return is_heading and (
                    len(layout.texts(row)) > 1 or len(layout.column_texts(below, column)) > 1
                )
        return False


@lru_cache(maxsize=4096)
def stated_scale(text: str) -> int | None:
    """The 1,000 of "($000)" or "in thousands"; 1 for "whole dollars"."""
    text = text[:LONGEST]
    if is_reference(text):
        return None
    shifts = [shift for shift, form in STATED.items() if form.search(text)]
    return 10 ** max(shifts) if shifts else None


@lru_cache(maxsize=4096)
def _measure(text: str) -> str:
    """The unit in a text such as "Peak (MW)" or "Rate ($/MWh)"."""
    if match := _PER.search(text):
        return match[0] if match[0][0] in "$£€¢" else re.sub("(?i)^per |^/", "$/", match[0])
    match = _MEASURED.search(text)
    return next(filter(None, match.groups())) if match else ""


def _is_general_note(text: str) -> bool:
    return is_general(text) and bool(re.search(r"\b(?:all|amounts|figures)\b", text, re.IGNORECASE))


def _decimals_needed(number: float) -> int:
    """The places to show of a number that has no format."""
    most = 2 if abs(number) >= 100 else 6
    return len(f"{number:.{most}f}".rstrip("0").partition(".")[2])
