"""These are the columns that the budget plan reads, and its settings."""

from typing import Literal

from xlspares.fleet import importance, levels, position, supply
from xlspares.fleet.schema import parts_schema
from xlspares.planners.core.run_context import TIME_LIMIT
from xlspares.planners.goals import settings as goals
from xlspares.tables.schema import Setting

SCHEMA = parts_schema(
    supply.UNIT_COST.needed(),
    *position.COLUMNS,
    levels.MQR.needed(),
    importance.HISTORY_COUNT,
    importance.WEIGHT,
    importance.PRIORITY,
    *(supply.PACK_SIZE, supply.MINIMUM_ORDER, position.UNSERVICEABLE, supply.REPAIR_COST),
    *(supply.SUPPLIER, supply.REPAIRER),
    *(supply.LEAD_TIME.if_readable(), supply.REPAIR_TIME.if_readable()),
    marks=(levels.MQR,),
)

Method = Literal["gp", "lip"]
Count = Literal["units", "parts"]
Weights = Literal["history", "binary", "equal"]
METHOD = Setting[Method](
    key="method",
    label="Budget method",
    kind="choice",
    choices=("gp", "lip"),
    default="gp",
    help="gp comes closest to the MQRs within the budget. lip meets all, or says it cannot.",
)
COUNT = Setting[Count](
    key="count",
    label="Budget count",
    kind="choice",
    choices=("units", "parts"),
    default="units",
    help="units leaves the fewest weighted units short. parts brings the most parts to MQR.",
)
WEIGHTS = Setting[Weights](
    label="Weights",
    kind="choice",
    choices=("history", "binary", "equal"),
    default="history",
    help="history is 1 + History count. binary is 1 with any history, else 0. equal is 1.",
)
OVERSPEND = Setting[float](
    key="overspend",
    label="Allowed overspend",
    kind="money",
    default=0.0,
    help="How far the budget plan may go over the budget.",
)
OVERSPEND_PRICE = Setting[float](
    label="Overspend price",
    kind="number",
    default=0.0,
    maximum=1e6,
    help="The weighted shortfall that each unit of money overspent must remove.",
)
SETTINGS = (goals.BUDGET, METHOD, COUNT, WEIGHTS, OVERSPEND, OVERSPEND_PRICE, TIME_LIMIT)
