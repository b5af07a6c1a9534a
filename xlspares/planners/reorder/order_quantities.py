"""This settles how many of each part to order at a time."""

from dataclasses import dataclass

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.fleet.model import Fleet
from xlspares.models.arrays import Floats, Ints
from xlspares.models.reorder.policy import economic_quantity
from xlspares.models.stocking.purchasing import Sources
from xlspares.planners.reorder.schema import HOLDING_RATE, ORDER_COST
from xlspares.tables.table import Settings


@dataclass(frozen=True)
class OrderQuantities:
    units: Ints
    sources: Sources
    used_up: Floats
    """This many units a year must be bought again. A repaired one stays in the position."""
    cautions: list[Caution]
    assumption: str


def read_quantities(fleet: Fleet, settings: Settings) -> OrderQuantities:
    rate, minimum = fleet.pipelines.rate, np.ceil(fleet.minimum_order.values - 1e-9)
    sources = Sources.of(np.ones(len(fleet)), fleet.pack_size.values, minimum)
    cost = np.nan_to_num(fleet.order_cost.values, nan=settings[ORDER_COST] or 0.0)
    holding = settings[HOLDING_RATE] * np.nan_to_num(fleet.unit_cost.values)
    basis = f"{100 * settings[HOLDING_RATE]:g}% of the price a year"
    if fleet.holding_cost.is_listed and not settings.given(HOLDING_RATE):
        holding = np.where(fleet.holding_cost.values > 0, fleet.holding_cost.values, holding)
        basis = f'what "{fleet.holding_cost.header or "the default"}" gives'
    typed, bought = fleet.order_quantity.values.astype(np.int64), fleet.share_bought
    # Half of a shelf life is left for the safety stock.
    fresh = np.nan_to_num(rate * fleet.shelf_life.values / 365 / 2, nan=1e12).clip(max=1e12)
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
    warn = fleet.order_quantity.warn
    cautions = [one for why, which in texts.items() for one in warn(which, Concern.ODD_RESULT, why)]
    text = f"the orderable one with the least cost of ordering and holding, with holding at {basis}"
    if not cost.any():
        text = "the least that can be ordered. Give an Order cost for an economic one"
    text = f"An order quantity that is not typed is {text}."
    return OrderQuantities(np.where(bought > 0, units, 1), sources, rate * bought, cautions, text)
