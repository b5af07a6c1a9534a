"""This puts the allocation on the Summary's one screen."""

from collections.abc import Iterator

from xlspares.models.stocking.backorders import availability
from xlspares.planners.allocate.analyses.likely_backorders import Likely
from xlspares.planners.allocate.analyses.study import Study
from xlspares.planners.allocate.report import decision_wording, mqr_review
from xlspares.planners.allocate.report.service import Service
from xlspares.planners.allocate.solve import Plan
from xlspares.planners.core.overview import Basis, Overview, Tile
from xlspares.planners.core.report import money
from xlspares.planners.core.results import Field, Format, ResultTable
from xlspares.planners.reporting import goal_report, overviews
from xlspares.planners.reporting.notes import percent


def overview(study: Study, now: Service) -> Overview:
    plan, decision, review = study.advised, study.decision, study.review
    inputs, buy, repair = plan.inputs, plan.orders.buy, plan.orders.repair
    verdict = [goal_report.decision(plan.solution.goal, plan.achieved.cost, buy=buy, repair=repair)]
    if not plan.solution.feasible:
        verdict = goal_report.refusal(plan.solution, plan.achieved)
    verdict += decision_wording.reasons(decision) if decision else []
    verdict += filter(None, [plan.solution.goal.notice])
    verdict += goal_report.near_zero(plan.achieved, inputs.fleet.importance)
    verdict += [mqr_review.sentence(review)] if review else []
    cost = inputs.sources.cost(buy, repair)
    return Overview(
        tuple(verdict),
        tuple(_tiles(study, now)),
        (overviews.top_purchases(inputs.fleet, plan.orders, cost), _risks(plan)),
        decision_wording.table(decision) if decision else None,
        overviews.order_lines(inputs.fleet, plan.orders) if plan.solution.feasible else (),
        basis=Basis.DEFAULT_GOAL if inputs.goal.kind == "default" else Basis.STATED_GOAL,
        plan="plan" if plan is study.plan else "advised",
        weighs=(Basis.MQRS,) if decision else (),
    )


def _tiles(study: Study, now: Service) -> Iterator[Tile]:
    plan, likely = study.advised, study.advised_likely
    inputs, achieved = plan.inputs, plan.achieved
    yield overviews.spend_tile(achieved.cost, inputs.goal, plan.solution.feasible)
    if achieved.shows_availability:
        today = f"{percent(plan.now.availability or 0)} with today's stock"
        yield Tile("Availability", achieved.availability or 0, "percent", today, "availability")
    if now.fill_rate is not None and not (achieved.shows_availability and likely):
        filled = inputs.pipelines.by_demand(inputs.pipelines.fill_rates(plan.stock)) or 0
        today = f"{percent(now.fill_rate)} with today's stock"
        yield Tile("Fill rate: units issued at once", filled, "percent", today, "fleet_fill")
    today = f"{goal_report.backorders_text(plan.now.ebo)} with today's stock"
    kind: Format = "whole" if achieved.ebo >= 100 else "number"
    backorders = Tile("Backorders: units awaited", achieved.ebo, kind, today, "ebo")
    ranges = [_range(plan, likely)] if likely else []
    yield from (*ranges, backorders) if achieved.shows_availability else (backorders, *ranges)
    matched = study.baselines.by_rule.cost_to_reach(achieved.loss)
    if plan.solution.feasible and achieved.cost and matched and matched > achieved.cost:
        caption = f"Equal protection needs {money(matched)}"
        yield Tile("Saving on the usual rule", matched - achieved.cost, "money", caption)


def _range(plan: Plan, likely: Likely) -> Tile:
    """Show the likely range. For availability, all parts' backorders move alike to its ends."""
    inputs, caption = plan.inputs, "Nine times in ten, over two years"
    if not (plan.achieved.shows_availability and plan.achieved.ebo):
        ends = (
            f"{end:,.0f}" if likely.high >= 100 else f"{end:.1f}" for end in vars(likely).values()
        )
        return Tile("Likely backorders", " to ".join(ends), "text", caption)
    shares = inputs.fleet.importance.criticality * plan.backorders / plan.achieved.ebo
    low, high = (
        availability(total * shares, inputs.fleet.flying.fleet_size or 1, inputs.fleet.qpa.values)
        for total in (likely.high, likely.low)
    )
    return Tile("Likely availability", f"{low:.0%} to {high:.0%}", "text", caption)


def _risks(plan: Plan) -> ResultTable:
    inputs = plan.inputs
    return overviews.short_list(
        inputs.fleet,
        "Largest risks that remain",
        overviews.largest(inputs.fleet.importance.combined * plan.backorders),
        Field("stock", "Stock", plan.stock, "whole"),
        Field("short", "Time short", plan.parts.due_in.removed(plan.stock), "percent"),
        Field("ebo", "Backorders", plan.backorders, "number"),
    )
