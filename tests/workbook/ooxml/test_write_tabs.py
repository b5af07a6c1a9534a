"""Excel groups the active sheet with every selected one, and then types on all of them."""

from pathlib import Path

import openpyxl
import pytest

import xlspares
from tests.workbook.books import tang_book


def group(path):
    book = openpyxl.load_workbook(path)
    return {book.active.title} | {sheet.title for sheet in book if sheet.sheet_view.tabSelected}


def test_each_of_the_demos_files_opens_on_one_sheet(demo_run):
    groups = {path.name: group(path) for path in demo_run[1].glob("*.xlsx")}
    assert groups["example-plan.xlsx"] == {"Summary"}
    assert [len(sheets) for sheets in groups.values()] == [1] * 4


def test_a_plan_that_was_saved_grouped_is_ungrouped_when_filled_again(refilled):
    old = Path(__file__).parents[1] / "released" / "format-1.xlsx"
    assert len(group(old)) == 2
    assert len(group(refilled(old)[1])) == 1


@pytest.mark.parametrize(
    ("active", "selected", "expected"),
    [
        ("Parts", ["Parts"], "Parts"),
        ("Stock plan", ["Stock plan"], "Stock plan"),
        ("Parts", ["Parts", "Summary"], "Parts"),
        ("Summary", ["Summary", "Stock plan"], "Summary"),
    ],
)
def test_filling_again_keeps_the_users_place(tmp_path, active, selected, expected):
    xlspares.fill(tang_book(tmp_path / "a.xlsx"), tmp_path / "b.xlsx")
    book = openpyxl.load_workbook(tmp_path / "b.xlsx")
    book.active = book[active]
    for sheet in book:
        sheet.sheet_view.tabSelected = sheet.title in selected
    book.save(tmp_path / "b.xlsx")
    xlspares.fill(tmp_path / "b.xlsx", tmp_path / "c.xlsx")
    assert group(tmp_path / "c.xlsx") == {expected}
