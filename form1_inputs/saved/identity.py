"""Whether a file is a filing of ours that this release can read, and what reading it remarks."""

import hashlib
from collections.abc import Iterable

from form1_inputs.case import Case
from form1_inputs.common.limits import refusal
from form1_inputs.common.names import quoted
from statements import Finding, InputError
from statements.options import option

# The newest layout of filing.json and of the workbook that can be read. Format 2 only adds keys
# to the inputs, and a case from format 1 takes each as empty.
FORMAT = 2
BUILD_AGAIN = "Use the case's folder, or write the file again with to4 build."
# These are about one file, and are not handed on to the files that are built from it.
_OWN_CHECKS = ("altered_formula", "not_read", "edited_figures")


def not_ours(name: str, kind: str) -> InputError:
    message = f"It is not a {kind} that to4 wrote, so it cannot be used as a case."
    cure = (
        "Name a case's folder, or the filing.xlsx or filing.json from to4 build. To check "
        f"another program's figures, give them to to4 review with {option('filed')}."
    )
    return refusal(name, message, cure, "not_a_filing")


def check_identity(name: str, version: str, document: object) -> None:
    if version.removesuffix(".0") not in map(str, range(1, FORMAT + 1)):
        message = f"It is in format {quoted(version)}, and this to4 reads formats 1 to {FORMAT}."
        cure = "Install a newer to4." if version.isdigit() else BUILD_AGAIN
        raise refusal(name, message, cure, "format")
    if document != "filing":
        message = f"It is to4's {quoted(document)} output, not a filing, and holds no case."
        cure = "Name a case's folder, or the filing.xlsx or filing.json from to4 build."
        raise refusal(name, message, cure, "not_a_filing")


def with_findings(case: Case, findings: Iterable[Finding]) -> Case:
    found = list(findings)
    remarks = [each for each in case.remarks if each.check not in _OWN_CHECKS]
    remarks += (each for each in found if each.severity != "error")
    problems = (*case.problems, *(each for each in found if each.severity == "error"))
    return case.model_copy(update={"remarks": tuple(dict.fromkeys(remarks)), "problems": problems})


def with_digest(case: Case, name: str, content: bytes) -> Case:
    """Record an edited file as one of the case's sources."""
    digests = case.digests | {name: hashlib.sha256(content).hexdigest()}
    return case.model_copy(update={"digests": digests})
