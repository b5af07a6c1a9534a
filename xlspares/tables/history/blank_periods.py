"""This decides which blank cells of a history are zeros, and which are periods with no record."""

import numpy as np
from numpy.typing import ArrayLike

from xlspares.cautions import Caution, Concern
from xlspares.tables.schema import Flags, Numbers
from xlspares.tables.table import Table

_BY_CHANCE = 1e-3
_CHOICE = "Set Blanks to {} (--blanks) if that is wrong"


def unknown_periods(
    table: Table, demand: Numbers, blank: Flags, choice: str | None
) -> tuple[Flags | None, list[Caution]]:
    """Return where a part has no record, and any warnings. An all-blank row had no demand."""
    blank = blank & ~blank.all(axis=1, keepdims=True)
    if choice == "zero" or not blank.any():
        return None, []
    if choice == "missing":
        return blank, []
    leading = np.logical_and.accumulate(blank, axis=1)
    trailing = np.logical_and.accumulate(blank[:, ::-1], axis=1)[:, ::-1]
    inner = blank & ~leading & ~trailing
    has_entries = demand.any(axis=1, keepdims=True)
    if np.sum((demand == 0) & ~blank & has_entries) > inner.sum():
        new = "blanks before the first entry, which are left out since zeros are typed elsewhere"
        rest = "later blanks in the history, which are taken as 0"
        warnings = _about(table, leading.any(axis=1), f"{new}. {_CHOICE.format('zero')}")
        later = (blank & ~leading).any(axis=1)
        warnings += _about(table, later, f"{rest}. {_CHOICE.format('missing')}")
        return leading if leading.any() else None, warnings
    run = np.maximum(leading.sum(axis=1), trailing.sum(axis=1))
    idle = (inner.sum(axis=1) + 1) / ((~leading & ~trailing).sum(axis=1) + 1)
    text = "a long run of blanks at one end of the history, which is taken as no demand"
    is_odd = (idle**run < _BY_CHANCE) & ((demand != 0).sum(axis=1) > 2)
    return None, _about(table, is_odd, f"{text}. {_CHOICE.format('missing')}")


def _about(table: Table, rows: ArrayLike, text: str) -> list[Caution]:
    assert table.schema.joined_by is not None
    return table.about_parts(table.schema.joined_by, np.asarray(rows), Concern.FORECAST, text)
