"""This planner answers "What is costing us flying hours?", after Abdol Rahim et al. (2020)."""

from xlspares.planners.core.declaration import Formula, Planner, Steps, table_steps
from xlspares.planners.drivers import schema
from xlspares.planners.examples.fleet_log import FLEET_LOG


def _steps() -> Steps:
    from xlspares.planners.drivers import inputs, report, solve

    return table_steps(inputs.read, solve.solve, report.report)


PLANNER = Planner(
    name="drivers",
    title="Availability drivers",
    question="What is costing us flying hours?",
    schema=schema.SCHEMA,
    settings=(),
    steps=_steps,
    formulas=(
        Formula(
            name="AVAILABILITY_DRIVERS",
            help="Which columns of a fleet log go with lost flying hours, strongest first.",
            table="drivers",
            fields=("year", "driver", "standardised", "coefficient", "low", "high", "verdict"),
        ),
    ),
    button="Find drivers",
    examples=(FLEET_LOG,),
)
