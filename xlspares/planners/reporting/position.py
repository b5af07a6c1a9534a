"""These columns and sentences show a stock position: on hand, on its way, and owed."""

import numpy as np

from xlspares.fleet.column_values import Fact
from xlspares.fleet.model import PartsList
from xlspares.planners.core.results import Field
from xlspares.planners.reporting.notes import units_field
from xlspares.tables.text.phrases import listed


def _terms(parts: PartsList) -> list[tuple[str, Fact]]:
    return [("+", parts.on_order), ("+", parts.in_repair), ("-", parts.owed)]


def on_hand_field(parts: PartsList, total: bool = True) -> Field:
    on_hand = parts.current_stock.values.astype(np.int64)
    return Field("current_stock", "Held now (units)", on_hand, "whole", total=total)


def position_fields(parts: PartsList) -> list[Field]:
    """Return the rest of the position. A sheet shows the columns that the list has."""
    return [
        units_field(f.column.key, f.column.label, f.values.astype(np.int64), shown=f.is_listed)
        for _, f in _terms(parts)
    ]


def position_formula(parts: PartsList, sign: str = "+") -> str:
    """Return the position, added or taken away, in terms of those fields."""
    terms = [("+", parts.current_stock), *(term for term in _terms(parts) if term[1].is_listed)]
    signed = (f"{'+' if own == sign else '-'}{{{fact.column.key}}}" for own, fact in terms)
    return "".join(signed).lstrip("+")


def position_assumption(parts: PartsList) -> list[str]:
    terms = [f"{sign} {fact.column.label}" for sign, fact in _terms(parts) if fact.is_listed]
    if not terms:
        return []
    coming = [f.column.label.lower() for f in (parts.on_order, parts.in_repair) if f.is_listed]
    arrival = f" Units {listed(coming)} are counted whatever their due date." if coming else ""
    return [f"Stock is a position: Current stock {' '.join(terms)}.{arrival}"]
