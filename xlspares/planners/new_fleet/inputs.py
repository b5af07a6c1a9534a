"""Life data, and the new fleet that is to be supplied."""

from dataclasses import dataclass, replace
from typing import Any

from xlspares.errors import InputError
from xlspares.models.life.new_fleet import Period, Repair
from xlspares.planners.new_fleet import intervals, outcomes
from xlspares.planners.new_fleet.records import Record, read_records, refuse_unpredictable
from xlspares.planners.new_fleet.usage import USE_PER_DAY, Usage, read_usage
from xlspares.planners.spares import shared_inputs as shared
from xlspares.tables.schema import NOT_GIVEN, Column, Schema, Setting
from xlspares.tables.table import Settings, Table
from xlspares.tables.text.units import USE_WORDS

# The shape may be given as a column or as a setting.
_SHAPE: dict[str, Any] = {
    "key": "shape",
    "kind": "number",
    "help": "The Weibull shape, where you know it or the data cannot show it. 1 is random failure,"
    " 2 to 4 wear-out.",
    "minimum": 0.05,
    "maximum": 100,
}
_COLUMNS = (
    replace(
        shared.PART_NUMBER,
        required=False,
        fallbacks=(),
        blank="",
        help="Leave it blank if every row is of one part.",
    ),
    Column(
        key="time",
        label="Time (hours)",
        kind="number",
        unit="hours",
        help="Operating hours at failure, or so far for a unit still running. Head it Time (days),"
        " (cycles) or (km) to count in those.",
        aliases=("Age", "Life", "Time to failure", "TSN", "Hours", "Failure time"),
        fallbacks=(
            *("Days", "Weeks", "Months", "Years", *USE_WORDS, "Duration", "Lifetime", "TTF"),
            *("Operating time", "Running time", "Run time", "Survival time", "Time in service"),
            *("Time on wing", "Hours to failure", "Hours in service", "Hours at failure", "TSO"),
            *("Age at failure", "Hours at removal", "Hours since new", "Time since new"),
            *("Upper", "Upper bound", "Upper limit", "Right", "Interval end", "State end time"),
            *("Found failed", "Found failed at"),
        ),
        affixes=(
            *("To failure", "At failure", "Since new", "Thousands of", "Millions of"),
            *("To", "Until", "Upper"),
        ),
        keeps_unit=True,
        is_range_end=True,
        required=True,
        # An open interval has none. Any other blank is refused when the records are read.
        blank=NOT_GIVEN,
    ),
    outcomes.FAILED,
    Column(
        key="count",
        label="Count",
        kind="whole",
        help="How many units the row stands for. Blank means 1.",
        aliases=("Quantity", "Units", "Frequency"),
        fallbacks=("Number of units", "Number in state", "Freq", "N", "Number", "Number of items"),
        suspects=r"\b(count|freq\w*|weights?|qty|quantity|number of)\b",
        maximum=1e9,
        blank=1.0,
    ),
    Column(
        key="sample",
        label="Sample",
        kind="choice",
        choices=("current", "historical"),
        help="historical marks a similar part's record, used as a prior. Blank means current.",
        spellings=(("history", "historical"), ("similar", "historical"), ("new", "current")),
        blank="current",
    ),
    Column(
        key="system",
        label="System",
        kind="text",
        help="For a unit that is repaired and fails again: its name, on each of its rows.",
        aliases=("System ID", "System number"),
        blank="",
    ),
    Column(label="Shape", aliases=("Beta", "Weibull shape"), blank=NOT_GIVEN, **_SHAPE),
    intervals.TIME_FROM,
    *outcomes.ASIDES,
)
SCHEMA = Schema(
    name="Life data",
    columns=_COLUMNS,
    marks=("failed", "system", "censored", "censoring"),
    refine=outcomes.with_outcomes,
)

FITTING = (
    Setting(label="Weibull shape", aliases=("Beta",), **_SHAPE),
    Setting(
        key="observed_hours",
        label="Observed hours",
        kind="number",
        help="The age to which every System was watched, if its rows do not say.",
        positive=True,
    ),
)
SETTINGS = (
    Setting(
        key="units",
        label="New units",
        kind="whole",
        help="Units of the part that the new fleet will fly: aircraft x quantity per aircraft."
        " Without it, the units still running are forecast, at their ages.",
        aliases=("Future units",),
        minimum=1,
        maximum=1e6,
    ),
    Setting(
        key="confidence",
        label="Confidence",
        kind="share",
        default=0.9,
        help="The chance that a bound holds.",
        minimum=0.001,
        maximum=0.9999,
    ),
    shared.HOURS_PER_DAY,
    shared.HOURS_PER_YEAR,
    Setting(
        key="lead_time_days",
        label="New-fleet lead time (days)",
        kind="number",
        unit="days",
        default=0.0,
        help="Time from ordering a spare to having it.",
        maximum=36_500,
    ),
    Setting(
        key="period",
        label="Planning period (hours)",
        kind="number",
        count=2,
        help="The hours of each unit's use to buy for, such as 0; 3000, from new or for units in"
        " service from now. By default, one year.",
    ),
    Setting(
        key="failures",
        label="Failures to bound",
        kind="whole",
        default=5,
        help="How many of the first failures get a bound of their own.",
        minimum=1,
        maximum=100,
    ),
    *FITTING,
    USE_PER_DAY,
    Setting(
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
    ),
    Setting(
        key="prior",
        label="Failure rate prior",
        kind="choice",
        choices=("flat", "jeffreys"),
        default="flat",
        help="flat allows for up to one failure more than was seen, and jeffreys for half of one."
        " It matters where few or none were seen.",
        spellings=(("uniform", "flat"), ("jeffrey", "jeffreys"), ("jeffries", "jeffreys")),
    ),
)


@dataclass(frozen=True)
class Inputs:
    table: Table
    records: list[Record]
    units: int | None
    """None asks about the units in service."""
    confidence: float
    usage: Usage
    lead_time_days: float
    period: Period | None
    failures_to_bound: int
    repair: Repair | None
    warnings: list[str]

    def repair_of(self, record: Record) -> Repair:
        return self.repair or ("minimal" if record.has_systems else "renewal")


def read(table: Table, settings: Settings) -> Inputs:
    records, warnings = read_records(table, settings, settings["prior"])
    if settings["units"] is None and not any(record.in_service for record in records):
        text = (
            "New units is not given, and no row is of a unit still running, so there is no fleet"
            " to forecast. Give New units (--units), or add the ages of the units in service, with"
            " Failed 0."
        )
        raise InputError(table.problem("failed", 0, text))
    refuse_unpredictable(table, records)
    usage = read_usage(table, settings)
    period = settings["period"] or ((0.0, 365 * usage.per_day) if usage.per_day else None)
    if period and period[0] >= period[1]:
        text = "The planning period must end after it starts, as 0; 3000 does."
        raise InputError(settings.problem("period", text))
    return Inputs(
        table,
        records,
        units=settings["units"],
        confidence=settings["confidence"],
        usage=usage,
        lead_time_days=settings["lead_time_days"],
        period=period,
        failures_to_bound=settings["failures"],
        repair=settings["repair"],
        warnings=[*warnings, *usage.warnings],
    )
