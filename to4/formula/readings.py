"""The places where the tariff can be read two ways, and what each choice is worth."""

from dataclasses import dataclass

from form1_inputs.case import Case
from statements import Column, Line, Source, Statement
from statements.alternatives import Alternatives


@dataclass(frozen=True, slots=True)
class Reading:
    name: str
    label: str
    citation: str
    # Each option and what it means. The first is the default.
    options: dict[str, str]
    reason: str

    @property
    def default(self) -> str:
        return next(iter(self.options))


_READINGS = [
    Reading(
        "afcr_plant",
        "Plant under the fixed charge rate",
        "II.B.3.1",
        {"gross": "divide by gross plant", "net": "divide by plant less its reserve"},
        "II.B.3.1 names plant balances, and I.B.5 defers to the spreadsheet.",
    ),
    Reading(
        "afcr_adjustments",
        "One-time items in the fixed charge rate",
        "II.B.3.1",
        {
            "removed": "take out intervenor funding and future-use losses less gains",
            "as_printed": "add them to the PYRR again",
        },
        "The PYRR already holds them, so the printed “plus” counts them twice.",
    ),
    Reading(
        "caiso_adjustments",
        "Adjustments from end-use to CAISO",
        "II.C.1",
        {
            "removed": "take out intervenor funding and the excess deferred tax credit",
            "as_printed": "add intervenor funding and subtract the credit again",
        },
        "The Introduction spares CAISO customers the funding, and the PYRR already has the credit.",
    ),
    Reading(
        "cpuc_mandated_costs",
        "CPUC-mandated costs in A&G",
        "I.B.57",
        {
            "before_allocation": "subtract them before the wages factor",
            "as_printed": "subtract them in full, after it",
        },
        "They are an amount for the whole company, not for transmission.",
    ),
    Reading(
        "fees",
        "Franchise fees and uncollectibles",
        "I.B.74, 80",
        {
            "parallel": "each is charged on the amount before both",
            "stacked": "uncollectibles are also charged on franchise fees",
        },
        "I.B.74 and I.B.80 each name the base before that one charge.",
    ),
    Reading(
        "interest_true_up",
        "Balance amortized in the interest true-up",
        "II.E.b",
        {
            "balance_with_interest": "the previous true-up with its interest",
            "as_printed": "its interest alone",
        },
        "The principal is outstanding too.",
    ),
    Reading(
        "amortization",
        "Pace of that amortization",
        "II.E.b",
        {"per_kwh": "in step with monthly kWh", "level_payment": "twelve level payments"},
        "II.E.b names kWh.",
    ),
    Reading(
        "tax_year",
        "Year of the income tax rates",
        "II.A.3",
        {
            "base_period": "July 1 of the year in which the Base Period ends",
            "rate_period": "July 1 of the Rate Effective Period, except in the true-up",
        },
        "II.A.3 says only “July 1 of each year”, and every other cost is the Base Period's.",
    ),
]
READINGS = {reading.name: reading for reading in _READINGS}


def reading_id(name: str) -> str:
    """A reading's id. It is prefixed, since two share their names with an item and a result."""
    return f"readings.{name}"


def effect_id(name: str, figure: str) -> str:
    return f"{reading_id(name)}.{figure}"


def reading_lines(sheet: Statement, case: Case) -> dict[str, Line]:
    sheet.heading("Readings in force")
    sheet.note(
        "Where Appendix VIII can be read two ways, the case chooses. "
        "The effects below are those of changing one reading at a time."
    )
    lines = {}
    for name, reading in READINGS.items():
        given = case.readings.get(name)
        chosen = given.value if given else reading.default
        source = given.source if given else Source(text="the default")
        label = f"{reading.label} ({name})"
        options = list(reading.options)
        lines[name] = sheet.choice(
            reading_id(name), label, options, chosen, source, reading.citation
        )
    return lines


def reading_effects(
    sheet: Statement, workings: Statement, choices: dict[str, Line], eu: Line, caiso: Line
) -> None:
    """Each BTRR under each reading's other option, and the change that it would make."""
    columns = [
        Column("btrr_eu", "BTRR_EU under the other option"),
        Column("effect", "Change in BTRR_EU"),
        Column("btrr_caiso", "BTRR_CAISO under the other option"),
        Column("caiso_effect", "Change in BTRR_CAISO"),
    ]
    title = "What the other option would make"
    table = sheet.table(title, "Reading", columns, ids=("{row}", "{column}"))
    alternatives = Alternatives([eu, caiso], workings)
    for name, choice in choices.items():
        row = table.row(READINGS[name].label, reading_id(name))
        other_eu, other_caiso = alternatives.otherwise(choice)
        row.line("effect", row.line("btrr_eu", other_eu) - eu)
        row.line("caiso_effect", row.line("btrr_caiso", other_caiso) - caiso)
    sheet.note(
        "Each row is the whole formula worked again, with that one reading changed. The steps are "
        f"under “{workings.key}” in the workbook and the web page, and are not printed."
    )
    _meanings(sheet)


def _meanings(sheet: Statement) -> None:
    headings = {"default": "Default", "other": "Other", "reason": "Why the default"}
    columns = [Column(key, heading, None) for key, heading in headings.items()]
    table = sheet.table("What the options mean", "Reading", columns)
    for name, reading in READINGS.items():
        default, other = (f"{option}: {text}" for option, text in reading.options.items())
        table.row(f"{reading.label} ({name})").put(
            default=default, other=other, reason=reading.reason
        )
