"""These are the allocation's columns and settings. The backtest and the simulation share them."""

from dataclasses import replace
from typing import Literal

from xlspares.fleet import flying, importance, levels, position, supply
from xlspares.fleet.demand import columns as demand
from xlspares.fleet.schema import parts_schema
from xlspares.planners.core.run_context import TIME_LIMIT
from xlspares.planners.goals import settings as goals
from xlspares.tables.schema import Setting

SCHEMA = parts_schema(
    supply.UNIT_COST.needed(),
    *position.COLUMNS,
    levels.MQR,
    *demand.PIPELINE_COLUMNS,
    *(levels.MIN_STOCK, levels.MAX_STOCK),
    *(supply.PACK_SIZE, supply.MINIMUM_ORDER, position.UNSERVICEABLE, supply.REPAIR_COST),
    *(importance.CRITICALITY, importance.WEIGHT),
    *demand.RARER_COLUMNS,
    *(supply.SUPPLIER, supply.REPAIRER),
    importance.PRIORITY.if_readable(),
)

ObjectiveName = Literal["ebo", "requests", "availability"]
METHOD = Setting[Literal["exact", "marginal"]](
    key="method",
    label="Allocation method",
    kind="choice",
    choices=("exact", "marginal"),
    default="exact",
    help="exact proves its plan best. marginal is the textbook procedure, shown step by step.",
)
KEEP_MQR = Setting[bool](
    label="Keep MQR",
    kind="flag",
    default=False,
    help="Whether the allocation must first bring every part up to its MQR.",
)
OBJECTIVE = Setting[ObjectiveName](
    key="objective",
    label="Allocation objective",
    kind="choice",
    choices=("ebo", "requests", "availability"),
    default="ebo",
    help="What a budget buys. ebo: the fewest units awaited. requests: the fewest jobs waiting."
    " availability: the most aircraft flying.",
)
IGNORE_ORDER_RULES = Setting[bool](
    label="Ignore order rules",
    kind="flag",
    default=False,
    help="Plan new units singly: no packs, minimum orders, repairs or default Max cover.",
)
KEEP_MQR_PRIORITY = Setting[int | None](
    label="Keep MQR priority",
    kind="whole",
    help="Like Keep MQR, but only for the parts whose Priority is at most this, such as 1.",
)
SETTINGS = (
    *goals.GOALS,
    *flying.SETTINGS,
    *(METHOD, demand.DEMAND_MODEL, KEEP_MQR, OBJECTIVE, IGNORE_ORDER_RULES, demand.MAX_COVER),
    *importance.SETTINGS,
    *(TIME_LIMIT, KEEP_MQR_PRIORITY),
)
MAX_BUDGET = replace(
    goals.BUDGET,
    key="max_budget",
    label="Max budget",
    help="Where the curve ends. By default, where 99% of backorders are gone.",
    aliases=(),
)
