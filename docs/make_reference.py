"""Writes docs/reference.md from the declarations. Run `make reference`."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import to4
from form1_inputs.case.items import FACTS, ITEMS
from form1_inputs.case.writer import EXAMPLE
from statements.units import show
from to4.formula.parameters import PARAMETERS
from to4.formula.readings import READINGS

PAGE = Path(__file__).with_name("reference.md")
_TEXT = """\
# Reference: results, parameters, readings and items

This page is generated from the declarations by `make reference`. Citations are to Appendix VIII.

## Results

These ids are stable. Each is a key of `figures` in JSON and a defined name in the workbook.
Rates are fractions. A figure that does not apply, such as `lv_access_charge` with no load, is absent.

{results}

Each item below, and each of a case's own, is a figure too, under its own name: a balance's average or closing amount, or a
list's total. Work papers have further ids, which `to4 calc CASE --json` lists.

## Inputs by id

`--set`, `--changes`, `--vary` and the web page name an input by its id.

| Input | Id |
|---|---|
| A parameter, or an annual or closing item | `return_on_equity`, `payroll_taxes`, `bonds` |
| A dated parameter, from a day or before its first | `return_on_equity.2019-06-01`, `return_on_equity.before` |
| A reading | `fees` or `readings.fees` |
| One month of a balance | `transmission_plant.2017-03` |
| Every month of an optional balance that the case does not give | `abandoned_plant` |
| A list's second row, or its total | `om_exclusions.2`, `om_exclusions` |
| An incentive project's item | `incentive_plant.North Line.2017-03`, `incentive_depreciation.North Line` |
| Its terms | `incentives.North Line.return_on_equity`, `incentives.North Line.in_service` |
| The forecast's third row of data | `forecast.3.amount`, `forecast.3.month`, `forecast.3.hv_share` |
| A depreciation `rate` or `balance` | `depreciation_rates.transmission.353.rate` |
| Sales | `sales.kwh.2017-03.Residential`, and likewise `sales.revenue` and `sales.true_up_revenue` |
| A class's share | `class_shares.Residential` |
| A prime rate, or a month's interest rate | `prime_rate.2017-03`, `interest_rate.2017-03` |

## Parameters

A cycle takes the value in force on July 1 of the year in which its Base Period ends.

{parameters}

## Readings

{readings}

## Items

A *monthly* item is the mean of 13 month-ends, a *two-point* item the mean of opening and closing,
a *closing* item the last month-end, and an *annual* item the period's total. The rows of an
*annual list* add up.

{items}

## Other Form 1 figures

An import keeps these in form1.csv. Estimates and checks use them; the formula does not.

{facts}
"""


def reference() -> str:
    return _TEXT.format(
        results=_table(["Id", "Figure", "Statement", "Unit", "Tariff"], _results()),
        parameters=_table(["Name", "Parameter", "Value", "Tariff"], _parameters()),
        readings=_table(["Name", "Default", "Other", "Why the default", "Tariff"], _readings()),
        items=_table(["Name", "Kind", "Needed", "Label", "What to enter", "Tariff"], _items()),
        facts=_table(
            ["Name", "Kind", "Meaning"], ([f.name, f.kind, f.label] for f in FACTS.values())
        ),
    )


def _results() -> Iterable[Sequence[str]]:
    values = to4.calculate(EXAMPLE).document.values
    order = {statement: index for index, statement in enumerate(values.book.statements)}
    ids = (id for id in values.figures() if "." not in id and id not in ITEMS)
    lines = [values.book.lines[id] for id in ids if values.book.lines[id].expr is not None]
    for line in sorted(lines, key=lambda line: (order[line.statement], line.number)):
        unit = "rate" if line.unit.kind == "percent" else line.unit.name
        yield line.id, line.label, line.statement.key, unit, line.citation


def _parameters() -> Iterable[Sequence[str]]:
    for each in PARAMETERS.values():
        (_, first), *later = each.history.items()
        changes = (f"{show(value, each.unit)} from {day.year}" for day, value in later)
        yield each.name, each.label, "; ".join([show(first, each.unit), *changes]), each.citation


def _readings() -> Iterable[Sequence[str]]:
    for each in READINGS.values():
        default, other = (f"`{option}`: {text}" for option, text in each.options.items())
        yield each.name, default, other, each.reason, each.citation


def _items() -> Iterable[Sequence[str]]:
    for item in ITEMS.values():
        need = "required" if item.required else "by project" if item.by_project else "optional"
        yield item.name, item.kind, need, item.label, item.meaning, item.citation


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    body = ([f"`{name}`", *rest] for name, *rest in rows)
    lines = [f"| {' | '.join(cells)} |" for cells in (headings, *body)]
    return "\n".join([lines[0], "|---" * len(headings) + "|", *lines[1:]])


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8", newline="\n")
