"""The simulation has the allocation's settings, and two of its own."""

from xlspares.planners.allocate import schema as allocate
from xlspares.tables.schema import Setting

SEED = Setting[int](
    label="Seed", kind="whole", default=1, help="The same seed gives the same simulation."
)
YEARS = Setting[float | None](
    key="years",
    label="Simulated years",
    kind="number",
    help="More narrow the intervals. By default 4,000, or fewer for a busy list.",
    positive=True,
    maximum=1e7,
)
SCHEMA, SETTINGS = allocate.SCHEMA, (*allocate.SETTINGS, SEED, YEARS)
