"""These are the columns and settings of assemblies, each of which fails with its first part."""

from dataclasses import replace
from functools import partial

from xlspares.fleet import flying, parts, supply
from xlspares.tables.schema import Column, Flags, Numbers, Schema, Setting, Texts
from xlspares.tables.values import prices

_FAILURE_HELP = (
    "The whole cost of the assembly failing in service. It is needed for a replacement age."
)

ASSEMBLY = Column[Texts](
    label="Assembly",
    kind="text",
    help="The assembly that the part belongs to, on each of its rows.",
    aliases=("Assembly name", "Assy", "Subassembly"),
    names="assembly",
    blank=None,
)
PART_NUMBER = replace(parts.PART_NUMBER, required=False, blank="")
MEAN_LIFE = Column[Numbers](
    label="Mean life (hours)",
    kind="number",
    unit="hours",
    help="Mean operating hours to failure. Headed MTBF or MTBUR, it is a constant rate unless"
    " Wears out says otherwise.",
    aliases=("MTTF", "MTBF", "Life"),
    fallbacks=("MTBUR", "MTBR", "Mean time between failures"),
    minimum=1e-3,
    maximum=1e9,
    required=True,
)
UNIT_COST = supply.UNIT_COST.needed()
FAILURE_COST = Column[Numbers](
    label="Failure cost", kind="money", help=f"{_FAILURE_HELP} Type it on any one of its rows."
)
WEARS_OUT = Column[Flags](
    label="Wears out",
    kind="flag",
    help="yes if the part fails more often as it ages, and no if it fails at a constant rate."
    " Replacement is advised only where this or a Weibull shape says that it wears out.",
    aliases=("Wear out", "Wearout"),
    blank=False,
)
WEIBULL_SHAPE = Column[Numbers](
    label="Weibull shape",
    kind="number",
    help="If you know it: 1 is a constant rate, and above 1 is wear-out. Wears out alone means 2.",
    stand_ins=("Shape", "Beta"),
    minimum=0.2,
    maximum=50,
)
SCHEMA = Schema(
    name="Assemblies",
    columns=(
        *(ASSEMBLY, PART_NUMBER, parts.DESCRIPTION, MEAN_LIFE, UNIT_COST, FAILURE_COST),
        *(WEARS_OUT, WEIBULL_SHAPE, *prices.COLUMNS),
    ),
    marks=(ASSEMBLY,),
    joined_by=PART_NUMBER,
)

_amount = partial(Setting[float | None], kind="money", positive=True)
HOURS = Setting[tuple[float, ...] | None](
    key="hours",
    label="Inspection hours",
    kind="number",
    count="many",
    help="The hours to cost, such as 250; 500. By default a quarter, a half and all of the"
    " assembly's mean life.",
    maximum=1e9,
)
CAP = _amount(
    key="cap", label="Cost cap", help="Find the latest hour whose underage cost is within this."
)
FLEET_SIZE = replace(
    flying.FLEET_SIZE,
    help="Number of aircraft, each with one of every assembly. It is needed for a stock.",
)
WINDOW = Setting[tuple[float, float] | None](
    key="window",
    label="Inspection window (hours)",
    kind="number",
    count=2,
    help="The earliest and latest allowed hour, such as 200; 800. By default, the inspection"
    " hours' range.",
    maximum=1e9,
)
OVERAGE_COST = _amount(
    label="Overage cost",
    help="The loss on a spare assembly that is not used. By default, its parts' prices.",
)
UNDERAGE_COST = Setting[float | None](
    label="Underage cost",
    kind="money",
    help="Your own cost of being one assembly short, for the stock. By default the computed"
    " one, held to where the stock is enough 90% to 99% of the time.",
)
REPLACEMENT_COST = _amount(
    label="Replacement cost",
    help="The cost of a planned replacement. By default, the parts' prices.",
)
DEFAULT_FAILURE_COST = Setting[float | None](label="Failure cost", kind="money", help=_FAILURE_HELP)
DEFAULT_WEARS_OUT = Setting[bool | None](
    label="Wears out",
    kind="flag",
    help="Whether every part wears out, unless its own row says otherwise. Replacement is advised"
    " only for wear-out that is stated.",
)
SETTINGS = (
    *(HOURS, CAP, FLEET_SIZE, WINDOW, OVERAGE_COST, UNDERAGE_COST, REPLACEMENT_COST),
    *(DEFAULT_FAILURE_COST, DEFAULT_WEARS_OUT),
)
