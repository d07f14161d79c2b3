"""The checks of a workbook against an earlier one: the approved template, or last year's."""
