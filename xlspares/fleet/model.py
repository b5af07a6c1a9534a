"""The Fleet is the one account of the user's parts, which every planner of a parts list takes.

It is read once for a run, and never changes. A changed copy is made with `dataclasses.replace`,
and works out its own sources and pipelines:

    replace(fleet, lead_time=fleet.lead_time.but(fleet.lead_time.values / 2))

Its arrays have an entry for each row of the list. In a network that is a part at one site.
"""

import functools
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np

from xlspares.fleet import importance, levels, parts, position, sites, supply
from xlspares.fleet.column_values import Fact, read_from, read_only
from xlspares.fleet.demand import columns as demand
from xlspares.fleet.demand.pipelines import Pipelines, pipelines_of
from xlspares.fleet.depot_rows import with_depot_rows
from xlspares.fleet.flying import Flying
from xlspares.fleet.importance import Importance
from xlspares.models.arrays import Floats, Ints
from xlspares.models.stocking.purchasing import Sources
from xlspares.tables.schema import Texts
from xlspares.tables.table import History, Settings, Table


@dataclass(frozen=True, kw_only=True, eq=False)
class PartsList:
    """This holds parts and their stock. A planner with a table of its own can use it too."""

    part_number: Fact[Texts] = read_from(parts.PART_NUMBER)
    description: Fact[Texts] = read_from(parts.DESCRIPTION)
    unit_cost: Fact[Floats] = read_from(supply.UNIT_COST)
    current_stock: Fact[Floats] = read_from(position.CURRENT_STOCK)
    on_order: Fact[Floats] = read_from(position.ON_ORDER)
    in_repair: Fact[Floats] = read_from(position.IN_REPAIR)
    owed: Fact[Floats] = read_from(position.OWED)

    @classmethod
    def of(cls, table: Table, **others: Any) -> Self:
        """Take each Fact from the table, and the other fields from the keywords."""
        columns = {f.name: f.metadata["column"] for f in fields(cls) if f.metadata}
        return cls(**{name: Fact.read(table, c) for name, c in columns.items()}, **others)

    def __len__(self) -> int:
        return len(self.part_number.values)

    @functools.cached_property
    def position(self) -> Ints:
        """Return the units on hand or on their way, less those owed. It can be negative."""
        owned = self.current_stock.values + self.on_order.values + self.in_repair.values
        return read_only((owned - self.owed.values).astype(np.int64))


