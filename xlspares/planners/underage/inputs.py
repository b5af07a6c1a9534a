"""Assemblies, each of which fails with its first part, and the hours at which to cost them."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from xlspares.errors import InputError
from xlspares.models.arrays import Floats
from xlspares.models.life.assemblies import Assembly
from xlspares.planners.reporting.notes import about_parts
from xlspares.planners.spares import shared_inputs as shared
from xlspares.planners.underage import wear
from xlspares.tables.schema import NOT_GIVEN, Column, Schema, Setting
from xlspares.tables.table import Settings, Table
from xlspares.tables.values import prices

_USUAL_SHARES = (0.25, 0.5, 1.0)
_FAILURE_HELP = (
    "The whole cost of the assembly failing in service. It is needed for a replacement age."
)
_COLUMNS = (
    Column(
        key="assembly",
        label="Assembly",
        kind="text",
        help="The assembly that the part belongs to, on each of its rows.",
        aliases=("Assembly name", "Assy", "Subassembly"),
        names="assembly",
    ),
    replace(shared.PART_NUMBER, required=False, blank=""),
    shared.DESCRIPTION,
    Column(
        key="mean_life",
        label="Mean life (hours)",
        kind="number",
        unit="hours",
        help="Mean operating hours to failure. Headed MTBF or MTBUR, it is a constant rate unless"
        " Wears out says otherwise.",
        aliases=("MTTF", "MTBF", "Life"),
        fallbacks=("MTBUR", "MTBR", "Mean time between failures"),
        minimum=1e-3,
        maximum=1e9,
        required=True,
    ),
    shared.UNIT_COST,
    Column(
        key="failure_cost",
        label="Failure cost",
        kind="money",
        help=f"{_FAILURE_HELP} Type it on any one of its rows.",
        blank=NOT_GIVEN,
    ),
    *wear.COLUMNS,
    *prices.COLUMNS,
)
SCHEMA = Schema(name="Assemblies", columns=_COLUMNS, marks=("assembly",), join_key="part_number")

_amount = partial(Setting, kind="money", positive=True)
_hours = partial(Setting, kind="number", maximum=1e9)
SETTINGS = (
    _hours(
        key="hours",
        label="Inspection hours",
        count="many",
        help="The hours to cost, such as 250; 500. By default a quarter, a half and all of the"
        " assembly's mean life.",
    ),
    _amount(
        key="cap", label="Cost cap", help="Find the latest hour whose underage cost is within this."
    ),
    replace(
        shared.FLEET_SIZE,
        help="Number of aircraft, each with one of every assembly. It is needed for a stock.",
    ),
    _hours(
        key="window",
        label="Inspection window (hours)",
        count=2,
        help="The earliest and latest allowed hour, such as 200; 800. By default, the inspection"
        " hours' range.",
    ),
    _amount(
        key="overage_cost",
        label="Overage cost",
        help="The loss on a spare assembly that is not used. By default, its parts' prices.",
    ),
    Setting(
        key="underage_cost",
        label="Underage cost",
        kind="money",
        help="Your own cost of being one assembly short, for the stock. By default the computed"
        " one, held to where the stock is enough 90% to 99% of the time.",
    ),
    _amount(
        key="replacement_cost",
        label="Replacement cost",
        help="The cost of a planned replacement. By default, the parts' prices.",
    ),
    Setting(key="failure_cost", label="Failure cost", kind="money", help=_FAILURE_HELP),
    wear.SETTING,
)


@dataclass(frozen=True)
class Case:
    """One assembly, with its own value for each setting that was left blank."""

    name: str
    part_names: list[tuple[str, str]]
    """Each part's number and description."""
    assembly: Assembly
    wear: wear.Wear
    hours: list[float]
    window: tuple[float, float]
    overage_cost: float
    replacement_cost: float
    failure_cost: float | None


@dataclass(frozen=True)
class Inputs:
    table: Table
    cases: list[Case]
    cap: float | None
    fleet_size: int | None
    underage_cost: float | None
    warnings: list[str]


def read(table: Table, settings: Settings) -> Inputs:
    if (window := settings["window"]) and window[0] > window[1]:
        text = "The window must give its earliest hour first, as 200; 800 does."
        raise InputError(settings.problem("window", text))
    shapes = wear.stated_shapes(table, settings)
    cases = [
        _case(name or "The assembly", table.select(np.array(rows)), shapes[rows], settings)
        for name, rows in table.grouped("assembly").items()
    ]
    text = "a zero price, and so no underage cost"
    warnings = about_parts(table, "unit_cost", table["unit_cost"] == 0, text)
    warnings += wear.blank_warning(table, shapes)
    own_cost = settings["underage_cost"]
    return Inputs(table, cases, settings["cap"], settings["fleet_size"], own_cost, warnings)


def _case(name: str, parts: Table, shapes: Floats, settings: Settings) -> Case:
    assembly = Assembly(parts["mean_life"], parts["unit_cost"])
    price = float(assembly.prices.sum())
    text = f"No part of {name} has a price. Type one."
    parts.refuse("unit_cost", np.full(len(parts), not price), text)
    failure_cost = settings["failure_cost"]
    if len(typed := np.flatnonzero(~np.isnan(parts["failure_cost"]))):
        failure_cost = float(parts["failure_cost"][typed[0]])
        text = f"Row {parts.row_number(int(typed[0]))} gives {name} another Failure cost. Keep one."
        parts.refuse("failure_cost", np.abs(parts["failure_cost"] - failure_cost) > 0, text)
    lives = wear.Wear.of(parts, shapes)
    usual_hours = [float(f"{share * lives.life.mean:.2g}") for share in _USUAL_SHARES]
    hours = list(settings["hours"] or usual_hours)
    return Case(
        name,
        list(zip(parts["part_number"], parts["description"], strict=True)),
        assembly,
        lives,
        hours,
        window=settings["window"] or (min(hours), max(hours)),
        overage_cost=settings["overage_cost"] or price,
        replacement_cost=settings["replacement_cost"] or price,
        failure_cost=failure_cost,
    )
