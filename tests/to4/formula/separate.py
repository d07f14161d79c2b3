"""The formula worked a second way: plain floats from a case's files, with no code of to4's.

Each month of the true-up works the whole revenue requirement again, and means go day by day.
"""

import calendar
import tomllib
from collections import defaultdict
from datetime import date, timedelta
from fractions import Fraction
from math import floor

from tests.support import REFERENCE, ROOT, read_rows

TARIFF = {"return_on_equity": 0.1005, "franchise_fee_rate": 0.010275, "uncollectible_rate": 0.00141}
KINDS = {
    row["item"]: row["kind"]
    for table in ("items.csv", "amendments/items.csv")
    for row in read_rows(REFERENCE / "filing" / table)
}
PRIME = {
    row["month"]: Fraction(row["prime_rate_percent"]) / 100
    for row in read_rows(ROOT / "to4" / "data" / "prime-rate.csv")
}


def number(text):
    """A month as a count of months."""
    return int(text[:4]) * 12 + int(text[5:7]) - 1


def text(month):
    return f"{month // 12}-{month % 12 + 1:02}"


def run_of(first, last):
    return list(range(number(first), number(last) + 1))


def days_of(month):
    first = date.fromisoformat(f"{text(month)}-01")
    return [first + timedelta(n) for n in range(calendar.monthrange(first.year, first.month)[1])]


def periods(cycle):
    """The Base, True-Up and Rate Effective Periods, and the first weighted month."""
    y = 2011 + cycle
    if cycle == 1:
        return run_of("2011-06", "2012-05"), [], run_of("2013-09", "2014-12"), number("2013-09")
    base, rates = run_of(f"{y}-01", f"{y}-12"), run_of(f"{y + 2}-01", f"{y + 2}-12")
    return (
        (base, base[8:], rates, number("2014-09")) if cycle == 2 else (base, base, rates, rates[0])
    )


