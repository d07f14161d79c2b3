"""A general ledger export and a mapping in, ledger rows out.

Start at `importer`. An export passes through `layout`, `lines`, `totals` and `ledger`, in turn.
"""
