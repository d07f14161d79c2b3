"""A TOML file with exact numbers and the line of each key."""

import hashlib
import re
import tomllib
from collections import Counter
from collections.abc import Collection, Mapping
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from form1_inputs.common import limits
from form1_inputs.common.names import quoted, suggest
from form1_inputs.tables import FieldKind, RawCell
from form1_inputs.tables.cells import text_cell
from form1_inputs.tables.encodings import decode, encoding_remarks
from statements import CurableError, Findings, InputError, Source, problem

Key = tuple[str, ...]
_PART = r"""(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
_KEY = rf"{_PART}(?:[ \t]*\.[ \t]*{_PART}){{0,9}}"
_STARTS_LINE = re.compile(rf"\s*(?:\[\[?\s*(?P<table>{_KEY})\s*\]|(?P<key>{_KEY})\s*=)")
_STRING_OR_COMMENT = re.compile(r""""(?:[^"\\]|\\.)*+"|'[^']*+'|#.*""")
_DEEP_KEY = re.compile(rf"(?:\.[ \t]*+{_PART}[ \t]*+){{{limits.MAX_NESTING}}}")
_CURES = (
    ("[“”‘’]", 'Use straight quotation marks, ", in place of curly ones.'),
    (r'"[^"]*\\', "Write a path with forward slashes, or put it in single quotes."),
    (r"=\s*[-$(]*[\d.]+\s*[%,]|=\s*\$", 'Write a plain number, or use quotes, as "10.05%".'),
    ("", 'Write each line as name = 0.5 or name = "text", and give each name once.'),
)


class TomlFile:
    """Reads settings. Raises InputError if it is not TOML; bad values gather in `problems`."""

    def __init__(self, path: Path) -> None:
        content = limits.read_bytes(path, limits.MAX_SETTINGS_BYTES)
        text, encoding = decode(content, path.name)
        text = re.sub("\r+\n?", "\n", text).rstrip("\x1a").replace("\u00a0", " ")
        self.name = path.name
        self.digest = hashlib.sha256(content).hexdigest()
        self.remarks = encoding_remarks(path.name, encoding)
        self.problems = Findings()
        self.data = _parse(text, path.name)
        self._lines = _key_lines(text)

    def source(self, *key: str) -> Source:
        """The line of a key, or else of the nearest table that holds it."""
        rows = (self._lines.get(key[:size]) for size in range(len(key), 0, -1))
        return Source(self.name, next((row for row in rows if row), None))

    def report(self, key: Key, message: str, cure: str) -> None:
        name = next((part for part in reversed(key) if not part.isdecimal()), "")
        self.problems.error("setting", self.source(*key), message, cure, name)

    def get(self, *key: str) -> Any:
        value: Any = self.data
        for part in key:
            if isinstance(value, list) and part.isdecimal() and int(part) < len(value):
                value = value[int(part)]
            else:
                value = value.get(part) if isinstance(value, dict) else None
        return value

    def table(self, *key: str, known: Collection[str] | None = None) -> Mapping[str, Any]:
        found = self.get(*key)
        if not isinstance(found, dict | None):
            cure = f"Write it as [{'.'.join(key)}], with its entries on the lines below."
            self.report(key, "It must be a table.", cure)
        table = found if isinstance(found, dict) else {}
        for name in table:
            if known is not None and name not in known:
                self.report(
                    (*key, name), f"{quoted(name)} is an unknown key.", suggest(name, known)
                )
        return table

    def members(self, *key: str) -> list[Key]:
        """The key of each member of a list. A single value counts as a list of one."""
        found = self.get(*key)
        if isinstance(found, list):
            return [(*key, str(index)) for index in range(len(found))]
        return [] if found is None else [key]

    def value(self, kind: FieldKind, *key: str) -> Any:
        """The value as a table's cell of that kind would be read; None if absent or at fault."""
        try:
            return kind.read(_as_cell(self.get(*key)))
        except CurableError as error:
            self.report(key, error.reason, error.cure)
            return None


def _as_cell(value: object) -> RawCell:
    if isinstance(value, list | dict):
        raise CurableError("It is a list or a table.", "Give a single value.")
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | Decimal):
        number = Decimal(value)
        if not number.is_finite() or abs(number.adjusted()) > 100:
            raise CurableError(f"{number:.3e} is not a usable number.", "Check the number.")
        return number
    if isinstance(value, date):
        return value.isoformat()
    return None if value is None else text_cell(str(value))


def _parse(text: str, name: str) -> dict[str, Any]:
    too_deep = limits.over_limit(name, "values nested too deeply", f"{limits.MAX_NESTING} levels")
    # tomllib's work grows with the square of the parts in a dotted key.
    if _DEEP_KEY.search(text):
        raise too_deep
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except tomllib.TOMLDecodeError as error:
        at = re.search(r" \(at (?:line (\d+), .*|end of document)\)$", str(error))
        lines = text.rstrip("\n").split("\n")
        row = min(int(at[1]), len(lines)) if at and at[1] else len(lines)
        reason = str(error)[: at.start() if at else None][:200]
        cure = next(cure for sign, cure in _CURES if re.search(sign, lines[row - 1][:500]))
        message = f"{quoted(lines[row - 1].strip())} is not valid TOML: {reason}."
        raise InputError(problem("setting", Source(name, row), message, cure)) from None
    except RecursionError:
        raise too_deep from None
    except (ValueError, ArithmeticError):
        raise limits.refusal(name, "It has a number that is too large.", "Correct it.") from None


def _key_lines(text: str) -> dict[Key, int]:
    """Find the line of each key in a valid file, since tomllib keeps no positions."""
    lines: dict[Key, int] = {}
    table: Key = ()
    repeats: Counter[Key] = Counter()
    braces: Counter[Key] = Counter()
    key: Key = ()
    in_long_string = False
    for number, line in enumerate(text.split("\n"), 1):
        if not in_long_string and (start := _STARTS_LINE.match(line)):
            key = _split_key(start["table"] or start["key"])
            if line.lstrip().startswith("[["):
                table = key = (*key, str(repeats[key]))
                repeats[key[:-1]] += 1
            elif start["table"]:
                table = key
            else:
                key = table + key
            for size in range(1, len(key) + 1):
                lines.setdefault(key[:size], number)
        if not in_long_string:
            # Each table in braces is the next member of the list that the last key began.
            for _ in range(_STRING_OR_COMMENT.sub("", line).count("{")):
                lines.setdefault((*key, str(braces[key])), number)
                braces[key] += 1
        in_long_string ^= (line.count('"""') + line.count("'''")) % 2 == 1
    return lines


def _split_key(text: str) -> Key:
    try:
        nested = tomllib.loads(f"{text} = 0")
    except tomllib.TOMLDecodeError:
        return (text,)
    parts = []
    while nested:
        [(part, nested)] = nested.items()
        parts.append(part)
    return tuple(parts)
