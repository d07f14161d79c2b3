"""Telling posted actuals from budget, encumbrance, statistical and unposted lines."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from form1_inputs.common.names import fold, quoted
from form1_inputs.journal import vectors
from form1_inputs.journal.headers import key_of, word_set, words_of
from form1_inputs.journal.mapping import JournalMap
from form1_inputs.journal.vectors import Integers, Mask
from statements import Finding, Source, problem, warning
from statements.options import option

ACTUAL, UNKNOWN = "actual", "unknown"
REASONS = {
    "budget": "Budget, plan or forecast",
    "encumbrance": "Encumbrances and commitments",
    "statistical": "Statistical",
    "unposted": "Not posted",
    "closing": "Year-end closing entries",
    "carried": "Balances carried forward",
    "unchosen": "Not among the values chosen",
}
# Columns in which Budget or Plan is somebody's name, and P or A an initial.
_OF_NAMES = word_set("name department dept center vendor project function activity class unit")
_OF_LEDGERS = word_set("flag indicator act actual bud budget ledger")
_MOST_VALUES, _MOST_SHOWN = 200, 8


def _forms(**patterns: str) -> dict[str, re.Pattern[str]]:
    return {verdict: re.compile(pattern) for verdict, pattern in patterns.items()}


# Whole words, which mean the same in any column that tells kinds of line.
_WORDS = _forms(
    actual=r"actuals?|posted",
    budget=r"(original|revised|annual|approved|operating|fy)?\d*(budget(ed|s)?|forecast|plan(ned)?)"
    r"(entry|journal|amendment|transfer)?\d*",
    encumbrance=r"(pre)?encumb[a-z]*|commitments?|obligations?",
    statistical=r"stat(s|istics?|istical(journal|entry)?)?",
    unposted=r"(un|not|non)post(ed|ing)|parked",
)
_YES, _NO = r"y|yes|true|t|1|x", r"n|no|false|f|0"
_DOLLARS = r"usd|us\$|\$|u\.?s\.?dollars?|dollars?|usa"
_QUANTITIES = (
    r"[kmg]wh?|h(ou)?rs?|ftes?|heads?|headcount|ea(ch)?|qty|units?|count|sq.*|miles?|therms?|gal.*"
)
_UNPOSTED = (
    r"un?(posted|approved)?|not?posted|no?|v|e|d|i|m|t|x|draft|park.*|pending.*|inprogress|error.*"
    r"|cancell?ed|deleted|void(ed)?|held|hold|onhold|saved|created|denied|rejected|entered|valid.*"
    r"|incomplete|submitted|noted.*|simulat.*|proforma|false"
)
# For each kind of column, its headers and what its codes mean.
_KINDS = {
    "ledger": (
        """ledger, ledger type, ledger name, ledger group, ledger id, actual flag, balance type,
        amount type, scenario, version, data type, book, accounting book, book code, posting layer,
        actual budget, budget actual, actual or budget, currency type, basis, accounting basis""",
        _forms(
            budget=r"b|b[a0-9]|f|.*(budg|bud\d|bdgt|forecast|fcst).*|bud|plan(?!t).*|.*plan",
            encumbrance=r"e|pa|.*(encumb|commit).*|(pre)?enc",
            statistical=r"s|[abcfp]u|stat(?!ut|e).*|units?",
            actual=r"a|aa|act|0l|current|.*actual.*",
        ),
    ),
    "value type": (
        "value type",
        _forms(actual=r"0*4|0*10", budget=r"0*1|0*20", statistical="11", encumbrance="2[1-6]"),
    ),
    "record type": ("record type", _forms(actual="0|2", budget="1|3")),
    "status": (
        """status, posting status, posted status, post status, journal status, batch status,
        journal header status, header status, entry status, state, gl status, line status,
        journal entry status, gl distrib status, approval status, transaction status""",
        _forms(actual=r"p|y|yes|true|posted.*", unposted=_UNPOSTED),
    ),
    "document status": ("document status", _forms(actual="|a|b|normal.*", unposted="[vwzsdm]")),
    "posted code": (
        "posted code, gl posted code, post code, p c",
        _forms(actual="p", unposted="|d|m"),
    ),
    "posted": (
        "posted, is posted, posted flag, posting, is posting, gl posted, posted y n",
        _forms(actual=f"p|{_YES}", unposted=f"u|{_NO}"),
    ),
    "statistical": (
        "statistics, is statistics, statistics flag, statistics indicator",
        _forms(actual=f"|{_NO}", statistical=_YES),
    ),
    "budget": ("budget flag, is budget", _forms(actual=f"|{_NO}", budget=_YES)),
    "posted date": ("posted date, date posted, posted on", _forms(unposted="", actual=".+")),
    "statistics code": ("statistics code", _forms(actual="", statistical=".+")),
    "currency": (
        """currency, currency code, transaction currency, entered currency, document currency,
        foreign currency""",
        _forms(actual=f"|{_DOLLARS}"),
    ),
    "own currency": (
        """local currency, company code currency, ledger currency, base currency,
        functional currency, accounting currency""",
        _forms(actual=f"|{_DOLLARS}"),
    ),
    # Where no line says dollars, a unit may only be that of what the dollars bought.
    "measure": (
        "unit of measure, units of measure, uom, um, u m, measure, base unit of measure, uom code",
        _forms(actual=f"|{_DOLLARS}"),
    ),
    "amount's measure": ("", _forms(actual=f"|{_DOLLARS}", statistical=_QUANTITIES)),
    # Its values tell actuals from others in some words that are not known.
    "unclear": ("", {}),
    "company": ("company, company code, entity, legal entity, subsidiary, company id", {}),
    "type": (
        """type, category, source, journal type, journal category, journal source, entry type,
        transaction type, document type, line type, account type, period code, period type""",
        _forms(closing="closing|yearendclos(e|ing)", carried="opening"),
    ),
}
_KIND_OF = {
    key_of(name): kind for kind, (names, _) in _KINDS.items() for name in names.split(",") if name
}
# The state of an invoice or an account, which says nothing against its posting.
_HARMLESS = re.compile(
    r"|open.*|clear.*|uncleared|closed|paid.*|(un)?reconciled|(in)?active|approved"
)


@dataclass(frozen=True, slots=True)
class KindColumn:
    """A column that tells kinds of line. `chosen` has the values that the user asked for."""

    index: int
    header: str
    kind: str
    chosen: frozenset[str] | None = None
    # Values that are neither surely actual nor surely not, whatever they are elsewhere.
    doubtful: frozenset[str] = frozenset()

    def verdict(self, text: str) -> str:
        value = fold(text)
        if self.chosen is not None and value in self.chosen:
            return ACTUAL
        forms = (*_WORDS.items(), *_KINDS[self.kind][1].items())
        found = next((verdict for verdict, form in forms if form.fullmatch(value[:80])), UNKNOWN)
        if self.chosen is not None:
            return found if found in REASONS else "unchosen"
        return UNKNOWN if value in self.doubtful or self.kind == "unclear" else found


def kind_columns(
    texts: Sequence[str],
    samples: Mapping[int, set[str]],
    only: Mapping[int, Sequence[str]],
    *,
    is_ledger_currency: bool,
) -> list[KindColumn]:
    """Find them by header, or by their sampled values. `samples` has the columns that are free."""
    keys = {key_of(text) for text in texts}
    has_quantities = any(re.search("quantity|qty|statisticsamount|^units$", key) for key in keys)
    columns = []
    for index in sorted({*samples, *only}):
        kind, values = _KIND_OF.get(key_of(texts[index])), samples.get(index, set())
        if kind in (None, "type"):
            words = set(words_of(texts[index]))
            kind = _kind_by_values(values, words, is_type=kind == "type") or kind
        if kind in ("statistics code", "measure") and has_quantities:
            kind = "type"  # The line's dollars are dollars; its quantity has a column of its own.
        if kind in (None, "measure") and _has_dollars_and_quantities(values):
            kind = "amount's measure"
        if kind == "currency" and is_ledger_currency:
            kind = "type"
        if kind in ("statistical", "budget") and not all(
            re.fullmatch(f"{_YES}|{_NO}", v) for v in values
        ):
            kind = None
        if kind == "posted date" and not values:
            kind = None
        if index in only:
            chosen = frozenset(map(fold, only[index]))
            columns.append(KindColumn(index, texts[index], kind or "type", chosen))
        elif kind:
            # PeopleSoft marks with U an entry that was posted and then reversed by another.
            doubtful = frozenset("u" if "unpostseq" in keys and kind == "status" else "")
            columns.append(KindColumn(index, texts[index], kind, doubtful=doubtful))
    return columns


def _has_dollars_and_quantities(values: set[str]) -> bool:
    forms = (_DOLLARS, f"stat|{_QUANTITIES}")
    return all(any(re.fullmatch(form, value) for value in values) for form in forms)


def _kind_by_values(values: set[str], header: set[str], *, is_type: bool) -> str | None:
    """The kind of a column whose header is not a known one."""
    verdicts = {v: verdict for v in values for verdict, f in _WORDS.items() if f.fullmatch(v)}
    is_few = len(values) <= _MOST_SHOWN
    if is_few and any("actual" in value for value in values) and not header & _OF_NAMES - {"name"}:
        return "ledger"
    if "scenario" in header or {"aa", "ba"} <= values or {"act", "bud"} <= values:
        return "ledger"
    if {"a"} < values <= set("abefs") and (is_type or header & _OF_LEDGERS):
        return "ledger"
    if "posted" in verdicts or ({"status", "posted"} & header and values & {"p", "u"}):
        return "status"
    if header & _OF_NAMES or is_type:
        return None
    if {"p"} <= values <= {"p", "u"}:
        return "status"
    if verdicts and is_few:
        return "type" if len(verdicts) == len(values) else "unclear"
    return None


class Selection:
    """Leaves out the lines that are not posted actuals, and keeps count of them."""

    def __init__(self, mapping: JournalMap) -> None:
        self.lines: Counter[str] = Counter()
        self.cents: Counter[str] = Counter()
        self._values: dict[tuple[str, str], dict[str, None]] = {}
        self._kept: dict[KindColumn, dict[str, str]] = {}
        self._ignored = {
            (fold(name), fold(value))
            for each in mapping.ignored
            for name, values in each.where.items()
            for value in values
        }

    def left_out(
        self,
        columns: Sequence[KindColumn],
        cells: Sequence[NDArray[Any]],
        cents: Integers,
        *,
        is_line: Mask,
        has_amount: Mask,
    ) -> Mask:
        """Which rows to leave out. One that is not a sound line must say so itself."""
        out = np.zeros(len(cents), np.bool_)
        coded = [(each, *vectors.distinct_objects(cells[each.index])) for each in columns]
        for column, codes, texts in coded:
            verdicts = {text: column.verdict(text) for text in set(texts)}
            for reason in set(verdicts.values()) & REASONS.keys():
                says = np.array([verdicts[text] == reason for text in texts])[codes]
                is_blank = np.array([not text.strip() for text in texts])[codes]
                rows = says & ~out & (is_line | (has_amount & ~is_blank))
                if rows.any():
                    self.lines[reason] += int(rows.sum())
                    self.cents[reason] += sum(cents[rows].tolist())
                    named = dict.fromkeys(text.strip() for text in texts[np.unique(codes[rows])])
                    self._values.setdefault((reason, column.header), {}).update(named)
                out |= rows
        for column, codes, texts in coded:
            kept = self._kept.setdefault(column, {})
            if column.kind != "type" and len(kept) < _MOST_VALUES:
                for text in texts[np.unique(codes[is_line & ~out])]:
                    if (fold(column.header), fold(text)) not in self._ignored:
                        kept.setdefault(fold(text), text.strip())
        return out

    def findings(self, file: str) -> Iterator[Finding]:
        source = Source(file)
        for reason, count in self.lines.items():
            marks = " or ".join(
                f"{quoted(header)} is {_listed(values)}"
                for (own, header), values in self._values.items()
                if own == reason
            )
            message = f"{count:,} line(s) were left out ({REASONS[reason].lower()}): {marks}."
            yield Finding("left_out", "note", message, source)
        for column, kept in self._kept.items():
            if column.chosen is None and kept:
                yield from _doubts(column, kept, source)


def _doubts(column: KindColumn, kept: Mapping[str, str], source: Source) -> Iterator[Finding]:
    """Refuse to add kinds of line that may be one thing told twice, or not actuals at all."""
    unknown = [value for value in kept if column.verdict(value) == UNKNOWN]
    known = [text for value, text in kept.items() if value not in unknown]
    example = max(known or kept.values(), key=bool)
    # An entry that was reversed is still in the books, with the entry that reversed it.
    example += "".join(f",{kept[value]}" for value in unknown if value.startswith("revers"))
    choice = f'{option("only")} "{column.header}={example}", with commas between several values'
    holds = f"The column {quoted(column.header)} has {_listed(kept.values())}"
    if column.kind == "company":
        if len(kept) > 1:
            cure = f"If only some are this utility, choose them with {choice}."
            yield warning("left_out", source, f"{holds}, and all were added together.", cure)
    elif column.kind.endswith("currency"):
        if unknown:
            every = f'{option("only")} "{column.header}={",".join(kept.values())}"'
            cure = f"Export the amounts in US dollars. If they all are already, say so: {every}."
            yield problem("currency", source, f"{holds}, so amounts may not be dollars.", cure)
    elif column.kind in ("ledger", "unclear"):
        if len(kept) > 1:
            message = f"{holds}, which may be the same books twice, or not all actuals."
            yield problem("choice", source, message, f"Choose the actuals, as {choice}.")
    elif unknown and len(kept) > 1 and not all(map(_HARMLESS.fullmatch, kept)):
        message = f"{holds}, and does not show which of them are posted actuals."
        yield problem("choice", source, message, f"Choose them with {choice}.")


def _listed(values: Iterable[str]) -> str:
    texts = [quoted(value) if value else "blank" for value in values]
    return ", ".join(texts[:_MOST_SHOWN]) + (" and others" if texts[_MOST_SHOWN:] else "")
