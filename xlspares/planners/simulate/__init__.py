"""Does a simulated fleet do what the formulas say?"""

from xlspares.planners.core.declaration import Planner, Steps, fleet_steps
from xlspares.planners.examples.trainer_fleet import TRAINER_FLEET
from xlspares.planners.simulate import schema


def _steps() -> Steps:
    from xlspares.planners.simulate import inputs, report, solve

    return fleet_steps(inputs.read, solve.solve, report.report)


PLANNER = Planner(
    name="simulate",
    title="Simulation",
    question="Does a simulated fleet do what the formulas say?",
    schema=schema.SCHEMA,
    settings=schema.SETTINGS,
    steps=_steps,
    button="Simulate",
    examples=(TRAINER_FLEET,),
    in_fill=False,
)
