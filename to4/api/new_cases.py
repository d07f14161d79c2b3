"""Starting a case and filling its ledger: `init`, `next` and `import_journal`."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from form1_inputs.case import LAST_CYCLE, YEAR_BEFORE_CYCLE_1, Case
from form1_inputs.case.folder import look_in
from form1_inputs.case.reader import read_case
from form1_inputs.case.writer import EXAMPLE, create_case, example_files
from form1_inputs.common.files import expand
from form1_inputs.common.limits import MAX_TABLE_BYTES, read_bytes
from form1_inputs.tables import INTEGER
from statements import InputError, Source, problem, refuse
from statements.options import bad_option, option
from to4.api.filings import CaseArgument, ChangesArgument, SetArgument, case_from, case_or_path
from to4.api.running import PathArgument, TableArgument, command, option_value, table_path
from to4.cases.loading import path_of
from to4.cases.notes import import_note
from to4.cases.starting import DATED_PARAMETERS, next_case, starting_files
from to4.formula.periods import Periods
from to4.results.result import Result

if TYPE_CHECKING:
    from form1_inputs.form1.importer import ImportedForm1
    from to4.audit.tie.drawing import DrawnCase

_DEFAULT_UTILITY = "San Diego Gas & Electric Company"


@dataclass(frozen=True, slots=True)
class NewCase:
    """A case's folder, just written. It serves as the path of a case in any other function."""

    path: Path
    # What it starts from, apart from the figures that are `imported` from a Form 1.
    case: Case
    imported: "ImportedForm1 | None" = None
    # The parameters that `next` left behind, since they depend on the year.
    not_carried: tuple[str, ...] = ()
    # The tables that `init` copied in, by file name.
    copied: tuple[str, ...] = ()
    # How it was taken from a utility's workbook: the map, and what is still wanted.
    drawn: "DrawnCase | None" = None

    def __fspath__(self) -> str:
        return str(self.path)


@command
def init(
    case: PathArgument,
    *,
    example: bool = False,
    form1: PathArgument | Iterable[PathArgument] | None = None,
    respondent: str | int = "",
    cycle: int | str | None = None,
    utility: str = "",
    tables: PathArgument | None = None,
    workbook: PathArgument | None = None,
    map: PathArgument | None = None,
) -> NewCase:
    """Start a case in a new folder: empty, or from the example, a Form 1 or a utility's workbook.

    `tables` is a folder whose ledger, forecast and other tables are copied, in place of blank ones.
    `map` names cells of the `workbook`, and overrules what would be found unaided.
    """
    folder, number = Path(case), option_value("cycle", cycle, INTEGER)
    if example and (number is not None or utility or form1 or tables):
        raise bad_option("example", "It has its own cycle and utility.", "Leave those options out.")
    if number is not None and not 1 <= number <= LAST_CYCLE:
        cure = f"Give the base year less {YEAR_BEFORE_CYCLE_1}: the cycle of 2017 is 6."
        raise bad_option("cycle", f"There is no Cycle {number}.", cure)
    utility = utility.strip()
    if workbook is not None:
        if example or form1 or respondent or tables:
            raise bad_option("workbook", "It gives the whole case.", "Name no other source.")
        return _from_workbook(folder, workbook, map, number, utility)
    if map is not None:
        raise bad_option("map", "It names a workbook's cells.", f"Add {option('workbook')} BOOK.")
    if imported := _import_form1(form1, respondent, number):
        note = import_note(imported.filing.description)
        new = Case(utility=utility or imported.filing.respondent, cycle=imported.cycle, note=note)
    elif example:
        new = read_case(EXAMPLE)
    else:
        last_year = date.today().year - 1 - YEAR_BEFORE_CYCLE_1
        new = Case(utility=utility or _DEFAULT_UTILITY, cycle=number or last_year)
    files = example_files() if example else starting_files(new, imported)
    copied = _tables_in(Path(tables), has_form1=bool(imported)) if tables else {}
    blank = {f"{table}.csv" for table in copied}
    files = {name: content for name, content in files.items() if name not in blank}
    files |= {path.name: read_bytes(path, MAX_TABLE_BYTES) for path in copied.values()}
    create_case(folder, files)
    return NewCase(folder, new, imported, copied=tuple(path.name for path in copied.values()))


@command
def example_records(folder: PathArgument) -> list[Path]:
    """Write a sample Form 1 and illustrative tables, from which `init` can start a case."""
    from form1_inputs.tables.illustrative import write_examples
    from to4.cases.example_records import record_files

    return write_examples(Path(folder), record_files())


