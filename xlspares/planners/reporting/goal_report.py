"""These sentences and figures say what a stock plan achieved against its goal."""

from collections.abc import Callable

from xlspares.cautions import Caution, Concern
from xlspares.fleet.importance import Importance
from xlspares.models.arrays import Ints
from xlspares.planners.core.report import Captions, Figure, figures_from, money
from xlspares.planners.goals.goal import Achievement, Goal, Solution
from xlspares.planners.reporting.notes import budget_figure, percent, status_figure
from xlspares.tables.text.phrases import counted, listed

WEIGHT_UNUSED = Concern.UNUSED.caution(
    "Weight does not enter availability, so it does not shape this plan."
)
_FIGURES: Captions = {
    "cost": ("Cost of the plan", "money", "All new spending."),
    "availability": (
        "Availability",
        "percent",
        "Share of aircraft that no listed part grounds. Other downtime is not counted.",
    ),
    "ebo": (
        "Expected backorders (EBO)",
        "precise",
        "Units that aircraft are waiting for, on average.",
    ),
    "weighted_ebo": (
        "Weighted EBO",
        "precise",
        "Each part's backorders times its Criticality and its Weight.",
    ),
    "ebo_bound": (
        "Lowest possible EBO",
        "precise",
        "No allowed plan for this money can go below it.",
    ),
    "cost_bound": ("Lowest possible cost", "money", "No plan that meets the target can cost less."),
}


def backorders_text(ebo: float) -> str:
    if ebo >= 0.1 or ebo == 0:
        return f"{ebo:,.0f}" if ebo >= 1000 else f"{ebo:,.2f}"
    return f"{ebo:.2g}" if ebo >= 1e-4 else "under 0.0001"


def refusal(solution: Solution, planned: Achievement) -> list[str]:
    """Return the headline for when no plan can meet the goal."""
    goal = solution.goal
    if goal.kind == "budget":
        cost = f"cost {money(planned.cost)}, so {money(planned.cost - goal.value)} is missing"
        return [
            f"No plan fits {goal}: the required minimum stocks alone {cost}.",
            "The tables show those minimum stocks.",
        ]
    best = f"{backorders_text(planned.ebo)} expected backorders"
    if goal.kind == "weighted_ebo":
        best = f"{backorders_text(planned.weighted_ebo)} weighted backorders"
    if planned.availability is not None:
        best += f" and {percent(planned.availability)} availability"
    remedy = "Ease the target, raise any Max stock, or price the parts that have no price."
    return [
        f"No plan reaches {goal}. {remedy}",
        f"The tables show about the most that stock can do: {best}, for {money(planned.cost)}.",
    ]


def decision(goal: Goal, cost: float, **by_part: Ints) -> str:
    """Say what to do. Each keyword is a verb, with the units of each part that it applies to."""
    actions = [
        f"{verb} {counted(units.sum(), 'unit')} of {counted((units > 0).sum(), 'part')}"
        for verb, units in by_part.items()
        if units.any()
    ]
    action = f"{listed(actions).capitalize()} for {money(cost)}" if actions else "Buy nothing"
    return action + ("." if goal.kind == "default" else f", against {goal}.")


def change(before: float, after: float, text: Callable[[float], str], plural: bool = False) -> str:
    """Return a verb and its figures, for a sentence on how a measure moves.

    >>> change(0.5, 0.9, percent), change(4, 4.001, backorders_text, plural=True)
    ('goes from 50.0% to 90.0%', 'stay at 4.00')
    """
    if text(before) == text(after):
        return f"{'stay' if plural else 'stays'} at {text(after)}"
    return f"{'go' if plural else 'goes'} from {text(before)} to {text(after)}"


def effect(now: Achievement, planned: Achievement, importance: Importance) -> str:
    backorders = change(now.ebo, planned.ebo, backorders_text, plural=True)
    text = f"Expected backorders (units awaited at any moment) {backorders}"
    if planned.shows_availability:
        uptime = change(now.availability or 0, planned.availability or 0, percent)
        text += f", and availability {uptime}"
    if importance.counts:
        by = (("Criticality", importance.criticality), ("Weight", importance.weight))
        names = listed(name for name, values in by if (values != 1).any())
        weighted = change(now.weighted_ebo, planned.weighted_ebo, backorders_text, plural=True)
        text += f". Weighted backorders, which count each part by its {names}, {weighted}"
    return f"{text}."


def near_zero(planned: Achievement, importance: Importance) -> list[str]:
    """Say why availability is left out of the headline, and what would make it mean something."""
    if planned.availability is None or planned.shows_availability:
        return []
    unmarked, text = int((~importance.marked).sum()), "near zero"
    if planned.availability >= 0.001:
        text = f"only {percent(planned.availability)}"
    if not unmarked or len(importance.marked) == 1:
        return [f"Availability is {text}: so much is short that few aircraft lack nothing."]
    if unmarked < len(importance.marked):
        return [
            f"Availability is {text}, with a blank Criticality taken as No-Go for"
            f" {counted(unmarked, 'part')}. Mark each as No-Go, Go-If or Go."
        ]
    return [
        f"Availability is {text} while every missing unit counts as grounding an aircraft. For a"
        " figure that means something, add a Criticality column and mark each part as No-Go,"
        " Go-If or Go."
    ]


def target_warning(goal: Goal, importance: Importance) -> list[Caution]:
    """Warn where the target's own terms leave Criticality or Weight out of account."""
    if goal.kind == "ebo" and importance.counts:
        text = (
            "Target EBO counts every unit alike, so Criticality and Weight do not shape this plan."
            " To have them count, give a Target weighted EBO or a budget."
        )
        return [Concern.UNUSED.caution(text)]
    if goal.kind == "availability" and (importance.weight != 1).any():
        return [WEIGHT_UNUSED]
    return []


def figures(
    solution: Solution, now: Achievement, planned: Achievement, importance: Importance
) -> list[Figure]:
    goal, bound = solution.goal, solution.ebo_bound
    values = {
        "cost": planned.cost,
        "availability": planned.availability,
        "ebo": planned.ebo,
        "weighted_ebo": planned.weighted_ebo,
        "ebo_bound": None if bound is None else min(bound, planned.ebo),
        "cost_bound": solution.cost_bound,
        "gap": solution.gap if solution.feasible else None,
        "current_ebo": now.ebo,
        "current_availability": now.availability,
    }
    shown = {"weighted_ebo": importance.counts, "ebo_bound": solution.is_plain}
    return [
        status_figure(solution.gap, solution.feasible),
        budget_figure(goal.value if goal.kind == "budget" else None),
        *figures_from(values, _FIGURES, [key for key in shown if not shown[key]]),
    ]


def unspent_warning(solution: Solution, planned: Achievement) -> list[Caution]:
    goal = solution.goal
    if goal.kind != "budget" or not solution.feasible or not planned.cost or planned.loss > 1e-4:
        return []
    text = (
        "The budget is more than this list can use: the last units bought remove almost no "
        "backorders. Set a Target EBO or Target availability to see what is enough."
    )
    return [Concern.ADVICE.caution(text)]
