"""What an analyst has before a case is started: a Form 1, and the company's own tables.

They are the example's figures, so a case that is made from them has the example's results.
"""

from collections.abc import Iterator
from pathlib import Path
from xml.sax.saxutils import escape

from form1_inputs.case import Case
from form1_inputs.case.reader import read_case
from form1_inputs.case.writer import EXAMPLE
from form1_inputs.form1.lines import LINES, SUMS
from form1_inputs.form1.pages import locations

_RATES = Path(__file__).parent.parent / "data" / "example-depreciation-rates.csv"
_HEAD = """\
<?xml version="1.0" encoding="UTF-8"?>
<!-- Not a filed document. It holds only the figures that to4's example takes from SDG&E's Form 1
for 2017, a FERC public record, as archived by Catalyst Cooperative (PUDL, CC-BY-4.0). -->
<xbrl xmlns="http://www.xbrl.org/2003/instance" xmlns:xbrldi="http://xbrl.org/2006/xbrldi"
 xmlns:ferc="http://ferc.gov/form/2022-01-01/ferc">
"""


def record_files() -> dict[str, bytes]:
    case = read_case(EXAMPLE)
    tables = [f"{name}.csv" for name in ("ledger", "forecast", "sales")]
    return {
        f"form1-{case.base_year}.xbrl": _instance(case).encode(),
        **{name: (EXAMPLE / name).read_bytes() for name in tables},
        "depreciation_rates.csv": _RATES.read_bytes(),
    }


def _instance(case: Case) -> str:
    """The case's Form 1 figures as an XBRL instance."""
    facts = (_fact(f"c{number}", *each) for number, each in enumerate(_facts(case), 1))
    return f"{_HEAD}{''.join(facts)}</xbrl>\n"


def _facts(case: Case) -> Iterator[tuple[str, object, str, frozenset[str]]]:
    """Each fact's concept, value, period and members."""
    year = case.base_year
    cover = {
        "FormType": 1,
        "ReportYear": year,
        "ReportPeriod": "Q4",
        "RespondentLegalName": case.utility,
    }
    yield from ((concept, value, str(year), frozenset()) for concept, value in cover.items())
    for entry in case.form1:
        # Of the one sum, SDG&E has an amount only on the last line.
        item = SUMS.get(entry.item, [entry.item])[-1]
        location = locations(year)[LINES[item].places(year)[entry.period]][0]
        yield location.concept, entry.amount, entry.period, location.members


def _fact(id: str, concept: str, value: object, period: str, members: frozenset[str]) -> str:
    span = f"<startDate>{period}-01-01</startDate><endDate>{period}-12-31</endDate>"
    when = f"<instant>{period}-31</instant>" if "-" in period else span
    segment = "".join(
        f'<xbrldi:explicitMember dimension="ferc:A{number}">ferc:{member}</xbrldi:explicitMember>'
        for number, member in enumerate(sorted(members), 1)
    )
    return (
        f'<context id="{id}"><entity><identifier scheme="example">EXAMPLE</identifier>'
        f"<segment>{segment}</segment></entity><period>{when}</period></context>\n"
        f'<ferc:{concept} contextRef="{id}">{escape(str(value))}</ferc:{concept}>\n'
    )
