"""This reads .xlsx and .xlsm files."""

import functools
import io
import warnings
from dataclasses import replace

from python_calamine import CalamineError

from xlspares.errors import InputError, Problem
from xlspares.tables import limits
from xlspares.tables.grid import Cell, CellError, Grid
from xlspares.workbook.ooxml.ownership import check_format
from xlspares.workbook.ooxml.package import Package
from xlspares.workbook.read import calamine_values
from xlspares.workbook.read.xlsx import plain_copy, sheet_xml

# XlsxWriter marks its files with this, and stores 0 for a formula that it cannot calculate.
_XLSXWRITER_CALC_ID = "124519"


def read_xlsx(package: Package) -> list[Grid]:
    check_format(package.format_mark)
    ours, styles = package.sheet_names.ours, sheet_xml.style_codes(package)
    calculation = package.workbook.root.find("calcPr")
    trust_zeros = calculation is None or calculation.get("calcId") != _XLSXWRITER_CALC_ID
    listed = [s for s in package.sheets if s.link.kind == "worksheet" and s.name not in ours]
    sheets = [sheet for sheet in listed if package.has(sheet.link.part)]
    lost = tuple(
        f'The file names a sheet "{sheet.name}" but does not hold it. Copy or export it again.'
        for sheet in package.sheets
        if sheet not in sheets and (sheet in listed or sheet.is_unlinked)
    )
    if lost and not sheets:
        raise InputError(lost[0])
    plain = functools.cache(lambda: plain_copy.rebuilt(package, sheets, styles))
    is_usual = plain_copy.is_usual(package, sheets)
    try:
        book = calamine_values.open_book(package.data if is_usual else plain())
    except CalamineError:
        book = calamine_values.open_book(plain())
    grids = []
    for sheet in sheets:
        xml = sheet_xml.SheetXml(package.read(sheet.link.part))
        cells = xml.filled_cells
        limits.check_size(sheet.name, 0, cells)
        survey = xml.survey(styles, trust_zeros)
        largest = min(max(sheet_xml.SURELY_SMALL, 20 * cells), limits.CELLS)
        sparse = survey.height * survey.width > largest
        slowly = sparse or not xml.has_addresses
        if not xml.has_addresses:
            survey = xml.addressed().survey(styles, trust_zeros)
        del xml
        if slowly:
            grid = survey.grid(sheet.name, _stream(plain(), sheets.index(sheet), sheet.name))
        else:
            grid = calamine_values.load(book, sheet.name, survey)
        formatting = sheet_xml.XlsxFormatting(package, sheet.link.part, styles, grid.rows)
        grids.append(replace(grid, formatting=formatting, warnings=lost))
    return grids


def _stream(data: bytes, index: int, name: str) -> list[list[Cell]]:
    """Read ragged rows with openpyxl, for a sheet whose rectangle is mostly empty."""
    import openpyxl

    rows: list[list[Cell]] = []
    cells = 0
    with warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheet = book.worksheets[index]
        sheet.reset_dimensions()
        for row in sheet.iter_rows():
            values = [CellError(c.value) if c.data_type == "e" else c.value for c in row]
            while values and values[-1] is None:
                values.pop()
            rows.append(values)
            if (cells := cells + len(values)) > limits.CELLS:
                fault = f"The sheet spans over {limits.CELLS:,} cells, the limit"
                raise InputError(Problem(f"{fault}. Delete any stray columns.", name))
    return rows
