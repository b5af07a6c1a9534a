"""Each press goes from the ribbon's callback, through xlwings' engine for that system, and back."""

import datetime as dt

import openpyxl
import pytest
from pytest import approx

import xlspares
from tests.hosts import what_if
from tests.hosts.simulated import applescript, members
from tests.hosts.simulated.engines import xlwings
from tests.hosts.simulated.excel import add_formula
from xlspares.hosts.excel import ribbon
from xlspares.hosts.excel.reading import read_book
from xlspares.tables.grid import CellError

PLANNED = [[3], [1], [3]]
BUTTONS = [button for group in ribbon.groups().values() for button in group]


def stock(excel):
    assert excel.messages == []
    return excel.cell("'Stock plan'!B6:B8")


def filled(sheet):
    return {(c.row, c.column): c.value for row in sheet for c in row if c.value not in (None, "")}


def only_formulas(cells):
    return [(place, entry) for place, entry in cells.items() if str(entry).startswith("=")]


@pytest.mark.parametrize(
    ("excel", "example"), [("win32", "demo"), ("darwin", "trainers")], indirect=["excel"]
)
def test_run_all_writes_what_fill_writes(excel, example, request, tmp_path):
    excel.open(source := request.getfixturevalue(example))
    excel.press("all")
    assert excel.messages == []
    xlspares.fill(source, tmp_path / "out.xlsx")
    values, formulas = (
        openpyxl.load_workbook(tmp_path / "out.xlsx", data_only=flag) for flag in (True, False)
    )
    assert excel.sheet_names == values.sheetnames
    results = values.sheetnames[values.sheetnames.index("Summary") :]
    for name in results:
        for member, expected in (("Value", values[name]), ("Formula", formulas[name])):
            rows = excel.get(f'Sheets("{name}").Range("A1:{expected.dimensions[3:]}").{member}')
            found = {(r, c): v for r, row in enumerate(rows, 1) for c, v in enumerate(row, 1)}
            if member == "Value":
                found = {place: cell for place, cell in found.items() if cell not in (None, "")}
                assert found == approx(filled(expected))
            else:
                written = {k: v.replace("_xlfn.", "") for k, v in only_formulas(filled(expected))}
                assert dict(only_formulas(found)) == written
        sheet = excel.book.sheet_named(name)
        assert members.alerts_of(sheet) == what_if.alerts_of(formulas[name])
        assert len(members.page_breaks(sheet).items) == len(formulas[name].row_breaks)
        assert len(excel.charts(name)) == len(values[name]._charts)
    assert "xlspares: Stock allocation..." in excel.statuses
    assert (excel.statuses[-1], excel.get("ActiveSheet.Name")) == (False, "Summary")
    if not excel.system.is_mac:
        breaks = sum(len(values[name].row_breaks) for name in results)
        assert excel.printer_calls <= 2 * len(results) + breaks


@pytest.mark.parametrize(
    "action", [b.action for b in BUTTONS if b.action not in ("all", "self-test")]
)
def test_every_other_button_works(windows_excel, demo, action):
    excel = windows_excel
    excel.open(demo)
    before = excel.sheet_names
    excel.press(action)
    if action == "check":
        assert excel.messages[0].startswith("The inputs can be planned")
    elif action == "columns":
        assert excel.sheet_names == [*before, "Columns"]
    else:
        assert excel.messages == []
        assert len(excel.books) == 2 or "Summary" in excel.sheet_names[len(before) :]


@pytest.mark.usefixtures("plan_only")
def test_a_sheet_is_dressed_as_fill_dresses_it(excel, tang, tmp_path):
    book = excel.open(tang)
    excel.press("allocate")
    book.vba_get("SaveAs", [str(tmp_path / "drawn.xlsx")])
    xlspares.fill(tang, tmp_path / "out.xlsx")

    def looks(name):
        sheet = openpyxl.load_workbook(tmp_path / name)["Stock plan"]
        cells = [
            (c.number_format, c.font.b, c.font.sz, c.fill.fgColor.rgb[2:], c.alignment.horizontal)
            for row in sheet["A5:H8"]
            for c in row
        ]
        return cells, sheet.freeze_panes, sheet.merged_cells.ranges, sheet.sheet_view.showGridLines

    assert looks("drawn.xlsx") == looks("out.xlsx")
    assert members.page_set_up(book.sheet_named("Stock plan")).held["PrintTitleRows"] == "$5:$5"


def test_a_second_press_sees_unsaved_edits_and_keeps_the_same_sheets(excel, tang):
    book = excel.open(tang)
    excel.do('Sheets.Add.Name = "Summary"', 'Range("A1").Value = "Mine"')
    excel.press("allocate")
    before, charts = list(book.sheets_), len(excel.charts(excel.get("ActiveSheet.Name")))
    excel.do('Range("Settings!B5").Value = 100000')
    excel.press("allocate")
    assert (book.sheets_, len(excel.charts(excel.get("ActiveSheet.Name")))) == (before, charts)
    assert excel.cell("'Stock plan'!D4") == 100_000
    assert excel.get('Sheets("Summary").UsedRange.Value') == "Mine"


