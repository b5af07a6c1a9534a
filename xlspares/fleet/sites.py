"""These columns describe a network, in which a part has a row for each site."""

from xlspares.tables.schema import Column, Numbers, Texts

SITE = Column[Texts](
    label="Site",
    kind="text",
    help="The depot or a base.",
    aliases=("Base", "Location", "Station"),
    names="site",
    required=True,
)
SUPPLIED_BY = Column[Texts](
    key="supplier",
    label="Supplied by",
    kind="text",
    help="The depot that this base sends units to. Blank for the depot itself.",
    aliases=("Supplied from", "Parent site"),
    fallbacks=("Depot", "Hub", "Supplying depot", "Supply base"),
    names="site",
)
REPAIRED_ON_SITE = Column[Numbers](
    key="repaired",
    label="Repaired on site",
    kind="share",
    help="The share that a base repairs itself. The rest goes to the depot. Blank means 0.",
    aliases=("Repaired at base", "Base repair share", "Repaired locally"),
)
SHIP_TIME = Column[Numbers](
    label="Ship time (days)",
    kind="number",
    unit="days",
    help="Time for the depot to deliver a unit that it has on the shelf.",
    aliases=("Order and ship time", "OST", "Shipping time", "Transit time"),
    maximum=36_500,
)
AIRCRAFT = Column[Numbers](
    label="Aircraft",
    kind="whole",
    help="Aircraft at the site, for availability. Type it on any one of the site's rows.",
    aliases=("Number of aircraft", "Fleet size"),
    maximum=1e6,
)
PARENT_PART = Column[Texts](
    key="parent",
    label="Parent part",
    kind="text",
    help="For a sub-part: the part whose repairs use it.",
    aliases=("Parent", "Parent part number", "NHA", "Next higher assembly"),
    names="part",
)
FAILURE_SHARE = Column[Numbers](
    key="share",
    label="Failure share",
    kind="share",
    help="For a sub-part: the share of its parent's repairs that need it.",
    aliases=("Share of failures",),
)
DEPOT_REPAIR_TIME = Column[Numbers](
    label="Depot repair time (days)",
    kind="number",
    unit="days",
    help="For a part with no row at the depot. Type it on any one of the part's rows.",
    aliases=("Depot TAT", "Depot turnaround", "Depot turnaround time", "Depot repair cycle"),
    suspects=r"depot|\bhub\b",
    maximum=36_500,
    is_aside=True,
)
DEPOT_STOCK = Column[Numbers](
    label="Depot stock",
    kind="whole",
    help="The Current stock at the depot, for such a part.",
    aliases=("Depot on hand", "Stock at depot", "Depot current stock"),
    maximum=1e9,
    is_aside=True,
)
