"""The ids of input lines, which are also the names that `--set` takes."""

from datetime import date

from form1_inputs.common.months import Month

BEFORE = "before"


def entry_id(item: str, project: str = "", part: str | int = "") -> str:
    """An item's id. `part` is a balance's month, or a list row's position from 1."""
    return ".".join(str(each) for each in (item, project, part) if each)


def dated_id(parameter: str, start: date | None) -> str:
    """A dated parameter's value from a day, or before its first date."""
    return f"{parameter}.{start or BEFORE}"


def amortization_item(part: str) -> str:
    """The item that holds the amortization of a part of the deferred taxes."""
    return f"{part}_amortization"


def forecast_id(position: int, field: str) -> str:
    return f"forecast.{position}.{field}"


def sales_id(field: str, month: Month, customer_class: str) -> str:
    return ".".join(filter(None, ("sales", field, str(month), customer_class)))


def depreciation_id(plant: str, account: str, field: str) -> str:
    return f"depreciation_rates.{plant}.{account}.{field}"


def incentive_id(project: str, field: str) -> str:
    return f"incentives.{project}.{field}"


def class_share_id(customer_class: str) -> str:
    return f"class_shares.{customer_class}"


def rate_id(month: Month) -> str:
    return f"interest_rate.{month}"


def prime_id(month: Month) -> str:
    return f"prime_rate.{month}"
