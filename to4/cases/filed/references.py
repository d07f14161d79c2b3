"""A case's sources as a filing cites them: Form 1, the Company's records, or an earlier filing."""

import re
from pathlib import PurePath
from typing import Any, TypeVar

from form1_inputs.case import Case, DatedValue, Entry, Incentive, Record
from form1_inputs.case.folder import TABLES
from form1_inputs.common.names import fold
from form1_inputs.form1.filing import citation
from form1_inputs.form1.lines import LINES
from form1_inputs.tables.illustrative import says_illustrative
from statements import Source
from to4.cases.changes import NO_DOCKET
from to4.cases.line_names import LineNames
from to4.formula.accounts import rows_by_account

_Record = TypeVar("_Record", bound=Record)
BLANK = "_" * 12
_RECORDS, _FORECAST, _STATED = "Company records", "Company forecast", "Stated by the Company"
_PROGRAM_WORD = re.compile(
    r"\w\.(?i:csv|tsv|txt|xls[xmb]?|toml|json|zip|xbrl|xml|dbf|pdf|docx?)\b"
    r"|\b[a-z][a-z0-9]*_\w|(?<![\w-])--[a-z]|\bto4\b|\bnot provided\b"
)
# What an import or a change wrote into a source.
_JOURNAL = re.compile(r"Journal .*?, accounts (?P<rules>.*): .*, giving (?P<amount>-?[\d.]+)$")
_ACCOUNTS = re.compile(r"(?:^|; )(\d[\d., -]*(?:except [\d., -]+)?)")
_BALANCING = re.compile(r"Balancing account in .* on (\S+)( \(illustrative\))?, giving (-?[\d.]+)$")
_HOW_FILED = re.compile(r" \(filed (?:as of|for|with|without) [^)]*\)")
_CHANGED = re.compile(r"(?:^|; )\w+ changed by ")
_OWN_FILES = {fold(name) for name in (*TABLES, "case")}


def has_program_word(text: str) -> bool:
    """Whether a text has a file's name, an id or an option in it."""
    return bool(_PROGRAM_WORD.search(text))


def number_of(docket_or_exhibit: str) -> str:
    """The number alone, where it was typed as "Docket No. ER00-0000"."""
    return re.sub(r"(?i)^(?:docket|exhibit) +(?:nos?\b\.? *)?", "", docket_or_exhibit)


