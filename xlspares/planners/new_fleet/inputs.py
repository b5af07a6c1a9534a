"""Life data, and the new fleet that is to be supplied."""

from dataclasses import dataclass

from xlspares.cautions import Caution
from xlspares.errors import InputError
from xlspares.models.life.new_fleet import Period, Repair
from xlspares.planners.new_fleet import schema
from xlspares.planners.new_fleet.records import Record, read_records, refuse_unpredictable
from xlspares.planners.new_fleet.usage import Usage, read_usage
from xlspares.tables.table import Settings, Table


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
    cautions: list[Caution]

    def repair_of(self, record: Record) -> Repair:
        return self.repair or ("minimal" if record.has_systems else "renewal")


def read(table: Table, settings: Settings) -> Inputs:
    records, cautions, _ = read_records(table, settings, settings[schema.PRIOR])
    if settings[schema.NEW_UNITS] is None and not any(record.in_service for record in records):
        text = (
            "New units is not given, and no row is of a unit still running, so there is no fleet"
            " to forecast. Give New units (--units), or add the ages of the units in service, with"
            " Failed 0."
        )
        raise InputError(table.problem(schema.FAILED, 0, text))
    refuse_unpredictable(table, records)
    usage = read_usage(table, settings)
    period = settings[schema.PERIOD] or ((0.0, 365 * usage.per_day) if usage.per_day else None)
    if period and period[0] >= period[1]:
        text = "The planning period must end after it starts, as 0; 3000 does."
        raise InputError(settings.problem(schema.PERIOD, text))
    return Inputs(
        table,
        records,
        units=settings[schema.NEW_UNITS],
        confidence=settings[schema.CONFIDENCE],
        usage=usage,
        lead_time_days=settings[schema.LEAD_TIME],
        period=period,
        failures_to_bound=settings[schema.FAILURES_TO_BOUND],
        repair=settings[schema.REPAIR],
        cautions=[*cautions, *usage.cautions],
    )
