"""The columns that tell posted actuals from budget, encumbrance, statistical or unposted lines."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from form1_inputs.common.names import fold
from form1_inputs.journal.layout.header_words import key_of, word_set, words_of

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
_FEW_VALUES = 8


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
    is_few = len(values) <= _FEW_VALUES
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
