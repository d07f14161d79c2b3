"""FERC's yearly database of every respondent's Form 1, up to 2020."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from form1_inputs.form1.dbf_table import DbfTable
from form1_inputs.form1.filing import (
    Candidate,
    FiledPages,
    Form1Figure,
    Form1Filing,
    citation,
    unreadable,
)
from form1_inputs.form1.free_text import FreeTextRow, is_total, line_figures, tax_figures
from form1_inputs.form1.lines import LINES, FormLine
from form1_inputs.form1.pages import FREE_ROWS, FormPlace, read_map
from statements.arithmetic import exact_sum

_TABLES = read_map("tables.csv")
FILES = {row["table"]: row["file"] for row in _TABLES}
CATALOGUE = "F1_PUB.DBC"

_RESPONDENTS = "f1_respondent_id"
_LABELS = "f1_row_lit_tbl"
_TAXES = "f1_taxacc_ppchrgyr"
_TRANSMISSION_LINES = "f1_xmssn_line"
# Page 200 is stored transposed: a row is a column of the form, and a field is a line.
_TRANSPOSED = 200
_TRANSPOSED_COLUMNS = "abcdefgh"
_WHOLE_YEAR = 12


@dataclass(frozen=True, slots=True)
class PageTable:
    """The table that holds a schedule from one line on. `fields` are by the form's column."""

    name: str
    schedule: int
    from_line: int
    fields: Mapping[str, str]


PAGE_TABLES = [
    PageTable(
        row["table"],
        int(row["page"]),
        int(row["from_line"]),
        dict(pair.split("=") for pair in row["fields"].split()),
    )
    for row in _TABLES
    if row["page"]
]


def table_of(line: FormLine) -> PageTable:
    tables = (each for each in reversed(PAGE_TABLES) if each.schedule == line.page)
    return next(each for each in tables if each.from_line <= float(line.line))


@dataclass(frozen=True, slots=True)
class _Schedule:
    """A table, with its annual records by respondent and year."""

    table: DbfTable
    records: dict[tuple[int, int], list[int]]


