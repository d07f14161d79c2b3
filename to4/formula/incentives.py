"""Incentive projects, each tracked on its own (I.B.20 to 32; II.A.2, II.B.2)."""

from form1_inputs.case.input_ids import incentive_id
from form1_inputs.case.items import ITEMS
from form1_inputs.common.months import Month
from statements import Column, Expr, Line, Row, total
from statements.units import MONTH, PERCENT, day_number
from to4.formula.cost_of_capital import CostOfCapital
from to4.formula.work import Work

_PROJECT_ITEMS = [item for item in ITEMS.values() if item.by_project]


class Incentives:
    """Lays out each project's terms and amounts, which the ordinary rate base then leaves out."""

    def __init__(self, work: Work) -> None:
        self._work = work
        self._terms: dict[str, Row] = {}
        self._amounts: dict[str, dict[str, Line]] = {}
        self._requirements: dict[str, Row] = {}
        self._base_year_rates: dict[str, Line] = {}
        sheet = work.sheets.incentives
        if work.inputs.projects:
            self._add_terms()
            self._add_amounts()
            return
        sheet.note("The case has no incentive projects.")
        for item in _PROJECT_ITEMS:
            work.inputs.register(sheet.line(item.name, item.label, 0, item.citation))

    def equity_return(self, project: str) -> Line:
        return self._terms[project]["return_on_equity"]

    def in_service(self, project: str) -> Line | None:
        row = self._terms[project]
        return row["in_service"] if "in_service" in row.cells else None

    def add_requirement(self, capital: CostOfCapital) -> None:
        work = self._work
        sheet = work.sheets.incentives
        if self._terms:
            columns = [
                Column("rate_base", "Incentive Rate Base", citation="II.A.2"),
                Column("rate", "Incentive Cost of Capital Rate", PERCENT, "II.A.4"),
                Column("return", "Incentive Return and Income Taxes", citation="I.B.24"),
                Column("expenses", "Depreciation and Amortization", citation="I.B.29, 31"),
                Column("pyrr", "Incentive PYRR", citation="II.B.2"),
            ]
            ids = ("incentives", "{row}", "{column}")
            table = sheet.table("Revenue requirement", "Project", columns, ids=ids)
            for project in self._terms:
                self._requirements[project] = row = table.row(project)
                self._project_requirement(row, project, capital)
        requirements = total(row["pyrr"] for row in self._requirements.values())
        label = "Incentive Prior Year Revenue Requirement"
        sheet.line("incentive_pyrr", label, requirements, "II.B.2", total=True)
        work.inputs.put(work.sheets.am, "incentive_cwip")

    def changes_at_base_year_taxes(self, capital: CostOfCapital) -> list[Expr]:
        """What each project's requirement would gain at the base year's tax rates."""
        changes = []
        for project, row in self._requirements.items():
            rate = capital.rate_for(
                f"True-up of {project}",
                f"true_up.{project}",
                self.equity_return(project),
                plain=True,
                base_year_taxes=True,
            )
            self._base_year_rates[project] = rate
            changes.append((rate - row["rate"]) * row["rate_base"])
        return changes

    def at_base_return(self) -> list[tuple[Line, Line]]:
        """The rate base and the true-up's rate of each project that has no return of its own.

        The rates are those of `changes_at_base_year_taxes`, which must be called first.
        """
        return [
            (row["rate_base"], self._base_year_rates[project])
            for project, row in self._requirements.items()
            if not self.equity_return(project).is_editable
        ]

    def _project_requirement(self, row: Row, project: str, capital: CostOfCapital) -> None:
        amounts = self._amounts[project]
        rate_base = row.line(
            "rate_base",
            amounts["incentive_plant"]
            - amounts["incentive_reserve"]
            + amounts["incentive_cwip"]
            - amounts["incentive_adit"]
            + amounts["incentive_abandoned_plant"]
            - amounts["incentive_abandoned_adit"],
        )
        equity_return = self.equity_return(project)
        rate = capital.rate_for(project, f"incentive.{project}", equity_return, plain=True)
        earned = row.line("return", rate_base * row.repeat("rate", rate))
        expenses = row.line(
            "expenses",
            amounts["incentive_depreciation"] + amounts["incentive_abandoned_amortization"],
        )
        row.line("pyrr", earned + expenses)

    def _add_terms(self) -> None:
        work = self._work
        columns = [
            Column("docket", "Docket", None, "I.B.20"),
            Column("return_on_equity", "Incentive Return on Equity", PERCENT, "I.B.25"),
            Column("in_service", "In service", MONTH, "I.B.34"),
        ]
        table = work.sheets.incentives.table("Terms", "Project", columns)
        for project in work.inputs.projects:
            self._terms[project] = row = table.row(project)
            terms = work.case.incentives.get(project)
            row.put(docket=terms.docket if terms else "")
            id = incentive_id(project, "return_on_equity")
            if terms and (own := terms.return_on_equity):
                row.input("return_on_equity", own.value, own.source, id=id)
            else:
                row.line("return_on_equity", work["return_on_equity"], id=id)
            if terms and (month := terms.in_service):
                day = day_number(Month.parse(month.value).first_day)
                row.input("in_service", day, month.source, id=incentive_id(project, "in_service"))

    def _add_amounts(self) -> None:
        inputs = self._work.inputs
        columns = [
            Column(item.name, item.label.removeprefix("Incentive "), citation=item.citation)
            for item in _PROJECT_ITEMS
        ]
        title = "Average balances and annual expenses"
        ids = ("incentives", "{row}", "{column}")
        table = self._work.sheets.incentives.table(title, "Project", columns, ids=ids)
        for project in inputs.projects:
            row = table.row(project)
            self._amounts[project] = {
                name: inputs.put_cell(row, name, project) for name in table.columns
            }
        row = table.row("Total", total=True)
        for name in table.columns:
            line = row.line(name, total(table.cells(name)), id=name)
            line.label = ITEMS[name].label
            inputs.register(line)
