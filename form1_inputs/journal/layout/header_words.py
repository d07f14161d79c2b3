"""What a column's header means, as the usual ledger systems write it, whole or abbreviated."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from form1_inputs.tables.dates import is_month_name
from form1_inputs.tables.units import split_unit


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


def _pairs(text: str) -> dict[str, str]:
    return {
        short: long.strip()
        for long, _, shorts in (each.partition(":") for each in text.split(";"))
        for short in shorts.split()
    }


_ABBREVIATIONS = _pairs(
    """account: acct acc accnt acnt accounts; accounting: acctg accntg actg; amount: amt amounts;
    balance: bal balances; beginning: beg begin opening open start starting; category: cat;
    code: cd; company: co comp; credit: cr credits cred; currency: curr cur crcy ccy;
    date: dt dte; debit: dr debits deb; description: desc descr descrip; document: doc;
    effective: eff; ending: end closing close; fiscal: fisc; foreign: frgn fgn forgn;
    functional: func; header: hdr; indicator: ind; journal: jrnl jnl jrn je; ledger: ldgr led;
    line: ln; local: loc lc lcy domestic; monetary: mon monet; month: mo mth; number: no num nbr nr;
    object: obj; period: per pd prd; posting: pstng pstg; reference: ref; actual: actuals;
    statistics: stat stats statistic statistical; transaction: trans tran txn trx tc; year: yr"""
)
# Database fields of SAP and JD Edwards, as the headers that they stand for.
_FIELDS = _pairs(
    """local amount: dmbtr hsl; transaction amount: wrbtr wsl tsl; posting date: budat;
    document date: bldat; account: hkont racct saknr; fiscal year: gjahr ryear glfy gbfy fy;
    period: monat poper rpmax glpn pn; fiscal period: fiscyearper; side: shkzg drcrk;
    posting key: bschl pk; text: sgtxt; document number: belnr docnr gldoc; value type: wrttp;
    ledger: rldnr; record type: rrcty; document status: bstat; company: bukrs rbukrs glco gbco;
    local currency: hwaer rhcur lcurr; currency: waers rwcur rtcur; julian date: gldgj dgj;
    object account: globj gbobj; account number: glani; ledger type: gllt gblt lt;
    posted code: glpost; explanation: glexa; local amount: glaa; foreign amount: glacr;
    beginning balance: gbapyc apyc hslvt; journal name: jename"""
)
_NUMBERED_FIELD = re.compile(r"(?:hsl|gban|an)(\d\d)", re.IGNORECASE)


def _names(text: str) -> tuple[str, ...]:
    return tuple(each.strip() for each in text.split(","))


# In order of preference, where an export has several.
NAMES = {
    "date": _names(
        """posting date, gl date, accounting date, julian date, date, effective date,
        default effective date, gl effective date, journal date, gl posting date, post date,
        transaction date, entry date, posted, posted date, date posted, document date, as of,
        as of date, balance date"""
    ),
    "period": _names(
        """period name, accounting period, posting period, fiscal period, gl period, period,
        period number, fiscal year period, year period, period year, year month, fiscal month,
        accounting month, gl month, posting month, month, month number, month year, period id,
        gl posting month year, period ending, period ended, month ending, month ended,
        period ending date, month ending date, accounting period name, post period, ledger period"""
    ),
    "year": _names("fiscal year, year, period year, accounting year, gl year, posting year"),
    "account": _names(
        """ferc account, ferc, ferc account number, ferc code, ferc account code, ferc account id,
        regulatory account, object account, natural account, main account, main account id,
        account number, account code, gl account number, account, gl account, ledger account,
        general ledger account, gl account code, gl code, account id, nominal code, nominal account,
        n c, distribution account, account full name, account line, ledger account id,
        account segment, account combination, accounting flexfield, concatenated segments,
        account string, account display value, utility account, object, financial row"""
    ),
    "side": _names(
        """debit credit, d c, side, debit credit indicator, d c indicator, debit credit code,
        debit credit flag, debit credit id, debit or credit, credit debit, s h, posting key"""
    ),
    "description": _names(
        """line description, journal line description, description, memo, line memo, text,
        narrative, journal description, transaction description, explanation, remark,
        explanation alpha name, details, comment, posting comment, memo description, item text"""
    ),
    "name": _names(
        """account name, account description, account title, gl account name, main account name,
        gl account description, short text, name"""
    ),
    # A column that only a journal of single entries has.
    "entry": _names(
        """journal id, journal number, document number, voucher, voucher number, entry number,
        transaction number, transaction id, journal entry, journal entry number, journal entry id,
        journal header id, journal name, journal, document, entry, entry id, batch number,
        reference, transaction type, split, split account"""
    ),
}


@lru_cache(maxsize=4096)
def words_of(header: str) -> tuple[str, ...]:
    """A header's words in full: "A.JRNL_LN_DESCR" gives journal, line, description."""
    text = re.sub(r"^[A-Z]\.(?=\w\w)", "", header[:200])
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=GL)(?=[A-Z][a-z])", " ", text).lower()
    text = re.sub(r"\bg\W ?l\b", "gl", text).replace("#", " no ")
    words = re.findall(r"[a-z]+|\d+", text)
    if len(words) == 1 and words[0] in _FIELDS:
        return tuple(_FIELDS[words[0]].split())
    return tuple(_ABBREVIATIONS.get(word, word) for word in words)


