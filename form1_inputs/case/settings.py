"""Reading case.toml."""

from form1_inputs.case import FORMAT, YEAR_BEFORE_CYCLE_1, Case, Incentive, Number, Word
from form1_inputs.case.amendments import is_dated, read_dated, read_deferred_tax_part, read_line
from form1_inputs.case.input_ids import amortization_item
from form1_inputs.case.presentation import read_cover, read_footnotes
from form1_inputs.common.names import fold, quoted
from form1_inputs.tables import INTEGER, MONTH, RATE, TEXT, FieldKind
from form1_inputs.tables.toml_file import TomlFile

SETTINGS = "case.toml"
_CYCLES = range(1, 101)
_VALUES = ("format", "utility", "cycle", "base_year", "note", "previous")
_TABLES = (
    *("parameters", "readings", "class_shares", "incentives", "lines", "deferred_taxes"),
    *("cover", "footnotes", "form1_footnotes"),
)
_INCENTIVE_KEYS = ("docket", "return_on_equity", "in_service")


def read_settings(file: TomlFile) -> Case | None:
    """A case with no tables, or None if none can be formed. Faults go to `file.problems`."""
    if not _is_known_format(file):
        return None
    file.table(known=(*_VALUES, *_TABLES))
    _check_placement(file)
    utility = _required(file, TEXT, "utility", 'utility = "Name of the utility"')
    cycle = _cycle(file)
    settings = {
        "digests": {file.name: file.digest},
        "note": file.value(TEXT, "note") or "",
        "previous": _previous(file),
        **_parameters(file),
        "readings": _words(file, "readings"),
        "class_shares": _numbers(file, "class_shares", _names(file, "class_shares")),
        "incentives": {name.strip(): _incentive(file, name) for name in _names(file, "incentives")},
        **_own_items(file),
        "cover": read_cover(file),
        "footnotes": read_footnotes(file),
        "form1_footnotes": _words(file, "form1_footnotes"),
    }
    if utility is None or cycle is None:
        return None
    return Case.model_validate({"utility": utility, "cycle": cycle, **settings})


def _is_known_format(file: TomlFile) -> bool:
    version = _required(file, INTEGER, "format", f"format = {FORMAT}")
    if version is None or version == FORMAT:
        return True
    message = f"The case is in format {version}, and this version of to4 reads format {FORMAT}."
    file.report(("format",), message, f"Install a newer to4, or write format = {FORMAT}.")
    return False


def _required(file: TomlFile, kind: FieldKind, key: str, example: str) -> object:
    if not str(file.data.get(key, "")).strip():
        file.report((key,), f"The key {key} is missing.", f"Add a line at the top: {example}")
    return file.value(kind, key)


def _check_placement(file: TomlFile) -> None:
    """Report a top-level key added at the file's end, which TOML puts in the last table."""
    for table in _TABLES:
        entries = file.get(table)
        for key in _VALUES:
            if isinstance(entries, dict) and isinstance(entries.get(key), str | int):
                del entries[key]
                cure = "Move it to the top of the file, above every [table]."
                file.report((table, key), f"{key} is under [{table}].", cure)


def _cycle(file: TomlFile) -> int | None:
    if not any(str(file.data.get(key, "")).strip() for key in ("cycle", "base_year")):
        cure = "Add a line at the top, such as cycle = 6 or base_year = 2017."
        file.report(("cycle",), "Neither cycle nor base_year is given.", cure)
    cycle: int | None = file.value(INTEGER, "cycle")
    year: int | None = file.value(INTEGER, "base_year")
    of_year = None if year is None else year - YEAR_BEFORE_CYCLE_1
    first_year = YEAR_BEFORE_CYCLE_1 + 1
    if cycle is not None and cycle not in _CYCLES:
        cure = f"Give a cycle from 1 to {_CYCLES[-1]}, or give the year as base_year."
        file.report(("cycle",), f"There is no Cycle {cycle}.", cure)
    elif of_year is not None and of_year not in _CYCLES:
        cure = f"Give a year from {first_year}, in which Cycle 1's Base Period ends."
        file.report(("base_year",), f"No cycle has the base year {year}.", cure)
    elif cycle and of_year and cycle != of_year:
        message = f"Cycle {cycle} has the base year {YEAR_BEFORE_CYCLE_1 + cycle}, not {year}."
        file.report(("base_year",), message, "Give only one of cycle and base_year.")
    else:
        return cycle or of_year
    return None


def _previous(file: TomlFile) -> Word | None:
    path = file.value(TEXT, "previous")
    if path and not path.isprintable():
        cure = "Write the path with forward slashes, or put it in single quotes."
        file.report(("previous",), f"{quoted(path)} has a control character.", cure)
        return None
    return Word(value=path, source=file.source("previous")) if path else None


def _names(file: TomlFile, table: str) -> list[str]:
    first: dict[str, str] = {}
    for name in file.table(table):
        if not fold(name):
            file.report((table, name), f"A name under [{table}] is blank.", "Give it a name.")
        elif first.setdefault(fold(name), name) != name:
            message = f"{quoted(name)} repeats {quoted(first[fold(name)])}."
            file.report((table, name), message, "Keep one of them.")
    return list(first.values())


def _given(file: TomlFile, kind: FieldKind, *key: str) -> object:
    found = file.get(*key)
    if isinstance(found, str) and not found.strip():
        file.report(key, "Its value is blank.", "Give a value, or remove the line.")
    return file.value(kind, *key)


def _number(file: TomlFile, *key: str) -> Number | None:
    value = _given(file, RATE, *key)
    found = {"value": value, "source": file.source(*key)}
    return None if value is None else Number.model_validate(found)


def _word(file: TomlFile, kind: FieldKind, *key: str) -> Word | None:
    value = _given(file, kind, *key)
    return None if value is None else Word(value=str(value), source=file.source(*key))


def _numbers(file: TomlFile, table: str, names: list[str]) -> dict[str, Number]:
    numbers = {name.strip(): _number(file, table, name) for name in names}
    return {name: number for name, number in numbers.items() if number}


def _parameters(file: TomlFile) -> dict[str, object]:
    names = _names(file, "parameters")
    dated = {name: read_dated(file, name) for name in names if is_dated(file, name)}
    return {
        "parameters": _numbers(file, "parameters", [name for name in names if name not in dated]),
        "dated_parameters": {name.strip(): values for name, values in dated.items() if values},
    }


def _own_items(file: TomlFile) -> dict[str, object]:
    """The lines and the parts of deferred taxes. The rows of one that is at fault go unread."""
    lines = {name: read_line(file, name) for name in _names(file, "lines")}
    parts = {name: read_deferred_tax_part(file, name) for name in _names(file, "deferred_taxes")}
    faulty = [name for name, line in lines.items() if line is None]
    for name in (name for name, part in parts.items() if part is None):
        faulty += [name, amortization_item(name)]
    return {
        "lines": {name: line for name, line in lines.items() if line},
        "deferred_taxes": {name: part for name, part in parts.items() if part},
        "unread": {(name, "*", "*") for name in faulty},
    }


def _words(file: TomlFile, table: str) -> dict[str, Word]:
    words = {name: _word(file, TEXT, table, name) for name in _names(file, table)}
    return {name: word for name, word in words.items() if word}


def _incentive(file: TomlFile, name: str) -> Incentive:
    key = ("incentives", name)
    file.table(*key, known=_INCENTIVE_KEYS)
    return Incentive(
        docket=file.value(TEXT, *key, "docket") or "",
        return_on_equity=_number(file, *key, "return_on_equity"),
        in_service=_word(file, MONTH, *key, "in_service"),
        source=file.source(*key),
    )
