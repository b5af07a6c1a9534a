"""Every planner of the Parts table reads it the same way, and chooses only which columns to use."""

from xlspares.fleet import stock_condition
from xlspares.fleet.demand.columns import RATES, RESUPPLY_TIMES, SCHEDULED
from xlspares.fleet.demand.removals_log import REMOVALS
from xlspares.fleet.parts import DESCRIPTION, PART_NUMBER
from xlspares.tables.schema import HISTORY, Column, Schema

PARTS_TABLE = "Parts"


def parts_schema(
    *columns: Column, marks: tuple[Column, ...] = RATES, not_applied: tuple[Column, ...] = ()
) -> Schema:
    """Return a planner's share of the Parts table. By default, it plans from demand."""
    has_demand = HISTORY in marks
    return Schema(
        name=PARTS_TABLE,
        columns=(PART_NUMBER, DESCRIPTION, *columns, *stock_condition.ASIDES),
        marks=marks,
        one_of=(RESUPPLY_TIMES, (*RATES, SCHEDULED)) if has_demand else (),
        unique=(PART_NUMBER,),
        joined_by=PART_NUMBER,
        refine=stock_condition.by_condition,
        history=has_demand,
        log=REMOVALS if has_demand else None,
        not_applied=not_applied,
    )
