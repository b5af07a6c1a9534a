"""A stores system says with these columns where a row's stock is, and in what condition."""

import re
from dataclasses import replace

import numpy as np

from xlspares.cautions import Concern
from xlspares.fleet.position import CURRENT_STOCK, UNSERVICEABLE
from xlspares.tables.schema import Column, Texts, names_in
from xlspares.tables.table import Settings, Table
from xlspares.tables.text.languages import in_english
from xlspares.tables.text.phrases import counted, listed
from xlspares.tables.values import prices

_LOCATION = Column[Texts](
    key="location",
    label="Location or batch",
    kind="text",
    help="Where it tells a part's rows apart, their stock is added up.",
    aliases=names_in(
        "Storage location, SLoc, Location, Bin, Storage bin, Bin location, Shelf, Store, Stores,"
        " Warehouse, Plant, Site, Base, Station, Batch, Lot, Serial, S/N, Valuation type,"
        " Expiry date, PO, Purchase order, Purchasing document, Order number, Due date, Whse,"
        " Stor. loc., Loc, Stock location, Store location, Rack, Subinventory, Plnt"
    ),
    fallbacks=("Depot",),
    affixes=("Number", "Code", "ID", "Name"),
    is_aside=True,
    tells_apart=True,
)
_CONDITION = Column[Texts](
    label="Condition",
    kind="text",
    help="U/S stock counts as Unserviceable. Scrap, blocked or expired stock does not count.",
    aliases=("Cond", "Condition code", "Stock condition", "Stock type", "Stock status"),
    is_aside=True,
    is_free_text=True,
    tells_apart=True,
)
ASIDES = (*prices.COLUMNS, _LOCATION, _CONDITION)
_BROKEN = re.compile(
    r"u/?s|uns|uns/?v|unserv\w*|ar|as.removed|repairable|core|failed|defective|damaged"
)
_BROKEN_STORE = re.compile(r"u/s\b.*|.*\bunserv.*")
_LOST = re.compile(r".*\b(scrap\w*|ber|condemned|blocked|quarantined?|expired)\b.*")


def by_condition(table: Table, settings: Settings) -> Table:
    """Keep only the usable units as Current stock, and count broken ones as Unserviceable."""
    for column, broken in ((_CONDITION, _BROKEN), (_LOCATION, _BROKEN_STORE)):
        if column.key in table.places and table.has(CURRENT_STOCK):
            table = _without_unusable(table, column, broken)
    return table


def _without_unusable(table: Table, column: Column[Texts], broken: re.Pattern[str]) -> Table:
    words = np.array(table.texts(table.places[column.key]), dtype=object)
    stock = table[CURRENT_STOCK]
    english = {word: in_english(word) for word in set(words)}
    is_broken, is_lost = (
        np.array([bool(kind.fullmatch(english[word])) for word in words]) & (stock > 0)
        for kind in (broken, _LOST)
    )
    if not np.any(unusable := is_broken | is_lost):
        return table
    units = counted(stock[unusable].sum(), "unit")
    text = f"{units} marked {listed(dict.fromkeys(words[unusable]))} are left out of Current stock."
    table = table.but(CURRENT_STOCK, np.where(unusable, 0.0, stock))
    if is_broken.any() and UNSERVICEABLE.key in table.values and not table.has(UNSERVICEABLE):
        places = {**table.places, UNSERVICEABLE.key: table.places[CURRENT_STOCK.key]}
        table = replace(table, places=places).but(UNSERVICEABLE, np.where(is_broken, stock, 0.0))
        text += f" Of those, {stock[is_broken].sum():,.0f} count as Unserviceable."
    return table.warning(Concern.LEFT_OUT.caution(table.problem(column, unusable.argmax(), text)))
