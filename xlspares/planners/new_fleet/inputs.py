"""Read the life data, and the settings of the fleet that is to be supplied."""

from dataclasses import dataclass

from xlspares.cautions import Caution, Concern
from xlspares.errors import InputError
from xlspares.fleet.flying import Flying
from xlspares.models.life.new_fleet import Period, Repair
from xlspares.planners.new_fleet import schema
from xlspares.planners.new_fleet.records import LifeData, read_life_data
from xlspares.tables.table import Settings, Table
from xlspares.tables.text.units import DAYS_IN


@dataclass(frozen=True)
class Inputs:
    lives: LifeData
    units: int | None
    """This is the size of the new fleet. With None, the units in service are forecast."""
    confidence: float
    use_per_day: float | None
    lead_time_days: float
    period: Period | None
    failures_to_bound: int
    repair: Repair | None
    cautions: list[Caution]


def read(table: Table, settings: Settings) -> Inputs:
    lives = read_life_data(table, settings)
    per_day, cautions = _use_per_day(lives.unit, settings)
    period = settings[schema.PERIOD] or ((0.0, 365 * per_day) if per_day else None)
    if period and period[0] >= period[1]:
        text = "The planning period must end after it starts, as 0; 3000 does."
        raise InputError(settings.problem(schema.PERIOD, text))
    return Inputs(
        lives,
        units=settings[schema.NEW_UNITS],
        confidence=settings[schema.CONFIDENCE],
        use_per_day=per_day,
        lead_time_days=settings[schema.LEAD_TIME],
        period=period,
        failures_to_bound=settings[schema.FAILURES_TO_BOUND],
        repair=settings[schema.REPAIR],
        cautions=[*lives.cautions, *cautions],
    )


def _use_per_day(unit: str, settings: Settings) -> tuple[float | None, list[Caution]]:
    """Return how much of its life each unit uses in a calendar day, if that is known."""
    hours, own = Flying.read(settings).daily_hours, settings[schema.USE_PER_DAY]
    if unit == "hours":
        return hours or own, []
    if own or not (hours or unit[:-1] in DAYS_IN):
        return own, []
    if unit[:-1] in DAYS_IN:
        text = f"Life is in calendar {unit}, so the flight hours do not change the plan."
        return 1 / DAYS_IN[unit[:-1]], [Concern.UNUSED.caution(text)] if hours else []
    text = f"Life is in {unit}, and the flight hours are taken as {hours:g} {unit} a day."
    return hours, [Concern.ASSUMED.caution(f"{text} If that is wrong, give Use per day.")]
