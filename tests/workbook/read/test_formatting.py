"""Number formats, merged cells and durations: in each kind of file, and in our copy of it."""

import datetime as dt
import re
import struct

import openpyxl
import pytest
import xlsxwriter
import xlwt

import xlspares
from tests.cases import FILE_CASES, TANG, column
from tests.workbook.books import convert, faults_of, parts_of, record, save_parts, save_xlsb, text
from xlspares.tables.grid import text_of
from xlspares.tables.text.number_formats import digit_mask, is_duration, is_percentage
from xlspares.workbook.ooxml.write.insert_pages import write_pages
from xlspares.workbook.pages.input_copies import copied_pages
from xlspares.workbook.read import read_file

DAYS = [0, 0.25, 1.5, 60.5, 75.5]
CELLS = [
    (0.01, "0%"),
    (5, '#,##0.00 "EUR"'),
    (112233, "0000000"),
    (7, "General"),
    ("text", "0%"),
    (45000, "yyyy-mm-dd"),
    (0.25, "h:mm"),
    (1.5, "h:mm"),
    *((days, "[h]:mm") for days in DAYS),
]


def check(grid):
    values, formats = grid.column(1, range(len(CELLS))), grid.formatting.number_formats(1)
    assert values[:5] == [0.01, 5, 112233, 7, "text"]
    assert (text_of(values[5]), values[6]) == ("2023-03-15", dt.time(6))
    assert values[7:] == [dt.timedelta(days) for days in (1.5, *DAYS)]
    assert is_percentage(formats[0]) and "EUR" in formats[1] and is_duration(formats[9])
    assert digit_mask(formats[2]) == "0000000"
    assert 3 not in formats and 4 not in formats and not grid.formatting.number_formats(0)
    assert [list(grid.formatting.merged_rows(c)) for c in (0, 1)] == [[range(1, 4)], []]


def save_xlsx(path, stray="", **options):
    with xlsxwriter.Workbook(path, options) as book:
        sheet = book.add_worksheet()
        for row, (value, code) in enumerate(CELLS):
            value = value - 1462 if options and value == 45000 else value
            sheet.write(row, 1, value, book.add_format({"num_format": code}))
        sheet.merge_range("A2:A4", "AOG")
        if stray:
            sheet.write(stray, "x")
    return path


def save_xls(path):
    sheet = (book := xlwt.Workbook()).add_sheet("Parts")
    for row, (value, code) in enumerate(CELLS):
        sheet.write(row, 1, value, xlwt.easyxf(num_format_str=code))
    sheet.write_merge(1, 3, 0, 0, "AOG")
    book.save(str(path))
    return path


def save_styled_xlsb(path):
    parts = parts_of(save_xlsb(path, [["x"]]))
    formats = styles = cells = b""
    for row, (value, code) in enumerate(CELLS):
        formats += record(44, struct.pack("<H", 164 + row) + text(code))
        styles += record(47, struct.pack("<HH12x", 0, 164 + row))
        kind, body = (6, text(value)) if value == "text" else (5, struct.pack("<d", value))
        cells += record(0, struct.pack("<IIHBBBI", row, 0, 300, 0, 0, 0, 0))
        cells += record(kind, struct.pack("<II", 1, row) + body)
    count, extent = struct.pack("<I", len(CELLS)), struct.pack("<4I", 0, len(CELLS) - 1, 0, 1)
    parts["xl/styles.bin"] = (
        record(615, count) + formats + record(616) + record(617, count) + styles + record(618)
    )
    merged = record(176, struct.pack("<4I", 1, 3, 0, 0))
    parts["xl/worksheets/sheet1.bin"] = b"".join(
        [record(129), record(148, extent), record(145), cells, record(146), merged, record(130)]
    )
    links = parts["xl/_rels/workbook.bin.rels"]
    own = re.search(b"<Relationship .*?>", links)[0]
    added = own.replace(b"rId1", b"rId2").replace(b"worksheets/sheet1", b"styles")
    parts["xl/_rels/workbook.bin.rels"] = links.replace(
        own, own + added.replace(b"worksheet", b"styles")
    )
    return save_parts(path, parts)


