"""These settings say how many aircraft there are, and how much they fly."""

from dataclasses import dataclass

from xlspares.tables.schema import Setting, names_in
from xlspares.tables.table import Settings

FLEET_SIZE = Setting[int | None](
    label="Fleet size",
    kind="whole",
    help="Number of aircraft. Needed for availability, and for demand from MTBUR.",
    aliases=("Aircraft", "Number of aircraft"),
    minimum=1,
    maximum=1e6,
)
HOURS_PER_DAY = Setting[float | None](
    key="hours_per_day",
    label="Flight hours per day",
    kind="number",
    help="Hours that each aircraft flies in an average calendar day.",
    aliases=names_in(
        "Flying hours per day, Daily flight hours, FH per day, Flight hours a day,"
        " Flight hours per aircraft per day, Daily utilisation, Daily utilization"
    ),
    positive=True,
    maximum=24,
    group="flying",
)
HOURS_PER_YEAR = Setting[float | None](
    key="hours_per_year",
    label="Flight hours per year",
    kind="number",
    help="Hours that each aircraft flies in a year. Give this or the daily figure.",
    aliases=names_in(
        "Flying hours per year, Annual flight hours, FH per year, Flight hours a year,"
        " Flight hours per aircraft per year, Annual utilisation, Annual utilization"
    ),
    positive=True,
    maximum=8760,
    group="flying",
)
SETTINGS = (FLEET_SIZE, HOURS_PER_DAY, HOURS_PER_YEAR)


@dataclass(frozen=True)
class Flying:
    """This holds the number of aircraft and the hours that each flies a day, if they are known."""

    fleet_size: int | None = None
    daily_hours: float | None = None

    @classmethod
    def read(cls, settings: Settings) -> "Flying":
        yearly = settings[HOURS_PER_YEAR]
        return cls(settings[FLEET_SIZE], yearly / 365 if yearly else settings[HOURS_PER_DAY])

    @property
    def yearly_hours(self) -> float | None:
        """Return the hours that the whole fleet flies in a year."""
        fleet, daily = self.fleet_size, self.daily_hours
        return 365 * fleet * daily if fleet and daily else None

    @property
    def lacking(self) -> str:
        """Name the settings that the yearly hours still need."""
        lacking = [] if self.fleet_size else ["Fleet size (--fleet-size)"]
        if not self.daily_hours:
            lacking.append("Flight hours per day (--hours-per-day) or Flight hours per year")
        return ", and ".join(lacking)
