"""These are the columns and settings of parts that are each ordered once for a horizon."""

from dataclasses import replace
from functools import partial
from typing import Literal

from xlspares.fleet import position, stock_condition, supply
from xlspares.fleet.parts import DESCRIPTION, PART_NUMBER
from xlspares.planners.core.run_context import TIME_LIMIT
from xlspares.planners.goals.settings import BUDGET
from xlspares.tables.schema import NOT_GIVEN, Column, Numbers, Schema, Setting, Texts
from xlspares.tables.table import Settings, Table

_LIVES = ("normal", "weibull", "lognormal")
_days = partial(Column[Numbers], kind="number", unit="days", maximum=1e6, required=True)
_daily_cost = partial(Column[Numbers], kind="money", unit="per day", required=True)
_failures = partial(Column[Numbers], kind="number", maximum=1e7, blank=NOT_GIVEN)

UNIT_COST = supply.UNIT_COST.needed()
LEAD_TIME = replace(supply.LEAD_TIME, blank=0.0)
HOLDING_COST = _daily_cost(
    key="holding_cost",
    label="Holding cost per day",
    help="The cost of keeping one unit on the shelf for a day.",
    aliases=("Carrying cost",),
)
SHORTAGE_COST = _daily_cost(
    key="shortage_cost",
    label="Shortage cost per day",
    help="The cost of being one unit short for a day.",
    aliases=("Stockout cost",),
)
MEAN_LIFE = _days(
    label="Mean life (days)",
    help="Mean calendar time from fitting a unit to its failure.",
    aliases=("MTTF",),
    positive=True,
)
LIFE_SD = _days(
    label="Life SD (days)",
    help="The standard deviation of that life.",
    aliases=("Life standard deviation", "SD of life"),
)
FAILURES = _failures(
    key="failures",
    label="Mean failures",
    help="Failures expected in the whole horizon. If blank, they follow from Installed units.",
    aliases=("Expected failures",),
)
FAILURES_SD = _failures(
    label="Failures SD",
    help="Their standard deviation. Blank means a Poisson count.",
    aliases=("Failures standard deviation", "SD of failures"),
)
HORIZON = _days(
    label="Horizon (days)",
    help="The time that this one order must cover.",
    aliases=("Planning horizon",),
    positive=True,
)
INSTALLED = Column[Numbers](
    key="installed",
    label="Installed units",
    kind="whole",
    help="Units fitted across the fleet. The renewal and improved models need it.",
    aliases=("Installed", "Units in service"),
    minimum=1,
    maximum=1e9,
)
AGE = _days(
    label="Age (days)",
    help="The age of the fitted units today. Blank means new. Repeat a row for each other age.",
    aliases=("Mean age", "Running time", "Ages", "Unit age", "Unit ages"),
    required=False,
    blank=0.0,
)
LIFE = Column[Texts](
    key="life",
    label="Life distribution",
    kind="choice",
    choices=_LIVES,
    help="normal, weibull or lognormal. Blank follows the setting.",
)


def _refine(table: Table, settings: Settings) -> Table:
    from xlspares.planners.order.ages import fold_ages

    return fold_ages(stock_condition.by_condition(table, settings))


SCHEMA = Schema(
    name="Orders",
    columns=(
        *(PART_NUMBER, DESCRIPTION, UNIT_COST, HOLDING_COST, SHORTAGE_COST, MEAN_LIFE, LIFE_SD),
        *(FAILURES, FAILURES_SD, HORIZON, LEAD_TIME, INSTALLED, *position.COLUMNS, AGE, LIFE),
        *stock_condition.ASIDES,
    ),
    marks=(SHORTAGE_COST, HORIZON),
    one_of=((FAILURES, INSTALLED, AGE),),
    unique=(PART_NUMBER,),
    joined_by=PART_NUMBER,
    refine=_refine,
    not_applied=(supply.PACK_SIZE, supply.MINIMUM_ORDER, position.UNSERVICEABLE),
)

ORDER_BUDGET = replace(
    BUDGET,
    label="Order budget",
    help="The most that all the orders together may cost. Blank means no limit: Budget does not"
    " apply.",
)
MODEL = Setting[Literal["basic", "improved", "renewal"] | None](
    key="model",
    label="Order model",
    kind="choice",
    choices=("basic", "improved", "renewal"),
    help="renewal follows each unit and its replacements. basic and improved are those of Gu et"
    " al. Blank takes basic, unless renewal finds its plan over 10% too dear.",
)
METHOD = Setting[Literal["direct", "iterative"]](
    key="method",
    label="Order method",
    kind="choice",
    choices=("direct", "iterative"),
    default="direct",
    help="direct minimises the cost. iterative is the paper's fixed point, for comparison.",
)
DEFAULT_LIFE = Setting[str](
    key="life",
    label="Life distribution",
    kind="choice",
    choices=_LIVES,
    default="normal",
    help="The shape of a part's life, for its mean and SD.",
)
COUNTS = Setting[Literal["normal", "poisson"]](
    key="counts",
    label="Failure counts",
    kind="choice",
    choices=("normal", "poisson"),
    default="normal",
    help="poisson ignores Failures SD.",
)
SETTINGS = (ORDER_BUDGET, MODEL, METHOD, DEFAULT_LIFE, COUNTS, TIME_LIMIT)
