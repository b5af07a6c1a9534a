"""The allocation on one screen."""

from collections.abc import Iterator

from xlspares.models.stocking.backorders import availability
from xlspares.planners.allocate import decision_report
from xlspares.planners.allocate.analyses import likely_backorders, mqr_review
from xlspares.planners.allocate.analyses.baselines import Baselines
from xlspares.planners.allocate.analyses.decision import Decision
from xlspares.planners.allocate.service import Service
from xlspares.planners.allocate.solve import Plan
from xlspares.planners.core.overview import Overview, Tile
from xlspares.planners.core.report import money
from xlspares.planners.core.results import Field, Format, ResultTable
from xlspares.planners.goals import goal_report
from xlspares.planners.goals.goal_report import backorders_text
from xlspares.planners.reporting import overviews
from xlspares.planners.reporting.notes import percent


def overview(
    baselines: Baselines,
    decision: Decision | None,
    review: mqr_review.Review | None,
    now: Service,
    likely: likely_backorders.Likely | None,
) -> Overview:
    plan = decision.chosen if decision else baselines.plan
    inputs, is_own, (buy, repair) = plan.inputs, plan is baselines.plan, plan.orders
    verdict = [goal_report.decision(plan.solution.goal, plan.achieved.cost, buy=buy, repair=repair)]
    if not plan.solution.feasible:
        verdict = goal_report.refusal(plan.solution, plan.achieved)
    verdict += decision_report.reasons(decision) if decision else []
    verdict += filter(None, [plan.solution.goal.notice])
    verdict += goal_report.near_zero(plan.achieved, inputs.importance)
    verdict += [mqr_review.sentence(review)] if review else []
    tiles = _tiles(
        baselines, plan, now, likely if is_own else likely_backorders.likely_backorders(plan)
    )
    order = overviews.order_lines(inputs.table, inputs.sources, buy, repair)
    cost = inputs.sources.cost(buy, repair)
    return Overview(
        tuple(verdict),
        tuple(tiles),
        (overviews.top_purchases(inputs.table, buy, repair, cost), _risks(plan)),
        decision_report.table(decision) if decision else None,
        order if plan.solution.feasible else (),
        precedence=2 if inputs.goal.kind == "default" else 4,
        plan="plan" if is_own else "advised",
        weighs=("Budget plan",) if decision else (),
    )


def _tiles(
    baselines: Baselines, plan: Plan, now: Service, likely: likely_backorders.Likely | None
) -> Iterator[Tile]:
    inputs, achieved = plan.inputs, plan.achieved
    yield overviews.spend_tile(achieved.cost, inputs.goal, plan.solution.feasible)
    if achieved.shows_availability:
        today = f"{percent(plan.now.availability or 0)} with today's stock"
        yield Tile("Availability", achieved.availability or 0, "percent", today, "availability")
    if now.fill_rate is not None and not (achieved.shows_availability and likely):
        filled = inputs.pipelines.by_demand(inputs.pipelines.fill_rates(plan.stock)) or 0
        today = f"{percent(now.fill_rate)} with today's stock"
        yield Tile("Fill rate: units issued at once", filled, "percent", today, "fleet_fill")
    today = f"{backorders_text(plan.now.ebo)} with today's stock"
    kind: Format = "whole" if achieved.ebo >= 100 else "number"
    backorders = Tile("Backorders: units awaited", achieved.ebo, kind, today, "ebo")
    ranges = [_range(plan, likely)] if likely else []
    yield from (*ranges, backorders) if achieved.shows_availability else (backorders, *ranges)
    matched = baselines.by_rule.cost_to_reach(achieved.loss)
    if plan.solution.feasible and achieved.cost and matched and matched > achieved.cost:
        caption = f"Equal protection needs {money(matched)}"
        yield Tile("Saving on the usual rule", matched - achieved.cost, "money", caption)


def _range(plan: Plan, likely: likely_backorders.Likely) -> Tile:
    """For availability, every part's backorders are moved alike to each end of their range."""
    inputs, caption = plan.inputs, "Nine times in ten, over two years"
    if not (plan.achieved.shows_availability and plan.achieved.ebo):
        ends = (
            f"{end:,.0f}" if likely.high >= 100 else f"{end:.1f}" for end in vars(likely).values()
        )
        return Tile("Likely backorders", " to ".join(ends), "text", caption)
    shares = inputs.importance.criticality * plan.backorders / plan.achieved.ebo
    low, high = (
        availability(total * shares, inputs.fleet_size or 1, inputs.qpa)
        for total in (likely.high, likely.low)
    )
    return Tile("Likely availability", f"{low:.0%} to {high:.0%}", "text", caption)


def _risks(plan: Plan) -> ResultTable:
    inputs = plan.inputs
    return overviews.short_list(
        inputs.table,
        "Largest risks that remain",
        overviews.largest(inputs.importance.combined * plan.backorders),
        Field("stock", "Stock", plan.stock, "whole"),
        Field("short", "Time short", plan.parts.due_in.removed(plan.stock), "percent"),
        Field("ebo", "Backorders", plan.backorders, "number"),
    )
