"""Pages as HTML, in parts that can be rendered apart."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby

from jinja2 import Environment, PackageLoader, StrictUndefined, Template, select_autoescape

from reports.document import Document
from reports.pdf import rows
from reports.pdf.pages import FOOT, TOP, Page, footer
from reports.pdf.typefaces import FAMILIES, Face

# Rendering takes time and memory by the cell. Parts are small enough for two processes to share
# them evenly, and depend on the document alone, so that the file is the same however it was made.
_CELLS_IN_PART = 700
_MOST_CELLS_IN_PART = 2500
_PARTS = 12


def stylesheet(faces: Sequence[Face]) -> str:
    return _template("pages.css").render(
        rows=rows, faces=faces, families=FAMILIES, top=TOP, foot=FOOT
    )


def parts(document: Document, pages: Sequence[Page]) -> list[str]:
    sheets = [
        {"runs": _runs(page), "footer": footer(document, page.paper, number, len(pages))}
        for number, page in enumerate(pages, 1)
    ]
    render = _template("pages.html").render
    return [render(paper=pages[part.start].paper, pages=sheets[part]) for part in _slices(pages)]


def _runs(page: Page) -> list[tuple[rows.Grid | None, list[rows.PageRow]]]:
    runs = groupby((row for _, row in page.rows), lambda row: row.grid)
    return [(grid, list(run)) for grid, run in runs]


def _slices(pages: Sequence[Page]) -> Iterator[slice]:
    sizes = [sum(len(row.cells) for _, row in page.rows) for page in pages]
    enough = min(max(_CELLS_IN_PART, sum(sizes) / _PARTS), _MOST_CELLS_IN_PART)
    start = 0
    for stop in range(1, len(pages) + 1):
        # plutoprint gives all the pages of a part one size.
        is_last = stop == len(pages) or pages[stop].paper != pages[start].paper
        if is_last or sum(sizes[start:stop]) >= enough:
            yield slice(start, stop)
            start = stop


@cache
def _template(name: str) -> Template:
    environment = Environment(
        loader=PackageLoader("reports.pdf"),
        autoescape=select_autoescape(),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(name)
