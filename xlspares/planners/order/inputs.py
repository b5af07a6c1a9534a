"""Read the parts that are each ordered once for a horizon, and choose the model for each."""

from dataclasses import dataclass

import numpy as np

from xlspares.fleet.model import PartsList
from xlspares.models.arrays import Bools
from xlspares.models.ordering.order_book import OrderBook
from xlspares.planners.order import schema
from xlspares.planners.order.ages import read_unit_ages
from xlspares.tables.table import Settings, Table


@dataclass(frozen=True)
class Inputs:
    table: Table
    parts: PartsList
    book: OrderBook
    by_renewal: Bools
    """Only the renewal model may plan these parts."""
    is_chosen: bool
    """If so, the user named a model or method, which is then not overruled."""
    budget: float | None


def read(table: Table, settings: Settings) -> Inputs:
    text = "Life SD is over 100 times the Mean life. Check their units."
    table.refuse(schema.LIFE_SD, table[schema.LIFE_SD] > 100 * table[schema.MEAN_LIFE], text)
    ages, model = read_unit_ages(table), settings[schema.MODEL]
    installed = np.array([own.units.sum() if own else np.nan for own in ages])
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
    parts, life = PartsList.of(table), table[schema.LIFE]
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
        fleet=ages,
        life_kind=np.where(life == "", settings[schema.DEFAULT_LIFE], life),
        model="improved" if model == "improved" else "basic",
        method=settings[schema.METHOD],
        counts=settings[schema.COUNTS],
    )
    by_renewal = uncounted | (model == "renewal")
    return Inputs(table, parts, book, by_renewal, bool(model), settings[schema.ORDER_BUDGET])
