"""The budget plan on one screen, and what keeps its sheet live."""

from dataclasses import replace

from xlspares.planners.budget.solve import Plan
from xlspares.planners.core.overview import Overview, Tile
from xlspares.planners.core.results import Field, ResultTable
from xlspares.planners.goals.goal import Goal
from xlspares.planners.reporting import overviews, typed_quantities


def made_live(plan: Plan, table: ResultTable) -> ResultTable:
    if len(table) > typed_quantities.MOST_LIVE:
        return replace(table, note=f"{table.note} {typed_quantities.TOO_LONG}the Summary does not.")
    is_met = 1 * (plan.chosen.shortfall == 0)
    at_mqr = Field("at_mqr", "At MQR", is_met, "whole", "IF({shortfall}=0,1,0)", total=True)
    live = typed_quantities.checked(table, plan.inputs.sources, plan.inputs.budget)
    live = replace(typed_quantities.with_fields(live, at_mqr), watched={"Spend": "cost"})
    note = f"{table.note} It turns red if it breaks a rule or the budget: see Check, on the right."
    return replace(table, note=note, live=live)


def overview(plan: Plan, headline: tuple[str, ...]) -> Overview:
    inputs, orders, table = plan.inputs, plan.chosen, plan.inputs.table
    met, count = int((inputs.need == 0).sum()), len(table)
    goal = Goal("default") if inputs.budget is None else Goal("budget", inputs.budget)
    tiles = (
        overviews.spend_tile(orders.cost, goal, not plan.infeasible),
        Tile("Parts at MQR", orders.at_mqr, "whole", f"Of {count:,}, and {met:,} today", "at_mqr"),
        Tile(
            "Units still short",
            int(orders.shortfall.sum()),
            "whole",
            f"{inputs.need.sum():,} today",
            "shortfall",
        ),
        Tile("Cost to meet every MQR", plan.lip.cost, "money", "Whatever the budget"),
    )
    short = overviews.short_list(
        table,
        "Largest shortfalls that remain",
        overviews.largest((inputs.weight + 1e-9) * orders.shortfall),
        Field("mqr", "MQR", inputs.mqr, "whole"),
        Field("shortfall", "Short", orders.shortfall, "whole"),
        Field("cost", "To close", plan.lip.line_cost - orders.line_cost, "money"),
    )
    bought = overviews.top_purchases(table, orders.buy, orders.repair, orders.line_cost)
    lines = overviews.order_lines(table, inputs.sources, orders.buy, orders.repair)
    return Overview(headline, tiles, (bought, short), None, () if plan.infeasible else lines, 1)
