"""A whole document as pages."""

from collections import defaultdict
from collections.abc import Iterable

from reports.document import Document
from reports.pdf import front
from reports.pdf.pages import Page, Paginator
from reports.pdf.rows import PORTRAIT, Section
from reports.pdf.sections import section_of

_MOST_STATEMENTS_WITHOUT_COVER = 2
_MOST_ENTRIES_ON_COVER = 8
# A statement with this key lists the findings itself.
_FINDINGS = "Findings"


def lay_out(document: Document) -> list[Page]:
    printed = [statement for statement in document.statements if statement.printed]
    entries = [section_of(each, document) if each.used else each.caption for each in printed]
    sections = [entry for entry in entries if isinstance(entry, Section)]
    is_short = len(sections) <= _MOST_STATEMENTS_WITHOUT_COVER
    paper = sections[0].paper if sections else PORTRAIT
    if not is_short:
        sections[1].starts_page = True
    if document.findings and all(statement.key != _FINDINGS for statement in printed):
        notes = front.notes(document.findings, paper)
        entries.insert(1, notes)
        sections.insert(1, notes)
    if is_short:
        return _pages(
            document, [front.title_block(document, paper), *sections], opens_document=True
        )
    body = _pages(document, sections, opens_document=False)

    def front_matter(numbers: dict[Section, int]) -> list[Page]:
        contents = front.contents(entries, numbers, is_filed=bool(document.formalities))
        contents.starts_page = len(entries) > _MOST_ENTRIES_ON_COVER
        cover = front.cover(document, alone=contents.starts_page)
        return _pages(document, [cover, contents], opens_document=True)

    first = len(front_matter(defaultdict(int))) + 1
    numbers = {each: n for n, page in enumerate(body, first) for _, each in page.sections}
    return front_matter(numbers) + body


def _pages(document: Document, sections: Iterable[Section], *, opens_document: bool) -> list[Page]:
    paginator = Paginator(document, opens_document=opens_document)
    for section in sections:
        paginator.place(section)
    return paginator.pages
