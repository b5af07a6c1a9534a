"""The review finds the MQRs that are too low or too high for the flying that they protect.

The MQRs are taken as a stock with a value, and set beside the best stock of no greater value.
"""

import functools
from dataclasses import dataclass, replace

import numpy as np

from xlspares.models.arrays import Floats, Ints
from xlspares.models.stocking import allocation
from xlspares.models.stocking.parts import Parts
from xlspares.models.stocking.purchasing import Sources
from xlspares.planners.allocate.analyses.baselines import Alternative
from xlspares.planners.allocate.solve import Plan
from xlspares.planners.core.run_context import Run

_VERDICTS = np.array(["Too high", "A little high", "About right", "A little low", "Too low"])
_MUCH = 0.02
_WORTH_ADDING = 1e-3
"""No MQR is raised to remove fewer backorders than this."""


@dataclass(frozen=True)
class Review:
    plan: Plan
    revised: Ints
    before: Alternative
    after: Alternative

    @property
    def change(self) -> Ints:
        return self.revised - self.plan.inputs.limits.mqr

    @functools.cached_property
    def removed(self) -> Floats:
        parts = self.plan.parts
        return parts.backorders(self.plan.inputs.limits.mqr) - parts.backorders(self.revised)

    @functools.cached_property
    def matters(self) -> Floats:
        """Return each rise's share of all that rises gain, and each cut's of all that cuts free."""
        inputs = self.plan.inputs
        gained = np.maximum(inputs.fleet.importance.combined * self.removed, 0)
        freed = np.maximum(-self.change * inputs.sources.price, 0)
        return gained / max(gained.sum(), 1e-300) + freed / max(freed.sum(), 1e-300)

    @property
    def verdicts(self) -> np.ndarray:
        is_much = self.matters >= min(_MUCH, 0.5 / max(int(np.count_nonzero(self.change)), 1))
        return _VERDICTS[2 + np.sign(self.change) * (1 + is_much)]


def review_mqrs(plan: Plan, run: Run) -> Review | None:
    inputs, due = plan.inputs, plan.parts.due_in
    limits, singly = inputs.limits, Sources.of(inputs.sources.price)
    mqr, none = limits.mqr, 0 * limits.mqr
    if not (value := singly.total(mqr, none)):
        return None
    # A part that has no price cannot be weighed against the others, and keeps its MQR.
    held = np.where(singly.price > 0, 0, mqr)
    floor = np.maximum(np.minimum(limits.floor_without_mqr, mqr), held)
    ceiling = np.maximum(np.minimum(limits.covered, due.spares_needed(1 - _WORTH_ADDING)), mqr)
    law = due.mean, due.variance_to_mean, plan.parts.objective
    parts = Parts.of(*law, singly, held, floor, ceiling, due.scheduled)
    if (best := allocation.for_budget(parts, value, "exact", run.time_left)) is None:
        return None
    before, after = (Alternative.beside(plan, s, singly.total(s, none)) for s in (mqr, best.stock))
    found = Review(plan, best.stock, before, after)
    is_better = (after.achieved.loss, after.cost) < (before.achieved.loss + 1e-9, before.cost)
    return found if is_better else replace(found, revised=mqr, after=before)
