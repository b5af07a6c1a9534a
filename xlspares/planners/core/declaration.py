"""A planner is declared once. Its command, template, formulas, button and docs come from this."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeVar

from xlspares.planners.core.report import Report
from xlspares.planners.core.run_context import Run
from xlspares.tables.grid import Cell
from xlspares.tables.schema import Entry, Schema, Setting
from xlspares.tables.table import Settings, Table

if TYPE_CHECKING:
    from xlspares.fleet.model import Fleet

MADE_UP = "Made-up example"
"""This starts the line above an example's table. Results then say the same of themselves."""

COLUMNS_ARGUMENT = "columns"

Inputs = TypeVar("Inputs")
Plan = TypeVar("Plan")


@dataclass(frozen=True)
class Steps:
    """Every planner has these three steps. All searching is in `solve`, and none in `report`.

    Make them with `fleet_steps` or `table_steps`, where mypy checks that each fits the next.
    """

    read: Callable[[Any, Settings], Any]
    solve: Callable[[Any, Run], Any]
    report: Callable[[Any], Report]
    takes_fleet: bool


def fleet_steps(
    read: Callable[["Fleet", Settings], Inputs],
    solve: Callable[[Inputs, Run], Plan],
    report: Callable[[Plan], Report],
) -> Steps:
    """Return the steps of a planner of a parts list, which starts from the Fleet."""
    return Steps(read, solve, report, takes_fleet=True)


def table_steps(
    read: Callable[[Table, Settings], Inputs],
    solve: Callable[[Inputs, Run], Plan],
    report: Callable[[Plan], Report],
) -> Steps:
    """Return the steps of a planner that has a table of its own."""
    return Steps(read, solve, report, takes_fleet=False)


LoadSteps = Callable[[], Steps]
"""Such a function imports a planner's code, so that only the planners that run are imported."""


@dataclass(frozen=True, kw_only=True)
class Formula:
    """This is a worksheet function that spills one result table: `=NAME(range, arguments...)`."""

    name: str
    help: str
    """This has at most 250 characters."""
    arguments: tuple[Setting, ...] = ()
    """Each may be left out of a call."""
    table: str = "plan"
    fields: tuple[str, ...]
    """These are the keys to spill. They are fixed, since users' formulas count on their places."""
    takes_columns: bool = False
    """If so, a last argument may name other columns of the table to spill."""
    fixed: Mapping[Setting, Any] = field(default_factory=dict)
    """The formula always uses these settings."""
    steps: LoadSteps | None = None
    """These replace the planner's own, where less work or fewer settings will do."""
    settings: tuple[Setting, ...] | None = None
    """These are the settings of those steps, if they differ from the planner's."""

    @property
    def optional_arguments(self) -> tuple[str, ...]:
        keys = tuple(setting.key for setting in self.arguments)
        return (*keys, COLUMNS_ARGUMENT) if self.takes_columns else keys


@dataclass(frozen=True, kw_only=True)
class Example:
    """This is a worked example. A planner's first one goes into the demo."""

    name: str
    """This names its template and its file. Planners that share a sheet share the example."""
    about: str
    """This line stands above the table. It says that the data is made up, or whose it is."""
    rows: Callable[[], Sequence[Sequence[Cell]]]
    """This gives the header row, and then the data."""
    settings: Mapping[str, Any] = field(default_factory=dict)
    """These are as the arguments of the planner's Python function."""


@dataclass(frozen=True, kw_only=True)
class Planner:
    """This declares one planning question. `all_planners` lists them."""

    name: str
    """This is the command. With `_` for `-`, it is also the Python function."""
    title: str
    question: str
    schema: Schema
    settings: tuple[Setting, ...]
    steps: LoadSteps
    formulas: tuple[Formula, ...] = ()
    button: str = ""
    """This is the label of its ribbon button, if it has one."""
    examples: tuple[Example, ...] = ()
    in_fill: bool = True
    """If so, `fill` and Run all run it whenever they find its inputs."""
    asked_by: tuple[Entry, ...] = ()
    """If there are any, they run it only where one of these columns or settings is given."""
