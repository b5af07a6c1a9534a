"""A running Excel with the add-in loaded."""

import datetime as dt
import itertools
from pathlib import Path

import pytest
from pyopenvba.apps.excel import _io, _model
from pyopenvba.apps.excel._bridge import ExcelBridge
from pyopenvba.exceptions import VBARuntimeError, VBAUnsupportedError
from pyopenvba.formula._calc import registry
from pyopenvba.formula._calc import values as calculated
from pyopenvba.interpreter._objects import VBAObject, member, method, setter
from pyopenvba.interpreter._runtime import Interpreter
from pyopenvba.interpreter._values import (
    EMPTY,
    MISSING,
    NOTHING,
    NULL,
    VBAArray,
    VBADate,
    VBAErrorValue,
    VBAInt,
    error,
)

from tests.hosts.simulated import members, shortcuts
from xlspares.hosts.excel import vba

_MOST_CELLS_READ = 2_000_000
_THOUSANDS, _DECIMAL, _CURRENCY = 4, 3, 25
_MANUAL = -4135

shortcuts.apply()


def plain(value):
    """A VBA value as Python's, with arrays as rows. Errors and objects are left as they are."""
    if isinstance(value, VBAArray):
        items = [plain(item) for item in value.items]
        if value.dimensions == 1:
            return items
        rows, columns = (range(low, high + 1) for low, high in value.bounds)
        return [[items[value.offset([row, column])] for column in columns] for row in rows]
    if any(value is nothing for nothing in (EMPTY, MISSING, NOTHING, NULL)):
        return None
    if isinstance(value, VBADate):
        return value.to_datetime()
    return int(value) if isinstance(value, VBAInt) else value


def variant(value):
    if isinstance(value, list | tuple):
        rows = value if isinstance(value[0], list | tuple) else [value]
        array = VBAArray([(1, len(rows)), (1, len(rows[0]))])
        for (r, row), c in itertools.product(enumerate(rows), range(len(rows[0]))):
            array.items[array.offset([r + 1, c + 1])] = variant(row[c])
        return array
    if isinstance(value, dt.datetime):
        return VBADate.from_datetime(value.replace(tzinfo=None))
    return EMPTY if value is None else VBAInt(value) if type(value) is int else value


class _Workbooks(_model.Workbooks):
    vba_type_name = "Workbooks"

    def vba_lookup(self, index, items):
        """An add-in is not listed, but answers to its name."""
        addin = self.application._this_workbook
        return addin if index == addin.name else super().vba_lookup(index, items)

    @method
    def Add(self, Template=MISSING):
        excel = self.application.excel
        if Template is MISSING:
            return super().Add()
        if excel.closes_untouched:
            for book in [book for book in self.books if book.name.startswith("Book")]:
                self.remove(book)
        book = _io.load_workbook(self.application, Path(Template))
        book.name, book.path = f"{Path(Template).stem}{len(self.books) + 1}", ""
        self.books.append(book)
        self.application.activate_book(book)
        return book

    def remove(self, book):
        if book not in self.books:
            raise error(-2147221080, "Automation error")
        super().remove(book)
        self.application.active_book = next(reversed(self.application.excel.shown), None)


class _Application(_model.Application):
    vba_type_name = "Application"

    @member
    def Hwnd(self):
        return VBAInt(self.excel.window_of(self.active_book))

    @member
    def Caller(self):
        return self.excel.calling_cell or VBAErrorValue(2023)

    @member
    def International(self, Index):
        thousands, decimal = self.excel.separators
        return {_THOUSANDS: thousands, _DECIMAL: decimal, _CURRENCY: self.excel.currency}[Index]

    @member
    def ReferenceStyle(self):
        return VBAInt(self.excel.reference_style)

    @setter("ReferenceStyle")
    def _set_reference_style(self, value):
        self.excel.reference_style = int(value)

    @member
    def CommandBars(self, Index):
        return _Toolbar(self.excel)

    @member
    def Calculation(self):
        if not self.workbooks_.books:
            raise error(13)
        return super().Calculation()

    @setter("Calculation")
    def _set_calculation(self, value):
        # pyOpenVBA works a formula out only when it is read, where Excel would have by now.
        if int(self.Calculation()) != _MANUAL and int(value) == _MANUAL:
            super().Calculate()
        super()._set_calculation(value)

    @setter("StatusBar")
    def _set_status_bar(self, value):
        self.excel.statuses.append(value)
        super()._set_status_bar(value)

    @setter("PrintCommunication")
    def _set_print_communication(self, value):
        self.excel.talks_to_printer = value
        if value:
            self.excel.ask_printer()

    @method
    def Volatile(self, Volatile=True):
        self.excel.is_volatile = bool(Volatile)

    @method
    def OnTime(self, EarliestTime, Procedure):
        self.excel.timers.append(Procedure.rpartition("!")[2])

    @method
    def MacroOptions(self, Macro, Category, Description, ArgumentDescriptions):
        if self.active_book is None:
            raise error(1004, "Cannot edit a macro on a hidden workbook.")
        self.excel.described.append(Macro.rpartition("!")[2])

    @method
    def Calculate(self):
        """pyOpenVBA follows a formula's precedents only under automatic calculation."""
        chosen, self.calculation = self.calculation, -4105
        super().Calculate()
        self.calculation = chosen

    def activate_book(self, book):
        is_another = book is not self.active_book
        super().activate_book(book)
        if is_another and self.enable_events:
            self.excel.raise_event("WorkbookActivate", book)


