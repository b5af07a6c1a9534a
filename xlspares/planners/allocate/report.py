"""The allocation's report."""

from dataclasses import replace

import numpy as np

from xlspares.models.arrays import Ints
from xlspares.models.stocking.frontier import Frontier
from xlspares.planners.allocate import comparison, decision_report, service, sheets, what_if
from xlspares.planners.allocate.analyses import likely_backorders, mqr_review
from xlspares.planners.allocate.analyses.baselines import Baselines
from xlspares.planners.allocate.analyses.decision import Decision, decide
from xlspares.planners.allocate.analyses.surplus import surplus_units
from xlspares.planners.allocate.cautions import plan_warnings
from xlspares.planners.allocate.inputs import Inputs
from xlspares.planners.allocate.overview import overview
from xlspares.planners.allocate.service import Service
from xlspares.planners.allocate.solve import Plan
from xlspares.planners.core.charts import Chart, Series
from xlspares.planners.core.report import Figure, Report
from xlspares.planners.core.results import ResultTable, shown_if
from xlspares.planners.goals import cost_curve, goal_report
from xlspares.planners.reporting import notes
from xlspares.planners.spares.demand_inputs import LEAST_COVER_UNITS
from xlspares.planners.spares.position import position_assumption
from xlspares.tables.table import counted

_LEAST_BAR = 0.05
"""Of the longest. Shorter ones would leave the chart mostly empty."""


def report(baselines: Baselines) -> Report:
    plan, inputs = baselines.plan, baselines.plan.inputs
    alone, served = plan_alone(plan), Service.of(inputs, plan.stock, plan.backorders)
    now = Service.of(inputs, inputs.held, inputs.held_backorders)
    surplus = alone.tables["plan"].column("surplus")
    headline, likely = alone.headline, likely_backorders.likely_backorders(plan)
    decision, review = decide(plan), mqr_review.review(plan)
    if plan.solution.feasible:
        spent = baselines.mqr[0].cost if baselines.mqr else 0
        is_decided = bool(decision) and abs(spent - plan.achieved.cost) <= 0.02 * spent
        others = comparison.sentences(baselines, is_decided)
        headline = (*_headline(plan, now, served, likely), *others)
    headline += tuple(decision_report.reasons(decision)) if decision else ()
    headline += (mqr_review.sentence(review),) if review else ()
    compared = (
        [decision_report.table(decision), decision_report.by_part(decision)] if decision else []
    )
    best, curve_chart = _curves(baselines, decision)
    return replace(
        alone,
        headline=headline,
        figures=(
            *_figures(plan, served, surplus, likely),
            *comparison.figures(baselines),
            *mqr_review.figures(review),
        ),
        results=(
            *_plan_tables(plan, decision.chosen if decision else plan, alone.results[0]),
            sheets.buy_list(plan),
            comparison.table(baselines, now, served),
            cost_curve.curve_table(best, "Cost curve", inputs.importance.counts),
            sheets.marginal_steps(plan),
            sheets.surplus_list(plan, surplus),
            *compared,
            *([mqr_review.table(review)] if review else []),
        ),
        charts=(curve_chart, *_drivers_chart(plan)),
        overview=overview(baselines, decision, review, now, likely),
    )


def _plan_tables(plan: Plan, chosen: Plan, table: ResultTable) -> list[ResultTable]:
    if chosen is plan:
        return [what_if.made_live(plan, table)]
    advised = sheets.stock_plan(chosen, surplus_units(chosen))
    advised = replace(advised, key="advised", title="Advised plan")
    table = what_if.made_live(plan, table, follows="its row and the totals follow")
    note = f"The Summary and the order are of the Advised plan, and not of this one. {table.note}"
    return [replace(table, note=note), what_if.made_live(chosen, advised)]


def plan_alone(plan: Plan) -> Report:
    """With nothing to compare it to."""
    inputs, solution = plan.inputs, plan.solution
    late = notes.time_limit_notice(solution.gap) if inputs.method == "exact" else ""
    if solution.feasible:
        headline = [_decision(plan), *filter(None, [solution.goal.notice])]
        notice = " ".join(filter(None, [solution.goal.notice, late]))
    else:
        headline = goal_report.refusal(solution, plan.achieved)
        notice = headline[0]
    return Report(
        tuple(headline),
        tuple(goal_report.figures(solution, plan.now, plan.achieved, inputs.importance)),
        (sheets.stock_plan(plan, surplus_units(plan)),),
        warnings=(*plan_warnings(plan), *filter(None, [late])),
        assumptions=tuple(_assumptions(plan)),
        notice=notice,
        unproved=late,
    )


def curve_alone(traced: tuple[Inputs, Frontier]) -> Report:
    inputs, best = traced
    table = cost_curve.curve_table(best, "Cost curve", inputs.importance.counts)
    return Report((), (), (table,), warnings=tuple(inputs.pipelines.warnings))


