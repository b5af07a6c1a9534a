"""What a planner should know before trusting an order."""

from collections.abc import Iterator

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.fleet.position import OWED
from xlspares.models.arrays import Bools
from xlspares.planners.order.schema import (
    FAILURES,
    FAILURES_SD,
    HORIZON,
    INSTALLED,
    LEAD_TIME,
    LIFE_SD,
)
from xlspares.planners.order.solve import Plan
from xlspares.planners.reporting.notes import unpriced_warning
from xlspares.tables.text.phrases import counted

_MUCH = 0.1
_PAPERS = {
    OWED: "more owed than held. The quantity allows for that, but the timing does not: order the"
    " units owed now",
    HORIZON: "a mean life that ends after the horizon, so the model sees little or no shortage."
    " Use the renewal model",
    FAILURES_SD: "a normal count so wide that much of it is negative, which distorts the cost",
    INSTALLED: "as many failures as installed units, but the improved model has each unit fail"
    " once. Use the renewal model",
}
_WIDE_LIFE = "a normal life so wide that much of it is negative. Use a weibull or lognormal life"
_UNCHECKED = (
    "which the basic model does not allow for, so its order and cost may be far out. Type the"
    " Installed units, and the renewal model will check them"
)
_LATE = "a lead time that ends after the best day to arrive, so order now, and expect some shortage"
_TOO_LATE = "no order, since one could arrive only when it is too late to pay within the Horizon"


def warnings(plan: Plan) -> Iterator[Caution]:
    table, book, orders = plan.inputs.table, plan.inputs.book, plan.orders
    by_paper = ~np.isin(np.arange(len(table)), list(plan.curves))
    yield from table.about_parts(LEAD_TIME, is_late(plan), Concern.ODD_RESULT, _LATE)
    will_fail = book.failures.copy()
    for part, verdict in plan.verdicts.items():
        will_fail[part] = verdict.failures if verdict.curve else will_fail[part]
    would_pay = book.shortage_cost * book.horizon > book.unit_cost
    cannot_pay = book.shortage_cost * (book.horizon - book.lead_time) <= book.unit_cost
    is_stranded = (orders.whole == 0) & (will_fail > book.stock) & would_pay & cannot_pay
    yield from table.about_parts(LEAD_TIME, is_stranded, Concern.ODD_RESULT, _TOO_LATE)
    yield from _disagreements(plan)
    for fault, which in _failed_assumptions(plan):
        text = f"{fault}, {_UNCHECKED}"
        yield from table.about_parts(INSTALLED, which, Concern.ODD_RESULT, text)
    doubtful = {
        OWED: book.stock < 0,
        HORIZON: (book.each(lambda o: o.life.mean_left) >= book.horizon) & plan.inputs.is_chosen,
        FAILURES_SD: (book.counts == "normal") & (book.failures_sd > book.failures / 2),
        INSTALLED: (book.model == "improved") & (book.failures >= book.installed),
    }
    for column, text in _PAPERS.items():
        yield from table.about_parts(column, doubtful[column] & by_paper, Concern.ODD_RESULT, text)
    is_wide = (book.life_kind == "normal") & (book.life_sd > book.mean_life / 2)
    yield from table.about_parts(LIFE_SD, is_wide, Concern.SUSPECT, _WIDE_LIFE)
    yield from unpriced_warning(plan.inputs.parts, will_fail > 0, "its shortage is still counted")


def is_late(plan: Plan) -> Bools:
    return (plan.order_day <= 0) & (plan.inputs.book.lead_time > 0)


def doubts(plan: Plan) -> np.ndarray:
    """For each part whose order nothing has checked, why it may be far out, or else None."""
    found = np.full(len(plan.is_renewal), None)
    for fault, which in _failed_assumptions(plan):
        found[which] = f"Not checked, and has {fault}"
    for part, verdict in plan.verdicts.items():
        if verdict.unagreed:
            units = counted(verdict.unagreed.best, "unit")
            found[part] = f"Its inputs disagree. By its installed units and life, order {units}"
    return found


def _disagreements(plan: Plan) -> list[Caution]:
    table, book = plan.inputs.table, plan.inputs.book
    parts = [part for part, verdict in plan.verdicts.items() if verdict.unagreed]
    if not parts:
        return []
    text = (
        "Mean failures that its Installed units and life do not bear out"
        f" ({book.failures[parts[0]]:,.4g} against {plan.verdicts[parts[0]].failures:,.4g}"
        f"{' for the first' if parts[1:] else ''}), so its order is not checked. Correct one of"
        " them, or clear Mean failures to plan by the renewal model"
    )
    return table.about_parts(FAILURES, np.isin(np.arange(len(table)), parts), Concern.SUSPECT, text)


def _failed_assumptions(plan: Plan) -> Iterator[tuple[str, Bools]]:
    """The paper has all the failures come together, and the order come before them."""
    book = plan.inputs.book
    outlasting = book.each(lambda orders: orders.life.surviving(orders.horizon))
    spare_lasts = book.horizon - book.each(lambda orders: orders.life.mean_left)
    waiting = book.each(lambda orders, day: orders.life.surviving(day), book.lead_time)
    faults = {
        "many units that outlast the Horizon": outlasting > _MUCH,
        "spares that may fail in their turn": spare_lasts > book.mean_life - 2 * book.life_sd,
        "stock that puts off the need": book.stock > _MUCH * book.failures,
        "failures that come before an order can": waiting < 1 - _MUCH,
    }
    left = np.isnan(book.installed) & (book.failures > 0) & (not plan.inputs.is_chosen)
    for fault, which in faults.items():
        yield fault, left & which
        left = left & ~which
