"""Every real filing, read once for all the tests that sweep them."""

from functools import cache

from form1_inputs.form1.filing_index import open_filing_index
from form1_inputs.form1.importer import import_from


@cache
def real_filings(shared):
    """XBRL filings by file name, and the DBF archive's by respondent id."""
    filings = {}
    for path in sorted((shared / "form1").glob("*/*.zip")):
        with open_filing_index([path]) as index:
            for each in index.candidates:
                key = each.identifier if each.file == path.name else each.file
                if each.read:
                    filings[key] = import_from(index, key)
    return filings
