from datetime import date
from decimal import Decimal

from hypothesis import assume, given
from hypothesis import strategies as st

from form1_inputs.common.months import Month
from form1_inputs.tac.metered import Metered, MeterReading
from form1_inputs.tac.names import owner_key
from form1_inputs.tac.owners import LOAD, PEAK, OwnerRow, Owners
from statements import Source
from tests.to4.tac.helpers import near
from to4.tac.invoices import settlement_document
from to4.tac.rates import rates_document
from to4.tac.schedule import Hybrid, Rules, Schedule

NAMES = ("PGE", "SCE", "SDGE", "Anaheim", "Vernon", "Cable", "Path")
AREAS = ("N", "EC", "S", "EC", "EC", "N", "S")
SERVED = NAMES[:5]
TARIFF = Rules.read()
amounts = st.integers(-(10**8), 10**11).map(lambda cents: Decimal(cents) / 100)
loads = st.integers(1, 10**8).map(Decimal)
hybrids = st.integers(0, 100).map(lambda share: Rules.read(hybrid=Hybrid(Decimal(share) / 100)))
rules = st.just(TARIFF) | hybrids


@st.composite
def tables(draw, last_year=2013):
    """Every owner on the first of May, and some again in the middle of it."""
    year, rows = draw(st.integers(2001, last_year)), []
    for day in (1, 12):
        for name, area in zip(NAMES, AREAS, strict=True):
            if day == 1 or draw(st.booleans()):
                figures = {"existing_hv_trr": draw(amounts), "new_hv_trr": abs(draw(amounts)) + 1}
                figures |= {k: draw(loads) * (name in SERVED) for k in (LOAD, PEAK)}
                source = Source("owners.csv", len(rows) + 2)
                rows.append(
                    OwnerRow(date(year, 5, day), owner_key(name), name, area, figures, source)
                )
    return Owners("owners.csv", tuple(rows))


@given(tables(), rules)
def test_filed_load_at_the_rates_collects_the_requirement(owners, rules):
    schedule = Schedule(owners, rules)
    values, day = rates_document(schedule).values, schedule.start
    rows = [row for row in owners.rows if row.effective == day]

    def paid(row):
        if rules.hybrid:
            demand = row.figures[PEAK] * values[f"{day}.demand_rate"]
            return row.figures[LOAD] * values[f"{day}.volumetric_rate"] + demand
        if day.year > 2010:
            return row.figures[LOAD] * values[f"{day}.rate"]
        rate = values[f"{day}.area_rate.{row.area}"] + values[f"{day}.transition_rate.{row.name}"]
        return row.figures[LOAD] * rate

    assert near(sum(map(paid, rows)), sum(row.hv_trr for row in rows))


@given(tables(last_year=2010))
def test_transition_charges_sum_to_zero_and_respect_the_caps(owners):
    values, day = rates_document(Schedule(owners, TARIFF)).values, owners.rows[0].effective
    assert near(sum(values[f"{day}.transition_charge.{name}"] for name in NAMES), 0)
    pge, sce, sdge, *others = (values[f"{day}.adjusted_burden.{name}"] for name in NAMES)
    assert near(pge, sce)
    assert near(pge, 4 * sdge)
    assert pge < Decimal("32000000.001")
    assert max(others) < Decimal("0.001")


@given(tables(), rules, st.lists(loads, min_size=10, max_size=10))
def test_invoices_are_whole_cents_that_sum_to_zero_in_any_order(owners, rules, used):
    schedule, month = Schedule(owners, rules), Month.of(owners.rows[0].effective)
    for period in schedule.periods:
        assume(sum(row.hv_trr for row in period.owners))
        assume(sum(row.hv_trr for row in period.owners if row.has_load))
    readings = tuple(
        MeterReading(
            month, owner_key(name), name, {LOAD: used[n], PEAK: used[n + 5]}, Source("m.csv")
        )
        for n, name in enumerate(SERVED)
    )
    values = settlement_document(schedule, Metered("m.csv", readings)).values
    nets = [values[f"{month}.net.{name}"] for name in NAMES]
    assert sum(nets) == 0
    assert all(net % Decimal("0.01") == 0 for net in nets)
    rows = tuple(sorted(owners.rows, key=lambda row: (row.effective, -row.source.row)))
    backward = Schedule(Owners("owners.csv", rows), rules), Metered("m.csv", readings[::-1])
    assert settlement_document(*backward).values.figures() == values.figures()
