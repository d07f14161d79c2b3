"""One calculation's book, with what its readers must be told."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from form1_inputs.tables.illustrative import illustrative_notices
from reports.document import Document
from statements import Book, Finding, Line, Role, Row, Source, Statement, Unit, Values, refuse
from to4.cases.bounds import NOT_NEGATIVE, Bounds, bounds_by_unit
from to4.tac.terms import BASIS
from to4.version import PRODUCER, __version__


class Job:
    def __init__(self, name: str, title: str, *remarks: Iterable[Finding]) -> None:
        self.book = Book()
        # Not "Summary", which is the key of an included filing's.
        self.summary = self.book.statement("TAC", "Summary")
        self.findings = [remark for group in remarks for remark in group]
        self.notices: list[str] = []
        self.basis = [BASIS]
        self.particulars: list[tuple[str, str]] = []
        # For the inputs whose units do not tell their limits.
        self.bounds: dict[str, Bounds] = {}
        # Findings that depend on computed values.
        self.checks: list[Callable[[Values], Iterable[Finding]]] = []
        self._name = name
        self._title = title
        self._inputs: dict[Hashable, Line] = {}
        self._parameters: dict[str, Line] = {}
        self._parameter_sheet: Statement | None = None

    def enter(
        self, row: Row, column: str, value: Decimal, source: Source, identity: Hashable
    ) -> Line:
        """An input where it is first used, and a reference to that wherever it is used again."""
        if identity in self._inputs:
            return row.line(column, self._inputs[identity])
        self._inputs[identity] = row.input(column, value, source)
        return self._inputs[identity]

    def open_parameters(self) -> Statement:
        """The statement of parameters takes its place in the book at the first call."""
        if self._parameter_sheet is None:
            self._parameter_sheet = self.book.statement("Parameters", "Parameters")
        return self._parameter_sheet

    def parameter(
        self, id: str, label: str, value: Decimal, source: Source, cite: str, unit: Unit
    ) -> Line:
        """A parameter stands once, on a statement of its own."""
        if id not in self._parameters:
            sheet = self.open_parameters()
            line = sheet.input(id, label, value, source, cite, unit, role=Role.PARAMETER)
            self._parameters[id] = line
            if unit.kind == "dollars":
                self.bounds[id] = NOT_NEGATIVE
        return self._parameters[id]

    def warn(
        self, check: str, message: str, source: Source, name: str = "", cure: str = ""
    ) -> None:
        self.findings.append(Finding(check, "warning", message, source, name, cure))

    def note(self, check: str, message: str, source: Source, name: str = "") -> None:
        self.findings.append(Finding(check, "note", message, source, name))

    def document(
        self, subtitle: str, headline: Sequence[Line] = (), data: Mapping[str, Any] | None = None
    ) -> Document:
        values = Values(self.book)
        found = [*self.findings, *(each for check in self.checks for each in check(values))]
        findings = list(dict.fromkeys(found))
        refuse(findings)
        made_up = [each for each in findings if each.check == "illustrative"]
        notices = [*self.notices, *illustrative_notices(each.source.file for each in made_up)]
        return Document(
            name=self._name,
            title=self._title,
            subtitle=subtitle,
            values=values,
            producer=PRODUCER,
            particulars=self.particulars,
            notices=list(dict.fromkeys(notices)),
            basis=list(dict.fromkeys(self.basis)),
            findings=[each for each in findings if each not in made_up],
            headline=[line.id for line in headline],
            bounds=bounds_by_unit(self.book) | self.bounds,
            data={"version": __version__, **(data or {})},
        )


def span(items: Iterable[object]) -> str:
    """ "2008-03 to 2009-03", or the one item."""
    first, *rest = items
    return f"{first} to {rest[-1]}" if rest else str(first)
