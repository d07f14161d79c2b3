"""The released home of `estimate`, kept for programs that import it from here."""

from to4.cases.estimate import estimate

__all__ = ["estimate"]
