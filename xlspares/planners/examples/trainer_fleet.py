"""This made-up fleet of turboprop trainers has 54 critical components."""

import math
import random

from xlspares.planners.core.declaration import Example
from xlspares.tables.grid import Cell
from xlspares.tables.schema import names_in

_HEADER = names_in(
    "Part number, Description, Unit cost, Current stock, MQR, History count, Priority, Pack size,"
    " Minimum order, Unserviceable, Repair cost, Lead time (days), Repair time (days), Scrap rate,"
    " QPA, Supplier"
)
_MONTHS = [
    f"{month} {year}"
    for year in (2023, 2024, 2025)
    for month in "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()
]

# ATA chapter, description, price, fitted per aircraft, removals a year, lead time in days, pack.
_COMPONENTS = (
    (21, "Air conditioning compressor", 18_400, 1, 4, 150, 1),
    (21, "Cockpit temperature controller", 6_250, 1, 3, 120, 1),
    (21, "Evaporator blower", 3_180, 2, 5, 90, 1),
    (23, "VHF transceiver", 21_700, 2, 7, 150, 1),
    (23, "Audio control panel", 8_900, 2, 4, 120, 1),
    (24, "Starter generator", 34_500, 1, 9, 180, 1),
    (24, "Generator control unit", 12_300, 1, 4, 150, 1),
    (24, "Main battery", 7_450, 1, 10, 75, 1),
    (24, "Static inverter", 5_600, 1, 2, 120, 1),
    (25, "Harness inertia reel", 2_950, 2, 4, 100, 1),
    (25, "Canopy seal", 1_840, 1, 7, 90, 2),
    (26, "Engine fire detector loop", 4_720, 1, 2, 130, 1),
    (27, "Elevator trim actuator", 16_800, 1, 5, 210, 1),
    (27, "Aileron trim actuator", 14_900, 1, 3, 210, 1),
    (27, "Rudder trim actuator", 15_200, 1, 2, 210, 1),
    (27, "Flap actuator", 23_600, 1, 3, 240, 1),
    (27, "Air brake actuator", 19_100, 1, 1.5, 240, 1),
    (27, "Stall warning transmitter", 9_350, 1, 3, 140, 1),
    (28, "Fuel booster pump", 11_400, 2, 8, 150, 1),
    (28, "Fuel quantity probe", 3_870, 4, 6, 110, 1),
    (28, "Fuel shut-off valve", 6_980, 1, 1, 160, 1),
    (29, "Hydraulic pump", 27_300, 1, 5, 200, 1),
    (29, "Hydraulic accumulator", 8_150, 1, 2, 150, 1),
    (29, "Hydraulic pressure switch", 1_260, 2, 6, 70, 2),
    (30, "Heated pitot tube", 4_390, 2, 5, 90, 1),
    (31, "Primary flight display", 58_000, 2, 6, 240, 1),
    (31, "Engine data display", 31_500, 2, 4, 210, 1),
    (31, "Flight data recorder", 42_800, 1, 1, 240, 1),
    (32, "Main wheel assembly", 9_700, 2, 22, 120, 1),
    (32, "Nose wheel assembly", 5_850, 1, 12, 120, 1),
    (32, "Brake unit", 12_900, 2, 16, 150, 1),
    (32, "Main gear shock strut", 64_000, 2, 2.5, 330, 1),
    (32, "Nose gear shock strut", 47_500, 1, 1.5, 330, 1),
    (32, "Gear retraction actuator", 22_400, 3, 4, 240, 1),
    (32, "Gear position switch", 890, 6, 14, 60, 5),
    (32, "Main tyre", 1_150, 2, 60, 60, 4),
    (33, "Landing light", 1_480, 2, 12, 45, 2),
    (33, "Anti-collision strobe", 2_240, 2, 7, 60, 1),
    (34, "Attitude and heading unit", 72_500, 1, 5, 270, 1),
    (34, "Air data computer", 38_200, 1, 3, 210, 1),
    (34, "Standby attitude indicator", 17_600, 2, 5, 180, 1),
    (34, "Transponder", 19_800, 1, 3, 150, 1),
    (34, "Navigation receiver", 24_100, 1, 2, 150, 1),
    (35, "Oxygen regulator", 13_700, 2, 8, 180, 1),
    (35, "Oxygen cylinder", 5_300, 1, 0.5, 120, 1),
    (61, "Propeller assembly", 186_000, 1, 2, 300, 1),
    (61, "Propeller governor", 41_000, 1, 4, 240, 1),
    (61, "Overspeed governor", 28_700, 1, 0.4, 240, 1),
    (73, "Fuel control unit", 148_000, 1, 3, 330, 1),
    (73, "Fuel nozzle set", 26_500, 1, 8, 150, 1),
    (74, "Ignition exciter", 10_600, 1, 3, 120, 1),
    (74, "Igniter plug", 980, 2, 24, 45, 6),
    (77, "Turbine temperature harness", 14_300, 1, 2, 180, 1),
    (79, "Oil cooler", 20_900, 1, 0.3, 210, 1),
)
_FLIGHT_CRITICAL = (27, 28, 29, 32, 61, 73)


def _removals(chance: random.Random, mean: float) -> int:
    """Draw a Poisson count from `random()` alone, whose stream is the same in every version."""
    count, product = 0, chance.random()
    while product > math.exp(-mean):
        count, product = count + 1, product * chance.random()
    return count


def rows() -> list[list[Cell]]:
    chance = random.Random(54)
    table: list[list[Cell]] = [[*_HEADER, *_MONTHS]]
    for index, (chapter, name, price, fitted, rate, lead_time, pack) in enumerate(_COMPONENTS):
        # One month in six is a campaign, with three times the other months' removals.
        history = [
            _removals(chance, rate / 16 * (3 if chance.random() < 1 / 6 else 1)) for _ in _MONTHS
        ]
        mqr = math.ceil(rate * lead_time / 365 + 2 * chance.random())
        stock = int(mqr * 1.25 * chance.random())
        number = f"TR-{chapter}-{1010 + 37 * index}"
        priority = 1 if chapter in _FLIGHT_CRITICAL else 2
        supplier = f"Supplier {'ABC'[(chapter >= 31) + (chapter >= 61)]}"
        part: list[Cell] = [number, name, price, stock, mqr, sum(history), priority]
        ordering: list[Cell] = [pack, 2 * pack] if pack > 1 else [None, None]
        broken: list[Cell] = [None, None]
        repair = broken
        if price > 8_000:
            broken = [int(2.2 * chance.random()), round(price * 0.35, -1)]
            repair = [lead_time // 20 * 10, 0.1]
        table.append([*part, *ordering, *broken, lead_time, *repair, fitted, supplier, *history])
    return table


TRAINER_FLEET = Example(
    name="trainer-fleet",
    about="Made-up example: 54 critical components of a fleet of 24 turboprop trainers.",
    rows=rows,
    settings={"budget": 1_650_000, "fleet_size": 24},
)
