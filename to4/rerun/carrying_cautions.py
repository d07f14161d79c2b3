"""What a rerun carried from one cycle into another, and what it could not."""

from collections.abc import Iterator
from dataclasses import replace

from form1_inputs.case import Case
from form1_inputs.case.input_ids import class_share_id, incentive_id, rate_id
from statements import Finding
from to4.cases.handover import opening_balances
from to4.cases.line_names import LineNames
from to4.formula.readings import reading_id
from to4.rerun.carrying import corrected_balances
from to4.rerun.correction import Rerun

_MOST_NAMED = 8


def carrying_findings(rerun: Rerun) -> Iterator[Finding]:
    for cycle in rerun.filed:
        if cycle - 1 in rerun.filed:
            yield from _of_what_was_handed_on(rerun, cycle)
            yield from _of_the_opening_balances(rerun, cycle)
            yield from _of_shared_terms(rerun, cycle)
    yield from _of_the_next_cycle(rerun)


def _of_what_was_handed_on(rerun: Rerun, cycle: int) -> Iterator[Finding]:
    handed = [each for each in rerun.handed_on if each.cycle == cycle]
    if carried := [each for each in handed if each.outcome == "carried"]:
        labels = _listed([each.label for each in carried])
        message = f"Carried into Cycle {cycle}, which held the figure as filed: {labels}."
        cure = ""
        if any(each.is_balance for each in carried):
            cure = (
                f"Cycle {cycle}'s later balances stand. If the error is in them too, correct "
                "that cycle as well and give it as CORRECTED."
            )
        yield Finding("carried", "note", message, cure=cure)
    for each in handed:
        if each.outcome == "not carried":
            message = (
                f"{each.label} is corrected from {each.filed} to {each.corrected}. It was not "
                f"carried into Cycle {cycle}, which has {each.later}."
            )
            cure = f"If that is wrong too, correct Cycle {cycle} and give it as CORRECTED."
            source = replace(each.source, file=f"Cycle {cycle}: {each.source.file}".strip(": "))
            yield Finding("not_carried", "warning", message, source, each.name, cure)


def _of_the_opening_balances(rerun: Rerun, cycle: int) -> Iterator[Finding]:
    """An opening balance cannot be wrong unless the closing one before it was too (I.B.6)."""
    as_filed = opening_balances(rerun.filed[cycle], rerun.filed[cycle - 1])
    told = {each.name for each in as_filed}
    told |= {each.name for each in rerun.handed_on if each.cycle == cycle}
    for each in opening_balances(rerun.cases[cycle], rerun.cases[cycle - 1]):
        if each.name not in told:
            cure = f"Correct Cycle {cycle - 1} too, or its true-up is left out of this amount."
            source = replace(each.source, file=f"Cycle {cycle}: {each.source.file}")
            yield replace(each, source=source, cure=cure)


def _of_the_next_cycle(rerun: Rerun) -> Iterator[Finding]:
    last = max(rerun.filed)
    filed, corrected = rerun.filed[last], rerun.cases[last]
    items = filed.items | corrected.items
    if labels := [items[each.item].label for each, *_ in corrected_balances(filed, corrected)]:
        message = (
            f"A corrected closing balance also opens Cycle {last + 1}, which FILED does not reach: "
            f"{_listed(labels)}. What it does to that cycle's true-up is not in this amount."
        )
        cure = f"If Cycle {last + 1} has been filed, give the latest filed cycle as FILED."
        yield Finding("not_carried", "warning", message, cure=cure)


def _of_shared_terms(rerun: Rerun, cycle: int) -> Iterator[Finding]:
    """Each cycle sets its own terms, so a corrected one is pointed out and not carried."""
    filed = rerun.filed[cycle - 1]
    old, new, later = map(_terms, (filed, rerun.cases[cycle - 1], rerun.cases[cycle]))
    if names := [name for name, term in old.items() if later.get(name) == term != new.get(name)]:
        labels = _listed([*map(LineNames(items=filed.items).label, names)])
        message = (
            f"Cycle {cycle} keeps what is corrected in Cycle {cycle - 1} as it was filed: {labels}."
        )
        cure = f"If it is wrong there too, correct Cycle {cycle} and give it as CORRECTED."
        yield Finding("not_carried", "warning", message, cure=cure)


def _terms(case: Case) -> dict[str, object]:
    return {
        **{name: each.value for name, each in case.parameters.items()},
        **{
            name: [(each.start, each.value) for each in values]
            for name, values in case.dated_parameters.items()
        },
        **{name: each.model_dump(exclude={"source"}) for name, each in case.lines.items()},
        **{reading_id(name): each.value for name, each in case.readings.items()},
        **{class_share_id(name): each.value for name, each in case.class_shares.items()},
        **{rate_id(each.month): each.rate for each in case.interest_rates},
        **{
            incentive_id(name, "return_on_equity"): each.return_on_equity.value
            for name, each in case.incentives.items()
            if each.return_on_equity
        },
    }


def _listed(labels: list[str]) -> str:
    labels = list(dict.fromkeys(labels))
    more = f"; and {len(labels) - _MOST_NAMED} more" if labels[_MOST_NAMED:] else ""
    return "; ".join(labels[:_MOST_NAMED]) + more
