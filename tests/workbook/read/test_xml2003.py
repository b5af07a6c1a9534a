import datetime as dt

import pytest

from tests.cases import refusal
from xlspares.tables.grid import UNCALCULATED, CellError
from xlspares.workbook.read import read_bytes

SPACE = "urn:schemas-microsoft-com:office:spreadsheet"
FORMATS = {"p": "Percent", "c": "Currency", "e": "Euro Currency", "h": "[h]:mm", "t": "Short Time"}


def book(*tables, prolog='<?xml version="1.0"?>'):
    styles = "".join(
        f'<Style ss:ID="{key}"><NumberFormat ss:Format="{code}"/></Style>'
        for key, code in FORMATS.items()
    )
    sheets = "".join(
        f'<Worksheet ss:Name="S{n}"><Table>{rows}</Table></Worksheet>'
        for n, rows in enumerate(tables)
    )
    return (
        f'{prolog}<Workbook xmlns="{SPACE}" xmlns:ss="{SPACE}"><Styles>{styles}'
        f'<Style ss:ID="child" ss:Parent="p"/></Styles>{sheets}</Workbook>'
    )


def cell(text, kind="Number", more=""):
    return f'<Cell {more}><Data ss:Type="{kind}">{text}</Data></Cell>'


def grids(text, encoding="utf-8"):
    return read_bytes(text.encode(encoding), "a.xls").grids


def test_indexes_and_merges_place_the_cells():
    one, two = grids(
        book(
            "<Row>" + cell(1, more='ss:MergeAcross="1" ss:MergeDown="1"') + cell(2) + "</Row>"
            '<Row ss:Hidden="1">' + cell(3, more='ss:Index="3"') + '</Row><Row ss:Span="1"/>'
            f'<Row><Cell/>{cell(4)}</Row><Row ss:Index="7">{cell(5)}</Row>',
            f"<Row>{cell(6)}</Row>",
        )
    )
    assert one.rows == [[1, None, 2], [None, None, 3], [], [], [None, 4], [], [5]]
    assert (one.hidden_rows, list(one.formatting.merged_rows(0))) == ({1}, [range(2)])
    assert (two.name, two.rows) == ("S1", [[6]])


@pytest.mark.parametrize(
    ("markup", "value"),
    [
        (cell("0112233", "String"), "0112233"),
        (cell("0112233"), "0112233"),
        (cell("1.5E3"), 1500),
        (cell("1", "Boolean"), True),
        (cell("#N/A", "Error"), CellError("#N/A")),
        ('<Cell ss:Formula="=1+1"/>', UNCALCULATED),
        (cell("2024-01-05T06:00:00.000", "DateTime"), dt.datetime(2024, 1, 5, 6)),
        (cell("1899-12-31T06:00:00.000", "DateTime", 'ss:StyleID="t"'), dt.time(6)),
        (cell("1899-12-31T06:00:00.000", "DateTime", 'ss:StyleID="h"'), dt.timedelta(0.25)),
        (cell("1900-02-29T12:00:00.000", "DateTime", 'ss:StyleID="h"'), dt.timedelta(60.5)),
        (cell("1900-03-15T12:00:00.000", "DateTime", 'ss:StyleID="h"'), dt.timedelta(75.5)),
        (
            '<Cell><ss:Data ss:Type="String"><B>O</B>-<Font>ring</Font></ss:Data>'
            "<Comment><ss:Data>Ask stores</ss:Data></Comment></Cell>",
            "O-ring",
        ),
    ],
)
def test_typed_cells(markup, value):
    assert grids(book(f"<Row>{markup}</Row>"))[0].rows == [[value]]


def test_formats_come_from_the_cell_its_row_or_its_column():
    (grid,) = grids(
        book(
            f'<Column ss:Index="2" ss:StyleID="child"/><Row>{cell(1) * 2}</Row>'
            '<Row ss:StyleID="e">' + cell(1, more='ss:StyleID="c"') + cell(1) + "</Row>"
        )
    )
    assert grid.formatting.number_formats(0) == {1: "#,##0.00_);(#,##0.00)"}
    assert grid.formatting.number_formats(1) == {0: "0.00%", 1: "[$€-2] #,##0.00"}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_any_encoding_and_leading_space(encoding):
    prolog = f'\r\n <?xml version="1.0" encoding="{encoding}"?>\n'
    text = book(f"<Row>{cell('Дугу', 'String')}</Row>", prolog=prolog)
    assert grids(text, encoding)[0].rows == [["Дугу"]]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (book("", prolog='<!DOCTYPE Workbook [<!ENTITY a "b">]>'), "DOCTYPE"),
        (book(f'<Row ss:Index="999999999999">{cell(1)}</Row>'), "rows, over the limit"),
        (book("<Row>" + cell(1, more='ss:Index="999999999"') + "</Row>"), "over the limit"),
        (book(f'<Row/>\n<Row ss:Index="1">{cell(1)}</Row>'), 'line 2 (Index is "1"'),
        (book(f"<Row>{cell(1)}</Row>")[:-30], "cut short at line 1"),
        ('<?xml version="1.0"?><settings/>', "not a workbook"),
    ],
    ids=range(6),
)
def test_a_file_that_cannot_be_read_says_why(text, words):
    assert words in refusal(grids, text)
