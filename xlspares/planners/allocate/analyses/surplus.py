"""Surplus is stock above what the plan would buy from nothing, at its own value for money."""

from dataclasses import replace

import numpy as np

from xlspares.models.arrays import Ints
from xlspares.models.stocking.parts import Parts
from xlspares.models.stocking.purchasing import Sources
from xlspares.planners.allocate.solve import Plan


def surplus_units(plan: Plan) -> Ints:
    inputs = plan.inputs
    candidates = (inputs.held > 0) & (plan.stock == inputs.held)
    if not candidates.any():
        return np.zeros_like(inputs.held)
    # Units that are in the pipeline on an average day are not there to be disposed of.
    in_pipeline = np.minimum(np.ceil(inputs.pipelines.mean), inputs.limits.ceiling)
    need = np.max([_need(plan), in_pipeline, inputs.limits.floor], axis=0)
    return np.where(candidates, np.maximum(inputs.held - need, 0), 0).astype(np.int64)


def _need(plan: Plan) -> Ints:
    """Return the larger of the stock that would be bought singly and that bought by the rules.

    A minimum order that is not worth placing does not make the units already held useless.
    """
    inputs, rules = plan.inputs, plan.inputs.sources
    ways = [Sources.of(rules.price)]
    if np.any(rules.smallest_order > 1):
        ways.append(Sources.of(rules.price, rules.pack, rules.smallest_order))
    stocks = [_bought_afresh(plan, sources) for sources in ways]
    known = [stock for stock in stocks if stock is not None] or [inputs.usual_protection]
    return np.where(rules.price > 0, np.max(known, axis=0), inputs.usual_protection)


def _bought_afresh(plan: Plan, sources: Sources) -> Ints | None:
    """Return the stock to buy from nothing, or None if the plan has no target and buys nothing."""
    inputs, own = plan.inputs, plan.parts
    # A part with no price could not be bought again, so it keeps its stock.
    held = np.where(sources.price > 0, 0, plan.stock)
    ceiling = inputs.limits.ceiling if plan.lifts_cover else inputs.limits.covered
    law = own.pipeline, own.variance_to_mean
    parts = Parts.of(
        *law, own.objective, sources, held, inputs.limits.floor, ceiling, own.scheduled
    )
    if plan.solution.feasible and plan.solution.goal.kind != "budget":
        found = replace(plan.search, parts=parts).reach(plan.solution.goal)
        return None if found is None else found.pick
    if plan.solution.margin is None or not plan.achieved.cost:
        return None
    margin = plan.solution.margin or _best_forgone(plan)
    return parts.best_at(margin, parts.least, parts.useful(), np.arange(len(held)))


def _best_forgone(plan: Plan) -> float:
    """Return the best gain for its price that was not bought, for a search that gave no margin."""
    parts, price = plan.parts, plan.parts.sources.price
    allowed = (plan.stock < parts.most) & (price > 0)
    return float(max(parts.gain(plan.stock)[allowed] / price[allowed], default=0.0))
