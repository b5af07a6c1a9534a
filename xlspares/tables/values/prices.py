"""This makes each price that of one unit, and notes its currency. number_cells.py parses it."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from xlspares.cautions import Concern
from xlspares.errors import Problem
from xlspares.tables.grid import quoted
from xlspares.tables.schema import Column, Entry, Numbers, Texts
from xlspares.tables.table import Table
from xlspares.tables.text.header_names import plain_name
from xlspares.tables.text.header_units import Measure, measure_of
from xlspares.tables.text.number_formats import currency_shown
from xlspares.tables.text.phrases import counted
from xlspares.tables.text.units import currency_in, currency_of
from xlspares.tables.values.column_reader import ColumnReader

CURRENCY = Column[Texts](
    label="Currency",
    kind="text",
    help="The currency of the row's prices, such as USD. Give Exchange rates to convert them.",
    aliases=("Curr", "Ccy", "Crcy", "Cur", "Currency code", "Price currency", "Currency key"),
    suspects=r"currency|\b(ccy|crcy|curr)\b",
    is_aside=True,
)
EXCHANGE_RATE = Column[Numbers](
    label="Exchange rate",
    kind="number",
    help="What one unit of the row's currency is worth in the budget's.",
    aliases=("FX rate", "FX", "Exch rate", "Currency rate", "ROE"),
    suspects=r"exchange|\bfx\b",
    is_aside=True,
)
PRICE_UNIT = Column[Texts](
    label="Price unit",
    kind="text",
    help="How many units the Unit cost is for, such as 100. Blank means 1.",
    aliases=("Per", "PUn", "Price per", "Price basis", "Pricing unit", "Price quantity", "PEINH"),
    fallbacks=("Price UoM", "Price U/M", "Price unit of measure"),
    suspects=r"price.?(unit|basis|per$|u.?o.?m)",
    is_aside=True,
)
COLUMNS = (CURRENCY, EXCHANGE_RATE, PRICE_UNIT)
"""Any table with prices may have these columns."""
_ROMAN = {"C": "100", "M": "1000"}


def with_unit_prices(
    table: Table, readers: Mapping[str, ColumnReader], problems: list[Problem]
) -> Table:
    """Return the table with each price for one unit, and with its `currencies` noted."""
    for key, reader in readers.items():
        if isinstance(reader.entry, Column) and reader.entry.pack:
            table = _per_unit(table, reader.entry, reader.match.measure, problems)
        if reader.entry.kind == "money" and (shown := _currencies(table, reader)) is not None:
            table = replace(table, currencies={**table.currencies, key: shown})
            table = table.warning(*map(Concern.ASSUMED.caution, _contradiction(table, reader)))
    return table


def _units_priced(entry: Entry, text: str) -> float | None:
    """Return how many units a price is for: 0 for a pack, and None if the text does not say."""
    text = re.sub(r"^(per |/)|[.,]0{1,2}$", "", text.casefold())
    text = re.sub(r"^([a-z]+) ?[/x-]? ?([0-9]+)$", r"\1 of \2", text)
    measure = measure_of(entry, (f"per {text}",) if text not in ("", "0", "e") else ())
    if measure.fault or measure.unknown:
        return None
    return 0.0 if measure.is_per_pack else round(1 / measure.scale, 6)


def _per_unit(table: Table, entry: Column, measure: Measure, problems: list[Problem]) -> Table:
    lots = np.full(len(table), 0.0 if measure.is_per_pack else 1.0)
    where = entry
    if table.has(PRICE_UNIT) and measure.scale >= 1:
        where, texts = PRICE_UNIT, table[PRICE_UNIT]
        # M is a thousand among the electrical trade's E and C, and else a metre.
        roman = _ROMAN if {"E", "C"} & set(texts) else {}
        known = {text: _units_priced(entry, roman.get(text, text)) for text in set(texts)}
        lots = np.array([known[text] for text in texts], dtype=float)
        for record in np.flatnonzero(np.isnan(lots)):
            text = (
                f"Price unit is {quoted(texts[record])}. Type how many units the price is for, such"
                " as 1 or 100. If the column is something else, rename it."
            )
            problems.append(table.problem(where, record, text))
    if (is_pack := lots == 0).any():
        pack = entry.pack if entry.pack and entry.pack.is_among(table.schema.columns) else None
        is_known = table.given(pack) if pack else ~is_pack
        lots = np.where(is_pack, table[pack] if pack else 1.0, lots).clip(min=1)
        text = (
            "The price is for a pack, and no Pack size says how many that holds. Give that, or a"
            " Price unit, or the price of one unit."
        )
        unknown = np.flatnonzero(is_pack & ~is_known & table.given(entry))
        problems += (table.problem(where, record, text) for record in unknown)
    if len(divided := np.flatnonzero(lots > 1)):
        text = (
            f"{plain_name(entry.label)} is for {lots[divided[0]]:,.0f} units here, and is divided"
            f" by that. Prices are divided so in {counted(len(divided), 'row')}."
        )
        table = table.warning(Concern.ADJUSTED.caution(table.problem(where, divided[0], text)))
    return table.but(entry, table[entry] / np.nan_to_num(lots, nan=1))


def _currencies(table: Table, reader: ColumnReader) -> Texts | None:
    """Return each price's currency. Its own text wins, and a format, often mere habit, is last."""
    formats = {record: currency_shown(code) for record, code in reader.formats().items()}
    is_mixed = len(set(formats.values()) - {""}) > 1
    header = reader.match.measure.currency
    if not (header or reader.currencies or any(formats.values()) or table.has(CURRENCY)):
        return None
    column = table[CURRENCY] if table.has(CURRENCY) else [""] * len(table)
    named = {text: text and (currency_in(text) or currency_of(text)) for text in set(column)}
    found = []
    for record, (cell, text) in enumerate(zip(reader.cells, column, strict=True)):
        shown, own = formats.get(record, ""), reader.currencies.get(cell)
        found.append(own or (header and is_mixed and shown) or header or named[text] or shown)
    return np.array(found, dtype=object)


def _contradiction(table: Table, reader: ColumnReader) -> list[Problem]:
    header = reader.match.measure.currency
    column = table[CURRENCY] if header and table.has(CURRENCY) else ()
    other = next((i for i, text in enumerate(column) if text and currency_in(text) != header), None)
    if other is None:
        return []
    text = (
        f'The currency here is {column[other]}, but "{table.headers[reader.entry.key]}" is taken to'
        f" be in {header}, as its header says. If it is not, take that out of the header."
    )
    return [table.problem(CURRENCY, other, text)]
