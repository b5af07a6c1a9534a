"""These functions put the budget plan on the Summary, and keep its own sheet live."""

from dataclasses import replace

from xlspares.planners.budget.solve import Plan
from xlspares.planners.core.overview import Basis, Overview, Tile
from xlspares.planners.core.results import Field, ResultTable
from xlspares.planners.goals.goal import Goal
from xlspares.planners.reporting import overviews, typed_quantities


def made_live(plan: Plan, table: ResultTable) -> ResultTable:
    if len(table) > typed_quantities.MOST_LIVE:
        return replace(table, note=f"{table.note} {typed_quantities.TOO_LONG}the Summary does not.")
    is_met = 1 * (plan.chosen.shortfall == 0)
    at_mqr = Field("at_mqr", "At MQR", is_met, "whole", "IF({shortfall}=0,1,0)", total=True)
    live = typed_quantities.checked(table, plan.inputs.fleet.sources, plan.inputs.budget)
    live = replace(typed_quantities.with_fields(live, at_mqr), watched={"Spend": "cost"})
    note = f"{table.note} It turns red if it breaks a rule or the budget: see Check, on the right."
    return replace(table, note=note, live=live)


def overview(plan: Plan, headline: tuple[str, ...]) -> Overview:
    inputs, chosen, fleet = plan.inputs, plan.chosen, plan.inputs.fleet
    met, count = int((inputs.need == 0).sum()), len(fleet)
    goal = Goal("default") if inputs.budget is None else Goal("budget", inputs.budget)
    tiles = (
        overviews.spend_tile(chosen.cost, goal, not plan.infeasible),
        Tile("Parts at MQR", chosen.at_mqr, "whole", f"Of {count:,}, and {met:,} today", "at_mqr"),
        Tile(
            "Units still short",
            int(chosen.shortfall.sum()),
            "whole",
            f"{inputs.need.sum():,} today",
            "shortfall",
        ),
        Tile("Cost to meet every MQR", plan.lip.cost, "money", "Whatever the budget"),
    )
    short = overviews.short_list(
        fleet,
        "Largest shortfalls that remain",
        overviews.largest((inputs.weight + 1e-9) * chosen.shortfall),
        Field("mqr", "MQR", inputs.mqr, "whole"),
        Field("shortfall", "Short", chosen.shortfall, "whole"),
        Field("cost", "To close", plan.lip.line_cost - chosen.line_cost, "money"),
    )
    bought = overviews.top_purchases(fleet, plan.orders, chosen.line_cost)
    lines = () if plan.infeasible else overviews.order_lines(fleet, plan.orders)
    return Overview(headline, tiles, (bought, short), order=lines, basis=Basis.MQRS)
