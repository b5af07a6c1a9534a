"""This puts the reorder levels on the Summary's one screen."""

from collections.abc import Iterator

import numpy as np

from xlspares.planners.core.overview import Basis, Overview, Tile
from xlspares.planners.core.report import money
from xlspares.planners.core.results import Field
from xlspares.planners.reorder.solve import Plan
from xlspares.planners.reporting import overviews
from xlspares.planners.reporting.notes import percent
from xlspares.tables.text.phrases import counted


def overview(plan: Plan, headline: tuple[str, ...]) -> Overview:
    inputs, ours, units = plan.inputs, plan.ours, plan.order_now
    risks = overviews.short_list(
        inputs.fleet,
        "Largest risks that remain",
        overviews.largest(ours.backorders),
        Field("max_stock", "Max stock", ours.max_stock, "whole"),
        Field("fill_rate", "Fill rate", ours.fill_rates, "percent"),
        Field("ebo", "Backorders", ours.backorders, "number"),
    )
    cost = np.nan_to_num(inputs.price) * units
    lists = overviews.top_purchases(inputs.fleet, plan.orders, cost), risks
    order = overviews.order_lines(inputs.fleet, plan.orders)
    return Overview(headline, tuple(_tiles(plan)), lists, None, order, Basis.REORDER_LEVELS)


def _tiles(plan: Plan) -> Iterator[Tile]:
    ours, own, same, units = plan.ours, plan.own, plan.same_rate, plan.order_now
    parts = f"Of {counted((units > 0).sum(), 'part')}"
    if (cost := ours.worth(units)) is None:
        yield Tile("Units to order now", int(units.sum()), "whole", parts)
    else:
        yield Tile("Order now", cost, "money", parts)
    if ours.fill_rate is not None:
        today = f"{percent(own.fill_rate or 0)} with your Min and Max" if own else ""
        yield Tile("Fill rate: units issued at once", ours.fill_rate, "percent", today)
    if ours.value is not None:
        today = f"{money(own.value or 0)} with your Min and Max" if own else ""
        yield Tile("Value of max stock", ours.value, "money", today)
    yield Tile("Backorders: units awaited", float(ours.backorders.sum()), "number")
    if same and (saving := (same.value or 0) - (ours.value or 0)) > 0:
        yield Tile("Saving", saving, "money", "Against the same fill rate on every part")
