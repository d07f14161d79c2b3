"""A citation of Form 1 as a utility's spreadsheet writes it, such as "p336.7.b&c&d"."""

import re
from dataclasses import dataclass, replace

from form1_inputs.form1.citation_terms import CitedTerm, read_terms
from form1_inputs.form1.pages import FormPlace, year_before

FORM_1 = re.compile(
    r"(?i)(?<![a-z])(?:ferc\s*)?(?:(?:form|fm)\s*(?:no\.?|#|-)?\s*|ff\s*-?|ferc[\s-]*|f)1"
    r"(?![\d]|-f\b)"
)
_THREE_DIGITS = re.compile(r"[1-4]\d\d")
_DASHES = re.compile("[\u2010-\u2015\u2212]")
_NOTE = re.compile(r"[(\[]?\b(?:see\s+)?notes?\s+\w{1,2}\b(?:\s*(?:,|&|and)\s*\w{1,2}\b)*[)\]]?")
_FOOTNOTE = re.compile(r"foot\s?notes?|\bfn\b|\bftn")
# The amount is only a part of the line, or the line is only where its working starts.
_PARTIAL = re.compile(
    r"\bportion|\bpart(?:ial)?\b|\bincluded in|\bwithin\b|\bdetail"
    r"|\b(?:company|co\.|plant|internal) (?:records|books)|\badjust|\ballocat"
    r"|\b(?:excl\w*\b|net of)(?! (?:form +)?p?\d{3}\.\d)"
    r"|\b13.?(?:month|mo\b|point)|\bshare of"
)
_GOES_ON = re.compile(
    r"\s*[)\]]?\s*(?:[+&x]\s|[*/]|(?:less|minus|plus|times)\b|-\s*(?:\d|line|ln|att|sch|w[ps]))"
)
# "Line 58, column g, of page 207"
_PAGE_LAST = re.compile(
    r"^(\W*(?:form\W+)?(?:lines?|lns?|l|col(?:umn)?s?)\b(?:(?!page|pg)[^p])*?)"
    r"\W*(?:of\W+)?((?:form\W+)?(?:page|pg|p)\W*\d{3}(?:-\d{3})?)(?![.\d]|\W+(?:l|c|\d))"
)
# "Page 207, Total Transmission Plant, line 58"
_TITLE = re.compile(
    r"(?<=\d{3}),? \(?(?!col|less|and|plus|minus)[a-z]{4}[a-z &]{0,60}\)?,(?= (?:line|ln)\b)"
)
# What a citation is for, where a text has several: "Col 2: …", or "… for end of year".
_SUBJECT = re.compile(r"([^:=;]{1,40}?) ?[:=] ")
_OF_ONE_END = re.compile(r"(?i)\b(?:for|beg(?:in\w*)?|end(?:ing)?|[be]oy|opening|closing|dec\w*)\b")
_BETWEEN_CITATIONS = (
    re.compile(r"\s*[;\n|]\s*"),
    re.compile(
        r"(?i)(?:,| and| /) (?=(?:[^:,]{1,20}: )?(?:f[fm]1 |form 1 )?"
        r"(?:p\w{0,3}\.? ?)?[1-4]\d\d\W)"
    ),
)
# "336.7.bcd"
_COLUMNS_RUN_TOGETHER = re.compile(r"(?:(?<=\d)|(?<=\d\.))(?=[b-f]{2})b?c?d?e?f?\b")
_AVERAGE = re.compile(r"\bav(?:era)?ge?\b|/\s*2\b")
_NEGATED = re.compile(r"\bnegative\b|\bneg\b|\bas (?:a )?credit")
_YEAR_BEFORE = re.compile(r"\b(?:prior|previous|preceding|last)[\s-]+(?:year|yr)|\bpy\b")


@dataclass(frozen=True, slots=True)
class FormCitation:
    """The places that a text cites, to be added up with their signs.

    With no `terms`, it names a page but no line, or a page that to4 does not read.
    """

    text: str
    terms: tuple[CitedTerm, ...]
    is_partial: bool = False  # a footnote or a part of the line, which need not equal it
    is_footnote: bool = False
    has_note: bool = False  # it refers to one of the workbook's own notes
    is_average: bool = False  # the mean of an opening and a closing balance
    is_negated: bool = False  # "enter negative"
    is_last_years: bool = False  # it is the year before's Form 1 that is meant

    @property
    def places(self) -> tuple[FormPlace, ...]:
        return tuple(term.place for term in self.terms)

    def __str__(self) -> str:
        """In the usual spelling, as "321.112.b - 321.96.b"."""
        parts = [f"{'+' if term.sign > 0 else '-'} {term.place}" for term in self.terms]
        joined = " ".join(parts).removeprefix("+ ")
        return f"({joined}) / 2" if self.is_average else joined or self.text

    def ends(self) -> "tuple[FormCitation, FormCitation] | None":
        """The opening and the closing citation, if this one names both ends of the year."""
        opening = {year_before(place) for place in self.places}
        first = tuple(term for term in self.terms if term.place in opening)
        last = tuple(term for term in self.terms if year_before(term.place) in self.places)
        if not first or len(first) + len(last) != len(self.terms):
            return None
        whole = replace(self, is_average=False, is_last_years=False)
        return replace(whole, terms=first), replace(whole, terms=last)


def parse_citation(text: str, under_form1_heading: bool = False) -> FormCitation | None:
    """Read the citation in a text, which may hold other words. None if it has none.

    Under a heading that names Form 1, bare numbers such as "207.58" are taken for one too.
    """
    if len(text) > 300 or not _THREE_DIGITS.search(text):
        return None
    lower = _DASHES.sub("-", text.lower())
    plain, notes = _NOTE.subn(" ", lower)
    plain, marks = FORM_1.subn(" form ", plain)
    plain = _TITLE.sub(" ", _PAGE_LAST.sub(r"\2 \1", plain))
    plain = _COLUMNS_RUN_TOGETHER.sub(lambda run: "&".join(run[0]), plain)
    read = read_terms(plain, is_form1=bool(marks) or under_form1_heading)
    if read is None:
        return None
    terms, rest = read
    citation = FormCitation(
        text.strip(),
        terms,
        has_note=bool(notes),
        is_negated=bool(_NEGATED.search(plain)),
        is_last_years=bool(_YEAR_BEFORE.search(plain)),
    )
    # The sum of an opening and a closing balance means nothing, so their mean is meant.
    if citation.ends() and all(term.sign > 0 for term in terms):
        return replace(citation, is_average=True, is_last_years=False)
    is_partial = _PARTIAL.search(plain) or _GOES_ON.match(rest) or _AVERAGE.search(plain)
    is_footnote = bool(_FOOTNOTE.search(plain)) and not is_partial
    return replace(citation, is_partial=bool(is_partial) or is_footnote, is_footnote=is_footnote)


def parse_citations(text: str) -> list[tuple[str, FormCitation]]:
    """Each citation of a text that gives one for each of several amounts, with its subject if any.

    Empty for any other text, whose places, if it has several, are to be added up.
    """
    for separator in _BETWEEN_CITATIONS:
        found = []
        for clause in filter(_THREE_DIGITS.search, separator.split(text)):
            named = _SUBJECT.match(clause)
            if named and (FORM_1.search(named[1]) or _THREE_DIGITS.search(named[1])):
                named = None
            citation = parse_citation(clause[named.end() :] if named else clause)
            if not citation or not (named or _OF_ONE_END.search(clause)):
                break
            found.append((named[1] if named else "", citation))
        else:
            if len(found) > 1:
                return found
    return []
