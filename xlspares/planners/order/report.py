"""Word the order plan, and lay it out as tables and charts."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from xlspares.models.arrays import Floats
from xlspares.models.ordering.order_book import Sensitivity
from xlspares.planners.core.charts import Chart, Series
from xlspares.planners.core.report import Figure, Report, money
from xlspares.planners.core.results import Field, ResultTable, shown_if
from xlspares.planners.order import cautions, schema
from xlspares.planners.order.solve import Plan
from xlspares.planners.reporting import notes
from xlspares.planners.reporting.position import position_assumption
from xlspares.tables.text.phrases import counted

_POINTS = 61


def report(plan: Plan) -> Report:
    """Return the report. A formula's plan has no sensitivity, and gets the orders alone."""
    notice, cases = notes.time_limit_notice(plan.gap), plan.sensitivity
    return Report(
        headline=tuple(_headline(plan)),
        figures=_figures(plan),
        results=(_orders(plan), _sensitivity(plan, cases)) if cases else (_orders(plan),),
        charts=_charts(plan) if cases else (),
        cautions=(*cautions.cautions(plan), *notes.unproved(notice)),
        assumptions=tuple(_assumptions(plan)),
        notice=notice,
    )


def _assumptions(plan: Plan) -> Iterator[str]:
    book = plan.inputs.book
    yield "Each part is ordered once in its horizon, and stock on hand is used first."
    if not plan.is_renewal.all():
        yield (
            f"The {book.model} model of Gu et al. (2015), by the {book.method} method, takes the"
            " number of failures as independent of when they come. An Age shortens the life that"
            " is left, but does not change Mean failures."
        )
    if plan.curves:
        yield (
            f"The renewal model gives the expected costs of {counted(len(plan.curves), 'part')}. A"
            " failed unit is replaced by a new one, which ages even while it is awaited. Mean"
            " failures and Failures SD play no part in it."
        )
    yield from position_assumption(plan.inputs.parts)


def _headline(plan: Plan) -> Iterator[str]:
    action, against = "Order nothing.", ""
    if ordered := (plan.orders.whole > 0).sum():
        first = np.nanargmin(plan.order_day)
        (name,) = notes.chart_names(plan.inputs.parts, np.array([first]))
        when = "now" if plan.order_day[first] < 0.5 else f"on day {plan.order_day[first]:,.0f}"
        action = (
            f"Order {counted(plan.orders.whole.sum(), 'unit')} of {counted(ordered, 'part')} for"
            f" {money(plan.cost)}. The first order, of {name}, is due {when}."
        )
        against = f", against {money(plan.orders.no_order_cost.sum())} with no order"
    doubted = sum(map(bool, cautions.doubts(plan)))
    but = f" But {counted(doubted, 'part')} could not be checked, so first see the warnings."
    yield action + but if doubted else action
    expected = money(plan.orders.whole_expected_cost.sum())
    yield f"With holding and shortages, the expected cost is {expected}{against}."
    overruled = [v for v in plan.verdicts.values() if v.is_renewal and v.paper_cost is not None]
    if plan.surcharge is not None:
        yield (
            f"The budget of {money(plan.inputs.budget or 0)} holds the orders back: without it they"
            f" would come to {money(plan.unrationed_cost)}."
        )
    elif overruled:
        extra = sum((v.paper_cost or 0) - v.curve.cost.min() for v in overruled if v.curve)
        yield (
            f"The renewal model plans {counted(len(overruled), 'part')} for which the basic"
            f" model's order would cost {money(extra)} more."
        )


def _figures(plan: Plan) -> tuple[Figure, ...]:
    expected = plan.orders.whole_expected_cost.sum()
    spent = "Whole quantities at their unit cost."
    in_all = "Purchases, holding and shortages over the horizon."
    saving = "The expected cost that one more unit of money would save."
    return (
        notes.status_figure(plan.gap),
        notes.budget_figure(plan.inputs.budget),
        Figure("cost", plan.cost, "Cost of the orders", "money", spent),
        Figure("expected_cost", expected, "Expected cost", "money", in_all),
        Figure("multiplier", plan.surcharge, "Value of more budget", "number", saving),
        Figure("gap", plan.gap),
    )


