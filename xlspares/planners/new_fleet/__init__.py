"""This planner answers "What does a new fleet need, and by when?", after Sun et al. (2016)."""

from xlspares.fleet.flying import HOURS_PER_DAY
from xlspares.planners.core.declaration import Example, Formula, Planner, Steps, table_steps
from xlspares.planners.new_fleet import schema

_NEW_PUMP = (1800, 2900, 3700, 4600, 5200)
_OLD_PUMP = (1650, 2300, 2750, 3150, 3500, 3900, 4250, 4700, 5100, 5600, 6200)
_MOTOR = (2100, 2950, 3400, 4100, 4450, 4900, 5500, 5850)
_EXAMPLE = Example(
    name="pumps",
    about="Made-up example: life tests of two new parts, and the record of an older pump like the"
    " first.",
    rows=lambda: [
        ["Part number", "Time (hours)", "Failed", "Count", "Sample"],
        *(["Engine-driven pump", hours, 1, 1, "current"] for hours in _NEW_PUMP),
        ["Engine-driven pump", 5200, 0, 5, "current"],
        *(["Engine-driven pump", hours, 1, 1, "historical"] for hours in _OLD_PUMP),
        ["Engine-driven pump", 6500, 0, 3, "historical"],
        *(["Flap motor", hours, 1, 1, "current"] for hours in _MOTOR),
        ["Flap motor", 6000, 0, 12, "current"],
    ],
    settings={"units": 24, "hours_per_day": 2, "lead_time_days": 120, "period": (0, 3000)},
)


def _steps() -> Steps:
    from xlspares.planners.new_fleet import inputs, report, solve

    return table_steps(inputs.read, solve.solve, report.report)


def _fitting_steps() -> Steps:
    from xlspares.planners.new_fleet import fitting, records, report

    return table_steps(records.read_life_data, fitting.fit_lives, report.fits_only)


PLANNER = Planner(
    name="new-fleet",
    title="New fleet",
    question="What does a new fleet need, and by when?",
    schema=schema.SCHEMA,
    settings=schema.SETTINGS,
    steps=_steps,
    formulas=(
        Formula(
            name="WEIBULL_FIT",
            help="The Weibull shape (beta) and scale (eta) of life data, units still running"
            " included.",
            arguments=schema.FITTING,
            fields=("part_number", "beta", "eta", "failures", "units"),
            steps=_fitting_steps,
            settings=schema.FITTING,
        ),
        Formula(
            name="NEW_FLEET_PLAN",
            help="When a new fleet's first failure may come, the day to order, and how many to"
            " order. Without units, the same for the units still running.",
            arguments=(
                *(schema.NEW_UNITS, schema.CONFIDENCE, HOURS_PER_DAY, schema.LEAD_TIME),
                *(schema.PERIOD, schema.DEFAULT_SHAPE),
            ),
            fields=("part_number", "first_failure_bound", "order_day", "quantity", "beta", "eta"),
        ),
    ),
    button="Plan new fleet",
    examples=(_EXAMPLE,),
)
