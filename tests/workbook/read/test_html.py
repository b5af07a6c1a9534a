import base64
import datetime as dt
import quopri

import pytest

import xlspares
from tests.cases import FILE_CASES, column, refusal
from xlspares.tables.grid import CellError
from xlspares.workbook.read import read_bytes

HEAD = ["Part number", "Unit cost", "Demand per year", "Lead time (days)"]
PARTS = [["0112233", "400", "5", "146"], ["Bü-2", "20", "12", "60"]]
LOG = [["Part number", "Date"], ["0112233", "2024-01-05"]]


def tr(*rows, cell="td"):
    return "".join(f"<tr>{''.join(f'<{cell}>{c}</{cell}>' for c in row)}</tr>\n" for row in rows)


def table(*rows):
    return f"<table>{tr(*rows)}</table>"


def grids(page):
    return read_bytes(page.encode() if isinstance(page, str) else page, "a.xls").grids


def rows(page):
    (grid,) = grids(page)
    return grid.rows


WHOLE = table(HEAD, *PARTS)


@pytest.mark.parametrize("name", ["html.xls", "xml2003.xml"])
def test_an_export_is_planned_and_filled_as_its_values_would_be(tmp_path, name):
    values = [HEAD, ["A100", 40000, 5, 146], ["B200", 2000, 12, 60], ["C300", 85, 120, 30]]
    expected = xlspares.allocate(values, budget=150_000).summary["ebo"]
    out = tmp_path / "plan.xlsx"
    assert xlspares.allocate(FILE_CASES / name, budget=150_000, out=out).summary["ebo"] == expected
    assert xlspares.allocate(out, budget=150_000).summary["ebo"] == expected


@pytest.mark.parametrize(
    "page",
    [
        WHOLE,
        tr(HEAD, *PARTS) + "</table>",
        WHOLE.replace("</td>", "").replace("</tr>", "").replace("<td>", "<TD nowrap>\n "),
        WHOLE.replace("ü", "&uuml;").replace("Unit cost", "<b>Unit</b>&nbsp;cost&nbsp;"),
        WHOLE.replace("400", '<span style="display: none">0400</span>400'),
        WHOLE.replace("400", table(["400"])),
        f"<title>T</title><style>td {{}}</style><script>w('{table(['x'])}')</script>{WHOLE}",
        f"<!--[if mso]><xml>x</xml><![endif]--><![if !supportMisalignedColumns]>{WHOLE}<![endif]>",
        f"<table><thead>{tr(HEAD, cell='th')}<tfoot>{tr(PARTS[1])}<tbody>{tr(PARTS[0])}</table>",
        table(["", table([WHOLE]), "&nbsp;"]),
        table(HEAD) + table(*PARTS),
        table(HEAD, PARTS[0]) + table(PARTS[1]),
        WHOLE.encode("utf-16"),
        WHOLE.encode("utf-8-sig"),
        WHOLE.encode("cp1252"),
        f"<meta charset=windows-1252>{WHOLE}".encode(),
        f'<meta content="text/html; charset=cp850">{WHOLE}'.encode("cp850"),
    ],
    ids=range(17),
)
def test_a_table_however_it_is_marked_up(page):
    assert rows(page) == [HEAD, *PARTS]


@pytest.mark.parametrize(
    "page",
    [
        f"Stock report<br>{WHOLE}",
        f"<h1>Stock report</h1><p>Printed 2024-01-05</p>{WHOLE}<p>End of report</p>",
        table(["Stock report", "Page 1"]) + WHOLE + table(["Printed by", "Stores"]),
        table(["Plant", "User", "Date"], ["1000", "AB", "2024-01-05"]) + WHOLE,
        table(["Stock report"], ["Menu", WHOLE], ["Contact us"]),
        table(HEAD, PARTS[0]).replace("<tr>", "<caption>Stock</caption><tr>", 1) + table(PARTS[1]),
    ],
    ids=range(6),
)
def test_what_stands_round_the_list_does_not_change_the_plan(tmp_path, page):
    (path := tmp_path / "a.xls").write_text(page, "utf-8")
    assert column(xlspares.allocate(path, budget=1000), "part_number") == ["0112233", "Bü-2"]


def test_settings_and_pages_share_a_sheet_and_another_list_has_its_own():
    page = table(["Budget", "900"]) + table(HEAD, PARTS[0]) + table(*LOG) + table(HEAD, PARTS[1])
    assert [(grid.name, grid.rows) for grid in grids(page)] == [
        ("a", [["Budget", "900"], HEAD, PARTS[0], HEAD, PARTS[1]]),
        ("a (2)", LOG),
    ]


