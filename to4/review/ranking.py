"""The order of a review's findings."""

from collections.abc import Iterable

from statements import Finding, Severity

SEVERITIES: tuple[Severity, ...] = ("error", "warning", "note")


def has_error(findings: Iterable[Finding]) -> bool:
    return any(finding.severity == "error" for finding in findings)


def ranked(findings: Iterable[Finding]) -> list[Finding]:
    """Errors of unknown effect, which could be the largest; then by dollars; then the rest."""

    def rank(finding: Finding) -> tuple[object, ...]:
        severity = SEVERITIES.index(finding.severity)
        if finding.effect is None:
            return (2 if severity else 0), 0, severity
        return 1, finding.effect.copy_abs().copy_negate(), severity

    return sorted(dict.fromkeys(findings), key=rank)
