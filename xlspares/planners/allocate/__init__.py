"""Which spares give the most availability for the money? (Tang 2017)"""

from dataclasses import replace

from xlspares.planners.allocate.schema import SCHEMA, SETTINGS
from xlspares.planners.core.declaration import Example, Formula, Planner, steps
from xlspares.planners.examples.trainer_fleet import TRAINER_FLEET
from xlspares.planners.spares import shared_inputs as shared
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
_MAX_BUDGET = replace(
    shared.BUDGET,
    key="max_budget",
    label="Max budget",
    help="Where the curve ends. By default, where 99% of backorders are gone.",
    aliases=(),
)

PLANNER = Planner(
    name="allocate",
    title="Stock allocation",
    question="Which spares give the most availability for the money?",
    position=2,
    schema=SCHEMA,
    settings=SETTINGS,
    run=steps(__name__, "inputs.read", "analyses.baselines.solve_and_compare", "report.report"),
    uses=("budget",),
    formulas=(
        Formula(
            name="EBO_ALLOC",
            help="The stock of each part, in whole packs and with repairs, that leaves the fewest"
            " expected backorders (EBO) for a budget. With none, one that removes most of them.",
            arguments=("budget", "fleet_size"),
            fields=("part_number", "stock", "buy", "cost", "ebo", "fill_rate"),
            takes_columns=True,
            run=steps(__name__, "inputs.read", "solve.solve", "report.plan_alone"),
        ),
        Formula(
            name="EBO_CURVE",
            help="Expected backorders (EBO) and fleet availability against spending.",
            arguments=("max_budget", "fleet_size"),
            table="curve",
            fields=("cost", "ebo", "availability"),
            run=steps(
                __name__,
                "inputs.read_for_curve",
                "analyses.baselines.trace_curve",
                "report.curve_alone",
            ),
            settings=(_MAX_BUDGET, *(setting for setting in SETTINGS if setting.group != GOAL)),
        ),
    ),
    button="Allocate spares",
    examples=(TRAINER_FLEET, _TANG),
)
