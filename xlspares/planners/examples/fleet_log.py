"""In this made-up log downtime costs flying hours, and most of all when awaiting parts."""

import random

from xlspares.planners.core.declaration import Example
from xlspares.tables.grid import Cell

_HEADER = ("Aircraft", "Year", "Hours flown", "Downtime hours", "AWP hours", "Total defects")


def _rows() -> list[list[Cell]]:
    chance = random.Random(7)
    rows: list[list[Cell]] = [list(_HEADER)]
    for year in ("2024", "2025"):
        for tail in range(1, 25):
            in_work = 900 + int(2200 * chance.random())
            waiting = 200 + int(2600 * chance.random())
            noise = 70 * (chance.random() + chance.random() - 1)
            flown = round(910 - 0.035 * in_work - 0.075 * waiting + noise, 1)
            defects = 12 + int(25 * chance.random())
            rows.append([f"TR-{tail:02}", year, flown, in_work + waiting, waiting, defects])
    return rows


FLEET_LOG = Example(
    name="fleet-log", about="Made-up example: two years of 24 trainers.", rows=_rows
)
