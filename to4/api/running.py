"""What the functions share: reading their arguments, and guarding the files that they read."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import ExitStack, suppress
from contextvars import ContextVar
from datetime import date
from decimal import Decimal
from functools import wraps
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, ParamSpec, TypeAlias, TypeVar

from form1_inputs.case import MonthRate
from form1_inputs.tables import FieldKind, parse_date, parse_month
from statements import CurableError
from statements.atomic import guarding_inputs
from statements.options import bad_option
from statements.passing_notes import keeping_notes
from to4.results.result import Result

if TYPE_CHECKING:
    import pandas

PathArgument: TypeAlias = str | PathLike[str]
NumberArgument: TypeAlias = str | int | float | Decimal
TableArgument: TypeAlias = "str | PathLike[str] | pandas.DataFrame"

_Arguments = ParamSpec("_Arguments")
_Returned = TypeVar("_Returned")
_cleanup: ContextVar[ExitStack] = ContextVar("cleanup")


def command(function: Callable[_Arguments, _Returned]) -> Callable[_Arguments, _Returned]:
    """Mark a function as a command: neither it nor its result may write over what it read."""

    @wraps(function)
    def run(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> _Returned:
        with ExitStack() as stack:
            stack.callback(_cleanup.reset, _cleanup.set(stack))
            files_read = stack.enter_context(guarding_inputs())
            stack.enter_context(keeping_notes())
            result = function(*arguments, **options)
        if isinstance(result, Result):
            result.files_read |= files_read
        return result

    return run


def table_path(table: TableArgument, name: str) -> Path:
    """The file to read for a table. A DataFrame goes through the same reader, as a passing file."""
    if isinstance(table, str | PathLike):
        return Path(table)
    from tempfile import TemporaryDirectory

    path = Path(_cleanup.get().enter_context(TemporaryDirectory())) / f"{name} (DataFrame)"
    table.to_csv(path, index=any(table.index.names))
    return path


def option_value(keyword: str, given: object, kind: FieldKind) -> Any:
    """Read an option as a table's cell would be: "9.5%", "Dec-17" or a Python value. None stays."""
    if given is None:
        return None
    if not (text := str(given).strip()):
        raise bad_option(keyword, "A value is blank.", "Fill it in.")
    try:
        return kind.read(text)
    except CurableError as error:
        raise bad_option(keyword, error.reason, error.cure) from None


def end_day(keyword: str, given: object) -> date | None:
    """Read an option that is a date, or a month that stands for its last day. None stays."""
    if given is None:
        return None
    text = str(given)
    with suppress(ValueError):
        return parse_date(text)
    with suppress(ValueError):
        return parse_month(text).last_day
    raise bad_option(keyword, f"{text!r} is not a month or a date.", "Write 2019-12 or 2019-12-31.")


def own_rates(table: TableArgument | None) -> tuple[MonthRate, ...]:
    """Read the `interest_rates` option, a table that replaces the packaged rates."""
    from form1_inputs.interest.rates import read_interest_rates

    return () if table is None else read_interest_rates(table_path(table, "interest_rates"))
