"""How a workbook holds a Form 1 amount: in what unit, how rounded, and with which sign."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from form1_inputs.form1.citations import FormCitation
from form1_inputs.form1.pages import FormPlace
from form1_inputs.spreadsheet.addresses import CellAddress, cell_id
from form1_inputs.spreadsheet.model import SpreadsheetModel
from form1_inputs.spreadsheet.syntax import Call, Infix, Node, Prefix, Ref, Scalar
from to4.audit.written import LESS, NEGATED, amount_in
from to4.workbooks.opening import OpenedWorkbook

SCALES = (1, 1000, 1_000_000)
# Balances and credits that a rate takes away, which a workbook may hold as negative amounts.
_CONTRA_SCHEDULES = frozenset({118, 219, 234, 266, 272, 274, 276, 278, 300, 328})
_CONTRA_LINES = {110: range(82, 83), 112: range(26, 66), 200: range(14, 34)}
_LONGEST_CHAIN = 8
_ROUNDED_FROM = 100_000
_PROBE = 1000


def is_within_rounding(amount: Decimal, dollars: Decimal, scale: int, terms: int = 1) -> bool:
    """Whether an amount, in units of `scale`, is those dollars to the last digit that it has."""
    last_digit = Decimal(1).scaleb(min(int(amount.normalize().as_tuple().exponent), 0)) * scale
    if scale == 1 and abs(amount) >= _ROUNDED_FROM and not amount % 1000:
        last_digit = Decimal(1000)
    return abs(amount * scale - dollars) <= max(last_digit / 2, Decimal(1)) * terms


def linked_cell(model: SpreadsheetModel, id: str) -> str:
    """The cell that a chain of plain links leads back to."""
    for _ in range(_LONGEST_CHAIN):
        references = model.references(id)
        if not _is_link(model.tree(id)) or not references[0].is_cell:
            break
        id = references[0].id
    return id


def _is_link(tree: Node | None) -> bool:
    """Whether a formula only repeats a cell, perhaps negated, rounded or in another unit."""
    match tree:
        case Prefix("+" | "-", operand) | Call("ROUND", (operand, Scalar())):
            return _is_link(operand)
        case Infix("*" | "/", operand, Scalar(factor)) if factor in SCALES:
            return _is_link(operand)
    return isinstance(tree, Ref)


def is_filed_either_way(place: FormPlace) -> bool:
    """Filers disagree on the sign of a "(Less)" line, and of dividends."""
    return place.is_deducted or place[:2] in ((118, "29"), (118, "36"))


def is_labelled_deduction(workbook: OpenedWorkbook, id: str) -> bool:
    return bool(LESS.search(workbook.labels.of(id).label))


def is_to_be_negated(workbook: OpenedWorkbook, id: str) -> bool:
    """Whether its row says so, as in "Account 282 (enter negative)"."""
    label = workbook.labels.of(id)
    texts = (label.label, label.heading, *(each.text for each in label.row_texts))
    return any(map(NEGATED.search, texts))


def is_contra(citation: FormCitation) -> bool:
    return any(
        is_filed_either_way(place)
        or place.schedule in _CONTRA_SCHEDULES
        or int(place.line.partition(".")[0]) in _CONTRA_LINES.get(place.schedule, ())
        for place in citation.places[:1]
    )


@dataclass(frozen=True, slots=True)
class CellUse:
    """How an input first meets other amounts. `direction` is 1 if added, -1 if taken away, or 0.

    It `is_netted` if it is labelled as a deduction, and they are not all deductions too.
    """

    direction: int
    is_deduction: bool
    is_netted: bool
    has_negative_peers: bool


def use_of(workbook: OpenedWorkbook, id: str) -> CellUse:
    model, values = workbook.model, workbook.values
    is_deduction = partial(is_labelled_deduction, workbook)
    present = amount_in(workbook, id) or Decimal(0)
    before, after = values.changed({id: present}), values.changed({id: present + _PROBE})
    chain = [id]
    while len(chain) < _LONGEST_CHAIN and (users := _users(model, chain[-1], after.moved)):
        combining = [each for each in users if not _is_link(model.tree(each))]
        if not combining:
            chain.append(users[0])
            continue
        others = [each for each in _read_by(model, combining[0]) if each != chain[-1]]
        move = (after.number(combining[0]) or 0) - (before.number(combining[0]) or 0)
        deducts = any(map(is_deduction, chain))
        peers = [each for each in others if is_deduction(each)]
        return CellUse(
            (move > 0) - (move < 0),
            deducts,
            deducts and len(peers) < len(others),
            _is_plain_sum(model, combining[0]) and any((values.number(p) or 0) < 0 for p in peers),
        )
    return CellUse(0, is_deduction(id), False, False)


def _users(model: SpreadsheetModel, id: str, moved: Sequence[str]) -> list[str]:
    """The formulas that move with a cell and read it. A blank cell has no dependents of record."""
    if model.spreadsheet.cell(id):
        return [each for each in model.dependents(id) if each in moved]
    address = CellAddress.of(id)
    return [each for each in moved if any(at.holds(address) for at in model.references(each))]


def _read_by(model: SpreadsheetModel, id: str) -> set[str]:
    """A formula's precedents, with the first cell of each reference even if it is blank."""
    firsts = (cell_id((area.sheet, area.top, area.left)) for area in model.references(id))
    return {*model.precedents(id), *firsts}


def _is_plain_sum(model: SpreadsheetModel, id: str) -> bool:
    tree = model.tree(id)
    return isinstance(tree, Call) and tree.name == "SUM"
