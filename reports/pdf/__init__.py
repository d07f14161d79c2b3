"""A document as a PDF on US Letter paper.

`layout` breaks the document into lines and pages, `markup` puts the pages into HTML in parts,
`renderers` has WeasyPrint or plutoprint render the parts, and `merge` joins them.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from reports.document import Document


def render(document: Document) -> bytes:
    """Make the PDF. Raises PdfUnavailableError if no renderer can be loaded."""
    with rendering(document) as finish:
        return finish()


@contextmanager
def rendering(
    document: Document, warn: Callable[[str], None] = lambda message: None
) -> Iterator[Callable[[], bytes]]:
    """Begin the PDF, so that other work can be done before it is finished.

    `warn` is told of any characters that no font has.
    """
    from reports.pdf import layout, markup, renderers, typefaces

    pages = layout.lay_out(document)
    parts = markup.parts(document, pages)
    faces, unpackaged = typefaces.needed_for(parts)
    samples = [typefaces.sample_pages(unpackaged)] if unpackaged else []
    with renderers.begun(markup.stylesheet(faces), [*parts, *samples]) as finish_parts:

        def finish() -> bytes:
            from reports.pdf.merge import merge

            renderer, rendered = finish_parts()
            if samples and (missing := typefaces.undrawn(unpackaged, rendered.pop())):
                warn(typefaces.missing_message(missing))
            return merge(document, pages, rendered, renderer)

        yield finish
