"""These warnings say what a planner should check before sending the order."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.fleet.importance import mass_warning
from xlspares.planners.allocate.analyses.plan_checks import CheckedPlan
from xlspares.planners.allocate.inputs import Inputs
from xlspares.planners.allocate.solve import Plan
from xlspares.planners.core.report import money
from xlspares.planners.goals.goal import Achievement
from xlspares.planners.reporting import goal_report, notes

_YEARS_OF_USE = 10
_FEW_UNITS = 100
_NOTABLE_SHARE = 0.2


def plan_warnings(checked: CheckedPlan) -> list[Caution]:
    plan, free = checked.plan, checked.without_cover
    inputs, fleet = plan.inputs, plan.inputs.fleet
    every = np.ones(len(fleet), dtype=bool)
    has_target = inputs.goal.kind not in ("budget", "default")
    return [
        *inputs.pipelines.cautions,
        *notes.unpriced_warning(fleet, every, "its backorders are still counted"),
        *mass_warning(fleet),
        *_implausible_orders(inputs),
        *notes.repair_warnings(fleet, every & (not inputs.ignore_order_rules)),
        *_against_max_stock(inputs),
        *inputs.limits.cautions,
        *(_target_warnings(plan, free) if has_target else objective_warnings(plan)),
        *(_price_of_cover(plan, free) if free and not has_target else ()),
        *_long_lasting_orders(plan),
        *_beyond_recorded_use(plan),
        *_unspent(plan),
    ]


def objective_warnings(plan: Plan) -> Iterator[Caution]:
    inputs, importance = plan.inputs, plan.inputs.fleet.importance
    if inputs.goal.kind == "budget" and not plan.solution.feasible:
        return
    if inputs.objective == "availability":
        if (importance.weight != 1).any():
            yield goal_report.WEIGHT_UNUSED
    elif not importance.combined.any():
        text = "Every part has a Weight or a Criticality of 0, so none is worth buying."
        yield Concern.SUSPECT.caution(text)
    if inputs.objective == "requests" and np.all(inputs.pipelines.issue_quantity == 1):
        yield Concern.ADVICE.caution(
            "Every request is taken to be for one unit. Add an Issue quantity column for the parts"
            " that are drawn several at a time."
        )
    if plan.is_grounded:
        fewest = plan.solution.measure
        text = f"Every plan for this money gives 0% availability, so this has the fewest {fewest}."
        yield Concern.ODD_RESULT.caution(text)


def _target_warnings(plan: Plan, without_cover: Achievement | None) -> Iterator[Caution]:
    inputs, goal = plan.inputs, plan.inputs.goal
    if plan.solution.feasible and plan.lifts_cover:
        yield notes.COVER_LIFTED
    if without_cover:
        yield Concern.ADVICE.caution(
            f"Max cover makes this target dearer: with Max cover 0 it costs about"
            f" {money(without_cover.cost)}, by holding far more of some parts than they have ever"
            " needed."
        )
    yield from goal_report.target_warning(goal, inputs.fleet.importance)
    if inputs.objective not in ("ebo", goal.kind):
        yield Concern.UNUSED.caution(
            f"The objective {inputs.objective} is not used: a target is met in its own terms."
            " Give a budget to use it."
        )


def _implausible_orders(inputs: Inputs) -> Iterator[Caution]:
    fleet, lasting = inputs.fleet, _FEW_UNITS + _YEARS_OF_USE * inputs.pipelines.rate
    for fact in (fleet.on_order, fleet.in_repair, fleet.owed):
        text = (
            f'over {_YEARS_OF_USE} years of demand under "{fact.header}". Check that the'
            " column holds units, and not order numbers, dates or money"
        )
        yield from fact.warn(fact.values > lasting, Concern.SUSPECT, text)


def _against_max_stock(inputs: Inputs) -> Iterator[Caution]:
    parts, ceiling, max_stock = inputs.uncovered, inputs.limits.ceiling, inputs.fleet.max_stock
    text = "no order that reaches the minimum stock within Max stock. The minimum is met"
    yield from max_stock.warn(
        parts.least > np.maximum(ceiling, parts.held), Concern.ODD_RESULT, text
    )
    barred = (parts.sources.price > 0) & (parts.sources.largest_order == 0) & (parts.most < ceiling)
    text = "a smallest order that would pass Max stock, so none is bought. Raise it to allow one"
    yield from max_stock.warn(barred, Concern.LEFT_OUT, text)


def _long_lasting_orders(plan: Plan) -> list[Caution]:
    fleet, pipelines = plan.inputs.fleet, plan.inputs.pipelines
    lasting = _YEARS_OF_USE * np.fmax(pipelines.recorded_rate, 1)
    return (fleet.minimum_order if fleet.minimum_order.is_listed else fleet.pack_size).warn(
        (plan.orders.buy > 0)
        & pipelines.from_history
        & (plan.parts.sources.smallest_order > lasting),
        Concern.ODD_RESULT,
        f"a smallest order that would last over {_YEARS_OF_USE} years at the recorded use. The plan"
        " places it: ask the supplier for fewer, or bar it with a Max stock",
    )


def _beyond_recorded_use(plan: Plan) -> list[Caution]:
    inputs, history = plan.inputs, plan.inputs.fleet.history
    if history is None or not plan.achieved.cost:
        return []
    used = np.maximum(history.demand.sum(axis=1), plan.parts.least)
    beyond = np.clip(plan.stock - used, 0, plan.orders.buy) * inputs.pipelines.from_history
    share = float(beyond @ inputs.sources.price) / plan.achieved.cost
    text = (
        f"more stock than the whole history used. Those extra units take {share:.0%} of the money,"
        " to cover orders larger than any so far. A Max cover of 1 or 2 would cut them"
    )
    is_named = (beyond > 0) & (share > _NOTABLE_SHARE)
    return inputs.fleet.part_number.warn(is_named, Concern.ODD_RESULT, text)


def _price_of_cover(plan: Plan, without_cover: Achievement) -> list[Caution]:
    result = f"{goal_report.backorders_text(without_cover.ebo)} expected backorders"
    if without_cover.shows_availability:
        result += f" and {notes.percent(without_cover.availability or 0)} availability"
    return plan.inputs.fleet.part_number.warn(
        plan.held_back,
        Concern.ADVICE,
        f"reached Max cover. With Max cover 0, a budget of {money(plan.inputs.goal.value)} would"
        f" give {result}, by holding far more than the history has ever needed",
    )


def _unspent(plan: Plan) -> list[Caution]:
    ours = plan.achieved
    if (plan.solution.margin or 0) * ours.cost < 1 and plan.inputs.limits.cover:
        beyond_reach = float(plan.parts.loss(plan.parts.useful()).sum())
        ours = replace(ours, loss=ours.loss - beyond_reach)
    return goal_report.unspent_warning(plan.solution, ours)
