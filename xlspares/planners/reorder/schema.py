"""These are the columns that the reorder levels are made from, and their settings."""

from dataclasses import replace

from xlspares.fleet import flying, importance, levels, position, supply
from xlspares.fleet.demand import columns as demand
from xlspares.fleet.schema import parts_schema
from xlspares.planners.core.run_context import TIME_LIMIT
from xlspares.tables.schema import Setting

_OWN_COLUMNS = (supply.ORDER_COST, supply.ORDER_QUANTITY, levels.PROTECTION_LEVEL)
SCHEMA = parts_schema(
    supply.UNIT_COST,
    *position.COLUMNS,
    *demand.PIPELINE_COLUMNS,
    levels.REORDER_POINT,
    replace(levels.MAX_STOCK, help="Your present max level, to compare with."),
    *(supply.PACK_SIZE, supply.MINIMUM_ORDER, importance.CRITICALITY),
    *demand.RARER_COLUMNS,
    *_OWN_COLUMNS,
    *(supply.SUPPLIER, supply.SHELF_LIFE, supply.HOLDING_COST),
    not_applied=(position.UNSERVICEABLE,),
)

CLASS_LEVELS = {
    name: Setting[float | None](
        key=f"protection_{name.lower().replace('-', '_')}",
        label=f"{name} protection",
        kind="share",
        help=f"The Protection level of {name} parts that have none of their own.",
        maximum=levels.HIGHEST_PROTECTION,
    )
    for name in importance.CRITICALITY.choices
}
FILL_RATE = Setting[float | None](
    key="fill_rate",
    label="Target fill rate",
    kind="share",
    help="Find the levels of least value that issue this share of all units at once.",
    aliases=("Fill rate target", "Fleet fill rate"),
    positive=True,
    maximum=levels.HIGHEST_PROTECTION,
)
PROTECTION = Setting[float | None](
    key="protection",
    label="Protection level",
    kind="share",
    help="Stock each part to this chance of no backorder. Beside a fill rate, it is a floor.",
    aliases=("Target protection",),
    maximum=levels.HIGHEST_PROTECTION,
)
ORDER_COST = Setting[float | None](
    label="Order cost",
    kind="money",
    help="The cost of placing one order, for the parts that have none of their own.",
    aliases=("Ordering cost", "Cost per order"),
)
HOLDING_RATE = Setting[float](
    label="Holding rate",
    kind="share",
    help="The cost of holding a unit for a year, as a share of its price.",
    aliases=("Carrying rate", "Holding cost rate"),
    default=0.25,
    positive=True,
)
_OWN_SETTINGS = (FILL_RATE, PROTECTION, *CLASS_LEVELS.values(), ORDER_COST, HOLDING_RATE)
SETTINGS = (*_OWN_SETTINGS, *flying.SETTINGS, demand.DEMAND_MODEL, demand.MAX_COVER, TIME_LIMIT)
ASKED_BY = (*_OWN_SETTINGS, *_OWN_COLUMNS)
