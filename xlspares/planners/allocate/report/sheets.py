"""These are the allocation's tables. Released columns keep their places, so new ones go last."""

from dataclasses import replace

import numpy as np

from xlspares.models.arrays import Ints
from xlspares.planners.allocate.analyses.study import Study
from xlspares.planners.allocate.inputs import Inputs
from xlspares.planners.allocate.solve import Plan
from xlspares.planners.core.report import money
from xlspares.planners.core.results import Field, ResultTable, shown_if
from xlspares.planners.reporting import notes, position
from xlspares.planners.reporting.notes import units_field
from xlspares.tables.text.phrases import counted


def stock_plan(plan: Plan, surplus: Ints) -> ResultTable:
    inputs, parts, stock = plan.inputs, plan.parts, plan.stock
    fleet, pipelines = inputs.fleet, inputs.pipelines
    buy, cost, unit_cost, repair, repair_cost = _order_fields(plan, notes.ALL)
    added = "+{buy}+{repair}" if repair.header else "+{buy}"
    protection = parts.due_in.protection(stock)
    fields = (
        *notes.name_fields(fleet),
        units_field("stock", "Stock", stock, position.position_formula(fleet) + added),
        buy,
        cost,
        Field("ebo", "EBO (units)", plan.backorders, "precise", total=True),
        Field("fill_rate", "Fill rate", pipelines.fill_rates(stock), "percent"),
        Field("protection", "Protection", protection, "percent"),
        position.on_hand_field(fleet),
        unit_cost,
        *_demand_fields(inputs),
        repair,
        repair_cost,
        *position.position_fields(fleet),
        units_field("surplus", "Surplus", surplus, shown=inputs.held.any()),
        *_rule_fields(plan, notes.ALL),
        *_importance_fields(inputs),
        *_later_demand_fields(inputs),
    )
    note = (
        "Pipeline: mean units in repair or on order. Fill rate: share of units issued at once."
        " Protection: chance that none is backordered."
    )
    if repair.header:
        note += " Stock and Cost include the repairs, which are further to the right."
    return ResultTable("plan", "Stock plan", fields, note)


def _demand_fields(inputs: Inputs) -> list[Field]:
    found, patterns = inputs.pipelines, inputs.pipelines.patterns
    recorded = shown_if(inputs.fleet.history, "Average in history (a year)")
    random = 1 - found.scheduled / np.maximum(found.rate, 1e-300)
    names = [None] * len(found.rate) if patterns is None else patterns
    return [
        Field("rate", "Expected demand (a year)", found.rate, "number"),
        Field("recorded_rate", recorded, found.recorded_rate, "number"),
        Field("resupply_days", "Resupply (days)", found.days, "whole"),
        Field("pipeline", "Pipeline (units)", inputs.parts.pipeline, "number"),
        Field("variance_to_mean", "Variance to mean", found.variance_to_mean * random, "number"),
        Field("pattern", shown_if(patterns is not None, "Pattern"), names),
    ]


def _later_demand_fields(inputs: Inputs) -> list[Field]:
    found = inputs.pipelines
    notes = [None] * len(found.rate) if found.notes is None else found.notes
    scheduled = shown_if(found.scheduled.any(), "Of the demand, scheduled")
    return [
        Field("scheduled", scheduled, found.scheduled, "number"),
        Field("demand_note", shown_if(any(notes), "Demand note"), notes),
    ]


def _importance_fields(inputs: Inputs) -> list[Field]:
    fleet = inputs.fleet
    importance, issued = fleet.importance, fleet.pipelines.issue_quantity
    criticality = shown_if(fleet.criticality.is_listed, "Criticality")
    return [
        Field("criticality", criticality, importance.criticality, "percent"),
        Field("weight", shown_if(fleet.weight.is_listed, "Weight"), importance.weight, "number"),
        Field(
            "issue_quantity", shown_if(np.any(issued != 1), "Units in a request"), issued, "number"
        ),
    ]


def _order_fields(plan: Plan, rows: notes.Rows) -> tuple[Field, Field, Field, Field, Field]:
    """Return the columns for buy, cost, unit cost, repair and repair cost."""
    sources, buy, repair = plan.parts.sources, plan.orders.buy, plan.orders.repair
    can_repair = bool(sources.repairable.any())
    repairs = units_field("repair", "Repair", repair[rows], shown=can_repair)
    if repair.any():
        unseen = (
            f"The plan also repairs {counted(repair.sum(), 'unit')} of"
            f" {counted((repair > 0).sum(), 'part')} for {money(sources.total(0 * buy, repair))},"
            " which count in each part's stock and cost."
        )
        repairs = replace(repairs, if_unseen=unseen)
    repair_cost = notes.echo(plan.inputs.fleet.repair_cost, "Cost of one repair", "money", rows)
    return (
        units_field("buy", "Buy", buy[rows]),
        notes.cost_field(sources.cost(buy, repair)[rows], can_repair),
        Field("unit_cost", "Cost of one", sources.price[rows], "money"),
        repairs,
        repair_cost if can_repair else replace(repair_cost, header=""),
    )


