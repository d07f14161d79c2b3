"""Reading the options that put a filing in place of an owner's figures."""

from __future__ import annotations

from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from statements.atomic import note_read
from statements.options import bad_option, option
from to4.api.charge_options import PendingInput
from to4.tac.filed_owners import OwnerFiling

if TYPE_CHECKING:
    from to4.api.filings import CaseArgument, ChangesArgument, SetArgument


@dataclass(frozen=True, slots=True)
class FilingOptions:
    """Whose filing a case is, and how it is loaded."""

    as_: str | None
    estimate: bool
    set: SetArgument
    changes: ChangesArgument

    @property
    def has_changes(self) -> bool:
        return bool(self.set) or self.changes is not None

    def check(self, *cases: CaseArgument | None) -> None:
        """Refuse these options with no case, and a case with no owner."""
        if any(case is not None for case in cases):
            if not self.as_:
                cure = f"Add {option('as_')} OWNER."
                raise bad_option("filing", "It is not said whose filing this is.", cure)
        elif self.as_ or self.estimate or self.has_changes:
            named = ", ".join(map(option, ("as_", "set", "changes")))
            message = f"{named} and {option('estimate')} apply to a filing, and none is named."
            raise bad_option("filing", message, f"Add {option('filing')} CASE.")

    def pending(self, case: CaseArgument | None, *, changed: bool = True) -> PendingInput:
        """Prepare a case for `read_all`, which gives its OwnerFiling, or None with no case."""
        origin = str(case) if isinstance(case, str | PathLike) else "the filing"
        changed = changed and self.has_changes
        return origin, lambda: None if case is None else self._computed(case, origin, changed)

    def _computed(self, case: CaseArgument, origin: str, changed: bool) -> OwnerFiling:
        from to4.api.filings import calculate, case_from

        set, changes = (self.set, self.changes) if changed else (None, None)
        filed = calculate(case_from(case, self.estimate, set, changes))
        for path in filed.files_read:
            note_read(path)
        name = Path(origin).resolve().name + " with changes" * changed
        return OwnerFiling(filed.case, filed.document, self.as_ or "", name)
