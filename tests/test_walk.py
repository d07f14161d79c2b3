"""The manual's walk from a Form 1 to the invoices, against a calculation with no code of to4's."""

import json
import shlex

from form1_inputs.case.writer import EXAMPLE
from tests.cases import near
from tests.support import ROOT, copy_case, read_rows, replace_text
from tests.test_docs import commands
from tests.to4.formula.separate import SeparateFiling

SDGE = "SDG&E"


def net_invoice(owners, metered):
    """SDG&E's bill less its disbursement for a month. `owners` has each one's TRR and load."""
    all_trr = sum(trr for trr, _ in owners.values())
    rate = all_trr / sum(load for _, load in owners.values())
    billed = rate * sum(metered.values())
    loaded = {name: trr for name, (trr, load) in owners.items() if load}
    at_own_rate = {name: trr / owners[name][1] * metered[name] for name, trr in loaded.items()}
    left_over = billed * sum(loaded.values()) / all_trr - sum(at_own_rate.values())
    share = loaded[SDGE] / sum(loaded.values())
    return rate * metered[SDGE] - at_own_rate[SDGE] - left_over * share


def test_the_walk_ends_in_the_right_invoices(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in commands(ROOT / "docs" / "preparing.md"):
        words = shlex.split(line)[1:]
        # tests/test_docs.py writes every format.
        quick = ["--format", "json,xlsx"] if "--out" in words and "--format" not in words else []
        assert run(*words, *quick).status == 0, line

    def figures(folder):
        (path,) = (tmp_path / folder).glob("*.json")
        return json.loads(path.read_bytes())["figures"]

    by_hand = copy_case(EXAMPLE, tmp_path / "by-hand")
    draft = SeparateFiling(by_hand).figures()
    replace_text(by_hand / "ledger.csv", "taxes,2017,100000000", "taxes,2017,96000000")
    final = SeparateFiling(by_hand).figures()
    assert near(figures("draft")["btrr_eu"], "809212166.34")
    assert near(figures("redline")["change"], final["btrr_eu"] - draft["btrr_eu"], "0.01")
    assert near(figures("filed")["btrr_eu"], final["btrr_eu"], "0.01")

    owners = {
        row["owner"]: (float(row["hv_trr"]), float(row["gross_load_mwh"]))
        for row in read_rows(tmp_path / "tac" / "owners-2017.csv")
    }
    # The ledger's balancing account adjustment, standby revenue and Gross Load.
    owners[SDGE] = final["btrr_caiso_hv"] - 14_000_000 - 7_000_000, 20_000_000
    rows = read_rows(tmp_path / "tac" / "metered-2019.csv")
    for month in ("2019-01", "2019-02", "2019-03"):
        metered = {r["owner"]: float(r["gross_load_mwh"]) for r in rows if r["month"] == month}
        assert near(
            figures("invoices")[f"{month}.net.{SDGE}"], net_invoice(owners, metered), "0.02"
        )
