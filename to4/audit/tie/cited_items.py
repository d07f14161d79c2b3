"""Which of the formula's items a Form 1 citation names, and which it rules out."""

from form1_inputs.case.items import ITEMS
from form1_inputs.form1.citations import FormCitation
from form1_inputs.form1.lines import LINES, PAGE_OF, SUMS
from form1_inputs.form1.pages import FormPlace
from to4.audit.tie.vocabulary import INPUT_WORDINGS

_ITEM_AT = {
    FormPlace(line.page, line.line, column): item
    for item, line in LINES.items()
    for column in line.columns
}


def cited_item(citation: FormCitation | None) -> str | None:
    """The item whose very line a citation names."""
    if not citation or citation.is_partial or any(term.sign < 0 for term in citation.terms):
        return None
    names = {_ITEM_AT.get(place) for place in citation.places}
    if len(names) == 1 and (name := next(iter(names))) in ITEMS:
        return name
    return next((item for item, parts in SUMS.items() if names == set(parts)), None)


def may_be_cited(name: str, citation: FormCitation | None) -> bool:
    """Whether a citation, which is not of an item's very line, leaves room for that item."""
    if not citation or not citation.places:
        return True
    if name in LINES:
        # Another column of its line, such as depreciation without amortization, is not the item.
        is_whole = citation.is_footnote or not citation.is_partial
        return is_whole and all(_ITEM_AT.get(place) == name for place in citation.places)
    if name in ITEMS and not INPUT_WORDINGS[name].pages:
        return name not in PAGE_OF
    return all(place.schedule in INPUT_WORDINGS[name].pages for place in citation.places)
