"""Formulas as expressions over lines, for the trace, the sweep, the attribution and the page."""
