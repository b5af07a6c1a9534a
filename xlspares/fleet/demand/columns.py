"""These columns and settings give a part's demand, where its history does not."""

from typing import Literal

from xlspares.fleet.supply import LEAD_TIME, REPAIR_TIME, SCRAP_RATE
from xlspares.tables.schema import HISTORY, Column, Numbers, Setting, names_in

REMOVAL_RATE = Column[Numbers](
    label="Removal rate (per 1000 FH)",
    kind="number",
    unit="per 1000 hours",
    help="Removals of one fitted unit in 1,000 flight hours, or as many as the header says.",
    aliases=("URR", "Unscheduled removal rate", "FPMH"),
)
FLEET_HOURS = Column[Numbers](
    label="Fleet hours",
    kind="number",
    help="The flight hours in which the row's removals came. They are scaled to the plan's.",
    aliases=("Fleet flight hours", "Fleet flying hours", "Fleet FH", "Fleet hours flown"),
    affixes=("Total", "Annual", "Monthly"),
    suspects=r"(flight|flying|fleet) (hours|hrs)|hours flown|^fh$",
    positive=True,
)
DEMAND = Column[Numbers](
    key="demand",
    label="Demand per year",
    kind="number",
    unit="per year",
    help="Units that the whole fleet removes or uses in a year.",
    aliases=names_in(
        "Demand, Demand rate, Removals, Removal rate, Usage, Failure rate, Used, Consumption,"
        " Issues"
    ),
    fallbacks=names_in(
        "Usage rate, Consumption rate, Quantity used, Units used, Quantity issued, Mean usage,"
        " Mean demand, Mean consumption, Unscheduled removals, Failures"
    ),
    hourly=REMOVAL_RATE,
    span=FLEET_HOURS,
)
MTBUR = Column[Numbers](
    label="MTBUR (hours)",
    kind="number",
    unit="hours",
    help="Mean flight hours between removals of one unit. Instead of a demand.",
    aliases=("MTBR", "MTBF", "Mean time between unscheduled removals"),
    is_strictly_hours=True,
    positive=True,
)
QPA = Column[Numbers](
    label="QPA",
    kind="whole",
    help="Quantity per aircraft: how many are fitted to each. Blank means 1.",
    aliases=names_in(
        "Quantity per aircraft, Quantity per AC, Units per aircraft, Quantity fitted, Quantity/AC,"
        " Quantity/aircraft"
    ),
    suspects=r"aircraft|\ba/?c\b|fitted|shipset",
    minimum=1,
    maximum=1e6,
    blank=1.0,
)
OPERATING_RATIO = Column[Numbers](
    key="operating_ratio",
    label="OH/FH",
    kind="number",
    help="Operating hours for each flight hour, for an MTBUR or a Removal rate. Blank means 1.",
    aliases=names_in(
        "Operating hours per flight hour, OH per FH, OH/FH ratio, Operating ratio,"
        " Operating factor, Duty factor, Duty cycle, Usage factor"
    ),
    is_ratio=True,
    maximum=20,
)
SCHEDULED = Column[Numbers](
    key="scheduled",
    label="Scheduled removals per year",
    kind="number",
    unit="per year",
    help="Planned removals, evenly spaced, on top of the other demand. They add no variance.",
    aliases=names_in("Scheduled removals, Scheduled demand, Planned removals, Hard time removals"),
    suspects=r"\bscheduled\b",
    innocents=r"receipt|date",
    blank=0.0,
)
VARIANCE_TO_MEAN = Column[Numbers](
    label="Variance to mean",
    kind="number",
    help="Above 1 for lumpy demand. Blank means 1, or estimated from history.",
    aliases=("VMR", "VTMR", "Variance to mean ratio", "Variance mean"),
    maximum=1e6,
)
ISSUE_QUANTITY = Column[Numbers](
    label="Issue quantity",
    kind="number",
    help="The units that one job draws. Blank means 1, or the mean demand in the history.",
    aliases=names_in(
        "Quantity per issue, Units per issue, Issue size, Mean issue quantity,"
        " Quantity per request, Request size, Quantity per job, Demand size"
    ),
    minimum=1,
    maximum=1e9,
)

PIPELINE_COLUMNS = (LEAD_TIME, DEMAND, MTBUR, QPA, VARIANCE_TO_MEAN, REPAIR_TIME, SCRAP_RATE)
RARER_COLUMNS = (ISSUE_QUANTITY, REMOVAL_RATE, FLEET_HOURS, OPERATING_RATIO, SCHEDULED)
"""A planner that uses the Fleet's pipelines reads both groups. Templates show these later."""
RESUPPLY_TIMES = (LEAD_TIME, REPAIR_TIME)
RATES = (DEMAND, MTBUR, HISTORY, REMOVAL_RATE)
"""Any of these gives a part's unscheduled demand."""

ModelName = Literal["auto", "poisson"]
DEMAND_MODEL = Setting[ModelName](
    key="demand",
    label="Demand model",
    kind="choice",
    choices=("auto", "poisson"),
    default="auto",
    help="auto learns each part's spread from history. poisson uses the plain average alone.",
)
USUAL_COVER = 5.0
MAX_COVER = Setting[float | None](
    label="Max cover",
    kind="number",
    help="Hold at most this many times the most that a part's history ever needed in a lead"
    f" time. 0 lifts it. By default {USUAL_COVER:g} under the auto demand model.",
    maximum=1e6,
)
