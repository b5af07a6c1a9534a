"""An Overview is what a report puts on the Summary's one screen, and on the order that is sent."""

from dataclasses import dataclass
from enum import IntEnum, auto

from xlspares.models.arrays import Floats, Ints
from xlspares.planners.core.results import Format, ResultTable
from xlspares.tables.schema import Texts

LISTED = 7
"""A short list has at most this many rows."""


class Basis(IntEnum):
    """This is what a plan for the parts list was made to meet. The last here leads the Summary."""

    OTHER_TABLE = auto()
    """The plan is of another table, so it is a further order, and not an alternative."""
    MQRS = auto()
    DEFAULT_GOAL = auto()
    REORDER_LEVELS = auto()
    STATED_GOAL = auto()


@dataclass(frozen=True)
class Tile:
    """This is a large figure on the Summary."""

    label: str
    value: float | str
    format: Format
    caption: str = ""
    follows: str = ""
    """If the plan is live, the figure follows the total of this column of it."""


@dataclass(frozen=True)
class OrderLines:
    """These are the purchases or the repairs, with an entry for every row of the plan."""

    title: str
    units: Ints
    price: Floats
    """This is NaN where there is no price."""
    days: Floats
    supplier: Texts
    follows: str = ""
    """If the plan is live, the units follow this column of it."""


@dataclass(frozen=True)
class Overview:
    verdict: tuple[str, ...]
    """These sentences say what to do, and then why."""
    tiles: tuple[Tile, ...]
    lists: tuple[ResultTable, ...] = ()
    """There are at most two, each of a name and up to three figures."""
    options: ResultTable | None = None
    """These are the plans that the verdict chose among."""
    order: tuple[OrderLines, ...] = ()
    basis: Basis = Basis.OTHER_TABLE
    plan: str = "plan"
    """The tiles and the order are of the table with this key."""
    weighs: tuple[Basis, ...] = ()
    """Other planners' plans of these kinds are among the options."""
