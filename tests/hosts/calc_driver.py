"""Runs in LibreOffice's Python: works a headless Calc as a user would, and prints what it saw."""

import json
import sys
import time
from pathlib import Path

import uno
import xlspares_sheets
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.lang import Locale
from com.sun.star.sheet.SheetLinkMode import NONE
from com.sun.star.table import TableSortField

FORMATS = [
    ("de-DE", "#.##0,00 [$€-407]"),
    ("de-DE", "Standard"),
    ("en-US", '"RM"#,##0'),
    ("de-DE", "0,0%"),
    ("en-US", "0000000"),
    ("en-US", "[HH]:MM"),
    ("de-DE", "TT.MM.JJJJ HH:MM"),
    ("en-GB", "£#,##0"),
    ("de-DE", "#.##0 DM"),
]


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    for _ in range(600):
        try:
            return resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
        except NoConnectException:
            time.sleep(0.1)
    raise SystemExit("Calc did not start")


def cell(document, reference):
    sheet, address = reference.split("!")
    return document.Sheets.getByName(sheet).getCellRangeByName(address)


def looks(context, document):
    """What the button sends of a sheet that has FORMATS in column B, and merged cells."""
    document.Sheets.insertNewByName("Looks", 0)
    formats = document.NumberFormats
    for row, (language, code) in enumerate(FORMATS, 1):
        locale = Locale(*language.split("-"), "")
        key = formats.queryKey(code, locale, False)
        target = cell(document, f"Looks!B{row}")
        target.Value, target.NumberFormat = 2.5, key if key >= 0 else formats.addNew(code, locale)
    for address in ("A1:A2", "A3:A4", "A6:A8", "C2:D4", "C6:D6"):
        cell(document, f"Looks!{address.split(':')[0]}").String = "x"
        cell(document, f"Looks!{address}").merge(True)
    return xlspares_sheets.read(context, document, "mark")["sheets"][0]


def edits(document, press):
    """The sheets that each press keeps, as the user does more and more to the results."""

    def newly_kept():
        before = document.Sheets.ElementNames
        press(document)
        return [name for name in document.Sheets.ElementNames if name not in before]

    def sort():
        fields = uno.Any(
            "[]com.sun.star.table.TableSortField", (TableSortField(Field=1, IsAscending=True),)
        )
        table = cell(document, "Stock plan!A6:AZ8")
        uno.invoke(table, "sort", ((PropertyValue(Name="SortFields", Value=fields),),))

    seen = {}
    cell(document, "Settings!H1").Formula = "=$'Stock plan'.D4"
    cell(document, "Settings!B5").Value = 100_000
    cell(document, "Stock plan!C6").Value = 1
    cell(document, "Buy list!P7").String = "On a sheet that fill wrote"
    seen["filled"] = newly_kept()
    cell(document, "Settings!B5").Value = 330_000
    seen["untouched"] = newly_kept()
    sort()
    cell(document, "Stock plan!A7").Rows.IsVisible = False
    seen["order"] = cell(document, "Stock plan!B6:B8").DataArray
    seen["sorted"] = newly_kept()
    cell(document, "Stock plan!B6").Value = 40
    cell(document, "Cost curve!A7").CellBackColor = 0xFFFF00
    corner = cell(document, "Summary!A1")
    corner.Spreadsheet.Annotations.insertNew(corner.CellAddress, "Agreed")
    cell(document, "Settings!B5").Value = 100_000
    (locked := document.Sheets.getByName("Cost curve")).protect("")
    seen["protected"] = newly_kept(), cell(document, "Stock plan!B6").Value
    locked.unprotect("")
    seen["edited"], seen["again"] = newly_kept(), newly_kept()
    places = "Stock plan (edited 2)!B6", "Buy list (edited)!P7", "Stock plan (edited)!A2"
    seen["kept"] = [cell(document, place).String for place in places]
    seen["notes"] = document.Sheets.getByName("Summary (edited)").Annotations.Count
    seen["reference"] = cell(document, "Settings!H1").Value
    return seen


