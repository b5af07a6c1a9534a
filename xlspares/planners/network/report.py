"""This words the network plan, and what the depot and any moves save."""

import math
from dataclasses import replace

import numpy as np

from xlspares.cautions import Concern
from xlspares.models.search.knapsack import Status
from xlspares.planners.core.report import Captions, Figure, Report, figures_from, money
from xlspares.planners.network import sheets
from xlspares.planners.network.baselines import DepotStudy
from xlspares.planners.network.inputs import Inputs
from xlspares.planners.network.overview import overview
from xlspares.planners.network.solve import Plan
from xlspares.planners.reporting import cost_curve, goal_report, notes
from xlspares.planners.reporting.position import position_assumption
from xlspares.tables.text.phrases import counted, listed

_MOVES_ASSUMED = (
    "Moves are free and immediate. Only Current stock that is not owed can move, to a site that"
    " lists the part. A move is left out if the target is met without it, or if under a budget it"
    " saves less than five minutes of waiting a year."
)
_CLEAR_SHARE = 0.05
_MOST_NAMED = 3
_FIGURES: Captions = {
    "saving": ("Saved by the depot", "money", "From sharing its stock among the bases."),
    "saved_by_moving": ("Saved by moving", "money", "Against buying alone, for the same result."),
}
_COST_GAP: Captions = {
    "cost_gap": (
        "Most that could be saved",
        "percent",
        "The share of this cost that a perfect plan could save, for the same result.",
    )
}


def report(baselines: DepotStudy) -> Report:
    plan, cost = baselines.plan, baselines.bases_alone_cost
    alone, lines = plan_alone(plan), {"Depot and bases": baselines.best}
    headline, saving = alone.headline, None if cost is None else max(cost - plan.achieved.cost, 0.0)
    headline += _advice_on_moves(plan, baselines.saved_by_moving)
    depot = (
        "with the depot's shelves emptied" if plan.unmoved else "with nothing added at the depot"
    )
    captions = {
        **_FIGURES,
        "bases_alone_cost": ("Cost with each base alone", "money", f"The same result, {depot}."),
    }
    if cost and saving:
        headline += (
            f"Stocking each base alone, {depot}, would cost {money(cost)}"
            f" for the same result. The depot saves {money(saving)} ({saving / cost:.0%}).",
        )
    if baselines.bases_alone:
        lines["Each base alone"] = baselines.bases_alone
    values = {"bases_alone_cost": cost, "saving": saving}
    if plan.inputs.rebalance:
        values["saved_by_moving"] = baselines.saved_by_moving
    costs = cost_curve.curve_table(
        baselines.best, "Network cost curve", plan.inputs.importance.counts
    )
    sites, site_chart = sheets.sites(plan)
    return replace(
        alone,
        headline=headline,
        figures=(*alone.figures, *figures_from(values, captions)),
        results=(*alone.results, sheets.stock_by_site(plan), sites, costs),
        charts=(cost_curve.curve_chart(lines, plan.achieved, {}, plan.solution), site_chart),
        overview=overview(plan, headline, alone.results[0], saving),
    )


def plan_alone(plan: Plan) -> Report:
    """Report the plan by itself, with nothing to compare it to."""
    inputs, solution, planned = plan.inputs, plan.solution, plan.achieved
    now, importance, unproved = plan.search.achieved(plan.search.now), inputs.importance, ""
    if Status.at(solution.gap) is Status.FEASIBLE:
        unproved = (
            f"This plan is not proved best. {_room(plan)} The bound is cautious for many sub-parts,"
            " for an availability target over several bases, and when time runs out."
        )
    if solution.feasible:
        headline = [
            _decision(plan),
            goal_report.effect(now, planned, importance),
            *goal_report.near_zero(planned, importance),
            *filter(None, [solution.goal.notice]),
        ]
        notice = " ".join(filter(None, [solution.goal.notice, unproved]))
    else:
        headline = goal_report.refusal(solution, planned)
        notice = headline[0]
    cautions = (
        *inputs.cautions,
        *goal_report.target_warning(solution.goal, importance),
        *goal_report.unspent_warning(solution, planned),
        *notes.unproved(unproved),
        *map(Concern.ADVICE.caution, _aircraft_warning(inputs)),
        *map(Concern.ODD_RESULT.caution, _low_base_warning(plan)),
    )
    return Report(
        tuple(headline),
        tuple(_figures(plan)),
        (sheets.network_plan(plan), *([sheets.moves(plan)] if inputs.rebalance else [])),
        cautions=cautions,
        assumptions=_assumptions(plan),
        notice=notice,
    )


