"""The short lists and order lines that the Summary of any stock plan has."""

import numpy as np

from xlspares.models.arrays import Floats, Ints
from xlspares.models.stocking.purchasing import Sources
from xlspares.planners.core.overview import LISTED, Lines, Tile
from xlspares.planners.core.results import Field, ResultTable, shown_if
from xlspares.planners.goals.goal import Goal
from xlspares.tables.table import Table


def largest(values: Floats | Ints) -> Ints:
    rows = np.argsort(-values, kind="stable")[:LISTED]
    return rows[values[rows] > 0]


def short_list(table: Table, title: str, rows: Ints, *fields: Field) -> ResultTable:
    """The fields have a value for every part."""
    names = [f"{table['part_number'][row]}  {table['description'][row]}".strip() for row in rows]
    picked = (Field(f.key, f.header, np.asarray(f.values)[rows], f.format) for f in fields)
    return ResultTable(title, title, (Field("part", title, names), *picked))


def top_purchases(table: Table, buy: Ints, repair: Ints, cost: Floats) -> ResultTable:
    return short_list(
        table,
        "Largest purchases",
        largest(cost if cost.any() else buy + repair),
        Field("buy", "Buy", buy, "whole"),
        Field("repair", shown_if(repair.any(), "Repair"), repair, "whole"),
        Field("cost", shown_if(cost.any(), "Cost"), cost, "money"),
    )


def spend_tile(cost: float, goal: Goal, is_feasible: bool) -> Tile:
    caption = "No budget or target was given" if goal.kind == "default" else f"Against {goal}"
    return Tile("Spend" if is_feasible else "Would cost", cost, "money", caption, "cost")


def purchases(table: Table, units: Ints, price: Floats, follows: str = "") -> Lines:
    unknown = np.full(len(table), np.nan)
    supplier = table.values.get("vendor", np.full(len(table), ""))
    return Lines(
        "Purchases", units, price, table.values.get("lead_time", unknown), supplier, follows
    )


def order_lines(table: Table, sources: Sources, buy: Ints, repair: Ints) -> tuple[Lines, Lines]:
    days = table.values.get("repair_time", np.full(len(table), np.nan))
    repairs = Lines("Repairs", repair, sources.repair_cost, days, table["repairer"], "repair")
    return purchases(table, buy, sources.price, "buy"), repairs
