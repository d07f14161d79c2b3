"""Joining rendered parts into one file, with the bookmarks and links that run between them."""

from collections.abc import Sequence
from io import BytesIO
from typing import Any, cast

from pypdf import PdfReader, PdfWriter
from pypdf.generic import (
    ArrayObject,
    DictionaryObject,
    Fit,
    FloatObject,
    NameObject,
    NullObject,
    RectangleObject,
    TextStringObject,
)

from reports.document import Document
from reports.pdf.pages import Page
from reports.pdf.rows import MARGIN
from reports.typesetting import printable

_HEADROOM = 14  # shown above the place that a link leads to
_TAG_LENGTH = 6


def merge(
    document: Document, pages: Sequence[Page], parts: Sequence[bytes], renderer: str
) -> bytes:
    writer = PdfWriter()
    writer.pdf_header = "%PDF-1.7"
    for part in parts:
        for page in PdfReader(BytesIO(part)).pages:
            writer.add_page(page)
    if len(writer.pages) != len(pages):
        raise RuntimeError(f"{len(pages)} pages were laid out and {len(writer.pages)} rendered.")
    _retag_fonts(writer)
    _add_bookmarks(writer, pages)
    _add_links(writer, pages)
    title = printable(": ".join(filter(None, (document.title, document.subtitle))))
    writer.add_metadata(
        {"/Title": title, "/Creator": printable(document.author), "/Producer": renderer}
    )
    writer.root_object[NameObject("/Lang")] = TextStringObject("en-US")
    writer.page_mode = "/UseOutlines"
    stream = BytesIO()
    writer.write(stream)
    return stream.getvalue()


def _retag_fonts(writer: PdfWriter) -> None:
    """Give each subset of a font its own name, as some printers confuse those of one name."""
    fonts = {
        reference.idnum: reference.get_object()
        for page in writer.pages
        for reference in cast(Any, page["/Resources"])["/Font"].values()
    }
    for number, font in enumerate(each for each in fonts.values() if "/BaseFont" in each):
        tag = "".join(chr(ord("A") + int(digit)) for digit in f"{number:0{_TAG_LENGTH}}")
        name = NameObject(f"/{tag}+{font['/BaseFont'].partition('+')[2]}")
        inner = font["/DescendantFonts"][0].get_object() if "/DescendantFonts" in font else font
        font[NameObject("/BaseFont")] = inner[NameObject("/BaseFont")] = name
        inner["/FontDescriptor"][NameObject("/FontName")] = name


def _add_bookmarks(writer: PdfWriter, pages: Sequence[Page]) -> None:
    """Bookmark each section, and under it each heading and titled table."""
    parent = None
    for index, page in enumerate(pages):
        marks = [(depth, False, each.caption) for depth, each in page.sections if each.caption]
        marks += [(depth, True, each.bookmark) for depth, each in page.rows if each.bookmark]
        for depth, is_inner, title in sorted(marks):
            fit = Fit.xyz(0, _top(page, depth))
            under = parent if is_inner else None
            item = writer.add_outline_item(
                title=printable(title), page_number=index, parent=under, fit=fit, is_open=False
            )
            parent = parent if is_inner else item


def _add_links(writer: PdfWriter, pages: Sequence[Page]) -> None:
    places = {
        section: (sheet.indirect_reference, FloatObject(_top(page, depth)))
        for page, sheet in zip(pages, writer.pages, strict=True)
        for depth, section in page.sections
    }
    for index, page in enumerate(pages):
        for depth, row in page.rows:
            if row.target is None:
                continue
            sheet, top = places[row.target]
            edge = page.paper.height - depth
            area = MARGIN, edge - row.height, page.paper.width - MARGIN, edge
            place = ArrayObject([sheet, NameObject("/XYZ"), FloatObject(0), top, NullObject()])
            go = _dictionary(S=NameObject("/GoTo"), D=place)
            link = _dictionary(
                Type=NameObject("/Annot"),
                Subtype=NameObject("/Link"),
                Rect=RectangleObject(area),
                Border=ArrayObject([FloatObject(0)] * 3),
                A=go,
            )
            writer.add_annotation(index, link)


def _top(page: Page, depth: float) -> float:
    """The height that a link shows. A page's first section is shown from the very top."""
    is_first = depth < page.paper.height / 5
    return page.paper.height if is_first else round(page.paper.height - depth + _HEADROOM, 1)


def _dictionary(**entries: object) -> DictionaryObject:
    return DictionaryObject({NameObject(f"/{key}"): value for key, value in entries.items()})
