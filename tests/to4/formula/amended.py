"""The example with amendments, for tests to add to."""

from tests.support import append_text

SETTLED_RETURN = """
[parameters]
return_on_equity = [{ from = 2019-01-01, value = "10.6%", docket = "ER19-0001" }]
"""
RESERVES = """
[lines.unfunded_reserves]
enters = "rate_base"
kind = "two-point"
allocator = "wages"
deduct = true
authority = "ER19-0002"
"""
RESERVE_ROWS = "unfunded_reserves,2016-12,60000000,,\nunfunded_reserves,2017-12,40000000,,\n"
PARTS = """
[deferred_taxes.method_and_life]
balance = "excess"
protected = true
amortization_period = "ARAM"

[deferred_taxes.repairs]
label = "Repair Allowance"
balance = "excess"
protected = false
amortization_period = 25

[deferred_taxes.operating_loss]
balance = "deficient"
protected = true
amortization_period = "ARAM"
"""
# Only the repair allowance does not roll forward: it closes $500,000 too high.
PART_ROWS = """\
method_and_life,2016-12,300000000,,
method_and_life,2017-12,296000000,,
method_and_life_amortization,2017,4000000,,
repairs,2016-12,50000000,,
repairs,2017-12,48500000,,
repairs_amortization,2017,2000000,,
operating_loss,2016-12,10000000,,
operating_loss,2017-12,9700000,,
operating_loss_amortization,2017,300000,,
"""
TOTAL_ROWS = """\
excess_deferred_tax_liability,2016-12,350000000,,
excess_deferred_tax_liability,2017-12,344500000,,
deficient_deferred_tax_asset,2016-12,10000000,,
deficient_deferred_tax_asset,2017-12,9700000,,
excess_deferred_tax_amortization,2017,5700000,,
"""


def amend(case, settings="", rows=""):
    append_text(case / "case.toml", settings)
    append_text(case / "ledger.csv", rows)
    return case


def with_everything(case):
    return amend(case, SETTLED_RETURN + RESERVES + PARTS, RESERVE_ROWS + PART_ROWS)
