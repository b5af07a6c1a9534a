"""What a planner should check before sending the order."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from xlspares.models.stocking import allocation
from xlspares.planners.allocate.solve import Plan
from xlspares.planners.core.report import money
from xlspares.planners.goals import goal_report
from xlspares.planners.reporting import notes
from xlspares.planners.spares import order_rules
from xlspares.planners.spares.importance import mass_warning

_YEARS_OF_USE = 10
_NOTABLY_BETTER, _NOTABLY_DEARER = 0.8, 1.1
_FEW_UNITS = 100
_NOTABLE_SHARE = 0.2


def plan_warnings(plan: Plan) -> list[str]:
    inputs, table = plan.inputs, plan.inputs.table
    every = np.ones(len(table), dtype=bool)
    has_target = inputs.goal.kind not in ("budget", "default")
    return [
        *inputs.pipelines.warnings,
        *notes.unpriced_warning(table, every, "its backorders are still counted"),
        *mass_warning(table),
        *_implausible_orders(plan),
        *order_rules.repair_warnings(table, every & (not inputs.ignore_order_rules)),
        *inputs.limits.warnings(table, inputs.uncovered),
        *(_target_warnings(plan) if has_target else objective_warnings(plan)),
        *_price_of_cover(plan),
        *_long_lasting_orders(plan),
        *_beyond_recorded_use(plan),
        *_unspent(plan),
    ]


def objective_warnings(plan: Plan) -> Iterator[str]:
    inputs, importance = plan.inputs, plan.inputs.importance
    if inputs.goal.kind == "budget" and not plan.solution.feasible:
        return
    if inputs.objective == "availability":
        if (importance.weight != 1).any():
            yield goal_report.WEIGHT_UNUSED
    elif not importance.combined.any():
        yield "Every part has a Weight or a Criticality of 0, so none is worth buying."
    if inputs.objective == "requests" and np.all(inputs.pipelines.issue_quantity == 1):
        yield (
            "Every request is taken to be for one unit. Add an Issue quantity column for the parts"
            " that are drawn several at a time."
        )
    if plan.is_grounded:
        fewest = plan.solution.measure
        yield f"Every plan for this money gives 0% availability, so this has the fewest {fewest}."


def _target_warnings(plan: Plan) -> Iterator[str]:
    inputs, goal = plan.inputs, plan.inputs.goal
    if plan.solution.feasible and plan.lifts_cover:
        yield "The target cannot be met within Max cover, so that limit is lifted."
    elif plan.solution.feasible and plan.held_back.any():
        aimed, loss = plan.search.aimed_at(goal)
        uncovered = replace(inputs.uncovered, objective=aimed.objective)
        free = allocation.for_target(uncovered, loss, "marginal")
        if free is not None and plan.achieved.cost > _NOTABLY_DEARER * free.value:
            yield (
                f"Max cover makes this target dearer: with Max cover 0 it costs about"
                f" {money(free.value)}, by holding far more of some parts than they have ever"
                " needed."
            )
    yield from goal_report.target_warning(goal, inputs.importance)
    if inputs.objective not in ("ebo", goal.kind):
        yield (
            f"The objective {inputs.objective} is not used: a target is met in its own terms."
            " Give a budget to use it."
        )


def _implausible_orders(plan: Plan) -> Iterator[str]:
    table, lasting = plan.inputs.table, _FEW_UNITS + _YEARS_OF_USE * plan.inputs.pipelines.rate
    for key in ("on_order", "in_repair", "owed"):
        text = (
            f'over {_YEARS_OF_USE} years of demand under "{table.headers.get(key)}". Check that the'
            " column holds units, and not order numbers, dates or money"
        )
        yield from notes.about_parts(table, key, table[key] > lasting, text)


def _long_lasting_orders(plan: Plan) -> list[str]:
    table, pipelines = plan.inputs.table, plan.inputs.pipelines
    lasting = plan.parts.sources.smallest_order > _YEARS_OF_USE * np.fmax(
        pipelines.recorded_rate, 1
    )
    return notes.about_parts(
        table,
        "minimum_order" if table.has("minimum_order") else "pack_size",
        (plan.orders[0] > 0) & pipelines.from_history & lasting,
        f"a smallest order that would last over {_YEARS_OF_USE} years at the recorded use. The plan"
        " places it: ask the supplier for fewer, or bar it with a Max stock",
    )


def _beyond_recorded_use(plan: Plan) -> list[str]:
    inputs, history = plan.inputs, plan.inputs.table.history
    if history is None or not plan.achieved.cost:
        return []
    used = np.maximum(history.demand.sum(axis=1), plan.parts.least)
    beyond = np.clip(plan.stock - used, 0, plan.orders[0]) * inputs.pipelines.from_history
    share = float(beyond @ inputs.sources.price) / plan.achieved.cost
    text = (
        f"more stock than the whole history used. Those extra units take {share:.0%} of the money,"
        " to cover orders larger than any so far. A Max cover of 1 or 2 would cut them"
    )
    is_named = (beyond > 0) & (share > _NOTABLE_SHARE)
    return notes.about_parts(inputs.table, "part_number", is_named, text)


def _price_of_cover(plan: Plan) -> list[str]:
    """Where Max cover does the plan notable harm, the same money is tried without it."""
    inputs, aim, ours = plan.inputs, plan.solution.goal, plan.achieved
    if aim.kind != "budget" or not inputs.limits.cover or not plan.solution.feasible:
        return []
    stopped = plan.held_back
    objective = plan.parts.objective
    stopped_loss = objective.finite_loss(plan.backorders)[stopped].sum()
    if stopped_loss <= max((1 - _NOTABLY_BETTER) * ours.loss, 0.01):
        return []
    parts = replace(inputs.uncovered, objective=objective)
    found = allocation.for_budget(parts, aim.value, "exact", inputs.time_left)
    if found is None or found.value > _NOTABLY_BETTER * ours.loss:
        return []
    free = inputs.achieving(0.0, parts.backorders(found.stock), objective)
    result = f"{goal_report.backorders_text(free.ebo)} expected backorders"
    if free.shows_availability:
        result += f" and {notes.percent(free.availability or 0)} availability"
    return notes.about_parts(
        inputs.table,
        "part_number",
        stopped,
        f"reached Max cover. With Max cover 0, a budget of {money(aim.value)} would give"
        f" {result}, by holding far more than the history has ever needed",
    )


def _unspent(plan: Plan) -> list[str]:
    ours = plan.achieved
    if (plan.solution.margin or 0) * ours.cost < 1 and plan.inputs.limits.cover:
        beyond_reach = float(plan.parts.loss(plan.parts.useful()).sum())
        ours = replace(ours, loss=ours.loss - beyond_reach)
    return goal_report.unspent_warning(plan.solution, ours)