def what_if(document, press, dispatch, save):
    """A quantity is typed over after a first press, and after one under manual calculation."""

    def book():
        found = {}
        for name in ("Summary", "Order sheet", "Stock plan"):
            cursor = document.Sheets.getByName(name).createCursor()
            cursor.gotoEndOfUsedArea(True)
            found[name] = cursor.DataArray
        return found

    def override():
        before = book()
        cell(document, "Stock plan!D6").Value += 2
        return before, book()

    press(document)
    seen = {"first": override()}
    cell(document, "Order sheet!J9").String = "Sent on Monday"
    budget = cell(document, "Settings!B5")
    spare = cell(document, "Settings!H1")
    spare.Value, budget.Formula = budget.Value, "=H1"
    document.enableAutomaticCalculation(False)
    spare.Value -= 50_000
    before = document.Sheets.ElementNames
    press(document)
    seen["manual"] = book(), document.isAutomaticCalculationEnabled()
    seen["kept"] = [name for name in document.Sheets.ElementNames if name not in before]
    document.enableAutomaticCalculation(True)
    save(document, "trainers-drawn.xlsx")
    seen["second"] = override()
    seen["kept totals"] = [
        cell(document, place).Value
        for place in ("Order sheet (edited)!D4", "Stock plan (edited)!E4")
    ]
    linked = [sheet.Name for sheet in document.Sheets if sheet.LinkMode != NONE]
    seen["links to files"] = [*linked, *document.ExternalDocLinks.ElementNames]
    view, seen["jumps"] = document.CurrentController, []
    for row in cell(document, "Summary!A1:Z99").FormulaArray:
        for formula in (entry for entry in row if entry.startswith("=HYPERLINK")):
            place = formula.split('"')[1][1:]
            view.setActiveSheet(document.Sheets.getByName("Summary"))
            dispatch(document, ".uno:JumpToMark", PropertyValue(Name="Bookmark", Value=place))
            seen["jumps"].append([place.split("'")[1], view.ActiveSheet.Name])
    return seen


def main(pipe, folder, command):
    context = connect(pipe)
    services = context.ServiceManager
    desktop, seen = services.createInstance("com.sun.star.frame.Desktop"), {}

    def load(name):
        return desktop.loadComponentFromURL(Path(folder, name).as_uri(), "_blank", 0, ())

    def dispatch(document, url, *arguments):
        dispatcher = services.createInstance("com.sun.star.frame.DispatchHelper")
        dispatcher.executeDispatch(document.CurrentController.Frame, url, "", 0, arguments)

    def press(document):
        dispatch(document, command)

    def save(document, name, kind="Calc MS Excel 2007 XML"):
        options = (PropertyValue(Name="FilterName", Value=kind),)
        document.storeToURL(Path(folder, name).as_uri(), options)

    def enter(address, formula):
        cells = sheet.getCellRangeByName(address)
        cells.ArrayFormula = formula
        document.calculateAll()
        return cells

    document = load("tang.xlsx")
    sheet = document.Sheets.getByName("Parts")
    budget = document.Sheets.getByName("Settings").getCellRangeByName("B5")
    plan = enter("G5:L8", "=EBO_ALLOC(A4:D7;Settings.B5)")
    seen["plan"] = plan.DataArray
    seen["whole columns"] = enter("G10:L13", "=EBO_ALLOC(A:D;330000)").DataArray
    seen["scalars"] = enter("G15:G17", "=SPARES_NEEDED(C5:C7;0.95)").DataArray
    seen["total"] = enter("H19", '=PLAN_SUMMARY(A4:D7;330000;;;"cost")').DataArray
    seen["scalar"] = enter("G19", "=EBO(1000;1000)").DataArray

    press(document)
    mine = sheet.getCellRangeByName("G21")
    mine.Formula = "=$'Stock plan'.D4"
    seen["first total"] = mine.Value
    budget.Value = 100_000
    document.calculateAll()
    seen["changed budget"] = plan.DataArray
    press(document)
    seen["second total"] = mine.Value
    seen["sheets"] = document.Sheets.ElementNames
    seen["charts"] = document.Sheets.getByName("Summary").Charts.Count
    sheet.getCellRangeByName("B6").Formula = "=NA()"
    document.calculateAll()
    seen["error"] = plan.DataArray[0][0]
    document.close(True)

    document = load("demo.xlsx")
    press(document)
    save(document, "drawn.xlsx")
    document.close(True)

    document = load("trainers-filled.xlsx")
    cell(document, "Settings!B5").Value /= 2
    cell(document, "Summary!A1").String = "Agreed on Monday"
    press(document)
    seen["kept after fill"] = [name for name in document.Sheets.ElementNames if "(edited" in name]
    document.close(True)

    document = load("trainers.xlsx")
    seen["what if"] = what_if(document, press, dispatch, save)
    document.close(True)

    document = load("tang-plan.xlsx")
    seen["edits"] = edits(document, press)
    seen["before saving"] = document.Sheets.ElementNames
    save(document, "edited.xlsx")
    save(document, "edited.ods", "calc8")
    document.close(True)
    for name in ("edited.xlsx", "edited.ods"):
        press(document := load(name))
        seen[name] = document.Sheets.ElementNames
        document.close(True)

    document = load("tang.xlsx")
    answer = json.loads(Path(folder, "columns.json").read_text("utf-8"))
    xlspares_sheets.add(document, Path(folder, "columns.xlsx").as_uri(), answer["own_page"])
    xlspares_sheets.complain(document, answer)
    seen["selected"] = document.CurrentSelection.AbsoluteName
    seen["tab"] = document.Sheets.getByName("Columns").TabColor
    save(document, "with-columns.xlsx")
    seen["looks"] = looks(context, document)
    document.close(True)
    print(json.dumps(seen))
    desktop.terminate()


if __name__ == "__main__":
    main(*sys.argv[1:])
