"""A utility's own workbook, opened: its result, its changes, its trace and its documents."""
