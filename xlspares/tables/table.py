"""A Table holds typed input, and can name the cell behind every value."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from xlspares.cautions import Caution, Concern
from xlspares.errors import InputError, Problem
from xlspares.tables.grid import Grid, text_of
from xlspares.tables.schema import HISTORY, Column, Flags, Numbers, Schema, Setting, Texts, Value
from xlspares.tables.text.phrases import counted, listed


@dataclass(frozen=True)
class History:
    """This holds demand, never negative, by part (rows) and period (columns, oldest first)."""

    demand: Numbers
    period_days: float
    period_name: str
    """This is day, week, month, quarter or year."""
    labels: tuple[str, ...]
    exposure: Numbers | None = None
    """This has the length of each period that is on record, in periods, if any is not whole."""
    spans: tuple[tuple[int, int], ...] | None = None
    """This has each period's first day and the day after its last, as ordinals, if known."""
    unknown: Flags | None = None
    """This is true where a part has no record of a period. Its demand there is 0."""
    hours: Numbers | None = None
    """The whole fleet flew these hours in each period."""
    hours_ahead: float | None = None
    """The fleet flew these hours a year in the periods that `until` cut off."""

    @property
    def covered(self) -> Numbers:
        return np.ones(len(self.labels)) if self.exposure is None else self.exposure

    @property
    def known(self) -> Flags:
        return np.ones(self.demand.shape, dtype=bool) if self.unknown is None else ~self.unknown

    def select(self, records: NDArray[np.int64]) -> "History":
        unknown = None if self.unknown is None else self.unknown[records]
        return replace(self, demand=self.demand[records], unknown=unknown)

    def until(self, count: int) -> "History":
        """Return the history of the first `count` periods."""
        later = self.covered[count:].sum() * self.period_days / 365
        return replace(
            self,
            demand=self.demand[:, :count],
            labels=self.labels[:count],
            exposure=self.covered[:count],
            spans=self.spans and self.spans[:count],
            unknown=None if self.unknown is None else self.unknown[:, :count],
            hours=None if self.hours is None else self.hours[:count],
            hours_ahead=None if self.hours is None else self.hours[count:].sum() / later,
        )


@dataclass(frozen=True)
class JoinedSource:
    """This is another table that gave some of a column's values."""

    table: "Table"
    records: NDArray[np.int64]
    """It has that table's record for each of ours, or -1."""


class Note(NamedTuple):
    """This is a sentence on how a table was read, with the key of the column that it is about."""

    text: str
    column: str = ""
    is_inventory: bool = False
    """If so, it only lists the rows or columns that were read, or those that were not."""


