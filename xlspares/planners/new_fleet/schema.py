"""These are the columns of life data, and the settings of the fleet that is to be supplied."""

from dataclasses import replace
from typing import Literal

from xlspares.fleet import parts
from xlspares.fleet.flying import HOURS_PER_DAY, HOURS_PER_YEAR
from xlspares.tables.schema import (
    NOT_GIVEN,
    Column,
    Flags,
    Numbers,
    Schema,
    Setting,
    Texts,
    names_in,
)
from xlspares.tables.table import Settings, Table
from xlspares.tables.text.units import USE_WORDS

LEFT = ("left", "left censored", "LC", "failed before")
BETWEEN = ("interval", "interval censored", "IC", "failed between")
_FAILED = names_in(
    "F, failed, failure, fail, fails, failures, replacement, replaced, repair, removed, removal,"
    " unscheduled, event, dead, died, broken, exact, observed, uncensored, not censored, complete,"
    " defective"
)
SURELY_RUNNING = names_in(
    "censored, right censored, suspended, suspension, running, still running, survived, survivor,"
    " unfailed, not failed, no failure, in service, on wing"
)
RUNNING = SURELY_RUNNING + names_in(
    "S, C, RC, cens, censor, right, susp, end, OK, working, operating, alive, surviving,"
    " installed, serviceable, scheduled, active"
)


def _spellings(failure: object, running: object) -> tuple[tuple[str, object], ...]:
    failures = ((word, failure) for word in (*_FAILED, *LEFT, *BETWEEN))
    return (*failures, *((word, running) for word in RUNNING))


_ONE_PART = "Leave it blank if every row is of one part."
PART_NUMBER = replace(parts.PART_NUMBER, required=False, fallbacks=(), blank="", help=_ONE_PART)
TIME = Column[Numbers](
    label="Time (hours)",
    kind="number",
    unit="hours",
    help="Operating hours at failure, or so far for a unit still running. Head it Time (days),"
    " (cycles) or (km) to count in those.",
    aliases=("Age", "Life", "Time to failure", "TSN", "Hours", "Failure time"),
    fallbacks=names_in(
        f"Days, Weeks, Months, Years, {', '.join(USE_WORDS)}, Duration, Lifetime, TTF, Operating"
        " time, Running time, Run time, Survival time, Time in service, Time on wing, Hours to"
        " failure, Hours in service, Hours at failure, TSO, Age at failure, Hours at removal, Hours"
        " since new, Time since new, Upper, Upper bound, Upper limit, Right, Interval end, State"
        " end time, Found failed, Found failed at"
    ),
    affixes=names_in(
        "To failure, At failure, Since new, Thousands of, Millions of, To, Until, Upper"
    ),
    keeps_unit=True,
    is_range_end=True,
    required=True,
    # An open interval has none. Any other blank is refused when the records are read.
    blank=NOT_GIVEN,
)
FAILED = Column[Flags](
    label="Failed",
    kind="flag",
    help="1 or F for a failure; 0 or S for a unit still running. Left or Interval for a failure"
    " that an inspection found.",
    aliases=("Status", "Failure", "Event", "State", "F/S"),
    fallbacks=names_in(
        "Fail, Is failed, Failed flag, Failure flag, Failure indicator, Outcome,"
        " Event indicator, Event observed, Event type, F or S, State F or S, Delta"
    ),
    spellings=_spellings(True, False),
    suspects=r"censor|\bcens\b|suspen|surviv",
    suspects_always=True,
    blank=None,
)
COUNT = Column[Numbers](
    label="Count",
    kind="whole",
    help="How many units the row stands for. Blank means 1.",
    aliases=("Quantity", "Units", "Frequency"),
    fallbacks=("Number of units", "Number in state", "Freq", "N", "Number", "Number of items"),
    suspects=r"\b(count|freq\w*|weights?|qty|quantity|number of)\b",
    maximum=1e9,
    blank=1.0,
)
SAMPLE = Column[Texts](
    label="Sample",
    kind="choice",
    choices=("current", "historical"),
    help="historical marks a similar part's record, used as a prior. Blank means current.",
    spellings=(("history", "historical"), ("similar", "historical"), ("new", "current")),
    blank="current",
)
SYSTEM = Column[Texts](
    label="System",
    kind="text",
    help="For a unit that is repaired and fails again: its name, on each of its rows.",
    aliases=("System ID", "System number"),
)
SHAPE = Column[Numbers](
    label="Shape",
    kind="number",
    help="The Weibull shape, where you know it or the data cannot show it. 1 is random failure, 2"
    " to 4 wear-out.",
    aliases=("Beta", "Weibull shape"),
    minimum=0.05,
    maximum=100,
)
TIME_FROM = Column[Numbers](
    label="Time from (hours)",
    kind="number",
    unit="hours",
    help="For a failure found at an inspection: the age at which the unit was last seen working."
    " Time is then the age at which it was found failed.",
    fallbacks=names_in(
        "Hours from, Age from, From, Start, Start time, Interval start, Left, Lower, Lower bound,"
        " Lower limit, Lower time, Lower age, Last inspected, Last inspection, Previous inspection,"
        " Last seen working, Last known good, Last good, Last good inspection, Last OK"
    ),
    affixes=tuple(USE_WORDS),
    keeps_unit=True,
    is_range_end=True,
)
CENSORED = Column[Flags](
    label="Censored",
    kind="flag",
    help="Instead of Failed: 1 for a unit still running, and 0 for a failure.",
    aliases=("Suspended", "Suspension", "Still running", "Right censored", "Survived"),
    fallbacks=("Still installed", "Still in service", "Still working", "Still fitted"),
    affixes=("Is", "Flag"),
    spellings=_spellings(False, True),
    is_aside=True,
    blank=None,
)
CENSORING = Column[Texts](
    label="Censoring",
    kind="choice",
    choices=("failed", "censored"),
    help="The same in words. Its 0 and 1 are refused, as programs differ on what they mean.",
    aliases=("Censor", "Cens", "Censorship"),
    affixes=("Indicator", "Code", "Flag", "Status", "Type"),
    spellings=(
        *_spellings("failed", "censored"),
        *(("0", "coded"), ("1", "coded")),
        *((word, "censored") for word in ("yes", "y", "true")),
        *((word, "failed") for word in ("no", "n", "false")),
    ),
    is_aside=True,
    blank=None,
)
UNIT_ID = Column[Texts](
    key="unit",
    label="Unit ID",
    kind="text",
    help="It is taken as the System where a unit has failures and then an end of watching.",
    aliases=("Unit", "Serial", "S/N", "Engine", "Machine", "ID", "Vehicle", "Equipment"),
    affixes=("ID", "Number"),
    is_aside=True,
    is_free_text=True,
)


