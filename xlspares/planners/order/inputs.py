"""Parts that are each ordered once for a horizon, and the model that is to plan each."""

from dataclasses import dataclass

import numpy as np

from xlspares.fleet.model import PartsList
from xlspares.models.arrays import Bools
from xlspares.models.ordering.order_book import OrderBook
from xlspares.planners.order import schema
from xlspares.planners.order.ages import read_fleets
from xlspares.tables.table import Settings, Table


@dataclass(frozen=True)
class Inputs:
    table: Table
    parts: PartsList
    book: OrderBook
    by_renewal: Bools
    """The parts that only the renewal model may plan."""
    is_chosen: bool
    """Whether the user named a model or method, which is then not overruled."""
    budget: float | None


def read(table: Table, settings: Settings) -> Inputs:
    text = "Life SD is over 100 times the Mean life. Check their units."
    table.refuse(schema.LIFE_SD, table[schema.LIFE_SD] > 100 * table[schema.MEAN_LIFE], text)
    fleets, model = read_fleets(table), settings[schema.MODEL]
    installed = np.array([fleet.units.sum() if fleet else np.nan for fleet in fleets])
    if model is None and settings[schema.METHOD] == "iterative":
        model = "basic"
    uncounted = np.isnan(table[schema.FAILURES])
    if model in ("improved", "renewal"):
        text = f"The {model} model needs Installed units. Type them, or use the basic model."
        table.refuse(schema.INSTALLED, np.isnan(installed), text)
    if model in ("basic", "improved"):
        text = f"The {model} model needs Mean failures. Type them, or use the renewal model."
        table.refuse(schema.FAILURES, uncounted, text)
    text = "Type the Installed units, from which the failures follow, or else the Mean failures."
    table.refuse(schema.INSTALLED, uncounted & np.isnan(installed), text)
    parts = PartsList.of(table)
    book = OrderBook(
        unit_cost=table[schema.UNIT_COST],
        holding_cost=table[schema.HOLDING_COST],
        shortage_cost=table[schema.SHORTAGE_COST],
        horizon=table[schema.HORIZON],
        mean_life=table[schema.MEAN_LIFE],
        life_sd=table[schema.LIFE_SD],
        age=table[schema.AGE],
        failures=np.nan_to_num(table[schema.FAILURES]),
        failures_sd=table[schema.FAILURES_SD],
        installed=installed,
        stock=parts.position.astype(float),
        lead_time=table[schema.LEAD_TIME],
        fleet=fleets,
        life_kind=np.where(
            table[schema.LIFE] == "", settings[schema.DEFAULT_LIFE], table[schema.LIFE]
        ),
        model="improved" if model == "improved" else "basic",
        method=settings[schema.METHOD],
        counts=settings[schema.COUNTS],
    )
    by_renewal = uncounted | (model == "renewal")
    return Inputs(table, parts, book, by_renewal, bool(model), settings[schema.ORDER_BUDGET])
