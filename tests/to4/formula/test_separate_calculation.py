"""Seeded cases that use every amendment, in each kind of cycle, against a second calculation."""

import random
from datetime import date, timedelta

import pytest

import to4
from tests.cases import near
from tests.support import REFERENCE, read_rows, write_rows
from tests.to4.formula.separate import TARIFF, SeparateFiling, number, periods, text
from to4.formula.readings import READINGS

WORKED = sorted(path.parent for path in REFERENCE.glob("filing/**/expected.csv"))
MODEL = REFERENCE / "filing" / "amendments" / "cases" / "every-amendment"
MODEL_CYCLE = 8
# The first two have periods of their own; 3, 5, 7, 9 and 11 each meet a leap year.
CYCLES = (1, 2, 3, 5, 6, 7, 9, 11)


def dated(draw, name, cycle):
    start = date(2011 + cycle, 1, 1) - timedelta(90)
    days = sorted(draw.sample(range(3 * 365 + 200), draw.randint(1, 6)))
    values = (
        f"{{ from = {start + timedelta(day)}, value = {TARIFF[name] * draw.uniform(0.8, 1.2):.6f},"
        ' docket = "ER00-0001" }'
        for day in days
    )
    plain = f"{TARIFF[name] * 1.1:.6f}"
    return f"{name} = " + (plain if draw.random() < 0.2 else f"[{', '.join(values)}]")


def random_case(folder, cycle, seed):
    """The worked case moved to another cycle, with other amounts, dates, readings and lines."""
    draw, (base, _, _, first) = random.Random(seed), periods(cycle)
    model_base, _, _, model_first = periods(MODEL_CYCLE)
    year, ends = str(base[-1] // 12), [text(month) for month in (base[0] - 1, *base)]

    def moved(month, by=base[0] - model_base[0]):
        return text(number(month) + by)

    settings = ["format = 1", 'utility = "Random"', f"cycle = {cycle}", "[parameters]"]
    settings += [dated(draw, name, cycle) for name in TARIFF]
    settings += [f"afcr_om_share = {draw.choice([1, 0.4])}", "[readings]"]
    settings += [f'{name} = "{draw.choice(list(each.options))}"' for name, each in READINGS.items()]
    for project in ("North Line", "Bay Substation"):
        settings += [f'[incentives."{project}"]', 'docket = "ER00-0002"']
        settings += [f'in_service = "{text(first + draw.randint(-3, 11))}"']
        settings += draw.choice([[], ["return_on_equity = 0.115"]])
    own = ("unfunded_reserves", "network_credits", "pension_settlement", "shared_service_credit")
    ledger = [
        row
        | {"period": moved(row["period"]) if "-" in row["period"] else year}
        | {"amount": round(float(row["amount"]) * draw.uniform(0.97, 1.03))}
        for row in read_rows(MODEL / "ledger.csv")
        if row["item"] not in own
    ]
    kinds = {"monthly": ends, "two-point": ends[::12], "closing": ends[-1:], "annual": [year]}
    for name in own:
        kind = draw.choice(list(kinds))
        settings += [f"[lines.{name}]", f'kind = "{kind}"', 'authority = "ER00-0003"']
        settings += [f'enters = "{draw.choice(["rate_base", "pyrr"])}"']
        settings += [f'allocator = "{draw.choice(["direct", "wages", "plant"])}"']
        settings += [f"{key} = {draw.choice(['true', 'false'])}" for key in ("deduct", "recurring")]
        ledger += [
            {"item": name, "period": period, "amount": draw.randint(-(10**6), 10**7)}
            for period in kinds[kind]
        ]
    folder.mkdir()
    (folder / "case.toml").write_text("\n".join(settings), encoding="utf-8")
    write_rows(folder / "ledger.csv", ledger)
    forecast, sales = read_rows(MODEL / "forecast.csv"), read_rows(MODEL / "sales.csv")
    forecast = [row | {"month": moved(row["month"], first - model_first)} for row in forecast]
    write_rows(folder / "forecast.csv", forecast)
    if cycle > 1:
        write_rows(folder / "sales.csv", [row | {"month": moved(row["month"])} for row in sales])
    return folder


def differences(folder, found):
    expected = SeparateFiling(folder).figures()
    limits = {id: "1e-9" if id == "afcr" else "0.006" for id in expected}
    return [id for id, value in expected.items() if not near(found[id], value, limits[id])]


@pytest.mark.parametrize("folder", WORKED, ids=lambda folder: folder.name)
def test_the_second_calculation_gives_the_answer_keys(folder):
    key = {row["figure"]: row["value"] for row in read_rows(folder / "expected.csv")}
    assert differences(folder, key) == []


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("cycle", CYCLES)
def test_a_random_case(tmp_path, cycle, seed):
    folder = random_case(tmp_path / "case", cycle, f"{cycle} {seed}")
    assert differences(folder, to4.calculate(folder)) == []
