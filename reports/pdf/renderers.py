"""HTML in, PDF out: with WeasyPrint where it works, and otherwise with plutoprint.

WeasyPrint needs the system's Pango. It runs in processes of its own, which halves its time and
keeps whatever a missing or broken Pango prints, raises or crashes away from the user.
plutoprint's wheel holds all that it needs.
"""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from reports.pdf.typefaces import FACES
from reports.writing import PdfUnavailableError
from statements import InputError, Source, problem

CHOICE = "TO4_PDF_RENDERER"
_SCRIPT = Path(__file__).with_name("weasyprint_script.py")
_PROCESSES = 2


@contextmanager
def begun(stylesheet: str, parts: Sequence[str]) -> Iterator[Callable[[], tuple[str, list[bytes]]]]:
    """Begin the parts. The function that is yielded gives the renderer's name and their PDFs."""
    chosen = os.environ.get(CHOICE, "").strip().lower()
    if chosen not in ("", "weasyprint", "plutoprint"):
        message = f"{chosen!r} is not a PDF renderer."
        cure = "Set it to weasyprint or plutoprint, or leave it unset."
        raise InputError(problem("usage", Source(CHOICE), message, cure))
    with ExitStack() as stack:
        collect = None if chosen == "plutoprint" else _start_weasyprint(stylesheet, parts, stack)

        def finish() -> tuple[str, list[bytes]]:
            if collect and (rendered := collect()):
                return "WeasyPrint", rendered
            if chosen == "weasyprint":
                raise PdfUnavailableError(
                    f"{CHOICE} asks for WeasyPrint, which does not work here. Unset it, or run "
                    "`python -m weasyprint --info` to see why."
                )
            return "plutoprint", _with_plutoprint(stylesheet, parts)

        yield finish


def _start_weasyprint(
    stylesheet: str, parts: Sequence[str], stack: ExitStack
) -> Callable[[], list[bytes] | None] | None:
    """Share the parts among processes. The function returned waits for their PDFs, if any."""
    # In a program that embeds Python, sys.executable is that program.
    if not Path(sys.executable or "").name.lower().startswith("python"):
        return None
    try:
        folder = Path(stack.enter_context(TemporaryDirectory(ignore_cleanup_errors=True)))
        (folder / "pages.css").write_text(stylesheet, encoding="utf-8")
        files = [folder / f"{index}.html" for index in range(len(parts))]
        for file, part in zip(files, parts, strict=True):
            file.write_bytes(part.encode())
        processes = [
            stack.enter_context(_process(folder, [files[index].name for index in share]))
            for share in _shares(parts)
        ]
    except OSError:
        return None

    def collect() -> list[bytes] | None:
        if any(process.wait() for process in processes):
            return None
        return [file.with_suffix(".pdf").read_bytes() for file in files]

    return collect


def _shares(parts: Sequence[str]) -> list[list[int]]:
    """The indexes of the parts for each process, even by their number of cells."""
    sizes = [part.count("<td") for part in parts]
    shares: list[list[int]] = [[] for _ in range(min(_PROCESSES, os.cpu_count() or 1, len(parts)))]
    for index in sorted(range(len(parts)), key=sizes.__getitem__, reverse=True):
        min(shares, key=lambda share: sum(sizes[each] + 1 for each in share)).append(index)
    return shares


@contextmanager
def _process(folder: Path, pages: Sequence[str]) -> Iterator[subprocess.Popen[bytes]]:
    """A plain subprocess, as multiprocessing would run the user's script over again."""
    with subprocess.Popen(
        [sys.executable, "-P", _SCRIPT, *(folder / name for name in ("pages.css", *pages))],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        # WeasyPrint copies fonts to a temporary folder, which a killed process would leave.
        env=os.environ | {"TMPDIR": str(folder)},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def _with_plutoprint(stylesheet: str, parts: Sequence[str]) -> list[bytes]:
    try:
        import plutoprint
    except (ImportError, OSError) as error:
        raise PdfUnavailableError(
            f"Neither WeasyPrint nor plutoprint works here ({error}). Install Pango: on macOS, "
            "brew install pango; on Debian or Ubuntu, sudo apt install libpangoft2-1.0-0 "
            "libharfbuzz-subset0. On Windows, install to4 again."
        ) from error
    fonts = {
        face.path.name: plutoprint.ResourceData(face.path.read_bytes(), "font/ttf")
        for face in FACES
        if face.path.name in stylesheet
    }

    class FontsOnly(plutoprint.ResourceFetcher):
        def fetch_url(self, url: str) -> plutoprint.ResourceData:
            return fonts.get(url.rpartition("/")[2]) or plutoprint.ResourceData(b"")

    rendered = []
    for part in parts:
        book, stream = plutoprint.Book(plutoprint.PAGE_SIZE_LETTER), BytesIO()
        book.custom_resource_fetcher = FontsOnly()
        book.load_html(part, user_style=stylesheet)
        book.write_to_pdf_stream(stream)
        rendered.append(stream.getvalue())
    return rendered
