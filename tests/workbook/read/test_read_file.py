import re

import openpyxl
import pandas
import pytest
import xlsxwriter
import xlwt
from pytest import approx

import xlspares
from tests.cases import TANG, TANG_EBO, column, refusal, warned
from tests.workbook.books import convert, parts_of, save_parts, save_sheets, save_xlsb, tang_book

CSV = (
    "Part number,Unit cost,Demand per year,Lead time"
    " (years)\nLRU1,40000,5,0.4\nLRU2,20000,0.5,1\nLRÜ3,60000,6,0.5\n"
)
EUROPEAN = CSV.replace(",", ";").replace(".", ",")
STOCKED = [[*row, held] for row, held in zip(TANG, ["Stock", 0, "#N/A", 0], strict=True)]


def plan(path, **settings):
    return xlspares.allocate(path, budget=330_000, **settings)


def is_tang(report):
    return report.summary["ebo"] == approx(TANG_EBO, abs=1e-6)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((CSV, encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252")),
        (CSV.replace(",", "\t").replace("\n", "\r\n"), "utf-16"),
        (CSV.replace("\n", "\r"), "utf-8"),
        ("Prepared by,Stores,June\n" + CSV, "utf-8"),
        (EUROPEAN, "cp1252"),
        ("sep=;\n" + EUROPEAN, "utf-8-sig"),
    ],
)
def test_text_in_any_encoding_and_separator(tmp_path, text, encoding):
    (path := tmp_path / "parts.csv").write_bytes(text.encode(encoding))
    assert is_tang(plan(path))
    assert column(plan(path), "part_number")[2] == "LRÜ3"


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("LRU4,1,200,5,1", "E5: The row has more cells"),
        ('"LRU4,1,5,1\nLRU5,1,5,1', "A5: A quotation mark"),
    ],
)
def test_a_row_that_would_shift_or_swallow_cells_is_refused(tmp_path, row, words):
    (path := tmp_path / "parts.csv").write_text(CSV + row, "utf-8")
    assert words in refusal(plan, path)


def test_one_stray_byte_does_not_spoil_the_rest_of_a_utf8_file(tmp_path):
    (path := tmp_path / "parts.csv").write_bytes(
        CSV.replace("LRU1", "Дугу").encode() + b"\xe9,1,0,1\n"
    )
    assert column(report := plan(path), "part_number") == ["Дугу", "LRU2", "LRÜ3", "\ufffd"]
    assert warned(report, "no letter")


def test_python_rows_may_be_lists_dicts_columns_or_a_data_frame():
    frame = pandas.DataFrame(TANG[1:], columns=TANG[0]).assign(Stock=[0, None, 0])
    for data in (
        TANG,
        frame,
        frame.set_index("Part number"),
        frame.iloc[:, :4].to_dict("records"),
        frame.iloc[:, :4].to_dict("list"),
    ):
        assert is_tang(plan(data))


def test_a_notes_sheet_first_is_passed_over_and_two_lists_need_a_choice(tmp_path):
    assert is_tang(
        plan(
            save_sheets(tmp_path / "a.xlsx", Notes=[["Read me"], ["Cost", "is in yuan"]], Data=TANG)
        )
    )
    path = save_sheets(tmp_path / "b.xlsx", North=TANG[:2], South=TANG)
    assert "--sheet" in refusal(plan, path)
    assert is_tang(plan(path, sheet="south"))


def test_a_label_above_the_header_wins_over_the_settings_sheet(tmp_path):
    sheet = [["Budget", 1], ["Fleet size", 10]]
    summary = xlspares.allocate(
        save_sheets(tmp_path / "a.xlsx", Parts=[["Budget", 330_000], *TANG], Settings=sheet)
    ).summary
    assert (summary["cost"], summary["availability"]) == (320_000, approx(0.9, abs=0.01))


def test_hidden_rows_are_included_with_a_note_and_padded_numbers_keep_their_zeros(tmp_path):
    book = openpyxl.load_workbook(path := tang_book(tmp_path / "a.xlsx"))
    book.active.row_dimensions[4].hidden = True
    book.active["A3"], book.active["A3"].number_format = 112233, "0000000"
    book.save(path)
    assert is_tang(report := plan(path))
    assert warned(report, "hidden", "(4)")
    assert column(report, "part_number")[0] == "0112233"


