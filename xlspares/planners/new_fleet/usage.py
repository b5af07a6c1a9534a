"""The unit in which life is counted, and how much of it the new fleet uses in a day."""

from dataclasses import dataclass

from xlspares.planners.spares import shared_inputs as shared
from xlspares.tables.schema import Setting
from xlspares.tables.table import Settings, Table
from xlspares.tables.text.units import DAYS_IN

USE_PER_DAY = Setting(
    key="use_per_day",
    label="Use per day",
    kind="number",
    help="For life data in cycles or distance: how many each unit does in a calendar day.",
    aliases=("Cycles per day", "Landings per day", "Km per day", "Miles per day"),
    positive=True,
)


@dataclass(frozen=True)
class Usage:
    unit: str
    """In the plural."""
    per_day: float | None
    warnings: tuple[str, ...] = ()

    @property
    def setting(self) -> str:
        """The label of the one that gives `per_day`."""
        return (shared.HOURS_PER_DAY if self.unit == "hours" else USE_PER_DAY).label


def unit_of(table: Table) -> str:
    return table.units.get("time", "hours")


def read_usage(table: Table, settings: Settings) -> Usage:
    unit, hours, own = unit_of(table), shared.daily_hours(settings), settings["use_per_day"]
    if unit == "hours":
        return Usage(unit, hours or own)
    if own or not (hours or unit[:-1] in DAYS_IN):
        return Usage(unit, own)
    if unit[:-1] in DAYS_IN:
        text = f"Life is in calendar {unit}, so the flight hours do not change the plan."
        return Usage(unit, 1 / DAYS_IN[unit[:-1]], (text,) if hours else ())
    text = (
        f"Life is in {unit}, and the flight hours are taken as {hours:g} {unit} a day. If that is"
        " wrong, give Use per day."
    )
    return Usage(unit, hours, (text,))
