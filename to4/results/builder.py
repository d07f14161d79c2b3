"""The one builder of a document: a book of lines with what its readers must be told."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from reports.document import Document
from statements import Book, Finding, Findings, Values
from statements.findings import by_cause
from statements.passing_notes import kept_notes
from to4.version import PRODUCER


class DocumentBuilder:
    """Fill `book` and the front matter, then call `document`. `name` is the stem of its files."""

    def __init__(
        self,
        name: str,
        title: str,
        *,
        basis: Iterable[str] = (),
        notices: Iterable[str] = (),
        findings: Iterable[Finding] = (),
    ) -> None:
        self.name = name
        self.title = title
        self.book = Book()
        self.basis = list(basis)
        self.notices = list(notices)
        self.findings = Findings(findings)
        self.particulars: list[tuple[str, str]] = []
        self.bounds: dict[str, tuple[Decimal | None, Decimal | None]] = {}

    def document(
        self,
        subtitle: str,
        *,
        values: Values | None = None,
        headline: Sequence[str] = (),
        data: Mapping[str, Any] | None = None,
        **others: Any,
    ) -> Document:
        """Evaluate the book, unless `values` are given. `others` are further fields of Document."""
        return Document(
            name=self.name,
            title=self.title,
            subtitle=subtitle,
            values=Values(self.book) if values is None else values,
            producer=PRODUCER,
            particulars=self.particulars,
            notices=list(dict.fromkeys(self.notices)),
            basis=list(dict.fromkeys(self.basis)),
            findings=by_cause([*self.findings, *kept_notes()]),
            headline=headline,
            bounds=self.bounds,
            data=data or {},
            **others,
        )
