"""The Network table has a row for each part at each site. These are its columns and settings."""

from dataclasses import replace
from typing import Literal

from xlspares.fleet import importance, position, sites, stock_condition, supply
from xlspares.fleet.demand import columns as demand
from xlspares.fleet.parts import DESCRIPTION, PART_NUMBER
from xlspares.planners.core.run_context import TIME_LIMIT
from xlspares.planners.goals import settings as goals
from xlspares.tables.schema import Schema, Setting

_COLUMNS = (
    replace(
        PART_NUMBER, help="Give one row for each part at each site that uses, repairs or holds it."
    ),
    *(DESCRIPTION, sites.SITE, sites.SUPPLIED_BY),
    replace(
        supply.UNIT_COST,
        help="The price of one new unit. Type it on any one of the part's rows.",
        required=True,
    ),
    replace(
        demand.DEMAND,
        help="Removals from this site's own aircraft in a year. Blank for a sub-part, and for a"
        " depot with no aircraft.",
    ),
    sites.REPAIRED_ON_SITE,
    replace(
        supply.REPAIR_TIME,
        help="Time to repair or replace a unit at this site, not counting any wait for sub-parts.",
    ),
    sites.SHIP_TIME,
    *position.COLUMNS,
    *(sites.AIRCRAFT, sites.PARENT_PART, sites.FAILURE_SHARE, demand.QPA, importance.CRITICALITY),
    replace(
        importance.WEIGHT,
        help="How much a unit short matters, beside other parts. Type it on any one of its rows.",
    ),
    *(sites.DEPOT_REPAIR_TIME, sites.DEPOT_STOCK),
    replace(
        demand.VARIANCE_TO_MEAN,
        help="Above 1 for lumpy demand at this site. One figure serves all of a part's rows. Blank"
        " means 1, or the parent's for a sub-part.",
    ),
    *stock_condition.ASIDES,
)
SCHEMA = Schema(
    name="Network",
    columns=_COLUMNS,
    marks=(sites.SUPPLIED_BY, sites.PARENT_PART, sites.SHIP_TIME, sites.REPAIRED_ON_SITE),
    one_of=((demand.DEMAND,), (supply.REPAIR_TIME, sites.SHIP_TIME, sites.DEPOT_REPAIR_TIME)),
    unique=(PART_NUMBER, sites.SITE),
    joined_by=PART_NUMBER,
    refine=stock_condition.by_condition,
    not_applied=(supply.PACK_SIZE, supply.MINIMUM_ORDER, position.UNSERVICEABLE),
)

MODEL = Setting[Literal["vari-metric", "metric"]](
    key="model",
    label="Network model",
    kind="choice",
    choices=("vari-metric", "metric"),
    default="vari-metric",
    help="vari-metric allows for the spread that waiting adds. metric does not, and promises too"
    " much.",
)
REBALANCE = Setting[bool](
    label="Rebalance",
    kind="flag",
    default=False,
    help="Whether stock on hand may be moved between sites, at no cost, before any is bought.",
)
BUDGET = replace(
    goals.BUDGET,
    label="Network budget",
    help="Money for new spending at all sites. Budget does not apply.",
)
SETTINGS = (
    BUDGET,
    replace(goals.TARGET_EBO, label="Network target EBO"),
    replace(goals.TARGET_WEIGHTED_EBO, label="Network target weighted EBO"),
    replace(goals.TARGET_AVAILABILITY, label="Network target availability"),
    *(MODEL, *importance.SETTINGS, TIME_LIMIT, REBALANCE),
)