def save_reordered_xlsx(path):
    parts, sheet = parts_of(save_xlsx(path)), "xl/worksheets/sheet1.xml"
    parts[sheet] = re.sub(rb'<c (r="\w+") s="(\d+)"', rb"<c s='\2' \1", parts[sheet])
    return save_parts(path, parts)


def copied(grids, path):
    with path.open("wb") as file:
        write_pages(file, None, copied_pages(grids))
    return path


@pytest.mark.parametrize(
    "save",
    [
        save_xlsx,
        lambda path: save_xlsx(path, stray="XFD2000"),
        lambda path: save_xlsx(path, date_1904=True),
        lambda path: save_xlsx(path, stray="XFD2000", date_1904=True),
        save_reordered_xlsx,
        save_xls,
        save_styled_xlsb,
    ],
    ids=["xlsx", "streamed", "1904", "streamed 1904", "reordered", "xls", "xlsb"],
)
def test_a_workbook_tells_its_looks(tmp_path, save):
    check(read_file(save(tmp_path / "a.xlsx")).grids[0])


@pytest.mark.parametrize("suffix", ["ods", "html"])
def test_what_libreoffice_saves_tells_its_looks_and_so_does_a_copy(tmp_path, soffice, suffix):
    grids = read_file(convert(soffice, save_xlsx(tmp_path / "a.xlsx"), suffix)).grids
    check(grids[0])
    check(read_file(copied(grids, tmp_path / "copy.xlsx")).grids[0])


def test_a_copy_keeps_dates_times_formats_and_merged_cells(tmp_path):
    path = copied(read_file(save_xls(tmp_path / "a.xls")).grids, tmp_path / "copy.xlsx")
    check(read_file(path).grids[0])
    sheet = openpyxl.load_workbook(path).active
    assert [sheet[cell].value for cell in ("B6", "B7", "B13")] == [
        dt.datetime(2023, 3, 15),
        dt.time(6),
        dt.timedelta(75.5),
    ]
    assert (str(sheet.merged_cells), sheet["B1"].number_format) == ("A2:A4", "0%")
    assert not faults_of(path)


def test_filling_an_old_workbook_keeps_its_dates(tmp_path):
    (path := tmp_path / "dates.xls").write_bytes((FILE_CASES / "dates.xls").read_bytes())
    xlspares.fill(path)
    book = openpyxl.load_workbook(tmp_path / "dates-plan.xlsx")
    dates = {
        (grid.name, grid.address(r, c)): cell
        for grid in read_file(path).grids
        for r, row in enumerate(grid.rows)
        for c, cell in enumerate(row)
        if isinstance(cell, dt.date)
    }
    assert dates and dates == {(name, at): book[name][at].value for name, at in dates}


def test_built_in_formats_name_no_currency_in_any_of_many_columns(tmp_path):
    ids = [9, 10, 46, 5, 6, 7, 8, 42, 44] * 3
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        for index, number in enumerate(ids):
            sheet.write(0, index, 1, book.add_format({"num_format": number}))
    formatting = read_file(path).grids[0].formatting
    found = [formatting.number_formats(index)[0] for index in range(len(ids))]
    assert found[:3] == ["0%", "0.00%", "[h]:mm:ss"] and found == found[:9] * 3
    assert "$" not in "".join(found)


def test_a_mask_pads_a_part_number_and_leaves_a_cost_a_number(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet, mask = book.add_worksheet(), book.add_format({"num_format": "000 000"})
        sheet.write_row(0, 0, TANG[0])
        sheet.write_row(1, 0, [1234, 500], mask)
        sheet.write_row(1, 2, [5, 1])
    assert read_file(path).grids[0].rows[1][1] == 500
    report = xlspares.allocate(path, budget=1000)
    assert (column(report, "part_number"), report.summary["cost"]) == (["001 234"], 1000)
