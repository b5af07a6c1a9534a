"""This made-up example has a depot and three unequal bases."""

from xlspares.planners.core.declaration import Example
from xlspares.tables.grid import Cell

# Name, aircraft, days to ship, and how much of a part's base repair it can do.
_BASES = (("North", 12, 5, 1.0), ("Coast", 8, 8, 0.5), ("Island", 4, 15, 0.0))
# Part, description, price, removals a year for each aircraft, share that North repairs, and
# repair days at a base and at the depot. A sub-part has its parent and its share instead.
_UNITS = (
    ("TR-24-1195", "Starter generator", 34_500, 0.9, 0.4, 12, 70),
    ("TR-29-1787", "Hydraulic pump", 27_300, 0.6, 0.2, 15, 80),
    ("TR-31-1935", "Primary flight display", 58_000, 0.7, 0.6, 6, 45),
    ("TR-32-2120", "Brake unit", 12_900, 1.6, 0.8, 10, 50),
    ("TR-34-2416", "Attitude and heading unit", 72_500, 0.4, 0.0, None, 90),
    ("TR-73-2786", "Fuel control unit", 148_000, 0.25, 0.0, None, 120),
)
_SUB_PARTS = (
    ("TR-31-1941", "Display power board", 6_400, "TR-31-1935", 0.5, 60),
    ("TR-31-1942", "Display graphics board", 11_800, "TR-31-1935", 0.3, 75),
)
_PART = ("Part number", "Description", "Site", "Supplied by", "Unit cost")
_SUPPLY = ("Demand per year", "Repaired on site", "Repair time (days)", "Ship time (days)")
_REST = ("Current stock", "Aircraft", "Parent part", "Failure share")


def rows() -> list[list[Cell]]:
    table: list[list[Cell]] = [[*_PART, *_SUPPLY, *_REST]]
    for part, name, price, rate, local, base_days, depot_days in _UNITS:
        depot = [None, None, depot_days, None, int(price < 40_000)]
        table.append([part, name, "Depot", None, price, *depot, None, None, None])
        for site, aircraft, ship, able in _BASES:
            base = [round(rate * aircraft, 1), local * able, base_days if able else None, ship]
            table.append([part, name, site, "Depot", price, *base, 0, aircraft, None, None])
    for part, name, price, parent, share, depot_days in _SUB_PARTS:
        depot = [None, None, depot_days, None]
        table.append([part, name, "Depot", None, price, *depot, 0, None, parent, share])
        for site, aircraft, ship, _ in _BASES[:2]:
            base = [None, 0, None, ship]
            table.append([part, name, site, "Depot", price, *base, 0, aircraft, parent, share])
    return table


DEPOT_AND_BASES = Example(
    name="depot-and-bases",
    about="Made-up example: six parts and two sub-parts, at a depot and three bases.",
    rows=rows,
    settings={"budget": 1_200_000},
)
