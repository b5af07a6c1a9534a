"""This puts the network plan on the Summary's one screen."""

from collections.abc import Iterator

import numpy as np

from xlspares.planners.core.overview import OrderLines, Overview, Tile
from xlspares.planners.core.results import Field, ResultTable
from xlspares.planners.network.solve import Plan
from xlspares.planners.reporting import overviews
from xlspares.planners.reporting.goal_report import backorders_text
from xlspares.planners.reporting.notes import percent


def overview(
    plan: Plan, headline: tuple[str, ...], rows: ResultTable, saving: float | None
) -> Overview:
    fleet, price, buy = plan.inputs.fleet, plan.inputs.price, plan.buy
    site = Field("site", "Site", fleet.site.values)
    bought = overviews.short_list(
        fleet,
        "Largest purchases",
        overviews.largest(buy * price),
        site,
        Field("buy", "Buy", buy, "whole"),
        Field("cost", "Cost", buy * price, "money"),
    )
    risks = overviews.short_list(
        fleet,
        "Largest risks that remain",
        overviews.largest(rows.column("ebo")),
        site,
        Field("stock", "Stock", plan.stock, "whole"),
        Field("ebo", "Backorders", rows.column("ebo"), "number"),
    )
    lines = OrderLines("Purchases", buy, price, np.full(len(buy), np.nan), fleet.site.values)
    order = (lines,) if plan.solution.feasible else ()
    return Overview(headline, tuple(_tiles(plan, saving)), (bought, risks), order=order)


def _tiles(plan: Plan, saving: float | None) -> Iterator[Tile]:
    goal, now, planned = plan.solution.goal, plan.search.achieved(plan.search.now), plan.achieved
    yield overviews.spend_tile(planned.cost, goal, plan.solution.feasible)
    if planned.shows_availability:
        today = f"{percent(now.availability or 0)} with today's stock"
        yield Tile("Availability", planned.availability or 0, "percent", today)
    today = f"{backorders_text(now.ebo)} with today's stock"
    yield Tile("Backorders: units awaited", planned.ebo, "number", today)
    if saving:
        yield Tile("Saved by the depot", saving, "money", "Against stocking each base alone")
