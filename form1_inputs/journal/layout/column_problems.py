"""The columns that an export lacks, or has twice."""

import re
from collections.abc import Iterator

from form1_inputs.common.names import fold, nearest, quoted
from form1_inputs.journal.layout.model import JournalLayout
from form1_inputs.journal.mapping import JournalMap
from form1_inputs.tables import units
from form1_inputs.tables.dates import is_month_name
from statements import Finding, Source, problem

_NO_MONTH = re.compile(
    r"total|\bq(tr|uarter)? ?\d|\d(st|nd|rd|th) q|\bh[12]\b"
    r"|ytd|budget|forecast|plan|var|prior|\bpy\b|%",
    re.IGNORECASE,
)


def column_problems(layout: JournalLayout, mapping: JournalMap) -> Iterator[Finding]:
    header, source = layout.header, layout.source
    folded = [fold(units.split_unit(text[:200])[0]) for text in header.texts]
    missing = [r for r, n in mapping.columns.items() if fold(units.split_unit(n)[0]) not in folded]
    if "account" not in header.roles and not layout.accounts_are_headings:
        missing.append("account")
    if unread := _unread_months(layout):
        message = f"The column {quoted(unread[0])} may be a month, but cannot be read as one."
        cure = "Head each month with its year in full, as Jan 2017. If it is none, delete it."
        yield problem("column", source, message, cure)
    elif not layout.series and not {"debit", "credit"} & {*missing}:
        missing.append("amount")
    if any(each.contains for each in mapping.filters) and layout.text_column is None:
        missing.append("description")
    spare = [header.texts[index] for index in layout.free_columns if header.texts[index]]
    for role in dict.fromkeys(missing):
        close = nearest(mapping.columns[role], spare) if role in mapping.columns else None
        yield missing_column(source, role, close)
    for name in mapping.named_columns:
        if layout.column_named(name) is None:
            message = (
                f"Lines are to be chosen by a column of text, {quoted(name)}, that is not there."
            )
            yield problem(
                "column", source, message, f"It has: {', '.join(filter(None, header.texts))}."
            )
    used = [*(n for r, n in header.roles.items() if r not in ("name", "entry")), *layout.amounts]
    twice = [text for n in used if (text := header.texts[n]) and folded.count(folded[n]) > 1]
    for text in twice[:1]:
        message = f"The column {quoted(text)} is given twice."
        yield problem("column", source, message, "Give each column its own name, or keep one.")


def _unread_months(layout: JournalLayout) -> list[str]:
    """Headers among the months across, or like months, that are neither read nor harmless."""
    texts, across = layout.header.texts, sorted(layout.header.across)
    spare = [n for n in layout.free_columns if texts[n] and not _NO_MONTH.search(texts[n])]
    if across:
        return [texts[n] for n in spare if across[0] < n < across[-1]]
    named = [texts[n] for n in spare if is_month_name(texts[n].strip("0123456789-/ "))]
    return [] if layout.series else named


def missing_column(source: Source, role: str, close: str | None = None) -> Finding:
    what = "amount, nor for both debit and credit" if role == "amount" else role
    example = f'{role.partition(",")[0]} = "{close or "Its Header"}"'
    cure = f"Export one, or name it in the mapping, under [columns], as {example}."
    if role == "amount":
        cure += " It must hold actuals, in US dollars."
    return problem("column", source, f"No column was found for {what}.", cure)
