"""These parts wear out and are ordered once. Five are made up, and the gearbox is published."""

from xlspares.planners.core.declaration import Example

# One table, in three blocks of columns.
_COSTS = (
    ("Part number", "Description", "Unit cost", "Holding cost per day", "Shortage cost per day"),
    ("TR-61-4100", "Propeller blade", 31_000, 21, 425),
    ("TR-32-4210", "Brake disc", 2_400, 1.6, 60),
    ("TR-72-4330", "Turbine blade set", 88_000, 60, 1_200),
    ("TR-25-4450", "Seat cartridge", 3_900, 2.7, 110),
    ("TR-56-4570", "Canopy transparency", 46_000, 32, 150),
)
_FAILURES = (
    ("Mean life (days)", "Life SD (days)", "Mean failures", "Failures SD", "Horizon (days)"),
    (520, 110, 18, 5, 1095),
    (300, 70, 40, 8, 1095),
    (760, 150, 6, None, 1095),
    (640, 40, 30, 4, 1095),
    (900, 260, 3, None, 1095),
)
_FLEET = (
    ("Lead time (days)", "Installed units", "Current stock", "Age (days)", "Life distribution"),
    (240, 12, 2, None, None),
    (90, 12, 6, None, "weibull"),
    (300, 6, None, 180, "weibull"),
    (365, 24, 4, 120, None),
    (200, 4, 1, None, "lognormal"),
)

WEAR_OUT = Example(
    name="orders",
    about="Made-up example: five parts that wear out, each to be ordered once for the next three"
    " years.",
    rows=lambda: [[*a, *b, *c] for a, b, c in zip(_COSTS, _FAILURES, _FLEET, strict=True)],
)
GEARBOX = Example(
    name="gearbox",
    about="The helicopter main gearbox of Gu et al. (2015), tables 2 and 3, in dollars. The lead"
    " time is made up.",
    rows=lambda: [
        WEAR_OUT.rows()[0][:12],
        ["MGB", "Main gearbox", 449_586, 307.94, 6_158.71, 243.6, 65.9, 25, 10, 1825, 90, 200],
    ],
)
