"""These settings give a plan its goal. Only one of them can apply."""

from xlspares.tables.schema import Setting
from xlspares.tables.settings.resolving import GOAL

BUDGET = Setting[float | None](
    label="Budget",
    kind="money",
    help="Money for new spending. Stock already held is free.",
    aliases=("Total budget", "Spares budget", "Available budget"),
    group=GOAL,
    gives_way=True,
)
TARGET_EBO = Setting[float | None](
    label="Target EBO",
    kind="number",
    help="Instead of a budget: find the cheapest stock with at most this many expected backorders.",
    aliases=("EBO target", "Target backorders"),
    group=GOAL,
)
TARGET_WEIGHTED_EBO = Setting[float | None](
    label="Target weighted EBO",
    kind="number",
    help="The same, with each part's backorders multiplied by its Criticality and its Weight.",
    group=GOAL,
)
TARGET_AVAILABILITY = Setting[float | None](
    label="Target availability",
    kind="share",
    help="Instead of a budget: find the cheapest stock that gives this availability, such as 95%.",
    aliases=("Availability target",),
    positive=True,
    group=GOAL,
)
GOALS = (BUDGET, TARGET_EBO, TARGET_WEIGHTED_EBO, TARGET_AVAILABILITY)
