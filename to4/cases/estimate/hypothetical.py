"""Round figures for where a Form 1 says nothing at all. docs/form1.md gives their basis."""

from decimal import Decimal

from statements.units import decimal_text

# By function, as shares of its plant. Transmission's rate is the tariff's composite one (I.B.53).
DEPRECIATION = {
    "transmission": Decimal("0.0252"),
    "general": Decimal("0.04"),
    "common": Decimal("0.05"),
    "intangible": Decimal("0.09"),
}
RESERVE = {
    "transmission": Decimal("0.25"),
    "general": Decimal("0.40"),
    "common": Decimal("0.40"),
    "intangible": Decimal("0.60"),
}

# Shares of total plant.
MATERIALS = Decimal("0.01")
PREPAYMENTS = Decimal("0.002")
PROPERTY_TAXES = Decimal("0.008")
ADMINISTRATIVE_AND_GENERAL = Decimal("0.017")

TRANSMISSION_OM = Decimal("0.02")  # of transmission plant
DEFERRED_TAXES = Decimal("0.15")  # of net plant
PAYROLL_TAXES = Decimal("0.0765")  # of wages: an employer's Social Security and Medicare
HIGH_VOLTAGE = Decimal("0.5")  # of transmission plant
DEBT_COST = Decimal("0.045")


def percent(share: Decimal) -> str:
    return f"{decimal_text(share * 100)}%"
