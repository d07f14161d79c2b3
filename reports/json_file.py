"""A document as one JSON object."""

import json
from dataclasses import asdict, is_dataclass
from decimal import Decimal
from typing import Any

from reports.document import Document
from statements import Finding
from statements.units import decimal_text


def render(document: Document) -> bytes:
    return f"{dumps(as_data(document))}\n".encode()


def as_data(document: Document) -> dict[str, Any]:
    data = {
        "format": document.format,
        "producer": document.producer,
        "document": document.name,
        "title": document.title,
        "notices": list(document.notices),
        "basis": list(document.basis),
        "figures": document.figures(),
        "findings": list(document.findings),
        **document.data,
    }
    return data if document.case is None else data | {"inputs": document.case}


def dumps(data: object) -> str:
    """Decimals become strings, so that no digit is lost. ASCII, so that no encoding matters."""
    return json.dumps(data, indent=1, default=_plain)


def _plain(value: object) -> object:
    if isinstance(value, Decimal):
        return decimal_text(value)
    if isinstance(value, Finding):
        fields = asdict(value)
        del fields["source"]
        return fields | {"where": value.where, "file": value.source.file, "row": value.source.row}
    if is_dataclass(value) and not isinstance(value, type):
        return asdict(value)
    raise TypeError(f"{value!r} has no JSON form.")
