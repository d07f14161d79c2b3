"""A range's or an array's values, indexed for lookups and criteria."""

from bisect import insort
from collections.abc import Callable, Mapping
from typing import Any, cast

from form1_inputs.spreadsheet.coercion import number_in
from form1_inputs.spreadsheet.contents import Value

_KeyOf = Callable[[Value], Any]


def search_key(value: Value) -> Any:
    """What a lookup compares: a text in any case, and a truth apart from 1 and 0."""
    if isinstance(value, bool):
        return (value,)
    return value.lower() if isinstance(value, str) else value


def number_key(value: Value) -> str | None:
    """The first 15 digits of a number, or of a text that is one."""
    number = number_in(value) if isinstance(value, str) else value
    return f"{number + 0.0:.14e}" if type(number) is float else None


class Entries:
    """The filled values by their positions, counted row by row from 0.

    Each index is made when it is first asked for.
    """

    def __init__(self, values: dict[int, Value], size: int) -> None:
        self.values = values
        self.size = size
        self._indexes: dict[_KeyOf, dict[Any, list[int]]] = {}
        self._ascending: list[int] | None = None

    @property
    def positions(self) -> dict[Any, list[int]]:
        """Where each `search_key` is."""
        return self._index(search_key)

    @property
    def by_number(self) -> dict[str | None, list[int]]:
        """Where each `number_key` is."""
        return self._index(number_key)

    @property
    def by_type(self) -> dict[type, list[int]]:
        return self._index(type)

    @property
    def ascending(self) -> list[int]:
        """Where the numbers are, from the least to the greatest."""
        if self._ascending is None:
            self._ascending = sorted(self.by_type.get(float, ()), key=self._number_at)
        return self._ascending

    def extend(self, values: Mapping[int, Value], size: int) -> None:
        """Take in further rows."""
        self.values.update(values)
        self.size = size
        for key_of, index in self._indexes.items():
            _add(index, key_of, values)
        for position, value in values.items():
            if self._ascending is not None and type(value) is float:
                insort(self._ascending, position, key=self._number_at)

    def _number_at(self, position: int) -> float:
        return cast(float, self.values[position])

    def _index(self, key_of: _KeyOf) -> dict[Any, list[int]]:
        if key_of not in self._indexes:
            _add(self._indexes.setdefault(key_of, {}), key_of, self.values)
        return self._indexes[key_of]


def _add(index: dict[Any, list[int]], key_of: _KeyOf, values: Mapping[int, Value]) -> None:
    for position, value in values.items():
        index.setdefault(key_of(value), []).append(position)
