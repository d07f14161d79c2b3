"""From a path to a case: files, edits, changes, the previous cycle and stand-ins."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from form1_inputs.case import Case, Entry
from form1_inputs.case.changes import Change
from form1_inputs.case.reader import read_case
from statements import Finding, InputError, Source, Values, problem, refuse
from statements.units import round_half_up
from to4.cases.changes import apply_changes
from to4.cases.validation import validate
from to4.formula.assembly import assemble

_SAVED_SUFFIXES = (".json", ".xlsx", ".xlsm")
# What a cycle hands to the next: its result, and the item that it becomes.
CARRIED = {"true_up": "previous_true_up", "interest_true_up": "previous_interest_true_up"}


def load_case(path: Path, *, estimate: bool = False, changes: Sequence[Change] = ()) -> Case:
    """A case that can be computed, or an InputError with everything that is wrong with it."""
    case = prepare_case(path, estimate=estimate, changes=changes)
    refuse(validate(case), str(path))
    return case


def prepare_case(
    path: Path,
    *,
    estimate: bool = False,
    changes: Sequence[Change] = (),
    later: tuple[Path, ...] = (),
) -> Case:
    """A case as far as it can be read; `validate` tells what is wrong with it.

    `later` is the chain of cases that have named this one as their previous cycle.
    """
    if is_saved_filing(path):
        from form1_inputs.saved import read_saved

        saved = read_saved(path)
        case = apply_changes(saved.case, saved.edits)
    else:
        folder = case_folder(path)
        case = _with_previous(read_case(folder), folder, estimate, (*later, folder.resolve()))
    if estimate and case.problems:
        # What is missing is not the user's to mend, and would bury what is.
        case = case.model_copy(update={"unread": case.unread | {("*", "*", "*")}})
    elif estimate and not case.is_estimate:
        from to4.cases.estimate import estimate as with_stand_ins

        case = with_stand_ins(case)
    # Changes come last, so that other stand-ins stay put, as they do in a workbook or a sweep.
    return apply_changes(case, changes)


def is_saved_filing(path: Path) -> bool:
    return path.suffix.lower() in _SAVED_SUFFIXES and not path.is_dir()


def case_folder(path: Path) -> Path:
    """The folder of a case, which may be named by its case.toml."""
    return path.parent if path.name.lower() == "case.toml" else path


def previous_path(case: Case, path: Path) -> Path | None:
    """Where the case at `path` says that its previous cycle is. Either kind of slash will do."""
    if case.previous is None or is_saved_filing(path):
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
    return case.model_copy(update={"carried": carried_entries(values, case.base_year, named)})


def _seen_from_later(finding: Finding, folder: str) -> Finding:
    file = "/".join(filter(None, (folder, finding.source.file)))
    return replace(finding, source=replace(finding.source, file=file))
