"""This assembles the allocation's Report from its headline, figures, tables and charts."""

from dataclasses import replace

import numpy as np

from xlspares.fleet.demand.max_cover import LEAST_COVER_UNITS
from xlspares.models.stocking.frontier import Frontier
from xlspares.planners.allocate.analyses.baselines import POINTS, natural_end
from xlspares.planners.allocate.analyses.plan_checks import CheckedPlan
from xlspares.planners.allocate.analyses.study import Study
from xlspares.planners.allocate.inputs import Inputs
from xlspares.planners.allocate.report import (
    comparison,
    decision_wording,
    likely_range,
    live_formulas,
    mqr_review,
    service,
    sheets,
)
from xlspares.planners.allocate.report.cautions import plan_warnings
from xlspares.planners.allocate.report.overview import overview
from xlspares.planners.allocate.solve import Plan
from xlspares.planners.core.charts import Chart, Series
from xlspares.planners.core.report import Figure, Report
from xlspares.planners.core.results import ResultTable, shown_if
from xlspares.planners.reporting import cost_curve, goal_report, notes
from xlspares.planners.reporting.position import position_assumption
from xlspares.tables.text.phrases import counted

_LEAST_BAR = 0.05
"""A bar must be this share of the longest. Shorter ones would leave the chart mostly empty."""


def report(study: Study) -> Report:
    plan, baselines, decision, review = study.plan, study.baselines, study.decision, study.review
    inputs, alone = plan.inputs, plan_alone(study)
    served = service.Service.of(inputs, plan.stock, plan.backorders)
    now, headline = service.Service.of(inputs, inputs.held, inputs.held_backorders), alone.headline
    if plan.solution.feasible:
        spent = baselines.mqr[0].cost if baselines.mqr else 0
        is_decided = bool(decision) and abs(spent - plan.achieved.cost) <= 0.02 * spent
        others = comparison.sentences(study, is_decided)
        headline = (*_headline(study, now, served), *others)
    headline += tuple(decision_wording.reasons(decision)) if decision else ()
    headline += (mqr_review.sentence(review),) if review else ()
    compared = (
        [decision_wording.table(decision), decision_wording.by_part(decision)] if decision else []
    )
    best, curve_chart = _curves(study)
    return replace(
        alone,
        headline=headline,
        figures=(*_figures(study, served), *comparison.figures(study), *mqr_review.figures(review)),
        results=(
            *_plan_tables(study, alone.results[0]),
            sheets.buy_list(plan),
            comparison.table(study, now, served),
            cost_curve.curve_table(best, "Cost curve", inputs.fleet.importance.counts),
            sheets.marginal_steps(study),
            sheets.surplus_list(plan, study.surplus),
            *compared,
            *([mqr_review.table(review)] if review else []),
        ),
        charts=(curve_chart, *_drivers_chart(plan)),
        overview=overview(study, now),
    )


def _plan_tables(study: Study, table: ResultTable) -> list[ResultTable]:
    plan, chosen = study.plan, study.advised
    if chosen is plan:
        return [live_formulas.made_live(plan, table)]
    advised = sheets.stock_plan(chosen, study.advised_surplus)
    advised = replace(advised, key="advised", title="Advised plan")
    table = live_formulas.made_live(plan, table, follows="its row and the totals follow")
    note = f"The Summary and the order are of the Advised plan, and not of this one. {table.note}"
    return [replace(table, note=note), live_formulas.made_live(chosen, advised)]


def plan_alone(checked: CheckedPlan) -> Report:
    """Report the plan by itself, with nothing to compare it to."""
    plan = checked.plan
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
        tuple(goal_report.figures(solution, plan.now, plan.achieved, inputs.fleet.importance)),
        (sheets.stock_plan(plan, checked.surplus),),
        cautions=(*plan_warnings(checked), *notes.unproved(late)),
        assumptions=tuple(_assumptions(plan)),
        notice=notice,
    )


def curve_alone(traced: tuple[Inputs, Frontier]) -> Report:
    inputs, best = traced
    table = cost_curve.curve_table(best, "Cost curve", inputs.fleet.importance.counts)
    return Report((), (), (table,), cautions=inputs.pipelines.cautions)


def _curves(study: Study) -> tuple[Frontier, Chart]:
    """Return the best plans as far as they are shown, and their chart."""
    plan, chosen, baselines, decision = study.plan, study.advised, study.baselines, study.decision
    others = {"95% on every part": baselines.rule.achieved}
    if baselines.mqr:
        others["MQR plan"] = baselines.mqr[0].achieved
    if chosen is not plan:
        others["MQRs not kept"] = plan.achieved
    elif decision and decision.third:
        others[decision.kept] = decision.third.result.achieved
    end = 1.1 * max(1.4 * plan.achieved.cost, *(other.cost for other in others.values()))
    end = end or natural_end(baselines.best)
    best, by_rule = (line.thinned(end, POINTS) for line in (baselines.best, baselines.by_rule))
    lines = {"Best plans": best, "Equal protection": by_rule}
    return best, cost_curve.curve_chart(lines, chosen.achieved, others, plan.solution)


def _decision(plan: Plan) -> str:
    buy, repair = plan.orders.buy, plan.orders.repair
    return goal_report.decision(plan.solution.goal, plan.achieved.cost, buy=buy, repair=repair)


def _headline(study: Study, now: service.Service, planned: service.Service) -> list[str]:
    """Lead with availability where it means something, and with the fill rate otherwise."""
    plan, inputs = study.plan, study.plan.inputs
    effects = [
        goal_report.effect(plan.now, plan.achieved, inputs.fleet.importance),
        *likely_range.sentences(study.likely),
    ]
    near_zero = goal_report.near_zero(plan.achieved, inputs.fleet.importance)
    served = service.sentence(inputs, now, planned)
    return [
        _decision(plan),
        *([*served, *effects, *near_zero] if near_zero else [*effects, *served]),
        *filter(None, [plan.solution.goal.notice]),
    ]


def _figures(study: Study, planned: service.Service) -> list[Figure]:
    plan, inputs, surplus = study.plan, study.plan.inputs, study.surplus
    solution = replace(plan.solution, ebo_bound=study.ebo_bound)
    figures = goal_report.figures(solution, plan.now, plan.achieved, inputs.fleet.importance)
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
        *likely_range.figures(study.likely),
        *figures[at + 2 :],
        value,
    ]


def _assumptions(plan: Plan) -> list[str]:
    inputs = plan.inputs
    lines = [
        *inputs.pipelines.assumptions,
        "Each removal is replaced one for one after the resupply time.",
        *position_assumption(inputs.fleet),
        *inputs.fleet.importance.assumptions,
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
    inputs, importance = plan.inputs, plan.inputs.fleet.importance
    weight, label = importance.combined, "weighted " if importance.counts else ""
    before, after = weight * inputs.held_backorders, weight * plan.backorders
    seen = int((before > _LEAST_BAR * before.max()).sum())
    rows = np.argsort(-before, kind="stable")[: min(notes.CHARTED, seen)]
    names = notes.chart_names(inputs.fleet, rows)
    series = Series("Now", names, before[rows]), Series("With this plan", names, after[rows])
    measure = "Weighted backorders" if label else "Expected backorders"
    chart = Chart("bar", f"The parts with most {label}backorders now", "Part", measure, series)
    return (chart,) if len(rows) > 1 else ()
