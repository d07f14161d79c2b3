"""Checks of a utility's own workbook, and tying it to Form 1 and to the formula."""
