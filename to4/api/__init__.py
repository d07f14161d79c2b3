"""A Python function for each command, named as the command is.

>>> from to4 import api
>>> api.rerun("filed", "corrected", through="2020-12")["adjustment"]
"""
# ruff: noqa: F403

from importlib import import_module
from typing import TYPE_CHECKING

# Each module's public names. They are imported on first use, so that a command starts quickly.
_NAMES = {
    "filings": ["Case", "Changes", "Filing", "build", "calc", "calculate", "explain", "load"],
    "analyses": ["diff", "rerun", "sweep"],
    "auditing": ["review"],
    "new_cases": ["NewCase", "example_records", "import_journal", "init", "next"],
    "filling": ["fill"],
    "ties": ["tie"],
    "refund_interest": ["interest"],
    "access_charge": [
        "PeaksResult",
        "tac_compare",
        "tac_example",
        "tac_peaks",
        "tac_rates",
        "tac_refund",
        "tac_settle",
        "tac_split",
        "tac_wheeling",
    ],
    "balancing_account": ["tac_trba"],
    "reliability_services": [
        "reliability_account",
        "reliability_bill",
        "reliability_cost",
        "reliability_example",
        "reliability_rates",
        "reliability_schedules",
    ],
    "workbooks": ["workbook_example"],
    "running": ["Result"],
}
_HOMES = {name: module for module, names in _NAMES.items() for name in names}

if TYPE_CHECKING:
    from to4.api.access_charge import *
    from to4.api.analyses import *
    from to4.api.auditing import *
    from to4.api.balancing_account import *
    from to4.api.filings import *
    from to4.api.filling import *
    from to4.api.new_cases import *
    from to4.api.refund_interest import *
    from to4.api.reliability_services import *
    from to4.api.ties import *
    from to4.api.workbooks import *
else:
    # A star import must not hide Python's own `next`.
    __all__ = sorted(_HOMES.keys() - {"next"})

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module 'to4.api' has no attribute {name!r}")
        return getattr(import_module(f"to4.api.{_HOMES[name]}"), name)

    def __dir__():
        return sorted(_HOMES)
