"""Where demand comes from history, a stock's backorders are likely to fall within a range."""

from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Floats, Ints
from xlspares.models.demand import likely_range
from xlspares.models.demand.likely_range import Outlook
from xlspares.models.stocking.backorders import spares_needed
from xlspares.planners.allocate.solve import Plan

_HORIZON_DAYS = 730


@dataclass(frozen=True)
class Likely:
    low: float
    high: float


def likely_backorders(plan: Plan, periods: int | None = None) -> Likely | None:
    """Return the range of their mean over some periods, by the auto model whatever the plan's."""
    pipelines = plan.inputs.pipelines
    if (learned := pipelines.learned) is None or not plan.solution.feasible:
        return None
    own, period_days, due = learned.which, learned.history.period_days, pipelines.due_in
    days = periods * period_days if periods else _HORIZON_DAYS
    spans = days / np.maximum(pipelines.days, period_days)
    spare = plan.stock - (0 if due.scheduled is None else np.rint(due.scheduled).astype(np.int64))
    mean, ratio, error = due.random.copy(), due.variance_to_mean.copy(), np.zeros(len(own))
    found = learned.forecast
    mean[own], error[own] = found.rate * learned.lead * learned.pace, found.rate_cv2
    ratio[own] = np.maximum(found.variance_to_mean, ratio[own])
    from_history, stated = (
        Outlook.of(mean[k], ratio[k], error[k], spare[k], spans[k]) for k in (own, ~own)
    )
    rule = _rule(plan, spare)
    past = likely_range.past_trial(learned.record, learned.lead, learned.past_models, rule)
    exposed = likely_range.Exposed.of(mean[own], ratio[own], spare[own])
    low, high = likely_range.likely_range(
        from_history, likely_range.list_error(learned.record, past, exposed), stated
    )
    # Less than one unit short in one period cannot be seen, and is none.
    return Likely(low if low * days > period_days else 0.0, high)


def _rule(plan: Plan, spare: Ints) -> likely_range.Stocking:
    """Return a rule that stocks each part up to the same worth for its price as the plan does."""
    parts, pipelines = plan.parts, plan.inputs.pipelines
    assert pipelines.learned is not None
    own, price, weight = pipelines.learned.which, parts.sources.price, parts.objective.weight
    bought = np.flatnonzero((plan.stock > parts.least) & (price > 0))
    last, after = (parts.gain(plan.stock[bought] - k, bought) for k in (1, 0))
    worth = np.median(np.sqrt(last * after) / price[bought]) if len(bought) else np.inf
    risk = np.clip(worth * np.maximum(price, 1e-300) / np.maximum(weight, 1e-9), 1e-9, 1)[own]
    least, most = ((limit + spare - plan.stock)[own] for limit in (parts.least, parts.most))

    def stocking(due: Floats, ratio: Floats) -> Ints:
        wanted = spares_needed(due, 1 - risk, ratio if pipelines.is_forecast else 1.0)
        return np.clip(wanted, least, most).astype(np.int64)

    return stocking