@dataclass(frozen=True)
class Table:
    """This holds an input table's rows, as checked arrays in the declared units, by column key."""

    schema: Schema
    grid: Grid
    rows: Sequence[int]
    """This has each record's index in the grid."""
    places: Mapping[str, int]
    """This has the grid column of each key that is present, and of each header in `others`."""
    values: Mapping[str, NDArray[Any]]
    history: History | None = None
    others: Mapping[str, Numbers] = field(default_factory=dict)
    """These are the undeclared columns of numbers by header, with NaN for a blank."""
    headers: Mapping[str, str] = field(default_factory=dict)
    """This has the user's own header for each key that is present."""
    unused_headers: Mapping[int, str] = field(default_factory=dict)
    """This has the header of each grid column that matches no key."""
    factors: Mapping[str, float] = field(default_factory=dict)
    """Each column was multiplied by this, for the unit in its header."""
    units: Mapping[str, str] = field(default_factory=dict)
    """This has the header's unit, in the plural, for each key that keeps one not its own."""
    blanks: Mapping[str, Flags] = field(default_factory=dict)
    """These records have no value of their own, in each column that is present and has some."""
    currencies: Mapping[str, Texts] = field(default_factory=dict)
    """This has each record's currency or "", for amounts that are not yet converted."""
    origins: Mapping[str, tuple[JoinedSource, ...]] = field(default_factory=dict)
    """A key is here if another sheet or a default has filled it. A default has no JoinedSource."""
    sources: Mapping[str, str] = field(default_factory=dict)
    """This says in words where each key that is present came from, and in what unit."""
    read_as: Mapping[str, str] = field(default_factory=dict)
    """This says in words which of the sheet's own columns was read as each key."""
    cautions: tuple[Caution, ...] = ()
    notes: tuple[Note, ...] = ()

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, column: Column[Value]) -> Value:
        """Return a column's values. An absent one holds its `blank` value, or else NaN or ""."""
        return cast(Value, self.values[column.key])

    @property
    def reading(self) -> tuple[str, ...]:
        """Return the sentences that say what was read as what, and what was left out."""
        return tuple(note.text for note in self.notes)

    def has(self, column: Column) -> bool:
        if column is HISTORY:
            return self.history is not None
        return column.key in self.places or column.key in self.origins

    def given(self, column: Column) -> Flags:
        """Return which records have a value of their own in the column."""
        blanks = self.blanks.get(column.key)
        return np.full(len(self), self.has(column)) if blanks is None else ~blanks

    def header(self, column: Column) -> str:
        return self.headers.get(column.key, "")

    def select(self, records: NDArray[np.int64]) -> "Table":
        def of(arrays: Mapping[str, NDArray[Any]]) -> dict[str, NDArray[Any]]:
            return {key: values[records] for key, values in arrays.items()}

        return replace(
            self,
            rows=[self.rows[record] for record in records],
            values=of(self.values),
            others=of(self.others),
            blanks=of(self.blanks),
            currencies=of(self.currencies),
            origins={
                key: tuple(JoinedSource(one.table, one.records[records]) for one in origins)
                for key, origins in self.origins.items()
            },
            history=self.history and self.history.select(records),
        )

    def but(self, column: Column, values: NDArray[Any]) -> "Table":
        """Return a copy with other values in one column."""
        return replace(self, values={**self.values, column.key: values})

    def filled(
        self, column: Column, which: Flags, values: Any, source: str, *origin: JoinedSource
    ) -> "Table":
        """Return a copy with some of a column's blanks filled from elsewhere."""
        key, kind = column.key, bool if np.asarray(values).dtype == bool else self[column].dtype
        source = ", then ".join(filter(None, (self.sources.get(key), source)))
        return replace(
            self.but(column, np.where(which, values, self[column]).astype(kind)),
            blanks={**self.blanks, key: ~self.given(column) & ~which},
            origins={**self.origins, key: (*self.origins.get(key, ()), *origin)},
            sources={**self.sources, key: source},
        )

    def warning(self, *cautions: Caution) -> "Table":
        return replace(self, cautions=(*self.cautions, *cautions))

    def noting(self, text: str, about: Column | None = None) -> "Table":
        """Return a copy with one more sentence on how it was read."""
        return replace(self, notes=(*self.notes, Note(text, about.key if about else "")))

    def texts(self, column: int) -> list[str]:
        """Return each record's cell of a grid column, as it was typed."""
        return list(map(text_of, self.grid.column(column, self.rows)))

    def grouped(self, column: Column[Texts]) -> dict[str, list[int]]:
        return rows_by_value(self[column])

    def row_number(self, record: int | np.integer) -> int:
        """Return the row number that the user sees."""
        return self.grid.top + self.rows[int(record)] + 1

    def problem(self, column: Column, record: int | np.integer, text: str) -> Problem:
        """Address `text` to a record's cell, or to its first one if the column is absent."""
        for origin in self.origins.get(column.key, ()):
            if origin.records[record] >= 0:
                return origin.table.problem(column, int(origin.records[record]), text)
        place = self.places.get(column.key, min(self.places.values()))
        return self.grid.problem(self.rows[int(record)], place, text, column.key)

    def refuse(self, column: Column, wrong: Flags, text: str) -> None:
        """Raise InputError, naming the cell of every record for which `wrong` holds."""
        if np.any(wrong):
            raise InputError(self.problem(column, int(i), text) for i in np.flatnonzero(wrong))

    def about_parts(self, column: Column, which: Flags, kind: Concern, text: str) -> list[Caution]:
        """Return one warning that some parts have `text`, at the first one's cell, or none."""
        found = np.flatnonzero(which)
        if not len(found):
            return []
        numbers = self.values[self.schema.join_key][found]
        names = dict.fromkeys(name or "unnamed" for name in numbers)
        verb = "has" if len(names) == 1 else "have"
        subject = f"{counted(len(names), 'part')} ({listed(names, most=3)}) {verb}"
        return [kind.caution(self.problem(column, int(found[0]), f"{subject} {text}."))]


def rows_by_value(values: Iterable[str]) -> dict[str, list[int]]:
    """Return the indexes that have each value, in order of first appearance."""
    groups: dict[str, list[int]] = {}
    for index, value in enumerate(values):
        groups.setdefault(value, []).append(index)
    return groups


@dataclass(frozen=True)
class Settings:
    """This holds the checked value of each of a planner's settings, by its key."""

    values: Mapping[str, Any]
    sources: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    """This has the sheet and cell of each value that the user gave. An option has neither."""
    cautions: tuple[Caution, ...] = ()
    reading: tuple[str, ...] = ()
    currency: str = ""
    """This is the currency that an amount among them names, if any does."""

    def __getitem__(self, setting: Setting[Value]) -> Value:
        """Return a setting's value. One that the planner does not offer has its default."""
        return cast(Value, self.values.get(setting.key, setting.default))

    def but(self, setting: Setting, value: object) -> "Settings":
        return replace(self, values={**self.values, setting.key: value})

    def given(self, setting: Setting) -> bool:
        return setting.key in self.sources

    def problem(self, setting: Setting, text: str) -> Problem:
        return Problem(text, *self.sources.get(setting.key, ("", "")))
