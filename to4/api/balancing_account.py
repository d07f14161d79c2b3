"""The function of `to4 tac trba`."""

from __future__ import annotations

from pathlib import Path

from form1_inputs.case.reader import read_case
from form1_inputs.tac.balancing import read_balancing_entries
from statements.atomic import all_or_none
from statements.options import bad_option, option
from to4.api.charge_options import pending, read_all
from to4.api.running import PathArgument, TableArgument, command, own_rates
from to4.cases.loading import case_folder
from to4.results.result import Result
from to4.tac.balancing import BalancingAccount
from to4.tac.balancing_ledger import add_to_ledger


@command
def tac_trba(
    entries: TableArgument,
    *,
    case: PathArgument | None = None,
    replace: bool = False,
    interest_rates: TableArgument | None = None,
) -> Result:
    """Keep the Transmission Revenue Balancing Account, and give `hv_trbaa` and `lv_trbaa`.

    They are written into the ledger of a `case`, over typed rows only if told to `replace` them.
    """
    if replace and case is None:
        raise bad_option("replace", "It applies to a case's rows.", f"Add {option('case')} CASE.")
    (table,) = read_all(pending(read_balancing_entries, entries, "entries"))
    rates = own_rates(interest_rates)
    if case is None:
        return Result(BalancingAccount(table, rates).document())
    folder = case_folder(Path(case))
    current = read_case(folder)
    account = BalancingAccount(table, rates, current.base_year)
    with all_or_none():
        return Result(account.document(add_to_ledger(account, folder, current, replace=replace)))
