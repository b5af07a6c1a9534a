"""This words the review of the MQRs, and lays out its sheet."""

from dataclasses import replace

import numpy as np

from xlspares.planners.allocate.analyses.mqr_review import Review
from xlspares.planners.allocate.report.comparison import result_text
from xlspares.planners.allocate.report.sheets import priority_field
from xlspares.planners.core.report import Figure, money
from xlspares.planners.core.results import Field, ResultTable
from xlspares.planners.reporting import notes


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
    orders = inputs.orders_to_reach(found.revised)
    cost = inputs.sources.total(orders.buy, orders.repair)
    note = (
        f"{sentence(found)} Reaching the revised ones from today's stock would cost"
        f" {money(cost)}. An MQR may have a reason that demand"
        " does not show, such as a deployment kit."
    )
    ordered = (replace(field, values=np.asarray(field.values)[rows]) for field in fields)
    fields_shown = (*notes.name_fields(inputs.fleet, rows), *ordered)
    return ResultTable("mqr_review", "MQR review", fields_shown, note)
