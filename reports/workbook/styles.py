"""The fonts, colours and number formats of cells."""

from functools import cache
from typing import Any

from statements import Role, Unit

FONT = {"font_name": "Arial", "font_size": 10}
NAVY, GREY = "#1F3864", "#595959"
# The tariff's colours (II.B).
FILLS = {Role.INPUT: "#CCFFCC", Role.REPEAT: "#FFFF99"}
_REVISIONS: dict[str, dict[str, Any]] = {
    "": {},
    "changed": {"bg_color": "#FFF5CC"},
    "added": {"bg_color": "#DFF2DF"},
    "removed": {"bg_color": "#FBE3E0", "font_color": "#8F1D14"},
    "replaced": {"font_color": GREY},
}

_HEADER = {"bold": True, "font_color": "#FFFFFF", "bg_color": NAVY, "valign": "bottom"}
_TEXT_STYLES: dict[str, dict[str, Any]] = {
    "text": {},
    "strong": {"bold": True},
    "title": {"bold": True, "font_size": 14, "font_color": NAVY},
    "subtitle": {"font_color": GREY},
    "notice": {"bold": True, "font_color": "#9C0006"},
    "heading": {"bold": True, "font_color": NAVY, "bg_color": "#E4E9F2"},
    "header": _HEADER,
    "header_right": _HEADER | {"align": "right", "left": 1, "left_color": "#5B6F94"},
    "header_indented": _HEADER | {"align": "left", "indent": 1},
    "cell": {"align": "left", "indent": 1},
    "right": {"align": "right"},
    "note": {"italic": True, "font_color": GREY},
    "number": {"font_color": GREY, "align": "center"},
    "reference": {"font_color": GREY, "font_size": 9, "align": "left", "indent": 1},
    "footnote": {"font_color": GREY, "font_size": 9},
    "link": {"font_color": "#0563C1", "underline": 1},
}


class Styles:
    """Makes each format once."""

    def __init__(self, workbook: Any) -> None:
        self._workbook = workbook
        self._texts: dict[tuple[str, bool, str], Any] = {}
        self._figures: dict[tuple[Unit, Role, bool, str], Any] = {}

    def text(self, name: str, *, wraps: bool, revision: str = "") -> Any:
        key = name, wraps, revision
        if key not in self._texts:
            properties = {"valign": "top", "text_wrap": wraps} | _TEXT_STYLES[name]
            self._texts[key] = self._workbook.add_format(properties | _REVISIONS[revision])
        return self._texts[key]

    def figure(
        self, unit: Unit, role: Role = Role.FORMULA, is_total: bool = False, revision: str = ""
    ) -> Any:
        key = unit, role, is_total, revision
        if key not in self._figures:
            properties: dict[str, Any] = {"valign": "top", "align": "right"}
            properties["num_format"] = number_format(unit)
            if role in FILLS:
                properties |= {"bg_color": FILLS[role], "border": 1, "border_color": "#E3E3E3"}
            if is_total:
                properties |= {"bold": True, "top": 1, "top_color": "#000000"}
            self._figures[key] = self._workbook.add_format(properties | _REVISIONS[revision])
        return self._figures[key]


def is_filled(style: str) -> bool:
    return "bg_color" in _TEXT_STYLES[style]


@cache
def text_scale(style: str) -> float:
    """How much more room than plain text a style takes."""
    properties = FONT | _TEXT_STYLES[style]
    return float(str(properties["font_size"])) / 10 * (1.08 if properties.get("bold") else 1)


def number_format(unit: Unit) -> str:
    if not unit.is_numeric:
        return {"month": "yyyy\\-mm", "date": "yyyy\\-mm\\-dd", "choice": "General"}[unit.kind]
    digits = "#,##0" + ("." + "0" * unit.decimals if unit.decimals else "")
    if unit.kind == "percent":
        digits += "%"
    elif unit.name.startswith("$"):
        digits = f'"$"{digits}'
    return f"{digits}_);\\({digits}\\)"
