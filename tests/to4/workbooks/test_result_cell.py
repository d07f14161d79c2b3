"""The final revenue requirement is found unaided, among figures that are named much like it."""

import pytest

from tests.to4.workbooks.sheets import STAND_INS, write_book
from to4.workbooks.opening import open_workbook

COSTS = """
1|O&M|400000
2|Return|600000
3|Gross Revenue Requirement|=C1+C2
4|Revenue credits|50000
5|Net Revenue Requirement|=C3-C4
"""
LAYOUTS = {
    "rate below it": ({"A": COSTS + "6|Peak (MW)|90\n7|Revenue Requirement per MW|=C5/C6"}, "A!C5"),
    "true-up": (
        {"A": COSTS + "6|True-up|-9000\n7|Revenue Requirement with True-Up|=C5+C6"},
        "A!C7",
    ),
    "plain name last": ({"A": COSTS + "6|Prior period adjustment|700\n7|ATRR|=C5+C6"}, "A!C7"),
    "repeat on a summary": (
        {"Summary": "Total Net Revenue Requirement ($000)|=ROUND(A!C5/1000,0)", "A": COSTS},
        "A!C5",
    ),
    "true-up added on a summary": (
        {
            "Summary": "Net Revenue Requirement|=A!C5\nTrue-up|800\nTotal ATRR|=B1+B2",
            "A": COSTS,
        },
        "Summary!B3",
    ),
    "work paper": (
        {
            "A": COSTS,
            "TU": "Actual Net Revenue Requirement|=A!C5\nRevenue billed|900000\n"
            "Under-recovery of revenue requirement|=B1-B2",
        },
        "A!C5",
    ),
    "higher return on trial": (
        {
            "A": COSTS + "6|More return|20000\n"
            "7|Net Revenue Requirement with 100 Basis Point increase in ROE|=C5+C6"
        },
        "A!C5",
    ),
    "zones": (
        {"A": COSTS + "6|East|70%\n7|East Zone Revenue Requirement|=C5*C6"},
        "A!C5",
    ),
    "projects": (
        {
            "A": COSTS,
            "GG": "Project|Net plant|Annual Revenue Requirement\nNorth|3000000|=B2*A!C3/5000000\n"
            "Total|=B2|=SUM(C2:C2)",
        },
        "A!C5",
    ),
    "two-row label": (
        {"A": "1|O&M|400000\n2|Return|600000\n3|Annual Transmission Revenue\n|Requirement|=C1+C2"},
        "A!C4",
    ),
    "cost of service": ({"A": "O&M|400000\nReturn|600000\nTotal Cost of Service|=B1+B2"}, "A!B3"),
    "named by its section": (
        {"A": "REVENUE REQUIREMENT\nO&M|400000\nReturn|600000\nTotal|=B2+B3"},
        "A!B4",
    ),
    "last year beside it": (
        {
            "A": "Item|Prior Year|Rate Year\nO&M|400000|410000\nReturn|600000|590000\n"
            "Total Revenue Requirement|=B2+B3|=C2+C3"
        },
        "A!C4",
    ),
    "another name at the end": (
        {"A": COSTS + "6|True-up|-9000\n7|Total Amount to be Collected|=C5+C6"},
        "A!C7",
    ),
    "grossed up": (
        {"A": COSTS + "6|Fees|1.2%\n7|Revenue Requirement including fees|=C5*(1+C6)"},
        "A!C7",
    ),
    "for a carrying charge": (
        {"A": COSTS + "6|Net Revenue Requirement less Return|=C5-C1"},
        "A!C5",
    ),
    "typed over": (
        {"A": COSTS + "6|True-up|-9000\n7|Net Zonal Revenue Requirement|940000"},
        "A!C7",
    ),
    "beside the filed one": (
        {"A": COSTS + "6|Total Net Revenue Requirement as Filed|940000"},
        "A!C5",
    ),
    "saved as values": (
        {"A": COSTS.replace("=C1+C2", "1000000").replace("=C3-C4", "950000")},
        "A!C5",
    ),
    "wholesale after retail": (
        {
            "A": "O&M|400000\nReturn|600000\nBase TRR (Retail)|=B1+B2\nDifference|-3000\n"
            "Wholesale Base TRR|=B3+B4"
        },
        "A!B3",
    ),
    "across the page": ({"A": "O&M|Return|Revenue Requirement\n400000|600000|=A2+B2"}, "A!C2"),
    "words above": ({"A": "O&M|400000\nReturn|600000\n|\n|Revenue Requirement\n|=B1+B2"}, "A!B5"),
    "words after": ({"A": "400000|O&M\n600000|Return\n=A1+A2|Revenue Requirement"}, "A!A3"),
    **{
        name: ({"A": f"O&M|400000\nReturn|600000\n{name}|=B1+B2"}, "A!B3")
        for name in ("Net  Revenue\xa0Requirement", "Revenue-Requirement", "Net RR", "BTRR_EU")
    },
    "none": ({"A": "Panels|400\nPrice|90\nTotal cost|=B1*B2"}, None),
}


@pytest.mark.parametrize(("sheets", "expected"), LAYOUTS.values(), ids=LAYOUTS)
def test_the_result_is_found(tmp_path, sheets, expected):
    assert open_workbook(write_book(tmp_path / "book.xlsx", sheets)).result == expected


@pytest.mark.parametrize(
    ("name", "expected"), [("statements", "BK-1!E152"), ("attachment-h", "Appendix A!H215")]
)
def test_the_stand_ins_results_are_found(name, expected):
    assert open_workbook(STAND_INS / f"{name}.xlsx").result == expected
