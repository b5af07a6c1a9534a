"""Columns and settings that several planners read. Vary one with `dataclasses.replace`."""

from xlspares.tables.schema import NOT_GIVEN, Column, Setting
from xlspares.tables.settings.resolving import GOAL
from xlspares.tables.table import Settings

PART_NUMBER = Column(
    key="part_number",
    label="Part number",
    kind="text",
    help="Your own number for the part. It is kept exactly as typed.",
    aliases=(
        *("P/N", "Part", "Part ID", "Part code", "Part ref", "Item", "Item number", "Item code"),
        *("Item ID", "Item ref", "Item ref number", "SKU", "SKU number", "Material"),
        *("Material number", "NSN", "Stock number", "Stock code", "Article number", "LRU"),
    ),
    fallbacks=(
        *(
            "Manufacturer part number",
            "Mfr part number",
            "Mfg part number",
            "MPN",
            "OEM part number",
        ),
        *("Spare part", "Spare part number", "Part NSN", "NIIN", "Material code", "Material ID"),
        *("MATNR", "SKU code", "SKU ID", "Catalogue number", "Catalog number", "Product number"),
        *("Product code", "Product ID", "Article code", "Article", "Product", "Code"),
        *("ITEMNUM", "Spare part ID", "Spare part code", "Spare ID"),
    ),
    names="part",
    required=True,
)
DESCRIPTION = Column(
    key="description",
    label="Description",
    kind="text",
    help="What the part is. It is only copied to the results.",
    aliases=(
        *("Desc", "Name", "Part name", "Item name", "Part description", "Item description"),
        *("Material description", "Nomenclature", "Component"),
    ),
    fallbacks=("Short text", "Material text", "Product name", "Product description", "MAKTX"),
    is_free_text=True,
    blank="",
)
SUPPLIER = Column(
    key="vendor",
    label="Supplier",
    kind="text",
    help="Who sells it. The Order sheet has a section for each.",
    aliases=("Vendor", "Supplier name", "Vendor name", "Preferred supplier", "Preferred vendor"),
    fallbacks=("Supplier code", "Vendor code", "Supplier number", "Vendor number"),
    is_free_text=True,
    blank="",
)
REPAIRER = Column(
    key="repairer",
    label="Repairer",
    kind="text",
    help="Who repairs it. The Order sheet has a section for each.",
    aliases=("Repair vendor", "Repair shop", "Repair station", "Repair agency"),
    is_free_text=True,
    is_aside=True,
    blank="",
)
UNIT_COST = Column(
    key="unit_cost",
    label="Unit cost",
    kind="money",
    help="The price of one new unit, in the budget's currency.",
    aliases=(
        *("Price", "Cost", "Unit price", "Cost price", "Purchase price", "Purchase cost"),
        *("Cost per unit", "Price per unit", "Price each", "Cost each", "Standard cost"),
        "Standard price",
    ),
    fallbacks=(
        *(
            "Moving average price",
            "MAP",
            "Moving price",
            "Average cost",
            "Average price",
            "Std cost",
        ),
        *("Average unit cost", "Average unit price", "Std price", "Net price", "List price"),
        *("Last price", "Last cost", "Last purchase price", "Item cost", "Item price", "Part cost"),
        *("Part price", "Unit value", "Unit purchase price", "Net unit price", "Catalogue price"),
    ),
    suspects=r"price|\bcosts?\b",
    suspects_always=True,
    innocents=(
        r"total|\bext|line|value|hold|carry|inventory|stock|order|fixed|short|freight|ship|fail"
        r"|repair|overhaul|annual|year|sell|sale|retail|\bold|previous"
    ),
    pack_key="pack_size",
    required=True,
)
CURRENT_STOCK = Column(
    key="current_stock",
    label="Current stock",
    kind="whole",
    help="Spare units that you already own. They cost nothing. Blank means 0.",
    aliases=(
        *("CSL", "Current stock level", "On hand", "SOH", "Stock on hand", "Quantity on hand"),
        *("On hand quantity", "QOH", "Stock", "In stock", "Stock level", "Stock quantity"),
        *("Quantity in stock", "In stock quantity", "Quantity O/H", "O/H", "Stock held", "Held"),
        *("Current quantity", "Stock balance"),
    ),
    stand_ins=("Serviceable", "Serviceable stock", "Serviceable quantity", "Quantity serviceable"),
    # Beside a count of serviceable units, the stock on hand includes broken ones.
    stand_ins_win=True,
    fallbacks=(
        *("Unrestricted", "Unrestricted stock", "Unrestricted use", "Unrestricted quantity"),
        *("Quantity unrestricted", "Unrestricted-use stock", "LABST", "On hand stock", "Stock now"),
        *(
            "Closing stock",
            "Closing balance",
            "Physical stock",
            "Current inventory",
            "Units in stock",
        ),
        *("Inventory on hand", "On hand inventory", "Inventory quantity", "Inventory level"),
        *("Current balance", "Current stock balance", "Available stock", "CURBAL"),
    ),
    suspects=r"stock|hand\b|balance|availa?ble|\bserviceable|inventory|unrestr|^(qty|quantity)$",
    suspects_always=True,
    innocents=(
        r"\b(min|max|safety|re.?order|target|turn|cover|days|weeks|months|opening|optim|recommend)"
        r"|stock.?out|\bcosts?\b"
    ),
    adds_up=True,
    maximum=1e9,
    blank=0.0,
)
MQR = Column(
    key="mqr",
    label="MQR",
    kind="whole",
    help="Minimum quantity requirement: the stock that you are required to hold.",
    aliases=("Minimum quantity", "Minimum quantity requirement", "Minimum quantity required"),
    maximum=1e9,
)
_STATISTICS = r"^(mean|average|avg|median|std?\.? ?dev\w*|sd)$"
"""Beside these, Min and Max describe the demand."""

