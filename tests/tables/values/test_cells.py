"""Texts, words, grades and dates are read as they were meant, or else are named."""

import datetime as dt
from dataclasses import replace

import pytest

import xlspares
from tests.cases import TANG, column, refusal, warned
from tests.tables.parts import NAME, PART, PARTS, STOCK, declared, layout_of, read_layout
from tests.tables.values.readers import read_cells
from xlspares.tables.grid import CellError
from xlspares.tables.values.cells import read_leniently

LEVEL = declared("Level", "whole", prefix="p|prio ", blank=9.0)
FLAG = declared("Failed", "flag", spellings=(("F", True),), blank=False)
GRADE = declared("Class", "grade", choices=("high", "medium", "low"), blank="")
DATE = declared("Date", "date")


def test_a_prefix_is_dropped_only_before_a_whole_number():
    assert read_cells(LEVEL, ["P1", " p2 ", "Prio 3", 4, "5"]) == ([1, 2, 3, 4, 5], "", "")
    for cell in ("P", "P1.0", "1P2", "PP1", "Q1"):
        assert f'"{cell}"' in read_cells(LEVEL, [cell])[1]
    assert '"P1"' in read_cells(STOCK, ["P1"])[1]


def test_a_lenient_reading_blanks_only_the_bad_cells_and_warns_once():
    assert read_cells(LEVEL, [1, "High", "P2", None, -1], read=read_leniently) == (
        [1, 9, 2, 9, 9],
        "",
        '1: Level "High" cannot be read, and counts as blank. So do 1 more.',
    )
    assert read_cells(LEVEL, [1, "P2"], read=read_leniently) == ([1, 2], "", "")


def test_a_lenient_reading_blanks_a_column_that_is_wrong_as_a_whole():
    found = read_cells(LEVEL, [None, 1, 2, 3], formats=["0", "$0", "$0"], read=read_leniently)
    assert found == ([9] * 4, "", '1: Level "1" cannot be read, and counts as blank. So do 2 more.')


def test_a_priority_of_p1_is_level_one_and_a_word_stops_only_the_planner_that_needs_it():
    more = [["MQR", "Priority"], [2, "P1"], [3, "High"], [4, "P2"]]
    rows = [[*row, *cells] for row, cells in zip(TANG, more, strict=True)]
    report = xlspares.allocate(rows, budget=80_000, keep_mqr_priority=1)
    assert column(report, "stock") == [2, 0, 0]
    assert warned(report, 'F3: Priority "High" cannot be read')
    assert 'F3: Priority is "High"' in refusal(xlspares.budget, rows)


def test_a_part_number_gets_back_the_zeros_that_its_format_shows():
    found = read_cells(
        PART, [42, 1234, "42", 4.5, 42], formats=["0000", "00-000", "0000", "0000", "0.0"]
    )
    assert found == (["0042", "01-234", "42", "4.5", "42"], "", "")


@pytest.mark.parametrize(
    ("mangled", "sound"),
    [
        ("1.2E+11", "12E3"),
        ("3-Mar", "3-Mark"),
        (dt.date(2024, 3, 3), 303),
        (dt.time(3), 300),
        (1e11, 1e11 + 1),
        (2e11, 9e10),
        (1e15 + 1, 1e15 - 1),
    ],
)
def test_a_part_number_that_a_spreadsheet_changed_is_queried(mangled, sound):
    (warning,) = read_cells(PART, [sound, mangled])[2].splitlines()
    assert warning.startswith("1: ") and "more" not in warning
    assert read_cells(NAME, [mangled])[2] == ""


def test_texts_are_trimmed_and_a_blank_takes_the_declared_value():
    assert read_cells(replace(NAME, blank="none"), [" a ", " "])[0] == ["a", "none"]
    assert read_cells(PART, [" a ", "b"])[0] == ["a", "b"]
    assert read_cells(PART, ["a", CellError("#N/A")])[1].startswith("1: Part is #N/A. Mend")


def test_a_flag_is_read_from_words_and_numbers():
    assert read_cells(FLAG, ["Yes", "x", "1,0", 1.0, True, "ja", "f"]) == ([True] * 7, "", "")
    assert read_cells(FLAG, ["No", "0.00", 0, False, None]) == ([False] * 5, "", "")
    assert len(read_cells(FLAG, [-1, 2, "maybe"])[1].splitlines()) == 3


@pytest.mark.parametrize(
    ("cells", "remark", "grades"),
    [
        (["High", "LOW", 0.3], "", ["high", "low", 0.3]),
        ([1, "2.0", 3], "", ["high", "medium", "low"]),
        ([1, "low"], "", ["high", "low"]),
        ([1, None], "", ["high", 0]),
        ([1, 0.5, 0], "", [1, 0.5, 0]),
        ([1, 2], "%", [0.01, 0.02]),
    ],
)
def test_a_one_is_the_first_class_unless_it_stands_among_shares(cells, remark, grades):
    assert read_cells(replace(GRADE, blank=0.0), cells, remark) == (grades, "", "")


def test_a_zero_among_classes_is_queried_and_a_fourth_class_is_refused():
    _, problems, warnings = read_cells(replace(GRADE, blank=0.0), [2, 0, 4])
    assert warnings.startswith('1: Class "0" stands among numbered classes')
    assert problems.startswith(
        '2: Class is "4". Type high, medium or low (or 1 to 3, in that order)'
    )


def days(*dates):
    return [dt.date(2024, month, day).toordinal() for month, day in dates]


def test_one_date_that_can_be_read_in_one_way_settles_its_column():
    assert read_cells(DATE, ["01/02/2024", "13/02/2024"]) == (days((2, 1), (2, 13)), "", "")
    assert read_cells(DATE, ["01/02/2024", "02/13/2024"]) == (days((1, 2), (2, 13)), "", "")
    assert read_cells(DATE, ["01/02/2024", "Mar-24"], date_order="mdy")[0] == days((1, 2), (3, 1))
    for cells in (["03/03/2024", "01/02/2024"], ["2024-01-01", "13/01/2024", "01/13/2024"]):
        assert read_cells(DATE, cells)[1][:3] == "1: "
    assert read_cells(DATE, ["soon"])[1].startswith('0: Date is "soon". Type a date')


@pytest.mark.parametrize(("day", "is_queried"), [(12, True), (13, False)])
def test_stored_dates_among_text_ones_may_have_been_swapped(day, is_queried):
    assert ("swapped" in read_cells(DATE, [dt.date(2024, 2, day), "13/02/2024"])[2]) == is_queried
    assert read_cells(DATE, [dt.date(2024, 2, day), "2024-02-13"])[2] == ""


def test_a_choice_is_read_in_any_letter_case():
    assert read_cells(replace(GRADE, kind="choice"), ["HIGH", "Low"]) == (["high", "low"], "", "")


def test_only_an_empty_grade_counts_as_a_blank():
    schema = replace(PARTS, columns=(PART, replace(GRADE, blank=0.0)))
    table = read_layout(layout_of([["Part", "Class"], ["A1", "high"], ["A2", None]], schema))
    assert table.given(GRADE).tolist() == [True, False]