def _orders(plan: Plan) -> ResultTable:
    orders, book, doubts = plan.orders, plan.inputs.book, cautions.doubts(plan)
    timing = np.where(cautions.is_late(plan), "Already late: order now", "Order on its day")
    failed, costs = np.full((2, len(timing)), np.nan)
    for part, verdict in plan.verdicts.items():
        failed[part], costs[part] = verdict.failures, verdict.paper_cost
    is_checked, spent = ~np.isnan(costs), orders.whole * book.unit_cost
    basic = np.where(is_checked, plan.paper.whole, np.nan)
    total = partial(Field, format="money", total=True)
    fields = (
        *notes.name_fields(plan.inputs.parts),
        notes.units_field("whole_quantity", "Order", orders.whole.astype(np.int64)),
        Field("order_day", "Order on day", plan.order_day, "whole"),
        Field("arrival_day", "Arrives on day", plan.arrival, "whole"),
        Field("advice", "Advice", np.where(orders.whole > 0, timing, "Order nothing").tolist()),
        total("cost", "Cost", spent, formula="{whole_quantity}*{unit_cost}"),
        Field("unit_cost", "Cost of one", book.unit_cost, "money"),
        total("whole_expected_cost", "Expected cost", orders.whole_expected_cost),
        total("no_order_cost", "Expected cost with no order", orders.no_order_cost),
        Field("quantity", "Unrounded quantity", orders.quantity, "number"),
        Field("expected_cost", "Expected cost, unrounded", orders.expected_cost, "money"),
        Field("shortage_day", "Any shortage counts from day", orders.shortage_day, "whole"),
        Field("model", "Model", np.where(plan.is_renewal, "renewal", book.model).tolist()),
        Field("renewal_failures", shown_if(plan.verdicts, "Failures by renewal"), failed, "number"),
        Field("basic_quantity", shown_if(is_checked.any(), "Basic order"), basic, "whole"),
        Field("basic_cost", shown_if(is_checked.any(), "Its cost by renewal"), costs, "money"),
        Field("doubt", shown_if(doubts.any(), "Doubt"), doubts),
    )
    note = (
        "Days count from today. Expected cost is the purchase, holding and shortage together."
        " Change an Order quantity and only Cost and its total follow."
    )
    return ResultTable("plan", "Order plan", fields, note)


def _sensitivity(plan: Plan, cases: Sensitivity) -> ResultTable:
    labels = {"": "As given"} | {column.key: column.label for column in schema.SCHEMA.columns}
    fields = (
        *notes.name_fields(plan.inputs.parts, cases.part),
        Field("input", "Input", [labels[key] for key in cases.varied]),
        Field("change", "Changed by", cases.change, "percent"),
        Field("quantity", "Best quantity", cases.quantity, "number"),
        Field("arrival_day", "Arrives on day", cases.arrival, "whole"),
        Field("expected_cost", "Expected cost", cases.cost, "money"),
        Field("cost_change", "Cost changes by", cases.cost_change, "percent"),
    )
    which = counted(len(plan.dearest), "dearest order")
    note = f"The best order if one input were wrong, with no budget, for the {which}."
    return ResultTable("sensitivity", "Order sensitivity", fields, note)


def _charts(plan: Plan) -> tuple[Chart, ...]:
    """Chart the dearest order's cost as its quantity, and then its day, is moved."""
    part = plan.dearest[:1]
    quantity, day = plan.orders.whole[part], plan.arrival[part]
    if not quantity.any():
        return ()
    book = plan.inputs.book.select(part)
    (orders,) = book.groups
    cost = book.renewal(0).cost if part[0] in plan.curves else orders.cost
    (name,) = notes.chart_names(plan.inputs.parts, part)

    def chart(what: str, axis: str, x: Floats, costs: Floats, chosen: Floats) -> Chart:
        marked = Series("This plan", chosen, cost(quantity, day), "marked")
        series = (Series("Expected cost", x, costs.ravel()), marked)
        title = f"{name}: cost against {what}"
        return Chart("scatter", title, axis, "Expected cost", series, "number", "money")

    quantities = np.unique(np.rint(np.linspace(0, max(2 * quantity[0], 4), _POINTS)))
    last_day = min(max(1.6 * day[0], 1.2 * orders.life.mean_left[0]), orders.horizon[0])
    days = np.linspace(book.lead_time[0], last_day, _POINTS)
    by_quantity, by_day = cost(quantities, day), cost(quantity, days)
    return (
        chart("quantity", "Units ordered", quantities, by_quantity, quantity),
        chart("arrival day", "Day on which the order arrives", days, by_day, day),
    )