def test_a_table_that_may_continue_the_list_is_joined_or_named():
    heading = ["ATA 32", "Landing gear"]
    assert rows(WHOLE + table(heading, PARTS[0])) == [HEAD, *PARTS, heading, PARTS[0]]
    first, _ = grids(WHOLE + table(["P/N", "Price", "Use", "Wait"], PARTS[0]))
    assert '"a (2)"' in first.warnings[0]


def test_spans_keep_cells_in_their_columns():
    (grid,) = grids(
        "<table><thead><tr><th rowspan=9>a<th colspan=2>b<br>c<th>d</thead>"
        "<tr><td>1<td rowspan=2 colspan=2>2<td>3<tr><td>4<td>5<sup>1</sup></table>"
    )
    assert grid.rows == [["a", "b\nc", None, "d"], ["1", "2", None, "3"], ["4", None, None, "5^1"]]
    assert [list(grid.formatting.merged_rows(c)) for c in range(3)] == [[], [range(1, 3)], []]


@pytest.mark.parametrize(
    ("cell", "value", "code"),
    [
        ('x:num="1234.567">1.234,57', 1234.567, None),
        ("x:num>12", 12, None),
        ("x:num>0112233", "0112233", None),
        ('x:str="\'0012">12', "0012", None),
        ('x:err="#N/A">#NV', CellError("#N/A"), None),
        ('x:bool="TRUE">WAHR', True, None),
        ('class=euro x:num="5">5 €', 5, '#,##0\\ "EUR"'),
        ("class=share x:num='.01'>1%", 0.01, "0.00%"),
        ("class=euro>1.234", "1.234", None),
        ("style='mso-number-format:0000000'>112233", 112233, "0000000"),
        ("style='mso-number-format:\"\\@\"' x:num>12E3", "12E3", None),
        ("style='mso-number-format:\"Short Date\"' x:num=45000>x", dt.datetime(2023, 3, 15), ...),
        ("class=hours>1812:30", dt.timedelta(hours=1812.5), "[h]:mm"),
    ],
)
def test_the_attributes_that_excel_adds(cell, value, code):
    css = (
        r'<!-- .euro {color:red; mso-number-format:"\#\,\#\#0\\ \0022EUR\0022";}'
        r' td.share {mso-number-format:Percent;} .hours {mso-number-format:"\[h\]\:mm"} -->'
    )
    (grid,) = grids(f"<style>{css}</style><table><tr style='display:none'><td {cell}</table>")
    assert (grid.rows, grid.hidden_rows) == ([[value]], {0})
    assert code is ... or grid.formatting.number_formats(0).get(0) == code


FRAMES = (
    "<html><head><!--[if gte mso 9]><xml><x:Name>R&amp;D</x:Name>"
    '<x:WorksheetSource HRef="a_files/sheet001.htm"/></xml><![endif]--></head>'
    '<frameset><frame src="a_files/sheet001.htm"></frameset></html>'
)


def archive(encoding, **pages):
    encode = {"base64": base64.encodebytes, "quoted-printable": quopri.encodestring}[encoding]
    parts = (
        f"--next\r\nContent-Location: file:///C:/a_files/{name}.htm\r\n"
        f"Content-Transfer-Encoding: {encoding}\r\nContent-Type: text/html; charset=cp850\r\n\r\n"
        f"{encode(page.encode('cp850')).decode()}\r\n"
        for name, page in pages.items()
    )
    start = 'MIME-Version: 1.0\r\nContent-Type: multipart/related;\r\n boundary="next"\r\n\r\n'
    return f"{start}{''.join(parts)}--next--"


@pytest.mark.parametrize("encoding", ["base64", "quoted-printable"])
def test_a_single_file_web_page(encoding):
    assert rows("\ufeff\r\n" + archive(encoding, a=WHOLE)) == [HEAD, *PARTS]
    book = archive(encoding, a=FRAMES, sheet001=WHOLE, tabstrip=table(["R&D"]))
    assert [(grid.name, grid.rows) for grid in grids(book)] == [("R&D", [HEAD, *PARTS])]


@pytest.mark.parametrize(
    ("page", "words"),
    [
        (FRAMES, "saved beside it, as a_files/sheet001.htm"),
        ("<html><body>Please log in</body></html>", "no table"),
        ("<table><tr><td colspan=999999999>a<td>b</table>", "over the limit of 16,384"),
        ("<table><tr><td rowspan=0 colspan=16000>" + "<tr>" * 2000, "cells, over the limit"),
        ("<table><tr><td>" * 2000, "deep"),
    ],
    ids=range(5),
)
def test_a_page_that_cannot_be_read_says_why(page, words):
    assert words in refusal(grids, page)


def test_a_page_that_was_cut_short_is_warned_of():
    assert "cut short" in grids(WHOLE[:-20])[0].warnings[0]


def test_a_csv_file_may_hold_markup_in_a_cell():
    assert rows("Part,Note\nA,<table><tr><td>x\n")[1] == ["A", "<table><tr><td>x"]
