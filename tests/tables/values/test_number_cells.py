"""A number is rescaled only as its header, its format or its own text says."""

import datetime as dt
import math
from dataclasses import replace

import pytest
from pytest import approx

from tests.tables.parts import COST, LIFE, STOCK, WAIT, declared
from tests.tables.values.readers import read_cells
from xlspares.tables.values.number_cells import marks_shown

PLAIN = declared("Figure", "number", blank=0.0)
SHARE = declared("Scrap", "share", blank=0.0)
RATIO = declared("Growth", "number", is_ratio=True)
RATE = declared("Demand", "number", unit="per year")
HOURLY = declared("Failures", "number", unit="per 1000 hours")
HOURS = declared("Hours flown", "number")


@pytest.mark.parametrize(
    ("entry", "remark", "cells", "values"),
    [
        (WAIT, "weeks", [2, "3", "5 days", "1 year"], [14, 21, 5, 365]),
        (WAIT, "weeks", [dt.timedelta(days=3), dt.time(12), "36:00"], [3, 0.5, 1.5]),
        (HOURS, "", [dt.time(1, 30, 36), "2:15", "3 h"], [1.51, 2.25, 3]),
        (COST, "thousands", [2, "RM 3"], [2000, 3000]),
        (RATE, "per month", [2], [24]),
        (RATE, "last 6 months", [2], [4]),
        (RATE, "thousands, last 2 years", [2], [1000]),
        (HOURLY, "", [2], [2]),
        (HOURLY, "per 100 hours", [2], [20]),
        (HOURLY, "thousands per million hours", [2], [2]),
        (SHARE, "", [0.25, "30%", 1], [0.25, 0.3, 1]),
        (SHARE, "%", [0.5, 1.5, "30%"], [0.005, 0.015, 0.3]),
        (RATIO, "%", [150], [1.5]),
        (PLAIN, "%", [150], [150]),
        (STOCK, "", ["-", " ", 3 + 1e-10, "4 pcs", "1.234"], [0, 0, 3, 4, 1234]),
        (PLAIN, "", ["1,5", "2,5", "1.000"], [1.5, 2.5, 1000]),
    ],
)
def test_figures_are_converted_to_the_declared_unit_in_silence(entry, remark, cells, values):
    assert read_cells(entry, cells, remark) == (approx(values, rel=1e-12), "", "")


@pytest.mark.parametrize(
    ("entry", "remark", "cells", "values", "warning"),
    [
        (SHARE, "%", ["5%", 0, 1], [0.05, 0, 0.01], '2: Scrap "1" is read as 1%'),
        (SHARE, "%", [0.05, 1], [0.05, 1], '0: Scrap "0.05" is read as a fraction of 1'),
        (COST, "thousands", [2, "1.5M"], [2000, 1.5e6], '1: Cost "1.5M" is read as 1,500,000.'),
        (COST, "", [5, "2,000"], [5, 2000], '1: Cost "2,000" is read as 2000.'),
    ],
)
def test_a_figure_that_could_mean_something_else_gets_a_warning(
    entry, remark, cells, values, warning
):
    found, problems, warnings = read_cells(entry, cells, remark)
    assert (found, problems, warnings[: len(warning)]) == (values, "", warning)


@pytest.mark.parametrize(
    ("entry", "remark", "formats", "values"),
    [
        (SHARE, "%", ["0%"], [0.5, 0.02]),
        (RATIO, "%", ["0%", "0.0"], [0.5, 0.02]),
        (WAIT, "", ['[h] "hours"'], [0.5, 2]),
        (WAIT, "weeks", ["0%"], [3.5, 14]),
        (HOURS, "", ["[h]:mm"], [12, 2]),
        (WAIT, "weeks", ["[h]:mm"], [0.5, 14]),
        (WAIT, "", ['0 "weeks"', "0.0"], [3.5, 2]),
        (WAIT, "days", ['0 "weeks"'], [0.5, 2]),
        (PLAIN, "", ["[h]:mm", '0 "weeks"'], [0.5, 2]),
        (COST, "", ["$0"], [0.5, 2]),
    ],
)
def test_a_number_format_gives_its_own_cell_a_unit(entry, remark, formats, values):
    assert read_cells(entry, [0.5, 2], remark, formats) == (approx(values), "", "")


