"""Writing a document's files: all that were asked for, or none."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from reports.document import Document
from statements.atomic import write_files
from statements.options import bad_option

# Each module has `render(document) -> bytes`, and is imported only when its format is wanted.
_WRITERS = {
    "pdf": "reports.pdf",
    "xlsx": "reports.workbook",
    "html": "reports.page",
    "json": "reports.json_file",
    "csv": "reports.csv_file",
}
FORMATS = tuple(_WRITERS)


class PdfUnavailableError(Exception):
    """No renderer works here. The message says what to do."""


@dataclass(frozen=True, slots=True)
class Written:
    paths: list[Path]
    pdf_problem: str = ""  # why there is no PDF
    warnings: Sequence[str] = ()


def check_formats(formats: Sequence[str]) -> None:
    unknown = [name for name in formats if name not in FORMATS]
    if unknown or not formats:
        message = f"{unknown[0]!r} is not a format." if unknown else "No format is named."
        raise bad_option("format", message, f"Choose from {','.join(FORMATS)}.")


def write_document(
    document: Document,
    folder: Path,
    formats: Sequence[str] = FORMATS,
    progress: Callable[[str], None] = lambda step: None,
) -> Written:
    check_formats(formats)
    contents, pdf_problem, warnings = _rendered(document, folder, formats, progress)
    if document.companion and contents:
        first = next(name for name in FORMATS if _path(document, folder, name) in contents)
        contents |= _rendered(document.companion, folder, [first], progress)[0]
    write_files(contents)
    pdf = _path(document, folder, "pdf")
    if pdf_problem and pdf.is_file():
        pdf_problem += f" The {pdf.name} in {folder} is from an earlier run."
    return Written(list(contents), pdf_problem, warnings)


def _path(document: Document, folder: Path, format: str) -> Path:
    return folder / f"{document.stem or document.name}.{format}"


def _rendered(
    document: Document, folder: Path, formats: Sequence[str], progress: Callable[[str], None]
) -> tuple[dict[Path, bytes], str, list[str]]:
    """Each file's content, why there is no PDF, and any warnings."""
    paths = {name: _path(document, folder, name) for name in formats}
    contents: dict[Path, bytes] = {}
    pdf_problem = ""
    warnings: list[str] = []
    with ExitStack() as stack:
        # The PDF is begun first and finished last: other processes work on it meanwhile.
        if pdf := paths.get("pdf"):
            progress(f"Laying out {pdf.name}")
            rendering = import_module(_WRITERS["pdf"]).rendering(document, warnings.append)
            finish_pdf = stack.enter_context(rendering)
        for name, path in paths.items():
            if path != pdf:
                progress(f"Making {path.name}")
                own = document.own_formats.get(name)
                contents[path] = own() if own else import_module(_WRITERS[name]).render(document)
        if pdf:
            progress(f"Making {pdf.name}")
            try:
                contents[pdf] = finish_pdf()
            except PdfUnavailableError as error:
                pdf_problem = f"{pdf.name} was not written. {error}"
    return (
        {path: contents[path] for path in paths.values() if path in contents},
        pdf_problem,
        warnings,
    )
