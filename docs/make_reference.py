"""Writes docs/reference.md from the declarations. Run `make reference`."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import to4
from form1_inputs.case.items import ITEMS, Item
from form1_inputs.case.writer import EXAMPLE
from statements.units import show
from to4.formula.parameters import PARAMETERS
from to4.formula.readings import READINGS

PAGE = Path(__file__).with_name("reference.md")
_KINDS = {
    "monthly": "Monthly balances: the mean of 13 month-ends",
    "two-point": "Two-point balances: the mean of opening and closing",
    "closing": "Closing balances: the last month-end",
    "annual": "Annual amounts",
    "annual list": "Annual lists, whose rows add up",
}
_TEXT = """\
# Reference: results, parameters, readings and items

This page is generated from the declarations by `make reference`. Citations are to Appendix VIII.

## Results

Each id is a key of `figures` in JSON and a defined name in the workbook. Figures are dollars, or
fractions where marked %. One that does not apply, such as `lv_access_charge` with no load, is absent.

{results}

Each item is a figure too, under its own name. Work papers have further ids, which
`to4 calc CASE --json` lists.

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

Items in **bold** are required. Those that start with `incentive_` are given by project.

{items}

An import also keeps figures that start with `form1_`, each with its page and line. Only estimates
and checks use them; [their list](../form1_inputs/case/data/facts.csv) gives each one's meaning.
"""


def reference() -> str:
    return _TEXT.format(
        results=_table(["Id", "Figure", "Statement", "Tariff"], _results()),
        parameters=_table(["Name", "Parameter", "Value", "Tariff"], _parameters()),
        readings=_table(["Name", "Default", "Other", "Why the default", "Tariff"], _readings()),
        items="\n\n".join(_items(kind) for kind in _KINDS),
    )


def _results() -> Iterable[Sequence[str]]:
    values = to4.calculate(EXAMPLE).document.values
    order = {statement: index for index, statement in enumerate(values.book.statements)}
    ids = (id for id in values.figures() if "." not in id and id not in ITEMS)
    lines = [values.book.lines[id] for id in ids if values.book.lines[id].expr is not None]
    for line in sorted(lines, key=lambda line: (order[line.statement], line.number)):
        mark = ", %" if line.unit.kind == "percent" else f", {line.unit.name}"
        label = line.label + mark.removesuffix(", $")
        yield f"`{line.id}`", label, line.statement.key, line.citation


def _parameters() -> Iterable[Sequence[str]]:
    for each in PARAMETERS.values():
        (_, first), *later = each.history.items()
        changes = (f"{show(value, each.unit)} from {day.year}" for day, value in later)
        value = "; ".join([show(first, each.unit), *changes])
        yield f"`{each.name}`", each.label, value, each.citation


def _readings() -> Iterable[Sequence[str]]:
    for each in READINGS.values():
        default, other = (f"`{option}`: {text}" for option, text in each.options.items())
        yield f"`{each.name}`", default, other, each.reason, each.citation


def _items(kind: str) -> str:
    rows = (
        (f"**`{item.name}`**" if item.required else f"`{item.name}`", _wanted(item), item.citation)
        for item in ITEMS.values()
        if item.kind == kind
    )
    return f"### {_KINDS[kind]}\n\n{_table(['Name', 'What to enter', 'Tariff'], rows)}"


def _wanted(item: Item) -> str:
    """What to enter, with the accounts where only the item's label gives them."""
    accounts = re.search(r" \(\d[^)]*\)$", item.label)
    if accounts is None or accounts[0].strip(" ()")[:3] in item.meaning:
        return item.meaning
    first, semicolon, rest = item.meaning.partition(";")
    return f"{first}{accounts[0]}{semicolon}{rest}"


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [f"| {' | '.join(cells)} |" for cells in (headings, *rows)]
    return "\n".join([lines[0], "|---" * len(headings) + "|", *lines[1:]])


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8", newline="\n")
