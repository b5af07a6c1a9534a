"""Would the plan's promises have come true? Fit on the earlier history, and replay the rest."""

from xlspares.planners.backtest import schema
from xlspares.planners.core.declaration import Planner, Steps, fleet_steps
from xlspares.planners.examples.trainer_fleet import TRAINER_FLEET


def _steps() -> Steps:
    from xlspares.planners.backtest import inputs, report, solve

    return fleet_steps(inputs.read, solve.solve, report.report)


PLANNER = Planner(
    name="backtest",
    title="Backtest",
    question="Would the predictions have come true on my own history?",
    schema=schema.SCHEMA,
    settings=schema.SETTINGS,
    steps=_steps,
    button="Backtest",
    examples=(TRAINER_FLEET,),
    in_fill=False,
)
