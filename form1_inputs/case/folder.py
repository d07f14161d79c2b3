"""Which file of a case's folder holds each table."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from form1_inputs.case.settings import SETTINGS
from form1_inputs.common.limits import refusal
from form1_inputs.common.names import fold, nearest
from statements import Finding, Findings, Source, problem, warning

DEPRECIATION_TABLE = "depreciation_rates"
TABLES = ("form1", "ledger", "forecast", "sales", "interest_rates", DEPRECIATION_TABLE)
_READ = (".csv", ".xlsx", ".tsv")
# What Excel's "Unicode Text" gives. It is read only where the table has no other file.
_TEXT = ".txt"
_NOT_READ = (".xls", ".xlsm", ".xlsb", ".xltx", ".ods", ".numbers", ".prn")


@dataclass(slots=True)
class CaseFolder:
    settings: Path | None = None
    tables: dict[str, Path] = field(default_factory=dict)
    # Tables that are there, but in no file that can be chosen.
    unusable: list[str] = field(default_factory=list)
    findings: Findings = field(default_factory=Findings)


def look_in(folder: Path) -> CaseFolder:
    """Find a case's files, in any capitals, as on Windows. Raises InputError with no folder."""
    files = _files(folder)
    found = CaseFolder()
    settings = [each for each in files if each.name.casefold() == SETTINGS]
    if len(settings) == 1:
        found.settings = settings[0]
    elif settings:
        found.findings.append(_several(SETTINGS, settings))
    else:
        misnamed = [each.name for each in files if each.name.casefold().startswith(SETTINGS)]
        cure = f"Rename {misnamed[0]}." if misnamed else "Start a case with `to4 init`."
        message = f"The folder has no {SETTINGS}, so it is not a case."
        found.findings.error("case", Source(str(folder)), message, cure)
    for table in TABLES:
        before = len(found.findings)
        find_table(table, files, found)
        if table == DEPRECIATION_TABLE:
            found.findings[before:] = map(without_work_paper, found.findings[before:])
    return found


def without_work_paper(fault: Finding) -> Finding:
    """Only warn of a depreciation_rates file that is not the table at all.

    No figure rests on it, and a folder of release 1.0.0 could hold anything under that name.
    """
    if fault.severity != "error":
        return fault
    message = f"{fault.message} The filing has no work paper of depreciation rates."
    return replace(fault, severity="warning", message=message)


def _files(folder: Path) -> list[Path]:
    try:
        return sorted(each for each in folder.iterdir() if not each.name.startswith((".", "~$")))
    except FileNotFoundError:
        message, cure = "There is no such folder.", "Check its name, or start one with `to4 init`."
    except NotADirectoryError:
        message, cure = "It is a file, not a folder.", f"Name the folder that holds {SETTINGS}."
    except (OSError, ValueError) as error:
        message = f"The folder cannot be read: {getattr(error, 'strerror', None) or error}."
        cure = "Check its name, and that you may read it."
    raise refusal(str(folder), message, cure, "case")


def find_table(table: str, files: Sequence[Path], found: CaseFolder) -> None:
    """Add to `found` the one file that holds a table, and any that a user may have meant to."""
    named = [each for each in files if fold(each.stem) == fold(table)]
    readable = [each for each in named if each.suffix.lower() in _READ] or [
        each for each in named if each.suffix.lower() == _TEXT
    ]
    spreadsheets = [each for each in files if each.suffix.lower() in (*_READ, _TEXT, *_NOT_READ)]
    unread = [
        each
        for each in spreadsheets
        if each not in readable
        and (each.suffix.lower() != _TEXT or each not in named)
        and fold(each.stem) in (fold(table + suffix) for suffix in ("", *_READ))
    ]
    cure = f"If it is the {table} table, save it as {table}.csv or {table}.xlsx."
    if len(readable) == 1:
        found.tables[table] = readable[0]
        message = f"It was not read; {readable[0].name} was."
        found.findings += [warning("file", Source(e.name), message) for e in unread]
    elif readable:
        found.unusable.append(table)
        found.findings.append(_several(f"the {table} table", readable))
    elif unread:
        found.unusable.append(table)
        message = "A table with this ending cannot be read."
        found.findings += [problem("file", Source(each.name), message, cure) for each in unread]
    else:
        message = f"It was not read, and the folder has no {table} table."
        found.findings += [
            warning("file", Source(each.name), message, cure)
            for each in spreadsheets
            if fold(each.stem).startswith(fold(table)) or nearest(each.stem, [table], cutoff=0.8)
        ]


def _several(what: str, files: Sequence[Path]) -> Finding:
    message = f"Both {' and '.join(each.name for each in files)} hold {what}."
    return problem("file", Source(files[0].name), message, "Keep one, and move the other away.")
