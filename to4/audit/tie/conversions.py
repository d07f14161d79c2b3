"""The unit and the sign that turn a workbook's cell into one of the formula's inputs."""

from collections.abc import Sequence
from decimal import Decimal

from form1_inputs.case.items import ITEMS, Sign
from form1_inputs.form1.lines import LINES
from to4.audit.tie.cell_map import PERCENT, shift_of
from to4.audit.tie.figures import WorkbookFigures
from to4.audit.tie.vocabulary import LOWERS, UNCLEAR
from to4.formula.parameters import PARAMETERS

_POSITIVE = (Sign.POSITIVE, Sign.USUALLY_POSITIVE)


def item_shift(figures: WorkbookFigures, name: str, id: str) -> int:
    if name != "gross_load_mwh":
        return shift_of(figures.scale(id))
    label = figures.workbook.labels.of(id).name.lower()
    return 3 if "gwh" in label else -3 if "kwh" in label else 0


def item_sign(figures: WorkbookFigures, name: str, cells: Sequence[str], result: str | None) -> int:
    """An amount that must be positive is made so. Any other is signed by how it is used."""
    total = sum(map(figures.amount, cells))
    is_positive = ITEMS[name].sign is Sign.POSITIVE or name in LINES
    if name not in UNCLEAR and not (total and is_positive):
        effect = figures.effect(cells[-1], result)
        if direction := effect or _last_effect(figures, cells[-1]):
            return -1 if (direction < 0) != (name in LOWERS) else 1
    return -1 if total < 0 and ITEMS[name].sign in _POSITIVE else 1


def _last_effect(figures: WorkbookFigures, id: str) -> Decimal:
    """How a cell that does not reach the result moves the last figures that it does reach."""
    base, model = figures.workbook.values, figures.workbook.model
    changed = base.changed({id: figures.amount(id) + 1000})
    ends = [each for each in changed.moved if each != id and not model.dependents(each)]
    moves = [(changed.number(each) or 0) - (base.number(each) or Decimal(0)) for each in ends]
    return Decimal(0) if not moves or min(moves) < 0 < max(moves) else max(moves, key=abs)


def parameter_shift(figures: WorkbookFigures, name: str, id: str) -> int:
    """A rate that is many times the tariff's was typed as a percentage."""
    parameter = PARAMETERS[name]
    if parameter.unit.kind == "dollars":
        return shift_of(figures.scale(id))
    is_fraction = figures.workbook.labels.unit(id).kind == "percent"
    is_large = figures.amount(id) > 10 * max(parameter.history.values())
    return PERCENT if is_large and not is_fraction else 0
