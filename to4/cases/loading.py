"""From a path to a case: files, edits, changes, the previous cycle and stand-ins."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from form1_inputs.case import Case, Entry
from form1_inputs.case.changes import Change
from form1_inputs.case.model import CaseOrigin
from form1_inputs.case.reader import read_case
from statements import Finding, InputError, Source, Values, problem, refuse
from statements.atomic import guarding_inputs, note_read
from statements.units import round_half_up
from to4.cases.changes import apply_changes
from to4.cases.handover import check_handover, without_mended
from to4.cases.validation import validate
from to4.formula.assembly import assemble

_SAVED_SUFFIXES = (".json", ".xlsx", ".xlsm")
# What a cycle hands to the next: its result, and the item that it becomes.
CARRIED = {"true_up": "previous_true_up", "interest_true_up": "previous_interest_true_up"}


def load_case(
    given: Case | Path, *, estimate: bool = False, changes: Sequence[Change] = ()
) -> Case:
    """Load a case that can be computed, or raise InputError with all that is wrong with it."""
    case = prepare_case(given, estimate=estimate, changes=changes)
    refuse(validate(case), "" if isinstance(given, Case) else str(given))
    return case


def load_chain(
    given: Case | Path, *, estimate: bool = False, changes: Sequence[Change] = ()
) -> list[Case]:
    """Load a case and all its previous cycles, oldest first. Only the case itself is changed."""
    case = load_case(given, estimate=estimate, changes=changes)
    earlier = previous_path(case, path_of(given))
    return [*(load_chain(earlier, estimate=estimate) if earlier else ()), case]


def prepare_case(
    given: Case | Path,
    *,
    estimate: bool = False,
    changes: Sequence[Change] = (),
    later: tuple[Path, ...] = (),
) -> Case:
    """Load a case as far as it can be read; `validate` tells what is wrong with it.

    `later` is the chain of cases that have named this one as their previous cycle.
    """
    case = given if isinstance(given, Case) else _read(given, estimate, later)
    for file in case.origin.files:
        note_read(file)
    if estimate and case.problems:
        # What is missing is not the user's to mend, and would bury what is.
        case = case.model_copy(update={"unread": case.unread | {("*", "*", "*")}})
    elif estimate and not case.is_estimate:
        from to4.cases.estimate import estimate as with_stand_ins

        case = with_stand_ins(case)
    # Changes come last, so that other stand-ins stay put, as they do in a workbook or a sweep.
    return without_mended(apply_changes(case, changes))


def _read(path: Path, estimate: bool, later: tuple[Path, ...]) -> Case:
    with guarding_inputs() as files:
        if is_saved_filing(path):
            from form1_inputs.saved import read_saved

            saved = read_saved(path)
            case = apply_changes(saved.case, saved.edits)
        else:
            folder = case_folder(path)
            case = _with_previous(read_case(folder), folder, estimate, (*later, folder.resolve()))
    return case.model_copy(update={"origin": CaseOrigin(path.absolute(), frozenset(files))})


def path_of(given: Case | Path) -> Path | None:
    """Where a case is kept. One that a program made is kept nowhere."""
    return given.origin.path if isinstance(given, Case) else given


def output_folder(given: Case | Path) -> Path:
    """Where a filing goes by default: out, in the case's folder or beside the saved filing."""
    path = path_of(given) or Path()
    return (path.parent if is_saved_filing(path) else case_folder(path)) / "out"


def is_saved_filing(path: Path) -> bool:
    return path.suffix.lower() in _SAVED_SUFFIXES and not path.is_dir()


def case_folder(path: Path) -> Path:
    """The folder of a case, which may be named by its case.toml."""
    return path.parent if path.name.lower() == "case.toml" else path


def previous_path(case: Case, path: Path | None) -> Path | None:
    """Where the case at `path` says that its previous cycle is. Either kind of slash will do."""
    if case.previous is None or path is None or is_saved_filing(path):
        return None
    return case_folder(path) / case.previous.value.replace("\\", "/")


def compute(case: Case) -> Values:
    """The figures of a complete case, without the readings' effects."""
    return Values(assemble(case, with_effects=False).book)


def carried_entries(values: Values, year: int, origin: str) -> tuple[Entry, ...]:
    """A cycle's true-ups, in cents, as inputs of the cycle whose base year is `year`."""
    return tuple(
        Entry(
            item=item,
            period=str(year),
            amount=round_half_up(values[result], 2),
            source=Source(origin, text=f"its {result}"),
        )
        for result, item in CARRIED.items()
    )


def _with_previous(case: Case, folder: Path, estimate: bool, chain: tuple[Path, ...]) -> Case:
    path = previous_path(case, folder)
    if path is None or case.previous is None:
        return case
    named, source = case.previous.value, case.previous.source

    def failed(*problems: Finding) -> Case:
        return case.model_copy(update={"problems": (*case.problems, *problems)})

    def mistake(message: str, cure: str) -> Case:
        return failed(problem("previous", source, message, cure, "previous"))

    cure = "Give the path, from this case's folder, of the cycle before it."
    if not path.exists():
        return mistake(f"There is nothing at {named!r}.", cure)
    if case_folder(path).resolve() in chain:
        return mistake(f"{named!r} leads back to a case in this chain, which makes a loop.", cure)
    try:
        previous = prepare_case(path, estimate=estimate, later=chain)
        refuse(validate(previous))
        values = compute(previous)
    except InputError as error:
        return failed(*(_seen_from_later(each, named) for each in error.problems))
    if previous.cycle != case.cycle - 1:
        return mistake(f"{named!r} is Cycle {previous.cycle}, not Cycle {case.cycle - 1}.", cure)
    remarks = check_handover(case, previous, values, _read_previous(previous))
    carried = carried_entries(values, case.base_year, named)
    return case.model_copy(update={"carried": carried, "remarks": (*case.remarks, *remarks)})


def _read_previous(case: Case) -> Case | None:
    """The cycle before one that has loaded, read without the chain behind it."""
    path = previous_path(case, case.origin.path)
    if path is None:
        return None
    return _read(path, False, ()) if is_saved_filing(path) else read_case(case_folder(path))


def _seen_from_later(finding: Finding, folder: str) -> Finding:
    file = "/".join(filter(None, (folder, finding.source.file)))
    return replace(finding, source=replace(finding.source, file=file))