def _decision(plan: Plan) -> str:
    buy, parts = plan.buy, plan.inputs.fleet.part_number.groups.values()
    bought = np.array([buy[records].sum() for records in parts])
    text = goal_report.decision(plan.solution.goal, plan.achieved.cost, buy=bought)
    if not plan.moves:
        return text
    units = counted(sum(units for *_, units in plan.moves), "unit")
    return f"Move {units} between sites, and {text[0].lower()}{text[1:]}"


def _room(plan: Plan) -> str:
    """Say what a perfect plan could save. The share is rounded up, so that it stays a bound."""
    share = math.ceil(1000 * (plan.cost_gap or 0.0)) / 1000
    if not share:
        return f"No plan costs less, but the best may do up to {plan.solution.gap:.2%} better."
    amount = money(math.ceil((plan.cost_gap or 0.0) * plan.achieved.cost))
    return (
        f"A perfect plan could save at most {share:.1%} of the cost ({amount}) for the same result."
    )


def _figures(plan: Plan) -> list[Figure]:
    now, solution = plan.search.achieved(plan.search.now), plan.solution
    status, *others = goal_report.figures(solution, now, plan.achieved, plan.inputs.importance)
    is_unproved = status.value == Status.FEASIBLE
    if is_unproved:
        status = replace(status, meaning=f"Not proved best. {_room(plan)}")
    hidden = [] if is_unproved else ["cost_gap"]
    return [status, *others, *figures_from({"cost_gap": plan.cost_gap}, _COST_GAP, hidden)]


def _low_base_warning(plan: Plan) -> list[str]:
    goal, up = plan.solution.goal, plan.search.by_site(plan.solution.pick)[1]
    low = np.flatnonzero(up < goal.value / 2)
    if goal.kind != "availability" or not plan.solution.feasible or not len(low):
        return []
    bases = listed(f"{plan.inputs.sites.names[site]} at {up[site]:.1%}" for site in low)
    return [
        f"The fleet meets its target, but with {bases}. To protect a base, plan to a higher"
        " target, and price any of its parts that have no price."
    ]


def _aircraft_warning(inputs: Inputs) -> list[str]:
    sites = inputs.sites
    lacking = np.flatnonzero(sites.flying & ~(sites.aircraft > 0))
    if not len(lacking) or not inputs.fleet.aircraft_at_site.is_listed:
        return []
    name = sites.names[lacking[0]]
    return [f"There is no fleet availability, because {name} has demand but no Aircraft."]


def _assumptions(plan: Plan) -> tuple[str, ...]:
    inputs = plan.inputs
    is_lumpy = any(np.any(family.lumps) for family in inputs.families)
    removals = "come in lots that stay together" if is_lumpy else "are Poisson"
    held = "once the moves are made" if inputs.rebalance else "and stock held is not moved"
    lines = [
        f"{inputs.model.upper()}: removals {removals}, each is replaced one for one, and the depot"
        f" serves orders in turn. Bases lend nothing to each other, {held}.",
        "A repair needs at most one sub-part. The fleet's availability is the bases', weighted by"
        " their aircraft.",
        *position_assumption(inputs.fleet),
        *inputs.importance.assumptions,
    ]
    if inputs.rebalance:
        lines.append(_MOVES_ASSUMED)
    if plan.search.spares_bases:
        lines.append(
            "The lowest possible cost is among plans that leave every base at least half the target"
            " availability, or half the most that it can have."
        )
    return tuple(lines)


def _moves_described(plan: Plan) -> str:
    part, site = plan.inputs.fleet.part_number.values, plan.inputs.fleet.site.values
    if not plan.moves:
        if plan.solution.goal.kind == "budget":
            return "No stock on hand is worth moving."
        return "No move is needed for this target. A budget of 0 shows what moving alone can do."
    if len(plan.moves) > _MOST_NAMED:
        return f"The Moves sheet lists the {len(plan.moves):,} moves."
    each = (f"{units:,} of {part[a]} from {site[a]} to {site[b]}" for a, b, units in plan.moves)
    return f"Send {listed(each)}."


def _advice_on_moves(plan: Plan, saved: float | None) -> tuple[str, ...]:
    inputs, switch = plan.inputs, "Set Rebalance to Yes (--rebalance)"
    if inputs.rebalance:
        worth = f" Buying alone would cost {money(saved)} more." if saved else ""
        return (_moves_described(plan) + worth,)
    if not plan.solution.feasible and inputs.movable[inputs.price == 0].any():
        return (f"That is with no stock moved. {switch} to try the unpriced parts at other sites.",)
    if saved and saved >= _CLEAR_SHARE * plan.achieved.cost:
        return (
            f"Moving stock on hand between sites would save at least {money(saved)} of this."
            f" {switch} to list the moves.",
        )
    return ()
