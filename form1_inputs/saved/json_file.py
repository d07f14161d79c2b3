"""A filing.json. Its "inputs" are the case; its "figures" are results, and are not read."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any, TypeAlias

from form1_inputs.case import Case
from form1_inputs.case.input_ids import (
    class_share_id,
    dated_id,
    depreciation_id,
    entry_id,
    forecast_id,
    incentive_id,
    prime_id,
    rate_id,
    sales_id,
)
from form1_inputs.case.items import FACTS, Kind
from form1_inputs.common import limits
from form1_inputs.common.names import quoted
from form1_inputs.saved.identity import (
    BUILD_AGAIN,
    check_identity,
    not_ours,
    with_digest,
    with_findings,
)
from form1_inputs.saved.inputs import case_of
from form1_inputs.saved.result import Saved
from form1_inputs.saved.rules import checked
from form1_inputs.saved.seal import seal
from statements import Finding, InputError, Severity, Source, problem
from statements.units import decimal_text

# An id, and its number.
_Named: TypeAlias = tuple[str, Decimal | None]
# Results can be far larger or smaller than inputs; this only keeps out what cannot be written.
_MOST_DIGITS = 200
_WHERE_TO_EDIT = 'Only "inputs" is read. A parameter goes under its "parameters".'


def read_json(content: bytes, name: str) -> Saved:
    data = _parsed(content, name)
    if not isinstance(data, dict) or not data.keys() >= {"format", "producer", "document"}:
        raise not_ours(name, "filing.json")
    check_identity(name, str(data["format"]), data["document"])
    case = case_of(data.get("inputs"), name)
    figures, findings = _figures(data.get("figures"), name)
    digests = data.get("seal")
    now = seal(data["inputs"], figures)
    edited = (
        {part: digests.get(part) != now[part] for part in now} if isinstance(digests, dict) else {}
    )
    if edited.get("inputs", True):
        case = checked(case, name)
    if edited.get("figures", True):
        findings += _disagreements(case, figures, name, is_edited=bool(edited))
    if edited.get("inputs"):
        message = "Its inputs were edited after it was written, so a source may no longer hold."
        findings.append(Finding("edited_inputs", "note", message, Source(name)))
        case = with_digest(case, name, content)
    return Saved(with_findings(case, findings), (), (), figures)


def _parsed(content: bytes, name: str) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = dict(pairs)
        if len(found) < len(pairs):
            ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
            raise limits.refusal(name, f"The key {quoted(key)} is given twice.", "Keep one.")
        return found

    too_deep = limits.over_limit(name, "too deep a nesting", f"{limits.MAX_NESTING} levels")
    try:
        # Fractions stay as their digits, and never pass through a float.
        data = json.loads(
            content, parse_float=str, parse_constant=str, object_pairs_hook=without_repeats
        )
    except RecursionError:
        raise too_deep from None
    except json.JSONDecodeError as error:
        message = f"It is truncated, or is not valid JSON at column {error.colno}: {error.msg}."
        cure = "Mend the quotes, commas and brackets there, or write it again with to4 build."
        raise InputError(problem("file", Source(name, error.lineno), message, cure)) from None
    except UnicodeDecodeError:
        raise limits.refusal(name, "It is not text in UTF-8.", "Save it as UTF-8.") from None
    except ValueError:
        raise limits.refusal(name, "It has a number that is too long.", BUILD_AGAIN) from None
    if _depth(data) > limits.MAX_NESTING:
        raise too_deep
    return data


def _depth(data: Any) -> int:
    depth, level = 0, [data]
    while level := [each for each in level if isinstance(each, dict | list)]:
        depth += 1
        level = [x for each in level for x in (each.values() if isinstance(each, dict) else each)]
    return depth


def _figures(given: object, name: str) -> tuple[dict[str, Decimal], list[Finding]]:
    figures, findings = {}, []
    for id, text in given.items() if isinstance(given, dict) else ():
        try:
            value = Decimal(str(text))
        except ArithmeticError:
            value = Decimal("NaN")
        if value.is_finite() and abs(value.adjusted()) <= _MOST_DIGITS:
            figures[id] = value
        else:
            message = f'Under "figures" it is {quoted(text)}, which is not a number.'
            findings.append(_remark("warning", message, name, id))
    return figures, findings


def _disagreements(
    case: Case, figures: Mapping[str, Decimal], name: str, *, is_edited: bool
) -> list[Finding]:
    """Report figures that differ from the inputs; only warn if no digest says which changed."""
    findings = [
        _remark(
            "error" if is_edited else "warning",
            f'It is {decimal_text(figures[id])} under "figures", and {decimal_text(given[-1])} '
            'under "inputs".',
            name,
            id,
        )
        for id, given in _inputs_by_id(case).items()
        if id in figures and figures[id] not in given
    ]
    if is_edited and not findings:
        message = 'Its "figures" were edited after it was written, and the edit is not used.'
        return [_remark("warning", message, name)]
    return findings


def _remark(severity: Severity, message: str, file: str, id: str = "") -> Finding:
    cure = f"{_WHERE_TO_EDIT} Make the two agree." if severity == "error" else _WHERE_TO_EDIT
    return Finding("edited_figures", severity, message, Source(file), id, cure)


def _inputs_by_id(case: Case) -> dict[str, list[Decimal]]:
    """Each number of the case, under the id that it has among the figures if it is one.

    A closing balance has no month in its id, so an id may have several numbers.
    """
    found: dict[str, list[Decimal]] = {}
    for id, value in (*_settings(case), *_rows(case)):
        if value is not None:
            found.setdefault(id, []).append(value)
    return found


def _settings(case: Case) -> Iterator[_Named]:
    yield from ((name, each.value) for name, each in case.parameters.items())
    for name, values in case.dated_parameters.items():
        yield from ((dated_id(name, each.start), each.value) for each in values)
    yield from ((class_share_id(name), each.value) for name, each in case.class_shares.items())
    yield from ((rate_id(each.month), each.rate) for each in case.interest_rates)
    yield from ((prime_id(each.month), each.rate) for each in case.prime_rates)
    for project, terms in case.incentives.items():
        if terms.return_on_equity:
            yield incentive_id(project, "return_on_equity"), terms.return_on_equity.value


def _rows(case: Case) -> Iterator[_Named]:
    items = case.items
    for (item, period, project), rows in case.entries().items():
        kind = items[item].kind if item in items else Kind.ANNUAL
        if kind in (Kind.MONTHLY, Kind.TWO_POINT):
            yield entry_id(item, project, period), rows[0].amount
        elif item not in FACTS and period.startswith(str(case.base_year)):
            for position, row in enumerate(rows, 1):
                yield (
                    entry_id(item, project, position if kind is Kind.ANNUAL_LIST else ""),
                    row.amount,
                )
    for position, addition in enumerate(case.forecast, 1):
        for field in ("amount", "hv_share"):
            yield forecast_id(position, field), getattr(addition, field)
    for each in case.depreciation_rates:
        for field in ("rate", "balance"):
            yield depreciation_id(each.plant, each.account, field), getattr(each, field)
    for sale in case.sales:
        for field in ("kwh", "revenue", "true_up_revenue"):
            yield sales_id(field, sale.month, sale.customer_class), getattr(sale, field)
