"""Tables whose remarks no output shows must not lose a row unannounced."""

import pytest

from form1_inputs.case.changes import read_changes
from form1_inputs.tac.yearly import read_caps
from statements import InputError


@pytest.mark.parametrize(
    ("read", "text"),
    [(read_changes, "name,value\nfees,stacked\nbonds,\n"), (read_caps, "owner,cap\nPGE,1\nSCE,\n")],
)
def test_a_row_with_no_value_is_refused(tmp_path, read, text):
    (tmp_path / "table.csv").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=r"table\.csv, row 3"):
        read(tmp_path / "table.csv")
