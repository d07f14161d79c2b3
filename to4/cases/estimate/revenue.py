"""An estimate beside the transmission revenue that the filer itself reported."""

from decimal import Decimal

from statements import InputError, Values
from statements.units import dollars
from to4.cases.estimate.draft import ZERO, DraftEstimate
from to4.cases.estimate.plant import DIRECT_PLANT
from to4.cases.validation import validate
from to4.formula.assembly import assemble

# As a share of the revenue. Three in four transmission-only companies are nearer than this.
_FAR_APART = Decimal("0.25")
_NEARLY_ALL = Decimal("0.9")


def compare_with_reported(draft: DraftEstimate) -> None:
    """Account 456.1 is the whole requirement only at a company that does nothing else.

    Any other recovers most of it in retail rates, so only an estimate below the revenue tells.
    """
    revenue, place = draft.amount("form1_transmission_revenues"), "account 456.1, 300.22.b"
    operating = draft.amount("form1_operating_revenues")
    plant = sum((draft.amount(item) for item in DIRECT_PLANT), ZERO)
    is_whole = revenue > operating * _NEARLY_ALL > 0
    if not is_whole and operating > 0 and draft.amount("transmission_plant") > plant * _NEARLY_ALL:
        revenue, place, is_whole = operating, "all operating revenue, 300.27.b", True
    if revenue <= 0 or (requirement := _requirement(draft)) is None:
        return
    gap = requirement / revenue - 1
    if gap < -_FAR_APART or (is_whole and gap > _FAR_APART):
        message = (
            f"The estimated PYRR, {dollars(requirement)}, is {abs(gap):.0%} "
            f"{'above' if gap > 0 else 'below'} the transmission revenue that the filer reported, "
            f"{dollars(revenue)} (Form 1, {place}). They are far apart, so this formula or its "
            "stand-ins may suit the filer badly."
        )
        cure = "Look in its own tariff for construction work in progress, incentives and credits."
        draft.warn("revenue", message, cure, "form1_transmission_revenues")


def _requirement(draft: DraftEstimate) -> Decimal | None:
    """None for a case that cannot be computed, whose faults are reported when it is loaded."""
    case = draft.finished()
    if any(finding.severity == "error" for finding in validate(case)):
        return None
    try:
        return Values(assemble(case, with_effects=False).book)["pyrr"]
    except InputError:
        return None