class CitedCase:
    """Gives `case`: the same figures, with sources fit to file. It notes what it left out."""

    def __init__(self, given: Case) -> None:
        self._given = given
        # The analyst's own words that are not printed, with the first row that has them.
        self.withheld: dict[str, Source] = {}
        # What changed a figure from outside the case's own files, and what it changed.
        self.changed: list[tuple[str, Source]] = []
        rows, year = self._row, given.base_year
        earlier = Source(text=f"Cycle {given.cycle - 1} Informational Filing")
        fields = {
            "form1": tuple(map(self._form1_entry, given.form1)),
            "ledger": tuple(map(self._entry, given.ledger)),
            "carried": tuple(_with(each, source=earlier) for each in given.carried),
            "stand_ins": tuple(map(self._stand_in, given.stand_ins)),
            "forecast": tuple(rows(each, _FORECAST, each.project) for each in given.forecast),
            "sales": tuple(
                rows(
                    each, _RECORDS if each.month.year <= year else _FORECAST, f"Sales, {each.month}"
                )
                for each in given.sales
            ),
            "interest_rates": tuple(
                rows(each, _RECORDS, f"Interest rate, {each.month}")
                for each in given.interest_rates
            ),
            "prime_rates": tuple(
                rows(each, _STATED, f"Prime rate, {each.month}") for each in given.prime_rates
            ),
            "depreciation_rates": tuple(
                rows(each, _RECORDS, f"Depreciation, {each.account}")
                for each in given.depreciation_rates
            ),
            "parameters": {
                name: self._stated(each, name) for name, each in given.parameters.items()
            },
            "dated_parameters": {
                name: tuple(self._dated(each, name) for each in values)
                for name, values in given.dated_parameters.items()
            },
            "class_shares": {
                name: self._stated(each, name) for name, each in given.class_shares.items()
            },
            "incentives": {
                name: self._incentive(each, name) for name, each in given.incentives.items()
            },
        }
        self.case = given.model_copy(update=fields)

    def inputs(self, note: str) -> dict[str, Any]:
        """The case as JSON data for the workbook's hidden sheet, which anyone can unpack."""
        dated = {
            name: tuple(
                _with(cited, docket=given.docket)
                for cited, given in zip(values, self._given.dated_parameters[name], strict=True)
            )
            for name, values in self.case.dated_parameters.items()
        }
        case = _with(
            self.case, note=note, dated_parameters=dated, previous=None, remarks=(), digests={}
        )
        return {
            key: _without_files(each, key if key in TABLES else "")
            for key, each in case.model_dump(mode="json").items()
        }

    def _form1_entry(self, entry: Entry) -> Entry:
        year = self._given.base_year
        words = self._words(_HOW_FILED.sub("", entry.source.text), entry.source)
        if "Form 1" not in words:
            place = (
                LINES[entry.item].places(year).get(entry.period) if entry.item in LINES else None
            )
            cited = citation(year, place) if place else "Form 1"
            words = f"{cited} ({words})" if words else cited
        return _with(entry, source=Source(text=words), note=self._words(entry.note, entry.source))

    def _entry(self, entry: Entry) -> Entry:
        # An import's accounts are read from its source, which is about to be reworded.
        rows = rows_by_account(entry)
        text = _reworded(entry, has_accounts=bool(rows))
        whole = self._row(entry, _RECORDS, f"{entry.item}, {entry.period}", text)
        if len(rows) < 2:
            return _with(whole, account=rows[0].account) if rows else whole
        if not entry.parts:
            return _with(
                whole, parts=tuple(_with(row, source=whole.source, note="") for row in rows)
            )
        return _with(whole, parts=tuple(map(self._entry, rows)))

    def _stand_in(self, entry: Entry) -> Entry:
        rule = LineNames(items=self._given.items).in_prose(entry.source.text)
        is_rule = rule.startswith("Estimate") and not has_program_word(rule)
        return _with(entry, source=Source(text=rule if is_rule else "Estimate"))

    def _row(self, row: _Record, kind: str, name: str, text: str | None = None) -> _Record:
        """A table's row, cited as of this `kind` unless its own words say where it is from."""
        source, note = dict(row)["source"], dict(row)["note"]
        text = source.text if text is None else text
        if _CHANGED.search(text) or _is_change(source):
            self.changed.append((name, source))
            kind, text = _STATED, "Illustrative" * says_illustrative([text])
        words = self._words(text, source)
        if fold(words) != "illustrative" and not re.search("Form 1|General ledger|Company", words):
            words = f"{kind} ({words})" if words else kind
        return _with(row, source=Source(text=words), note=self._words(note, source))

    def _stated(self, setting: _Record, name: str) -> _Record:
        if _is_change(source := dict(setting)["source"]):
            self.changed.append((name, source))
        return _with(setting, source=Source(text=_STATED))

    def _dated(self, value: DatedValue, name: str) -> DatedValue:
        docket = value.docket if value.docket != NO_DOCKET else BLANK if value.start else ""
        stated = _with(self._stated(value, name), docket=docket)
        is_ordered = value.start and value.docket == docket and not _is_change(value.source)
        return (
            _with(stated, source=Source(text=f"Docket No. {number_of(docket)}"))
            if is_ordered
            else stated
        )

    def _incentive(self, terms: Incentive, project: str) -> Incentive:
        own = {"return_on_equity": terms.return_on_equity, "in_service": terms.in_service}
        stated = {
            name: self._stated(each, f"{project}, {name}") for name, each in own.items() if each
        }
        return _with(terms, source=Source(text=_STATED), **stated)

    def _words(self, text: str, source: Source) -> str:
        """The text without each part that has a program's word. A mark of illustration stays."""
        kept = []
        for part in filter(None, text.split("; ")):
            if not has_program_word(part):
                kept.append(part)
                continue
            self.withheld.setdefault(part, source)
            kept += ["Illustrative"] * says_illustrative([part])
        return "; ".join(dict.fromkeys(kept))


def _reworded(entry: Entry, *, has_accounts: bool) -> str:
    """A ledger row's source, without what an import wrote about files and counts of lines."""

    def is_unedited(amount: str) -> bool:
        return amount == f"{entry.amount:.2f}"

    def journal(match: re.Match[str]) -> str:
        if has_accounts:
            return "General ledger"
        named = dict.fromkeys(each.strip(" ,") for each in _ACCOUNTS.findall(match["rules"]))
        accounts = ", ".join(named)
        plural = "s" * bool(re.search("[,-]", accounts))
        return f"General ledger, account{plural} {accounts}" if is_unedited(match["amount"]) else ""

    def balancing(match: re.Match[str]) -> str:
        return f"Balancing account on {match[1]}" * is_unedited(match[3]) + "; Illustrative" * bool(
            match[2]
        )

    text = _HOW_FILED.sub("", entry.source.text)
    return _BALANCING.sub(balancing, _JOURNAL.sub(journal, text))


def _without_files(data: Any, table: str) -> Any:
    """Name the table in place of each file, since a review tells Form 1's rows by that."""
    if isinstance(data, list):
        return [_without_files(each, table) for each in data]
    if not isinstance(data, dict):
        return data
    if data.keys() == {"file", "row", "text"} and isinstance(data["file"], str):
        # A row that said nothing of itself still says nothing.
        return {
            "file": table,
            "text": "" if data["text"] in (_RECORDS, _FORECAST) else data["text"],
        }
    return {key: _without_files(each, table) for key, each in data.items()}


def _is_change(source: Source) -> bool:
    """Whether it is an option, a table of changes or an edited cell, and not a case's own file."""
    stem = PurePath(source.file.partition(", ")[0]).stem
    return bool(source.file) and fold(stem) not in _OWN_FILES


def _with(record: _Record, **fields: Any) -> _Record:
    return record.model_copy(update=fields)
