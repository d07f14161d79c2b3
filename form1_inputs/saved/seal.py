"""Digests that tell, when a filing.json is read back, which of its parts were edited."""

import hashlib
import json
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from statements.units import decimal_text


def seal(inputs: Mapping[str, Any], figures: Mapping[str, Decimal]) -> dict[str, str]:
    """Digest the inputs and figures for the "seal" key, ignoring order and trailing zeros."""
    return {
        "inputs": _digest(inputs),
        "figures": _digest({id: decimal_text(value) for id, value in figures.items()}),
    }


def _digest(data: Mapping[str, Any]) -> str:
    text = json.dumps(data, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()