def _rule_fields(plan: Plan, rows: notes.Rows) -> list[Field]:
    """Return the columns that explain an order that looks too large."""
    sources = plan.parts.sources
    pack, smallest = sources.pack[rows], sources.smallest_order[rows]
    has_minimum = np.any(sources.smallest_order > sources.pack)
    return [
        Field("pack_size", "Pack size" if np.any(sources.pack > 1) else "", pack, "whole"),
        Field("minimum_order", "Minimum order" if has_minimum else "", smallest, "whole"),
    ]


def priority_field(inputs: Inputs) -> Field:
    header = shown_if(inputs.limits.has_priority, "Priority")
    return Field("priority", header, inputs.fleet.priority.values, "whole")


def buy_list(plan: Plan) -> ResultTable:
    inputs, objective = plan.inputs, plan.parts.objective
    rows = np.flatnonzero(plan.stock > inputs.held)
    before, after = inputs.held_backorders[rows], plan.backorders[rows]
    spent = plan.parts.sources.cost(plan.orders.buy, plan.orders.repair)[rows]
    gain = objective.finite_loss(before, rows) - objective.finite_loss(after, rows)
    value = np.divide(gain, spent, out=np.full(len(rows), np.inf), where=spent > 0)
    order = np.argsort(-value, kind="stable")
    rows = rows[order]
    buy, cost, unit_cost, repair, repair_cost = _order_fields(plan, rows)
    fields = (
        Field("rank", "Rank", np.arange(1, len(rows) + 1), "whole"),
        *notes.name_fields(inputs.fleet, rows),
        buy,
        unit_cost,
        cost,
        Field("ebo_removed", "EBO removed (units)", (before - after)[order], "precise", total=True),
        Field("running_cost", "Planned cost so far", np.cumsum(spent[order]), "money"),
        repair,
        repair_cost,
        *_rule_fields(plan, rows),
    )
    what = "The purchases and repairs" if repair.header else "The purchases"
    note = f"{what}, with the most {plan.solution.measure} removed for the money first."
    note += " It stays as planned: try other quantities on the Stock plan."
    if repair.header:
        note += " Cost includes the repairs, which are on the right."
    return ResultTable("buy_list", "Buy list", fields, note)


def surplus_list(plan: Plan, surplus: Ints) -> ResultTable:
    inputs = plan.inputs
    value = surplus * inputs.sources.price
    rows = np.flatnonzero(surplus)
    rows = rows[np.argsort(-value[rows], kind="stable")]
    fleet = inputs.fleet
    coming = np.minimum(surplus, fleet.on_order.values.astype(np.int64))[rows]
    fields = (
        *notes.name_fields(fleet, rows),
        Field("position", "Stock (units)", inputs.held[rows], "whole"),
        Field("need", "Needed (units)", (inputs.held - surplus)[rows], "whole"),
        units_field("surplus", "Surplus", surplus[rows]),
        Field("unit_cost", "Cost of one", inputs.sources.price[rows], "money"),
        Field("value", "Value", value[rows], "money", "{surplus}*{unit_cost}", total=True),
        units_field("on_order", "Of it, still on order", coming, shown=fleet.on_order.is_listed),
        notes.echo(fleet.mqr, "MQR (units)", "whole", rows),
    )
    note = (
        "Stock that this plan would not buy today, with the most valuable first. It still gives"
        " some protection, which the plan counts on. A larger budget would call less of it surplus."
    )
    if inputs.fleet.mqr.is_listed and not inputs.limits.keep_mqr:
        note += " Stock within an MQR can be surplus too, unless Keep MQR is on."
    return ResultTable("surplus", "Surplus", fields, note)


def marginal_steps(study: Study) -> ResultTable:
    plan, steps = study.plan, study.steps
    inputs, parts, part = plan.inputs, plan.parts, steps.part
    removed = inputs.parts.gain(steps.before, part, steps.after - steps.before)
    start = parts.backorders(steps.start).sum() if len(part) else 0.0
    sunk = inputs.cost(steps.start, parts) if len(part) else 0.0
    ratio = "EBO" if plan.solution.is_plain else plan.solution.measure.capitalize()
    fields = (
        Field("step", "Step", np.arange(1, len(part) + 1), "whole"),
        *notes.name_fields(inputs.fleet, part),
        Field("stock", "Its stock (units)", steps.after, "whole"),
        Field("ebo_removed", "EBO removed (units)", removed, "precise"),
        Field("ratio", f"{ratio} removed per unit of money", steps.gain / steps.cost, "scientific"),
        Field("cost", "Cost so far", sunk + np.cumsum(steps.cost), "money"),
        Field("ebo", "EBO left (units)", np.maximum(start - np.cumsum(removed), 0), "precise"),
    )
    what = "repair or order" if parts.sources.has_rules else "unit"
    note = (
        f"Each step takes the affordable {what} that removes the most {plan.solution.measure} for"
        " its price."
    )
    if len(part) and (steps.after - steps.before).sum() < (plan.stock - steps.start).sum():
        note += f" Only the first {len(part):,} steps are shown."
    return ResultTable("steps", "Marginal steps", fields, note)
