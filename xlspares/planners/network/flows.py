"""Following the table's removals through each family, and naming the rows where that fails."""

import numpy as np

from xlspares.errors import InputError
from xlspares.models.arrays import Floats, Ints
from xlspares.models.network.flows import DemandFlow, lru_repairs
from xlspares.planners.network.structure import Structure, row_numbers
from xlspares.tables.grid import quoted
from xlspares.tables.table import Table

_LARGEST_PIPELINE = 20_000
"""At one site, where every stock up to it is tried."""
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
    """A column by member and site, with 0 for a blank or a missing row."""
    return np.where(record >= 0, np.nan_to_num(column[record]), 0.0)


class Flows:
    """Its arrays are by record, and fill up as each family is followed."""

    def __init__(self, table: Table, structure: Structure, repaired: Floats) -> None:
        self._table, self._repaired = table, repaired
        self.demand, self._pipeline = np.zeros((2, len(table)))
        self.overruled, self.unsupported, self._stranded, self._unsaid = np.zeros(
            (4, len(table)), dtype=bool
        )
        self._shares = table["share"].copy()
        self._ratios, self.borrowed = table["variance_to_mean"].copy(), self.overruled.copy()
        for records in structure.parts.values():
            self._spread_ratio(np.array(records), structure.depot)
            typed = [share for share in self._shares[records] if not np.isnan(share)]
            if len(set(typed)) == 1:
                self._shares[records] = typed[0]

    def _spread_ratio(self, records: Ints, depot: str) -> None:
        """A blank Variance to mean takes the figure on the depot's row, or the part's only one."""
        ratios, table = self._ratios[records], self._table
        is_typed = ~np.isnan(ratios)
        if is_typed.all() or not is_typed.any():
            return
        at_depot, blank = is_typed & (table["site"][records] == depot), records[~is_typed]
        typed = set(ratios[at_depot if at_depot.any() else is_typed])
        if len(typed) == 1:
            self._ratios[blank] = ratio = typed.pop()
            self.borrowed[blank] = (ratio > 1) & ~at_depot.any() & (table["demand"][blank] > 0)

    def lumps(self, record: Ints, flow: DemandFlow) -> Floats:
        """Variance to mean less 1, by member and site. A blank sub-part's is its parent's."""
        lumps = np.maximum(by_member(self._ratios, record) - 1, 0.0)
        of_repairs = np.append(flow.share[0] @ lumps[0], lumps[0, 1:])
        lumps[1:] = np.where(np.isnan(self._ratios[record[1:]]), of_repairs, lumps[1:])
        return lumps * (record >= 0)

    def follow(self, record: Ints, lru: str) -> DemandFlow:
        """`record` has the family's rows by member and site, or -1."""
        table, present = self._table, record >= 0
        repaired, local = by_member(self._repaired, record), by_member(table["demand"], record)
        repairs = lru_repairs(local[0], repaired[0])
        self.unsupported[record[0][present[0] & (repairs > 0) & ~present[1:].all(axis=0)]] = True
        local[1:] = self._sub_part_demand(record[1:], local[1:], repairs, lru)
        times = (by_member(table[key], record) for key in ("repair_time", "ship_time"))
        flow = DemandFlow.of(local, repaired, *times)
        self._stranded[record[(flow.sent > 0) & ~present[:, :1]]] = True
        self.demand[record[present]] = flow.demand[present]
        self._pipeline[record[present]] = flow.own_pipeline[present]
        return flow

    def _sub_part_demand(self, record: Ints, typed: Floats, repairs: Floats, lru: str) -> Floats:
        """From its Failure share where it has one, and else as typed."""
        table, stated = self._table, by_member(self._shares, record)
        by_share = (record >= 0) & ~np.isnan(self._shares[record])
        differs = (typed > 0) & ~np.isclose(typed, stated * repairs, rtol=0.01)
        self.overruled[record[by_share & differs]] = True
        is_blank = (record >= 0) & ~by_share & np.isnan(table["demand"][record])
        self._unsaid[record[is_blank & (repairs > 0)]] = True
        shares = np.where(by_share, stated, typed / np.maximum(repairs, 1e-9))
        for site in np.flatnonzero(shares.sum(axis=0) > 1 + 1e-9):
            rows, total = record[:, site][shares[:, site] > 0], "a demand where it has no repairs"
            if repairs[site] or by_share[:, site].all():
                total = f"{shares[:, site].sum():.1%} of its repairs"
            text = (
                f"The failure shares of the sub-parts of {quoted(lru)} in"
                f" {row_numbers(table, rows)} come to {total}. Lower them to 100% or less."
            )
            raise InputError(table.problem("share", int(rows[0]), text))
        return np.where(by_share, stated * repairs, typed)

    def check(self) -> None:
        table, busy = self._table, self.demand > 0
        repairs, receives = busy & (self._repaired > 0), busy & (self._repaired < 1)
        faults = (
            ("supplier", self._stranded, _STRANDED),
            ("share", self._unsaid, _UNSAID),
            ("repair_time", repairs & np.isnan(table["repair_time"]), _NO_REPAIR_TIME),
            ("ship_time", receives & np.isnan(table["ship_time"]), _NO_SHIP_TIME),
            ("demand", self._pipeline > _LARGEST_PIPELINE, _TOO_LARGE),
            ("variance_to_mean", table["variance_to_mean"] > _LUMPIEST, _TOO_LUMPY),
        )
        found = ((key, row, text) for key, wrong, text in faults for row in np.flatnonzero(wrong))
        if problems := [table.problem(key, int(row), text) for key, row, text in found]:
            raise InputError(problems)
