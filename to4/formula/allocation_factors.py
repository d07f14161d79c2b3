"""Statements AI and AD: plant, and the factors that allocate shared costs (I.A)."""

from statements import Line, total
from statements.units import PERCENT
from to4.formula.work import Work

_WAGES_FACTOR = "Transmission Wages and Salaries Allocation Factor"


def add_allocation_factors(work: Work) -> None:
    wages_factor = _wages_factor(work)
    total_plant = _total_plant(work)
    tangible, related = _related_plant(work, wages_factor)
    _plant_factors(work, total_plant, tangible, related)
    _voltage_factor(work)


def _wages_factor(work: Work) -> Line:
    ai, put = work.sheets.ai, work.inputs.put
    if stand_in := work.inputs.entry("wages_factor"):
        amount, source = stand_in.amount, stand_in.source
        return ai.input("wages_factor", _WAGES_FACTOR, amount, source, "I.A.6", PERCENT)
    direct = ai.line(
        "wages_without_administrative",
        "Wages and Salaries other than A&G",
        put(ai, "wages_total") - put(ai, "wages_administrative", less=True),
        "I.A.6",
        total=True,
    )
    factor = put(ai, "wages_transmission") / direct
    return ai.line("wages_factor", _WAGES_FACTOR, factor, "I.A.6", PERCENT, total=True)


def _total_plant(work: Work) -> Line:
    ad = work.sheets.ad
    ad.heading("Total Plant in Service, average balances")
    functions = (
        "production_plant",
        "transmission_plant",
        "distribution_plant",
        "market_operation_plant",
        "energy_storage_plant",
        "organization_and_franchises_plant",
        "intangible_plant",
        "general_plant",
        "common_plant",
    )
    plant = total(work.inputs.put(ad, name) for name in functions)
    return ad.line("total_plant", "Total Plant in Service", plant, "I.B.46", total=True)


def _related_plant(work: Work, wages_factor: Line) -> tuple[Line, Line]:
    ad, put = work.sheets.ad, work.inputs.put
    ad.heading("Transmission Related Plant")
    own_plant = (
        put(ad, "transmission_plant")
        - put(ad, "transmission_retirement_costs", less=True)
        - put(ad, "directly_assigned_plant", less=True)
        - put(ad, "incentive_plant", less=True)
    )
    transmission = ad.line(
        "related_transmission_plant",
        "Transmission Plant",
        own_plant * ad.repeat(work["seven_element_factor"]),
        "I.B.49",
        total=True,
    )
    share = ad.repeat(wages_factor)
    general = ad.line(
        "related_general_plant",
        "Transmission Related General Plant",
        ad.local(work["general_plant"]) * share,
        "I.B.65",
    )
    common = ad.line(
        "related_common_plant",
        "Transmission Related Common Plant",
        ad.local(work["common_plant"]) * share,
        "I.B.61",
    )
    tangible = ad.line(
        "tangible_plant",
        "Transmission, General and Common Plant",
        transmission + general + common,
        "I.A.4",
        total=True,
    )
    intangible = ad.line(
        "related_intangible_plant",
        "Transmission Related Intangible Plant",
        ad.local(work["intangible_plant"]) * share,
        "I.B.69",
    )
    label = "Transmission Related Plant"
    return tangible, ad.line("related_plant", label, tangible + intangible, "I.A.3", total=True)


def _plant_factors(work: Work, total_plant: Line, tangible: Line, related: Line) -> None:
    ad = work.sheets.ad
    ad.heading("Plant Allocation Factors")
    without_songs = total_plant - work.inputs.put(ad, "songs_plant")
    ad.line(
        "plant_factor",
        "Transmission Plant Allocation Factor",
        related / total_plant,
        "I.A.3",
        PERCENT,
    )
    ad.line(
        "insurance_factor",
        "Transmission Plant Property Insurance Allocation Factor",
        tangible / without_songs,
        "I.A.4",
        PERCENT,
    )
    ad.line(
        "property_tax_factor",
        "Transmission Related Property Tax Allocation Factor",
        tangible / (without_songs - ad.local(work["intangible_plant"])),
        "I.A.5",
        PERCENT,
    )


def _voltage_factor(work: Work) -> None:
    ad = work.sheets.ad
    ad.heading(f"Recorded Plant by Voltage, end of {work.periods.closing}")
    high, low = work.inputs.put(ad, "hv_plant"), work.inputs.put(ad, "lv_plant")
    ad.line("hv_factor", "High Voltage Allocation Factor", high / (high + low), "I.A.1", PERCENT)
