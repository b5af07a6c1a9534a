"""Orders are what a plan buys and repairs. They are keyed by part number, and not by row."""

from dataclasses import dataclass

import numpy as np

from xlspares.fleet.model import PartsList
from xlspares.models.arrays import Ints
from xlspares.tables.schema import Texts


@dataclass(frozen=True, eq=False)
class Orders:
    part_number: Texts
    buy: Ints
    repair: Ints

    @classmethod
    def of(cls, parts: PartsList, buy: Ints, repair: Ints | None = None) -> "Orders":
        """Name the units that a plan gives for each row of a list."""
        return cls(parts.part_number.values, buy, 0 * buy if repair is None else repair)

    @property
    def units(self) -> Ints:
        """Return what the orders add to each part's stock."""
        return self.buy + self.repair

    def for_list(self, parts: PartsList) -> "Orders | None":
        """Return the orders in another list's order of rows, or None if its parts are others."""
        if (numbers := parts.part_number.values) is self.part_number:
            return self
        row = {number: index for index, number in enumerate(self.part_number)}
        if row.keys() != set(numbers):
            return None
        rows = np.array([row[number] for number in numbers])
        return Orders(numbers, self.buy[rows], self.repair[rows])


@dataclass(frozen=True)
class MqrPlan:
    """This is a plan for meeting the MQRs, which the allocation sets beside its own."""

    orders: Orders
