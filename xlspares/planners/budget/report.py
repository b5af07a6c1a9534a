"""This words the budget plan, and lays out its tables and charts."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.planners.budget.inputs import Inputs
from xlspares.planners.budget.overview import made_live, overview
from xlspares.planners.budget.solve import Plan
from xlspares.planners.core.charts import Chart, Series
from xlspares.planners.core.report import Captions, Figure, Report, figures_from, money
from xlspares.planners.core.results import Field, ResultTable, shown_if
from xlspares.planners.reporting import notes, position
from xlspares.tables.text.phrases import counted, listed

_NAMES = {"lip": "Meet every MQR (LIP)", "gp": "Within budget (GP)"}
_WEIGHTS = {
    "history": "1 + its History count",
    "binary": "1 if it has a History count, else 0",
    "equal": "1",
}
_FIGURES: Captions = {
    "cost": ("Cost of the plan", "money", "Purchases and repairs."),
    "overspend": ("Overspend", "money", "Spent beyond the budget, as the settings allow."),
    "full_cost": ("Cost to meet every MQR", "money", "The cheapest way, whatever the budget."),
    "missing": ("Money missing", "money", "What meeting every MQR needs beyond the budget."),
}


def report(plan: Plan) -> Report:
    gap = plan.gap if plan.inputs.method == "gp" else 0.0
    late = notes.time_limit_notice(plan.gap)
    headline = _refusal(plan) if plan.infeasible else _headline(plan)
    return Report(
        headline=headline,
        figures=_figures(plan, gap),
        results=(made_live(plan, _orders(plan)), _comparison(plan), _gaps(plan)),
        charts=_charts(plan),
        cautions=(*_cautions(plan.inputs), *notes.unproved(late)),
        assumptions=_assumptions(plan.inputs),
        overview=overview(plan, headline),
        notice=headline[0] if plan.infeasible else notes.time_limit_notice(gap),
    )


def _cautions(inputs: Inputs) -> Iterator[Caution]:
    fleet, need = inputs.fleet, inputs.need
    is_stuck = need > fleet.sources.obtainable(need)
    yield from notes.unpriced_warning(fleet, is_stuck, "its shortfall is still counted")
    yield from notes.repair_warnings(fleet, need > 0)
    if inputs.weights == "binary" and not inputs.weight.any():
        text = "No part has a History count, so binary weights treat all parts alike."
        yield Concern.UNUSED.caution(text)


def _refusal(plan: Plan) -> tuple[str, ...]:
    budget, count, gp = money(plan.inputs.budget or 0), len(plan.inputs.fleet), plan.gp
    cost = f"that costs {money(plan.lip.cost)}, so {money(plan.missing)} is missing"
    reached = f"{gp.at_mqr:,} of {count:,} parts to their MQR for {money(gp.cost)}"
    return (
        f"The budget of {budget} cannot meet every MQR: {cost}.",
        f"The goal program (method gp) brings {reached}.",
    )


def _headline(plan: Plan) -> tuple[str, ...]:
    inputs, funding, count = plan.inputs, plan.chosen, len(plan.inputs.fleet)
    actions = [
        f"{verb} {counted(units.sum(), 'unit')}"
        for verb, units in (("buy", plan.orders.buy), ("repair", plan.orders.repair))
        if units.any()
    ]
    action = (
        f"{listed(actions).capitalize()} for {money(funding.cost)}" if actions else "Buy nothing"
    )
    against = "" if inputs.budget is None else f", against a budget of {money(inputs.budget)}"
    reached = f"{funding.at_mqr:,} of {counted(count, 'part')} ({funding.at_mqr / count:.0%})"
    lines = [f"{action}{against}.", f"{reached} will be at MQR or above."]
    if len(short := np.flatnonzero(funding.shortfall)):
        worst = short[np.argsort(-(inputs.weight * funding.shortfall)[short], kind="stable")]
        names = listed([*notes.chart_names(inputs.fleet, worst[:3]), *worst[3:]], most=3)
        lines.append(f"Still short: {names}.")
        if more := plan.lip.cost - funding.cost:
            lines[-1] += f" Closing these gaps would add {money(more)} to this plan."
    if inputs.count == "units" and plan.most_at_mqr > funding.at_mqr:
        lines.append(
            "This plan counts units short. With Budget count set to parts (--count parts), the same"
            f" budget brings {counted(plan.most_at_mqr, 'part')} to MQR."
        )
    return tuple(lines)


def _figures(plan: Plan, gap: float) -> tuple[Figure, ...]:
    funding, budget = plan.chosen, plan.inputs.budget
    overspend = 0.0 if budget is None or plan.infeasible else max(funding.cost - budget, 0.0)
    values = {
        "cost": funding.cost,
        "overspend": overspend,
        "full_cost": plan.lip.cost,
        "missing": plan.missing,
        "weighted_shortfall": float(plan.inputs.weight @ funding.shortfall),
        "parts_at_mqr": funding.at_mqr,
        "share_at_mqr": funding.at_mqr / len(plan.inputs.fleet),
        "budget_used": funding.cost / budget if budget else None,
        "gap": gap,
    }
    hidden = [key for key in ("overspend", "missing") if not values[key]]
    return (
        notes.status_figure(gap, not plan.infeasible),
        notes.budget_figure(budget),
        *figures_from(values, _FIGURES, hidden),
    )


def _orders(plan: Plan) -> ResultTable:
    inputs, funding, fleet = plan.inputs, plan.chosen, plan.inputs.fleet
    repairs = fleet.repair_cost.is_listed
    short = "MAX({mqr}" + position.position_formula(fleet, "-") + "-{buy}-{repair},0)"
    fields = [
        *notes.name_fields(fleet),
        notes.units_field("buy", "Buy", plan.orders.buy),
        notes.units_field("repair", "Repair", plan.orders.repair),
        notes.cost_field(funding.line_cost, repairs),
        notes.units_field("shortfall", "Still short", funding.shortfall, short),
        Field("mqr", "MQR (units)", inputs.mqr, "whole"),
        position.on_hand_field(fleet, total=False),
        Field("unit_cost", "Cost of one new", inputs.fleet.sources.price, "money"),
        notes.echo(fleet.repair_cost, "Cost of one repair", "money"),
        notes.echo(fleet.priority, "Priority", "whole"),
        Field("weight", "Weight", inputs.weight, "number"),
    ]
    for key, other in plan.by_method.items():
        shown, name = key != inputs.method, key.upper()
        cost = shown_if(shown, f"{name}: cost")
        fields += [
            notes.units_field(f"{key}_buy", f"{name}: buy", other.orders.buy, shown=shown),
            notes.units_field(
                f"{key}_repair", f"{name}: repair", other.orders.repair, shown=shown and repairs
            ),
            Field(f"{key}_cost", cost, other.line_cost, "money", total=True),
        ]
    note = (
        f"The plan is {_NAMES[inputs.method]}, with the other on the right for comparison. "
        "Change a Buy or Repair quantity and the costs and totals follow."
    )
    return ResultTable("plan", "Budget plan", (*fields, *position.position_fields(fleet)), note)


def _comparison(plan: Plan) -> ResultTable:
    inputs, plans = plan.inputs, plan.by_method.values()
    used = [funding.cost / inputs.budget if inputs.budget else None for funding in plans]
    at_mqr = [funding.at_mqr / len(inputs.fleet) for funding in plans]
    short = np.array([funding.shortfall for funding in plans])
    fields = (
        Field("plan", "Plan", list(_NAMES.values())),
        Field("cost", "Cost", [funding.cost for funding in plans], "money"),
        Field("budget_used", "Budget used", used, "percent"),
        Field("share_at_mqr", "Parts at MQR", at_mqr, "percent"),
        Field("shortfall", "Units short", short.sum(axis=1), "whole"),
        Field("weighted_shortfall", "Weighted shortfall", short @ inputs.weight, "number"),
    )
    return ResultTable("comparison", "The two plans", fields, place="summary")


def _gaps(plan: Plan) -> ResultTable:
    inputs, shortfall = plan.inputs, plan.gp.shortfall
    # It is blank for a part that has no price.
    to_close = np.where(plan.lip.shortfall > 0, np.nan, plan.lip.line_cost - plan.gp.line_cost)
    short = np.flatnonzero(shortfall)
    value = (inputs.weight * shortfall)[short] / np.nan_to_num(to_close[short], nan=np.inf)
    rows = short[np.lexsort((-value, inputs.fleet.priority.values[short]))]
    fields = (
        *notes.name_fields(inputs.fleet, rows),
        Field("mqr", "MQR (units)", inputs.mqr[rows], "whole"),
        notes.units_field("shortfall", "Still short", shortfall[rows]),
        Field("weight", "Weight", inputs.weight[rows], "number"),
        Field("cost_to_close", "Cost to close the gap", to_close[rows], "money", total=True),
    )
    note = "The parts that the budget leaves under MQR, in the order in which to fund them."
    return ResultTable("gaps", "Still short", fields, note)


def _charts(plan: Plan) -> tuple[Chart, ...]:
    needy = np.flatnonzero(plan.inputs.need)
    if not len(needy):
        return ()
    fleet, gp = plan.inputs.fleet, plan.gp
    rows = needy[np.argsort(-plan.lip.line_cost[needy], kind="stable")][: notes.CHARTED]
    names = notes.chart_names(fleet, rows)
    which = f": the {len(rows)} dearest needs" if len(rows) < len(needy) else ""
    stock = (
        Series("Held now", names, np.maximum(fleet.position[rows], 0)),
        Series("Added within budget", names, (plan.inputs.need - gp.shortfall)[rows]),
        Series("Still short of MQR", names, gp.shortfall[rows], "marked"),
    )
    costs = tuple(
        Series(_NAMES[key], names, funding.line_cost[rows])
        for key, funding in plan.by_method.items()
    )
    against_mqr = Chart("bar", f"Stock against MQR{which}", "Part", "Units, up to the MQR", stock)
    return (
        replace(against_mqr, y_format="whole", stacked=True),
        Chart("bar", f"Spending in the two plans{which}", "Part", "Cost", costs, y_format="money"),
    )


def _assumptions(inputs: Inputs) -> tuple[str, ...]:
    fleet, aim = inputs.fleet, "minimises"
    by_level = ", one Priority level at a time" if fleet.priority.is_listed else ""
    if inputs.count == "parts":
        aim = (
            f"brings the most parts to their MQR{by_level}, by closing the cheapest gaps. With any"
            " money left it minimises"
        )
    typed = "its Weight, or where that is blank, " if fleet.weight.is_listed else ""
    lines = [
        f"The goal program (GP) {aim} weighted units short{by_level}, then all units short, then"
        " cost. The integer program (LIP) meets every MQR at least cost.",
        f"A part's weight is {typed}{_WEIGHTS[inputs.weights]}.",
        *position.position_assumption(fleet),
    ]
    if inputs.budget is None:
        lines.append("No budget was given, so the plan meets every MQR.")
    return tuple(lines)
