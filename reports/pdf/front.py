"""The pages besides the statements: the cover, the contents and the notes."""

from collections.abc import Iterator, Mapping, Sequence

from reports.document import Document, Formalities
from reports.pdf.figures import figure
from reports.pdf.rows import (
    ENTRY,
    HEAD,
    HEADING,
    HEADLINE,
    LINE,
    NOTICE,
    PARTICULAR,
    PORTRAIT,
    PROSE,
    SHORT_TITLE,
    SUBHEAD,
    SUBTITLE,
    TITLE,
    Grid,
    PageRow,
    Paper,
    RowStyle,
    Section,
    Text,
    captioned,
    paragraph,
    space,
)
from reports.pdf.tables import number_width
from statements import Finding
from statements.units import DOLLARS, show

_NOT_USED = "Not used by this formula"
_KEY = (
    "Negative amounts are in parentheses. Figures are rounded only for printing, so a total may "
    "differ from the sum of its printed parts. A reference gives a line's rule, or {source}: "
    "“line 3” is in the same statement, and a line elsewhere has its statement's "
    "name before it. Under each table are the rules of its columns: “(b)” is column (b) of the "
    "same line, “prior (b)” that of the line above, and a matching row is one of the same name."
)
_SOURCE = "the file and row of an input"
_FILED_SOURCE = "the source of a figure"
_FILED_KEY = (
    "Form 1 is cited by page, line and column: 207.58.g is page 207, line 58, column (g). "
    "“WP” is a work paper, and “Misc” the Miscellaneous Statement. A number in square brackets "
    "marks a footnote, which is printed at the end of its statement."
)


def cover(document: Document, *, alone: bool) -> Section:
    """Lay out the cover. Unless `alone`, the contents share its page."""
    formalities = document.formalities
    rows = [
        *(_forum(formalities) if formalities else []),
        *paragraph(document.title, PORTRAIT, TITLE),
        *paragraph(document.subtitle, PORTRAIT, SUBTITLE),
        space(20),
        *_particulars(document.particulars, PORTRAIT, PARTICULAR),
        space(26),
        *_notices(document, PORTRAIT),
        space(14),
        *(paragraph("Basis", PORTRAIT, HEADING, keep=True) if document.basis else []),
        *_basis(document, PORTRAIT),
        space(10),
        *(
            _attestation(formalities)
            if formalities
            else paragraph(f"Prepared with {document.producer}.", PORTRAIT)
        ),
    ]
    drop = max(0, min(150 if alone else 30, 640 - sum(row.height for row in rows)))
    return Section("", PORTRAIT, [[PageRow(drop), *rows]])


def _forum(formalities: Formalities) -> Iterator[PageRow]:
    for text in formalities.forum:
        yield from Grid([PORTRAIT.room]).row(HEADLINE, Text(text, "centre"))
    yield space(30)


def _attestation(formalities: Formalities) -> Iterator[PageRow]:
    yield from paragraph("Attestation", PORTRAIT, HEADING, keep=True)
    yield from paragraph(formalities.attestation, PORTRAIT, keep=True)
    yield space(22)
    yield from _particulars(formalities.signature, PORTRAIT, PARTICULAR)


def title_block(document: Document, paper: Paper) -> Section:
    """Lay out a short document's title and notices, at the top of its first page."""
    rows = [
        *paragraph(document.title, paper, SHORT_TITLE),
        *paragraph(document.subtitle, paper, SUBHEAD),
        *_particulars(document.particulars, paper, LINE),
        space(5),
        *_notices(document, paper),
        *_basis(document, paper),
    ]
    return Section("", paper, [rows])


def contents(
    entries: Sequence[Section | str], pages: Mapping[Section, int], *, is_filed: bool
) -> Section:
    """Lay out the contents. An entry that is only a caption is a statement that is not used."""
    grid = Grid([PORTRAIT.room - 145, 111, 34], banded=True)
    grid.head = grid.continued_head = [
        grid.short_row(HEAD, Text("Statement", span=2), Text("Page", "right"))
    ]
    rows = []
    for entry in entries:
        if isinstance(entry, str):
            rows += grid.row(ENTRY, Text(entry, "quiet"), Text(_NOT_USED, "right quiet", 2))
            continue
        for row in grid.row(ENTRY, Text(entry.caption, span=2), Text(str(pages[entry]), "right")):
            row.target = entry
            rows.append(row)
    heading = paragraph("How to Read the Statements", PORTRAIT, HEADING, keep=True)
    texts = [_KEY.format(source=_FILED_SOURCE if is_filed else _SOURCE), *[_FILED_KEY] * is_filed]
    key = [space(12), *heading, *(row for text in texts for row in paragraph(text, PORTRAIT))]
    return captioned("Contents", PORTRAIT, [rows, key])


def notes(findings: Sequence[Finding], paper: Paper) -> Section:
    has_effects = any(finding.effect is not None for finding in findings)
    number, kind, effect = number_width(len(findings)), 42, [80] * has_effects
    grid = Grid([number, kind, paper.room - number - kind - sum(effect), *effect], banded=True)
    headings = [Text("No.", "right"), Text("Kind"), Text("Note"), Text("Effect (dollars)", "right")]
    grid.head = grid.continued_head = [grid.short_row(HEAD, *headings[: len(grid.widths)])]
    rows = []
    for index, finding in enumerate(findings, 1):
        cells = [
            Text(str(index), "right quiet"),
            Text(finding.severity.capitalize()),
            Text(_wording(finding)),
            Text("") if finding.effect is None else figure(show(finding.effect, DOLLARS)),
        ]
        rows += grid.row(PROSE, *cells[: len(grid.widths)])
    return captioned("Notes and Warnings", paper, [rows])


def _wording(finding: Finding) -> str:
    details = {"Expected": finding.expected, "Found": finding.found, "See": finding.citation}
    return " ".join([str(finding), *(f"{name}: {text}." for name, text in details.items() if text)])


def _particulars(
    pairs: Sequence[tuple[str, str]], paper: Paper, style: RowStyle
) -> Iterator[PageRow]:
    grid = Grid([style.size * 14, paper.room - style.size * 14])
    for label, text in pairs:
        yield from grid.row(style, Text(label, "quiet"), Text(text))


def _notices(document: Document, paper: Paper) -> Iterator[PageRow]:
    for notice in document.notices:
        yield from (*paragraph(notice, paper, NOTICE), PageRow(4))


def _basis(document: Document, paper: Paper) -> Iterator[PageRow]:
    for text in document.basis:
        yield from paragraph(text, paper)
