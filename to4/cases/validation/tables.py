"""Naming a table's file where there is no row to point at."""

from pathlib import PurePath

from form1_inputs.case import Case
from statements import Source


def table_source(case: Case, table: str) -> Source:
    files = (file for file in case.digests if PurePath(file).stem.lower() == table)
    return Source(next(files, f"{table}.csv"))
