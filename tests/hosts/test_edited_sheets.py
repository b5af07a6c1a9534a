"""What a user puts on a result sheet outlives the next press of a button."""

import openpyxl
import pytest
from pyopenvba.apps.excel import _sheet_copy
from pyopenvba.interpreter._values import error

import xlspares
from tests.hosts.simulated import members
from xlspares.hosts import edited_sheets
from xlspares.workbook.edits.fingerprint import OpenContents
from xlspares.workbook.ooxml.ownership import SheetNames
from xlspares.workbook.pages.page import Page

KEPT = "Stock plan (edited)"
LOWER_BUDGET = 'Range("Settings!B5").Value = 100000'


@pytest.fixture
def copied(monkeypatch):
    """The sheets that are copied. pyOpenVBA cannot copy notes or charts, so they are left off."""
    names, copy = [], _sheet_copy.copy_sheet

    def without_drawings(source, before, after):
        names.append(source.name)
        source.notes.clear()
        source.shapes_.clear()
        return copy(source, before, after)

    monkeypatch.setattr(_sheet_copy, "copy_sheet", without_drawings)
    return names


@pytest.mark.usefixtures("plan_only")
def test_an_edited_sheet_is_kept_once_and_references_follow_the_fresh_one(excel, tang):
    excel.open(tang)
    excel.press("allocate")
    excel.do(
        """Range("Settings!H1").Formula = "='Stock plan'!D4" """,
        """Range("'Stock plan'!AZ7").Value = "Ask Aminah" """,
        LOWER_BUDGET,
    )
    excel.press("allocate")
    excel.press("allocate")
    (message,) = excel.messages
    assert message.endswith(f'"Stock plan" as you left it is now "{KEPT}".')
    assert excel.copies == [KEPT]
    assert [excel.cell(f"'{KEPT}'!{cell}") for cell in ("AZ7", "D4")] == ["Ask Aminah", 320_000]
    assert excel.cell(f"'{KEPT}'!A2").startswith("Made by xlspares, and kept for your changes.")
    assert (excel.cell("'Stock plan'!AZ7"), excel.cell("Settings!H1")) == (None, 100_000)


EDITS = [
    'Range("B6").Value = 4',
    'Range("I6").Value = 4',
    'Range("B6").Formula = "=1+2"',
    'Range("D4").Value = 320000',
    'Range("B7").ClearContents',
    'Range("A20").Value = "Note"',
    'Range("XFD9000").Value = 1',
    'Range("A7:C7").Interior.Color = vbYellow',
    'Range("B6").AddComment "Why?"',
    "ActiveSheet.ChartObjects.Add 1, 1, 9, 9",
]


@pytest.mark.parametrize("edit", EDITS)
@pytest.mark.usefixtures("plan_only")
def test_each_kind_of_edit_is_noticed(planned, copied, edit):
    planned.do(edit)
    planned.press("allocate")
    assert copied == ["Stock plan"]


@pytest.mark.parametrize("edit", EDITS)
@pytest.mark.usefixtures("plan_only")
def test_so_it_is_on_a_sheet_that_fill_wrote(filled, copied, edit):
    filled.do(edit)
    filled.press("allocate")
    assert copied == ["Stock plan"]


def test_a_threaded_comment_and_a_note_on_the_summary_are_noticed(filled, copied):
    members.threads_of(filled.book.sheet_named("Buy list")).items.append("Why?")
    filled.do('Range("Summary!A200").Value = "Agreed"', LOWER_BUDGET)
    filled.press("allocate")
    assert copied == ["Summary", "Buy list"]


@pytest.mark.parametrize("state", ["planned", "filled"])
def test_sorting_filtering_and_other_inputs_are_not_edits(request, state):
    excel = request.getfixturevalue(state)
    excel.do(
        'Set table = Range("A5", Range("A5").End(xlToRight).Offset(3))',
        'table.Sort Key1:=Range("B5"), Header:=xlYes',
        'table.AutoFilter 2, "3"',
        "Columns(1).ColumnWidth = 40",
        LOWER_BUDGET,
    )
    assert excel.cell("B6:B8") == [[1], [3], [3]]
    excel.press("allocate")
    assert (excel.messages, excel.copies) == ([], [])


def test_a_figure_that_is_typed_over_is_noticed_though_new_inputs_change_its_row(filled, copied):
    filled.do(
        "Range(\"'Buy list'!C6\").Value = 7", 'Range("Summary!A1").Value = "Ours"', LOWER_BUDGET
    )
    filled.press("allocate")
    assert copied == ["Summary", "Buy list"]


