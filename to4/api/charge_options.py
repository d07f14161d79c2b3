"""Reading the options and the tables of the access charge's functions."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal, localcontext
from itertools import groupby
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias, cast

from form1_inputs.common.files import expand
from form1_inputs.common.names import quoted
from form1_inputs.tables import DOLLARS, INTEGER, NUMBER, RATE, YEAR
from form1_inputs.tac.yearly import YearRow, Years, read_requirements
from statements import Finding, InputError, Source, refuse
from statements.arithmetic import CONTEXT
from statements.options import bad_option, option
from statements.units import round_half_up
from to4.api.running import NumberArgument, TableArgument, option_value, table_path
from to4.tac.schedule import Hybrid, Rules

Requirements: TypeAlias = "TableArgument | Mapping[int, NumberArgument] | Sequence[TableArgument]"
# An input's name in a refusal, and the call that reads it.
PendingInput: TypeAlias = tuple[str, Callable[[], Any]]

_MOST_SPLITS = 101
_MOST_FREQUENCIES = 4


def pending(read: Callable[[Path], Any], table: TableArgument, name: str) -> PendingInput:
    """Prepare a table for `read_all`. `name` is what a DataFrame is called in messages."""
    path = table_path(table, name)
    return str(path) if isinstance(table, str | PathLike) else path.name, lambda: read(path)


def read_all(*inputs: PendingInput) -> list[Any]:
    """Read every input, so that the problems of all are reported together."""
    tables, origins = [], []
    problems: list[Finding] = []
    for origin, read in inputs:
        try:
            tables.append(read())
        except InputError as error:
            problems += error.problems
            origins.append(origin)
    refuse(problems, " and ".join(dict.fromkeys(origins)))
    return tables


def read_rules(
    hybrid: bool,
    volumetric_share: NumberArgument | None,
    annual_peak: NumberArgument | None,
    shares: TableArgument | None,
    caps: TableArgument | None,
) -> Rules:
    """Read the five options that choose the rate design."""
    share = None if volumetric_share is None else _share(volumetric_share)
    peak = option_value("annual_peak", annual_peak, NUMBER)
    if peak is not None and peak <= 0:
        raise bad_option("annual_peak", "It is not above zero.", "Give the system's peak in MW.")
    if share is not None and peak is not None:
        message = f"It sets the split, and so does {option('volumetric_share')}."
        raise bad_option("annual_peak", message, "Choose one of them.")
    if not hybrid and (share is not None or peak is not None):
        keyword = "annual_peak" if share is None else "volumetric_share"
        cure = f"Add {option('hybrid')}."
        raise bad_option(keyword, "It applies only to the hybrid proposal.", cure)
    return Rules.read(
        None if shares is None else table_path(shares, "shares"),
        None if caps is None else table_path(caps, "caps"),
        Hybrid(share, peak) if hybrid else None,
    )


def _share(given: NumberArgument) -> Decimal:
    share: Decimal = option_value("volumetric_share", given, RATE)
    if not 0 <= share <= 1:
        message = f"{quoted(str(given))} is not between 0 and 100%."
        raise bad_option("volumetric_share", message, "Write it as 48% or 0.48.")
    return share


def load_tables(files: Iterable[TableArgument | Sequence[TableArgument]]) -> list[TableArgument]:
    """List the tables of load, with patterns expanded."""
    if not (tables := _tables(files, "files")):
        raise bad_option("files", "No load is given.", "Name a file, or give a DataFrame.")
    return tables


def _tables(
    given: Iterable[TableArgument | Sequence[TableArgument]], keyword: str
) -> list[TableArgument]:
    tables: list[TableArgument] = []
    for is_path, run in groupby(given, lambda each: isinstance(each, str | PathLike)):
        if is_path:
            tables += expand(cast(Iterable[str], run), keyword)
            continue
        for each in run:
            tables += _tables(each, keyword) if isinstance(each, Sequence) else [each]
    return tables


def read_splits(given: NumberArgument | Iterable[NumberArgument]) -> list[Decimal]:
    """Read volumetric shares: one, a list, or LOW:HIGH:COUNT."""
    keyword, text = "volumetric_share", _list_text(given)
    match text.split(":"):
        case [_]:
            shares = [_share(each) for each in text.split(",")]
        case [first, last, steps]:
            low, high, count = _share(first), _share(last), option_value(keyword, steps, INTEGER)
            if not 2 <= count <= _MOST_SPLITS:
                raise bad_option(keyword, f"The count is {count}.", f"Give 2 to {_MOST_SPLITS}.")
            with localcontext(CONTEXT):
                shares = [low + (high - low) * step / (count - 1) for step in range(count)]
        case _:
            raise bad_option(keyword, f"{quoted(text)} is not a range.", "Write it as 40%:60%:11.")
    return sorted({round_half_up(share, 8) for share in shares})


def read_frequencies(given: NumberArgument | Iterable[NumberArgument]) -> list[int]:
    """Read the numbers of coincident peaks a year, such as "1,4,12" or "4CP"."""
    text = _list_text(given)
    words = text.lower().replace("cp", "").split(",")
    counts = sorted({option_value("peaks", word, INTEGER) for word in words})
    if counts[0] < 1 or counts[-1] > 12 or len(counts) > _MOST_FREQUENCIES:
        cure = f"Give up to {_MOST_FREQUENCIES} numbers from 1 to 12, as 1,4,12."
        raise bad_option("peaks", f"{quoted(text)} is out of range.", cure)
    return counts


def _list_text(given: object) -> str:
    if isinstance(given, Iterable) and not isinstance(given, str):
        return ",".join(map(str, given))
    return str(given)


def read_trr(given: Requirements) -> Years:
    """Read revenue requirements from tables, texts of YEAR=DOLLARS, or a mapping by year."""
    if isinstance(given, Mapping):
        given = [f"{year}={dollars}" for year, dollars in given.items()]
    found: list[Years] = []
    for each in given if isinstance(given, Sequence) and not isinstance(given, str) else [given]:
        if isinstance(each, str) and re.match(r"\s*[0-9]+\s*=", each):
            found.append(_one_year(each))
        else:
            tables = _tables([each], "trr")
            found += read_all(*(pending(read_requirements, table, "trr") for table in tables))
    rows: dict[int, YearRow] = {}
    remarks: list[Finding] = []
    for years in found:
        remarks += years.remarks
        for row in years.rows:
            if rows.setdefault(row.year, row) is not row:
                raise bad_option("trr", f"{row.year} is given twice.", "Keep one of them.")
    return Years(tuple(rows[year] for year in sorted(rows)), tuple(remarks))


def _one_year(text: str) -> Years:
    year, _, amount = text.partition("=")
    figures = {"hv_trr": option_value("trr", amount, DOLLARS)}
    return Years((YearRow(option_value("trr", year, YEAR), figures, Source(option("trr"))),))
