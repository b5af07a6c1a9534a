"""The backtest reads the allocation's columns, and those of its settings that shape a plan."""

from dataclasses import replace

from xlspares.fleet import importance
from xlspares.fleet.demand.columns import MAX_COVER, RESUPPLY_TIMES
from xlspares.fleet.flying import FLEET_SIZE
from xlspares.planners.allocate import schema as allocate
from xlspares.planners.core.run_context import TIME_LIMIT
from xlspares.planners.goals.settings import BUDGET
from xlspares.tables.schema import HISTORY, Setting

SCHEMA = replace(allocate.SCHEMA, marks=(HISTORY,), one_of=(RESUPPLY_TIMES, (HISTORY,)))
HOLDOUT = Setting[int | None](
    key="holdout",
    label="Holdout periods",
    kind="whole",
    help="How many of the latest periods to hide from the fit, and replay. By default, 30%.",
    minimum=1,
    maximum=1e6,
)
SETTINGS = (
    *(HOLDOUT, BUDGET, FLEET_SIZE, allocate.KEEP_MQR, allocate.OBJECTIVE),
    *(allocate.IGNORE_ORDER_RULES, MAX_COVER, TIME_LIMIT, *importance.SETTINGS),
)
