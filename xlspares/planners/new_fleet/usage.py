"""The unit in which life is counted, and how much of it the new fleet uses in a day."""

from dataclasses import dataclass

from xlspares.cautions import Caution, Concern
from xlspares.fleet.flying import HOURS_PER_DAY, Flying
from xlspares.planners.new_fleet.schema import (
    TIME,
    USE_PER_DAY,
)
from xlspares.tables.table import Settings, Table
from xlspares.tables.text.units import DAYS_IN


@dataclass(frozen=True)
class Usage:
    unit: str
    """In the plural."""
    per_day: float | None
    cautions: tuple[Caution, ...] = ()

    @property
    def setting(self) -> str:
        """The label of the one that gives `per_day`."""
        return (HOURS_PER_DAY if self.unit == "hours" else USE_PER_DAY).label


def unit_of(table: Table) -> str:
    return table.units.get(TIME.key, "hours")


def read_usage(table: Table, settings: Settings) -> Usage:
    unit, hours, own = unit_of(table), Flying.read(settings).daily_hours, settings[USE_PER_DAY]
    if unit == "hours":
        return Usage(unit, hours or own)
    if own or not (hours or unit[:-1] in DAYS_IN):
        return Usage(unit, own)
    if unit[:-1] in DAYS_IN:
        text = f"Life is in calendar {unit}, so the flight hours do not change the plan."
        return Usage(unit, 1 / DAYS_IN[unit[:-1]], (Concern.UNUSED.caution(text),) if hours else ())
    text = (
        f"Life is in {unit}, and the flight hours are taken as {hours:g} {unit} a day. If that is"
        " wrong, give Use per day."
    )
    return Usage(unit, hours, (Concern.ASSUMED.caution(text),))
