"""Full cannibalisation raises availability by gathering shortages onto the fewest aircraft.

With independent backorders B_i of part i, of which Z_i are fitted to each of N aircraft:

    down = max over i of ceil(B_i / Z_i)        P(down <= k) = product of P(B_i <= k Z_i)
    availability = 1 - E min(down, N) / N = mean of P(down <= k) for k from 0 to N - 1
"""

import bisect

import numpy as np

from xlspares.models.arrays import Floats, Ints
from xlspares.models.stocking.backorders import ample_stock, backorders_removed, expected_backorders

_CERTAIN = 1e-10
_MOST_COUNTS = 256
"""Over a longer range of aircraft down, chances are interpolated between evenly spread counts."""


def cannibalised_availability(
    pipeline: Floats,
    stock: Ints,
    variance_to_mean: Floats,
    fleet_size: int,
    fitted: Floats,
    criticality: Floats,
) -> float:
    """Return the availability. Criticality scales backorders, and a fraction may be one more.

    >>> tang = np.array([2, 0.5, 3]), np.array([3, 1, 3]), np.ones(3)
    >>> round(cannibalised_availability(*tang, 10, np.ones(3), np.ones(3)), 6)
    0.910863
    """
    ample = ample_stock(pipeline, _CERTAIN / len(stock), variance_to_mean)
    most_down = criticality * (ample - stock) / fitted

    def at_most(down: int) -> float:
        live = np.flatnonzero(most_down > down)
        law = pipeline[live], stock[live], variance_to_mean[live]
        return float(np.prod(1 - _beyond(*law, down * fitted[live], criticality[live])))

    end = int(np.clip(np.ceil(most_down.max()), 0, fleet_size))
    # On a long list the smaller counts have no chance at all, and are the dearest to work out.
    start = bisect.bisect_left(range(end), _CERTAIN, key=at_most)
    if start == end:
        return 1 - end / fleet_size
    counts = np.unique(np.rint(np.linspace(start, end - 1, _MOST_COUNTS)).astype(int))
    chances = np.ones(len(counts))
    for index, count in enumerate(counts):
        chances[index] = at_most(count)
        if chances[index] > 1 - _CERTAIN:
            break
    serviceable = np.interp(np.arange(start, end), counts, chances).sum() + fleet_size - end
    return float(serviceable) / fleet_size


def _beyond(
    pipeline: Floats, stock: Ints, ratio: Floats, holes: Floats, criticality: Floats
) -> Floats:
    """Return the chance that more than `holes` of a part's backorders ground an aircraft."""
    chance = backorders_removed(pipeline, stock + holes, ratio)
    if len(some := np.flatnonzero(criticality < 1)):
        share = criticality[some]
        levels = stock[some] + (holes[some] + [[0], [1]]) / share
        whole = np.floor(levels)
        law = pipeline[some], whole, ratio[some]
        # EBO is a straight line between whole stocks.
        fewer, more = expected_backorders(*law) - (levels - whole) * backorders_removed(*law)
        chance[some] = np.clip(share * (fewer - more), 0, 1)
    return chance
