"""The inputs that a saved filing carries, as a case."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from form1_inputs.case import FORMAT, Case
from form1_inputs.common.limits import refusal
from form1_inputs.common.names import quoted
from form1_inputs.saved.identity import BUILD_AGAIN
from form1_inputs.tables.numbers import within_range
from statements import CurableError, Finding, InputError, Source, problem, refuse

Location = Sequence[str | int]
_SETTINGS = ("parameters", "readings", "class_shares", "form1_footnotes")
_DECLARATIONS = ("lines", "deferred_taxes")
_DATED = "dated_parameters"
_TABLES = (
    "form1",
    "ledger",
    "forecast",
    "sales",
    "interest_rates",
    "prime_rates",
    "depreciation_rates",
    "footnotes",
)
_NOT_SAVED = ("problems", "unread")


def place(file: str, location: Location) -> Source:
    """Name a place in the inputs, as in "filing.json, inputs.ledger, entry 3, amount"."""
    steps = [f"entry {step + 1}" if isinstance(step, int) else step for step in location]
    return Source(", ".join([file, ".".join(["inputs", *steps[:1]]), *steps[1:]]))


def case_of(inputs: object, file: str) -> Case:
    """Form the case, or raise InputError with all that has the wrong shape, type or size."""
    if not isinstance(inputs, dict):
        raise refusal(file, 'It has no "inputs", so it holds no case.', BUILD_AGAIN)
    version = inputs.get("format", FORMAT)
    if isinstance(version, int) and version > FORMAT:
        message = f"Its inputs are in format {version}, and this to4 reads format {FORMAT}."
        raise refusal(file, message, "Install a newer to4.", "format")
    try:
        case = Case.model_validate(_completed(inputs, file))
    except ValidationError as error:
        raise InputError(
            _validation_problem(each, inputs, file) for each in error.errors()
        ) from None
    refuse(_out_of_range(case, file, ()))
    return case


def _completed(inputs: dict[str, Any], file: str) -> dict[str, Any]:
    """Give each record that a user added its place in this file as its source."""
    data = {key: value for key, value in inputs.items() if key not in _NOT_SAVED}
    for key in _SETTINGS:
        if isinstance(data.get(key), dict):
            data[key] = {
                name: _sourced(each if isinstance(each, dict) else {"value": each}, file, key)
                for name, each in data[key].items()
            }
    for key in _DECLARATIONS:
        if isinstance(data.get(key), dict):
            data[key] = {name: _sourced(each, file, key, name) for name, each in data[key].items()}
    if isinstance(data.get(_DATED), dict):
        data[_DATED] = {
            name: _all_sourced(values, file, _DATED, name) for name, values in data[_DATED].items()
        }
    for key in _TABLES:
        if key in data:
            data[key] = _all_sourced(data[key], file, key)
    return data


def _all_sourced(records: Any, file: str, *location: str | int) -> Any:
    if not isinstance(records, list):
        return records
    return [_sourced(each, file, *location, index) for index, each in enumerate(records)]


def _sourced(record: Any, file: str, *location: str | int) -> Any:
    if not isinstance(record, dict):
        return record
    year = {"period": str(record["period"])} if isinstance(record.get("period"), int) else {}
    parts = _all_sourced(record.get("parts"), file, *location, "parts")
    return {
        "source": place(file, location),
        **record,
        **year,
        **({"parts": parts} if parts else {}),
    }


def _validation_problem(error: ErrorDetails, inputs: dict[str, Any], file: str) -> Finding:
    if error["type"] == "missing":
        message, cure = "It is missing.", "Add it, as its neighbours have it."
    elif error["type"] in ("extra_forbidden", "unexpected_keyword_argument"):
        message, cure = "There is no such key.", "Correct its spelling, or remove it."
    else:
        reason = error["msg"].removeprefix("Value error, ")
        message = f"{quoted(error['input'])} cannot be used. {reason}."
        cure = 'Correct it. Write a number as "1234.56", and a month as "2017-12".'
    location = error["loc"]
    return problem("inputs", place(file, location), message, cure, _subject(inputs, location))


def _subject(inputs: dict[str, Any], location: Location) -> str:
    """The item or project of the row at fault."""
    rows = inputs.get(str(location[0])) if len(location) > 1 else None
    row = rows[location[1]] if isinstance(rows, list) and isinstance(location[1], int) else None
    return str(row.get("item") or row.get("project") or "") if isinstance(row, dict) else ""


def _out_of_range(value: object, file: str, location: Location) -> Iterator[Finding]:
    if isinstance(value, Decimal):
        try:
            within_range(value)
        except CurableError as error:
            yield problem("inputs", place(file, location), error.reason, error.cure)
    elif isinstance(value, Finding):
        yield from _out_of_range(value.effect, file, location)
    elif isinstance(value, BaseModel | dict | tuple):
        parts: Any = enumerate(value) if isinstance(value, tuple) else dict(value).items()
        for key, part in parts:
            yield from _out_of_range(part, file, (*location, key))
