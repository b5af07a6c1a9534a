"""These columns count stock. A position is what is on hand or on its way, less what is owed."""

from xlspares.tables.schema import Column, Numbers, names_in
from xlspares.tables.text.units import CURRENCIES, TIME_WORDS

CURRENT_STOCK = Column[Numbers](
    label="Current stock",
    kind="whole",
    help="Spare units that you already own. They cost nothing. Blank means 0.",
    aliases=names_in(
        "CSL, Current stock level, On hand, SOH, Stock on hand, Quantity on hand,"
        " On hand quantity, QOH, Stock, In stock, Stock level, Stock quantity, Quantity in stock,"
        " In stock quantity, Quantity O/H, O/H, Stock held, Held, Current quantity, Stock balance"
    ),
    stand_ins=("Serviceable", "Serviceable stock", "Serviceable quantity", "Quantity serviceable"),
    stand_ins_win=True,
    fallbacks=names_in(
        "Unrestricted, Unrestricted stock, Unrestricted use, Unrestricted quantity,"
        " Quantity unrestricted, Unrestricted-use stock, LABST, On hand stock, Stock now,"
        " Closing stock, Closing balance, Physical stock, Current inventory, Units in stock,"
        " Inventory on hand, On hand inventory, Inventory quantity, Inventory level,"
        " Current balance, Current stock balance, Available stock, CURBAL"
    ),
    suspects=r"stock|hand\b|balance|availa?ble|\bserviceable|inventory|unrestr|^(qty|quantity)$",
    suspects_always=True,
    innocents=r"\b(min|max|safety|re.?order|target|turn|cover|days|weeks|months|opening|optim|recommend)"
    r"|stock.?out|\bcosts?\b",
    adds_up=True,
    maximum=1e9,
    blank=0.0,
)
UNSERVICEABLE = Column[Numbers](
    label="Unserviceable",
    kind="whole",
    help="Broken units that could be sent for repair instead of buying.",
    aliases=("U/S", "Unserviceable stock", "Unserviceable quantity", "Awaiting repair"),
    affixes=("Quantity",),
    suspects=r"unserviceable|\bu/s\b",
    adds_up=True,
    has_vague_aliases=True,
    maximum=1e9,
    blank=0.0,
)
_NOT_UNITS = sorted(word for word in (*CURRENCIES, *TIME_WORDS) if len(word) > 1 and word != "us")
_NOT_A_COUNT = rf"[$£€¥%]|\b(value|amount|cost|price|date|time|{'|'.join(_NOT_UNITS)})\b"


def _column(
    key: str, label: str, help: str, names: str, stand_ins: str, suspects: str
) -> Column[Numbers]:
    return Column(
        key=key,
        label=label,
        kind="whole",
        help=f"{help} Blank means 0.",
        aliases=names_in(names),
        stand_ins=names_in(stand_ins),
        affixes=("Quantity", "Units", "Stock"),
        unless=_NOT_A_COUNT,
        suspects=suspects,
        suspects_always=True,
        adds_up=True,
        has_vague_aliases=True,
        maximum=1e9,
        blank=0.0,
    )


ON_ORDER = _column(
    "on_order",
    "On order",
    "Units that are ordered and not yet received. They count as stock.",
    "Due in, Dues in, QOO, Open PO quantity, Quantity on PO, Open order quantity, Scheduled"
    " receipts, Awaiting delivery",
    # A header that names orders may be over their numbers, or a count of them.
    "Open PO, Open POs, On PO, On purchase order, Open order, Open orders, Open purchase orders,"
    " Outstanding orders, Outstanding PO, In transit, Incoming, Inbound, O/O",
    r"on.?order|dues?.?in\b|open.*(order|\bpo\b)|outstanding|incoming|inbound|transit|\bordered\b|\bpo\b",
)
IN_REPAIR = _column(
    "in_repair",
    "In repair",
    "Units that are already away for repair, and will come back. They count as stock.",
    "At repair, Under repair, On repair, Out for repair, Away for repair, Due from repair, Due in"
    " from repair, Due in from maintenance, DIFM, Being repaired",
    "In shop, In workshop, At vendor, At repairer, In overhaul, At overhaul, In work, WIP,"
    " On repair order",
    r"\b(in|at|under|on|for|from) (repair|overhaul|shop|vendor)|workshop",
)
OWED = _column(
    "owed",
    "Owed",
    "Units that aircraft or jobs are waiting for now. They come off the stock.",
    "Owing, Due out, Dues out, Unfilled demand, Unfilled demands, Outstanding demands",
    "Backorders, Backorder, Backordered, On backorder, B/O, Reserved, Allocated, Committed",
    r"back.?order|dues?.?out|\bowe[ds]\b|unfilled|reserv|committed",
)
COLUMNS = (CURRENT_STOCK, ON_ORDER, IN_REPAIR, OWED)