class DbfArchive:
    """Reads filings from one archive. `members` reads each file, by its bare name in capitals."""

    def __init__(self, file: str, members: Mapping[str, Callable[[], bytes]]) -> None:
        self._file = file
        self._members = members
        for table, holds in ((_RESPONDENTS, "respondents"), (_LABELS, "row labels")):
            if FILES[table] not in members:
                message = f"The archive lacks {FILES[table]}, the table of {holds}."
                raise unreadable(file, message, "Give the whole archive, as FERC publishes it.")
        self._long_names = self._read_long_names()
        self._labels = self._read_labels()
        self._schedules: dict[str, _Schedule] = {}

    def candidates(self) -> list[Candidate]:
        """Every respondent's annual report. The archive also lists those that filed none."""
        table = self._table(_RESPONDENTS)
        name_field = "responden2" if table.has("responden2") else "respondent_name"
        names = {
            table.integer(record, "respondent_id"): table.text(record, name_field)
            for record in table.records()
        }
        imported = {_TAXES, _TRANSMISSION_LINES, *(table_of(each).name for each in LINES.values())}
        schedules = filter(None, map(self._schedule, sorted(imported)))
        filed = sorted({key for each in schedules for key in each.records})
        found = []
        for number, year in filed:
            name = names.get(number) or f"Respondent {number}"
            read = partial(self._filing, name, number, year)
            found.append(Candidate(name, str(number), self._file, read))
        for number in names.keys() - {number for number, _ in filed}:
            found.append(Candidate(names[number], str(number), self._file, None))
        return found

    def _filing(self, name: str, number: int, year: int) -> Form1Filing:
        figures = [each for line in LINES.values() for each in self._figures(line, number, year)]
        figures += tax_figures(year, self._taxes(number, year))
        figures += self._transmission_lines(number, year)
        read_pages = partial(self._pages, number, year)
        return Form1Filing(name, str(number), year, self._file, tuple(figures), read_pages)

    def _figures(self, line: FormLine, number: int, year: int) -> Iterator[Form1Figure]:
        source = table_of(line)
        rows = self._first_sheet(source.name, number, year)
        row = self._row(line, year) if rows else None
        if row is None or row not in rows:
            return
        table, record = rows[row]
        for period, place in line.places(year).items():
            if line.page == _TRANSPOSED:
                amount = table.number(record, source.fields[place.line])
            else:
                amount = table.number(record, source.fields[place.column])
                place = place._replace(line=str(row))
            if amount is not None:
                yield Form1Figure(line.item, period, amount, citation(year, place))

    def _pages(self, number: int, year: int) -> FiledPages:
        amounts: dict[FormPlace, Decimal] = {}
        for source in PAGE_TABLES:
            amounts.update(self._amounts(source, number, year))
        return FiledPages(amounts, frozenset(place.schedule for place in amounts))

    def _amounts(
        self, source: PageTable, number: int, year: int
    ) -> Iterator[tuple[FormPlace, Decimal]]:
        rows = self._first_sheet(source.name, number, year)
        if source.schedule in FREE_ROWS:
            # The total of a page that runs over several sheets is on the last.
            totals = {row for row, label in self._labels_if_any(source, year) if is_total(label)}
            sheets = self._all_sheets(source.name, number, year)
            rows |= {row: sheets[sheet, row] for sheet, row in sorted(sheets) if row in totals}
        lines = self._lines_by_row(source, rows, year)
        for row, line in lines.items():
            table, record = rows[row]
            for key, fields in source.fields.items():
                # Page 401a has its sources of energy in one field, and its uses in another.
                found = (table.number(record, at) for at in fields.split("/") if table.has(at))
                if (amount := next((each for each in found if each is not None), None)) is None:
                    continue
                if source.schedule != _TRANSPOSED:
                    yield FormPlace(source.schedule, line, key), amount
                elif row < len(_TRANSPOSED_COLUMNS):
                    yield FormPlace(source.schedule, key, _TRANSPOSED_COLUMNS[row]), amount

    def _lines_by_row(self, source: PageTable, rows: Iterable[int], year: int) -> dict[int, str]:
        """Each row's line on today's form, should the year's labels show that rows have moved.

        A row whose label is not known moves with the nearest known one above it, or else below.
        """
        known: dict[int, str] = {}
        if source.schedule != _TRANSPOSED and self._labels_if_any(source, year):
            on_page = (line for line in LINES.values() if table_of(line) is source)
            known = {row: line.line for line in on_page if (row := self._row(line, year))}
        shifts = {row: int(line) - row for row, line in known.items() if line.isdigit()}
        lines = {}
        for row in rows:
            above = (each for each in shifts if each < row)
            nearest = max(above, default=min(shifts, default=0))
            line = known.get(row) or str(row + shifts.get(nearest, 0))
            if row in known or line not in known.values():
                lines[row] = line
        return lines

    def _taxes(self, number: int, year: int) -> Iterator[FreeTextRow]:
        """The rows of page 262, each with its heading: "2016" means nothing without it."""
        heading = ""
        for table, record in self._free_rows(_TAXES, number, year):
            text, amount = table.text(record, "tax_kind"), table.number(record, "electric")
            if is_total(text):
                heading = ""
            elif not amount and not table.number(record, "tax_chrg_drng_yr"):
                heading = text if re.search(r"[A-Za-z]", text) else heading
            if amount:
                yield FreeTextRow(f"{text}, under {heading}" if text and heading else text, amount)

    def _transmission_lines(self, number: int, year: int) -> Iterator[Form1Figure]:
        costs, miles = [], []
        for table, record in self._free_rows(_TRANSMISSION_LINES, number, year):
            ends = (table.text(record, end) for end in ("designation_from", "designation_to"))
            text, voltage = " ".join(ends).strip(), table.number(record, "voltage_oper")
            cost, *lengths = (
                table.number(record, field) or Decimal(0)
                for field in ("cost_total", "length_dsgnt", "length_another")
            )
            costs.append(FreeTextRow(text, cost, voltage))
            miles.append(FreeTextRow(text, exact_sum(*lengths), voltage))
        return line_figures(year, costs, miles)

    def _free_rows(self, name: str, number: int, year: int) -> list[tuple[DbfTable, int]]:
        """A free-text page's rows in order, through its extra sheets, less the printed total."""
        sheets = self._all_sheets(name, number, year)
        labels = self._labels_of(name, year) if sheets else []
        totals = {row for row, label in labels if is_total(label)}
        return [sheets[sheet, row] for sheet, row in sorted(sheets) if row not in totals]

    def _first_sheet(self, name: str, number: int, year: int) -> dict[int, tuple[DbfTable, int]]:
        sheets = self._all_sheets(name, number, year)
        return {row: record for (sheet, row), record in sheets.items() if not sheet}

    def _all_sheets(
        self, name: str, number: int, year: int
    ) -> dict[tuple[int, int], tuple[DbfTable, int]]:
        """A page's records by sheet and row. Should a row repeat, the last one added stands."""
        schedule = self._schedule(name)
        if schedule is None:
            return {}
        table = schedule.table
        return {
            (table.integer(record, "spplmnt_num"), table.integer(record, "row_number")): (
                table,
                record,
            )
            for record in schedule.records.get((number, year), [])
        }

    def _schedule(self, name: str) -> _Schedule | None:
        if name not in self._schedules and FILES[name] in self._members:
            self._schedules[name] = _annual_records(self._table(name))
        return self._schedules.get(name)

    def _row(self, line: FormLine, year: int) -> int | None:
        """Find a line's row number in a year's form; None where that form has no such line."""
        below = iter(self._labels_of(table_of(line).name, year))
        row = None
        for pattern in map(re.compile, line.labels):
            row = next((number for number, label in below if pattern.search(label)), None)
        return row

    def _labels_if_any(self, source: PageTable, year: int) -> list[tuple[int, str]]:
        return self._labels_of(source.name, year) if source.name in self._labels else []

    def _labels_of(self, name: str, year: int) -> list[tuple[int, str]]:
        years = self._labels.get(name)
        if not years:
            message = f"{FILES[_LABELS]} has no row labels for {FILES[name]}."
            raise unreadable(self._file, message)
        return years[max((each for each in years if each <= year), default=min(years))]

    def _read_labels(self) -> dict[str, dict[int, list[tuple[int, str]]]]:
        """Each table's row numbers and labels, by year, in the order that they are printed."""
        table = self._table(_LABELS)
        labels: dict[str, dict[int, list[tuple[int, str]]]] = {}
        for record in sorted(table.records(), key=lambda each: table.integer(each, "row_seq")):
            years = labels.setdefault(table.text(record, "sched_table_name").lower(), {})
            years.setdefault(table.integer(record, "report_year"), []).append(
                (table.integer(record, "row_number"), table.text(record, "row_literal").lower())
            )
        return labels

    def _read_long_names(self) -> dict[str, list[str]]:
        if CATALOGUE not in self._members:
            return {}
        table = DbfTable(self._members[CATALOGUE](), f"{self._file}/{CATALOGUE}")
        tables: dict[int, str] = {}
        fields: dict[int, list[str]] = {}
        for record in table.records():
            kind, name = table.text(record, "objecttype"), table.text(record, "objectname").lower()
            if kind == "Table":
                tables[table.integer(record, "objectid")] = name
            elif kind == "Field":
                fields.setdefault(table.integer(record, "parentid"), []).append(name)
        return {name: fields.get(number, []) for number, name in tables.items()}

    def _table(self, name: str) -> DbfTable:
        data = self._members[FILES[name]]()
        return DbfTable(data, f"{self._file}/{FILES[name]}", self._long_names.get(name, ()))


def _annual_records(table: DbfTable) -> _Schedule:
    records: dict[tuple[int, int], list[int]] = {}
    has_quarters = table.has("report_prd")
    for record in table.records():
        if not has_quarters or table.integer(record, "report_prd") == _WHOLE_YEAR:
            key = table.integer(record, "respondent_id"), table.integer(record, "report_year")
            records.setdefault(key, []).append(record)
    return _Schedule(table, records)
