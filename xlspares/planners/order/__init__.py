"""This planner answers "When and how many should I order?", after Gu et al. (2015)."""

from xlspares.planners.core.declaration import Formula, Planner, Steps, table_steps
from xlspares.planners.examples.wear_out import GEARBOX, WEAR_OUT
from xlspares.planners.order import schema

_SPILLED = ("whole_quantity", "order_day", "arrival_day", "quantity", "expected_cost")


def _steps(is_formula: bool = False) -> Steps:
    from xlspares.planners.order import inputs, report, solve

    solver = solve.choose_orders if is_formula else solve.solve
    return table_steps(inputs.read, solver, report.report)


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
            steps=lambda: _steps(is_formula=True),
        ),
    ),
    button="Time orders",
    examples=(WEAR_OUT, GEARBOX),
)
