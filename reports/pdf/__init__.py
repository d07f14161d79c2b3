"""A document as a PDF on US Letter paper.

`layout` breaks the document into lines and pages, `markup` puts the pages into HTML in parts,
`workshop` has WeasyPrint render the parts in two processes, and `binding` joins them.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from reports.document import Document
from reports.pdf.render_process import Workshop

# A book with fewer lines is rendered before a second process could start.
_FEWEST_LINES_TO_SHARE = 400


def render(document: Document) -> bytes:
    """Raises PdfUnavailableError where WeasyPrint's system libraries are missing."""
    with rendering(document) as finish:
        return finish()


@contextmanager
def rendering(document: Document) -> Iterator[Callable[[], bytes]]:
    """Begin the PDF in a second process, so that other work can be done before it is finished."""
    with Workshop(wants_help=len(document.values) >= _FEWEST_LINES_TO_SHARE) as workshop:
        # Imported only now, while the second process is starting.
        from reports.pdf import layout, markup

        pages = layout.lay_out(document)
        workshop.begin(markup.stylesheet(), markup.parts(document, pages))

        def finish() -> bytes:
            from reports.pdf.merge import bind

            return bind(document, pages, workshop.finish())

        yield finish
