"""Putting the balancing account's adjustments into a case's ledger."""

from pathlib import Path

from form1_inputs.case import Case, Entry
from form1_inputs.case.ledger_file import rewrite_ledger
from form1_inputs.tac.balancing import VOLTAGES
from statements import Finding, Findings, Source, problem, refuse
from statements.options import bad_option, option
from statements.units import dollars
from to4.tac.balancing import BalancingAccount, is_from_account


def add_to_ledger(
    account: BalancingAccount, folder: Path, case: Case, *, replace: bool
) -> Findings:
    """Write the rows in place of an earlier run's, and of typed ones only if told to `replace`."""
    files = ("case", "ledger")
    refuse((p for p in case.problems if p.source.file.lower().startswith(files)), str(folder))
    if account.unadjusted:
        voltages = " and ".join(VOLTAGES[each] for each in account.unadjusted)
        message = (
            f"Cycle {case.cycle}'s adjustment is set in {account.september}, and the table has no "
            f"forecast_credits then for {voltages} voltage."
        )
        raise bad_option("case", message, "Complete the table, or name the case that follows it.")
    new = {each.key: each for each in account.ledger_rows}
    old = [each for each in case.ledger if each.key in new]
    differing = [each for each in old if each.amount != new[each.key].amount]
    typed = [] if replace else [each for each in differing if not is_from_account(each)]
    refuse((_conflict(each, new[each.key]) for each in typed), str(folder))
    findings = Findings()
    kept = [each for each in case.ledger if each.key not in new]
    notes = {each.key: each.note for each in old}
    added = [row.model_copy(update={"note": notes.get(key, "")}) for key, row in new.items()]
    path = rewrite_ledger(folder, case, kept, added, findings)
    were = {each.key: f", in place of {dollars(each.amount, 2)}" for each in differing}
    for key, each in new.items():
        message = f"It now has {dollars(each.amount, 2)}{were.get(key, '')}."
        findings.note("ledger", Source(f"{folder.resolve().name}/{path.name}"), message, each.item)
    return findings


def _conflict(old: Entry, new: Entry) -> Finding:
    typed, given = dollars(old.amount, 2), dollars(new.amount, 2)
    message = f"It has a typed {typed}, and the account gives {given}."
    cure = f"To use the account's, add {option('replace')}."
    return problem("typed_row", old.source, message, cure, old.item)