def key_of(header: str) -> str:
    """A key that is the same for every spelling of a header."""
    return "".join(words_of(header))


Stage = Literal["beginning", "ending", "balance", "movement", "amount", "total"]
LEDGER_CURRENCY, UNSTATED, TRANSACTION_CURRENCY = range(3)
_LEDGERS = word_set("accounted accounting functional ledger base local company home monetary")
_TRANSACTIONS = word_set("entered foreign transaction document source original fcy")
_STAGES: dict[Stage, frozenset[str]] = {
    "beginning": word_set("beginning forward brought carryforward previous fwd"),
    "ending": word_set("ending ytd cumulative accumulated"),
    "balance": word_set("balance running"),
    "movement": word_set("activity change movement movements ptd mtd turnover posting"),
    "amount": word_set("amount debit credit net value actual"),
    "total": word_set("total totals sum"),
}
_FILLERS = word_set(
    """in of at as the for currency code signed posted period month monthly year current gl line
    journal minus less usd grand carry account gross"""
)
_MONEY_WORDS = _LEDGERS.union(_TRANSACTIONS, _FILLERS, *_STAGES.values())
_OF_PERIODS = re.compile(r"p|m|fy|cy|per|pd|period|adj[a-z]*")


@dataclass(frozen=True, slots=True)
class MoneyHeader:
    """A column of dollars. `side` is 1 for debits, -1 for credits and 0 for both."""

    stage: Stage
    side: int
    currency: int
    shift: int | None
    # The period that it names, as written, where months run across.
    period: str
    # Of two such columns, the one with the plainer header is read.
    length: int


@lru_cache(maxsize=4096)
def money_header(header: str) -> MoneyHeader | None:
    """What a header says of a column of dollars, or None if it is not one, or not of actuals."""
    text, shift = split_unit(header[:200])
    if field := _NUMBERED_FIELD.fullmatch(text):
        text = f"Ledger activity {field[1]}"
    text = re.sub(r"year[ -]to[ -]date|(?<=balance )at date", "ytd", text, flags=re.IGNORECASE)
    text = re.sub(r"(period|month)[ -]to[ -]date", "ptd", text, flags=re.IGNORECASE)
    text, period = _without_period(re.sub(r"\bb/f(wd)?\b", "forward", text, flags=re.IGNORECASE))
    words = set(words_of(text))
    stage = next((stage for stage, own in _STAGES.items() if words & own), None)
    if not words <= _MONEY_WORDS or not (stage or period):
        return None
    side = ("debit" in words) - ("credit" in words)
    if words == {"debit", "credit"} or (words & {"code"} and "company" not in words):
        return None
    # "Period End" and "Posting Period" are times, although each has a word of amounts.
    is_time = "posting" in words or (words & {"period", "month", "year"} and stage != "movement")
    if is_time and not (
        period or words & {"amount", "balance", "debit", "credit", "net", "actual"}
    ):
        return None
    is_of_period = stage == "amount" and "period" in words and not period
    if is_of_period or (stage == "balance" and words & {"ptd", "mtd"}):
        stage = "movement"
    currency = UNSTATED
    if words & (_LEDGERS | _TRANSACTIONS):
        currency = LEDGER_CURRENCY if words & _LEDGERS else TRANSACTION_CURRENCY
    return MoneyHeader(stage or "amount", side, currency, shift, period, len(words))


def _without_period(text: str) -> tuple[str, str]:
    """A header without the period that it names, and that period as it is written."""
    tokens = list(re.finditer(r"[^\W\d_]+|\d+", text))
    marks = [n for n, each in enumerate(tokens) if each[0].isdigit() or is_month_name(each[0])] or [
        n for n, each in enumerate(tokens) if each[0].lower().startswith("adj")
    ]
    if not marks:
        return text, ""
    first, last = marks[0], marks[-1]
    first -= first > 0 and bool(_OF_PERIODS.fullmatch(tokens[first - 1][0].lower()))
    last += last + 1 < len(tokens) and tokens[last + 1][0].lower().startswith("adj")
    start, end = tokens[first].start(), tokens[last].end()
    return f"{text[:start]} {text[end:]}", text[start:end]
