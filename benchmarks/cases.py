"""Made-up cases for the benchmarks, all grown from the packaged example."""

from decimal import Decimal
from pathlib import Path
from random import Random

from form1_inputs.case.items import ITEMS, Kind
from tests.cases import edit_rows, example_in_cycle
from tests.support import append_text, read_rows, write_rows
from to4.formula.periods import Periods

_KINDS = ("transmission",) * 5 + ("general", "common", "future_use", "incentive", "incentive_cwip")


def with_every_input_changed(folder: Path, cycle: int = 6) -> Path:
    chance = Random(cycle)
    example_in_cycle(folder, cycle)

    def nudged(row: dict[str, str]) -> dict[str, str]:
        columns = (
            name for name in ("amount", "kwh", "revenue", "true_up_revenue") if row.get(name)
        )
        factor = 1 - Decimal(chance.randrange(1, 100)) / 10_000
        return row | {name: f"{Decimal(row[name]) * factor + 1:.0f}" for name in columns}

    for table in ("form1", "ledger", "forecast", "sales"):
        edit_rows(folder / f"{table}.csv", nudged)
    settings = "[parameters]\nreturn_on_equity = 0.098\nfranchise_fee_rate = 0.011\n"
    append_text(folder / "case.toml", settings + '[readings]\nfees = "stacked"\n')
    return folder


def large_case(folder: Path, forecast_rows: int, projects: int) -> Path:
    chance, periods = Random(forecast_rows), Periods.of(6)
    example_in_cycle(folder, 6)
    names = [f"Incentive project {number}" for number in range(1, projects + 1)]
    ledger = read_rows(folder / "ledger.csv")
    for name in names:
        terms = 'docket = "ER00-0000"\nreturn_on_equity = 0.11\nin_service = "2019-09"\n'
        append_text(folder / "case.toml", f'[incentives."{name}"]\n{terms}')
        for item in (item for item in ITEMS.values() if item.by_project):
            size = 5_000_000 if item.name == "incentive_plant" else 100_000
            size *= 2 if item.kind is Kind.MONTHLY else 1
            ledger += [
                {"item": item.name, "period": period, "amount": size + 1000 * step, "project": name}
                for step, period in enumerate(periods.needed(item.kind))
            ]
    write_rows(folder / "ledger.csv", ledger)
    forecast = []
    for number in range(forecast_rows):
        kind = chance.choice(_KINDS)
        forecast.append(
            {
                "project": chance.choice(names) if "incentive" in kind else f"Project {number}",
                "kind": kind,
                "month": chance.choice(periods.forecast.months),
                "amount": chance.randrange(10_000, 400_000),
                "hv_share": chance.choice(["0", "1", "0.35", ""]),
            }
        )
    write_rows(folder / "forecast.csv", forecast)
    return folder
