"""Which spares give the most availability for the money? (Tang 2017)"""

from xlspares.fleet.flying import FLEET_SIZE
from xlspares.planners.allocate.schema import MAX_BUDGET, SCHEMA, SETTINGS
from xlspares.planners.core.declaration import Example, Formula, Planner, Steps, fleet_steps
from xlspares.planners.examples.trainer_fleet import TRAINER_FLEET
from xlspares.planners.goals import settings as goals
from xlspares.tables.settings.resolving import GOAL

_TANG = Example(
    name="tang",
    about="The three parts of Tang (2017), table 2, with costs in yuan. The fleet size is made up.",
    rows=lambda: [
        ["Part number", "Unit cost", "Demand per year", "Lead time (years)"],
        ["LRU1", 40_000, 5, 0.4],
        ["LRU2", 20_000, 0.5, 1],
        ["LRU3", 60_000, 6, 0.5],
    ],
    settings={"budget": 330_000, "fleet_size": 10},
)


def _steps() -> Steps:
    from xlspares.planners.allocate import inputs
    from xlspares.planners.allocate.analyses import study
    from xlspares.planners.allocate.report import assembly

    return fleet_steps(inputs.read, study.solve_and_study, assembly.report)


def _plan_steps() -> Steps:
    from xlspares.planners.allocate import inputs
    from xlspares.planners.allocate.analyses import plan_checks
    from xlspares.planners.allocate.report import assembly

    return fleet_steps(inputs.read, plan_checks.solve_and_check, assembly.plan_alone)


def _curve_steps() -> Steps:
    from xlspares.planners.allocate import inputs
    from xlspares.planners.allocate.analyses import baselines
    from xlspares.planners.allocate.report import assembly

    return fleet_steps(inputs.read_for_curve, baselines.trace_curve, assembly.curve_alone)


PLANNER = Planner(
    name="allocate",
    title="Stock allocation",
    question="Which spares give the most availability for the money?",
    schema=SCHEMA,
    settings=SETTINGS,
    steps=_steps,
    formulas=(
        Formula(
            name="EBO_ALLOC",
            help="The stock of each part, in whole packs and with repairs, that leaves the fewest"
            " expected backorders (EBO) for a budget. With none, one that removes most of them.",
            arguments=(goals.BUDGET, FLEET_SIZE),
            fields=("part_number", "stock", "buy", "cost", "ebo", "fill_rate"),
            takes_columns=True,
            steps=_plan_steps,
        ),
        Formula(
            name="EBO_CURVE",
            help="Expected backorders (EBO) and fleet availability against spending.",
            arguments=(MAX_BUDGET, FLEET_SIZE),
            table="curve",
            fields=("cost", "ebo", "availability"),
            steps=_curve_steps,
            settings=(MAX_BUDGET, *(setting for setting in SETTINGS if setting.group != GOAL)),
        ),
    ),
    button="Allocate spares",
    examples=(TRAINER_FLEET, _TANG),
)
