"""What every function of `to4.api` returns."""

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from reports.document import Document
from reports.writing import FORMATS, Written, write_document
from statements import Finding, Values
from statements.atomic import guarding_inputs
from statements.trace import Explanation, explain

if TYPE_CHECKING:
    import pandas


class Result(Mapping[str, Decimal]):
    """A calculation's figures by id, unrounded, with its findings."""

    def __init__(
        self,
        document: Document,
        for_files: Callable[[Sequence[str]], Document] | None = None,
        *,
        subject: Values | None = None,
    ) -> None:
        """`for_files` gives a fuller document for some formats, where that is slow to make.

        `subject` is the filing that a review or a sweep is of, in which its figures are traced.
        """
        self.document = document
        self.findings: tuple[Finding, ...] = tuple(document.findings)
        # The files that it was computed from, which `write` never replaces.
        self.files_read: frozenset[Path] = frozenset()
        self._for_files = for_files
        self._subject = subject
        self._figures = document.figures()

    def __getitem__(self, id: str) -> Decimal:
        return self._figures[id]

    def __iter__(self) -> Iterator[str]:
        return iter(self._figures)

    def __len__(self) -> int:
        return len(self._figures)

    def __repr__(self) -> str:
        return f"<Result of {self.document.title}: {self.document.subtitle}>"

    def __str__(self) -> str:
        from reports.terminal import render

        return render(self.document)

    def _repr_html_(self) -> str:
        from reports.notebook import render

        return render(self.document)

    @property
    def data(self) -> Mapping[str, Any]:
        """What the command's JSON has beside figures and findings, such as a diff's changes."""
        return self.document.data

    def explain(self, id: str, depth: int | None = None) -> Explanation:
        """A figure's formula, citation and operands, as a tree that ends in files and rows."""
        if self._subject is not None and (id in self._subject or id.lower() in self._subject):
            return explain(self._subject, id, depth)
        return explain(self.document.values, id, depth)

    def explanation_text(self, explanation: Explanation) -> str:
        """A trace as it is printed, under what its reader must be told."""
        from reports.terminal import harmless

        return harmless("\n".join([*self.document.notices, str(explanation)]))

    def write(
        self, folder: str | PathLike[str], formats: Sequence[str] | str = FORMATS
    ) -> list[Path]:
        """Write the PDF, workbook, web page, JSON and CSV, and return their paths.

        If no PDF can be made here, the rest are written and a warning is issued.
        """
        formats = formats.split(",") if isinstance(formats, str) else formats
        written = write_result(self, Path(folder), formats)
        for message in filter(None, [written.pdf_problem, *written.warnings]):
            warnings.warn(message, stacklevel=2)
        return written.paths

    def to_frame(self) -> "pandas.DataFrame":
        """One row a figure, indexed by id. Values stay Decimal."""
        import pandas

        from reports.listing import listing

        return pandas.DataFrame(listing(self.document.values)).set_index("id")


def write_result(
    result: Result,
    folder: Path,
    formats: Sequence[str],
    progress: Callable[[str], None] = lambda step: None,
) -> Written:
    """Write a result's files, for `Result.write` and for the command line alike."""
    document = result._for_files(formats) if result._for_files else result.document
    with guarding_inputs(result.files_read):
        return write_document(document, folder, formats, progress)
