"""These are the columns of a fleet log. Any other column of numbers is a possible driver too."""

from functools import partial

from xlspares.tables.schema import NOT_GIVEN, Column, Numbers, Schema, Texts

_driver = partial(Column[Numbers], kind="number", blank=NOT_GIVEN)

AIRCRAFT = Column[Texts](
    label="Aircraft",
    kind="text",
    help="The tail number. Give one row for each aircraft and year.",
    aliases=("Tail number", "Tail", "Registration", "A/C", "Aircraft number", "Aircraft ID"),
)
YEAR = Column[Texts](
    label="Year",
    kind="text",
    help="Each year is fitted by itself. Leave the column blank for one fit.",
    aliases=("FY", "Financial year", "Fiscal year"),
    blank=None,
)
HOURS_FLOWN = Column[Numbers](
    label="Hours flown",
    kind="number",
    help="What is to be explained. Every other column of numbers is a possible driver.",
    aliases=("Flying hours", "Flight hours", "FH", "Total hours flown"),
    required=True,
)
DOWNTIME = _driver(
    key="downtime", label="Downtime hours", help="Hours out of service for maintenance."
)
AWP = _driver(key="awp", label="AWP hours", help="Hours awaiting parts.")
DEFECTS = _driver(
    key="defects",
    label="Total defects",
    help="Defects recorded. Add columns for any other suspects.",
)
USUAL_DRIVERS = (DOWNTIME, AWP, DEFECTS)
COLUMNS = (AIRCRAFT, YEAR, HOURS_FLOWN, *USUAL_DRIVERS)
SCHEMA = Schema(name="Fleet log", columns=COLUMNS, marks=USUAL_DRIVERS, others=True)
