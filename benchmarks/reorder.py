"""Reorder levels for the manufacturer's list, replayed on weeks that they were not fitted to."""

import subprocess
import sys
import time

import numpy as np
from scipy import stats

import xlspares
from benchmarks.timing import MANUFACTURER, report
from xlspares.models.arrays import Floats, Ints
from xlspares.planners import all_planners
from xlspares.planners.core.request import Request
from xlspares.planners.core.running import read_inputs
from xlspares.workbook.read import read_file

_FITTED = 100


def replay(demand: Floats, lead: Ints, point: Ints, quantity: Ints) -> tuple[Floats, Floats]:
    """The units issued at once, and the mean on hand, after the fitted weeks.

    Each part starts at its max, 20 weeks early to fill its pipeline. A week's demand comes at one
    moment, and an order arrives just before the demand of a lead time later.
    """
    parts, weeks = np.arange(len(demand)), demand.shape[1]
    net = (point + quantity).astype(float)
    position, arrivals = net.copy(), np.zeros((len(net), weeks + lead.max()))
    issued, on_hand = np.zeros((2, len(net)))
    for week in range(_FITTED - 20, weeks):
        net += arrivals[:, week]
        issued += (week >= _FITTED) * np.clip(net, 0, demand[:, week])
        net -= demand[:, week]
        position -= demand[:, week]
        order = np.maximum(np.floor((point - position) / quantity) + 1, 0) * quantity
        position += order
        arrivals[parts, week + lead] += order
        on_hand += (week >= _FITTED) * np.maximum(net, 0) / (weeks - _FITTED)
    return issued, on_hand


def reorder() -> None:
    """The command's time, and a replay beside the textbook's normal safety stock."""
    if not MANUFACTURER.exists():
        return report("Skipped", "set XLSPARES_DATA to the folder of the outside data sets")
    start = time.perf_counter()
    command = [
        sys.executable,
        "-m",
        "xlspares",
        "reorder",
        str(MANUFACTURER),
        "--fill-rate",
        "0.95",
    ]
    subprocess.run(command, check=True, capture_output=True)
    report("The command", f"{time.perf_counter() - start:.1f} s")

    fleet = read_inputs(
        all_planners()["reorder"], Request(read_file(MANUFACTURER).grids)
    ).shared.fleet
    demand, price = fleet.history.demand, fleet.unit_cost.values
    past, lead = demand[:, :_FITTED], np.rint(fleet.lead_time.values / 7).astype(int)
    facts = fleet.part_number, fleet.unit_cost, fleet.lead_time, fleet.minimum_order
    data = {f.column.label: f.values for f in (*facts, fleet.order_cost, fleet.holding_cost)}
    data |= {f"Week {n}": column for n, column in enumerate(past.T, 1)}

    def tell(name: str, point: Ints, quantity: Ints) -> None:
        issued, on_hand = replay(demand, lead, point, quantity)
        fill_rate, value = issued.sum() / demand[:, _FITTED:].sum(), price @ (point + quantity)
        report(
            name, f"filled {fill_rate:.1%}; max stock {value:,.0f}; on hand {price @ on_hand:,.0f}"
        )

    for target in (0.9, 0.95, 0.98):
        plan = xlspares.reorder(data, fill_rate=target).tables["plan"]
        quantity = plan.column("order_quantity")
        tell(f"xlspares at {target:.0%}", plan.column("reorder_point"), quantity)
    for level in (0.95, 0.99, 0.999):
        safety = stats.norm.ppf(level) * past.std(axis=1, ddof=1) * np.sqrt(lead)
        point = np.where(past.any(axis=1), np.ceil(past.mean(axis=1) * lead + safety), -1)
        tell(f"Normal at {level:.1%}", point.astype(int), quantity)
