"""This reads an open Calc document, and brings new sheets into it."""

from __future__ import annotations

from typing import Any

import uno
import xlspares_charts
import xlspares_looks
from com.sun.star.awt.MessageBoxType import ERRORBOX, INFOBOX
from com.sun.star.beans import PropertyValue
from com.sun.star.sheet.ConditionOperator import FORMULA
from com.sun.star.sheet.SheetLinkMode import NONE, NORMAL
from com.sun.star.sheet.ValidationType import LIST
from com.sun.star.table import CellAddress

_MOST_CELLS = 20_000_000
_NO_COLOUR = -1
_BOLD = 150
_KEPT_IN_ALERTS = ("CharFontName", "CharHeight", "VertJustify")


def _used(sheet: Any) -> Any:
    cursor = sheet.createCursor()
    cursor.gotoEndOfUsedArea(False)
    return cursor.RangeAddress


def read_range(cells: Any) -> tuple[Any, list[Any]]:
    """Return a range's values as far as the sheet is used, and the place where it starts."""
    area, sheet = cells.RangeAddress, cells.Spreadsheet
    end = _used(sheet)
    right = max(min(area.EndColumn, end.EndColumn), area.StartColumn)
    bottom = max(min(area.EndRow, end.EndRow), area.StartRow)
    if (right - area.StartColumn + 1) * (bottom - area.StartRow + 1) > _MOST_CELLS:
        return [], []
    values = sheet.getCellRangeByPosition(area.StartColumn, area.StartRow, right, bottom).DataArray
    return values, [sheet.Name, area.StartRow, area.StartColumn]


def _names(owner: Any) -> dict[str, str]:
    return {
        name: owner.NamedRanges.getByName(name).Content for name in owner.NamedRanges.ElementNames
    }


def _used_cells(sheet: Any) -> Any:
    end = _used(sheet)
    is_huge = (end.EndColumn + 1) * (end.EndRow + 1) > _MOST_CELLS
    right, bottom = (0, 0) if is_huge else (end.EndColumn, end.EndRow)
    return sheet.getCellRangeByPosition(0, 0, right, bottom)


def read_result(sheet: Any) -> dict[str, Any]:
    state = {"name": sheet.Name, "names": _names(sheet), "is_protected": sheet.isProtected()}
    return {**state, **xlspares_looks.of_result(_used_cells(sheet))}


def _read_input(context: Any, document: Any, sheet: Any) -> dict[str, Any]:
    cells = _used_cells(sheet)
    rows = cells.DataArray
    hidden = set(range(len(rows)))
    for area in sheet.queryVisibleCells().RangeAddresses:
        hidden.difference_update(range(area.StartRow, min(area.EndRow + 1, len(rows))))
    values = {"name": sheet.Name, "names": _names(sheet), "rows": rows, "hidden": list(hidden)}
    return {**values, **xlspares_looks.of_input(context, document, cells)}


def read(context: Any, document: Any, mark: str) -> dict[str, Any]:
    """Read every sheet. `mark` is the defined name that holds a result sheet's own name."""
    is_manual = _bring_up_to_date(document)
    sheets = [
        read_result(sheet)
        if _names(sheet).get(mark) == '"' + sheet.Name.replace('"', '""') + '"'
        else _read_input(context, document, sheet)
        for sheet in document.Sheets
    ]
    state = {"is_protected": document.isProtected(), "is_manual": is_manual}
    return {"sheets": sheets, "names": _names(document), **state}


def _bring_up_to_date(document: Any) -> bool:
    """Recalculate if calculation is manual, and return whether it is."""
    if is_manual := not document.isAutomaticCalculationEnabled():
        document.calculateAll()
    return is_manual


def define(owner: Any, names: dict[str, str]) -> None:
    for name, content in names.items():
        if owner.NamedRanges.hasByName(name):
            owner.NamedRanges.removeByName(name)
        owner.NamedRanges.addNewByName(name, content, CellAddress(), 0)


def _fill(sheet: Any, url: str) -> None:
    """Copy a file's sheet in by making a link and breaking it, which keeps references intact."""
    sheet.link(url, sheet.Name, "Calc MS Excel 2007 XML", "", NORMAL)
    sheet.setLinkMode(NONE)


def add(document: Any, url: str, page: dict[str, Any]) -> None:
    """Add a sheet that is the user's own."""
    document.Sheets.insertNewByName(page["name"], document.Sheets.Count)
    sheet = document.Sheets.getByName(page["name"])
    _fill(sheet, url)
    # The file has it as a result sheet, whose mark comes along.
    for name in sheet.NamedRanges.ElementNames:
        sheet.NamedRanges.removeByName(name)
    sheet.TabColor = _NO_COLOUR
    for address, entries in page["menus"]:
        cells = sheet.getCellRangeByName(address)
        menu = cells.Validation
        menu.Type, menu.ShowErrorMessage = LIST, False
        menu.setFormula1(entries)
        cells.Validation = menu