@pytest.mark.parametrize("columns_before", [0, 12])
@pytest.mark.usefixtures("plan_only")
def test_padded_part_numbers_are_read_as_shown_among_others(excel, tang, columns_before):
    excel.open(tang)
    excel.do(
        'Range("Parts!A5").NumberFormat = "0000000"',
        'Range("Parts!A7").NumberFormat = "00-000"',
        'Range("Parts!A5:A6").Value = 112233',
        'Range("Parts!A7").Value = 42',
        *['Sheets("Parts").Columns(1).Insert'] * columns_before,
    )
    excel.press("allocate")
    assert excel.cell("'Stock plan'!A6:A8") == [["0112233"], ["112233"], ["00-042"]]


def test_a_protected_input_sheet_is_planned_and_its_hidden_rows_named(excel, tang):
    excel.open(tang)
    excel.do('Sheets("Parts").Rows(6).Hidden = True', 'Sheets("Parts").Protect')
    excel.press("allocate")
    assert stock(excel) == PLANNED
    assert "1 hidden or filtered row (6)" in excel.texts("What was read") + excel.texts("Summary")


def test_under_manual_calculation_neither_inputs_nor_totals_are_stale(excel, tang):
    excel.open(tang)
    excel.do('Range("Settings!F1").Value = 1', 'Range("Settings!B5").Formula = "=F1*1000"')
    excel.do("Application.Calculation = xlCalculationManual", 'Range("Settings!F1").Value = 330')
    excel.press("allocate")
    (message,) = excel.messages
    assert "press F9" in message
    assert excel.cell("'Stock plan'!B6:B8") == PLANNED
    assert excel.cell("'Stock plan'!D4") == excel.cell("'Order sheet'!D4") == 320_000
    assert excel.get("Application.Calculation = xlCalculationManual")


def test_the_summary_names_the_sheets_that_another_button_left(windows_excel, trainers):
    windows_excel.open(trainers)
    windows_excel.press("allocate")
    assert "earlier run" not in windows_excel.texts("Summary")
    windows_excel.press("budget")
    assert "may be out of date: Stock plan, Buy list," in windows_excel.texts("Summary")


@pytest.mark.parametrize("excel", ["darwin"], indirect=True)
def test_on_a_mac_a_second_press_does_not_start_a_second_python(excel, tang):
    excel.open(tang)
    excel.vba.answers.append(excel.do("User = vbNo"))
    excel.do("Xlspares_allocate Nothing", "Xlspares_allocate Nothing")
    assert len(excel.system.later) == 1
    assert "has not finished" in excel.messages[0]


@pytest.mark.parametrize("excel", ["darwin"], indirect=True)
def test_a_mac_that_forbids_automation_still_shows_why(excel, tang, monkeypatch):
    def refuse(*_):
        raise applescript.CommandError("Not authorised to send Apple events")

    shown = []
    excel.open(tang)
    monkeypatch.setattr(applescript.Reference, "_found", refuse)
    monkeypatch.setattr(xlwings._xlmac.osax, "OSAX", refuse)
    monkeypatch.setattr("xlspares.hosts.excel.macros.subprocess.run", shown.append)
    excel.press("allocate")
    assert (shown[0][0], "Automation" in shown[0][2]) == ("osascript", True)
    excel.system.logs.clear()


@pytest.mark.parametrize(
    "name", ["=1+1", "1E5", "1-2", "TRUE", "'quoted", "Насос", "X" * 300], ids=lambda name: name[:9]
)
@pytest.mark.usefixtures("plan_only")
def test_a_part_number_stays_text(excel, tang, name):
    excel.open(tang)
    excel.do(f'Range("Parts!A5").Value = "\'{name}"')
    excel.press("allocate")
    assert (stock(excel), excel.cell("'Stock plan'!A6")) == (PLANNED, name)


def test_an_error_cell_is_named_and_shifts_no_other(excel, tang):
    excel.open(tang)
    excel.do('Range("Parts!B6").Value = "TBC"', 'Range("Parts!C7").Formula = "=NA()"')
    excel.do('Sheets("Settings").Activate')
    excel.press("check")
    (message,) = excel.messages
    assert [line[:8] for line in message.split("\n")] == ["Parts!B6", "Parts!C7"]
    assert "#N/A" in message
    assert excel.get('ActiveSheet.Name & "!" & Selection.Address') == "Parts!$B$6"


def test_the_grid_is_what_the_cells_hold_wherever_errors_and_gaps_lie(excel):
    held = {
        (3, 2): "a",
        (3, 3): 1.5,
        (4, 5): True,
        (9000, 2): dt.datetime(2026, 3, 1),
        (7, 900): 2.0,
    }
    errors = {(3, 4): "#N/A", (4, 4): "#N/A", (5, 2): "#DIV/0!", (8000, 700): "#REF!"}
    excel.do("Workbooks.Add")
    book = xlwings.apps.active.books.active
    for place, value in (held | errors).items():
        book.sheets[0].range(place).value = value
    (grid,), _ = read_book(book)
    found = {
        (grid.top + r, grid.left + c): cell
        for r, row in enumerate(grid.rows, 1)
        for c, cell in enumerate(row, 1)
        if cell is not None
    }
    assert found == held | {place: CellError(text) for place, text in errors.items()}


