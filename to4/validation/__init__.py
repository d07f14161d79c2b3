"""The released home of `validate`, kept for programs that import it from here."""

from to4.cases.validation import validate

__all__ = ["validate"]
