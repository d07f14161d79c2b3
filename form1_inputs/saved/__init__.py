"""Reading back a workbook or a filing.json that to4 wrote, with the edits made to it since."""

from pathlib import Path

from form1_inputs.common import limits
from form1_inputs.saved.result import Altered, Saved
from form1_inputs.saved.seal import seal

__all__ = ["Altered", "Saved", "read_saved", "seal"]


def read_saved(path: Path) -> Saved:
    """Read a saved filing. Raises InputError if no case forms; else see `case.problems`."""
    content = limits.read_bytes(path, limits.MAX_TABLE_BYTES)
    if path.suffix.lower() == ".json":
        from form1_inputs.saved.json_file import read_json

        return read_json(content, path.name)
    from form1_inputs.saved.workbook import read_workbook

    return read_workbook(content, path.name)
