"""The names by which references call a sheet, where they are not its tab's or its title's.

"RB, line 7" is known to mean a sheet once a formula beside it takes that sheet's line 7.
"""

import re
from collections import Counter, defaultdict

from form1_inputs.spreadsheet.meaning.line_numbers import line_key
from to4.audit.references.outline import Outline

_NAMED_LINE = re.compile(
    r"(?:^|[(\[=+*×/]| [-–−x] )\s*(?:(?:from|see|per|less|plus|(?:neg\w*\.?|sum|av\w+) of) )*"
    r"(?P<name>[^\W_][\w&.# -]{1,30}?)[,;:]? (?:(?:page|pg?)\.? ?\d+[,;]? )?"
    r"(?:lines?|lns?|l)\.? ?(?P<line>\d+[a-z]?)\b",
    re.IGNORECASE,
)
_NOT_A_NAME = re.compile(
    r"(?i)\b(?:lines?|lns?|l|page|pg|p|col(?:umn)?)\b\.? ?\d"
    r"|^(?:sum|total|from|see|to|less|av\w+)\b"
)


def sheet_aliases(outline: Outline) -> dict[str, str]:
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for sheet, row in outline.rows_with_figures():
        for text in outline.texts(sheet, row):
            for match in _NAMED_LINE.finditer(text):
                name = match["name"].strip()
                if not _NOT_A_NAME.search(name) and len(outline.sheets_named(name)) != 1:
                    votes[name].update(_sheets_taken(outline, sheet, row, match["line"]))
    aliases = {}
    for name, sheets in votes.items():
        for sheet, count in sheets.most_common(1):
            if count * 2 > sheets.total():
                aliases[name] = sheet
    return aliases


def _sheets_taken(outline: Outline, sheet: str, row: int, line: str) -> set[str]:
    """The other sheets whose line of this number a row's formulas take."""
    areas = (area for id in outline.figures(sheet, row) for area in outline.model.references(id))
    return {
        area.sheet
        for area in areas
        if area.sheet != sheet
        and area.sheet in outline.sheets
        and outline.layout(area.sheet).line(area.top) == line_key(line)
    }
