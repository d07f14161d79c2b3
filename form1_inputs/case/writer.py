"""Writing a case's files."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from pathlib import Path
from typing import Any

from form1_inputs.case import Case, Entry, Incentive
from form1_inputs.case.amendments import dated_setting, exact_number, table_setting
from form1_inputs.case.depreciation import DEPRECIATION_COLUMNS, depreciation_row
from form1_inputs.case.folder import look_in
from form1_inputs.case.items import ITEMS, Item
from form1_inputs.case.settings import SETTINGS
from form1_inputs.case.tables import guidance
from form1_inputs.tables.cells import guarded
from statements import InputError, Source, problem, refuse
from statements.atomic import write_files

EXAMPLE = Path(__file__).parent.parent / "example"
LEDGER_COLUMNS = ("item", "period", "amount", "project", "source", "note", "account")
FORECAST_COLUMNS = ("project", "kind", "month", "amount", "hv_share", "source", "note")
SALES_COLUMNS = ("month", "class", "kwh", "revenue", "true_up_revenue", "source", "note")
_OPTIONAL_COLUMNS = ("project", "class", "hv_share", "true_up_revenue", "source", "note", "account")


def example_files() -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in sorted(EXAMPLE.iterdir()) if path.is_file()}


def table_bytes(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """CSV in which a `str` stays text in a spreadsheet. Give numbers as Decimal, blanks as None."""
    stream = io.StringIO(newline="")
    csv.writer(stream).writerows([_cell(value) for value in row] for row in (columns, *rows))
    text = stream.getvalue()
    # Excel takes a file without a byte-order mark to be in the local code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", errors="replace")


def _cell(value: object) -> str:
    if isinstance(value, str):
        return guarded(value.replace("\0", ""))
    if isinstance(value, Decimal):
        return f"{value:f}"
    return "" if value is None else str(value)


def ledger_template(
    missing: Iterable[Sequence[object]],
    given: Iterable[Entry] = (),
    items: Mapping[str, Item] = ITEMS,
    notes: Mapping[str, Sequence[str]] | None = None,
) -> bytes:
    """ledger.csv with the rows `given`, then a blank amount for each (item, period[, project]).

    An item that has `notes` gets a blank row for each.
    """
    blanks = [
        (item, str(period), None, "".join(map(str, project)), "", note, "")
        for item, period, *project in missing
        for note in (notes or {}).get(str(item)) or [guidance(items[str(item)])]
    ]
    return table_bytes(LEDGER_COLUMNS, [*entry_rows(given), *blanks])


def entry_rows(entries: Iterable[Entry]) -> list[Sequence[object]]:
    """The cells under LEDGER_COLUMNS. An entry that was given by account has a row for each."""
    return [
        (row.item, row.period, row.amount, row.project, row.source.text, row.note, row.account)
        for entry in entries
        for row in entry.parts or [entry]
    ]


def forecast_rows(case: Case) -> list[Sequence[object]]:
    """The cells under FORECAST_COLUMNS."""
    return [
        (row.project, row.kind, row.month, row.amount, row.hv_share, row.source.text, row.note)
        for row in case.forecast
    ]


def case_files(case: Case) -> dict[str, bytes]:
    """case.toml, and each table that has rows."""
    tables: dict[str, tuple[Sequence[str], list[Sequence[object]]]] = {
        "form1": (LEDGER_COLUMNS, entry_rows(case.form1)),
        "ledger": (LEDGER_COLUMNS, entry_rows(case.ledger)),
        "forecast": (FORECAST_COLUMNS, forecast_rows(case)),
        "sales": (
            SALES_COLUMNS,
            [
                (
                    r.month,
                    r.customer_class,
                    r.kwh,
                    r.revenue,
                    r.true_up_revenue,
                    r.source.text,
                    r.note,
                )
                for r in case.sales
            ],
        ),
        "interest_rates": (
            ("month", "monthly_rate", "source", "note"),
            [(r.month, r.rate, r.source.text, r.note) for r in case.interest_rates],
        ),
        "depreciation_rates": (
            DEPRECIATION_COLUMNS,
            [*map(depreciation_row, case.depreciation_rates)],
        ),
    }
    files = {f"{name}.csv": _used_columns(*table) for name, table in tables.items() if table[1]}
    return {SETTINGS: _settings_bytes(case), **files}


def _used_columns(columns: Sequence[str], rows: Sequence[Sequence[object]]) -> bytes:
    used = [
        index
        for index, name in enumerate(columns)
        if name not in _OPTIONAL_COLUMNS or any(row[index] not in (None, "") for row in rows)
    ]
    return table_bytes([columns[n] for n in used], ([row[n] for n in used] for row in rows))


def _settings_bytes(case: Case) -> bytes:
    import tomlkit

    settings = {
        "format": case.format,
        "utility": case.utility,
        "cycle": case.cycle,
        "note": case.note,
        "previous": case.previous and case.previous.value,
        "parameters": {
            **{name: exact_number(each.value) for name, each in case.parameters.items()},
            **{name: dated_setting(each) for name, each in case.dated_parameters.items()},
        },
        "readings": {name: word.value for name, word in case.readings.items()},
        "class_shares": {
            name: exact_number(each.value) for name, each in case.class_shares.items()
        },
        "incentives": {name: _incentive(each) for name, each in case.incentives.items()},
        "lines": {name: table_setting(each) for name, each in case.lines.items()},
        "deferred_taxes": {name: table_setting(each) for name, each in case.deferred_taxes.items()},
        "cover": table_setting(case.cover),
        "form1_footnotes": {name: page.value for name, page in case.form1_footnotes.items()},
        "footnotes": [table_setting(each) for each in case.footnotes],
    }
    text = tomlkit.dumps({key: value for key, value in settings.items() if value})
    return text.encode("utf-8", errors="replace")


def _incentive(incentive: Incentive) -> dict[str, Any]:
    own_return = incentive.return_on_equity
    keys = {
        "docket": incentive.docket or None,
        "return_on_equity": own_return and exact_number(own_return.value),
        "in_service": incentive.in_service and incentive.in_service.value,
    }
    return {key: value for key, value in keys.items() if value is not None}


def create_case(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write a new case. Raises InputError, and then has changed nothing."""
    try:
        created = [each for each in (folder, *folder.parents) if not each.exists()]
    except (OSError, ValueError) as error:
        message = f"It cannot be written: {getattr(error, 'strerror', None) or error}."
        cure = "Choose another folder."
        raise InputError(problem("output", Source(str(folder)), message, cure)) from None
    if not created:
        _refuse_to_overwrite(folder, files)
    # case.toml goes last, so that a folder that has it is a whole case.
    paths = {folder / name: files[name] for name in sorted(files, key=lambda n: n == SETTINGS)}
    try:
        write_files(paths)
    except BaseException:
        for remove in (*(path.unlink for path in paths), *(each.rmdir for each in created)):
            with suppress(OSError):
                remove()
        raise


def _refuse_to_overwrite(folder: Path, files: Iterable[str]) -> None:
    found = look_in(folder)
    wanted = {name.casefold() for name in files}
    taken = {each.name for each in folder.iterdir() if each.name.casefold() in wanted}
    taken.update(path.name for path in (found.settings, *found.tables.values()) if path)
    message = f"It already holds {', '.join(sorted(taken))}, and a case is never overwritten."
    cure = "Choose a new folder, or move those files away."
    refuse([problem("case", Source(str(folder)), message, cure)] if taken else [])
