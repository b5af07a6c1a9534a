"""How a part can be had: in packs, from a minimum order up, or by repairing a broken one."""

import numpy as np

from xlspares.models.arrays import Bools
from xlspares.models.stocking.purchasing import Sources
from xlspares.planners.reporting.notes import about_parts
from xlspares.tables.schema import NOT_GIVEN, Column
from xlspares.tables.table import Table

COLUMNS = (
    Column(
        key="pack_size",
        label="Pack size",
        kind="whole",
        help="Purchases are multiples of this. Blank means 1.",
        aliases=("Pack", "Pack quantity", "Order multiple", "SPQ"),
        has_vague_aliases=True,
        maximum=1e6,
        blank=1.0,
    ),
    Column(
        key="minimum_order",
        label="Minimum order",
        kind="number",
        help="The fewest units that the supplier will sell. A fraction is rounded up.",
        aliases=("MOQ", "Minimum order quantity"),
        maximum=1e6,
        blank=0.0,
    ),
    Column(
        key="unserviceable",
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
    ),
    Column(
        key="repair_cost",
        label="Repair cost",
        kind="money",
        help="The cost of repairing one unserviceable unit.",
        aliases=("Repair price", "Unit repair cost", "Overhaul cost"),
        suspects=r"(repair|overhaul).*(cost|price)|(cost|price).*(repair|overhaul)",
        innocents=r"total|annual|year",
        blank=NOT_GIVEN,
    ),
)
COUNTS = tuple(column for column in COLUMNS if column.kind != "money")


def read_sources(table: Table) -> Sources:
    return Sources.of(
        table["unit_cost"],
        table["pack_size"],
        np.ceil(table["minimum_order"] - 1e-9),
        np.nan_to_num(table["repair_cost"]),
        np.where(np.isnan(table["repair_cost"]), 0, table["unserviceable"]),
    )


def repair_warnings(table: Table, matters: Bools) -> list[str]:
    broken = matters & (table["unserviceable"] > 0)
    cost = table["repair_cost"]
    unpriced = "unserviceable units but no Repair cost, so none is repaired"
    free = "a Repair cost of 0, so repairs are taken as free. Clear it where the cost is not known"
    warnings = about_parts(table, "repair_cost", broken & np.isnan(cost), unpriced)
    return warnings + about_parts(table, "repair_cost", broken & (cost == 0), free)
