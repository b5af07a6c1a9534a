"""Numbers that are taken from an .xls in bulk, against xlrd reading every cell by itself."""

import datetime as dt
import io
import random
import struct

import pytest
import xlrd
import xlwt

from tests.cases import refusal
from xlspares.workbook.read import read_bytes

CELLS = (0, 7, -7, 2**29 - 1, -(2**29), 2**40, 12.34, -0.07, 0.5, 1.909, 1e300, "7", "", None)


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def of_one_row(*cells):
    sheet = (book := xlwt.Workbook()).add_sheet("Parts")
    for column, cell in enumerate(cells):
        sheet.write(0, column, cell)
    return book, sheet


def test_every_form_of_number_lands_in_its_own_cell_of_its_own_sheet():
    chance, book = random.Random(1), xlwt.Workbook()
    percent = xlwt.easyxf(num_format_str="0%")
    for name, height, kinds in (("Mixed", 60, CELLS), ("Empty", 0, ()), ("Long", 400, CELLS[:11])):
        sheet = book.add_sheet(name)
        for row in chance.sample(range(2 * height), height):
            for column in range(chance.randrange(3), chance.choice([1, 5, 30, 256])):
                if (cell := chance.choice(kinds)) is not None:
                    sheet.write(row, column, cell, *[percent] * (column == 4))
    data = saved(book)
    theirs = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True)
    for grid, sheet in zip(read_bytes(data, "a.xls").grids, theirs.sheets(), strict=True):
        rows = [sheet.row_values(row) for row in range(sheet.nrows)]
        assert (grid.name, grid.rows) == (sheet.name, rows)
        shares = [r for r, cells in enumerate(rows) if list(map(type, cells[4:5])) == [float]]
        assert grid.formatting.number_formats(4) == dict.fromkeys(shares, "0%")
        assert not grid.formatting.number_formats(3)


def test_a_date_in_a_run_of_numbers_is_a_date():
    book, sheet = of_one_row(1, 2)
    sheet.write(0, 2, dt.date(2024, 3, 1), xlwt.easyxf(num_format_str="dd/mm/yyyy"))
    sheet.write(0, 3, True)
    assert read_bytes(saved(book), "a.xls").grids[0].rows == [[1, 2, dt.datetime(2024, 3, 1), True]]


def test_the_numbers_that_a_chart_keeps_are_not_cells(monkeypatch):
    book, sheet = of_one_row(1.909, 2)
    chart = struct.pack("<HHHH12x", 0x809, 16, 0x600, 0x20)
    chart += struct.pack("<HHHHHd", 0x203, 14, 0, 0, 0, 99.0) + struct.pack("<HH", 0xA, 0)
    whole = sheet.get_biff_data
    monkeypatch.setattr(sheet, "get_biff_data", lambda: whole()[:-4] + chart + whole()[-4:])
    assert read_bytes(saved(book), "a.xls").grids[0].rows == [[1.909, 2]]


@pytest.mark.parametrize("last_column", [3, 900])
def test_a_run_that_claims_more_numbers_than_it_has_is_damage(last_column):
    data = bytearray(saved(of_one_row(1, 2, 3)[0]))
    struct.pack_into("<H", data, data.index(struct.pack("<HHI", 0xBD, 24, 0)) + 26, last_column)
    assert "damaged" in refusal(read_bytes, bytes(data), "a.xls")


def test_a_locked_workbook_is_not_taken_for_a_damaged_one():
    data = bytearray(saved(of_one_row(1, 2, 3)[0]))
    struct.pack_into("<H", data, data.index(struct.pack("<HH", 0x5C, 112)), 0x2F)
    struct.pack_into("<H", data, data.index(struct.pack("<HHI", 0xBD, 24, 0)) + 26, 0xBEEF)
    assert "password-protected" in refusal(read_bytes, bytes(data), "a.xls")
