"""Read assemblies, each of which fails with its first part, and the hours at which to cost them."""

from dataclasses import dataclass

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.errors import InputError
from xlspares.fleet.parts import DESCRIPTION
from xlspares.models.arrays import Floats
from xlspares.models.life.underage import Assembly
from xlspares.planners.underage import schema, wear
from xlspares.tables.table import Settings, Table

_USUAL_SHARES = (0.25, 0.5, 1.0)


@dataclass(frozen=True)
class AssemblyCase:
    """This is one assembly, with its own value for each setting that was left blank."""

    name: str
    part_names: list[tuple[str, str]]
    """This has each part's number and description."""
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
    cases: list[AssemblyCase]
    cap: float | None
    fleet_size: int | None
    underage_cost: float | None
    cautions: list[Caution]


def read(table: Table, settings: Settings) -> Inputs:
    if (window := settings[schema.WINDOW]) and window[0] > window[1]:
        text = "The window must give its earliest hour first, as 200; 800 does."
        raise InputError(settings.problem(schema.WINDOW, text))
    shapes = wear.stated_shapes(table, settings)
    cases = [
        _case(name or "The assembly", table.select(np.array(rows)), shapes[rows], settings)
        for name, rows in table.grouped(schema.ASSEMBLY).items()
    ]
    is_free, text = table[schema.UNIT_COST] == 0, "a zero price, and so no underage cost"
    cautions = table.about_parts(schema.UNIT_COST, is_free, Concern.SUSPECT, text)
    cautions += wear.blank_warning(table, shapes)
    cap, fleet_size = settings[schema.CAP], settings[schema.FLEET_SIZE]
    return Inputs(table, cases, cap, fleet_size, settings[schema.UNDERAGE_COST], cautions)


def _case(name: str, parts: Table, shapes: Floats, settings: Settings) -> AssemblyCase:
    assembly = Assembly(parts[schema.MEAN_LIFE], parts[schema.UNIT_COST])
    price = float(assembly.prices.sum())
    text = f"No part of {name} has a price. Type one."
    parts.refuse(schema.UNIT_COST, np.full(len(parts), not price), text)
    failure_cost, costs = settings[schema.DEFAULT_FAILURE_COST], parts[schema.FAILURE_COST]
    if len(typed := np.flatnonzero(~np.isnan(costs))):
        failure_cost = float(costs[typed[0]])
        text = f"Row {parts.row_number(typed[0])} gives {name} another Failure cost. Keep one."
        parts.refuse(schema.FAILURE_COST, np.abs(costs - failure_cost) > 0, text)
    lives = wear.Wear.of(parts, shapes)
    usual_hours = [float(f"{share * lives.life.mean:.2g}") for share in _USUAL_SHARES]
    hours = list(settings[schema.HOURS] or usual_hours)
    return AssemblyCase(
        name,
        list(zip(parts[schema.PART_NUMBER], parts[DESCRIPTION], strict=True)),
        assembly,
        lives,
        hours,
        window=settings[schema.WINDOW] or (min(hours), max(hours)),
        overage_cost=settings[schema.OVERAGE_COST] or price,
        replacement_cost=settings[schema.REPLACEMENT_COST] or price,
        failure_cost=failure_cost,
    )
