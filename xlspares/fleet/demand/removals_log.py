"""A log of removals may give a parts list its demand history. This is its schema."""

from xlspares.fleet.demand import movement_types
from xlspares.fleet.parts import PART_NUMBER
from xlspares.tables.schema import Column, Numbers, Schema, names_in

_DATE = Column[Numbers](
    label="Date",
    kind="date",
    help="The day on which the part was removed or issued.",
    aliases=names_in(
        "Removal date, Date removed, Removed, Removed on, Issue date, Date issued, Posting date,"
        " Transaction date"
    ),
    fallbacks=names_in(
        "Pstng date, BUDAT, Movement date, Trans date, Txn date, Date of issue, Date of removal,"
        " Usage date, Demand date, Consumption date, Date time, Timestamp, Document date,"
        " Entry date, Month, Period, Year month"
    ),
    required=True,
)
REMOVALS = Schema(
    name="Removals",
    columns=(PART_NUMBER, _DATE, *movement_types.COLUMNS),
    marks=(_DATE,),
    is_log=True,
    joined_by=PART_NUMBER,
    refine=movement_types.issues_only,
)
