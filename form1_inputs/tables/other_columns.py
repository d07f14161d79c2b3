"""Columns that name no field: passed over with a note, unless one may be a misspelled field."""

import re
from collections.abc import Sequence

from form1_inputs.common.names import fold, nearest, quoted, suggest
from form1_inputs.tables.cells import Sheet, cell_text
from form1_inputs.tables.dates import is_month_name
from form1_inputs.tables.fields import RATE, Field
from form1_inputs.tables.header import COMMENTARY, Header, needed
from form1_inputs.tables.units import split_unit
from statements import Finding, Findings, Source
from statements.places import column_letters

_SHORT_FORMS = {"high voltage": "hv", "low voltage": "lv", "trueup": "true up"}
_MONTH_CURE = "If it is a month, write it with its year in full, as 2017-12 or Dec 2017."


def header_findings(sheet: Sheet, header: Header, fields: Sequence[Field], file: str) -> Findings:
    """What is wrong with a header, and a note of the columns that are passed over."""
    source, findings = Source(file, header.row), Findings()
    missing = header.missing(fields)
    absent = [e for e in fields if e.name not in (*header.present, *COMMENTARY)]
    passed, months = [], []
    for index in sorted(header.unknown):
        text = cell_text(header.cells[index])
        place = f"{quoted(text)}, in column {column_letters(index)}"
        has_figures = any(
            RATE.accepts(row[index]) for row in sheet.rows[header.row :] if index < len(row)
        )
        if _may_be_month(text, index, header, has_figures=has_figures):
            months.append(place)
        elif meant := _meant(text, absent, header, has_figures=has_figures):
            missing = [name for name in missing if name != meant]
            cure = f"{suggest(meant, [meant])} If not, remove it or give it another name."
            findings.error("column", source, f"{place}, is an unknown column.", cure)
        else:
            passed.append(quoted(text))
    if months:
        more = f" So are {len(months) - 1} more like it." if months[1:] else ""
        findings.error("column", source, f"{months[0]}, is an unknown column.{more}", _MONTH_CURE)
        missing = []
    for first, second in header.twice:
        message = (
            f"Columns {column_letters(first)} and {column_letters(second)} are both "
            f"{quoted(header.cells[first])}: the column is given twice."
        )
        findings.error("column", source, message, "Keep one of them.")
    for name in missing:
        cure = f"Add it. The columns needed are {needed(fields)}."
        if passed:
            cure += f" It has {', '.join(passed[:10])}, which to4 does not know."
        findings.error("column", source, f"The column {name} is missing.", cure)
    note = cell_text(header.cells[header.columns["note"]]) if "note" in header.columns else ""
    if fold(note).startswith(("remark", "comment")):
        message = f"The column {quoted(note)} was passed over, except as each row's note."
        findings.note("column", source, message)
    if passed:
        findings.append(passed_over(source, passed))
    return findings


def passed_over(source: Source, names: Sequence[str]) -> Finding:
    what = "columns {} were" if names[1:] else "column {} was"
    message = f"The {what.format(', '.join(names))} passed over: to4 has no use for such a column."
    return Finding("column", "note", message, source)


def _may_be_month(text: str, index: int, header: Header, *, has_figures: bool) -> bool:
    if is_month_name(text.strip("0123456789-/ ")):
        return bool(header.across) or has_figures
    if not (header.across and has_figures):
        return False
    return header.across[0] < index < header.across[-1] or bool(re.search(r"\d\d", text))


def _meant(text: str, absent: Sequence[Field], header: Header, *, has_figures: bool) -> str | None:
    """The absent field that a header may be meant for."""
    name = split_unit(text[:200])[0]
    for each in sorted(absent, key=lambda each: -_likeness(name, each)):
        is_near = nearest(name, (each.name, *each.aliases), cutoff=0.6 if each.required else 0.78)
        # Two letters swapped are too much of a short name for that: "khw".
        if is_near or sorted(fold(name)) == sorted(fold(each.name)):
            return each.name
    if not has_figures:
        return None
    # Figures under "HV %" or "True-up billed" are not to be dropped either.
    words = _words(name) - {word for known in header.present for word in _words(known)}
    shared = {e.name: len(words & _words(e.name)) for e in absent if e.kind.is_number}
    return max((each for each in shared if shared[each]), key=shared.__getitem__, default=None)


def _likeness(name: str, field: Field) -> float:
    from difflib import SequenceMatcher

    return SequenceMatcher(None, fold(name), fold(field.name)).ratio()


def _words(text: str) -> set[str]:
    spaced = " ".join(re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).lower()))
    for long, short in _SHORT_FORMS.items():
        spaced = spaced.replace(long, short)
    return set(spaced.split()) - {"of", "in", "to", "per", "and"}
