"""A small Columns sheet, and a stand-in for the code that asks for one."""

from xlspares.errors import Problem
from xlspares.hosts.missing_columns import NeedsColumns
from xlspares.workbook.pages.page import Area, Menu, Page, Strip, Style

MISSING = "No column holds the Unit cost."
PAGE = Page(
    "Columns",
    [
        Strip(0, 0, ["Our name", "Part number", "Unit cost"], Style(bold=True)),
        Strip(1, 1, ["P/N", None], Style("@", fill="FFF6E0")),
        Strip(1, 3, ["P/N", "=Preis", "2024"], Style()),
        Strip(5, 0, ["Choose a header."], Style(), span=2),
    ],
    widths=[20, 30],
    menus=[Menu(Area(1, 1, 2, 1), Area(1, 3, 3, 3))],
    is_result=False,
)


def ask_for_columns(*_):
    raise NeedsColumns(Problem(MISSING, "Columns", "B3"), PAGE)


def assert_is_the_page(sheet):
    """`sheet` is openpyxl's."""
    (menu,) = sheet.data_validations.dataValidation
    assert (menu.type, str(menu.sqref), menu.formula1) == ("list", "B2:B3", "$D$2:$D$4")
    # The second attribute hides the arrow, despite its name.
    assert not menu.showErrorMessage and not menu.showDropDown
    assert [cell.value for (cell,) in sheet["D2:D4"]] == ["P/N", "=Preis", "2024"]
    assert (sheet["B2"].number_format, sheet["B2"].fill.fgColor.rgb[2:]) == ("@", "FFF6E0")
    assert 29 < sheet.column_dimensions["B"].width < 32
    assert list(sheet.defined_names) == []
