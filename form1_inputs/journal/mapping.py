"""The mapping from a journal's accounts to the ledger's items."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any

from form1_inputs.case import Case
from form1_inputs.case.items import ITEMS, Item
from form1_inputs.common.months import Month
from form1_inputs.common.names import fold, quoted
from form1_inputs.journal.accounts import ACCOUNT_RANGE, AccountRange
from form1_inputs.journal.periods import FISCAL_YEAR, FiscalYear
from form1_inputs.tables import DOLLARS, MONTH, TEXT, FieldKind, one_of
from form1_inputs.tables.toml_file import Key, TomlFile
from statements import Finding, Source, refuse
from statements.options import bad_option

DEFAULT_MAPPING = Path(__file__).parent / "mapping.toml"
ROLES = (
    *("date", "year", "period", "account", "description"),
    *("amount", "debit", "credit", "side", "balance"),
)
EARLIER_LINES = "earlier lines"
# The items that the ledger shows as positive when the books show a credit.
CREDIT_ITEMS = frozenset(
    {name for name in ITEMS if name.endswith(("_reserve", "_adit", "_standby_revenue"))}
    | {
        *("bonds", "other_long_term_debt", "unamortized_debt_premium", "preferred_stock"),
        *("proprietary_capital", "itc_amortization", "excess_deferred_tax_amortization"),
        *("revenue_credits", "future_use_gains", "debt_premium_amortization"),
        "reacquired_debt_gain_amortization",
        "excess_deferred_tax_liability",
    }
)
# What a file may not show of itself. Each is a key of the mapping and an option of the command.
CHOICES = {
    "amounts": one_of("movements", "balances", "mixed"),
    "positive": one_of("debit", "credit", "natural"),
    "fiscal_year": FISCAL_YEAR,
    "period": MONTH,
}
_TOP_KEYS = ("format", "account_prefix", "day_first", *CHOICES)
_TABLES = ("columns", "only", "rule", "ignore", "review")
_FILTER_KEYS = ("accounts", "except", "contains", "where")
_RULE_KEYS = ("item", *_FILTER_KEYS, "opening", "project", "note", "sign")
_SIDE = one_of("debit", "credit")


@dataclass(frozen=True, slots=True, eq=False)
class Filter:
    """Selects lines by account and text. On its own, it is an [[ignore]]."""

    accounts: tuple[AccountRange, ...]
    excepted: tuple[AccountRange, ...]
    contains: tuple[str, ...]
    where: Mapping[str, tuple[str, ...]]
    source: Source

    def takes(self, digits: str) -> bool:
        is_named = not self.accounts or any(digits in each for each in self.accounts)
        return is_named and not any(digits in each for each in self.excepted)

    @property
    def is_conditional(self) -> bool:
        return bool(self.contains or self.where)

    def __str__(self) -> str:
        text = ", ".join(map(str, self.accounts))
        if self.excepted:
            text += f" except {', '.join(map(str, self.excepted))}"
        if self.contains:
            text += f" with {' or '.join(map(repr, self.contains))}"
        return text + "".join(f" where {k} is {' or '.join(v)}" for k, v in self.where.items())


@dataclass(frozen=True, slots=True, eq=False)
class Rule(Filter):
    item: Item
    project: str
    note: str
    sign: int  # 1 where a debit is positive, and -1 where a credit is
    opening: Decimal | None
    opens_with_earlier_lines: bool


@dataclass(frozen=True, slots=True)
class JournalMap:
    rules: tuple[Rule, ...]
    ignored: tuple[Filter, ...]
    reviewed: tuple[AccountRange, ...]
    review_words: Mapping[str, tuple[str, ...]]
    columns: Mapping[str, str] = field(default_factory=dict)
    account_prefix: str = ""
    positive: str | None = None
    amounts: str | None = None
    fiscal_year: FiscalYear | None = None
    period: Month | None = None
    # By column, the values of the only lines that count.
    only: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    day_first: bool | None = None
    remarks: tuple[Finding, ...] = ()

    @property
    def filters(self) -> tuple[Filter, ...]:
        return (*self.rules, *self.ignored)

    @property
    def named_columns(self) -> list[str]:
        """The columns by whose values lines are chosen."""
        return list(dict.fromkeys([*self.only, *(n for each in self.filters for n in each.where)]))


def read_mapping(path: Path | None = None, case: Case | None = None) -> JournalMap:
    """The mapping in a file, or the packaged one. It may name a case's own items too."""
    file = TomlFile(path or DEFAULT_MAPPING)
    file.table(known=(*_TOP_KEYS, *_TABLES))
    file.value(one_of("1", what="format"), "format")
    rules = [rule for key in file.members("rule") if (rule := _rule(file, key, case))]
    if not file.members("rule"):
        cure = "Start from the default mapping, which `to4 import map FILE` writes."
        file.report(("rule",), "The mapping has no [[rule]].", cure)
    _check_openings(file, rules)
    for key in file.members("ignore"):
        file.table(*key, known=_FILTER_KEYS)
    reviewed, words = _review(file)
    day_first = file.value(one_of("true", "false"), "day_first")
    mapping = JournalMap(
        tuple(rules),
        tuple(Filter(**_filter(file, key)) for key in file.members("ignore")),
        reviewed,
        words,
        {
            role: header
            for role in file.table("columns", known=ROLES)
            if (header := file.value(TEXT, "columns", role))
        },
        file.value(TEXT, "account_prefix") or "",
        only={column: _each(file, TEXT, "only", column) for column in file.table("only")},
        day_first=day_first and day_first == "true",
        remarks=tuple(file.remarks),
        **{name: file.value(kind, name) for name, kind in CHOICES.items()},
    )
    refuse(file.problems)
    return mapping


