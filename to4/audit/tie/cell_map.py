"""The map: which cell of a workbook holds each of the formula's figures."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from form1_inputs.case.writer import table_bytes
from form1_inputs.saved.filed import UNITS, read_cell_map
from statements import Findings, InputError, Source, refuse
from to4.audit.written import amount_in
from to4.workbooks.opening import OpenedWorkbook

MAP_FILE = "map.csv"
GIVEN = "the map given"
PERCENT = -2
_OTHER_UNITS = {"%": PERCENT, "percent": PERCENT, "thousandths": -3, "fraction": 0, "as is": 0}
_UNIT_NAMES = {shift: name for name, shift in (UNITS | _OTHER_UNITS).items()}
# A workbook may show these only by where a row stands, so that a map gives the word itself.
_WORDS = (".project", ".kind", ".month", ".hv_share", ".docket", ".in_service")


@dataclass(frozen=True, slots=True)
class Link:
    """A figure's cell, or a `word` in its place. With neither, the figure is to be left blank.

    The figure is the cell's amount times `sign`, with its point moved by `shift`. A map that
    states no unit leaves that None.
    """

    cell: str = ""
    shift: int | None = 0
    sign: int = 1
    matched_by: str = ""
    word: str = ""
    source: Source | None = None

    def value(self, workbook: OpenedWorkbook) -> Decimal | None:
        amount = amount_in(workbook, self.cell) if self.cell else None
        return None if amount is None else amount.scaleb(self.shift or 0) * self.sign + 0


def shift_of(scale: int) -> int:
    return Decimal(scale).adjusted()


def read_map(path: Path, workbook: OpenedWorkbook) -> dict[str, Link]:
    """Raises InputError with every row that names no cell of the workbook."""
    rows, remarks = read_cell_map(path, keeps_blanks=True)
    links: dict[str, Link] = {}
    findings = Findings(remarks)
    for row in rows:
        id, cell, word = "btrr_eu" if row.id == "result" else row.id, "", ""
        if id.endswith(_WORDS) and "!" not in row.address and not row.sheet:
            word = row.address
        elif row.address:
            try:
                prefix = f"{row.sheet}!" if row.sheet and "!" not in row.address else ""
                cell = workbook.model.find(prefix + row.address.removeprefix("="))
            except InputError as error:
                first = error.problems[0]
                findings.error("map", row.source, first.message, first.cure, id)
                continue
        shift = _OTHER_UNITS.get(row.unit, row.shift)
        link = links.setdefault(id, Link(cell, shift, row.sign, GIVEN, word, row.source))
        if (link.cell, link.word) != (cell, word):
            message = f"It is given again, after {link.source}, with another cell."
            findings.error("map", row.source, message, "Keep one.", id)
    refuse(findings, path.name)
    workbook.remarks += findings
    return links


def map_bytes(workbook: OpenedWorkbook, links: Mapping[str, Link], wanted: Iterable[str]) -> bytes:
    """The map as a table, which starts with a blank row for each figure still `wanted`."""
    rows: list[tuple[object, ...]] = [(id, "", "", None, "", "not found") for id in wanted]
    for id, link in links.items():
        label = workbook.labels.of(link.cell).name if link.cell else ""
        unit = _UNIT_NAMES.get(link.shift or 0, "") if link.cell else ""
        rows.append((id, link.cell or link.word, unit, Decimal(link.sign), label, link.matched_by))
    return table_bytes(("id", "cell", "unit", "sign", "label", "matched by"), rows)
