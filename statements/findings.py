"""Things a user must be told: refusals, warnings and notes."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from statements.causes import by_cause
from statements.sources import Source

Severity = Literal["error", "warning", "note"]


@dataclass(frozen=True, slots=True)
class Finding:
    """One problem or remark. `name` is the item, parameter or project that it is about."""

    check: str
    severity: Severity
    message: str
    source: Source = field(default_factory=Source)
    name: str = ""
    cure: str = ""
    citation: str = ""
    expected: str = ""
    found: str = ""
    effect: Decimal | None = None

    @property
    def where(self) -> str:
        return ", ".join(part for part in (self.source.place, self.name) if part)

    def __str__(self) -> str:
        text = f"{self.message} {self.cure}".strip()
        return f"{self.where}: {text}" if self.where else text


def problem(check: str, source: Source, message: str, cure: str, name: str = "") -> Finding:
    """An error in the input. The message and the cure are whole sentences."""
    return Finding(check, "error", message, source, name, cure)


def warning(
    check: str, source: Source, message: str, cure: str = "", name: str = "", citation: str = ""
) -> Finding:
    """Something doubtful that does not stop the calculation."""
    return Finding(check, "warning", message, source, name, cure, citation)


class Findings(list[Finding]):
    """Collects what a reader or a calculation has to say, so that all of it is told in one run."""

    def error(self, check: str, source: Source, message: str, cure: str, name: str = "") -> None:
        self.append(problem(check, source, message, cure, name))

    def warn(
        self,
        check: str,
        source: Source,
        message: str,
        cure: str = "",
        name: str = "",
        citation: str = "",
    ) -> None:
        self.append(warning(check, source, message, cure, name, citation))

    def note(self, check: str, source: Source, message: str, name: str = "") -> None:
        self.append(Finding(check, "note", message, source, name))


class CurableError(ValueError):
    """A value cannot be used, raised where its file and row are not known.

    The reason and the cure are whole sentences. The caller makes a finding of them.
    """

    def __init__(self, reason: str, cure: str) -> None:
        super().__init__(f"{reason} {cure}")
        self.reason = reason
        self.cure = cure


class InputError(Exception):
    """The input cannot be used. Carries every problem that was found, one for each cause."""

    def __init__(self, problems: Finding | Iterable[Finding], origin: str = "") -> None:
        self.problems = (problems,) if isinstance(problems, Finding) else tuple(by_cause(problems))
        self.origin = origin
        super().__init__(self.problems, origin)

    def __str__(self) -> str:
        count = len(self.problems)
        title = "1 problem" if count == 1 else f"{count} problems"
        if self.origin:
            title += f" in {self.origin}"
        return "\n".join([f"{title}:", *(f"  {each}" for each in self.problems)])


def refuse(problems: Iterable[Finding], origin: str = "") -> None:
    """Raise one InputError with all the errors among `problems`, if there are any."""
    errors = [each for each in problems if each.severity == "error"]
    if errors:
        raise InputError(errors, origin)
