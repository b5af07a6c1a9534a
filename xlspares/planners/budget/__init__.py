"""Which minimum quantities can the budget meet? (Abdol Rahim et al. 2020)"""

from xlspares.planners.budget import schema
from xlspares.planners.core.declaration import Formula, Planner, Steps, fleet_steps
from xlspares.planners.examples.trainer_fleet import TRAINER_FLEET
from xlspares.planners.goals import settings as goals

_SPILLED = ("part_number", "buy", "repair", "cost", "shortfall")


def _steps() -> Steps:
    from xlspares.planners.budget import inputs, report, solve

    return fleet_steps(inputs.read, solve.solve, report.report)


PLANNER = Planner(
    name="budget",
    title="Budget plan",
    question="Which minimum quantities can the budget meet?",
    schema=schema.SCHEMA,
    settings=schema.SETTINGS,
    steps=_steps,
    formulas=(
        Formula(
            name="BUDGET_PLAN",
            help="What to buy or repair to come closest to every MQR within a budget.",
            arguments=(goals.BUDGET, schema.METHOD),
            fields=_SPILLED,
        ),
        Formula(
            name="LIP_PLAN",
            help="The cheapest purchases and repairs that meet every MQR.",
            fields=_SPILLED,
            fixed={schema.METHOD: "lip"},
        ),
    ),
    button="Run budget plan",
    examples=(TRAINER_FLEET,),
)
