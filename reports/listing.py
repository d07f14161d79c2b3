"""Every figure as one flat record, for CSV and data frames."""

from typing import Any

from statements import Values
from statements.references import reference


def listing(values: Values) -> list[dict[str, Any]]:
    """The figures in the order of the statements. An input's reference is its source."""
    order = {each.key: index for index, each in enumerate(values.book.statements)}
    lines = [values.book.lines[id] for id in values.figures()]
    lines.sort(key=lambda line: (order[line.statement.key], line.number))
    return [
        {
            "id": line.id,
            "value": values[line.id],
            "unit": "fraction" if line.unit.kind == "percent" else line.unit.name,
            "label": line.label,
            "statement": line.statement.key,
            "line": line.number,
            "role": str(line.role),
            "reference": reference(line, values),
            "citation": line.citation,
        }
        for line in lines
    ]