class _Toolbar(VBAObject):
    def __init__(self, excel):
        self.excel = excel

    @member
    def Controls(self, Index):
        return self

    @member
    def Enabled(self):
        return not self.excel.toolbar_is_off


class Excel:
    """Its attributes are the conditions that a test sets, and what it can observe."""

    def __init__(self, system, installed=None):
        """`installed` has the modules of an add-in file, by name."""
        self.system, system.excel = system, self
        self.hidden, self.closes_untouched, self.separators = [], False, ",."
        self.currency, self.reference_style, self.macros_run = "$", 1, []
        self.has_printer = self.talks_to_printer = True
        self.toolbar_is_off = self.another_in_front = self.is_volatile = False
        self.statuses, self.timers, self.described, self.debug_dialogs = [], [], [], []
        self.printer_calls = self.cells_read = 0
        self.calling_cell, self._windows = None, {None: 1}

        self.application = application = _Application()
        application.excel, application.workbooks_ = self, _Workbooks(application)
        application._this_workbook = _model.Workbook(application, vba.ADDIN_FILE, "XLSTART")
        application._this_workbook.add_sheet("Sheet1")
        self.vba = application.interpreter = Interpreter(ExcelBridge(application))
        for kind, sources in (("standard", vba.modules()), ("class", vba.classes())):
            for name, source in sources.items():
                if name != "Dictionary":
                    source = installed[name].replace("\r\n", "\n") if installed else source
                    self.vba.add_module(system.adapted(source), name=name, kind=kind)
        system.attach(self.vba)

    @property
    def books(self):
        return self.application.workbooks_.books

    @property
    def shown(self):
        return [book for book in self.books if book not in self.hidden]

    @property
    def book(self):
        return self.application.active_book

    @property
    def messages(self):
        """Every message box, whether VBA or Python showed it."""
        return [prompt for _, prompt, _, _ in self.vba.dialogs]

    def window_of(self, book):
        return self._windows.setdefault(book, len(self._windows) + 1)

    def open(self, path):
        return self.application.workbooks_.Open(str(path))

    def open_hidden(self):
        """As PERSONAL.XLSB is."""
        self.hidden.append(self.application.workbooks_.Add())
        self.hidden[-1].name, self.application.active_book = "PERSONAL.XLSB", None

    def run(self, macro, *arguments):
        """An error that no VBA handles stops at the End or Debug dialog."""
        try:
            return self.vba.run(macro, list(arguments))
        except VBARuntimeError as unhandled:
            if unhandled.number != 35 or self.vba.find_procedure(macro)[0]:
                self.debug_dialogs.append(unhandled.description)
            raise
        except VBAUnsupportedError as gap:
            pytest.fail(f"The simulation cannot do this: {gap}")

    def run_from_outside(self, macro, *arguments):
        addin, _, name = macro.partition("!")
        assert addin == vba.ADDIN_FILE
        self.macros_run.append(name.removesuffix("Guarded"))
        return self.run(name, *arguments)

    def press(self, action):
        self.run("Xlspares_" + action.replace("-", "_"), NOTHING)
        self.system.finish()

    def do(self, *statements):
        """What the user does, written as VBA. It may give a value by `Set User =` or `User =`."""
        self.vba.add_module("\n".join(["Function User()", *statements, "End Function"]), name="U")
        return self.vba.run("User")

    def get(self, expression):
        return plain(self.do(f"User = {expression}"))

    def cell(self, reference):
        return self.get(f'Range("{reference}").Value')

    def texts(self, sheet):
        rows = self.get(f'Sheets("{sheet}").UsedRange.Value')
        return "\n".join(cell for row in rows for cell in row if isinstance(cell, str))

    @property
    def sheet_names(self):
        return [sheet.name for sheet in self.book.sheets_]

    @property
    def copies(self):
        return [name for name in self.sheet_names if "(edited" in name]

    def raise_event(self, name, *arguments):
        """To each object of ours that holds the application in a WithEvents variable."""
        for module in list(self.vba.modules.values()):
            for slot in () if module.is_class else module.variables.values():
                for key, held in getattr(slot.get(), "variables", {}).items():
                    handler = slot.get().module.procedure(f"{key}_{name}")
                    if handler and held.get() is self.application:
                        self.vba.call(handler, slot.get().module, [*arguments], {}, me=slot.get())

    def ask_printer(self):
        self.printer_calls += 1
        if not self.has_printer:
            raise error(1004, "No printers are installed.")

    def set_page(self):
        if self.talks_to_printer:
            self.ask_printer()

    def note_reading(self, area):
        self.cells_read += int(area.vba_get("CountLarge"))
        if self.cells_read > _MOST_CELLS_READ:
            raise error(7)

    def charts(self, sheet):
        found = members.charts_of(self.book.sheet_named(sheet)).items
        return [item.held["Chart"] for item in found]


def add_formula(monkeypatch, excel, name):
    """Lets cells call one of the add-in's formulas."""

    def argument(value):
        if not isinstance(value, calculated.Reference):
            return value
        area, sheet = value.area, excel.book.sheet_named(value.area.sheet)
        corners = ((area.top, area.left), (area.bottom, area.right))
        return sheet.vba_get("Range", [sheet.vba_get("Cells", corner) for corner in corners])

    def call(context, *given):
        result = plain(excel.run(name, *map(argument, given)))
        return calculated.Array(result) if isinstance(result, list) else result

    monkeypatch.setitem(
        registry.FUNCTIONS, name, registry.Function(name, call, (registry.R,), 1, 9)
    )


def error_number(value):
    return value.number if isinstance(value, VBAErrorValue) else None
