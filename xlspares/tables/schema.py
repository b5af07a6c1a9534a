"""A planner declares the columns and settings that it reads with these classes.

A declaration is also the key to its value: `table[UNIT_COST]` and `settings[BUDGET]` have the type
that the declaration names, so mypy catches one that is misspelt or of the wrong kind.
"""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeVar

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from xlspares.tables.table import Settings, Table

Kind = Literal["text", "number", "whole", "money", "share", "grade", "flag", "choice", "date"]
"""A share is 0 to 1, typed as 0.95 or 95%. A flag is 1/0, yes/no or true/false. A grade is a share,
or one of the choices, by name or by its number from 1."""

NUMERIC = ("number", "whole", "money", "share")

Unit = Literal["", "days", "per day", "per year", "hours", "per 1000 hours"]
"""Calendar units are converted from the one in the header. Operating hours never are."""

Numbers = NDArray[np.float64]
"""A column of any numeric kind holds these, and so does one of dates, as ordinals."""
Texts = NDArray[np.object_]
"""A column of text, choices or grades holds these."""
Flags = NDArray[np.bool_]
Value = TypeVar("Value", covariant=True)

LARGEST = 1e15
NOT_GIVEN = math.nan


def names_in(text: str) -> tuple[str, ...]:
    """Split a list of names at its commas."""
    return tuple(text.split(", "))


@dataclass(frozen=True, kw_only=True)
class Entry:
    """This holds what a column and a setting have in common: names, and the values allowed."""

    label: str
    """Templates and messages use this name, which has its unit: `Lead time (days)`."""
    key: str = ""
    """Programs use this name. By default it follows from the label: `lead_time`."""
    kind: Kind
    help: str
    """This is one line, of at most 250 characters."""
    aliases: tuple[str, ...] = ()
    stand_ins: tuple[str, ...] = ()
    """These names usually mean the entry. One is read with a warning, if it holds numbers."""
    fallbacks: tuple[str, ...] = ()
    """These names mean the entry only where no other name does."""
    affixes: tuple[str, ...] = ()
    """These words may stand before or after any of the names, as Quantity does in a count's."""
    unless: str = ""
    """A header whose other words match this pattern is something else, as Weight (kg) is."""
    prefix: str = ""
    """Text that matches this pattern may stand before each number, as the P of P1 does."""
    unit: Unit = ""
    is_strictly_hours: bool = False
    """If so, a header in cycles or landings is refused, as one in a calendar unit always is."""
    is_ratio: bool = False
    """If so, a number may be headed as a percentage, though it is no share and can pass 100%."""
    keeps_unit: bool = False
    """If so, a header's other unit of use, such as days or km, is kept in `Table.units`."""
    pack: "Column[Numbers] | None" = None
    """A Price unit may divide a price that names this column, which has the units in a pack."""
    is_free_text: bool = False
    """If so, the text is only copied and identifies nothing, so an error value is no fault."""
    required: bool = False
    minimum: float = 0.0
    positive: bool = False
    """If so, the minimum itself is refused."""
    maximum: float = LARGEST
    choices: tuple[str, ...] = ()
    spellings: tuple[tuple[str, Any], ...] = ()
    """These are more words for a flag or choice, each with its value: `(("F", True),)`."""

    def __post_init__(self) -> None:
        if not self.key:
            object.__setattr__(self, "key", re.sub(r"\W+", "_", self.label.split(" (")[0].lower()))

    def __hash__(self) -> int:
        """Hash two fields alone, since every header is looked up in caches that entries key."""
        return hash((self.key, self.label))


