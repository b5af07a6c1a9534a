"""This makes a grid from lists under a header, from dicts, from columns or from a DataFrame."""

import datetime as dt
import itertools
import numbers
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from xlspares.errors import InputError
from xlspares.tables.grid import ERROR_TEXTS, Cell, CellError, Grid

_PLAIN = {int, float, bool, type(None), CellError, dt.date, dt.datetime}


def read_rows(data: Any, name: str) -> Grid:
    if hasattr(data, "itertuples"):
        frame = data.reset_index() if any(data.index.names) else data
        # In a DataFrame, NaN is how a blank is written.
        values = frame.astype(object).where(frame.notna(), None)
        rows = [list(frame.columns), *values.itertuples(index=False, name=None)]
    elif isinstance(data, Mapping):
        columns = [_listed(column) for column in data.values()]
        if len(set(map(len, columns))) > 1:
            raise InputError("The columns differ in length. Give each a value for every row.")
        rows = [list(data), *zip(*columns, strict=True)]
    else:
        rows = _listed(data)
        if rows and all(isinstance(row, Mapping) for row in rows):
            headers = list(dict.fromkeys(key for row in rows for key in row))
            rows = [headers, *([row.get(key) for key in headers] for row in rows)]
    if not _are_plain(rows):
        rows = [[c if type(c) in _PLAIN else _cell(c) for c in _listed(row)] for row in rows]
    return Grid(name, rows, decimal_mark=".")


def _are_plain(rows: list[Any]) -> bool:
    """Tell whether the rows can be used as they are, which saves most of the reading time."""
    cells = itertools.chain.from_iterable
    return (
        set(map(type, rows)) <= {list, tuple}
        and set(map(type, cells(rows))) <= {str, *_PLAIN}
        and ERROR_TEXTS.isdisjoint(cells(rows))
    )


def _listed(values: Any) -> list[Any]:
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InputError(
            "Give a path, a DataFrame, a list of dicts, or a list of rows with a header row."
        )
    if isinstance(values, np.ndarray) and values.dtype.kind in "iufU":
        return values.tolist()
    return list(values)


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return CellError(value) if value in ERROR_TEXTS else str(value)
    if isinstance(value, np.datetime64):
        return value.astype("datetime64[s]").item()
    if isinstance(value, np.bool_ | np.integer):
        return value.item()
    if isinstance(value, numbers.Real | Decimal):
        return float(value)
    return value if isinstance(value, dt.date) else str(value)
