"""The review's checks. Each takes a draft and yields issues."""

from collections.abc import Callable, Iterable

from to4.review.checks import (
    amendments,
    balances,
    footings,
    forecast,
    form1_signs,
    magnitudes,
    orders,
    prior,
    relations,
    sales,
    terms,
    ties,
    true_ups,
)
from to4.review.draft import Draft
from to4.review.figures import Issue

# Those that know the right amount come first, since a figure is reported only once.
CHECKS: tuple[Callable[[Draft], Iterable[Issue]], ...] = (
    # It marks no figure as reported, and must see the amounts as drafted.
    orders.recoveries,
    ties.form1_ties,
    ties.opening_balances,
    true_ups.previous_balances,
    footings.form1_footings,
    magnitudes.signs,
    form1_signs.form1_signs,
    magnitudes.scales,
    balances.spikes,
    balances.repeated_rows,
    relations.parts_and_wholes,
    relations.voltage_split,
    relations.depreciation_rate,
    prior.vanished_exclusions,
    prior.large_changes,
    magnitudes.unusual_sizes,
    relations.ratios,
    balances.yearly_movements,
    balances.absent_amounts,
    terms.parameters,
    amendments.dated_values,
    amendments.own_lines,
    amendments.deferred_tax_roll_forward,
    terms.readings,
    terms.class_shares,
    terms.interest_rates,
    orders.incentives,
    orders.other_adjustments,
    forecast.outside_period,
    forecast.repeats,
    forecast.scales,
    forecast.signs,
    forecast.delayed_dates,
    forecast.voltages,
    sales.monthly_sales,
    sales.vanished_classes,
    sales.gross_load,
    true_ups.billed_true_up,
    true_ups.balance_signs,
)
