from datetime import date, timedelta

import pytest

from form1_inputs.common.clock import falls_back, springs_forward
from form1_inputs.tac.names import area_key, owner_key


@pytest.mark.parametrize(
    ("short", "spellings"),
    [
        ("SDGE", ["SDG&E", "sdg & e", "S.D.G.&E.", "San Diego Gas and Electric Company"]),
        ("PGE", ["PG&E", "Pacific Gas & Electric Co."]),
        ("SCE", ["Southern California Edison Company"]),
    ],
)
def test_spellings_of_one_owner(short, spellings):
    assert {owner_key(each) for each in spellings} == {owner_key(short)}


def test_different_names_stay_different():
    names = ["SCE", "SDGE", "Path 15", "Path 26", "&", ".", "Grand", "Gr"]
    assert len(set(map(owner_key, names))) == len(names)
    assert area_key("East/Central") == area_key("EC") != area_key("N")


@pytest.mark.parametrize(
    ("year", "spring", "autumn"),
    [(2006, (4, 2), (10, 29)), (2020, (3, 8), (11, 1)), (2021, (3, 14), (11, 7))],
)
def test_the_days_on_which_clocks_change(year, spring, autumn):
    days = [date(year, 1, 1) + timedelta(offset) for offset in range(365)]
    assert list(filter(springs_forward, days)) == [date(year, *spring)]
    assert list(filter(falls_back, days)) == [date(year, *autumn)]
