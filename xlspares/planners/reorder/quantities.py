"""How many of each part to order at a time."""

from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Floats, Ints
from xlspares.models.reorder.policy import economic_quantity
from xlspares.models.stocking.purchasing import Sources
from xlspares.planners.reporting.notes import about_parts
from xlspares.planners.spares.demand import share_bought
from xlspares.tables.table import Settings, Table


@dataclass(frozen=True)
class Quantities:
    units: Ints
    sources: Sources
    used_up: Floats
    """The units a year that must be bought again. A repaired one stays in the position."""
    warnings: list[str]
    assumption: str


def read_quantities(table: Table, settings: Settings, rate: Floats) -> Quantities:
    minimum = np.ceil(table["minimum_order"] - 1e-9)
    sources = Sources.of(np.ones(len(table)), table["pack_size"], minimum)
    cost = np.nan_to_num(table["order_cost"], nan=settings["order_cost"] or 0.0)
    holding = settings["holding_rate"] * np.nan_to_num(table["unit_cost"])
    basis = f"{100 * settings['holding_rate']:g}% of the price a year"
    if table.has("holding_cost") and not settings.given("holding_rate"):
        holding = np.where(table["holding_cost"] > 0, table["holding_cost"], holding)
        basis = f'what "{table.headers.get("holding_cost", "the default")}" gives'
    typed, bought = table["order_quantity"].astype(np.int64), share_bought(table)
    # Half of a shelf life is left for the safety stock.
    fresh = np.nan_to_num(rate * table["shelf_life"] / 365 / 2, nan=1e12).clip(max=1e12)
    most = np.maximum(sources.order_within(fresh.astype(np.int64)), sources.smallest_order)
    economic = np.minimum(economic_quantity(rate * bought, cost, holding, sources), most)
    units = np.where(typed > 0, sources.order_for(typed), economic)
    texts = {
        "an Order quantity that its pack or minimum order does not allow, so it is rounded up": (
            (typed > 0) & (units != typed) & (bought > 0)
        ),
        "an Order quantity, but is always repaired, so it is bought only up to its max": (
            (typed > 1) & (bought == 0)
        ),
        "an Order cost but no price, so the least orderable quantity is taken": (
            (typed == 0) & (cost > 0) & (holding == 0)
        ),
    }
    warnings = [w for why in texts for w in about_parts(table, "order_quantity", texts[why], why)]
    text = f"the orderable one with the least cost of ordering and holding, with holding at {basis}"
    if not cost.any():
        text = "the least that can be ordered. Give an Order cost for an economic one"
    text = f"An order quantity that is not typed is {text}."
    return Quantities(np.where(bought > 0, units, 1), sources, rate * bought, warnings, text)