@pytest.mark.parametrize("earlier", [None, f'"{"0" * 32}"'], ids=["from fill", "from a button"])
@pytest.mark.usefixtures("plan_only")
def test_a_sheet_of_an_earlier_release_is_kept_once_unless_the_new_one_is_the_same(
    windows_excel, tang, tmp_path, copied, earlier
):
    xlspares.fill(tang, path := tmp_path / "old.xlsx")
    book = openpyxl.load_workbook(path)
    name = book["Stock plan"].defined_names.pop("xlspares_drawn")
    if earlier:
        name.attr_text = earlier
        book["Stock plan"].defined_names.add(name)
    for file, edits, kept in (("same", [], []), ("other", [LOWER_BUDGET], ["Stock plan"])):
        book.save(path.with_stem(file))
        windows_excel.open(path.with_stem(file))
        windows_excel.do(*edits)
        windows_excel.press("allocate")
        assert copied == kept
    windows_excel.press("allocate")
    (message,) = windows_excel.messages
    assert "cannot show whether you changed them" in message


def test_saving_and_opening_again_is_not_an_edit(planned, tmp_path):
    planned.book.vba_get("SaveAs", [str(tmp_path / "saved.xlsx")])
    planned.book.vba_get("Close")
    planned.open(tmp_path / "saved.xlsx")
    planned.do('Range("\'Buy list\'!A20").Value = "Note"')
    # The simulation saves no charts, so the Summary and Details have lost theirs.
    planned.press("allocate")
    assert set(planned.copies) - {"Summary (edited)", "Details (edited)"} == {"Buy list (edited)"}


@pytest.mark.usefixtures("plan_only")
def test_a_copy_is_never_read_as_input_even_if_our_line_is_typed_over(planned):
    # pyOpenVBA cannot insert rows above a merged cell.
    planned.do('Range("A2").Value = "For Monday"', "ActiveSheet.UsedRange.UnMerge")
    planned.press("allocate")
    assert planned.cell(f"'{KEPT}'!A4") == "For Monday"
    assert planned.cell(f"'{KEPT}'!A2").startswith("Made by xlspares")


def test_nothing_is_replaced_if_no_copy_can_be_made(planned):
    planned.do('Range("B6").Value = 4', LOWER_BUDGET, "ActiveWorkbook.Protect Structure:=True")
    summary = planned.texts("Summary")
    planned.press("allocate")
    (message,) = planned.messages
    assert '"Stock plan" has changes of yours' in message
    assert "Protect Workbook" in message
    assert (planned.cell("'Stock plan'!B6"), planned.texts("Summary")) == (4, summary)


@pytest.mark.parametrize("is_silent", [False, True])
@pytest.mark.usefixtures("plan_only")
def test_nor_if_excel_fails_to_copy(planned, monkeypatch, is_silent):
    alerts = []

    def fail(*_):
        alerts.append(planned.application.vba_get("DisplayAlerts"))
        if not is_silent:
            raise error(1004, "Copy method failed.")

    monkeypatch.setattr(_sheet_copy, "copy_sheet", fail)
    planned.do('Range("B6").Value = 4', 'Sheets("Parts").Activate')
    before = planned.sheet_names, planned.texts("Parts")
    planned.press("allocate")
    (message,) = planned.messages
    assert "have not been renewed. Rename the sheet to keep it." in message
    assert (planned.sheet_names, planned.texts("Parts")) == before
    assert planned.cell("'Stock plan'!B6") == 4
    assert (alerts, planned.get("Application.DisplayAlerts")) == ([False], True)


@pytest.mark.usefixtures("plan_only")
def test_a_hidden_sheet_is_kept_too(planned):
    planned.do('Range("B6").Value = 4', 'Sheets("Parts").Activate')
    planned.do('Sheets("Stock plan").Visible = False')
    planned.press("allocate")
    assert (planned.cell(f"'{KEPT}'!B6"), planned.get(f'Sheets("{KEPT}").Visible')) == (4, -1)


def test_each_copy_gets_a_free_name_that_fits():
    name = "A name of thirty-one characters"
    names = SheetNames((name,), ("a name of thirty-one c (EDITED)",))
    changed = OpenContents({}, 1, 0, 0, recorded='="other"')
    (copy,) = edited_sheets.copies_needed([Page(name)], names, lambda _: changed)
    assert copy.name == "A name of thirty-one (edited 2)"
