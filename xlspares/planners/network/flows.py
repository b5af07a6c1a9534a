"""This follows the removals through each family, and names the rows where that fails."""

import numpy as np

from xlspares.errors import InputError
from xlspares.fleet.model import Fleet
from xlspares.models.arrays import Floats, Ints
from xlspares.models.network.flows import DemandFlow, lru_repairs
from xlspares.planners.network.structure import Structure, row_numbers
from xlspares.tables.grid import quoted

_LARGEST_PIPELINE = 20_000
"""This limits the pipeline at one site, where every stock up to it is tried."""
_LUMPIEST = 1000
_STRANDED = (
    "This part is sent to the depot, but has no row there. Add one with the depot's Repair time."
)
_UNSAID = "Failure share is blank. Type the share of the parent's repairs that need this sub-part."
_NO_REPAIR_TIME = "Repair time is blank, but units are repaired here. Type it."
_NO_SHIP_TIME = "Ship time is blank, but units come from the depot. Type it."
_TOO_LARGE = (
    f"The pipeline is over {_LARGEST_PIPELINE:,} units, the limit in a network. Check the"
    " units, or plan the part by the box."
)
_TOO_LUMPY = (
    f"Variance to mean is over {_LUMPIEST:,}, the limit in a network. Check it, or plan the part by"
    " the box."
)


def by_member(column: Floats, record: Ints) -> Floats:
    """Arrange a column by member and site, with 0 for a blank or a missing row."""
    return np.where(record >= 0, np.nan_to_num(column[record]), 0.0)


class Flows:
    """This has each row's demand and faults. They fill up as each family is followed."""

    def __init__(self, fleet: Fleet, structure: Structure, repaired: Floats) -> None:
        self._fleet, self._repaired = fleet, repaired
        self.demand, self._pipeline = np.zeros((2, len(fleet)))
        self.overruled, self.unsupported, self._stranded, self._unsaid = np.zeros(
            (4, len(fleet)), dtype=bool
        )
        self._shares = fleet.failure_share.values.copy()
        self._ratios, self.borrowed = fleet.variance_to_mean.values.copy(), self.overruled.copy()
        for records in structure.parts.values():
            self._spread_ratio(np.array(records), structure.depot)
            typed = [share for share in self._shares[records] if not np.isnan(share)]
            if len(set(typed)) == 1:
                self._shares[records] = typed[0]

    def _spread_ratio(self, records: Ints, depot: str) -> None:
        """A blank Variance to mean takes the figure on the depot's row, or the part's only one."""
        ratios, fleet = self._ratios[records], self._fleet
        is_typed = ~np.isnan(ratios)
        if is_typed.all() or not is_typed.any():
            return
        at_depot, blank = is_typed & (fleet.site.values[records] == depot), records[~is_typed]
        typed = set(ratios[at_depot if at_depot.any() else is_typed])
        if len(typed) == 1:
            self._ratios[blank] = ratio = typed.pop()
            self.borrowed[blank] = (
                (ratio > 1) & ~at_depot.any() & (fleet.demand_per_year.values[blank] > 0)
            )

    def lumps(self, record: Ints, flow: DemandFlow) -> Floats:
        """Return variance to mean less 1, by member and site. A blank sub-part has its parent's."""
        lumps = np.maximum(by_member(self._ratios, record) - 1, 0.0)
        of_repairs = np.append(flow.share[0] @ lumps[0], lumps[0, 1:])
        lumps[1:] = np.where(np.isnan(self._ratios[record[1:]]), of_repairs, lumps[1:])
        return lumps * (record >= 0)

    def follow(self, record: Ints, lru: str) -> DemandFlow:
        """Follow one family, whose rows `record` has by member and site, with -1 for none."""
        fleet, present = self._fleet, record >= 0
        repaired, local = (
            by_member(self._repaired, record),
            by_member(fleet.demand_per_year.values, record),
        )
        repairs = lru_repairs(local[0], repaired[0])
        self.unsupported[record[0][present[0] & (repairs > 0) & ~present[1:].all(axis=0)]] = True
        local[1:] = self._sub_part_demand(record[1:], local[1:], repairs, lru)
        times = (by_member(fact.values, record) for fact in (fleet.repair_time, fleet.ship_time))
        flow = DemandFlow.of(local, repaired, *times)
        self._stranded[record[(flow.sent > 0) & ~present[:, :1]]] = True
        self.demand[record[present]] = flow.demand[present]
        self._pipeline[record[present]] = flow.own_pipeline[present]
        return flow

    def _sub_part_demand(self, record: Ints, typed: Floats, repairs: Floats, lru: str) -> Floats:
        """Return each sub-part's demand, from its Failure share if it has one, or as typed."""
        fleet, stated = self._fleet, by_member(self._shares, record)
        by_share = (record >= 0) & ~np.isnan(self._shares[record])
        differs = (typed > 0) & ~np.isclose(typed, stated * repairs, rtol=0.01)
        self.overruled[record[by_share & differs]] = True
        is_blank = (record >= 0) & ~by_share & np.isnan(fleet.demand_per_year.values[record])
        self._unsaid[record[is_blank & (repairs > 0)]] = True
        shares = np.where(by_share, stated, typed / np.maximum(repairs, 1e-9))
        for site in np.flatnonzero(shares.sum(axis=0) > 1 + 1e-9):
            rows, total = record[:, site][shares[:, site] > 0], "a demand where it has no repairs"
            if repairs[site] or by_share[:, site].all():
                total = f"{shares[:, site].sum():.1%} of its repairs"
            text = (
                f"The failure shares of the sub-parts of {quoted(lru)} in"
                f" {row_numbers(fleet.site, rows)} come to {total}. Lower them to 100% or less."
            )
            raise InputError(fleet.failure_share.problem(int(rows[0]), text))
        return np.where(by_share, stated * repairs, typed)

    def check(self) -> None:
        fleet, busy = self._fleet, self.demand > 0
        repairs, receives = busy & (self._repaired > 0), busy & (self._repaired < 1)
        faults = (
            (fleet.supplied_by, self._stranded, _STRANDED),
            (fleet.failure_share, self._unsaid, _UNSAID),
            (fleet.repair_time, repairs & np.isnan(fleet.repair_time.values), _NO_REPAIR_TIME),
            (fleet.ship_time, receives & np.isnan(fleet.ship_time.values), _NO_SHIP_TIME),
            (fleet.demand_per_year, self._pipeline > _LARGEST_PIPELINE, _TOO_LARGE),
            (fleet.variance_to_mean, fleet.variance_to_mean.values > _LUMPIEST, _TOO_LUMPY),
        )
        if problems := [
            fact.problem(row, text) for fact, wrong, text in faults for row in np.flatnonzero(wrong)
        ]:
            raise InputError(problems)
