"""Number formats, merged cells and elapsed times, as the Grid of an open workbook gives them."""

import datetime as dt

import pytest
from pyopenvba.apps.excel import _model

from tests.hosts.simulated.engines import xlwings
from xlspares.hosts.excel import formatting, reading
from xlspares.tables.text.number_formats import is_duration


@pytest.fixture
def blank(excel):
    excel.do("Workbooks.Add")
    return excel


def read():
    (grid,), _ = reading.read_book(xlwings.apps.active.books.active)
    return grid


def put(excel, address, value, code):
    code = code.replace('"', '""')
    excel.do(f'Range("{address}").Value = {value}', f'Range("{address}").NumberFormat = "{code}"')


def test_formats_are_those_of_the_numbers_and_are_fetched_once_when_asked_for(blank):
    put(blank, "C3", '"Cost"', "0.00")
    put(blank, "C4:C5", 5, "#,##0.00 [$€-407]")
    put(blank, "C6", 5, "General")
    put(blank, "C8", 5, '"RM"#,##0')
    put(blank, "D4", 0.3, "0%")
    put(blank, "E4", '"text"', "0%")
    grid = read()
    blank.macros_run.clear()
    for _ in range(2):
        euro = "#,##0.00 [$€-407]"
        assert grid.formatting.number_formats(0) == {1: euro, 2: euro, 5: '"RM"#,##0'}
        assert grid.formatting.number_formats(1) == {1: "0%"}
        assert grid.formatting.number_formats(2) == grid.formatting.number_formats(9) == {}
    assert blank.macros_run == ["XlsparesFormats"] * 2


def test_alternating_formats_take_one_call_for_each_stretch(blank, monkeypatch):
    monkeypatch.setattr(formatting, "_ROWS_AT_ONCE", 200)
    put(blank, "A1:A500", 1, "0.0")
    blank.do("For r = 1 To 300 Step 2", 'Cells(r, 1).NumberFormat = "0%"', "Next")
    grid = read()
    assert "XlsparesFormats" not in blank.macros_run
    expected = {row: "0%" if row < 300 and row % 2 == 0 else "0.0" for row in range(500)}
    assert grid.formatting.number_formats(0) == expected
    assert blank.macros_run.count("XlsparesFormats") == 3


def test_the_local_currency_is_not_called_a_dollar(blank, monkeypatch):
    local = _model.Range(blank.book.sheets_[0], []).vba_member("NumberFormatLocal")
    put(blank, "A1", 5, "$#,##0.00")
    blank.currency = "£"
    spec = type(local)("NumberFormatLocal", "property", lambda _: "£#,##0.00")
    plain = _model.Range.vba_member
    monkeypatch.setattr(
        _model.Range, "vba_member", lambda s, n: spec if n == spec.name else plain(s, n)
    )
    assert read().formatting.number_formats(0) == {0: '"£"#,##0.00'}


@pytest.mark.parametrize(
    ("code", "local", "currency", "expected"),
    [
        ("$#,##0_);($#,##0)", "$#,##0_);($#,##0)", "$", '"$"#,##0_);("$"#,##0)'),
        ("_($* #,##0_)", "_(RM* #,##0_)", "RM", '_("RM"* #,##0_)'),
        ("#,##0 _$;-#,##0 _$", "#.##0 _€;-#.##0 _€", "€", "#,##0 _$;-#,##0 _$"),
        ("$ #,##0", "R$ #.##0", "R$", '"R$" #,##0'),
        ("[$$-409]#,##0", "[$$-409]#.##0", "€", "[$$-409]#,##0"),
        (r"\$#,##0", r"\$#,##0", "£", r"\$#,##0"),
        ('"US$"0', '"US$"0', "$", '"US$"0'),
        ("$#,##0", r"\#,##0", "\\", "#,##0"),
    ],
)
def test_only_the_local_currency_is_renamed(code, local, currency, expected):
    assert formatting.with_real_currency(code, local, currency) == expected


def test_merged_cells_are_given_once_by_the_column_that_they_start_in(blank, monkeypatch):
    monkeypatch.setattr(formatting, "_ROWS_AT_ONCE", 200)
    blank.do(
        'Range("B2").Value = "x"',
        'Range("E2:E301").Value = 1',
        *(f'Range("{a}").Merge' for a in "B2:D2 B3:B4 B5:C7 B90:B210 C10:C11 B300:B305".split()),
    )
    grid = read()
    blank.macros_run.clear()
    for _ in range(2):
        merged = [range(1, 3), range(3, 6), range(88, 209), range(298, 300)]
        assert list(grid.formatting.merged_rows(0)) == merged
        assert list(grid.formatting.merged_rows(1)) == [range(8, 10)]
        assert list(grid.formatting.merged_rows(2)) == []
    assert blank.macros_run == ["XlsparesMerges"] * 6


@pytest.mark.usefixtures("plan_only")
def test_a_cost_that_is_grouped_by_a_digit_mask_is_a_number(excel, tang):
    excel.open(tang)
    excel.do('Range("Parts!B5:B7").NumberFormat = "000 000"')
    excel.press("allocate")
    assert (excel.messages, excel.cell("'Stock plan'!D4")) == ([], 320_000)


@pytest.mark.parametrize("code", ["[h]:mm", "h:mm"])
def test_elapsed_time_is_a_number_with_its_format(blank, code):
    put(blank, "A1", "1250.5 / 24", code)
    grid = read()
    assert grid.rows[0][0] * 24 == pytest.approx(1250.5)
    assert is_duration(grid.formatting.number_formats(0)[0])


@pytest.mark.parametrize("day_0", [dt.datetime(1899, 12, 30), dt.datetime(1904, 1, 1)])
def test_elapsed_time_that_comes_as_a_date_is_a_timedelta(blank, monkeypatch, day_0):
    def as_dates(rows):
        return [[day_0 + dt.timedelta(c) if type(c) is float else c for c in r] for r in rows]

    put(blank, "A1", "1250.5 / 24", "[h]:mm")
    put(blank, "A2", '"n/a"', "[h]:mm")
    put(blank, "A3", "DateSerial(1965, 3, 1)", "yyyy-mm-dd")
    put(blank, "A4:B4", "1.25 / 24", "h:mm")
    monkeypatch.setattr(reading, "cells_from", as_dates)
    short = dt.timedelta(minutes=75)
    assert read().rows == [
        [dt.timedelta(hours=1250.5)],
        ["n/a"],
        [dt.datetime(1965, 3, 1)],
        [short, short],
    ]
