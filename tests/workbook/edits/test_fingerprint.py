"""A page's fingerprint is held to that of the saved sheet, as openpyxl reads it."""

import io
import random

import openpyxl
import pytest

import xlspares
from xlspares.workbook.edits.fingerprint import OpenContents, add_entries, page_fingerprint
from xlspares.workbook.ooxml.write.insert_pages import write_pages
from xlspares.workbook.pages.page import Page, Strip, Style


def fingerprint(*lines, drawings=0, coloured=0):
    rows = {}
    add_entries(rows, lines)
    return OpenContents(rows, 0, drawings, coloured).fingerprint()


def shown(value):
    """A spreadsheet's formula bar has 15 digits."""
    return f"{value:.15G}" if isinstance(value, float) else value


def recorded(sheet):
    return sheet.defined_names["xlspares_drawn"].attr_text


def test_every_sheet_of_the_demo_records_the_fingerprint_of_its_cells(tmp_path):
    xlspares.new(tmp_path / "demo.xlsx", "demo")
    xlspares.fill(tmp_path / "demo.xlsx")
    book = openpyxl.load_workbook(tmp_path / "demo-plan.xlsx")
    results = [sheet for sheet in book if "xlspares_result" in sheet.defined_names]
    assert len(results) > 20
    for sheet in results:
        # openpyxl forgets the fills under a merged cell, so only the hosts' tests count those.
        found = fingerprint(*(map(shown, row) for row in sheet.values), drawings=len(sheet._charts))
        assert found.split("-")[::3] == recorded(sheet).split("-")[::3], sheet.title


def test_awkward_values_match_once_they_are_saved():
    values = ["0040117", "12", "'quoted", "=A", "1E+999", "1234567890123456789", "", None, " é\n"]
    values += [-0.0, 1e-300, 2.9999999999999996, 1234567890.0000002, 123456789012345, 7]
    file = io.BytesIO()
    write_pages(file, None, [Page("A", [Strip(2, 1, values, Style())], tab_colour="000000")])
    sheet = openpyxl.load_workbook(file)["A"]
    assert fingerprint(*(map(shown, row) for row in sheet.values)) == recorded(sheet)


def test_numbers_on_the_edge_of_a_rounding_step_match_at_fifteen_digits():
    draw = random.Random(1).randrange
    numbers = [(draw(2**27, 2**28) + 0.5) / 2 ** draw(10, 40) for _ in range(500)]
    page = Page("A", [Strip(0, 0, numbers, Style())])
    assert page_fingerprint(page) == fingerprint(*([shown(number)] for number in numbers))


def test_fills_count_under_a_merged_cell_and_not_beyond_the_last_entry():
    filled = Style(fill="FFFF00")
    strips = [Strip(0, 0, ["a"], filled, span=5), Strip(1, 2, [1, None], filled)]
    assert page_fingerprint(Page("A", strips)) == fingerprint(["a"], ["", "", 1], coloured=4)


@pytest.mark.parametrize(("charts", "is_like"), [(0, True), (1, False), (2, True), (20, False)])
def test_other_charts_are_a_change_unless_none_is_left(charts, is_like):
    written = "=" + fingerprint(["a"], drawings=2)
    assert OpenContents({0: {0: "a"}}, 0, charts, 0).is_like(written) == is_like
    assert not OpenContents({0: {0: "b"}}, 0, charts, 0).is_like(written, "", '=""')


FIRST, SECOND = ["a", "0.333333333333333", "=B1*2"], ["1234567890123", "5", "=B2*2"]


def test_sorting_and_the_last_digits_do_not_count():
    other = ["'1234567890123", "5", "=B1*2"], ["a", "0.3333333333333334", "=B2*2"]
    assert fingerprint(FIRST, SECOND) == fingerprint(*other)


@pytest.mark.parametrize(
    "lines",
    [
        (["a", "0.3333333", "=B1*2"], SECOND),
        (["A", *FIRST[1:]], SECOND),
        (FIRST, ["1234567890124", "5", "=B2*2"]),
        (FIRST, ["01234567890123", "5", "=B2*2"]),
        (FIRST, ["1234567890123", "-5", "=B2*2"]),
        (FIRST, ["1234567890123", "5", "=B1*2"]),
        (FIRST, ["1234567890123", "5", "10"]),
        (FIRST, ["1234567890123", "", "=B2*2"]),
        (FIRST, ["5", "1234567890123", "=B2*2"]),
        (["a", "5", "=B1*2"], ["1234567890123", FIRST[1], "=B2*2"]),
        (FIRST, [*SECOND, "0"]),
        (FIRST, SECOND, ["0"]),
        (FIRST,),
    ],
    ids=str,
)
def test_any_other_difference_counts(lines):
    assert fingerprint(FIRST, SECOND) != fingerprint(*lines)


def test_a_note_is_a_change():
    assert not OpenContents({0: {0: "a"}}, 1, 0, 0).is_like(fingerprint(["a"]))
