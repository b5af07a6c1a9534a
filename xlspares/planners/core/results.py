"""These classes hold a report's tables, whatever shows them."""

import dataclasses
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import NDArray

Format = Literal["text", "whole", "money", "percent", "number", "precise", "scientific"]
"""`number` shows two decimals and `precise` four. Stored values keep full precision."""

Place = Literal["sheet", "summary", "nowhere"]
Values = Sequence[Any] | NDArray[Any]


def plain(value: Any) -> Any:
    """Return a value as JSON can hold it. NaN and infinity mean "no value" and become None."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    return None if isinstance(value, float) and not math.isfinite(value) else value


def plain_cells(values: Values) -> list[Any]:
    if isinstance(values, np.ndarray) and values.dtype.kind in "iubf":
        known = np.isfinite(values)
        return values.tolist() if known.all() else np.where(known, values, None).tolist()  # type: ignore[call-overload]
    return [value if type(value) is str else plain(value) for value in values]


@dataclass(frozen=True)
class Field:
    """This is a column of a result table. With no header it is for programs only."""

    key: str
    header: str
    values: Values
    format: Format = "text"
    formula: str = ""
    """This keeps the column live on a sheet, in terms of its row's keys: `{buy}*{unit_cost}`."""
    total: bool = False
    if_unseen: str = ""
    """If the other columns mislead without this one, a spill that lacks it says this."""
    is_product: bool = False
    """If so, its total is the product of its values."""

    def cells(self) -> list[Any]:
        return plain_cells(self.values)


@dataclass(frozen=True)
class Live:
    """This is what a sheet adds to a table, so that a reader can try other quantities.

    Formulas are as a Field's, and may also name a column's total: `{total[cost]}`.
    """

    fields: tuple[Field, ...]
    """Of these added columns, `line` numbers the rows however they are sorted. The totals of
    `changed` and `wrong` count the rows that are typed over, and those that break a rule."""
    typed: Mapping[str, str]
    """This maps each column that may be typed over to the one that keeps its planned values."""
    alerts: Mapping[str, str]
    """A column's cell turns red on this condition. It has no function, whose name would vary."""
    limits: Mapping[str, float]
    """A column's total turns red above this."""
    formulas: Mapping[str, str] = dataclasses.field(default_factory=dict)
    """These make the table's own columns live."""
    watched: Mapping[str, str] = dataclasses.field(default_factory=dict)
    """This names each column whose total stays in view beside the title."""


def shown_if(condition: object, label: str) -> str:
    """Return the header or label, or else "", which keeps the field or figure for programs only."""
    return label if condition else ""


def fields_from(
    rows: Sequence[Mapping[str, Any]], columns: Mapping[str, tuple[str, Format]]
) -> tuple[Field, ...]:
    """Turn rows into fields. `columns` has each key's header and format. A row may lack a key."""
    return tuple(
        Field(key, header, [row.get(key) for row in rows], kind)
        for key, (header, kind) in columns.items()
    )


@dataclass(frozen=True)
class ResultTable:
    """This has columns of equal length. Index, slice or iterate it for rows, each a dict by key."""

    key: str
    title: str
    """This is also its sheet's name, so it is unique among planners and at most 24 characters."""
    fields: tuple[Field, ...]
    note: str = ""
    """This says what the table shows and how to read it, in a sentence or two."""
    place: Place = "sheet"
    """`summary` is the Details sheet, which has room for short tables of up to six columns."""
    live: Live | None = None

    def __len__(self) -> int:
        return len(self.fields[0].values)

    @overload
    def __getitem__(self, rows: int) -> dict[str, Any]: ...

    @overload
    def __getitem__(self, rows: slice) -> list[dict[str, Any]]: ...

    def __getitem__(self, rows: int | slice) -> dict[str, Any] | list[dict[str, Any]]:
        if isinstance(rows, slice):
            return [self[row] for row in range(len(self))[rows]]
        if isinstance(rows, str):
            self.column(rows)
            raise TypeError(f'A table is indexed by row. For that column, use .column("{rows}").')
        return {field.key: plain(field.values[rows]) for field in self.fields}

    def __iter__(self) -> Iterator[dict[str, Any]]:
        keys = [field.key for field in self.fields]
        for row in zip(*(field.cells() for field in self.fields), strict=True):
            yield dict(zip(keys, row, strict=True))

    def column(self, key: str) -> NDArray[Any]:
        values = {field.key: field.values for field in self.fields}
        if key not in values:
            raise KeyError(f'{self.title} has no column "{key}". It has {", ".join(values)}.')
        return np.asarray(values[key])

    @property
    def shown(self) -> tuple[Field, ...]:
        return tuple(field for field in self.fields if field.header)
