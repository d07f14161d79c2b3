"""What a correction is worth in an estimate, whose stand-ins follow the figures corrected."""

from collections.abc import Mapping
from decimal import Decimal

from form1_inputs.case import Case, Entry
from form1_inputs.case.input_ids import entry_id
from form1_inputs.case.items import FACTS, Kind
from statements import InputError
from statements.units import round_half_up
from to4.cases.estimate import estimate
from to4.cases.loading import compute


def effect_in_estimate(case: Case, corrections: Mapping[str, Decimal]) -> Decimal | None:
    """BTRR_EU as estimated, less BTRR_EU estimated afresh with these rows corrected.

    None unless the case has stand-ins, and each correction is to a row of form1 or the ledger.
    """
    if not case.stand_ins or not corrections:
        return None
    if corrections.keys() - {row_id(entry, case) for entry in (*case.form1, *case.ledger)}:
        return None

    def result(amounts: Mapping[str, Decimal]) -> Decimal:
        tables = {
            name: tuple(
                entry.model_copy(update={"amount": amounts.get(row_id(entry, case), entry.amount)})
                for entry in rows
            )
            for name, rows in (("form1", case.form1), ("ledger", case.ledger))
        }
        return compute(estimate(case.model_copy(update={**tables, "stand_ins": ()})))["btrr_eu"]

    try:
        return round_half_up(result({}) - result(corrections), 2)
    except InputError:
        return None


def row_id(entry: Entry, case: Case) -> str:
    """The id by which a correction names a row. A list's rows have none here."""
    item = FACTS.get(entry.item) or case.items.get(entry.item)
    if item is None or item.kind is Kind.ANNUAL_LIST:
        return ""
    if item.kind in (Kind.MONTHLY, Kind.TWO_POINT) or entry.item in FACTS:
        return entry_id(entry.item, entry.project, entry.period)
    is_used = entry.period.startswith(str(case.base_year))
    return entry_id(entry.item, entry.project) if is_used else ""
