"""The table of customer classes, with their shares and billing determinants."""

from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from form1_inputs.reliability.reader import InputReader, word_kind
from form1_inputs.tables import NUMBER, RATE, TEXT, Field, InputRow
from statements import Source
from statements.arithmetic import exact_sum
from statements.units import PERCENT, show

_DETERMINANTS = ("kwh", "kw_months", "contract_kw")
_KIND = word_kind(end_use=("end user", "retail"), wheeling=(), contract=("existing contract",))
_FIELDS = (
    Field("class", TEXT, aliases=("customer class", "customer group")),
    Field("kind", _KIND, aliases=("type",)),
    Field("share", RATE),
    *(Field(name, NUMBER, required=False) for name in _DETERMINANTS),
)
# What shares printed to 0.01% can lose in rounding.
_SHARE_SLACK = Decimal("0.0005")


@dataclass(frozen=True, slots=True)
class CustomerClass:
    """A class of customers. `quantity` is in its `determinant`: kwh, kw_months or contract_kw."""

    name: str
    is_end_use: bool
    share: Decimal
    determinant: str
    quantity: Decimal
    source: Source


def read_classes(path: Path, reader: InputReader) -> list[CustomerClass]:
    rows = reader.rows(path, _FIELDS, "class")
    classes = [found for row in rows if (found := _customer_class(row, reader))]
    if reader.has_no_errors(path.name):
        _check_shares(classes, Source(path.name), reader)
    return classes


def _customer_class(row: InputRow, reader: InputReader) -> CustomerClass | None:
    name = row["class"]
    reader.reject_negatives(row, _DETERMINANTS, name)
    if not 0 <= row["share"] <= 1:
        message = f"The share, {row['share']}, is not between 0 and 1."
        reader.reject(row.source, message, "Write it as 0.35 or 35%.", name)
    given = [column for column in _DETERMINANTS if row[column]]
    if len(given) != 1:
        message = f"It has {' and '.join(given) or 'no billing determinant'}, and needs just one."
        cure = f"Give one of {', '.join(_DETERMINANTS)}; for two rates, use two rows."
        reader.reject(row.source, message, cure, name)
        return None
    is_end_use = row["kind"] == "end_use"
    return CustomerClass(name, is_end_use, row["share"], given[0], row[given[0]], row.source)


def _check_shares(classes: list[CustomerClass], file: Source, reader: InputReader) -> None:
    whole = exact_sum(*(each.share for each in classes))
    rows = f"rows {classes[0].source.row} to {classes[-1].source.row}"
    message = f"The shares in {rows} add up to {show(whole, PERCENT)}, not 100%."
    if abs(whole - 1) > _SHARE_SLACK:
        reader.reject(file, message, "Give every class, with its share of the whole.")
    elif show(whole, PERCENT) != show(Decimal(1), PERCENT):
        reader.findings.warn(
            "shares", file, message, "They are used as given; the proof shows the rest."
        )