def _keep(sheets: Any, copy: dict[str, Any]) -> None:
    place = sheets.getByName(copy["source"]).RangeAddress.Sheet + 1
    sheets.copyByName(copy["source"], copy["name"], place)
    kept = sheets.getByName(copy["name"])
    kept.IsVisible, kept.TabColor = True, _NO_COLOUR
    for address in copy["frozen"]:
        values = sheets.getByName(copy["source"]).getCellRangeByName(address).DataArray
        kept.getCellRangeByName(address).DataArray = values
    if copy["needs_room"]:
        kept.Rows.insertByIndex(0, 2)
    note = kept.getCellRangeByName("A2")
    note.String, note.CharColor, note.CharWeight = copy["note"], copy["colour"], _BOLD


def draw(context: Any, document: Any, result: dict[str, Any]) -> None:
    sheets, view = document.Sheets, document.CurrentController
    for copy in result["copies"]:
        _keep(sheets, copy)
    for page in result["pages"]:
        if not sheets.hasByName(page["name"]):
            sheets.insertNewByName(page["name"], sheets.Count)
        sheet = sheets.getByName(page["name"])
        for name in sheet.Charts.ElementNames:
            sheet.Charts.removeByName(name)
        for rule in sheet.ConditionalFormats.getConditionalFormats():
            sheet.ConditionalFormats.removeByID(rule.ID)
        _fill(sheet, page["url"])
        define(sheet, page["names"])
        _set_up(document, sheet, page)
    # These name other sheets, which are all there by now.
    for page in result["pages"]:
        sheet = sheets.getByName(page["name"])
        for strip in page["formulas"]:
            cells = sheet.getCellRangeByName(strip["cells"])
            cells.FormulaArray = tuple((formula,) for formula in strip["formulas"])
        for address, condition in page["alerts"]:
            _alert(document, sheet.getCellRangeByName(address), condition, result["alert"])
        for chart in page["charts"]:
            xlspares_charts.add(context, document, sheet, chart)
    define(document, result["names"])
    _bring_up_to_date(document)
    view.setActiveSheet(sheets.getByName(result["pages"][0]["name"]))


def _alert(document: Any, cells: Any, condition: str, look: dict[str, int]) -> None:
    """Add a conditional format. A style imposes its size of type, so each size has its own."""
    styles, first = document.StyleFamilies.getByName("CellStyles"), cells.getCellByPosition(0, 0)
    name = f"xlspares alert {first.CharHeight:g}"
    if not styles.hasByName(name):
        styles.insertByName(name, document.createInstance("com.sun.star.style.CellStyle"))
        own = {key: first.getPropertyValue(key) for key in _KEPT_IN_ALERTS}
        for key, value in {**own, **look}.items():
            styles.getByName(name).setPropertyValue(key, value)
    rule = {
        "Operator": FORMULA,
        "Formula1": condition,
        "SourcePosition": first.CellAddress,
        "StyleName": name,
    }
    rules = cells.ConditionalFormat
    rules.addNew(tuple(PropertyValue(Name=key, Value=value) for key, value in rule.items()))
    cells.ConditionalFormat = rules


def _set_up(document: Any, sheet: Any, page: dict[str, Any]) -> None:
    styles = document.StyleFamilies.getByName("PageStyles")
    name = f"xlspares {'wide' if page['landscape'] else 'tall'}"
    name += f" {page['pages_wide']}" if page["pages_wide"] > 1 else ""
    if not styles.hasByName(name):
        styles.insertByName(name, document.createInstance("com.sun.star.style.PageStyle"))
        style = styles.getByName(name)
        style.Width, style.Height = (29700, 21000) if page["landscape"] else (21000, 29700)
        style.IsLandscape = page["landscape"]
        style.ScaleToPagesX, style.ScaleToPagesY = page["pages_wide"], 0
        style.LeftMargin = style.RightMargin = style.TopMargin = style.BottomMargin = 1270
        style.HeaderIsOn = False
    sheet.PageStyle = name
    sheet.removeAllManualPageBreaks()
    for row in page["breaks"]:
        sheet.Rows.getByIndex(row).IsStartOfNewPage = True
    if table := page["table"]:
        area = sheet.getCellRangeByPosition(
            table["left"], table["top"], table["right"], table["bottom"]
        ).RangeAddress
        sheet.setTitleRows(sheet.getCellByPosition(0, table["top"]).RangeAddress)
        sheet.setPrintTitleRows(True)
        sheet.setTitleColumns(sheet.getCellByPosition(0, 0).RangeAddress)
        sheet.setPrintTitleColumns(page["pages_wide"] > 1)
        filters = document.getPropertyValue("UnnamedDatabaseRanges")
        filters.setByTable(area)
        filters.getByTable(area.Sheet).AutoFilter = True
        document.CurrentController.setActiveSheet(sheet)
        document.CurrentController.freezeAtPosition(page["frozen_columns"], table["top"] + 1)


def complain(document: Any, answer: dict[str, Any]) -> None:
    view = document.CurrentController
    if answer.get("cell") and document.Sheets.hasByName(answer["sheet"]):
        view.select(document.Sheets.getByName(answer["sheet"]).getCellRangeByName(answer["cell"]))
    _show(document, ERRORBOX, answer["error"])


def inform(document: Any, text: str) -> None:
    _show(document, INFOBOX, text)


def _show(document: Any, kind: Any, text: str) -> None:
    window = document.CurrentController.Frame.ContainerWindow
    ok = uno.getConstantByName("com.sun.star.awt.MessageBoxButtons.BUTTONS_OK")
    window.Toolkit.createMessageBox(window, kind, ok, "xlspares", text).execute()
