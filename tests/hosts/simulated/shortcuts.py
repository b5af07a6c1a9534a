"""These patches spare pyOpenVBA work that it repeats, and change none of its answers."""

import functools

from pyopenvba.apps.excel import _controls, _engine_book, _formats, _styles
from pyopenvba.formula import _parse, _prefixes
from pyopenvba.interpreter import _runtime

_MOST_REMEMBERED = 20_000


def _once_for_each_object(function):
    """Cache by identity, since hashing a cell's format costs as much as working on it."""
    known = {}

    def remembered(frozen):
        if id(frozen) not in known:
            if len(known) > _MOST_REMEMBERED:
                known.clear()
            known[id(frozen)] = function(frozen), frozen  # While it is held, its id is not reused.
        return known[id(frozen)][0]

    return remembered


def _only_with_shapes(update_controls):
    """Look for form controls that follow a cell only in a workbook that could have one."""

    def updated(sheet, *change):
        if any(each.shapes_ for each in sheet.book.sheets_):
            update_controls(sheet, *change)

    return updated


def apply():
    # Every test loads the same VBA, and most write the same formulas.
    _runtime.parse_module = functools.cache(_runtime.parse_module)
    _runtime._bare = functools.cache(_runtime._bare)
    _engine_book.parse = functools.cache(_engine_book.parse)
    _prefixes.in_file = functools.cache(_prefixes.in_file)
    tokenize, restyle = functools.cache(_parse.tokenize), _formats.restyle
    _parse.tokenize = lambda source, **options: list(tokenize(source, **options))
    # The cells of a range share a few formats.
    _formats.restyle = lambda cells, change: restyle(cells, _once_for_each_object(change))
    _styles.Style.__hash__ = _once_for_each_object(_styles.Style.__hash__)
    _controls.cell_changed = _only_with_shapes(_controls.cell_changed)
