"""An item that a case may give, and that no rule uses, would be dollars silently ignored."""

import to4
from form1_inputs.case.items import ITEMS
from tests.support import REFERENCE

RESULTS = ("btrr_eu", "btrr_caiso", "hv_trr", "lv_trr", "lv_access_charge")


def moves_a_result(values, item):
    """Whether $1,000 more in the item's inputs changes what anybody pays."""
    more = {
        id: values[id] + 1000
        for id, line in values.book.lines.items()
        if id.partition(".")[0] == item and line.is_editable
    }
    changed = values.changed(more)
    return any(abs(changed[id] - values[id]) > 1e-9 for id in RESULTS if id in values)


def test_every_item_moves_a_result_of_some_worked_case():
    unused = list(ITEMS)
    for settings in sorted(REFERENCE.glob("filing/**/case.toml")):
        values = to4.calculate(settings.parent).document.values
        unused = [item for item in unused if not moves_a_result(values, item)]
    assert unused == []
