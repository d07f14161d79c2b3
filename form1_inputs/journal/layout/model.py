"""How an export is to be read: its columns, its periods, its unit and its kind."""

from dataclasses import dataclass, field

from form1_inputs.common.names import fold
from form1_inputs.journal.layout.header_row import ExportHeader
from form1_inputs.journal.layout.kind_columns import KindColumn
from form1_inputs.journal.layout.series import AmountSeries
from form1_inputs.journal.layout.timing import ExportTime
from form1_inputs.tables import Sheet, Style
from statements import Findings, Source

PLAIN_SIDES = {"d": 1, "dr": 1, "debit": 1, "c": -1, "cr": -1, "credit": -1}
# SAP writes S and H, or the posting keys of its general ledger.
SIDES = PLAIN_SIDES | {"s": 1, "40": 1, "h": -1, "50": -1}


@dataclass(slots=True)
class JournalLayout:
    """How to read an export. `columns` has the roles that are not amounts."""

    file: str
    sheet: Sheet
    header: ExportHeader
    titles: list[str]
    width: int
    style: Style
    time: ExportTime
    series: list[AmountSeries] = field(default_factory=list)
    running_balance: int | None = None
    shift: int = 0
    # Whether its rows are surely single entries, and whether it is a trial balance by its form.
    is_journal: bool = False
    is_trial_balance: bool = False
    # What its headers, titles and totals call its amounts: "movements", "balances", or both.
    said: set[str] = field(default_factory=set)
    accounts_are_headings: bool = False
    # The columns of time that are filled only on the first line of each block.
    written_once: list[str] = field(default_factory=list)
    # In a table of amounts by period, the columns that a subtotal leaves blank or calls "All".
    breakdowns: list[int] = field(default_factory=list)
    kinds: list[KindColumn] = field(default_factory=list)
    # The columns that rules name under `where`.
    others: dict[str, int] = field(default_factory=dict)
    remarks: Findings = field(default_factory=Findings)

    @property
    def columns(self) -> dict[str, int]:
        return self.header.roles

    @property
    def amounts(self) -> list[int]:
        return [index for each in self.series for index in each.columns]

    @property
    def text_column(self) -> int | None:
        return self.columns.get("description", self.columns.get("name"))

    @property
    def delimiter(self) -> str:
        return self.sheet.delimiter or ","

    @property
    def source(self) -> Source:
        return Source(self.file, self.header.row)

    @property
    def free_columns(self) -> list[int]:
        """The columns that may yet tell kinds of line."""
        used = {*(n for role, n in self.columns.items() if role != "entry"), *self.header.money}
        return [index for index in range(len(self.header.texts)) if index not in used]

    def column_named(self, name: str) -> int | None:
        """The column that the user names, unless it holds dates, accounts or amounts."""
        numeric = {self.columns.get("date"), self.columns.get("account"), *self.header.money}
        found = (n for n, text in enumerate(self.header.texts) if fold(text) == fold(name))
        return next((index for index in found if index not in numeric), None)
