"""This converts the values that xlwings hands over into cells."""

import datetime as dt
from decimal import Decimal
from typing import Any

from xlspares.tables.grid import ERROR_CODES, ERROR_TEXTS, Cell, CellError

# COM sends error n of VBA as this plus n. xlwings names only the older errors.
_COM_ERRORS = -2146828288
_FIRST_ERROR = 2000


def cells_from(rows: Any) -> list[list[Cell]]:
    return [[c if type(c) is float or c is None else _cell(c) for c in row] for row in rows]


def error_numbered(number: int) -> CellError:
    """Return the error that VBA knows by this number."""
    return CellError(ERROR_CODES.get(number - _FIRST_ERROR, "an error"))


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return CellError(value) if value in ERROR_TEXTS else value
    if type(value) is int and 0 <= value - _COM_ERRORS - _FIRST_ERROR < 100:
        return error_numbered(value - _COM_ERRORS)
    if isinstance(value, dt.datetime):
        return value.replace(tzinfo=None)
    return float(value) if isinstance(value, Decimal) else value