def _with_outcomes(table: Table, settings: Settings) -> Table:
    from xlspares.planners.new_fleet.outcomes import with_outcomes

    return with_outcomes(table)


SCHEMA = Schema(
    name="Life data",
    columns=(
        *(PART_NUMBER, TIME, FAILED, COUNT, SAMPLE, SYSTEM, SHAPE, TIME_FROM),
        *(CENSORED, CENSORING, UNIT_ID),
    ),
    marks=(FAILED, SYSTEM, CENSORED, CENSORING),
    refine=_with_outcomes,
)

NEW_UNITS = Setting[int | None](
    key="units",
    label="New units",
    kind="whole",
    help="Units of the part that the new fleet will fly: aircraft x quantity per aircraft."
    " Without it, the units still running are forecast, at their ages.",
    aliases=("Future units",),
    minimum=1,
    maximum=1e6,
)
CONFIDENCE = Setting[float](
    label="Confidence",
    kind="share",
    default=0.9,
    help="The chance that a bound holds.",
    minimum=0.001,
    maximum=0.9999,
)
LEAD_TIME = Setting[float](
    key="lead_time_days",
    label="New-fleet lead time (days)",
    kind="number",
    unit="days",
    default=0.0,
    help="Time from ordering a spare to having it.",
    maximum=36_500,
)
PERIOD = Setting[tuple[float, float] | None](
    key="period",
    label="Planning period (hours)",
    kind="number",
    count=2,
    help="The hours of each unit's use to buy for, such as 0; 3000, from new or for units in"
    " service from now. By default, one year.",
)
FAILURES_TO_BOUND = Setting[int](
    key="failures",
    label="Failures to bound",
    kind="whole",
    default=5,
    help="How many of the first failures get a bound of their own.",
    minimum=1,
    maximum=100,
)
DEFAULT_SHAPE = Setting[float | None](
    key="shape",
    label="Weibull shape",
    kind="number",
    help=SHAPE.help,
    aliases=("Beta",),
    minimum=SHAPE.minimum,
    maximum=SHAPE.maximum,
)
OBSERVED_HOURS = Setting[float | None](
    label="Observed hours",
    kind="number",
    help="The age to which every System was watched, if its rows do not say.",
    positive=True,
)
USE_PER_DAY = Setting[float | None](
    label="Use per day",
    kind="number",
    help="For life data in cycles or distance: how many each unit does in a calendar day.",
    aliases=("Cycles per day", "Landings per day", "Km per day", "Miles per day"),
    positive=True,
)
REPAIR = Setting[Literal["renewal", "minimal"] | None](
    key="repair",
    label="Repair model",
    kind="choice",
    choices=("renewal", "minimal"),
    help="renewal replaces a failed unit by a new one. minimal leaves it as old as it was. By"
    " default it is renewal, or minimal for a part whose rows name a System.",
    spellings=(
        *((word, "renewal") for word in ("replace", "replacement", "new", "as good as new")),
        *((word, "minimal") for word in ("minimal repair", "as bad as old")),
    ),
)
PRIOR = Setting[Literal["flat", "jeffreys"]](
    key="prior",
    label="Failure rate prior",
    kind="choice",
    choices=("flat", "jeffreys"),
    default="flat",
    help="flat allows for up to one failure more than was seen, and jeffreys for half of one."
    " It matters where few or none were seen.",
    spellings=(("uniform", "flat"), ("jeffrey", "jeffreys"), ("jeffries", "jeffreys")),
)
FITTING = (DEFAULT_SHAPE, OBSERVED_HOURS)
SETTINGS = (
    *(NEW_UNITS, CONFIDENCE, HOURS_PER_DAY, HOURS_PER_YEAR, LEAD_TIME, PERIOD, FAILURES_TO_BOUND),
    *(*FITTING, USE_PER_DAY, REPAIR, PRIOR),
)
