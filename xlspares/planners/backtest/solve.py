"""Four stocks chosen from the fitted periods, each replayed over the holdout."""

import time
from dataclasses import dataclass, replace

import numpy as np

from xlspares.errors import InputError
from xlspares.models.arrays import Floats, Ints
from xlspares.models.demand.replay import Replay, predicted_fill_rate, requests_waiting
from xlspares.planners.allocate import inputs as allocate
from xlspares.planners.allocate import solve as allocation
from xlspares.planners.allocate.analyses.likely_backorders import Likely, likely_backorders
from xlspares.planners.backtest.inputs import Inputs
from xlspares.planners.core.report import money
from xlspares.planners.spares.history_rates import record_of


@dataclass(frozen=True)
class Measures:
    ebo: float
    fill_rate: float
    weighted_ebo: float
    requests_waiting: float


@dataclass(frozen=True)
class Trial:
    cost: float
    predicted: Measures
    realised: Measures
    timeline: Floats
    """All the backorders at the end of each replayed period."""


@dataclass(frozen=True)
class Plan:
    inputs: Inputs
    budget: float
    lead: Floats
    """In periods."""
    chosen: allocation.Plan
    likely: Likely | None
    ours: Trial
    poisson: Trial
    rule: Trial
    current: Trial


def solve(inputs: Inputs) -> Plan:
    ours, poisson, history = inputs.ours, inputs.poisson, inputs.history
    budget = poisson.cost(poisson.rule_stock) if inputs.budget is None else inputs.budget
    lead = ours.pipelines.days / history.period_days
    replay = Replay.of(record_of(history), lead, inputs.holdout)
    known = history.known[:, -inputs.holdout :]
    weight, issue_quantity = ours.importance.combined, ours.pipelines.issue_quantity

    def measures(backorders: Floats, fill_rate: float, requests: Floats) -> Measures:
        return Measures(backorders.sum(), fill_rate, float(backorders @ weight), requests.sum())

    def trial(model: allocate.Inputs, stock: Ints) -> Trial:
        """`model` is the view of demand that makes the stock's promise."""
        parts, replayed = model.parts, replay.backorders(stock) * known
        promised, realised = (
            parts.backorders(stock),
            replayed.sum(axis=1) / known.sum(axis=1).clip(1),
        )
        promised_fill = predicted_fill_rate(parts.pipeline, parts.variance_to_mean, lead, stock)
        counted = requests_waiting(history.demand, replayed).mean(axis=1)
        waited = np.where(inputs.counts_requests, counted, realised / issue_quantity)
        return Trial(
            model.cost(stock),
            measures(promised, promised_fill, promised / issue_quantity),
            measures(realised, replay.fill_rate(stock), waited),
            replayed.sum(axis=0),
        )

    chosen = _spend(inputs, ours, budget)
    return Plan(
        inputs,
        budget,
        lead,
        chosen,
        likely_backorders(chosen, inputs.holdout),
        ours=trial(ours, chosen.stock),
        poisson=trial(poisson, _spend(inputs, poisson, budget).stock),
        rule=trial(poisson, poisson.rule_stock),
        current=trial(ours, ours.held),
    )


def _spend(inputs: Inputs, model: allocate.Inputs, budget: float) -> allocation.Plan:
    deadline = time.monotonic() + inputs.time_limit / 2
    plan = allocation.spend(replace(model, deadline=deadline), budget)
    if not plan.solution.feasible:
        least = money(plan.achieved.cost)
        text = f"The required minimum stocks alone cost {least}. Give at least that budget."
        raise InputError(inputs.settings.problem("budget", text))
    return plan
