"""Checks of case.toml against the formula: readings and incentive projects."""

from collections.abc import Iterator

from form1_inputs.case import Case
from form1_inputs.common.months import Month
from form1_inputs.common.names import nearest, suggest
from statements import Finding, Source, problem
from to4.cases.validation.parameters import check_range
from to4.formula.parameters import PARAMETERS
from to4.formula.readings import READINGS


def check_readings(case: Case) -> Iterator[Finding]:
    for name, word in case.readings.items():
        if name not in READINGS:
            message, cure = "There is no such reading.", suggest(name, READINGS)
            yield problem("unknown_reading", word.source, message, cure, name)
        elif word.value not in READINGS[name].options:
            message = f"{word.value!r} is not one of this reading's options."
            cure = f"Use {' or '.join(READINGS[name].options)}."
            yield problem("unknown_reading", word.source, message, cure, name)


def check_incentives(case: Case) -> Iterator[Finding]:
    first_amounts: dict[str, Source] = {}
    for rows in case.entries().values():
        if rows[0].project and rows[0].amount:
            first_amounts.setdefault(rows[0].project, rows[0].source)
    with_cwip = set()
    for row in case.forecast:
        if row.kind.startswith("incentive") and row.amount:
            first_amounts.setdefault(row.project, row.source)
            if row.kind == "incentive_cwip":
                with_cwip.add(row.project)

    for project, source in first_amounts.items():
        terms, table = case.incentives.get(project), f'[incentives."{project}"]'
        if terms is None or not terms.docket.strip():
            message = (
                "This incentive project has amounts and no docket. An incentive is zero until "
                "the Commission accepts it (I.B.20)."
            )
            cure = f'Give docket = "..." under {table} in case.toml, or remove the amounts.'
            if terms is None and (close := nearest(project, case.incentives)):
                cure += f" Did you mean {close}?"
            yield Finding("incentive_docket", "error", message, source, project, cure, "I.B.20")
        if project in with_cwip and (terms is None or terms.in_service is None):
            message = "Its forecast CWIP cannot be weighted without its in-service month (I.B.34)."
            cure = f'Give in_service = "YYYY-MM" under {table} in case.toml.'
            yield problem("in_service", terms.source if terms else source, message, cure, project)
    for project, terms in case.incentives.items():
        if terms.return_on_equity:
            name = f"{project}, return_on_equity"
            yield from check_range(PARAMETERS["return_on_equity"], terms.return_on_equity, name)
        if terms.in_service:
            try:
                Month.parse(terms.in_service.value)
            except ValueError as error:
                cure = 'Write in_service = "YYYY-MM".'
                yield problem("in_service", terms.in_service.source, f"{error}.", cure, project)
