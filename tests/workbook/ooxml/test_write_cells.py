import openpyxl

from xlspares.tables.grid import Grid
from xlspares.workbook.ooxml.write.insert_pages import write_pages
from xlspares.workbook.pages.input_copies import copied_pages


def test_cells_that_are_equal_in_python_are_copied_each_as_it_was(tmp_path):
    kinds = [1.0, True, "1", None, 0.0, False, 1.0, "a & b"]
    rows = [[kinds[n % 8], n % 3, None if n % 5 else "x"] for n in range(2100)]
    with (tmp_path / "a.xlsx").open("wb") as file:
        write_pages(file, None, copied_pages([Grid("Parts", rows)]))
    copied = list(map(list, openpyxl.load_workbook(tmp_path / "a.xlsx").active.values))
    assert copied == rows
    assert [row[0] is True or row[0] is False for row in copied[:8]] == [
        type(kind) is bool for kind in kinds
    ]
