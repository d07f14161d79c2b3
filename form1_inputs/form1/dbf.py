"""FERC's yearly database of every respondent's Form 1, up to 2020."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from form1_inputs.form1.dbf_table import DbfTable
from form1_inputs.form1.filing import Candidate, Form1Figure, Form1Filing, citation, unreadable
from form1_inputs.form1.free_text import FreeTextRow, is_total, line_figures, tax_figures
from form1_inputs.form1.lines import LINES, FormLine, read_map
from statements.arithmetic import exact_sum

FILES = {row["table"]: row["file"] for row in read_map("tables.csv")}
CATALOGUE = "F1_PUB.DBC"

_RESPONDENTS = "f1_respondent_id"
_LABELS = "f1_row_lit_tbl"
_TAXES = "f1_taxacc_ppchrgyr"
_TRANSMISSION_LINES = "f1_xmssn_line"
# Page 200 is stored transposed: a row is a column of the form, and a field is a line.
_TRANSPOSED = "f1_utltyplnt_smmry"
_WHOLE_YEAR = 12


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
        self._schedules = {
            name: _schedule(self._table(name))
            for name, member in FILES.items()
            if member in members and name not in (_RESPONDENTS, _LABELS)
        }

    def candidates(self) -> list[Candidate]:
        """Every respondent's annual report. The archive also lists those that filed none."""
        table = self._table(_RESPONDENTS)
        name_field = "responden2" if table.has("responden2") else "respondent_name"
        names = {
            table.integer(record, "respondent_id"): table.text(record, name_field)
            for record in table.records()
        }
        filed = sorted({key for each in self._schedules.values() for key in each.records})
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
        return Form1Filing(name, str(number), year, self._file, tuple(figures))

    def _figures(self, line: FormLine, number: int, year: int) -> Iterator[Form1Figure]:
        records = self._records(line.table, number, year)
        row = self._row(line, year) if records else None
        # Should a row repeat, the one that was added last stands.
        found = [
            (table, record)
            for table, record in records
            if table.integer(record, "row_number") == row
            and not table.integer(record, "spplmnt_num")
        ]
        for table, record in found[-1:]:
            source = citation(year, line.page, line.line if line.table == _TRANSPOSED else str(row))
            for period, field in zip(line.periods(year), line.fields, strict=True):
                if (amount := table.number(record, field)) is not None:
                    yield Form1Figure(line.item, period, amount, source)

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
        records = self._records(name, number, year)
        labels = self._labels_of(name, year) if records else []
        totals = {row for row, label in labels if is_total(label)}
        by_place = {}
        for table, record in records:
            place = table.integer(record, "spplmnt_num"), table.integer(record, "row_number")
            by_place[place] = table, record
        return [by_place[place] for place in sorted(by_place) if place[1] not in totals]

    def _records(self, name: str, number: int, year: int) -> list[tuple[DbfTable, int]]:
        schedule = self._schedules.get(name)
        if schedule is None:
            return []
        return [(schedule.table, record) for record in schedule.records.get((number, year), [])]

    def _row(self, line: FormLine, year: int) -> int | None:
        """Find a line's row number in a year's form; None where that form has no such line."""
        below = iter(self._labels_of(line.table, year))
        row = None
        for pattern in map(re.compile, line.labels):
            row = next((number for number, label in below if pattern.search(label)), None)
        return row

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


def _schedule(table: DbfTable) -> _Schedule:
    records: dict[tuple[int, int], list[int]] = {}
    has_quarters = table.has("report_prd")
    for record in table.records():
        if not has_quarters or table.integer(record, "report_prd") == _WHOLE_YEAR:
            key = table.integer(record, "respondent_id"), table.integer(record, "report_year")
            records.setdefault(key, []).append(record)
    return _Schedule(table, records)
