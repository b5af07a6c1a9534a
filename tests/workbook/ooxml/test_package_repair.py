"""Workbooks whose zip or bookkeeping is not quite as the standard has it."""

import datetime as dt
import re
import zipfile

import openpyxl
import pytest
import xlsxwriter
from pytest import approx

import xlspares
from tests.cases import FILE_CASES, TANG, TANG_EBO, column, refusal, warned
from tests.workbook.books import parts_of, save_parts
from xlspares.workbook.read import read_file

BOOK, LINKS = "xl/workbook.xml", "xl/_rels/workbook.xml.rels"
SHEET = "xl/worksheets/sheet1.xml"


@pytest.fixture
def parts(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "good.xlsx") as book:
        sheet = book.add_worksheet("Parts")
        for index, row in enumerate([["Budget", 330_000], *TANG]):
            sheet.write_row(index, 0, row)
        day = book.add_format({"num_format": 14})
        book.add_worksheet("Notes").write_datetime(0, 0, dt.date(2024, 1, 5), day)
    return parts_of(path)


def edited(part, old, new):
    return lambda parts: parts | {part: re.sub(old, new, parts[part])}


def without(part):
    return lambda parts: {name: data for name, data in parts.items() if name != part}


def renamed(rename):
    return lambda parts: {rename(name): data for name, data in parts.items()}


def moved(old, new):
    return lambda parts: {
        name.replace(old, new): data.replace(old.encode(), new.encode())
        for name, data in parts.items()
    }


def in_utf_16(parts):
    return parts | {SHEET: parts[SHEET].decode().replace("UTF-8", "UTF-16").encode("utf-16")}


SLIPS = {
    "backslashes": renamed(lambda name: name.replace("/", "\\")),
    "rooted": renamed(lambda name: "/" + name),
    "letter case": renamed(lambda name: name.replace("sharedS", "SharedS").replace("t1", "T1")),
    "backslash in a link": edited(LINKS, b"worksheets/", rb"worksheets\\"),
    "absolute links": edited(LINKS, b'Target="', b'Target="/xl/'),
    "other styles name": moved("styles.xml", "styles2.xml"),
    "other strings name": moved("sharedStrings.xml", "text.xml"),
    "other workbook name": moved("workbook.xml", "book.xml"),
    "no theme": without("xl/theme/theme1.xml"),
    "no root links": without("_rels/.rels"),
    "no content types": without("[Content_Types].xml"),
    "strings not linked": edited(LINKS, b"<Relationship [^>]*sharedStrings[^>]*>", b""),
    "no sheet id": edited(BOOK, b'sheetId="1"', b'sheetId=""'),
    "odd sheet state": edited(BOOK, b'sheetId="1"', b'sheetId="1" state="show"'),
    "no addresses": edited(SHEET, b' r="[A-Z0-9]+"', b""),
    "utf-16": in_utf_16,
}


def check(path):
    assert read_file(path).grids[1].rows[0][0].isoformat().startswith("2024-01-05")
    xlspares.fill(path)
    out = path.with_name(f"{path.stem}-plan.xlsx")
    assert xlspares.allocate(out).summary["ebo"] == approx(TANG_EBO, abs=1e-6)
    names = [name.casefold() for name in zipfile.ZipFile(out).namelist()]
    assert len(set(names)) == len(names)
    return out


@pytest.mark.parametrize("slip", SLIPS)
def test_a_package_with_a_slip_is_planned_and_filled(tmp_path, parts, slip):
    out = check(save_parts(tmp_path / "a.xlsx", SLIPS[slip](parts)))
    if slip not in ("letter case", "backslash in a link", "other styles name", "odd sheet state"):
        assert openpyxl.load_workbook(out, data_only=True)["Stock plan"]["D4"].value == 320_000


@pytest.mark.parametrize("extra", [b"UT\x09\0\x07" + bytes(8), b"\x99\x99\xff\0ab", b"\0\0"])
def test_odd_extra_fields_in_the_zip(tmp_path, parts, extra):
    with zipfile.ZipFile(path := tmp_path / "a.xlsx", "w") as archive:
        for name, data in parts.items():
            (member := zipfile.ZipInfo(name)).extra = extra
            archive.writestr(member, data)
    check(path)


@pytest.mark.parametrize("name", ["empty_sheet_id.xlsx", "zip_timestamp.xlsx"])
def test_exports_that_a_strict_library_rejects(tmp_path, name):
    report = xlspares.allocate(FILE_CASES / name, budget=150_000, out=tmp_path / name)
    sheet = openpyxl.load_workbook(FILE_CASES / name).active
    assert column(report, "part_number") == [cell.value for cell in sheet["A"][1:]]
    assert xlspares.allocate(tmp_path / name, budget=150_000).summary == report.summary
    assert "Stock plan" in openpyxl.load_workbook(tmp_path / name).sheetnames


def test_lost_content_is_never_passed_over(tmp_path, parts):
    path = save_parts(tmp_path / "a.xlsx", without("xl/worksheets/sheet2.xml")(parts))
    assert warned(xlspares.allocate(path), '"Notes"', "does not hold it")
    path = save_parts(path, without("xl/sharedStrings.xml")(parts))
    assert "damaged" in refusal(xlspares.allocate, path)
