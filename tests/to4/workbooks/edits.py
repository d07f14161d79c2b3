"""Edits that LibreOffice makes to statements.xlsx, in Basic. REVISED is the packaged revision."""

REVISED = """
credits = sheets.getByName("Stmt AU")
credits.Rows.insertByIndex(10, 1)
credits.getCellRangeByName("A11").Formula = "=A10+1"
credits.getCellRangeByName("A12").Formula = "=A11+1"
credits.getCellRangeByName("H11").Formula = "=H10+1"
credits.getCellRangeByName("H12").Formula = "=H11+1"
credits.getCellRangeByName("B11").String = "(456.1) Wheeling Revenues"
credits.getCellRangeByName("E11").Value = -450
credits.getCellRangeByName("G11").String = "Company Records"
credits.getCellRangeByName("G13").String = "Sum Lines 1 thru 3"
sheets.getByName("BK-1").getCellRangeByName("G30").String = "Statement AU; Line 4"
sheets.getByName("BK-1").getCellRangeByName("E19").Value = 42000
sheets.getByName("Stmt AV").getCellRangeByName("E36").Value = 0.098
sheets.getByName("Stmt AQ").getCellRangeByName("E10").Value = 1450
sheets.getByName("AD-1").Name = "AD-1 Plant"
"""
REARRANGED = """
For index = 0 To sheets.Count - 1
sheet = sheets.getByIndex(index)
sheet.Rows.insertByIndex(11, 2)
sheet.Rows.insertByIndex(0, 1)
If sheet.Name <> "Int Rates" Then sheet.Columns.insertByIndex(2, 1)
sheet.Name = "Tab " & (100 - index)
Next
sheets.moveByName("Tab 100", 7)
sheets.moveByName("Tab 80", 0)
"""
NEXT_YEAR = """
For index = 0 To sheets.Count - 1
sheet = sheets.getByIndex(index)
cells = sheet.queryContentCells(1).Cells.createEnumeration()
Do While cells.hasMoreElements()
cell = cells.nextElement()
If Abs(cell.Value) > 1000 Then cell.Value = cell.Value * (1.02 + cell.CellAddress.Row / 1000)
Loop
cells = sheet.queryContentCells(2).Cells.createEnumeration()
Do While cells.hasMoreElements()
cell = cells.nextElement()
cell.Value = DateSerial(Year(cell.Value) + 1, Month(cell.Value), Day(cell.Value))
Loop
swap = sheet.createReplaceDescriptor()
For old = 2019 To 2016 Step -1
swap.SearchString = CStr(old) : swap.ReplaceString = CStr(old + 1)
texts = sheet.queryContentCells(4)
If texts.Count > 0 Then texts.replaceAll(swap)
Next
Next
sheets.getByName("AD-1").Rows.insertByIndex(14, 1)
sheets.getByName("TU-1").Rows.insertByIndex(30, 1)
"""
SHORTENED = """
sheets.getByName("AH-1").Rows.removeByIndex(9, 1)
sheets.getByName("AH-1").getCellRangeByName("A10").Formula = "=A9+1"
sheets.getByName("AH-1").getCellRangeByName("H10").Formula = "=H9+1"
"""
RECODED = """
sheets.getByName("AH-1").getCellRangeByName("D11").String = "O&M"
sheets.getByName("Stmt AV").getCellRangeByName("E36").Value = 0.098
"""
