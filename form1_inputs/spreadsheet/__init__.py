"""Any xlsx workbook: its cells, its formulas, and their values under a change."""
