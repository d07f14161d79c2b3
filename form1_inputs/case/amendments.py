"""Reading and writing what case.toml adds to the formula: dated parameters, lines and tax parts."""

import re
from decimal import Decimal
from pathlib import Path
from typing import Any, get_args

from form1_inputs.case.input_ids import amortization_item
from form1_inputs.case.model import (
    Allocator,
    DatedValue,
    DeferredTaxBalance,
    DeferredTaxPart,
    LineKind,
    LinePlace,
    OwnLine,
    Record,
)
from form1_inputs.common import limits
from form1_inputs.tables import DATE, RATE, TEXT, FieldKind, one_of
from form1_inputs.tables.encodings import decode
from form1_inputs.tables.toml_file import Key, TomlFile
from statements import InputError

_HEADING = re.compile(r"\[(lines|deferred_taxes)\.(\w+)\]")
TRUTH = one_of("true", "false", what="answer")
_DATED_KEYS = {"from": DATE, "value": RATE, "docket": TEXT}
_DATED_NEEDS = {"from": "from = 2019-06-01", "value": "value = 0.106"}
_LINE_KEYS = {
    "label": TEXT,
    "enters": one_of(*get_args(LinePlace), what="place"),
    "kind": one_of(*get_args(LineKind), what="kind"),
    "allocator": one_of(*get_args(Allocator), what="allocator"),
    "deduct": TRUTH,
    "recurring": TRUTH,
    "authority": TEXT,
}
_LINE_NEEDS = {
    "enters": 'enters = "rate_base" or "pyrr"',
    "kind": 'kind = "monthly", "two-point", "closing" or "annual"',
}
_PART_KEYS = {
    "label": TEXT,
    "balance": one_of(*get_args(DeferredTaxBalance), what="balance"),
    "protected": TRUTH,
    "amortization_period": TEXT,
}
_PART_NEEDS = {
    "balance": 'balance = "excess" or "deficient"',
    "protected": "protected = true or false",
    "amortization_period": 'amortization_period = 10, in years, or a method such as "ARAM"',
}


def is_dated(file: TomlFile, name: str) -> bool:
    return isinstance(file.get("parameters", name), list | dict)


def read_dated(file: TomlFile, name: str) -> tuple[DatedValue, ...]:
    """A parameter's dated values. One that is at fault is reported, and left out."""
    members = file.members("parameters", name)
    if not members:
        file.report(("parameters", name), "Its list is empty.", "Give a value, or remove the line.")
    values = []
    for key in members:
        if not isinstance(file.get(*key), dict):
            example = '{ from = 2019-06-01, value = 0.106, docket = "ER00-0000" }'
            cure = f"Give a single value, or write each as {example}."
            file.report(key, "A value in its list has no date.", cure)
        elif given := read_record(file, key, _DATED_KEYS, _DATED_NEEDS):
            values.append(DatedValue(start=given.pop("from"), **given))
    return tuple(values)


def read_line(file: TomlFile, name: str) -> OwnLine | None:
    given = read_record(file, ("lines", name), _LINE_KEYS, _LINE_NEEDS)
    return None if given is None else OwnLine.model_validate(given)


def read_deferred_tax_part(file: TomlFile, name: str) -> DeferredTaxPart | None:
    given = read_record(file, ("deferred_taxes", name), _PART_KEYS, _PART_NEEDS)
    return None if given is None else DeferredTaxPart.model_validate(given)


def declared_names(path: Path | None) -> list[str]:
    """The items that a case.toml's headings name, for when it cannot be read as settings."""
    if path is None:
        return []
    try:
        text, _ = decode(limits.read_bytes(path, limits.MAX_SETTINGS_BYTES), path.name)
    except InputError:
        return []
    headings = _HEADING.findall(text)
    parts = (name for table, name in headings if table == "deferred_taxes")
    return [*(name for _, name in headings), *map(amortization_item, parts)]


def read_record(
    file: TomlFile, key: Key, kinds: dict[str, FieldKind], needs: dict[str, str]
) -> dict[str, Any] | None:
    """A table's values with its source, or None if it is at fault. `needs` words each cure."""
    faults = len(file.problems)
    table = file.table(*key, known=kinds)
    values = {name: file.value(kind, *key, name) for name, kind in kinds.items()}
    for name, example in needs.items():
        if isinstance(file.get(*key), dict) and not str(table.get(name, "")).strip():
            file.report(key, f"The key {name} is missing.", f"Add {example}.")
    if len(file.problems) > faults:
        return None
    given = {name: value for name, value in values.items() if value is not None}
    return given | {"source": file.source(*key)}


def exact_number(value: Decimal) -> Any:
    """A number for tomlkit, with its digits as they are."""
    import tomlkit

    return tomlkit.value(f"{value:f}")


def dated_setting(values: tuple[DatedValue, ...]) -> Any:
    """A parameter's dated values for tomlkit, one to a line."""
    import tomlkit

    array = tomlkit.array()
    for each in values:
        table = tomlkit.inline_table()
        table.update({"from": each.first_day, "value": exact_number(each.value)})
        table["docket"] = each.docket
        array.append(table)
    return array.multiline(True)


def table_setting(record: Record) -> dict[str, Any]:
    return record.model_dump(exclude={"source"}, exclude_defaults=True)
