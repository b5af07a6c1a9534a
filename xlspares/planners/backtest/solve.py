"""Four stocks are chosen from the fitted periods, and each is replayed over the holdout."""

from dataclasses import dataclass

import numpy as np

from xlspares.errors import InputError
from xlspares.fleet.demand.history_rates import record_of
from xlspares.models.arrays import Floats, Ints
from xlspares.models.demand.replay import Replay, predicted_fill_rate, requests_waiting
from xlspares.planners.allocate import inputs as allocate
from xlspares.planners.allocate import solve as allocation
from xlspares.planners.allocate.analyses.likely_backorders import Likely, likely_backorders
from xlspares.planners.backtest.inputs import Inputs
from xlspares.planners.core.report import money
from xlspares.planners.core.run_context import Run
from xlspares.planners.goals.settings import BUDGET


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
    """This has all the backorders at the end of each replayed period."""


@dataclass(frozen=True)
class Plan:
    inputs: Inputs
    budget: float
    lead: Floats
    """This is each part's resupply time, in periods."""
    chosen: allocation.Plan
    likely: Likely | None
    ours: Trial
    poisson: Trial
    rule: Trial
    current: Trial


def solve(inputs: Inputs, run: Run) -> Plan:
    ours, poisson, history = inputs.ours, inputs.poisson, inputs.history
    budget = poisson.cost(poisson.rule_stock) if inputs.budget is None else inputs.budget
    lead = ours.pipelines.days / history.period_days
    replay = Replay.of(record_of(history), lead, inputs.holdout)
    known = history.known[:, -inputs.holdout :]
    weight, issue_quantity = ours.fleet.importance.combined, ours.pipelines.issue_quantity

    def measures(backorders: Floats, fill_rate: float, requests: Floats) -> Measures:
        return Measures(backorders.sum(), fill_rate, float(backorders @ weight), requests.sum())

    def trial(model: allocate.Inputs, stock: Ints) -> Trial:
        """Replay a stock, beside what it promises under one `model` of demand."""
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

    chosen = _spend(inputs, ours, run, budget)
    return Plan(
        inputs,
        budget,
        lead,
        chosen,
        likely_backorders(chosen, inputs.holdout),
        ours=trial(ours, chosen.stock),
        poisson=trial(poisson, _spend(inputs, poisson, run, budget).stock),
        rule=trial(poisson, poisson.rule_stock),
        current=trial(ours, ours.held),
    )


def _spend(inputs: Inputs, model: allocate.Inputs, run: Run, budget: float) -> allocation.Plan:
    plan = allocation.spend(model, run.share(1 / 2), budget)
    if not plan.solution.feasible:
        least = money(plan.achieved.cost)
        text = f"The required minimum stocks alone cost {least}. Give at least that budget."
        raise InputError(inputs.settings.problem(BUDGET, text))
    return plan
