"""The way from a missing column to a Columns sheet on the screen, or in a file."""

import openpyxl
import openxml_audit
import pytest

from tests.hosts.columns_page import MISSING, PAGE, ask_for_columns, assert_is_the_page
from xlspares.errors import XlsparesError
from xlspares.hosts import buttons
from xlspares.hosts.calc import server
from xlspares.workbook.ooxml.package import Package
from xlspares.workbook.ooxml.write.insert_pages import write_pages

R1C1 = -4150


@pytest.fixture(autouse=True)
def a_column_is_missing(monkeypatch):
    monkeypatch.setattr(buttons, "plan_pages", ask_for_columns)
    monkeypatch.setattr(buttons, "check_inputs", ask_for_columns)


@pytest.mark.parametrize("action", ["allocate", "all", "check"])
def test_a_button_adds_the_sheet_and_selects_its_cell(excel, tang, tmp_path, action):
    book = excel.open(tang)
    before, excel.reference_style = excel.sheet_names, R1C1
    excel.press(action)
    (message,) = excel.messages
    assert message.startswith(f'Columns!B3: {MISSING}\n\nThe sheet "Columns" has been added.')
    assert excel.sheet_names == [*before, "Columns"]
    assert excel.get('ActiveSheet.Name & "!" & Selection.Address') == "Columns!$B$3"
    assert (excel.reference_style, excel.get("Application.ScreenUpdating")) == (R1C1, True)
    book.vba_get("SaveAs", [str(tmp_path / "saved.xlsx")])
    sheet = openpyxl.load_workbook(tmp_path / "saved.xlsx")["Columns"]
    assert_is_the_page(sheet)
    assert (sheet["B3"].number_format, sheet["B3"].fill.fgColor.rgb[2:]) == ("@", "FFF6E0")


def test_a_sheet_of_that_name_is_never_written_over(excel, tang):
    excel.open(tang)
    excel.do('Sheets.Add.Name = "columns"', 'Range("A1").Value = "Mine"')
    before = excel.sheet_names
    excel.press("all")
    assert (excel.sheet_names, excel.cell("columns!A1")) == (before, "Mine")
    assert 'already called "columns"' in excel.messages[0]


def test_nor_is_it_in_calc(tmp_path):
    sheet = {"name": "columns", "names": {}, "rows": [], "hidden": [], "formats": [], "merges": []}
    with pytest.raises(XlsparesError, match=f'(?s)^{MISSING}.*already called "columns"'):
        server.plan([sheet], {}, False, str(tmp_path / "scratch.xlsx"))


def test_a_protected_workbook_is_still_told_what_is_missing(excel, tang):
    excel.open(tang)
    excel.do("ActiveWorkbook.Protect Structure:=True")
    excel.press("check")
    (message,) = excel.messages
    assert message.startswith(MISSING)
    assert "Choose Review, Protect Workbook" in message
    assert "has been added" not in message


def test_so_is_a_protected_document_in_calc(tmp_path):
    with pytest.raises(XlsparesError, match=f"(?s)^{MISSING}.*Protect Spreadsheet Structure"):
        server.plan([], {}, True, str(tmp_path / "scratch.xlsx"))


@pytest.mark.parametrize("is_new", [True, False])
def test_a_file_gets_the_menus(tang, tmp_path, is_new):
    with (path := tmp_path / "out.xlsx").open("wb") as file:
        write_pages(file, None if is_new else Package(tang.read_bytes()), [PAGE])
    assert_is_the_page(openpyxl.load_workbook(path)["Columns"])
    assert [e.description for e in openxml_audit.OpenXmlValidator().validate(path).errors] == []
