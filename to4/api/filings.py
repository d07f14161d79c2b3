"""The functions of the Python API."""

from collections.abc import Mapping
from decimal import Decimal
from os import PathLike
from pathlib import Path

from form1_inputs.case import Case
from form1_inputs.case.changes import Change
from statements import Source
from to4.cases.changes import apply_changes
from to4.cases.filing import Filing
from to4.cases.loading import load_case

Changes = Mapping[str, str | int | float | Decimal]


def load(
    path: str | PathLike[str], *, estimate: bool = False, changes: Changes | None = None
) -> Case:
    """Read a case's folder, or a workbook or filing.json that to4 wrote.

    `estimate` and `changes` do what `--estimate` and `--set` do. Raises InputError with every
    problem found.
    """
    return load_case(Path(path), estimate=estimate, changes=_as_changes(changes))


def calculate(case: Case | str | PathLike[str], *, changes: Changes | None = None) -> Filing:
    """Compute a case that `load` gave, or the one at a path. The case itself is not changed."""
    if isinstance(case, Case):
        return Filing(apply_changes(case, _as_changes(changes)))
    return Filing(load(case, changes=changes))


def _as_changes(changes: Changes | None) -> list[Change]:
    source = Source("the calling program")
    return [Change(name, str(value), source) for name, value in (changes or {}).items()]
