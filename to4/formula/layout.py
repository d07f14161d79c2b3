"""The statements of a filing (18 CFR 35.13(h)), in the order in which they are printed."""

from statements import Book, Statement


class Sheets:
    def __init__(
        self,
        book: Book,
        *,
        is_estimate: bool,
        has_deferred_taxes: bool,
        has_depreciation_rates: bool,
    ) -> None:
        def statement(key: str, title: str, *, used: bool = True) -> Statement:
            return book.statement(key, title, kind="Statement", used=used)

        def work_paper(number: int | str, title: str) -> Statement:
            return book.statement(f"WP-{number}", title, kind="Work Paper")

        self.summary = book.statement("Summary", "Summary")
        self.stand_ins = (
            book.statement("Stand-ins", "Stand-ins for Missing Inputs") if is_estimate else None
        )
        self.bk1 = statement("BK-1", "End Use Base Transmission Revenue Requirement")
        self.bk2 = statement("BK-2", "CAISO Base Transmission Revenue Requirement")
        self.ad = statement("AD", "Cost of Plant")
        self.ae = statement("AE", "Accumulated Depreciation and Amortization")
        self.af = statement("AF", "Deferred Credits")
        self.ag = statement("AG", "Plant Held for Future Use")
        self.ah = statement("AH", "Operation and Maintenance Expenses")
        self.ai = statement("AI", "Wages and Salaries")
        self.aj = statement("AJ", "Depreciation and Amortization Expense")
        self.ak = statement("AK", "Taxes Other Than Income Taxes")
        self.al = statement("AL", "Working Capital")
        self.am = statement("AM", "Construction Work in Progress")
        statement("AN", "Notes Payable", used=False)
        statement("AO", "Rate for Allowance for Funds Used During Construction", used=False)
        statement("AP", "Federal Income Tax Deductions, Interest", used=False)
        self.aq = statement("AQ", "Federal Income Tax Deductions, Other Than Interest")
        self.ar = statement("AR", "Federal Tax Adjustments")
        statement("AS", "Additional State Income Tax Deductions", used=False)
        statement("AT", "State Tax Adjustments", used=False)
        self.au = statement("AU", "Revenue Credits")
        self.av = statement("AV", "Cost of Capital and Fair Rate of Return")
        self.misc = book.statement("Misc", "Miscellaneous Statement")
        self.monthly_balances = work_paper(1, "Monthly Balances")
        self.two_point_balances = work_paper(2, "Opening and Closing Balances")
        self.itemized = work_paper(3, "Exclusions and Other Itemized Amounts")
        self.incentives = work_paper(4, "Incentive Projects")
        self.capital_rates = work_paper(5, "Cost of Capital Rates for Special Purposes")
        self.forecast = work_paper(6, "Forecast Plant Additions by Voltage")
        self.true_up = work_paper(7, "True-Up Adjustment")
        self.interest_true_up = work_paper(8, "Interest True-Up Adjustment")
        self.interest_rates = work_paper(9, "Interest Rates")
        self.deferred_taxes = (
            work_paper(10, "Excess and Deficient Deferred Income Taxes")
            if has_deferred_taxes
            else None
        )
        self.depreciation_rates = (
            work_paper("AJ", "Depreciation Rates by Subaccount") if has_depreciation_rates else None
        )
        self.readings = book.statement("Readings", "Readings of the Tariff")
        self.workings = book.statement(
            "Workings", "Workings for the Chart and the Readings", printed=False
        )
