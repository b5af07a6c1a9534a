"""Where should each spare be held, at the depot or at the bases? (METRIC and VARI-METRIC)"""

from xlspares.planners.core.declaration import Formula, Planner, Steps, fleet_steps
from xlspares.planners.examples.depot_and_bases import DEPOT_AND_BASES
from xlspares.planners.network.schema import BUDGET, MODEL, SCHEMA, SETTINGS


def _steps() -> Steps:
    from xlspares.planners.network import baselines, inputs, report

    return fleet_steps(inputs.read, baselines.solve_and_compare, report.report)


def _plan_steps() -> Steps:
    from xlspares.planners.network import inputs, report, solve

    return fleet_steps(inputs.read, solve.solve, report.plan_alone)


PLANNER = Planner(
    name="network",
    title="Depot and bases",
    question="Which spares belong at the depot, and which at the bases?",
    schema=SCHEMA,
    settings=SETTINGS,
    steps=_steps,
    formulas=(
        Formula(
            name="NETWORK_ALLOC",
            help=(
                "The stock of each part at a depot and its bases that leaves the fewest expected"
                " backorders for a budget."
            ),
            arguments=(BUDGET, MODEL),
            fields=("part_number", "site", "stock", "buy", "cost", "ebo"),
            steps=_plan_steps,
        ),
    ),
    button="Stock depot and bases",
    examples=(DEPOT_AND_BASES,),
)
