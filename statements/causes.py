"""Moved to `statements.findings`."""

from statements.findings import by_cause

__all__ = ["by_cause"]
