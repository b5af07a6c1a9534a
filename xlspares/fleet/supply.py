"""These columns say how a part is bought or repaired: its price, its times and its lots."""

from xlspares.tables.schema import Column, Numbers, Texts, names_in

PACK_SIZE = Column[Numbers](
    label="Pack size",
    kind="whole",
    help="Purchases are multiples of this. Blank means 1.",
    aliases=("Pack", "Pack quantity", "Order multiple", "SPQ"),
    has_vague_aliases=True,
    maximum=1e6,
    blank=1.0,
)
UNIT_COST = Column[Numbers](
    label="Unit cost",
    kind="money",
    help="The price of one new unit, in the budget's currency.",
    aliases=names_in(
        "Price, Cost, Unit price, Cost price, Purchase price, Purchase cost, Cost per unit,"
        " Price per unit, Price each, Cost each, Standard cost, Standard price"
    ),
    fallbacks=names_in(
        "Moving average price, MAP, Moving price, Average cost, Average price, Std cost,"
        " Average unit cost, Average unit price, Std price, Net price, List price, Last price,"
        " Last cost, Last purchase price, Item cost, Item price, Part cost, Part price,"
        " Unit value, Unit purchase price, Net unit price, Catalogue price"
    ),
    suspects=r"price|\bcosts?\b",
    suspects_always=True,
    innocents=r"total|\bext|line|value|hold|carry|inventory|stock|order|fixed|short|freight|ship|fail"
    r"|repair|overhaul|annual|year|sell|sale|retail|\bold|previous",
    pack=PACK_SIZE,
)
LEAD_TIME = Column[Numbers](
    label="Lead time (days)",
    kind="number",
    unit="days",
    help="Time from ordering a unit to having it on the shelf.",
    aliases=("LT", "Procurement lead time", "Purchase lead time", "Resupply time", "Delivery time"),
    fallbacks=names_in(
        "Planned delivery time, Pl. deliv. time, PLIFZ, Supplier lead time, PLT, Vendor lead time,"
        " Replenishment lead time, Replenishment time, Lead, Delivery lead time, Order lead time,"
        " Supply lead time"
    ),
    suspects=r"lead.?time",
    innocents=r"\b(sd|std|dev|var|demand)",
    maximum=36_500,
)
SUPPLIER = Column[Texts](
    key="vendor",
    label="Supplier",
    kind="text",
    help="Who sells it. The Order sheet has a section for each.",
    aliases=("Vendor", "Supplier name", "Vendor name", "Preferred supplier", "Preferred vendor"),
    fallbacks=("Supplier code", "Vendor code", "Supplier number", "Vendor number"),
    is_free_text=True,
)
MINIMUM_ORDER = Column[Numbers](
    label="Minimum order",
    kind="number",
    help="The fewest units that the supplier will sell. A fraction is rounded up.",
    aliases=("MOQ", "Minimum order quantity"),
    maximum=1e6,
    blank=0.0,
)
ORDER_QUANTITY = Column[Numbers](
    label="Order quantity",
    kind="whole",
    help="The units to order each time, where that is already settled.",
    aliases=("Reorder quantity", "ROQ"),
    fallbacks=("EOQ", "Fixed lot size", "Lot size", "Economic order quantity"),
    maximum=1e9,
    blank=0.0,
)
ORDER_COST = Column[Numbers](
    label="Order cost",
    kind="money",
    help="The cost of placing one order, whatever its size. It gives an economic quantity.",
    aliases=("Ordering cost", "Cost per order", "Order cost per order"),
    fallbacks=("Fixed cost per order", "Fixed order cost", "Fixed cost", "Setup cost"),
)
HOLDING_COST = Column[Numbers](
    key="holding_cost",
    label="Holding cost per year",
    kind="money",
    unit="per year",
    help="Of one unit. It is used where no Holding rate is given.",
    aliases=("Inventory cost", "Carrying cost", "Inventory holding cost"),
    is_aside=True,
)
SHELF_LIFE = Column[Numbers](
    label="Shelf life (days)",
    kind="number",
    unit="days",
    help="An economic quantity is held to the use in half of it.",
    is_aside=True,
)

REPAIR_COST = Column[Numbers](
    label="Repair cost",
    kind="money",
    help="The cost of repairing one unserviceable unit.",
    aliases=("Repair price", "Unit repair cost", "Overhaul cost"),
    suspects=r"(repair|overhaul).*(cost|price)|(cost|price).*(repair|overhaul)",
    innocents=r"total|annual|year",
)
REPAIR_TIME = Column[Numbers](
    label="Repair time (days)",
    kind="number",
    unit="days",
    help="Time from removing a unit to having it back on the shelf, repaired.",
    aliases=("TAT", "Turnaround", "Turnaround time", "Repair TAT", "Repair turnaround time"),
    maximum=36_500,
)
REPAIRER = Column[Texts](
    label="Repairer",
    kind="text",
    help="Who repairs it. The Order sheet has a section for each.",
    aliases=("Repair vendor", "Repair shop", "Repair station", "Repair agency"),
    is_free_text=True,
    is_aside=True,
)
SCRAP_RATE = Column[Numbers](
    label="Scrap rate",
    kind="share",
    help="Share of removed units that are replaced, not repaired.",
    aliases=("Scrap", "Condemnation rate", "BER rate"),
    blank=0.0,
)
