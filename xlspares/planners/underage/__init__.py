"""This planner answers "What does running short cost?", after Kontrec and Petrović (2016)."""

from xlspares.planners.core.declaration import Example, Formula, Planner, Steps, table_steps
from xlspares.planners.underage import schema

_HEADER = ("Assembly", "Part number", "Description", "Mean life (hours)", "Unit cost")
_EXAMPLE = Example(
    name="assemblies",
    about="Made-up example: three assemblies, each of which fails when any of its parts does.",
    rows=lambda: [
        [*_HEADER, "Failure cost", "Wears out"],
        ["Fuel pump", "TR-28-5010", "Shaft seal", 1000, 100, 5000, "yes"],
        ["Fuel pump", "TR-28-5020", "Bearing", 1500, 250, None, "yes"],
        ["Fuel pump", "TR-28-5030", "Impeller", 2500, 400, None, "yes"],
        ["Starter", "TR-80-5110", "Brush set", 900, 180, 7500, "yes"],
        ["Starter", "TR-80-5120", "Drive coupling", 2200, 420, None, "yes"],
        ["Starter", "TR-80-5130", "Armature", 4000, 760, None, "no"],
        ["Trim motor", "TR-27-5210", "Gear train", 1800, 520, 3200, "yes"],
        ["Trim motor", "TR-27-5220", "Limit switch", 1400, 90, None, "no"],
    ],
    settings={"hours": (250, 500, 1000), "cap": 2000, "fleet_size": 24},
)


def _steps() -> Steps:
    from xlspares.planners.underage import inputs, report, solve

    return table_steps(inputs.read, solve.solve, report.report)


PLANNER = Planner(
    name="underage",
    title="Underage cost",
    question="What does running short of an assembly cost?",
    schema=schema.SCHEMA,
    settings=schema.SETTINGS,
    steps=_steps,
    formulas=(
        Formula(
            name="UNDERAGE_COST",
            help="The cost of being short of each assembly at some inspection hours, and with a"
            " fleet size, the stock to hold.",
            arguments=(schema.HOURS, schema.FLEET_SIZE),
            fields=("assembly", "hours", "underage_cost", "failed", "stock"),
        ),
    ),
    button="Cost shortages",
    examples=(_EXAMPLE,),
)
