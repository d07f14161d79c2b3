"""The builder of every access charge document."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from itertools import chain
from typing import Any

from form1_inputs.tables.illustrative import illustrative_notices
from form1_inputs.tac.checks import ESTIMATED
from reports.document import Document
from statements import Finding, Line, Role, Row, Source, Statement, Unit, Values, refuse
from to4.cases.bounds import NOT_NEGATIVE, bounds_by_unit
from to4.results.builder import DocumentBuilder
from to4.tac.terms import BASIS
from to4.version import __version__


class ChargeBuilder(DocumentBuilder):
    """Builds a book in which each input and parameter stands once, however many periods use it."""

    def __init__(self, name: str, title: str, *remarks: Iterable[Finding]) -> None:
        super().__init__(name, title, basis=[BASIS], findings=chain(*remarks))
        # Not "Summary", which is the key of an included filing's.
        self.summary = self.book.statement("TAC", "Summary")
        # Findings that depend on computed values.
        self.checks: list[Callable[[Values], Iterable[Finding]]] = []
        self._inputs: dict[Hashable, Line] = {}
        self._parameter_sheet: Statement | None = None

    def input_once(
        self, row: Row, column: str, value: Decimal, source: Source, identity: Hashable
    ) -> Line:
        """Enter an input where it is first used, and refer to that wherever it is used again."""
        if identity in self._inputs:
            return row.line(column, self._inputs[identity])
        self._inputs[identity] = row.input(column, value, source)
        return self._inputs[identity]

    def parameter_sheet(self) -> Statement:
        """Get the statement of parameters, which takes its place in the book at the first call."""
        if self._parameter_sheet is None:
            self._parameter_sheet = self.book.statement("Parameters", "Parameters")
        return self._parameter_sheet

    def parameter(
        self, id: str, label: str, value: Decimal, source: Source, cite: str, unit: Unit
    ) -> Line:
        """Get a parameter's line, entering it on the statement of parameters if it is new."""
        if id not in self._inputs:
            sheet = self.parameter_sheet()
            line = sheet.input(id, label, value, source, cite, unit, role=Role.PARAMETER)
            self._inputs[id] = line
            if unit.kind == "dollars":
                self.bounds[id] = NOT_NEGATIVE
        return self._inputs[id]

    def finish(
        self,
        subtitle: str,
        headline: Sequence[Line] = (),
        data: Mapping[str, Any] | None = None,
        **others: Any,
    ) -> Document:
        """Evaluate the book and run the checks. Raises InputError if any finding is an error."""
        values = Values(self.book)
        found = dict.fromkeys(chain(self.findings, *(check(values) for check in self.checks)))
        refuse(found)
        illustrative = [each for each in found if each.check == "illustrative"]
        self.notices += illustrative_notices(each.source.file for each in illustrative)
        estimated = [each for each in found if each.check == ESTIMATED]
        self.notices += (
            f"ESTIMATE. {each.source.file} has an estimated filing." for each in estimated
        )
        self.findings[:] = [each for each in found if each not in (*illustrative, *estimated)]
        self.bounds = bounds_by_unit(self.book) | self.bounds
        ids, data = [line.id for line in headline], {"version": __version__, **(data or {})}
        return self.document(subtitle, values=values, headline=ids, data=data, **others)
