"""A workbook's cell styles, by the number that a cell gives."""

import colorsys
from collections.abc import Sequence

from form1_inputs.spreadsheet.contents import CellStyle
from form1_inputs.spreadsheet.xlsx.package import Element, Package, is_true

# The formats that a file names only by number (ECMA-376, part 1, 18.8.30), as in the US.
_BUILT_IN = {
    1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00",
    5: '"$"#,##0_);("$"#,##0)', 6: '"$"#,##0_);[Red]("$"#,##0)',
    7: '"$"#,##0.00_);("$"#,##0.00)', 8: '"$"#,##0.00_);[Red]("$"#,##0.00)',
    9: "0%", 10: "0.00%", 11: "0.00E+00", 12: "# ?/?", 13: "# ??/??",
    14: "m/d/yyyy", 15: "d-mmm-yy", 16: "d-mmm", 17: "mmm-yy", 18: "h:mm AM/PM",
    19: "h:mm:ss AM/PM", 20: "h:mm", 21: "h:mm:ss", 22: "m/d/yyyy h:mm",
    37: "#,##0_);(#,##0)", 38: "#,##0_);[Red](#,##0)",
    39: "#,##0.00_);(#,##0.00)", 40: "#,##0.00_);[Red](#,##0.00)",
    41: '_(* #,##0_);_(* \\(#,##0\\);_(* "-"_);_(@_)',
    42: '_("$"* #,##0_);_("$"* \\(#,##0\\);_("$"* "-"_);_(@_)',
    43: '_(* #,##0.00_);_(* \\(#,##0.00\\);_(* "-"??_);_(@_)',
    44: '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_);_(@_)',
    45: "mm:ss", 46: "[h]:mm:ss", 47: "mm:ss.0", 48: "##0.0E+0", 49: "@",
}  # fmt: skip
# The colours that older files name by number (18.8.27).
_PALETTE = (
    "000000 FFFFFF FF0000 00FF00 0000FF FFFF00 FF00FF 00FFFF "
    * 2
    + "800000 008000 000080 808000 800080 008080 C0C0C0 808080 "
    "9999FF 993366 FFFFCC CCFFFF 660066 FF8080 0066CC CCCCFF "
    "000080 FF00FF FFFF00 00FFFF 800080 800000 008080 0000FF "
    "00CCFF CCFFFF CCFFCC FFFF99 99CCFF FF99CC CC99FF FFCC99 "
    "3366FF 33CCCC 99CC00 FFCC00 FF9900 FF6600 666699 969696 "
    "003366 339966 003300 333300 993300 993366 333399 333333"
).split()
_THEME_ORDER = (
    "lt1",
    "dk1",
    "lt2",
    "dk2",
    *(f"accent{n}" for n in range(1, 7)),
    "hlink",
    "folHlink",
)
_SIDES = {"top": "top", "bottom": "bottom", "left": "left", "right": "right"}
_STRICT_SIDES = {"start": "left", "end": "right"}


def read_styles(package: Package, workbook_part: str) -> dict[str, CellStyle]:
    """The styles, by the text of a cell's `s` attribute."""
    parts = package.related(workbook_part, "styles")
    if not parts:
        return {}
    root = package.root(parts[0])
    own_palette = [each.get("rgb", "") for each in root.iterfind(".//{*}rgbColor")]
    colors = _Colors(own_palette or _PALETTE, _theme(package, workbook_part))
    formats = {str(number): code for number, code in _BUILT_IN.items()}
    for each in root.iterfind("{*}numFmts/{*}numFmt"):
        formats[each.get("numFmtId")] = each.get("formatCode", "General")
    fonts, fills, borders = (
        {str(index): each for index, each in enumerate(root.iterfind(f"{{*}}{tag}s/{{*}}{tag}"))}
        for tag in ("font", "fill", "border")
    )
    styles = {}
    for index, each in enumerate(root.iterfind("{*}cellXfs/{*}xf")):
        font, fill = fonts.get(each.get("fontId")), fills.get(each.get("fillId"))
        found = each.find("{*}alignment")
        alignment = {} if found is None else found.attrib
        styles[str(index)] = CellStyle(
            formats.get(each.get("numFmtId"), "General"),
            bold=_has(font, "b"),
            italic=_has(font, "i"),
            underline=_has(font, "u"),
            color=colors.of(font, "{*}color"),
            fill=colors.of(fill, "{*}patternFill[@patternType='solid']/{*}fgColor"),
            borders=_borders(borders.get(each.get("borderId"))),
            indent=int(alignment.get("indent", 0)),
            align=alignment.get("horizontal", "").replace("general", ""),
            wrap=is_true(alignment.get("wrapText")),
        )
    return styles


def _has(font: Element, tag: str) -> bool:
    found = None if font is None else font.find(f"{{*}}{tag}")
    return found is not None and found.get("val") not in ("0", "false", "none")


def _borders(border: Element) -> dict[str, str]:
    sides = _SIDES | _STRICT_SIDES
    return {
        sides[tag]: side.get("style")
        for side in (() if border is None else border.iterfind("*"))
        if (tag := side.tag.rpartition("}")[2]) in sides and side.get("style", "none") != "none"
    }


def _theme(package: Package, workbook_part: str) -> list[str]:
    parts = package.related(workbook_part, "theme")
    scheme = package.root(parts[0]).find(".//{*}clrScheme") if parts else None
    if scheme is None:
        return []
    found = (scheme.find(f"{{*}}{tag}/*") for tag in _THEME_ORDER)
    return ["" if each is None else each.get("lastClr", each.get("val", "")) for each in found]


class _Colors:
    def __init__(self, palette: Sequence[str], theme: Sequence[str]) -> None:
        self._named = {
            (kind, str(index)): color
            for kind, colors in (("indexed", palette), ("theme", theme))
            for index, color in enumerate(colors)
        }

    def of(self, parent: Element, path: str) -> str:
        color = None if parent is None else parent.find(path)
        if color is None:
            return ""
        named = (self._named[each] for each in color.items() if each in self._named)
        try:
            parts = bytes.fromhex((color.get("rgb") or next(named, ""))[-6:])
            hue, light, saturation = colorsys.rgb_to_hls(*(part / 255 for part in parts))
            tint = float(color.get("tint", 0))
            light += tint * (1 - light if tint > 0 else light)
            tinted = colorsys.hls_to_rgb(hue, light, saturation)
            return bytes(round(part * 255) for part in tinted).hex().upper()
        except (ValueError, TypeError):  # A colour that cannot be read is no reason to refuse.
            return ""