@dataclass(frozen=True, kw_only=True)
class Column(Entry, Generic[Value]):
    """This declares a column of an input table. One with no value in any row counts as absent."""

    blank: Any = ...
    """A blank cell has this value. With None, a blank is a problem, as it is by default in a
    required column. In any other the default is "" for text, and else NOT_GIVEN."""
    suspects: str = ""
    """An unknown header that matches this pattern may be the column, and gets a warning."""
    suspects_always: bool = False
    """If so, it gets the warning even when the column is present."""
    innocents: str = ""
    """A suspect header that also matches this pattern is plainly something else."""
    has_vague_aliases: bool = False
    """If so, an alias over no numbers, as Due in over dates, is passed over with a warning."""
    stand_ins_win: bool = False
    """If so, a stand-in is the better reading even beside a surer name."""
    unless_beside: str = ""
    """Another header that matches this pattern shows this one to be something else."""
    fallbacks_unless_beside: str = ""
    """This is the same test, for a header that is one of the fallbacks."""
    hourly: "Column[Numbers] | None" = None
    """A rate under a header such as per 1000 FH is this other column instead."""
    span: "Column[Numbers] | None" = None
    """A rate needs no unit beside this column, which says what it was counted over."""
    is_aside: bool = False
    """If so, it helps to find neither the table nor its records, and templates leave it out."""
    is_lenient: bool = False
    """If so, a cell that cannot be read is taken as blank, with a warning."""
    is_range_end: bool = False
    """If so, it is one of a range's two ends, of which a record may leave either blank."""
    tells_apart: bool = False
    """If so, rows that are otherwise duplicates may differ in it, and are then added up."""
    adds_up: bool = False
    """If so, it is summed over such rows. Every other column must agree."""
    names: str = ""
    """Its texts name this kind of thing. They match in any letter case, and keep their first."""

    __hash__ = Entry.__hash__

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.blank is ...:
            usual = "" if self.kind in ("text", "choice") else NOT_GIVEN
            object.__setattr__(self, "blank", None if self.required else usual)

    # Planners may differ in how far they rely on a column, and never in what it means.

    def is_among(self, columns: "Iterable[Column]") -> bool:
        """Return whether one of the columns is this one, however far its planner relies on it."""
        return any(column.key == self.key for column in columns)

    def needed(self) -> "Column[Value]":
        """Return the column for a planner that needs a value in every row."""
        return replace(self, required=True, blank=None)

    def if_readable(self) -> "Column[Value]":
        """Return the column for a planner that no fault in it should stop."""
        return replace(self, is_aside=True, is_lenient=True)


HISTORY = Column[Numbers](label="history", kind="number", help="")
"""This stands for a table's demand history, wherever a Schema or a Table takes a column."""


@dataclass(frozen=True, kw_only=True)
class Setting(Entry, Generic[Value]):
    """This declares one value, from an option, a label above the header or the Settings sheet.

    The key names the option and the Python argument. In cells the label, an alias or the key
    will do, and the label wins: planners that differ about `method` give it their own labels.
    """

    default: Value | None = None
    count: int | Literal["many"] = 1
    """Any count but 1 makes the value a tuple."""
    group: str = ""
    """Settings of one group exclude each other. The first source that gives any decides."""
    gives_way: bool = False
    """If so, cells may hold it beside another of its group, which then wins."""

    __hash__ = Entry.__hash__

    @property
    def default_text(self) -> str:
        """Return the default as a user would type it, or "" if there is none."""
        if isinstance(self.default, bool):
            return "yes" if self.default else "no"
        if isinstance(self.default, int | float):
            return f"{100 * self.default:g}%" if self.kind == "share" else f"{self.default:g}"
        return str(self.default or "")


@dataclass(frozen=True, kw_only=True)
class Schema:
    """This says what a planner reads of a table. Planners of one table give it the same name."""

    name: str
    columns: tuple[Column, ...]
    marks: tuple[Column, ...]
    """Any of these columns shows that a sheet is meant for this planner."""
    one_of: tuple[tuple[Column, ...], ...] = ()
    """The table needs at least one column of each of these groups."""
    unique: tuple[Column[Texts], ...] = ()
    """The values of these columns may appear together in one row only."""
    history: bool = False
    """If so, demand history is read from period columns, or else from the `log`."""
    log: "Schema | None" = None
    """The first three columns of this table name one of our rows, a date and a quantity."""
    is_log: bool = False
    is_joined: bool = False
    """If so, it describes another sheet's share of a table's columns."""
    joined_by: Column[Texts] | None = None
    """Other sheets may give more columns for the records that this column names."""
    refine: "Callable[[Table, Settings], Table] | None" = None
    """This applies what the asides say, before any rows are added up."""
    not_applied: tuple[Column, ...] = ()
    """A user may expect these other planners' columns to count here, so each gets a warning."""
    others: bool = False
    """If so, undeclared columns of numbers are read too, into `Table.others`."""

    @property
    def join_key(self) -> str:
        return self.joined_by.key if self.joined_by else ""


def union_of(schemas: Sequence[Schema]) -> Schema:
    """Return a schema with all of several planners' columns, each as strict as any needs it."""
    columns: dict[str, Column] = {}
    for column in (column for schema in schemas for column in schema.columns):
        rivals = columns.get(column.key, column), column
        columns[column.key] = max(rivals, key=lambda c: (c.required, not c.is_lenient))
    return replace(
        max(schemas, key=lambda schema: schema.history),
        columns=tuple(columns.values()),
        one_of=tuple(dict.fromkeys(group for schema in schemas for group in schema.one_of)),
    )
