"""Reading `set` and `changes`, the options that change a case or a workbook."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import TypeAlias

from form1_inputs.case.changes import Change, read_changes
from statements import Source, problem, refuse
from statements.options import option
from to4.api.running import TableArgument, table_path

Changes = Mapping[str, str | int | float | Decimal]
SetArgument: TypeAlias = Changes | Iterable[str] | None
ChangesArgument: TypeAlias = "Changes | TableArgument | None"


def changes_from(set: SetArgument, changes: ChangesArgument) -> list[Change]:
    """Read the `changes` option and then `set`, which therefore has the last word."""
    if changes is None or isinstance(changes, Mapping):
        found = _from_mapping(changes or {}, Source("the calling program"))
    else:
        found = read_changes(table_path(changes, "changes"))
    source = Source(option("set"))
    if set is None or isinstance(set, Mapping):
        return found + _from_mapping(set or {}, source)
    texts = [set] if isinstance(set, str) else list(set)
    refuse(
        problem("usage", source, f"{text!r} has no value.", f"Write {option('set')} NAME=VALUE.")
        for text in texts
        if "=" not in text
    )
    pairs = (text.rsplit("=", 1) for text in texts)
    return found + [Change(name.strip(), value.strip(), source) for name, value in pairs]


def _from_mapping(changes: Changes, source: Source) -> list[Change]:
    return [Change(name, str(value), source) for name, value in changes.items()]
