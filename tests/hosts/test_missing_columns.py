"""From an export with unknown headers to a plan, with nothing but buttons and cells."""

import openpyxl
import pytest
import xlsxwriter

import xlspares
from tests.cases import column
from xlspares.hosts import buttons
from xlspares.hosts.missing_columns import NeedsColumns
from xlspares.tables.grid import Grid
from xlspares.workbook.ooxml.ownership import SheetNames

EXPORT = [["Ref", "Quoted price", "Drawn", "Wait"], ["A", 10, 365, 2], ["B", 20, 730, None]]


def row_of(excel, label):
    return next(row for row in range(5, 60) if excel.cell(f"Columns!A{row}") == label)


def test_a_user_of_the_ribbon_maps_columns_and_fill_honours_them(windows_excel, tmp_path):
    excel = windows_excel
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as made:
        for name, rows in {"Export": EXPORT, "Settings": [["Budget", 0]]}.items():
            sheet = made.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
    book = excel.open(tmp_path / "a.xlsx")
    excel.press("allocate")
    assert "--" not in excel.messages[0]
    assert (
        excel.cell(f"Columns!E{row_of(excel, 'Unit cost')}")
        == 'Stock allocation needs it. Perhaps "Quoted price".'
    )
    for label, header in (("Part number", "Ref"), ("Unit cost", "Quoted price")):
        excel.do(f'Range("Columns!B{row_of(excel, label)}").Value = "{header}"')
    excel.do(f'Range("Columns!B{row_of(excel, "Demand per year")}").Value = "Drawn"')

    excel.press("allocate")
    row = row_of(excel, "Lead time")
    assert excel.messages[1].startswith(f"Columns!B{row}: No column gives Lead time")
    assert excel.sheet_names == ["Export", "Settings", "Columns"]
    for letter, value in zip("BCD", ('"Wait"', '"weeks"', 3), strict=True):
        excel.do(f'Range("Columns!{letter}{row}").Value = {value}')
    excel.press("all")
    assert len(excel.messages) == 2 and "Stock plan" in excel.sheet_names

    book.vba_get("SaveAs", [str(saved := tmp_path / "saved.xlsx")])
    report = xlspares.fill(saved, out=tmp_path / "out.xlsx")["allocate"]
    assert column(report, "pipeline") == pytest.approx([14, 42])
    sheets = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert "xlspares_drawn" in sheets["Stock plan"].defined_names
    menus = {m.formula1 for m in sheets["Columns"].data_validations.dataValidation}
    assert "$H$5:$H$8" in menus
    assert [cell.value for (cell,) in sheets["Columns"]["H5:H8"]] == EXPORT[0]


def asked(action, **sheets):
    grids = [Grid(name, rows) for name, rows in sheets.items()]
    with pytest.raises(NeedsColumns) as caught:
        buttons.plan_pages(action, grids, SheetNames(theirs=tuple(sheets)))
    cells = {s.column: list(s.values) for s in caught.value.page.strips if s.row == 4}
    return caught.value, cells


def test_two_lists_lead_to_the_row_that_chooses_one():
    rows = [["P/N", "Price", "MQR"], ["A", 1, 2]]
    need, cells = asked("budget", North=rows, South=rows)
    assert (need.problems[0].cell, cells[0][0], cells[10]) == ("B5", "Sheet", ["North", "South"])


def test_a_logs_columns_get_a_sheet_of_their_own():
    parts = [["P/N", "Price", "Lead time (days)"], ["A1", 1, 2]]
    log = [["P/N", "When"], ["A1", "2024-01-15"]]
    need, cells = asked("allocate", Parts=parts, Removals=log, Columns=[["Notes"]])
    assert (need.page.name, set(cells[5])) == ("Columns (Removals)", {"Removals"})
    assert cells[7] == log[0]