@command
def next(
    case: CaseArgument,
    new: PathArgument,
    *,
    form1: PathArgument | Iterable[PathArgument] | None = None,
    respondent: str | int = "",
    estimate: bool = False,
    set: SetArgument = None,
    changes: ChangesArgument = None,
) -> NewCase:
    """Start the next cycle's case in the folder `new`. Changes apply to what is carried over."""
    current, path, folder = case_from(case, estimate, set, changes), _path(case), Path(new)
    if current.cycle == LAST_CYCLE:
        message, cure = f"No cycle follows Cycle {LAST_CYCLE}.", "Check the cycle in case.toml."
        raise InputError(problem("usage", Source(str(path)), message, cure))
    following = next_case(current, _path_between(folder, path))
    imported = _import_form1(form1, respondent, following.cycle)
    if imported:
        note = f"{following.note} {import_note(imported.filing.description)}".strip()
        following = following.model_copy(update={"note": note})
    create_case(folder, starting_files(following, imported, current))
    not_carried = tuple(name for name in DATED_PARAMETERS if name in current.parameters)
    return NewCase(folder, following, imported, not_carried)


@command
def import_journal(
    file: TableArgument,
    *,
    case: CaseArgument,
    map: PathArgument | None = None,
    amounts: str | None = None,
    only: str | Iterable[str] | None = None,
    positive: str | None = None,
    fiscal_year: str | None = None,
    period: str | date | None = None,
    dry_run: bool = False,
    progress: Callable[[float], None] = lambda share: None,
) -> Result:
    """Add the totals of a journal or a trial balance to a case's ledger.

    `amounts`, `only`, `positive`, `fiscal_year` and `period` say what the file does not show, and
    overrule the mapping's keys of those names. `progress` is told the share read so far.
    """
    from form1_inputs.journal import importer
    from form1_inputs.journal.mapping import CHOICES, chosen_values, read_mapping
    from to4.cases.journal_report import journal_document

    path, folder = table_path(file, "journal"), _path(case)
    current = read_case(folder)
    mapping = read_mapping(None if map is None else Path(map), current)
    given = {"amounts": amounts, "positive": positive, "fiscal_year": fiscal_year, "period": period}
    choices = {k: option_value(k, v, CHOICES[k]) for k, v in given.items() if v is not None}
    values = chosen_values([only] if isinstance(only, str) else only or ())
    mapping = replace(mapping, only={**mapping.only, **values}, **choices)
    needed = Periods.of(current.cycle).needed
    imported = importer.import_journal(
        path, mapping, folder, current, needed, write=not dry_run, progress=progress
    )
    return Result(journal_document(imported, current, path.name))


def _tables_in(folder: Path, *, has_form1: bool) -> dict[str, Path]:
    found = look_in(folder)
    refuse((each for each in found.findings if each.check == "file"), str(folder))
    tables = {
        name: path for name, path in found.tables.items() if not (has_form1 and name == "form1")
    }
    if not tables:
        cure = "Name a folder that holds ledger.csv, forecast.csv or sales.csv, or an xlsx of one."
        raise bad_option("tables", f"{folder} has none of a case's tables.", cure)
    return tables


def _from_workbook(
    folder: Path, book: PathArgument, map: PathArgument | None, cycle: int | None, utility: str
) -> NewCase:
    from to4.api.ties import match_workbook
    from to4.audit.tie.drawing import draw_case

    drawn = draw_case(match_workbook(book, map, cycle), utility)
    create_case(folder, drawn.files())
    return NewCase(folder, drawn.case, drawn=drawn)


def _import_form1(
    files: PathArgument | Iterable[PathArgument] | None, respondent: str | int, cycle: int | None
) -> "ImportedForm1 | None":
    if not files:
        if respondent:
            cure = f"Add {option('form1')} FILE."
            raise bad_option("respondent", "It chooses among Form 1 filings.", cure)
        return None
    from form1_inputs.form1.importer import import_form1

    paths = expand(files, "form1")
    return import_form1(paths, str(respondent), cycle and YEAR_BEFORE_CYCLE_1 + cycle)


def _path(case: CaseArgument) -> Path:
    if path := path_of(case_or_path(case)):
        return path
    raise bad_option("case", "This case was not read from files.", "Give the path of its folder.")


def _path_between(folder: Path, target: Path) -> str:
    try:
        return Path(os.path.relpath(target.resolve(), folder.resolve())).as_posix()
    except ValueError:  # another Windows drive
        return target.resolve().as_posix()
