"""The Summary of any stock plan has these short lists and order lines."""

import numpy as np

from xlspares.fleet.model import Fleet
from xlspares.models.arrays import Floats, Ints
from xlspares.planners.core.overview import LISTED, OrderLines, Tile
from xlspares.planners.core.results import Field, ResultTable, shown_if
from xlspares.planners.goals.goal import Goal
from xlspares.planners.goals.orders import Orders


def largest(values: Floats | Ints) -> Ints:
    rows = np.argsort(-values, kind="stable")[:LISTED]
    return rows[values[rows] > 0]


def short_list(fleet: Fleet, title: str, rows: Ints, *fields: Field) -> ResultTable:
    """Return a list of some rows, from fields that have a value for every row."""
    number, description = fleet.part_number.values, fleet.description.values
    names = [f"{number[row]}  {description[row]}".strip() for row in rows]
    picked = (Field(f.key, f.header, np.asarray(f.values)[rows], f.format) for f in fields)
    return ResultTable(title, title, (Field("part", title, names), *picked))


def top_purchases(fleet: Fleet, orders: Orders, cost: Floats) -> ResultTable:
    return short_list(
        fleet,
        "Largest purchases",
        largest(cost if cost.any() else orders.units),
        Field("buy", "Buy", orders.buy, "whole"),
        Field("repair", shown_if(orders.repair.any(), "Repair"), orders.repair, "whole"),
        Field("cost", shown_if(cost.any(), "Cost"), cost, "money"),
    )


def spend_tile(cost: float, goal: Goal, is_feasible: bool) -> Tile:
    caption = "No budget or target was given" if goal.kind == "default" else f"Against {goal}"
    return Tile("Spend" if is_feasible else "Would cost", cost, "money", caption, "cost")


def order_lines(fleet: Fleet, orders: Orders) -> tuple[OrderLines, OrderLines]:
    """Return the purchases and the repairs for the Order sheet, each with its days and vendor."""
    buying = fleet.unit_cost.values, fleet.lead_time.values, fleet.supplier.values
    repairing = fleet.sources.repair_cost, fleet.repair_time.values, fleet.repairer.values
    return (
        OrderLines("Purchases", orders.buy, *buying, follows="buy"),
        OrderLines("Repairs", orders.repair, *repairing, follows="repair"),
    )
