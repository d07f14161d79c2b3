"""The checks of a workbook that need no reference column."""