def _curves(baselines: Baselines, decision: Decision | None) -> tuple[Frontier, Chart]:
    """The best plans as far as they are shown, and their chart."""
    plan, others = baselines.plan, {"95% on every part": baselines.rule.achieved}
    if baselines.mqr:
        others["MQR plan"] = baselines.mqr[0].achieved
    chosen = decision.chosen if decision else plan
    if chosen is not plan:
        others["MQRs not kept"] = plan.achieved
    elif decision and decision.third:
        others[decision.kept] = decision.third.result.achieved
    end = 1.1 * max(1.4 * plan.achieved.cost, *(other.cost for other in others.values()))
    end = end or cost_curve.natural_end(baselines.best)
    best, by_rule = (
        line.thinned(end, cost_curve.POINTS) for line in (baselines.best, baselines.by_rule)
    )
    lines = {"Best plans": best, "Equal protection": by_rule}
    return best, cost_curve.curve_chart(lines, chosen.achieved, others, plan.solution)


def _decision(plan: Plan) -> str:
    buy, repair = plan.orders
    return goal_report.decision(plan.solution.goal, plan.achieved.cost, buy=buy, repair=repair)


def _headline(
    plan: Plan, now: Service, planned: Service, likely: likely_backorders.Likely | None
) -> list[str]:
    """Availability leads where it means something, and the fill rate where it does not."""
    inputs = plan.inputs
    effects = [
        goal_report.effect(plan.now, plan.achieved, inputs.importance),
        *likely_backorders.sentences(likely),
    ]
    near_zero = goal_report.near_zero(plan.achieved, inputs.importance)
    served = service.sentence(inputs, now, planned)
    return [
        _decision(plan),
        *([*served, *effects, *near_zero] if near_zero else [*effects, *served]),
        *filter(None, [plan.solution.goal.notice]),
    ]


def _figures(
    plan: Plan, planned: Service, surplus: Ints, likely: likely_backorders.Likely | None
) -> list[Figure]:
    inputs = plan.inputs
    solution = replace(plan.solution, ebo_bound=plan.ebo_bound)
    figures = goal_report.figures(solution, plan.now, plan.achieved, inputs.importance)
    at = [figure.key for figure in figures].index("availability")
    uptime = [figures[at], service.cannibalised_figure(inputs, plan.stock)]
    served = service.figures(inputs, planned)
    label = shown_if(inputs.held.any(), "Value of surplus stock")
    meaning = "Stock that this plan would not buy today, at its unit cost."
    worth = inputs.sources.total(surplus, 0 * surplus)
    value = Figure("surplus_value", worth, label, "money", meaning)
    measures = [*uptime, *served] if plan.achieved.shows_availability else [*served, *uptime]
    return [
        *figures[:at],
        *measures,
        figures[at + 1],
        *likely_backorders.figures(likely),
        *figures[at + 2 :],
        value,
    ]


def _assumptions(plan: Plan) -> list[str]:
    inputs, table = plan.inputs, plan.inputs.table
    lines = [
        *inputs.pipelines.assumptions,
        "Each removal is replaced one for one after the resupply time.",
        *position_assumption(table),
        *inputs.importance.assumptions,
    ]
    if inputs.ignore_order_rules:
        lines.append("Pack sizes, minimum orders and repairs are ignored, as the settings ask.")
    elif inputs.sources.has_rules:
        lines.append(
            "Purchases are whole packs from the minimum order up. A repaired unit is as good as a"
            " new one."
        )
    if inputs.limits.cover and not plan.lifts_cover:
        stopped = int(plan.held_back.sum())
        lines.append(
            f"Max cover holds a part to {inputs.limits.cover:g} times the most that its history"
            f" needed in a lead time. It always allows {LEAST_COVER_UNITS} units, and one smallest"
            " order of a part that is used or owed."
            + (f" It stops the buying of {counted(stopped, 'part')}." if stopped else "")
        )
    return lines


def _drivers_chart(plan: Plan) -> tuple[Chart, ...]:
    inputs = plan.inputs
    weight, label = inputs.importance.combined, "weighted " if inputs.importance.counts else ""
    before, after = weight * inputs.held_backorders, weight * plan.backorders
    seen = int((before > _LEAST_BAR * before.max()).sum())
    rows = np.argsort(-before, kind="stable")[: min(notes.CHARTED, seen)]
    names = notes.chart_names(inputs.table, rows)
    series = Series("Now", names, before[rows]), Series("With this plan", names, after[rows])
    measure = "Weighted backorders" if label else "Expected backorders"
    chart = Chart("bar", f"The parts with most {label}backorders now", "Part", measure, series)
    return (chart,) if len(rows) > 1 else ()
