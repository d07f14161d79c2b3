"""Saying in plain words what a formula does and what it should, and writing it put right."""

import math
import re
from collections.abc import Sequence

from form1_inputs.spreadsheet.addresses import CellAddress
from statements import Severity
from to4.audit.references.comparing import Verdict
from to4.audit.references.expressions import (
    Expression,
    linked_cell,
    negated,
    signed_leaves,
    written,
)
from to4.audit.references.outline import Outline, name_words
from to4.audit.suspects import Suspect

ALLOCATOR = re.compile(r"(?i)allocat(?:or|ion (?:factor|ratio|%|percent))|\b(?:ratio|factor)\b")
_ROUNDED = re.compile(r"=\+?(ROUND(?:UP|DOWN)?)\((?:[^()]|\([^()]*\))*, ?(-?\d+)\)", re.IGNORECASE)
_RANGE = re.compile(r"\d:\$?[A-Z]")
_ASIDE = re.compile(r"(?i) ?[(\[][^()\[\]]*\b(?:lines?|lns?|notes?)\b[^()\[\]]*[)\]]")
_MOST_NAMED = 3
_LONGEST_FORMULA = 90


class Describer:
    def __init__(self, outline: Outline) -> None:
        self._outline = outline
        self._probe = outline.probe
        self._workbook = outline.workbook

    def subject(self, id: str) -> str:
        label = self._workbook.labels.of(id)
        return _bare(label.name) or f"The figure at {label.place}"

    def place(self, id: str, seen_from: str) -> str:
        """A cell's line and label, with its sheet and page if they are not the reader's."""
        there, here = CellAddress.of(id), CellAddress.of(seen_from)
        if there.sheet not in self._outline.sheets:
            return id
        if not self._probe.is_amount(id):
            return f"the empty cell {written(id, here.sheet)}"
        label = self._workbook.labels.of(id)
        if there[:2] == here[:2]:
            column = f"column ({label.mark})" if label.mark else there.a1
            return f"{column} ({label.heading})" if label.heading else column
        place = label.place
        if there.sheet == here.sheet:
            place = place.removeprefix(f"{there.sheet}, ")
            if label.page == self._workbook.labels.of(seen_from).page:
                place = place.removeprefix(f"page {label.page}, ")
        name = label.name
        if (there.sheet, there.column) == (here.sheet, here.column):
            place, name = place.removesuffix(f", column ({label.mark})"), label.label
        return f"{place} ({_bare(name)})" if _bare(name) else place

    def formula(self, id: str, stated: Expression) -> str:
        """The formula put right, rounded as it is now, and guarded if it would divide by zero."""
        text = written(stated, CellAddress.of(id).sheet)
        if rounded := _ROUNDED.fullmatch(self._workbook.model.formula(id) or ""):
            text = f"{rounded[1]}({text},{rounded[2]})"
        return f"=IFERROR({text},0)" if math.isnan(self._probe.amount(stated)) else f"={text}"

    def suspect(
        self, id: str, stated: Expression, check: str, message: str, severity: Severity = "error"
    ) -> Suspect:
        """`message` follows the line's name. A fault that changes nothing today is less grave."""
        right, is_typed = self.formula(id, stated), self._probe.is_typed(id)
        message = f"{self.subject(id)} {message}"
        if len(right) <= _LONGEST_FORMULA:
            message += f" The formula should be {right}."
        if self._is_same_today(id, stated):
            message += " The two are equal with today's inputs."
            severity = "note" if is_typed or severity == "note" else "warning"
        return Suspect("typed_over" if is_typed else check, severity, id, message, right)

    def _is_same_today(self, id: str, stated: Expression) -> bool:
        right, value = self._probe.amount(stated), self._probe.value(id)
        right = 0.0 if math.isnan(right) else right
        # A number carried by hand is rounded as it is shown.
        is_carried = self._probe.is_typed(id) and math.isclose(right, value, rel_tol=1e-5)
        return is_carried or math.isclose(right, value, rel_tol=1e-12)

    def of_verdict(self, verdict: Verdict, stated: Expression) -> Suspect:
        check, deed = self.deed(verdict, stated)
        is_sure = verdict.reference.is_firm and (verdict.is_typed or verdict.formula is not None)
        message = f'{deed}. Its reference reads "{verdict.reference.text}".'
        if self._has_name_of_source(verdict):
            is_sure = False
            message += " It has the name of the line that it takes, so the reference may be wrong."
        elif self._would_strand_source(verdict):
            is_sure = False
            message += " Nothing else takes that line, so the reference may be out of date."
        return self.suspect(verdict.cell, stated, check, message, "error" if is_sure else "warning")

    def _has_name_of_source(self, verdict: Verdict) -> bool:
        if not (linked_cell(verdict.formula) and verdict.stray and verdict.lacking):
            return False
        cells = verdict.cell, verdict.stray[0], verdict.lacking[0]
        own, taken, named = (name_words(self._outline.label(id)) for id in cells)
        return own == taken and len(own & named) * 2 < len(own)

    def _would_strand_source(self, verdict: Verdict) -> bool:
        """Whether following the reference would leave one line unused, and use another again."""
        if verdict.formula is None or not len(verdict.stray) == len(verdict.lacking) == 1:
            return False
        (taken,), (named,), model = verdict.stray, verdict.lacking, self._workbook.model
        first, second = CellAddress.of(taken), CellAddress.of(named)
        is_beside = first.sheet == second.sheet and abs(first.row - second.row) == 1
        is_needed = self._probe.value(taken) and model.dependents(taken) == [verdict.cell]
        return bool(is_beside and is_needed and model.dependents(named))

    def deed(self, verdict: Verdict, stated: Expression) -> tuple[str, str]:
        """The kind of fault, and what the formula does."""
        id, stray, lacking = verdict.cell, verdict.stray, verdict.lacking
        formula = self._workbook.model.formula(id) or ""
        if verdict.is_typed:
            right = self._probe.amount(stated)
            gives = (
                ""
                if math.isnan(right)
                else f" where its lines give {self._workbook.shown_as(id, right)}"
            )
            return "typed_over", f"is typed as {self._workbook.shown(id)}{gives}"
        if stray and lacking and verdict.formula is not None:
            is_allocator = all(map(self._is_allocator, lacking))
            deed = f"takes {self._places(stray, id)} in place of {self._places(lacking, id)}"
            return "wrong_allocator" if is_allocator else "wrong_reference", deed
        constants = " and ".join(f"{each:,.15g}" for each in verdict.constants)
        if lacking and constants and not _RANGE.search(formula):
            return "plug", f"has the constant {constants} in place of {self._places(lacking, id)}"
        if lacking:
            check = "short_range" if _RANGE.search(formula) else "wrong_reference"
            return check, f"leaves out {self._places(lacking, id)}"
        if stray:
            return "wrong_reference", f"also takes {self._places(stray, id)}"
        if turned := self._turned(verdict, stated):
            is_whole = linked_cell(stated) or len(turned) == len(verdict.shared)
            what = "" if is_whole else f" for {self._places(turned, id)}"
            return "wrong_sign", f"has the opposite sign{what}"
        if constants:
            return "plug", f"has the constant {constants} in its formula"
        return "wrong_reference", f"works its lines as {formula}"

    def _turned(self, verdict: Verdict, stated: Expression) -> list[str]:
        def terms(expression: Expression | None) -> dict[int, str]:
            leaves = signed_leaves(0.0 if expression is None else expression)
            return {
                self._probe.residue(leaf if sign > 0 else negated(leaf)): leaf
                for leaf, sign in leaves
                if isinstance(leaf, str)
            }

        taken = terms(verdict.formula)
        return [id for residue, id in terms(stated).items() if residue and residue not in taken]

    def _is_allocator(self, id: str) -> bool:
        return self._outline.is_ratio(id) and bool(ALLOCATOR.search(self._outline.label(id)))

    def _places(self, ids: Sequence[str], seen_from: str) -> str:
        named = [self.place(id, seen_from) for id in ids[:_MOST_NAMED]]
        more = len(ids) - len(named)
        return " and ".join([*named, f"{more} more"] if more else named)


def _bare(name: str) -> str:
    """A line's name without the reference or the note in its label."""
    return _ASIDE.sub("", name).strip()
