"""appscript and the macOS commands that lie below xlwings' `_xlmac`."""

import functools
import struct
from dataclasses import dataclass
from types import SimpleNamespace
from unittest import mock

import pytest
from pyopenvba.exceptions import VBARuntimeError, VBAUnsupportedError
from pyopenvba.interpreter._objects import VBAObject

from tests.hosts.simulated import engines
from tests.hosts.simulated.excel import error_number, plain, variant

_PID = 4242
_MEMBERS = {
    "named_items": "Names",
    "first_row_index": "Row",
    "first_column_index": "Column",
    "string_value": "Text",
    "references": "RefersTo",
}
_ENUMS = {
    "calculation": {
        "calculation_automatic": -4105,
        "calculation_manual": -4135,
        "calculation_semiautomatic": 2,
    },
    "visible": {"sheet_visible": -1, "sheet_hidden": 0},
}


@dataclass(frozen=True)
class Keyword:
    name: str


class _Keywords:
    def __getattr__(self, name):
        return Keyword(name)


MISSING_VALUE = Keyword("missing_value")


class CommandError(Exception):
    errornumber = -50


def _command(function):
    @functools.wraps(function)
    def sent(self, *arguments, **named):
        try:
            return function(self, *arguments, **named)
        except VBARuntimeError as error:
            raise CommandError(error.description) from None
        except VBAUnsupportedError as gap:
            pytest.fail(f"The simulation cannot do this: {gap}")

    return sent


def _member(term):
    return _MEMBERS.get(term) or term.title().replace("_", "")


def _cells(value):
    """One row, or one cell, comes without its outer lists. An error cell is left out of its row."""
    if not isinstance(value, list):
        return MISSING_VALUE if error_number(value) else "" if value is None else value
    rows = [[_cells(cell) for cell in row if not error_number(cell)] for row in value]
    return rows[0] if len(rows) == 1 else rows


class Reference:
    """A path to something in Excel, which is followed only when a command is sent."""

    def __init__(self, excel, parent=None, term=None, key=None):
        self._excel, self._parent, self._term, self._key = excel, parent, term, key

    def __getattr__(self, term):
        assert term in _terms(), f"Excel's dictionary has no {term}"
        return Reference(self._excel, self, term)

    def __getitem__(self, key):
        return Reference(self._excel, self._parent, self._term, key)

    def _found(self):
        if self._parent is None:
            return self._excel.application
        owner = plain(self._parent._found())
        if owner is None:
            return None
        if self._key == MISSING_VALUE:
            raise CommandError("The object you are trying to access does not exist")
        if self._key is None:
            return owner.vba_get(_member(self._term))
        member = "Range" if self._term == "cells" else _member(self._term)
        return owner.vba_get(member, [variant(self._key)])

    @_command
    def get(self):
        parent = self._parent
        if self._term == "name" and parent._key is None and parent._term.endswith("s"):
            return [item.vba_get("Name") for item in parent._found().vba_iterate()] or MISSING_VALUE
        if self._term == "value":
            self._excel.note_reading(parent._found())
            return _cells(plain(self._found()))
        if self._term == "string_value":
            area = parent._found()
            texts = [
                [c.vba_get("Text") for c in row.vba_get("Cells").vba_iterate()]
                for row in area.vba_get("Rows").vba_iterate()
            ]
            return _cells(texts if area.vba_get("Count") > 1 else texts[0][0])
        value = plain(self._found())
        if isinstance(value, VBAObject):
            return list(value.vba_iterate()) or MISSING_VALUE
        if self._term in _ENUMS:
            return next(Keyword(k) for k, number in _ENUMS[self._term].items() if number == value)
        return MISSING_VALUE if value is None else value

    @_command
    def set(self, value):
        value = _ENUMS[self._term][value.name] if isinstance(value, Keyword) else value
        self._parent._found().vba_set(_member(self._term), variant(value))

    @_command
    def count(self, each):
        return int(self._found().vba_get(_member(each.name + "s")).vba_get("Count"))

    def exists(self):
        try:
            return self._found() is not None
        except (VBARuntimeError, CommandError):
            return False

    def properties(self):
        return {Keyword("references"): self.references.get()}

    @_command
    def get_address(self):
        return self._found().vba_get("Address")

    @_command
    def activate_object(self):
        self._found().vba_get("Activate")

    @_command
    def select(self):
        self._found().vba_get("Select")

    @_command
    def calculate(self):
        self._found().vba_get("Calculate")

    @_command
    def run_VB_macro(self, name, **arguments):
        assert len(arguments) <= 30
        return plain(self._excel.run_from_outside(name, *map(variant, arguments.values())))

    @property
    def AS_appdata(self):
        """Return the process's address. xlwings asks for it so often that a mock is too slow."""
        address = SimpleNamespace(coerce=lambda kind: SimpleNamespace(data=struct.pack("i", _PID)))
        return SimpleNamespace(target=lambda: SimpleNamespace(addressdesc=address))


@functools.cache
def _terms():
    known = _engine().mac_dict
    return {name for name, _ in known.properties + known.elements}


def _engine():
    below = {name: mock.MagicMock(name=name) for name in ("aem", "appscript", "osax", "psutil")}
    below["appscript"].k = _Keywords()
    below["appscript.reference"] = below["appscript"].reference
    below["appscript.reference"].configure_mock(CommandError=CommandError, Reference=Reference)
    return engines.load("_xlmac", below)


def connect(monkeypatch, excel, process):
    module = _engine()

    def lsappinfo(command):
        return b'"pid"=%d' % _PID if "info" in command else b'ASN:0x0-0x1-"Microsoft_Excel":'

    def application(name=None, pid=None, terms=None):
        return Reference(excel) if pid == _PID else mock.MagicMock(name=name)

    def display_alert(title, message, buttons, as_):
        excel.vba.show_message(message, 0, title)
        return {Keyword("button_returned"): "OK"}

    module.subprocess, module.appscript.app = mock.Mock(check_output=lsappinfo), application
    module.osax.OSAX = lambda pid: mock.Mock(display_alert=display_alert)
    engines.use(monkeypatch, module, process)
