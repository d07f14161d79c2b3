import to4
from tests.cases import edit_rows, example_in_cycle
from tests.support import append_text, read_rows


def test_the_next_cycle_starts_from_this_ones_closing_figures(run, example, tmp_path):
    append_text(
        example / "case.toml", "[parameters]\nreturn_on_equity = 0.1\nfederal_tax_rate = 0.3\n"
    )
    new = tmp_path / "seven"
    result = run("next", example, new)
    assert "Not carried over: your federal_tax_rate" in result.out
    ledger = {(row["item"], row["period"]): row["amount"] for row in read_rows(new / "ledger.csv")}
    assert ledger["transmission_plant", "2017-12"] == "5535242554"
    assert ledger["transmission_plant", "2018-01"] == ledger["payroll_taxes", "2018"] == ""
    assert {row["month"][:4] for row in read_rows(new / "forecast.csv")} == {"2019"}

    assert "payroll_taxes" in run("calc", new).err
    amounts = {"wages_total": "9"}
    edit_rows(
        new / "ledger.csv",
        lambda row: row | {"amount": row["amount"] or amounts.get(row["item"], "2")},
    )
    edit_rows(new / "sales.csv", lambda row: row | {"revenue": row["kwh"] and "1"})
    filing = to4.calculate(new)
    assert filing["previous_true_up"] == round(to4.calculate(example)["true_up"], 2)
    assert (str(filing["return_on_equity"]), str(filing["federal_tax_rate"])) == ("0.1", "0.21")


def test_the_next_form_1_can_be_imported_at_once(run, shared, tmp_path):
    five, six = example_in_cycle(tmp_path / "five", 5), tmp_path / "six"
    archive = shared / "form1" / "dbf" / "f1_2017.zip"
    assert run("next", five, six, "--form1", archive, "--respondent", "155").status == 0
    wages = [row for row in read_rows(six / "form1.csv") if row["item"] == "wages_total"]
    assert [(row["period"], row["amount"]) for row in wages] == [("2017", "158596529")]
    assert "wages_total" not in {row["item"] for row in read_rows(six / "ledger.csv")}


def test_an_existing_case_is_not_overwritten(run, example):
    before = (example / "ledger.csv").read_bytes()
    assert run("next", example, example).status == 2
    assert (example / "ledger.csv").read_bytes() == before
