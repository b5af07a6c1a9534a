"""At what level should each part be reordered, and how many at a time?"""

from xlspares.fleet import flying
from xlspares.planners.core.declaration import Example, Formula, Planner, Steps, fleet_steps
from xlspares.planners.reorder import schema

_EXAMPLE = Example(
    name="min-max",
    about="Made-up example: a flight school's consumables, with the Min and Max that it uses now.",
    rows=lambda: [
        [
            *("Part number", "Description", "Unit cost", "Demand per year", "Lead time (days)"),
            *("Current stock", "On order", "Pack size", "Min stock", "Max stock"),
        ],
        ["FS-101", "Oil filter", 38, 260, 21, 30, 0, 12, 24, 72],
        ["FS-114", "Spark plug", 42, 180, 30, 14, 0, 8, 16, 48],
        ["FS-127", "Brake lining", 19, 320, 14, 60, 0, 20, 40, 120],
        ["FS-140", "Main tyre", 210, 44, 45, 3, 4, 1, 8, 16],
        ["FS-153", "Landing lamp", 65, 30, 30, 5, 0, 1, 2, 6],
        ["FS-166", "Vacuum pump", 890, 7, 60, 1, 0, 1, 3, 6],
        ["FS-179", "Battery", 540, 9, 40, 4, 0, 1, 3, 5],
        ["FS-192", "Cowl fastener", 2.4, 900, 35, 40, 0, 100, 50, 150],
    ],
    settings={"fill_rate": 0.97, "protection": 0.9, "order_cost": 25},
)


def _steps() -> Steps:
    from xlspares.planners.reorder import inputs, report, solve

    return fleet_steps(inputs.read, solve.solve, report.report)


PLANNER = Planner(
    name="reorder",
    title="Reorder levels",
    question="At what level should each part be reordered, and how many at a time?",
    schema=schema.SCHEMA,
    settings=schema.SETTINGS,
    steps=_steps,
    formulas=(
        Formula(
            name="MIN_MAX",
            help="Each part's reorder point, order quantity and max stock, for a fleet fill rate or"
            " a protection level, and what to order now.",
            arguments=(
                *(schema.FILL_RATE, schema.PROTECTION, schema.ORDER_COST, schema.HOLDING_RATE),
                *(flying.FLEET_SIZE, flying.HOURS_PER_YEAR),
            ),
            fields=(
                *("part_number", "reorder_point", "order_quantity", "max_stock", "order_now"),
                "fill_rate",
            ),
            takes_columns=True,
        ),
    ),
    button="Reorder levels",
    examples=(_EXAMPLE,),
    asked_by=schema.ASKED_BY,
)