@dataclass(frozen=True, kw_only=True, eq=False)
class Fleet(PartsList):
    """This holds every fact that the run's planners read. Any other is blank in every row."""

    # Buying and repairing
    lead_time: Fact[Floats] = read_from(supply.LEAD_TIME)
    supplier: Fact[Texts] = read_from(supply.SUPPLIER)
    pack_size: Fact[Floats] = read_from(supply.PACK_SIZE)
    minimum_order: Fact[Floats] = read_from(supply.MINIMUM_ORDER)
    order_quantity: Fact[Floats] = read_from(supply.ORDER_QUANTITY)
    order_cost: Fact[Floats] = read_from(supply.ORDER_COST)
    holding_cost: Fact[Floats] = read_from(supply.HOLDING_COST)
    shelf_life: Fact[Floats] = read_from(supply.SHELF_LIFE)
    unserviceable: Fact[Floats] = read_from(position.UNSERVICEABLE)
    repair_cost: Fact[Floats] = read_from(supply.REPAIR_COST)
    repair_time: Fact[Floats] = read_from(supply.REPAIR_TIME)
    repairer: Fact[Texts] = read_from(supply.REPAIRER)
    scrap_rate: Fact[Floats] = read_from(supply.SCRAP_RATE)

    # The user's own levels
    mqr: Fact[Floats] = read_from(levels.MQR)
    min_stock: Fact[Floats] = read_from(levels.MIN_STOCK)
    max_stock: Fact[Floats] = read_from(levels.MAX_STOCK)
    reorder_point: Fact[Floats] = read_from(levels.REORDER_POINT)
    protection_level: Fact[Floats] = read_from(levels.PROTECTION_LEVEL)

    # Demand
    demand_per_year: Fact[Floats] = read_from(demand.DEMAND)
    fleet_hours: Fact[Floats] = read_from(demand.FLEET_HOURS)
    mtbur: Fact[Floats] = read_from(demand.MTBUR)
    removal_rate: Fact[Floats] = read_from(demand.REMOVAL_RATE)
    qpa: Fact[Floats] = read_from(demand.QPA)
    operating_ratio: Fact[Floats] = read_from(demand.OPERATING_RATIO)
    scheduled: Fact[Floats] = read_from(demand.SCHEDULED)
    variance_to_mean: Fact[Floats] = read_from(demand.VARIANCE_TO_MEAN)
    issue_quantity: Fact[Floats] = read_from(demand.ISSUE_QUANTITY)
    history: History | None
    demand_model: demand.ModelName
    flying: Flying

    # How much a shortage matters
    criticality: Fact[Texts] = read_from(importance.CRITICALITY)
    weight: Fact[Floats] = read_from(importance.WEIGHT)
    priority: Fact[Floats] = read_from(importance.PRIORITY)
    history_count: Fact[Floats] = read_from(importance.HISTORY_COUNT)
    class_chances: Mapping[str, float]
    """This has the chance that a missing unit of each Criticality class grounds an aircraft."""

    # A network's sites and sub-parts
    site: Fact[Texts] = read_from(sites.SITE)
    supplied_by: Fact[Texts] = read_from(sites.SUPPLIED_BY)
    repaired_on_site: Fact[Floats] = read_from(sites.REPAIRED_ON_SITE)
    ship_time: Fact[Floats] = read_from(sites.SHIP_TIME)
    aircraft_at_site: Fact[Floats] = read_from(sites.AIRCRAFT)
    parent_part: Fact[Texts] = read_from(sites.PARENT_PART)
    failure_share: Fact[Floats] = read_from(sites.FAILURE_SHARE)

    @classmethod
    def read(cls, table: Table, settings: Settings) -> "Fleet":
        return cls.of(
            with_depot_rows(table),
            history=table.history,
            demand_model=settings[demand.DEMAND_MODEL],
            flying=Flying.read(settings),
            class_chances={name: settings[s] for name, s in importance.CLASS_SETTINGS.items()},
        )

    def select(self, rows: Ints) -> "Fleet":
        """Return a copy with only some of the rows, each still able to name its cells."""
        table = self.part_number.table.select(rows)
        facts = {name: fact for name, fact in vars(self).items() if isinstance(fact, Fact)}
        kept: dict[str, Any] = {n: Fact(f.column, f.values[rows], table) for n, f in facts.items()}
        return replace(self, **kept, history=self.history and self.history.select(rows))

    @functools.cached_property
    def sources(self) -> Sources:
        """Return how each part can be had: in packs, from a minimum order up, or by repair."""
        repair_cost = self.repair_cost.values
        return Sources.of(
            self.unit_cost.values,
            self.pack_size.values,
            np.ceil(self.minimum_order.values - 1e-9),
            np.nan_to_num(repair_cost),
            np.where(np.isnan(repair_cost), 0, self.unserviceable.values),
        )

    @property
    def share_bought(self) -> Floats:
        """Return the share of each part's removals that are replaced, and not repaired."""
        return np.where(np.isnan(self.repair_time.values), 1.0, self.scrap_rate.values)

    @functools.cached_property
    def resupply_days(self) -> Floats:
        """Return the mean time from a removal until a unit is back on the shelf."""
        lead, repair, bought = self.lead_time.values, self.repair_time.values, self.share_bought
        self.lead_time.refuse(
            np.isnan(lead) & (bought > 0),
            "Lead time is blank. Type it, or give a Repair time for a part that is never scrapped.",
        )
        return bought * np.nan_to_num(lead) + (1 - bought) * np.nan_to_num(repair)

    @functools.cached_property
    def pipelines(self) -> Pipelines:
        """Return each part's demand over its resupply time. History is fitted here, once."""
        return pipelines_of(self)

    @functools.cached_property
    def importance(self) -> Importance:
        return Importance.of(self, self.criticality.values, self.weight.values)
