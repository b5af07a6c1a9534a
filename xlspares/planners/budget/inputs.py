"""A parts list with minimum quantity requirements (MQRs), and the money for meeting them."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from xlspares.models.arrays import Floats, Ints
from xlspares.models.stocking.purchasing import Sources
from xlspares.planners.reporting.notes import unpriced_warning
from xlspares.planners.spares import importance, order_rules, position, stores
from xlspares.planners.spares import shared_inputs as shared
from xlspares.tables.schema import NOT_GIVEN, Column, Schema, Setting
from xlspares.tables.table import Settings, Table

_COLUMNS = (
    shared.PART_NUMBER,
    shared.DESCRIPTION,
    shared.UNIT_COST,
    *position.COLUMNS,
    replace(shared.MQR, required=True, suspects=r"^(min|minimum)( stock| level| stock level)?$"),
    Column(
        key="history_count",
        label="History count",
        kind="number",
        help="Times bought or repaired before. More makes a shortfall weigh more.",
        aliases=("History", "Purchase history", "Past orders", "Purchase and repair history"),
        maximum=1e9,
        blank=0.0,
    ),
    importance.WEIGHT,
    Column(
        key="priority",
        label="Priority",
        kind="whole",
        help="Level 1 is funded first, then 2, and so on. Blank comes last.",
        aliases=("Priority level",),
        blank=NOT_GIVEN,
    ),
    *order_rules.COLUMNS,
    shared.SUPPLIER,
    shared.REPAIRER,
    *stores.ASIDES,
)
SCHEMA = Schema(
    name="Parts",
    columns=_COLUMNS,
    marks=("mqr",),
    unique=("part_number",),
    join_key="part_number",
    refine=stores.by_condition,
)

SETTINGS = (
    shared.BUDGET,
    Setting(
        key="method",
        label="Budget method",
        kind="choice",
        choices=("gp", "lip"),
        default="gp",
        help="gp comes closest to the MQRs within the budget. lip meets all, or says it cannot.",
    ),
    Setting(
        key="count",
        label="Budget count",
        kind="choice",
        choices=("units", "parts"),
        default="units",
        help="units leaves the fewest weighted units short. parts brings the most parts to MQR.",
    ),
    Setting(
        key="weights",
        label="Weights",
        kind="choice",
        choices=("history", "binary", "equal"),
        default="history",
        help="history is 1 + History count. binary is 1 with any history, else 0. equal is 1.",
    ),
    Setting(
        key="overspend",
        label="Allowed overspend",
        kind="money",
        default=0.0,
        help="How far the budget plan may go over the budget.",
    ),
    Setting(
        key="overspend_price",
        label="Overspend price",
        kind="number",
        default=0.0,
        maximum=1e6,
        help="The weighted shortfall that each unit of money overspent must remove.",
    ),
    shared.TIME_LIMIT,
)


@dataclass(frozen=True)
class Inputs:
    table: Table
    mqr: Ints
    need: Ints
    """The units by which the stock position falls short of the MQR."""
    sources: Sources
    weight: Floats
    priority: Floats
    budget: float | None
    method: Literal["gp", "lip"]
    count: Literal["units", "parts"]
    weights: Literal["history", "binary", "equal"]
    overspend: float
    overspend_price: float
    time_limit: float
    warnings: list[str]


def read(table: Table, settings: Settings) -> Inputs:
    mqr, sources = table["mqr"].astype(np.int64), order_rules.read_sources(table)
    need = np.maximum(mqr - position.read_position(table), 0)
    count = table["history_count"]
    usual = {"history": 1 + count, "binary": 1.0 * (count > 0), "equal": np.ones(len(count))}
    weight = np.where(np.isnan(table["weight"]), usual[settings["weights"]], table["weight"])

    is_stuck = need > sources.obtainable(need)
    warnings = unpriced_warning(table, is_stuck, "its shortfall is still counted")
    warnings += order_rules.repair_warnings(table, need > 0)
    if settings["weights"] == "binary" and not weight.any():
        warnings.append("No part has a History count, so binary weights treat all parts alike.")
    priority = table["priority"]
    return Inputs(table, mqr, need, sources, weight, priority, warnings=warnings, **settings.values)
