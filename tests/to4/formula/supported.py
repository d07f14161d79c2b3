"""The example with all that a filing shows besides its figures."""

from tests.cases import drop_items
from tests.support import append_text, read_rows, write_rows
from to4 import api

SETTINGS = """
[cover]
docket = "ER19-0001-000"
exhibit = "Exhibit No. SDG-2"
posted = 2018-06-15
filed = 2018-10-15
officer = "A. Signer"
officer_title = "Controller"

[form1_footnotes]
transmission_adit = 450.1
itc_amortization = "Page 450.3"

[[footnotes]]
on = ["AK line 1", "payroll_taxes"]
text = "Electric only; gas <b>taxes</b> & fees are left out."

[[footnotes]]
on = "rate_base"
text = "Balances are averaged."
carry = true

[[footnotes]]
on = "Statement AF"
text = "A liability is positive."

[[footnotes]]
on = "transmission_plant.2017-06"
text = "A substation went into service."
"""
RATES = """\
Plant,Subaccount,Description,ASL,Iowa Curve,FNS (%),Rate (%),Average balance,Source,Note
,353,Station equipment,50,R2,-60,3.2,"2,000,000,000",Depreciation study,
,355,Poles and fixtures,45,R1.5,-100,2.25,"3,250,000,000",Plant records for 2017,Mostly steel
general,390,Structures,,,,4.4,"366,000,000",,
"""
# Each row's account and amount. They come to the example's own totals.
BY_ACCOUNT = {
    ("transmission_adit", "2016-12"): {"282": 950_000_000, "190": -20_000_000},
    ("transmission_adit", "2017-12"): {"282": 1_020_000_000, "283": 5_000_000, "190": -15_000_000},
}
JOURNAL = """\
date,account,debit,credit,description
2016-12-31,282,,7000,Opening balance
2016-12-31,283,,500,Opening balance
2017-03-31,282,,1000,Software
2017-03-31,283,,100,Software
2017-04-30,454,,1200,Pole rents
2017-05-31,456.1,,3000,Wheeling
2017-05-31,456,,400,Studies
2017-05-31,571,87095508,,Maintenance
"""
MAPPING = """\
[[rule]]
item = "intangible_adit"
accounts = ["282", "283"]

[[rule]]
item = "revenue_credits"
accounts = ["454"]
note = "Rents"

[[rule]]
item = "revenue_credits"
accounts = ["456"]

[[rule]]
item = "transmission_om"
accounts = ["560-573"]
"""


def with_journal(case):
    drop_items(case / "ledger.csv", "revenue_credits", "intangible_adit")
    journal, mapping = case.parent / "gl_export.csv", case.parent / "rules.toml"
    journal.write_text(JOURNAL)
    mapping.write_text(MAPPING)
    api.import_journal(journal, case=case, map=mapping)
    return case


def with_support(case):
    append_text(case / "case.toml", SETTINGS)
    (case / "depreciation_rates.csv").write_text(RATES)
    ledger = []
    for row in read_rows(case / "ledger.csv"):
        account = row["note"][-3:] if row["item"] == "revenue_credits" else ""
        parts = BY_ACCOUNT.get((row["item"], row["period"]), {account: row["amount"]})
        ledger += [row | {"amount": amount, "account": each} for each, amount in parts.items()]
    write_rows(case / "ledger.csv", ledger)
    for table, note in (("forecast", "Permit granted"), ("sales", "A cold month")):
        first, *rest = read_rows(case / f"{table}.csv")
        write_rows(
            case / f"{table}.csv", [first | {"note": note}, *(r | {"note": ""} for r in rest)]
        )
    (case / "interest_rates.csv").write_text("month,monthly_rate,note\n2017-01,0.003,As posted\n")
    return case