@pytest.mark.parametrize(
    ("cell", "words"),
    [("#N/A", "#N/A"), ("#REF!", "#REF!"), ("=1+1", "a formula with no stored value")],
)
def test_an_error_or_uncalculated_cell_is_named_and_never_zero(tmp_path, cell, words):
    rows = [*STOCKED[:2], [*TANG[2], cell]]
    assert f"Parts!E3: Current stock is {words}" in refusal(
        plan, save_sheets(tmp_path / "a.xlsx", Parts=rows)
    )
    rows[0] = [*TANG[0], "Remark"]
    assert plan(save_sheets(tmp_path / "b.xlsx", Parts=rows)).summary["status"] == "optimal"


def test_the_zero_that_xlsxwriter_stores_for_a_formula_is_not_trusted(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        for index, row in enumerate([STOCKED[0], [*TANG[1], "=1+1"]]):
            sheet.write_row(index, 0, row)
    assert "no stored value" in refusal(plan, path)


def save_xls(path, rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Parts")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            sheet.row(r).set_cell_error(c, "#N/A!") if cell == "#N/A" else sheet.write(r, c, cell)
    sheet.row(2).hidden = True
    book.save(str(path))
    return path


@pytest.mark.parametrize(("save", "suffix"), [(save_xls, "xls"), (save_xlsb, "xlsb")])
def test_binary_workbooks_show_their_values_errors_and_hidden_rows(tmp_path, save, suffix):
    assert is_tang(report := plan(save(tmp_path / f"a.{suffix}", TANG)))
    assert warned(report, "hidden", "(3)")
    assert "Parts!E3: Current stock is #N/A" in refusal(
        plan, save(tmp_path / f"b.{suffix}", STOCKED)
    )


def test_opendocument_shows_its_values_and_errors(tmp_path, soffice):
    rows = [*STOCKED[:2], [*TANG[2], "=NA()"]]
    path = convert(soffice, save_sheets(tmp_path / "a.xlsx", Good=TANG, Bad=rows), "ods")
    assert is_tang(plan(path, sheet="Good"))
    assert "Bad!E3: Current stock is #N/A" in refusal(plan, path, sheet="Bad")


def test_a_file_is_read_by_its_content_whatever_its_suffix(tmp_path):
    assert is_tang(plan(tang_book(tmp_path / "a.xlsx").rename(tmp_path / "a.xls")))


def with_prefixes(parts):
    """As the Open XML SDK writes them."""
    main = b'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    return {
        name: (
            re.sub(rb"<(/?)(?=\w+[ />])", rb"<\1x:", data).replace(
                main, main.replace(b"xmlns", b"xmlns:x")
            )
            if main in data
            else data
        )
        for name, data in parts.items()
    }


def test_prefixed_markup_is_read_and_filled(tmp_path):
    bad = save_parts(
        tmp_path / "b.xlsx",
        with_prefixes(parts_of(save_sheets(tmp_path / "a.xlsx", Parts=STOCKED))),
    )
    assert "E3" in refusal(plan, bad)
    xlspares.fill(
        save_parts(tmp_path / "c.xlsx", with_prefixes(parts_of(tang_book(tmp_path / "a.xlsx"))))
    )
    assert (
        openpyxl.load_workbook(tmp_path / "c-plan.xlsx", data_only=True)["Stock plan"]["D4"].value
        == 320_000
    )


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda data: data[: len(data) // 2], "damaged or cut short"),
        (lambda data: b"", "empty"),
        (
            lambda data: b"\xd0\xcf\x11\xe0" + bytes(500) + "EncryptedPackage".encode("utf-16-le"),
            "password",
        ),
        (lambda data: b"%PDF-1.7\n", "not a workbook"),
        (lambda data: b"<html><table>", "not a workbook"),
        (lambda data: b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a workbook"),
    ],
)
def test_an_unreadable_file_names_its_cause(tmp_path, change, cause):
    path = tang_book(tmp_path / "a.xlsx")
    path.write_bytes(change(path.read_bytes()))
    assert cause in refusal(plan, path)


def test_a_workbook_of_a_later_format_is_refused(tmp_path):
    xlspares.new(path := tmp_path / "a.xlsx", "tang")
    parts = parts_of(path)
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(
        b'"xlspares_format">2<', b'"xlspares_format">3<'
    )
    assert "Upgrade xlspares" in refusal(plan, save_parts(path, parts))
