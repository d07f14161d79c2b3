"""A Visual FoxPro table, read from memory. Libraries for the format want a file on disk."""

import struct
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from form1_inputs.form1.filing import filed_number, plain_text, unreadable

_HEADER = struct.Struct("<4xIHH20x")
_FIELD = struct.Struct("<11sc4xB15x")
_END_OF_FIELDS = 0x0D
_DELETED = ord("*")
_SHORT_NAME = 10


@dataclass(frozen=True, slots=True)
class _Field:
    name: str
    kind: bytes
    start: int
    end: int


class DbfTable:
    """Reads fields of records, known by offset. `long_names` are the DBC's names, in order."""

    def __init__(self, data: bytes, file: str, long_names: Sequence[str] = ()) -> None:
        self.file = file
        self._data = data
        if len(data) < _HEADER.size:
            raise unreadable(file, f"The table is {'truncated' if data else 'empty'}.")
        count, self._first, self._length = _HEADER.unpack_from(data)
        self._end = self._first + count * self._length
        if len(data) < self._end:
            raise unreadable(file, "The table is truncated: it holds fewer records than it says.")
        fields = list(self._declared_fields())
        if not fields or fields[-1].end != self._length:
            raise unreadable(file, "The file is damaged: it is not a DBF table.")
        self._fields = {field.name: field for field in fields}
        named = [field for field in fields if field.name != "_nullflags"]
        # A table cuts its names to ten letters, and numbers those that then clash.
        if len(named) == len(long_names):
            pairs = zip(long_names, named, strict=True)
            self._fields.update(
                {name: field for name, field in pairs if name[:4] == field.name[:4]}
            )

    def records(self) -> list[int]:
        offsets = range(self._first, self._end, self._length)
        return [offset for offset in offsets if self._data[offset] != _DELETED]

    def has(self, name: str) -> bool:
        return name in self._fields or name[:_SHORT_NAME] in self._fields

    def text(self, record: int, name: str) -> str:
        field = self._field(name)
        raw = self._data[record + field.start : record + field.end]
        return plain_text(raw.decode("cp1252", errors="replace"))

    def integer(self, record: int, name: str) -> int:
        field = self._field(name)
        if field.kind != b"I":
            return int(self.number(record, name) or 0)
        raw = self._data[record + field.start : record + field.end]
        return int.from_bytes(raw, "little", signed=True)

    def number(self, record: int, name: str) -> Decimal | None:
        """Read a numeric field; None for a blank."""
        if self._field(name).kind == b"I":
            return Decimal(self.integer(record, name))
        text = self.text(record, name)
        number = filed_number(text)
        if number is None and text.strip("."):
            position = (record - self._first) // self._length + 1
            message = f"The table is damaged: {name} in record {position} is not a number: {text}."
            raise unreadable(self.file, message)
        return number

    def _field(self, name: str) -> _Field:
        field = self._fields.get(name) or self._fields.get(name[:_SHORT_NAME])
        if field is None:
            raise unreadable(self.file, f"The table has no field {name}, as Form 1's does.")
        return field

    def _declared_fields(self) -> Iterator[_Field]:
        start = 1
        for offset in range(_HEADER.size, self._first - _FIELD.size, _FIELD.size):
            if self._data[offset] == _END_OF_FIELDS:
                return
            name, kind, length = _FIELD.unpack_from(self._data, offset)
            yield _Field(
                name.split(b"\0")[0].decode("latin-1").lower(), kind, start, start + length
            )
            start += length