@pytest.mark.parametrize("sheet", ["Parts", "Settings"])
@pytest.mark.usefixtures("plan_only")
def test_a_formatted_cell_in_the_far_corner_costs_next_to_nothing(excel, tang, sheet):
    excel.open(tang)
    excel.do(f'Range("{sheet}!XFD1048576").Font.Bold = True')
    excel.press("allocate")
    assert stock(excel) == PLANNED
    assert excel.cells_read < 20_000


def test_a_protected_result_sheet_is_named_and_no_result_is_touched(excel, tang):
    excel.open(tang)
    excel.press("allocate")
    summary = excel.texts("Summary")
    excel.do('Sheets("Stock plan").Protect', 'Range("Settings!B5").Value = 100000')
    excel.press("allocate")
    (message,) = excel.messages
    assert '"Stock plan" is protected. Choose Review, Unprotect Sheet' in message
    assert excel.texts("Summary") == summary


def test_a_protected_workbook_is_explained(excel, tang):
    excel.open(tang)
    excel.do("ActiveWorkbook.Protect Structure:=True")
    excel.press("allocate")
    assert "Choose Review, Protect Workbook" in excel.messages[0]


def test_an_error_inside_vba_becomes_our_message_and_settings_are_restored(
    excel, tang, monkeypatch
):
    excel.open(tang)
    excel.do("Application.Calculation = xlCalculationSemiautomatic")
    monkeypatch.delitem(members._OBJECTS, "Axes")
    excel.press("allocate")
    (message,) = excel.messages
    assert message.startswith("The results could not be written, so do not use")
    names = ("ScreenUpdating", "EnableEvents", "Calculation", "StatusBar")
    assert [excel.get(f"Application.{name}") for name in names] == [True, True, 2, False]


def test_a_fault_of_ours_is_a_message_too(excel, tang, monkeypatch):
    """On a Mac, nothing else would ever be shown."""
    monkeypatch.setattr("xlspares.hosts.buttons.plan_pages", lambda *_: 1 / 0)
    excel.open(tang)
    excel.press("allocate")
    assert "ZeroDivisionError" in excel.messages[0]
    assert excel.get("Application.StatusBar") is False


@pytest.mark.usefixtures("plan_only")
def test_the_user_may_turn_to_a_second_excel_while_the_plan_is_made(windows_excel, tang):
    windows_excel.open(tang)
    windows_excel.another_in_front = True
    windows_excel.press("allocate")
    assert stock(windows_excel) == PLANNED


def test_a_computer_with_no_printer_still_gets_its_plan(excel, tang):
    excel.open(tang)
    excel.has_printer = False
    excel.press("allocate")
    assert stock(excel) == PLANNED
    assert excel.talks_to_printer


@pytest.mark.parametrize(
    ("excel", "separators", "expected"),
    [("win32", ",.", "#,##0"), ("win32", ".,", "#.##0"), ("darwin", " ,", "# ##0")],
    indirect=["excel"],
)
def test_a_money_axis_groups_thousands_in_the_users_style(excel, tang, separators, expected):
    excel.open(tang)
    excel.separators = separators
    excel.press("allocate")
    labels = excel.charts("Summary")[0].held["Axes", 1].held["TickLabels"]
    assert labels.held == {"NumberFormatLocal": expected}


@pytest.mark.parametrize("personal", [False, True])
def test_with_no_workbook_a_planning_button_says_what_to_do(excel, personal):
    if personal:
        excel.open_hidden()
    excel.press("all")
    assert "Open a workbook first" in excel.messages[0]


@pytest.mark.parametrize("state", ["Start screen", "PERSONAL.XLSB", "closes blank workbooks"])
@pytest.mark.parametrize(("action", "name"), [("new", "Spares"), ("help", "Help")])
def test_with_no_workbook_the_other_buttons_open_just_their_own(excel, action, name, state):
    if state == "PERSONAL.XLSB":
        excel.open_hidden()
    excel.closes_untouched = state == "closes blank workbooks"
    excel.press(action)
    assert excel.messages == []
    assert [book.name[:-1] for book in excel.shown] == [name]


@pytest.mark.parametrize("working", [True, False])
def test_the_self_test_tells_working_formulas_from_broken_ones(excel, working, monkeypatch):
    add_formula(monkeypatch, excel, "EBO_ALLOC")
    excel.closes_untouched = True
    excel.system.start_up_error = "" if working else "Access is denied."
    excel.press("self-test")
    (message,) = excel.messages
    formulas = "not available" if excel.system.is_mac else "PASS" if working else "FAIL"
    assert message.startswith(f"Macros: PASS\nCharts: PASS\nFormulas: {formulas}")