MIN_STOCK = Column(
    key="min_stock",
    label="Min stock",
    kind="whole",
    help="The allocation holds at least this many.",
    aliases=("Min stock level", "Min level"),
    fallbacks=("Min", "Stock min", "Min inventory", "Min holding", "Min on hand"),
    fallbacks_unless_beside=_STATISTICS,
    maximum=1e9,
    blank=0.0,
)
MAX_STOCK = Column(
    key="max_stock",
    label="Max stock",
    kind="whole",
    help="The allocation buys no further than this.",
    aliases=("Max stock level", "Max level", "Max quantity"),
    fallbacks=("Max", "Stock max", "Max inventory", "Max holding", "Max on hand"),
    fallbacks_unless_beside=_STATISTICS,
    blank=1e15,
)
LEAD_TIME = Column(
    key="lead_time",
    label="Lead time (days)",
    kind="number",
    unit="days",
    help="Time from ordering a unit to having it on the shelf.",
    aliases=("LT", "Procurement lead time", "Purchase lead time", "Resupply time", "Delivery time"),
    fallbacks=(
        *("Planned delivery time", "Pl. deliv. time", "PLIFZ", "Supplier lead time", "PLT"),
        *("Vendor lead time", "Replenishment lead time", "Replenishment time", "Lead"),
        *("Delivery lead time", "Order lead time", "Supply lead time"),
    ),
    suspects=r"lead.?time",
    innocents=r"\b(sd|std|dev|var|demand)",
    maximum=36_500,
)
REPAIR_TIME = Column(
    key="repair_time",
    label="Repair time (days)",
    kind="number",
    unit="days",
    help="Time from removing a unit to having it back on the shelf, repaired.",
    aliases=("TAT", "Turnaround", "Turnaround time", "Repair TAT", "Repair turnaround time"),
    maximum=36_500,
    blank=NOT_GIVEN,
)
DEMAND = Column(
    key="demand",
    label="Demand per year",
    kind="number",
    unit="per year",
    help="Units that the whole fleet removes or uses in a year.",
    aliases=(
        "Demand",
        "Demand rate",
        "Removals",
        "Removal rate",
        "Usage",
        "Failure rate",
        "Used",
        "Consumption",
        "Issues",
    ),
    fallbacks=(
        *("Usage rate", "Consumption rate", "Quantity used", "Units used", "Quantity issued"),
        *("Mean usage", "Mean demand", "Mean consumption", "Unscheduled removals", "Failures"),
    ),
    blank=NOT_GIVEN,
)
QPA = Column(
    key="qpa",
    label="QPA",
    kind="whole",
    help="Quantity per aircraft: how many are fitted to each. Blank means 1.",
    aliases=(
        "Quantity per aircraft",
        "Quantity per AC",
        "Units per aircraft",
        "Quantity fitted",
        "Quantity/AC",
        "Quantity/aircraft",
    ),
    suspects=r"aircraft|\ba/?c\b|fitted|shipset",
    minimum=1,
    maximum=1e6,
    blank=1.0,
)

