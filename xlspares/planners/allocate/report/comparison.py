"""These sentences and tables set the plan beside other ways of spending."""

from xlspares.planners.allocate.analyses.baselines import Alternative
from xlspares.planners.allocate.analyses.study import Study
from xlspares.planners.allocate.report.service import Service
from xlspares.planners.allocate.solve import Plan
from xlspares.planners.core.report import Figure, money
from xlspares.planners.core.results import Format, ResultTable, fields_from, shown_if
from xlspares.planners.goals.default_goal import USUAL_PROTECTION
from xlspares.planners.reporting.goal_report import backorders_text
from xlspares.planners.reporting.notes import percent


def sentences(study: Study, is_decided: bool) -> list[str]:
    """Compare the plan with the usual rule, and with the MQR plan unless the decision does."""
    plan, baselines, lines = study.plan, study.baselines, []
    rule = baselines.rule
    if rule.cost:
        lines.append(
            f"The usual rule, {USUAL_PROTECTION:.0%} protection on every part, would cost "
            f"{money(rule.cost)} and give {result_text(plan, rule)}."
        )
        if (matched := baselines.rule_cost_for_same_ebo or 0) > plan.achieved.cost:
            lines[0] += (
                " Doing as well as this plan with one protection level for all parts would cost"
                f" about {money(matched)}."
            )
    if baselines.mqr and not is_decided:
        by_mqr, best = baselines.mqr
        lines.append(
            f"The MQR plan spends {money(by_mqr.cost)} and gives {result_text(plan, by_mqr)}. The"
            f" best plan for the same money gives {result_text(plan, best)}."
        )
    return lines


def result_text(plan: Plan, other: Alternative) -> str:
    """Say what another stock gives, in the terms that the headline uses for the plan itself."""
    achieved, importance = other.achieved, plan.inputs.fleet.importance
    is_weighted = (importance.weight != 1).any() and not plan.solution.is_plain
    if plan.achieved.shows_availability and not is_weighted:
        return f"{percent(achieved.availability or 0)} availability"
    backorders = f"{backorders_text(achieved.ebo)} expected backorders"
    if importance.counts:
        backorders = f"{backorders_text(achieved.weighted_ebo)} weighted backorders"
    if other.fill_rate is None:
        return backorders
    return f"a fill rate of {percent(other.fill_rate)}, with {backorders}"


def figures(study: Study) -> tuple[Figure, ...]:
    baselines, solution = study.baselines, study.plan.solution
    label = "The rule's EBO, optimised" if solution.is_plain else "Cheapest match for the rule"
    meaning = f"This much, well spent, leaves no more {solution.measure} than the rule does."
    whatever = "95% protection on every part, whatever its price."
    return (
        Figure("rule_cost", baselines.rule.cost, "Cost of the usual rule", "money", whatever),
        Figure("rule_ebo", baselines.rule.achieved.ebo),
        Figure("cost_for_rule_ebo", baselines.cost_for_rule_ebo, label, "money", meaning),
        Figure("rule_cost_for_same_ebo", baselines.rule_cost_for_same_ebo),
    )


def table(study: Study, now: Service, planned: Service) -> ResultTable:
    plan, inputs, baselines = study.plan, study.plan.inputs, study.baselines
    policies = {
        "Buy nothing": Alternative(plan.now, now.fill_rate),
        "This plan": Alternative(plan.achieved, planned.fill_rate),
        "95% protection on every part": baselines.rule,
    }
    if baselines.mqr:
        policies["MQR plan"], policies["Best for the MQR plan's money"] = baselines.mqr
    rows = [
        {"policy": name, "fill_rate": policy.fill_rate, **vars(policy.achieved)}
        for name, policy in policies.items()
    ]
    columns: dict[str, tuple[str, Format]] = {
        "policy": ("Policy", "text"),
        "cost": ("Cost", "money"),
        "ebo": ("EBO (units)", "number"),
        "availability": (shown_if(inputs.fleet.flying.fleet_size, "Availability"), "percent"),
        "fill_rate": ("Fill rate", "percent"),
        "weighted_ebo": (shown_if(inputs.fleet.importance.counts, "Weighted EBO"), "number"),
    }
    return ResultTable(
        "comparison", "Other ways to spend", fields_from(rows, columns), place="summary"
    )
