"""What `calc` would warn of, for a document that reads more than one case."""

from collections.abc import Iterable
from dataclasses import replace

from form1_inputs.case import Case
from statements import Finding
from to4.cases.validation import validate


def input_warnings(named_cases: Iterable[tuple[str, Case]]) -> list[Finding]:
    """List the cases' warnings, each with the name of its case in front of its place."""
    warnings = (
        _placed(finding, name)
        for name, case in named_cases
        for finding in validate(case)
        if finding.severity == "warning"
    )
    return list(dict.fromkeys(warnings))


def _placed(finding: Finding, name: str) -> Finding:
    file = finding.source.file
    if file.partition(",")[0] == name:  # A saved filing is its own only file.
        return finding
    return replace(finding, source=replace(finding.source, file=f"{name}: {file}".rstrip(": ")))