BUDGET = Setting(
    key="budget",
    label="Budget",
    kind="money",
    help="Money for new spending. Stock already held is free.",
    aliases=("Total budget", "Spares budget", "Available budget"),
    group=GOAL,
    gives_way=True,
)
TARGET_EBO = Setting(
    key="target_ebo",
    label="Target EBO",
    kind="number",
    help="Instead of a budget: find the cheapest stock with at most this many expected backorders.",
    aliases=("EBO target", "Target backorders"),
    group=GOAL,
)
TARGET_WEIGHTED_EBO = Setting(
    key="target_weighted_ebo",
    label="Target weighted EBO",
    kind="number",
    help="The same, with each part's backorders multiplied by its Criticality and its Weight.",
    group=GOAL,
)
TARGET_AVAILABILITY = Setting(
    key="target_availability",
    label="Target availability",
    kind="share",
    help="Instead of a budget: find the cheapest stock that gives this availability, such as 95%.",
    aliases=("Availability target",),
    positive=True,
    group=GOAL,
)
FLEET_SIZE = Setting(
    key="fleet_size",
    label="Fleet size",
    kind="whole",
    help="Number of aircraft. Needed for availability, and for demand from MTBUR.",
    aliases=("Aircraft", "Number of aircraft"),
    minimum=1,
    maximum=1e6,
)
TIME_LIMIT = Setting(
    key="time_limit",
    label="Time limit (seconds)",
    kind="number",
    help="After this long a search returns its best plan so far, with the gap that remains.",
    default=30.0,
    positive=True,
    maximum=86_400,
)
HOURS_PER_DAY = Setting(
    key="hours_per_day",
    label="Flight hours per day",
    kind="number",
    help="Hours that each aircraft flies in an average calendar day.",
    aliases=(
        *("Flying hours per day", "Daily flight hours", "FH per day", "Flight hours a day"),
        *("Flight hours per aircraft per day", "Daily utilisation", "Daily utilization"),
    ),
    positive=True,
    maximum=24,
    group="flying",
)
HOURS_PER_YEAR = Setting(
    key="hours_per_year",
    label="Flight hours per year",
    kind="number",
    help="Hours that each aircraft flies in a year. Give this or the daily figure.",
    aliases=(
        *("Flying hours per year", "Annual flight hours", "FH per year", "Flight hours a year"),
        *("Flight hours per aircraft per year", "Annual utilisation", "Annual utilization"),
    ),
    positive=True,
    maximum=8760,
    group="flying",
)


def daily_hours(settings: Settings) -> float | None:
    """From whichever of the two flying rates was given."""
    yearly = settings["hours_per_year"]
    return yearly / 365 if yearly else settings["hours_per_day"]
