"""A document as a PDF on US Letter paper.

`layout` breaks the document into lines and pages, `markup` puts the pages into HTML in parts,
`render_process` has WeasyPrint render the parts in two processes, and `merge` joins them.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from reports.document import Document
from reports.pdf.render_process import RenderProcesses

# A book with fewer lines is rendered before a second process could start.
_FEWEST_LINES_TO_SHARE = 400


def render(document: Document) -> bytes:
    """Make the PDF. Raises PdfUnavailableError if WeasyPrint's libraries are missing."""
    with rendering(document) as finish:
        return finish()


@contextmanager
def rendering(document: Document) -> Iterator[Callable[[], bytes]]:
    """Begin the PDF in a second process, so that other work can be done before it is finished."""
    with RenderProcesses(wants_second=len(document.values) >= _FEWEST_LINES_TO_SHARE) as processes:
        # Imported only now, while the second process is starting.
        from reports.pdf import layout, markup

        pages = layout.lay_out(document)
        processes.begin(markup.stylesheet(), markup.parts(document, pages))

        def finish() -> bytes:
            from reports.pdf.merge import merge

            return merge(document, pages, processes.finish())

        yield finish
