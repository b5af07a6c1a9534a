"""Stock as a position: what is on hand, plus what is on its way, less what is owed."""

import numpy as np

from xlspares.models.arrays import Ints
from xlspares.planners.core.results import Field
from xlspares.planners.reporting.notes import units_field
from xlspares.planners.spares.shared_inputs import CURRENT_STOCK
from xlspares.tables.schema import Column
from xlspares.tables.table import Table, listed
from xlspares.tables.text.units import CURRENCIES, TIME_WORDS

_NOT_UNITS = sorted(word for word in (*CURRENCIES, *TIME_WORDS) if len(word) > 1 and word != "us")
_NOT_A_COUNT = rf"[$£€¥%]|\b(value|amount|cost|price|date|time|{'|'.join(_NOT_UNITS)})\b"


def _column(key: str, label: str, help: str, names: str, stand_ins: str, suspects: str) -> Column:
    return Column(
        key=key,
        label=label,
        kind="whole",
        help=f"{help} Blank means 0.",
        aliases=tuple(names.split(", ")),
        stand_ins=tuple(stand_ins.split(", ")),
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
_SIGNS = {ON_ORDER: "+", IN_REPAIR: "+", OWED: "-"}


def read_position(table: Table) -> Ints:
    """It is negative where more is owed than owned."""
    position = table["current_stock"] + table["on_order"] + table["in_repair"] - table["owed"]
    return position.astype(np.int64)


def on_hand_field(table: Table, total: bool = True) -> Field:
    on_hand = table["current_stock"].astype(np.int64)
    return Field("current_stock", "Held now (units)", on_hand, "whole", total=total)


def position_fields(table: Table) -> list[Field]:
    """The rest of the position. A sheet shows the columns that the list has."""
    units = {column: table[column.key].astype(np.int64) for column in _SIGNS}
    return [units_field(c.key, c.label, units[c], shown=table.has(c.key)) for c in _SIGNS]


def position_formula(table: Table, sign: str = "+") -> str:
    """The position, added or taken away, in terms of those fields."""
    terms = [("+", "current_stock"), *((s, c.key) for c, s in _SIGNS.items() if table.has(c.key))]
    return "".join(f"{'+' if own == sign else '-'}{{{key}}}" for own, key in terms).lstrip("+")


def position_assumption(table: Table) -> list[str]:
    terms = [f"{sign} {column.label}" for column, sign in _SIGNS.items() if table.has(column.key)]
    if not terms:
        return []
    coming = [column.label.lower() for column in (ON_ORDER, IN_REPAIR) if table.has(column.key)]
    arrival = f" Units {listed(coming)} are counted whatever their due date." if coming else ""
    return [f"Stock is a position: Current stock {' '.join(terms)}.{arrival}"]
