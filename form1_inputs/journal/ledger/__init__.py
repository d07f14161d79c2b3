"""Totals as ledger entries, and those put into a case's ledger."""
