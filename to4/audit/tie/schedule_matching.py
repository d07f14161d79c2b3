"""Finding a workbook's tables: forecast additions, sales, incentive terms and interest rates."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import timedelta

from form1_inputs.case.input_ids import class_share_id, forecast_id, incentive_id, rate_id, sales_id
from form1_inputs.common.months import Month
from form1_inputs.spreadsheet.addresses import CellAddress
from form1_inputs.spreadsheet.contents import LAST_DAY
from form1_inputs.spreadsheet.meaning import phrases
from statements import Findings
from to4.audit.stated_periods import period_in
from to4.audit.tie.cell_map import Link, shift_of
from to4.audit.tie.dating import stated_month
from to4.audit.tie.figures import WorkbookFigures
from to4.audit.tie.vocabulary import DATES, Words, words_of
from to4.formula.periods import Periods
from to4.workbooks.opening import OpenedWorkbook

_HEADING = "heading and month"
# A text is of the first kind of which it has a meaning.
_KINDS = {
    "incentive_cwip": {"cwip"},
    "incentive": {"incentive"},
    "future_use": {"future_use"},
    "general": {"general", "general_common"},
    "common": {"common"},
    "transmission": {"transmission"},
}
_FIELD_MEANINGS = frozenset({"kwh", "revenue", "true_up", "sale", "previous", "transmission"})
_FIELD_WORDS = re.compile(
    r"(?i)\b(?:[kmg]wh|sales?|revenues?|true.?ups?|prior|recorded|billed|earlier|less|in)\b"
    r"|of which|\(.{0,8}\)"
)
_CLASS = re.compile(r"(?i)resid|commerc|industr|light|agri|c ?& ?i|small|medium|large|stand.?by")
_DOCKET = re.compile(r"\bE[RL]\d\d-\d+")
_HIGHEST_MONTHLY_RATE = 0.02


def month_in(workbook: OpenedWorkbook, id: str) -> Month | None:
    """The month that a cell holds, as a date or in words."""
    value = workbook.values.value(id)
    if type(value) is float and 1 < value < LAST_DAY:
        return Month.of(workbook.model.spreadsheet.day_zero + timedelta(int(value)))
    return month_named(value) if isinstance(value, str) else None


def month_named(text: str) -> Month | None:
    month, year, _ = period_in(text)
    return Month(year, month) if month and year else None


def forecast_kind(text: str) -> str | None:
    meanings = words_of(text).meanings
    return next((kind for kind, each in _KINDS.items() if each & meanings), None)


class ScheduleMatcher:
    """Looks among the cells that reach the result, and are not `taken` for an item."""

    def __init__(
        self, figures: WorkbookFigures, periods: Periods, result: str | None, taken: Collection[str]
    ) -> None:
        self._figures, self._periods, self._result = figures, periods, result
        self._workbook = figures.workbook
        used = self._workbook.model.upstream([result]) if result else set(figures.ids)
        self._cells = [id for id in figures.ids if id in used and id not in taken]
        self._typed = sorted(filter(figures.is_typed, self._cells), key=CellAddress.of)
        self.findings = Findings()

    def links(self, projects: Collection[str]) -> dict[str, Link]:
        sales = self._sales()
        forecast = self._forecast({link.cell for link in sales.values()})
        classes = {id.split(".", 3)[-1] for id in sales}
        others = self._class_shares(classes) | self._terms(projects) | self._interest_rates()
        return forecast | sales | others

    def _class_shares(self, classes: Collection[str]) -> dict[str, Link]:
        labels = (self._workbook.labels.of(id) for id in self._typed)
        return {
            class_share_id(label.label): _link(label.id)
            for label in labels
            if label.label in classes and label.unit.kind in ("percent", "ratio")
        }

    def _terms(self, projects: Collection[str]) -> dict[str, Link]:
        """Each incentive project's docket and in-service month, from a row that has its name."""
        links: dict[str, Link] = {}
        for sheet in self._workbook.model.spreadsheet.sheets if projects else ():
            named = {at[0]: c.value for at, c in sheet.cells.items() if c.value in projects}
            for (row, column), cell in sheet.cells.items():
                if row in named and isinstance(cell.value, str) and _DOCKET.search(cell.value):
                    id, project = CellAddress(sheet.name, row, column).id, str(named[row])
                    links[incentive_id(project, "docket")] = _link(id)
                    for each in self._row(id):
                        if self._workbook.labels.unit(each).kind == "date":
                            links[incentive_id(project, "in_service")] = _link(each)
        return links

    def _context(self, id: str) -> Words:
        label = self._workbook.labels.of(id)
        return words_of(label.heading) | words_of(label.section) | self._figures.title_words(id)

    def _row(self, id: str) -> Iterator[str]:
        """The other cells of its row, but for line numbers and references."""
        sheet, row, column = CellAddress.of(id)
        layout = self._workbook.labels.sheet(sheet)
        for each in sorted({*layout.figures(row), *layout.label_columns(row)} - {column}):
            yield CellAddress(sheet, row, each).id
        for text in self._workbook.labels.of(id).row_texts:
            if not (
                layout.is_under_references(row, text.column) or phrases.is_reference(text.text)
            ):
                yield text.id

    def _texts(self, id: str) -> dict[str, str]:
        values = {each: self._workbook.values.value(each) for each in self._row(id)}
        return {
            each: text.strip()
            for each, text in values.items()
            if isinstance(text, str) and phrases.is_wordy(DATES.sub("", text))
        }

    def _forecast(self, taken: Collection[str]) -> dict[str, Link]:
        links: dict[str, Link] = {}
        rows = (self._forecast_row(id) for id in self._typed if id not in taken)
        for position, row in enumerate(filter(None, rows), 1):
            links |= {forecast_id(position, field): link for field, link in row.items()}
        return links

    def _forecast_row(self, id: str) -> dict[str, Link] | None:
        label, amount = self._workbook.labels.of(id), self._figures.amount(id)
        if label.unit.kind != "dollars" or not amount:
            return None
        context = self._context(id)
        if not context.has("forecast", "additions") or words_of(label.heading).has("revenue"):
            return None
        if (month := self._in_service(id)) is None:
            return None
        # Retirements may be typed as positive amounts, and then taken away.
        sign = -1 if self._figures.effect(id, self._result) < 0 else 1
        row = {
            "amount": Link(id, shift_of(self._figures.scale(id)), sign, _HEADING),
            "month": month,
        }
        texts = self._texts(id)
        kinds = [c for c, t in texts.items() if forecast_kind(t) and not words_of(t).unknown]
        names = [cell for cell in texts if cell not in kinds[-1:]]
        row["project"] = _link(names[0]) if names else _word(label.heading or "Additions")
        around = (label.heading, label.section, *self._titles(id))
        kind = next(filter(None, map(forecast_kind, around)), "transmission")
        row["kind"] = _link(kinds[-1]) if kinds else _word(kind)
        if share := self._hv_share(id, [label.heading, *texts.values(), label.section]):
            row["hv_share"] = share
        return row

    def _titles(self, id: str) -> list[str]:
        """Its page's titles, without the headings of other columns."""
        meanings = self._figures.title_words(id).meanings
        sheet, row, _ = CellAddress.of(id)
        titles = self._workbook.labels.sheet(sheet).page(row).titles
        return [each for each in titles if words_of(each).meanings <= meanings]

    def _in_service(self, id: str) -> Link | None:
        workbook, span = self._workbook, self._periods.forecast
        for cell in self._row(id):
            is_text = isinstance(workbook.values.value(cell), str)
            is_date = is_text or workbook.labels.unit(cell).kind == "date"
            if is_date and (month := month_in(workbook, cell)) and month in span:
                return _link(cell)
        month = stated_month(self._figures, id)
        return _word(str(month)) if month and month in span else None

    def _hv_share(self, id: str, texts: list[str]) -> Link | None:
        for cell in self._row(id):
            amount, label = self._workbook.values.number(cell), self._workbook.labels.of(cell)
            is_share = amount is not None and 0 <= amount <= 1 and label.unit.kind != "dollars"
            if is_share and words_of(label.heading).has("hv") and self._figures.is_typed(cell):
                return _link(cell)
        for words in map(words_of, texts):
            if words.has("hv") != words.has("lv") and not words.unknown:
                return _word("1" if words.has("hv") else "0")
        return None

    def _sales(self) -> dict[str, Link]:
        periods, found = self._periods, defaultdict(list)
        for id in self._typed:
            month = stated_month(self._figures, id)
            is_wanted = month and periods.base.first <= month <= periods.following_year.last
            if month and is_wanted and (field := self._sales_field(id)):
                found[sales_id(field, month, self._customer_class(id))].append((field, id))
        links = {}
        for key, ((field, id), *others) in found.items():
            if any(self._figures.amount(each) != self._figures.amount(id) for _, each in others):
                message = f"It and {others[0][1]} seem to be the same month's sales, and differ."
                cure = "Name the cells of the sales in the map."
                self.findings.warn("ambiguous", self._workbook.source(id), message, cure, key)
                return {}
            links[key] = self._sales_link(field, id)
        return links

    def _sales_field(self, id: str) -> str | None:
        label = self._workbook.labels.of(id)
        if label.unit.kind in ("percent", "ratio"):
            return None
        texts = (label.heading, label.label, label.section)
        for words in (*map(words_of, texts), self._figures.title_words(id)):
            if words.has("kwh") != words.has("revenue", "true_up"):
                if words.has("kwh"):
                    return "kwh"
                if words.has("true_up"):
                    return "true_up_revenue" if words.has("previous", "revenue") else None
                return None if words.has("credit", "net") else "revenue"
            if words.meanings - {"sale", "end_use"} or re.search("(?i)balance", texts[0]):
                return None
        return None

    def _customer_class(self, id: str) -> str:
        """The words of its row, heading or section that name neither its month nor its field."""
        label = self._workbook.labels.of(id)
        for text in (*self._texts(id).values(), label.heading, label.section):
            words = words_of(text)
            if words.has(*_FIELD_MEANINGS):
                # "Residential kWh" names a class, and "kWh delivered" does not.
                text = _FIELD_WORDS.sub("", text) if _CLASS.search(text) else ""
            elif not words.unknown and not _CLASS.search(text):
                continue
            if name := phrases.tidy(DATES.sub("", text)).strip(" ,:-"):
                return name
        return ""

    def _sales_link(self, field: str, id: str) -> Link:
        if field != "kwh":
            direction = self._figures.effect(id, self._result)
            is_turned = direction < 0 if field == "true_up_revenue" else direction > 0
            return Link(id, shift_of(self._figures.scale(id)), -1 if is_turned else 1, _HEADING)
        label = self._workbook.labels.of(id)
        text = f"{label.unit.name} {label.heading} {label.label} {label.section}".lower()
        unit = re.search("[kmg]wh", text)
        return Link(id, 3 * "kmg".index(unit[0][0]) if unit else 0, 1, _HEADING)

    def _interest_rates(self) -> dict[str, Link]:
        figures, found = self._figures, defaultdict(set)
        for id in self._cells:
            if 0 < figures.amount(id) < _HIGHEST_MONTHLY_RATE:
                label, month = self._workbook.labels.of(id), stated_month(figures, id)
                own = words_of(label.heading) | words_of(label.label)
                is_other = re.search("(?i)annual|daily|quarter|per day|prime", label.name)
                is_interest = own.has("interest") or "month" in label.name.lower()
                if month and own.has("factor") and is_interest and not is_other:
                    found[month].add(figures.original(id))
        return {
            rate_id(month): _link(min(cells))
            for month, cells in sorted(found.items())
            if len(set(map(figures.amount, cells))) == 1
        }


def _link(cell: str) -> Link:
    return Link(cell, matched_by=_HEADING)


def _word(text: str) -> Link:
    return Link(word=text, matched_by=_HEADING)
