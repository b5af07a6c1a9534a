"""Which MQRs are too low or too high for the flying that they protect.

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
from xlspares.planners.allocate.comparison import result_text
from xlspares.planners.allocate.sheets import priority_field
from xlspares.planners.allocate.solve import Plan
from xlspares.planners.core.report import Figure, money
from xlspares.planners.core.results import Field, ResultTable
from xlspares.planners.reporting import notes

_VERDICTS = np.array(["Too high", "A little high", "About right", "A little low", "Too low"])
_MUCH = 0.02
_WORTH_ADDING = 1e-3
"""Backorders. No MQR is raised to remove fewer."""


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
        """A rise's share of all that rises gain, or a cut's share of all that cuts free."""
        inputs = self.plan.inputs
        gained = np.maximum(inputs.importance.combined * self.removed, 0)
        freed = np.maximum(-self.change * inputs.sources.price, 0)
        return gained / max(gained.sum(), 1e-300) + freed / max(freed.sum(), 1e-300)

    @property
    def verdicts(self) -> np.ndarray:
        is_much = self.matters >= min(_MUCH, 0.5 / max(int(np.count_nonzero(self.change)), 1))
        return _VERDICTS[2 + np.sign(self.change) * (1 + is_much)]


def review(plan: Plan) -> Review | None:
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
    if (best := allocation.for_budget(parts, value, "exact", inputs.time_left)) is None:
        return None
    before, after = (Alternative.beside(plan, s, singly.total(s, none)) for s in (mqr, best.stock))
    found = Review(plan, best.stock, before, after)
    is_better = (after.achieved.loss, after.cost) < (before.achieved.loss + 1e-9, before.cost)
    return found if is_better else replace(found, revised=mqr, after=before)


def sentence(found: Review) -> str:
    low, high = (int((found.verdicts == words).sum()) for words in ("Too low", "Too high"))
    before, after = (result_text(found.plan, one) for one in (found.before, found.after))
    if not low and not high:
        return f"No other MQRs of the same value would give more than these do: {before}."
    counts = " and ".join(
        f"{count:,} {'is' if count == 1 else 'are'} too {words}"
        for count, words in ((low, "low"), (high, "high"))
        if count
    )
    freed = found.before.cost - found.after.cost
    worth = f"{money(freed)} less" if freed > 0.005 * found.before.cost else "no more"
    return (
        f"Of the MQRs, {counts}: a stock"
        f" of exactly the MQRs gives {before}, and revised ones worth {worth} would give {after}."
    )


def figures(found: Review | None) -> list[Figure]:
    results = {"mqr": found and found.before, "revised_mqr": found and found.after}
    return [
        Figure(f"{name}_{key}", result and getattr(result.achieved, measure))
        for name, result in results.items()
        for key, measure in (("value", "cost"), ("ebo", "ebo"), ("availability", "availability"))
    ]


def table(found: Review) -> ResultTable:
    inputs, parts, change = found.plan.inputs, found.plan.parts, found.change
    mqr, due = inputs.limits.mqr, parts.due_in
    value = change * inputs.sources.price
    rows = np.lexsort((-found.matters, change < 0, ~np.char.startswith(found.verdicts, "Too")))
    fields = (
        Field("verdict", "The MQR is", found.verdicts),
        Field("mqr", "MQR (units)", mqr, "whole"),
        Field("revised_mqr", "Revised (units)", found.revised, "whole"),
        Field("pipeline", "Pipeline (units)", due.mean, "number"),
        Field("protection", "Protection at MQR", due.protection(mqr), "percent"),
        Field("revised_protection", "Protection revised", due.protection(found.revised), "percent"),
        Field("ebo_removed", "EBO removed (units)", found.removed, "precise", total=True),
        Field("value_change", "Change in value", value, "money", total=True),
        priority_field(inputs),
    )
    cost = inputs.sources.total(*inputs.orders_to_reach(found.revised))
    note = (
        f"{sentence(found)} Reaching the revised ones from today's stock would cost"
        f" {money(cost)}. An MQR may have a reason that demand"
        " does not show, such as a deployment kit."
    )
    ordered = (replace(field, values=np.asarray(field.values)[rows]) for field in fields)
    fields_shown = (*notes.name_fields(inputs.table, rows), *ordered)
    return ResultTable("mqr_review", "MQR review", fields_shown, note)
