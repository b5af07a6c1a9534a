"""When and how many should I order? (Gu et al. 2015)"""

from xlspares.planners.core.declaration import Formula, Planner, Steps, table_steps
from xlspares.planners.examples.wear_out import GEARBOX, WEAR_OUT
from xlspares.planners.order import schema

_SPILLED = ("whole_quantity", "order_day", "arrival_day", "quantity", "expected_cost")


def _steps() -> Steps:
    from xlspares.planners.order import inputs, report, solve

    return table_steps(inputs.read, solve.solve, report.report)


def _formula_steps() -> Steps:
    from xlspares.planners.order import inputs, report, solve

    return table_steps(inputs.read, solve.solve, report.orders_only)


PLANNER = Planner(
    name="order",
    title="Order timing",
    question="When and how many should I order?",
    schema=schema.SCHEMA,
    settings=schema.SETTINGS,
    steps=_steps,
    formulas=(
        Formula(
            name="ORDER_PLAN",
            help="How many of each part to order, and on which day, for the least expected cost.",
            arguments=(schema.ORDER_BUDGET, schema.MODEL, schema.METHOD),
            fields=("part_number", *_SPILLED),
            steps=_formula_steps,
        ),
    ),
    button="Time orders",
    examples=(WEAR_OUT, GEARBOX),
)