def test_a_format_says_nothing_of_text_and_a_count_formatted_as_money_is_refused():
    assert read_cells(HOURS, ["2"], formats=["[h]:mm"]) == ([2], "", "")
    assert read_cells(STOCK, [1, 2, 3], formats=["0", "$0", "$0"])[1].startswith(
        '1: Stock is "2". Its format'
    )


@pytest.mark.parametrize(
    ("entry", "good", "bad", "remedy"),
    [
        (PLAIN, 0, -0.01, "Type 0 or more"),
        (replace(PLAIN, positive=True), 0.01, 0, "above 0"),
        (replace(PLAIN, maximum=5), 5, 5.01, "The limit is 5"),
        (SHARE, 1, 1.01, "up to 100%"),
        (replace(SHARE, maximum=0.99), 0.99, 1, "Type 99% or less"),
        (STOCK, 2, 2.000001, "whole number"),
        (STOCK, 2, -2.5, "0 or more"),
        (PLAIN, 1, math.nan, "Type a number"),
        (PLAIN, 1, 10**400, "Type a number"),
        (PLAIN, 1, True, "Type a number"),
        (replace(COST, required=True), 1, "-", "Type a number"),
        (STOCK, 2, "$2", "amount of money"),
        (STOCK, 2, "2k", "Type a number"),
        (STOCK, 2, "200%", "Type a number"),
        (COST, "$1.5", "$2,5", "column's style"),
        (COST, 2, "2%", "Type a number"),
        (WAIT, 2, "2%", "Type a number"),
        (PLAIN, 2, "2 days", "Type a number"),
        (PLAIN, 2, dt.time(2), "Type a number"),
        (HOURS, "2 h", "2 days", "Type a number"),
        (PLAIN, "1.5", "2,5", "in the column's style"),
        (PLAIN, 2, "1.234", "could be 1.234 or 1234"),
    ],
    ids=lambda value: getattr(value, "key", str(value)[:12]),
)
def test_a_bad_number_is_refused_once_and_its_neighbour_is_not(entry, good, bad, remedy):
    (problem,) = read_cells(entry, [good, bad])[1].splitlines()
    assert problem.startswith("1: ") and remedy in problem


def test_a_time_is_refused_in_a_column_of_cycles():
    assert (
        read_cells(LIFE, [5, "2 h", None], "cycles")[1]
        == '1: Life is "2 h". Type a plain number of cycles.'
    )


@pytest.mark.parametrize(
    ("cell", "conventions", "value", "is_guess"),
    [
        ("1.234", {"decimal_mark": ","}, 1234, False),
        ("1,234", {"decimal_mark": ","}, 1.234, False),
        ("1.234", {"decimal_mark": ".", "table_mark": lambda: ","}, 1.234, False),
        ("1,234", {"table_mark": lambda: ".", "file_mark": ","}, 1234, False),
        ("1.234", {"file_mark": "."}, 1.234, False),
        ("1,234", {"file_mark": "."}, 1234, True),
    ],
)
def test_the_users_decimal_mark_beats_the_tables_and_that_the_files(
    cell, conventions, value, is_guess
):
    values, problems, warnings = read_cells(PLAIN, [cell], **conventions)
    assert (values, problems, bool(warnings)) == ([value], "", is_guess)


def test_no_mark_is_guessed_against_the_users_or_for_a_column_that_has_both():
    assert "column's style" in read_cells(PLAIN, ["1.5"], decimal_mark=",")[1]
    assert "could be" in read_cells(PLAIN, ["1.234", "1,234"], file_mark=".")[1]
    assert read_cells(STOCK, ["1,234", "2,000"])[0] == [1234, 2000]


def test_rounding_noise_is_zero_or_else_the_least_positive_number():
    assert read_cells(PLAIN, [1e-13, 2e-12])[0] == [0, 2e-12]
    assert read_cells(replace(PLAIN, positive=True), [1e-13])[0] == [1e-12]
    assert read_cells(STOCK, [3 - 1e-10])[0] == [3]


def test_a_table_shows_a_decimal_mark_only_where_a_cell_cannot_do_without_it():
    assert marks_shown(["1,5", "1.234", "7", 2.5]) == {","}
    assert marks_shown(["1.5", "1,234"]) == {"."}


def test_a_plain_number_beside_a_doubtful_one_does_not_settle_it():
    assert "could be" in read_cells(PLAIN, ["12", "1.234"])[1]
