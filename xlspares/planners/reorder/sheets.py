"""These are the tables of the reorder levels."""

import numpy as np

from xlspares.planners.core.results import Field, ResultTable, shown_if
from xlspares.planners.reorder.solve import Levels, Plan
from xlspares.planners.reporting import notes, position
from xlspares.planners.reporting.notes import units_field

LONG_YEARS = 5
_MOST_CHANGES = 25


def levels_table(plan: Plan) -> ResultTable:
    ours, inputs = plan.ours, plan.inputs
    fleet, pipelines, is_priced = inputs.fleet, inputs.fleet.pipelines, ours.value is not None
    remarks = [None] * len(fleet) if pipelines.notes is None else pipelines.notes
    price = np.nan_to_num(inputs.price) if is_priced else inputs.price
    value = shown_if(is_priced, "Value of max stock")
    fields = (
        *notes.name_fields(fleet),
        Field("reorder_point", "Reorder point (min)", ours.point, "whole"),
        Field("order_quantity", "Order quantity", ours.policy.quantity, "whole"),
        units_field("max_stock", "Max stock", ours.max_stock, "{reorder_point}+{order_quantity}"),
        units_field("order_now", "Order now", plan.order_now),
        Field("fill_rate", "Fill rate", ours.fill_rates, "percent"),
        Field("ebo", "EBO (units)", ours.backorders, "precise", total=True),
        Field("protection_achieved", "Protection", ours.policy.protection(ours.point), "percent"),
        Field("unit_cost", shown_if(is_priced, "Cost of one"), inputs.price, "money"),
        Field("value", value, price * ours.max_stock, "money", "{max_stock}*{unit_cost}", True),
        position.on_hand_field(fleet),
        *position.position_fields(fleet),
        Field("rate", "Expected demand (a year)", pipelines.rate, "number"),
        Field("resupply_days", "Resupply (days)", pipelines.days, "whole"),
        Field("pipeline", "Lead-time demand (units)", pipelines.mean, "number"),
        *_own_fields(plan),
        Field("demand_note", shown_if(any(remarks), "Demand note"), remarks),
    )
    note = (
        "When on hand plus on order, less what is owed, falls to the reorder point, order the"
        " quantity, or as many of it as get back above. A reorder point of -1 means order only when"
        " a demand is waiting."
    )
    return ResultTable("plan", "Reorder levels", fields, note)


def _own_fields(plan: Plan) -> list[Field]:
    own, least, most = plan.own, plan.inputs.fleet.reorder_point, plan.inputs.fleet.max_stock
    fill_rates = own.fill_rates if own else [None] * len(most.values)
    return [
        Field("own_min", shown_if(least.is_listed, "Your Min"), least.values, "whole"),
        Field("own_max", shown_if(most.is_listed, "Your Max"), most.values, "whole"),
        Field("own_fill_rate", shown_if(own, "Your fill rate"), fill_rates, "percent"),
    ]


def orders_table(plan: Plan) -> ResultTable:
    inputs, ours = plan.inputs, plan.ours
    rows = np.flatnonzero(plan.order_now)
    risk = inputs.policy.due[rows].removed(inputs.fleet.position[rows])
    rows = rows[np.argsort(-risk, kind="stable")]
    is_priced, units = ours.value is not None, plan.order_now[rows]
    cost = np.nan_to_num(inputs.price[rows]) * units
    checks = [
        f"Lasts {years:,.0f} years" if years > LONG_YEARS else None
        for years in plan.years_of_use[rows]
    ]
    fields = (
        *notes.name_fields(inputs.fleet, rows),
        units_field("buy", "Order now", units),
        Field("unit_cost", shown_if(is_priced, "Cost of one"), inputs.price[rows], "money"),
        Field("cost", shown_if(is_priced, "Cost"), cost, "money", "{buy}*{unit_cost}", total=True),
        Field("position", "Stock position (units)", inputs.fleet.position[rows], "whole"),
        Field("reorder_point", "Reorder point", ours.point[rows], "whole"),
        Field("check", shown_if(any(checks), "Check"), checks),
    )
    note = "The parts at or below their reorder points, with the likeliest to run short first."
    return ResultTable("orders", "Reorder now", fields, note)


def compared(plan: Plan) -> dict[str, Levels]:
    others = {"The same fill rate on every part": plan.same_rate, "Your Min and Max": plan.own}
    return {"These levels": plan.ours} | {name: one for name, one in others.items() if one}


def comparison_table(plan: Plan) -> ResultTable:
    names, policies = zip(*compared(plan).items(), strict=True)
    is_priced = plan.ours.value is not None
    values = [levels.value for levels in policies]
    means = [levels.mean_value for levels in policies]
    fields = (
        Field("policy", "Levels", names),
        Field("fill_rate", "Fill rate", [levels.fill_rate for levels in policies], "percent"),
        Field("stock_value", shown_if(is_priced, "Value of max stock"), values, "money"),
        Field("mean_stock_value", shown_if(is_priced, "Mean value on hand"), means, "money"),
        Field("ebo", "EBO (units)", [levels.backorders.sum() for levels in policies], "number"),
        Field("orders", "Orders a year", [levels.orders_a_year for levels in policies], "whole"),
    )
    return ResultTable(
        "comparison", "Levels compared", fields, place="summary" if names[1:] else "nowhere"
    )


def changes_table(plan: Plan, own: Levels) -> ResultTable:
    """List the changes that move the greatest share of the money, or of the units issued."""
    ours, inputs = plan.ours, plan.inputs
    money = np.nan_to_num(inputs.price) * (ours.max_stock - own.max_stock)
    issued = inputs.fleet.pipelines.rate * (ours.fill_rates - own.fill_rates)
    weight = sum(np.abs(change) / max(np.abs(change).sum(), 1e-12) for change in (money, issued))
    rows = np.argsort(-np.asarray(weight), kind="stable")
    rows = rows[((ours.point != own.point) | (ours.max_stock != own.max_stock))[rows]]
    rows = rows[:_MOST_CHANGES]
    fleet, value = inputs.fleet, shown_if(ours.value is not None, "Change in value")
    fields = (
        *notes.name_fields(fleet, rows),
        Field("own_min", "Your Min", inputs.fleet.reorder_point.values[rows], "whole"),
        Field("own_max", "Your Max", fleet.max_stock.values[rows], "whole"),
        Field("reorder_point", "New min", ours.point[rows], "whole"),
        Field("max_stock", "New max", ours.max_stock[rows], "whole"),
        Field("own_fill_rate", "Your fill rate", own.fill_rates[rows], "percent"),
        Field("fill_rate", "New fill rate", ours.fill_rates[rows], "percent"),
        Field("value_change", value, money[rows], "money", total=True),
        Field("issued_change", "More issued at once (a year)", issued[rows], "number", total=True),
    )
    note = "The changes to your levels that move the most money or the most service, largest first."
    return ResultTable("changes", "Level changes", fields, note)
