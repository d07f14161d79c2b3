"""Reading a case's folder."""

from pathlib import Path

from form1_inputs.case import Case
from form1_inputs.case.amendments import declared_names
from form1_inputs.case.folder import look_in
from form1_inputs.case.settings import read_settings
from form1_inputs.case.tables import TableReader
from form1_inputs.tables.toml_file import TomlFile
from statements import Finding, InputError


def read_case(folder: Path) -> Case:
    """All that can be read, with what is wrong in `problems`.

    Raises InputError, with the tables' problems too, only where no case can be formed.
    """
    found = look_in(folder)
    settings, findings = _settings(found.settings)
    reader = TableReader(settings, declared_names(found.settings) if settings is None else ())
    for name in found.unusable:
        reader.mark_unreadable(name)
    tables = {name: getattr(reader, name)(path) for name, path in found.tables.items()}
    findings += [*found.findings, *reader.findings]
    problems = tuple(each for each in findings if each.severity == "error")
    if settings is None:
        raise InputError(problems, str(folder))
    return settings.model_copy(
        update={
            **tables,
            "problems": problems,
            "unread": frozenset(reader.unread),
            "remarks": tuple(each for each in findings if each.severity != "error"),
            "digests": settings.digests | reader.digests,
        }
    )


def _settings(path: Path | None) -> tuple[Case | None, list[Finding]]:
    if path is None:
        return None, []
    try:
        file = TomlFile(path)
    except InputError as error:
        return None, list(error.problems)
    return read_settings(file), [*file.problems, *file.remarks]