def chosen_values(texts: Iterable[str]) -> dict[str, tuple[str, ...]]:
    """Read the `only` option: each text is COLUMN=VALUE, with commas between several values."""
    chosen: dict[str, tuple[str, ...]] = {}
    for text in texts:
        column, sign, values = (part.strip() for part in text.partition("="))
        if not (column and sign):
            raise bad_option(
                "only", f"{quoted(text)} has no column and value.", "Write Ledger=ACTUALS."
            )
        chosen[column] = (*chosen.get(column, ()), values, *values.split(","))
    return chosen


def _each(file: TomlFile, kind: FieldKind, *key: str) -> tuple[Any, ...]:
    """A list's values. An empty list is a fault, since it would otherwise narrow nothing."""
    before = len(file.problems)
    values = tuple(value for each in file.members(*key) if (value := file.value(kind, *each)))
    if file.get(*key) is not None and not values and len(file.problems) == before:
        file.report(key, "It is empty.", "Fill it in, or remove the line.")
    return values


def _filter(file: TomlFile, key: Key) -> dict[str, Any]:
    if not any(file.get(*key, name) for name in ("accounts", "contains", "where")):
        file.report(key, "It does not say which lines are meant.", 'Add accounts = ["560-573"].')
    return {
        "accounts": _each(file, ACCOUNT_RANGE, *key, "accounts"),
        "excepted": _each(file, ACCOUNT_RANGE, *key, "except"),
        "contains": _each(file, TEXT, *key, "contains"),
        "where": {
            column: _each(file, TEXT, *key, "where", column) for column in file.table(*key, "where")
        },
        "source": file.source(*key),
    }


def _is_credit(name: str, case: Case | None) -> bool:
    if case and name in case.lines:
        return case.lines[name].deduct
    for part, terms in case.deferred_taxes.items() if case else ():
        if name in (item.name for item in terms.items(part)):
            return terms.balance == "excess"
    return name in CREDIT_ITEMS


def _rule(file: TomlFile, key: Key, case: Case | None) -> Rule | None:
    keys = file.table(*key, known=_RULE_KEYS)
    for needed in ("item", "accounts"):
        if not keys.get(needed):
            file.report(key, f"The rule has no {needed}.", "Give each rule an item and accounts.")
    items = case.items if case else ITEMS
    names = one_of(*(name for name in items if name != "gross_load_mwh"), what="item")
    item = items.get(file.value(names, *key, "item"))
    if not item or not keys.get("accounts"):
        return None
    project = file.value(TEXT, *key, "project") or ""
    if item.by_project != bool(project):
        message = f"{item.name} is {'' if item.by_project else 'not '}given by project."
        file.report(key, message, 'Add project = "Name".' if item.by_project else "Remove project.")
    if "opening" in keys and not item.kind.is_balance:
        file.report((*key, "opening"), f"{item.name} is not a balance.", "Remove the opening.")
    is_earlier = fold(str(keys.get("opening"))) == fold(EARLIER_LINES)
    side = file.value(_SIDE, *key, "sign") or ("credit" if _is_credit(item.name, case) else "debit")
    return Rule(
        **_filter(file, key),
        item=item,
        project=project,
        note=file.value(TEXT, *key, "note") or "",
        sign=-1 if side == "credit" else 1,
        opening=None if is_earlier else file.value(DOLLARS, *key, "opening"),
        opens_with_earlier_lines=is_earlier,
    )


def _check_openings(file: TomlFile, rules: list[Rule]) -> None:
    opened: set[tuple[str, str]] = set()
    for rule in rules:
        if rule.opening is not None or rule.opens_with_earlier_lines:
            if (key := (rule.item.name, fold(rule.project))) in opened:
                message = f"Two rules give an opening balance for {rule.item.name}."
                cure = "Give the item's whole balance in one rule."
                file.problems.error("setting", rule.source, message, cure, "opening")
            opened.add(key)


def _review(file: TomlFile) -> tuple[tuple[AccountRange, ...], Mapping[str, tuple[str, ...]]]:
    """Read [review], taking what the file leaves out from the packaged mapping."""
    given = file.table("review", known=("accounts", "words"))
    default = TomlFile(DEFAULT_MAPPING)
    accounts, words = (file if name in given else default for name in ("accounts", "words"))
    topics = words.table("review", "words")
    # [review.words] ends the default mapping, so a setting that is added below falls into it.
    for name in (each for each in _TOP_KEYS if each in topics):
        cure = "Move it to the top of the file, above the first heading in brackets."
        file.report(("review", "words", name), "It is under [review.words].", cure)
    return (
        _each(accounts, ACCOUNT_RANGE, "review", "accounts"),
        {topic: _each(words, TEXT, "review", "words", topic) for topic in topics},
    )
