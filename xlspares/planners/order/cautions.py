"""Warn of what a planner should know before trusting an order."""

from collections.abc import Iterator

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.fleet.position import OWED
from xlspares.models.arrays import Bools
from xlspares.planners.order import schema
from xlspares.planners.order.solve import Plan
from xlspares.planners.reporting.notes import unpriced_warning
from xlspares.tables.schema import Column
from xlspares.tables.text.phrases import counted

_MUCH = 0.1
_OWED = (
    "more owed than held. The quantity allows for that, but the timing does not: order the units"
    " owed now"
)
_LONG_LIFE = "a mean life that ends after the horizon, so the model sees little or no shortage."
_WIDE_COUNT = "a normal count so wide that much of it is negative, which distorts the cost"
_ALL_FAIL = "as many failures as installed units, but the improved model has each unit fail once."
_WIDE_LIFE = "a normal life so wide that much of it is negative. Use a weibull or lognormal life"
_UNCHECKED = (
    "which the basic model does not allow for, so its order and cost may be far out. Type the"
    " Installed units, and the renewal model will check them"
)
_LATE = "a lead time that ends after the best day to arrive, so order now, and expect some shortage"
_TOO_LATE = "no order, since one could arrive only when it is too late to pay within the Horizon"


def cautions(plan: Plan) -> Iterator[Caution]:
    table, book = plan.inputs.table, plan.inputs.book

    def odd(column: Column, which: Bools, text: str) -> list[Caution]:
        return table.about_parts(column, which, Concern.ODD_RESULT, text)

    will_fail, by_paper = book.failures.copy(), np.ones(len(table), dtype=bool)
    for part in plan.curves:
        will_fail[part], by_paper[part] = plan.verdicts[part].failures, False
    would_pay = book.shortage_cost * book.horizon > book.unit_cost
    cannot_pay = book.shortage_cost * (book.horizon - book.lead_time) <= book.unit_cost
    is_stranded = (plan.orders.whole == 0) & (will_fail > book.stock) & would_pay & cannot_pay
    yield from odd(schema.LEAD_TIME, is_late(plan), _LATE)
    yield from odd(schema.LEAD_TIME, is_stranded, _TOO_LATE)
    yield from _disagreements(plan)
    for fault, which in _failed_assumptions(plan):
        yield from odd(schema.INSTALLED, which, f"{fault}, {_UNCHECKED}")
    yield from odd(OWED, by_paper & (book.stock < 0), _OWED)
    outlasts = (book.each(lambda o: o.life.mean_left) >= book.horizon) & plan.inputs.is_chosen
    yield from odd(schema.HORIZON, by_paper & outlasts, f"{_LONG_LIFE} Use the renewal model")
    is_wide = (book.counts == "normal") & (book.failures_sd > book.failures / 2)
    yield from odd(schema.FAILURES_SD, by_paper & is_wide, _WIDE_COUNT)
    all_fail = (book.model == "improved") & (book.failures >= book.installed)
    yield from odd(schema.INSTALLED, by_paper & all_fail, f"{_ALL_FAIL} Use the renewal model")
    is_wide = (book.life_kind == "normal") & (book.life_sd > book.mean_life / 2)
    yield from table.about_parts(schema.LIFE_SD, is_wide, Concern.SUSPECT, _WIDE_LIFE)
    yield from unpriced_warning(plan.inputs.parts, will_fail > 0, "its shortage is still counted")


def is_late(plan: Plan) -> Bools:
    return (plan.order_day <= 0) & (plan.inputs.book.lead_time > 0)


def doubts(plan: Plan) -> np.ndarray:
    """Return why each part's order may be far out, or None where there is no such doubt."""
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
    if not (parts := [part for part, verdict in plan.verdicts.items() if verdict.unagreed]):
        return []
    text = (
        "Mean failures that its Installed units and life do not bear out"
        f" ({book.failures[parts[0]]:,.4g} against {plan.verdicts[parts[0]].failures:,.4g}"
        f"{' for the first' if parts[1:] else ''}), so its order is not checked. Correct one of"
        " them, or clear Mean failures to plan by the renewal model"
    )
    return table.about_parts(
        schema.FAILURES, np.isin(np.arange(len(table)), parts), Concern.SUSPECT, text
    )


def _failed_assumptions(plan: Plan) -> Iterator[tuple[str, Bools]]:
    """Yield each breach of the paper's premise, that all failures come together after the order."""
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
