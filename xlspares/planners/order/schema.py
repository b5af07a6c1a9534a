"""The columns and settings of parts that are each ordered once for a horizon."""

from dataclasses import replace
from functools import partial

from xlspares.models.life.residual_life import KINDS
from xlspares.planners.order.ages import by_age
from xlspares.planners.spares import order_rules, position, stores
from xlspares.planners.spares import shared_inputs as shared
from xlspares.tables.schema import NOT_GIVEN, Column, Schema, Setting

_days = partial(Column, kind="number", unit="days", maximum=1e6, required=True)
_daily_cost = partial(Column, kind="money", unit="per day", required=True)

_COLUMNS = (
    shared.PART_NUMBER,
    shared.DESCRIPTION,
    shared.UNIT_COST,
    _daily_cost(
        key="holding_cost",
        label="Holding cost per day",
        help="The cost of keeping one unit on the shelf for a day.",
        aliases=("Carrying cost",),
    ),
    _daily_cost(
        key="shortage_cost",
        label="Shortage cost per day",
        help="The cost of being one unit short for a day.",
        aliases=("Stockout cost",),
    ),
    _days(
        key="mean_life",
        label="Mean life (days)",
        help="Mean calendar time from fitting a unit to its failure.",
        aliases=("MTTF",),
        positive=True,
    ),
    _days(
        key="life_sd",
        label="Life SD (days)",
        help="The standard deviation of that life.",
        aliases=("Life standard deviation", "SD of life"),
    ),
    Column(
        key="failures",
        label="Mean failures",
        kind="number",
        help="Failures expected in the whole horizon. If blank, they follow from Installed units.",
        aliases=("Expected failures",),
        maximum=1e7,
        blank=NOT_GIVEN,
    ),
    Column(
        key="failures_sd",
        label="Failures SD",
        kind="number",
        help="Their standard deviation. Blank means a Poisson count.",
        aliases=("Failures standard deviation", "SD of failures"),
        maximum=1e7,
        blank=NOT_GIVEN,
    ),
    _days(
        key="horizon",
        label="Horizon (days)",
        help="The time that this one order must cover.",
        aliases=("Planning horizon",),
        positive=True,
    ),
    replace(shared.LEAD_TIME, blank=0.0),
    Column(
        key="installed",
        label="Installed units",
        kind="whole",
        help="Units fitted across the fleet. The renewal and improved models need it.",
        aliases=("Installed", "Units in service"),
        minimum=1,
        maximum=1e9,
        blank=NOT_GIVEN,
    ),
    *position.COLUMNS,
    _days(
        key="age",
        label="Age (days)",
        help="The age of the fitted units today. Blank means new. Repeat a row for each other age.",
        aliases=("Mean age", "Running time", "Ages", "Unit age", "Unit ages"),
        required=False,
        blank=0.0,
    ),
    Column(
        key="life",
        label="Life distribution",
        kind="choice",
        choices=KINDS,
        help="normal, weibull or lognormal. Blank follows the setting.",
        blank="",
    ),
    *stores.ASIDES,
)
SCHEMA = Schema(
    name="Orders",
    columns=_COLUMNS,
    marks=("shortage_cost", "horizon"),
    one_of=(("failures", "installed", "age"),),
    unique=("part_number",),
    join_key="part_number",
    refine=by_age,
    not_applied=order_rules.COUNTS,
)

SETTINGS = (
    replace(
        shared.BUDGET,
        label="Order budget",
        help="The most that all the orders together may cost. Blank means no limit: Budget does not"
        " apply.",
    ),
    Setting(
        key="model",
        label="Order model",
        kind="choice",
        choices=("basic", "improved", "renewal"),
        help="renewal follows each unit and its replacements. basic and improved are those of Gu et"
        " al. Blank takes basic, unless renewal finds its plan over 10% too dear.",
    ),
    Setting(
        key="method",
        label="Order method",
        kind="choice",
        choices=("direct", "iterative"),
        default="direct",
        help="direct minimises the cost. iterative is the paper's fixed point, for comparison.",
    ),
    Setting(
        key="life",
        label="Life distribution",
        kind="choice",
        choices=KINDS,
        default="normal",
        help="The shape of a part's life, for its mean and SD.",
    ),
    Setting(
        key="counts",
        label="Failure counts",
        kind="choice",
        choices=("normal", "poisson"),
        default="normal",
        help="poisson ignores Failures SD.",
    ),
    shared.TIME_LIMIT,
)