def interest_rate(month):
    def to_four_places(value):
        return Fraction(floor(value * 10_000 + Fraction(1, 2)), 10_000)

    start = month - month % 3
    annual = to_four_places(sum(PRIME[text(start - n)] for n in (2, 3, 4)) / 3)
    return float(
        to_four_places(annual * len(days_of(month)) / (365 + calendar.isleap(month // 12)))
    )


def interest_on(balance, changes):
    earned = waiting = 0
    for month, change in changes.items():
        interest = interest_rate(month) * (balance + change / 2)
        earned, waiting, balance = earned + interest, waiting + interest, balance + change
        if month % 3 == 2:
            balance, waiting = balance + waiting, 0
    return earned


class SeparateFiling:
    def __init__(self, folder):
        self.settings = tomllib.loads((folder / "case.toml").read_text(encoding="utf-8"))
        self.parameters = self.settings.get("parameters", {})
        self.readings = set(self.settings.get("readings", {}).items())
        self.own = self.settings.get("lines", {})
        self.projects = self.settings.get("incentives", {})
        self.cycle = self.settings["cycle"]
        self.base, self.trued, self.effective, self.first = periods(self.cycle)
        names = ("form1", "ledger", "forecast", "sales")
        paths = {name: folder / f"{name}.csv" for name in names}
        self.tables = {name: read_rows(p) if p.exists() else [] for name, p in paths.items()}
        self.given = {}
        for table in ("form1", "ledger"):
            sums = defaultdict(float)
            for row in self.tables[table]:
                sums[row["item"], row["period"], row.get("project", "")] += float(row["amount"])
            self.given |= sums

    def item(self, name, project=""):
        ends = [text(month) for month in (self.base[0] - 1, *self.base)]
        kind = self.own[name]["kind"] if name in self.own else KINDS[name]
        by_kind = {"monthly": ends, "two-point": [ends[0], ends[-1]], "closing": ends[-1:]}
        needed = by_kind.get(kind, [ends[-1][:4]])
        return sum(self.given.get((name, period, project), 0) for period in needed) / len(needed)

    def net(self, names, project=""):
        """Items added, and those with a minus sign taken away. Incentives are of all projects."""
        result = 0
        for word in names.split():
            name = word.lstrip("-")
            of_all = name.startswith("incentive_") and not project
            amount = sum(self.item(name, each) for each in (self.projects if of_all else [project]))
            result += -amount if word[0] == "-" else amount
        return result

    def mean(self, name, months):
        setting = self.parameters.get(name, TARIFF[name])
        if not isinstance(setting, list):
            return setting
        values = [
            [TARIFF[name], *(each["value"] for each in setting if each["from"] <= day)][-1]
            for month in months
            for day in days_of(month)
        ]
        return sum(values) / len(values)

    def own_lines(self, place, keep=lambda line: True):
        factors = {"direct": 1, "wages": self.wages, "plant": self.plant_factor}
        return sum(
            self.item(name)
            * factors[line.get("allocator", "direct")]
            * (-1) ** line.get("deduct", 0)
            for name, line in self.own.items()
            if line["enters"] == place and keep(line)
        )

    def costs(self):
        n, s = self.net, self.parameters.get("seven_element_factor", 1)
        w = self.wages = n("wages_transmission") / n("wages_total -wages_administrative")
        tangible = w * n("general_plant common_plant") + s * n(
            "transmission_plant -transmission_retirement_costs -directly_assigned_plant "
            "-incentive_plant"
        )
        self.plant = tangible + w * n("intangible_plant")
        whole = n(
            "production_plant transmission_plant distribution_plant market_operation_plant "
            "intangible_plant general_plant common_plant organization_and_franchises_plant "
            "energy_storage_plant"
        )
        self.plant_factor = self.plant / whole
        om = n(
            "transmission_om -scheduling_and_dispatch_services -reliability_planning_services "
            "-transmission_by_others -om_exclusions"
        )
        self.ag = (
            w * n("administrative_and_general -property_insurance -franchise_requirements")
            - w * n("general_advertising ag_exclusions cpuc_intervenor_funding")
            - n("cpuc_mandated_costs")
            * (1 if self.reads("cpuc_mandated_costs", "as_printed") else w)
            + tangible / (whole - n("songs_plant")) * n("property_insurance -nuclear_insurance")
        )
        self.operating = om + self.ag
        self.reserve = s * n("transmission_reserve -incentive_reserve")
        self.reserve += w * n("general_reserve common_reserve intangible_reserve")
        self.rate_base = (
            self.plant
            - self.reserve
            - w * n("general_common_adit intangible_adit")
            + n("-transmission_adit incentive_adit future_use_plant regulatory_assets")
            + n("abandoned_plant -abandoned_plant_adit")
            + n("-excess_deferred_tax_liability deficient_deferred_tax_asset")
            + self.plant_factor * n("materials_and_supplies prepayments")
            + self.operating / 8
            + self.own_lines("rate_base")
        )
        taxed_plant = whole - n("songs_plant intangible_plant")
        self.valley_rainbow = 1_892_694 if self.cycle == 1 else 0
        self.expenses = (
            self.operating
            + s * n("transmission_depreciation -incentive_depreciation")
            + w
            * n("general_depreciation common_depreciation intangible_amortization payroll_taxes")
            + tangible / taxed_plant * n("property_taxes -songs_property_taxes")
            + n("cpuc_intervenor_funding abandoned_plant_amortization regulatory_debits")
            + n("south_georgia_adjustment -itc_amortization -excess_deferred_tax_amortization")
            + n("-revenue_credits future_use_losses -future_use_gains")
            + self.valley_rainbow
            + self.own_lines("pyrr")
        )

    def reads(self, name, option):
        return (name, option) in self.readings

    def capital_rate(self, roe, year, *, plain=False):
        n = self.net
        debt = n(
            "bonds -reacquired_bonds other_long_term_debt unamortized_debt_premium "
            "-unamortized_debt_discount"
        )
        interest = n(
            "long_term_debt_interest debt_discount_amortization reacquired_debt_loss_amortization "
            "-debt_premium_amortization -reacquired_debt_gain_amortization"
        )
        capital = debt + n("proprietary_capital")
        equity = (
            n("preferred_dividends") + n("proprietary_capital -preferred_stock") * roe
        ) / capital
        adjustment = n(
            "equity_afudc_depreciation -itc_amortization -excess_deferred_tax_amortization"
        )
        taxable = equity + (0 if plain else adjustment / self.rate_base)
        federal_rate = 0.35 if year < 2018 else 0.21
        federal = taxable * federal_rate / (1 - federal_rate)
        return interest / capital + equity + federal + (taxable + federal) * 0.0884 / (1 - 0.0884)

    def pyrr(self, roe, year):
        return self.expenses + self.capital_rate(roe, year) * self.rate_base

    def incentive_pyrr(self, roe, year):
        base = (
            "incentive_plant -incentive_reserve incentive_cwip -incentive_adit "
            "incentive_abandoned_plant -incentive_abandoned_adit"
        )
        return sum(
            self.capital_rate(terms.get("return_on_equity", roe), year, plain=True)
            * self.net(base, name)
            + self.net("incentive_depreciation incentive_abandoned_amortization", name)
            for name, terms in self.projects.items()
        )

    def afcr(self, roe, year):
        one_time = self.net("cpuc_intervenor_funding future_use_losses -future_use_gains")
        recurring = (
            self.pyrr(roe, year)
            + self.net(
                "-south_georgia_adjustment itc_amortization excess_deferred_tax_amortization"
            )
            - self.valley_rainbow
            + (one_time if self.reads("afcr_adjustments", "as_printed") else -one_time)
            - (1 - self.parameters.get("afcr_om_share", 1)) * self.operating
            - self.own_lines("pyrr", lambda line: not line.get("recurring", True))
        )
        return recurring / (self.plant - self.reserve * self.reads("afcr_plant", "net"))

    def addition(self, row, roe, year):
        kind, month, terms = row["kind"], number(row["month"]), self.projects.get(row["project"])
        if kind == "incentive_cwip":
            closes, ends = number(terms["in_service"]), range(self.first - 1, self.first + 12)
            share = 1 if closes < self.first else sum(month <= end <= closes for end in ends) / 13
            return float(row["amount"]) * share * self.capital_rate(roe, year)
        weighted = float(row["amount"]) * min(12, max(0, 12 - (month - self.first))) / 12
        if kind == "future_use":
            return weighted * self.capital_rate(roe, year, plain=True)
        if kind == "incentive":
            return weighted * self.afcr(terms.get("return_on_equity", roe), year)
        return weighted * self.afcr(roe, year) * (1 if kind == "transmission" else self.wages)

    def with_fees(self, months):
        franchise = self.mean("franchise_fee_rate", months)
        uncollectible = self.mean("uncollectible_rate", months)
        stacked = self.reads("fees", "stacked")
        return 1 + franchise + uncollectible + (franchise * uncollectible if stacked else 0)

    def true_up(self):
        year, classes = self.base[-1] // 12, defaultdict(dict)
        for row in self.tables["sales"]:
            if number(row["month"]) in self.base:
                classes[row.get("class", "")][number(row["month"])] = row
        kwh = {name: sum(float(r["kwh"]) for r in rows.values()) for name, rows in classes.items()}
        result = 0
        for name, rows in classes.items():
            share = self.settings.get("class_shares", {}).get(name, kwh[name] / sum(kwh.values()))
            short = {}
            for month in self.trued:
                roe, row = self.mean("return_on_equity", [month]), rows[month]
                cost = self.pyrr(roe, year) + self.incentive_pyrr(roe, year)
                cost = cost * float(row["kwh"]) / kwh[name] + 157_724 * (text(month) == "2013-09")
                revenue = float(row["revenue"]) - float(row.get("true_up_revenue") or 0)
                short[month] = cost * share - revenue / self.with_fees([month])
            result += sum(short.values()) + interest_on(0, short)
        return result

    def interest_true_up(self):
        if self.cycle == 1:
            return 0
        kwh = {month + 12: 0 for month in self.base}
        for row in self.tables["sales"]:
            if number(row["month"]) in kwh:
                kwh[number(row["month"])] += float(row["kwh"])
        whole = sum(kwh.values())
        pace = {month: each / whole if whole else 1 / 12 for month, each in kwh.items()}

        def amortized(balance):
            if self.reads("amortization", "level_payment"):
                rate = sum(map(interest_rate, pace)) / 12
                return 12 * balance * rate / (1 - (1 + rate) ** -12) - balance
            return interest_on(balance, {month: -balance * each for month, each in pace.items()})

        previous = self.net("previous_true_up")
        first = interest_on(previous, dict.fromkeys(self.base, 0))
        second = amortized(
            first + (0 if self.reads("interest_true_up", "as_printed") else previous)
        )
        return first + second + amortized(self.net("previous_interest_true_up"))

    def figures(self):
        self.costs()
        n, roe = self.net, self.mean("return_on_equity", self.effective)
        year = (self.effective if self.reads("tax_year", "rate_period") else self.base)[-1] // 12
        rows = [(row, self.addition(row, roe, year)) for row in self.tables["forecast"]]
        parts = {
            "pyrr": self.pyrr(roe, year),
            "incentive_pyrr": self.incentive_pyrr(roe, year),
            "fc": sum(amount for _, amount in rows),
            "true_up": self.true_up(),
            "interest_true_up": self.interest_true_up(),
        }
        retail = sum(parts.values()) + n("other_adjustments")
        sign = -1 if self.reads("caiso_adjustments", "as_printed") else 1
        wholesale = retail - n("south_georgia_adjustment")
        wholesale += sign * n("excess_deferred_tax_amortization -cpuc_intervenor_funding")
        ratio = n("hv_plant") / n("hv_plant lv_plant")
        high = (wholesale - parts["fc"]) * ratio + n("hv_adjustments")
        high += sum(amount * float(row.get("hv_share") or ratio) for row, amount in rows)
        franchise = 1 + self.mean("franchise_fee_rate", self.effective)
        caiso = (wholesale + n("hv_adjustments lv_adjustments")) * franchise
        return parts | {
            "ag_expense": self.ag,
            "rate_base": self.rate_base,
            "afcr": self.afcr(roe, year),
            "btrr_eu": (retail + n("end_use_adjustments")) * self.with_fees(self.effective),
            "btrr_caiso": caiso,
            "btrr_caiso_hv": high * franchise,
            "btrr_caiso_lv": caiso - high * franchise,
        }
