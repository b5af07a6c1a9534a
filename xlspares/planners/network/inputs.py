"""This sorts the Fleet into families of parts: each LRU with its sub-parts, at every site."""

import functools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.errors import InputError
from xlspares.fleet.importance import Importance, mass_warning
from xlspares.fleet.model import Fleet
from xlspares.models.arrays import Bools, Floats, Ints
from xlspares.models.money import Coin
from xlspares.models.network.family import Family
from xlspares.models.stocking.objective import Objective
from xlspares.planners.goals.goal import Goal, read_goal
from xlspares.planners.goals.settings import TARGET_AVAILABILITY
from xlspares.planners.network.flows import Flows, by_member
from xlspares.planners.network.schema import MODEL, REBALANCE
from xlspares.planners.network.structure import Structure
from xlspares.tables.table import Settings

_MOST_SUB_PARTS = 200


@dataclass(frozen=True)
class Sites:
    """These are the sites. Site 0 is the depot, whose name is "" if every site stands alone."""

    names: list[str]
    of_record: Ints
    aircraft: Floats
    flying: Bools
    """These sites have removals of their own."""

    @property
    def has_availability(self) -> bool:
        return bool(self.flying.any() and np.all(self.aircraft[self.flying] > 0))


@dataclass(frozen=True)
class Inputs:
    fleet: Fleet
    goal: Goal
    model: Literal["vari-metric", "metric"]
    sites: Sites
    coin: Coin
    families: list[Family]
    """Their prices are in coins."""
    records: list[Ints]
    """Each family's array has the row of each member at each of its sites, or -1."""
    qpa: Floats
    importance: Importance
    """This and `qpa` are by family. The next three are by row."""
    price: Floats
    parents: list[str]
    demand: Floats
    """This is all the demand that reaches each row in a year."""
    cautions: list[Caution]
    rebalance: bool

    @functools.cached_property
    def movable(self) -> Ints:
        """Return each row's units on hand that nothing is waiting for."""
        return np.maximum(self.fleet.current_stock.values - self.fleet.owed.values, 0).astype(
            np.int64
        )

    def pooled(self, index: int, family: Family) -> Family:
        """Return a family, with its movable units free to go to any site that lists them."""
        record = self.records[index]
        return family.pooled(np.where(record >= 0, self.movable[record], 0), record >= 0)

    def by_record(self, values: Sequence[np.ndarray]) -> np.ndarray:
        """Turn the families' arrays by member and site into one with an entry for each row."""
        column = np.zeros(len(self.fleet), dtype=values[0].dtype)
        for record, own in zip(self.records, values, strict=True):
            column[record[record >= 0]] = own[record >= 0]
        return column


def read(fleet: Fleet, settings: Settings) -> Inputs:
    structure, held = Structure.read(fleet), fleet.position
    price = np.array([structure.price[part] for part in fleet.part_number.values])
    parents = [structure.parent[part] for part in fleet.part_number.values]
    is_lru = np.array([not parent for parent in parents])
    sites, coin = _sites(fleet, structure, is_lru), Coin.of(price)
    supplied = np.array([bool(structure.supplier[name]) for name in fleet.site.values])
    flows = Flows(
        fleet, structure, np.where(supplied, np.nan_to_num(fleet.repaired_on_site.values), 1.0)
    )

    members, families, records = _members(structure), [], []
    for names in members.values():
        used, record = _records(fleet, structure, sites, names)
        flow = flows.follow(record, names[0])
        prices = coin.count(np.array([structure.price[name] for name in names]))
        stock = by_member(held.astype(float), record).astype(np.int64)
        buyable, alike = (record >= 0) & (prices[:, None] > 0), Objective(np.ones(len(used)))
        vari, lumps = settings[MODEL] == "vari-metric", flows.lumps(record, flow)
        families.append(
            Family(flow.own_pipeline, flow.share, prices, stock, buyable, used, vari, alike, lumps)
        )
        records.append(record)
    flows.check()

    goal = read_goal(settings)
    if goal.kind == "availability" and not sites.has_availability:
        need = "A target availability needs Aircraft for every site that has demand"
        raise InputError(settings.problem(TARGET_AVAILABILITY, f"{need}. Type them in the table."))
    grades = np.array([structure.criticality[lru] for lru in members], dtype=object)
    weights = np.array([structure.weight[lru] for lru in members])
    return Inputs(
        fleet,
        goal,
        settings[MODEL],
        sites,
        coin,
        families,
        records,
        np.nan_to_num([structure.fitted[lru] for lru in members], nan=1.0),
        Importance.of(fleet, grades, weights),
        price,
        parents,
        flows.demand,
        list(_warnings(fleet, sites, flows, is_lru, supplied, price)),
        settings[REBALANCE],
    )


def _sites(fleet: Fleet, structure: Structure, is_lru: Bools) -> Sites:
    names = list(dict.fromkeys([structure.depot, *structure.sites]))
    number = {name: index for index, name in enumerate(names)}
    site = np.array([number[name] for name in fleet.site.values])
    text = "Demand per year is blank. Type it, or 0 if the site has none."
    fleet.demand_per_year.refuse(is_lru & (site > 0) & np.isnan(fleet.demand_per_year.values), text)
    aircraft = np.array([structure.aircraft.get(name, np.nan) for name in names])
    flying = np.bincount(site, is_lru & (fleet.demand_per_year.values > 0), len(names)) > 0
    return Sites(names, site, aircraft, flying)


def _members(structure: Structure) -> dict[str, list[str]]:
    """Return the members of each LRU's family: itself, and then its sub-parts."""
    members = {part: [part] for part, parent in structure.parent.items() if not parent}
    for part, parent in structure.parent.items():
        if parent:
            members[parent].append(part)
    return members


def _records(
    fleet: Fleet, structure: Structure, sites: Sites, names: list[str]
) -> tuple[Ints, Ints]:
    """Return a family's sites, and its rows by member and site."""
    rows = [structure.parts[name] for name in names]
    if len(names) > _MOST_SUB_PARTS + 1:
        text = f"A part may have at most {_MOST_SUB_PARTS} sub-parts. Leave out the cheapest."
        raise InputError(fleet.part_number.problem(rows[0][0], text))
    used = np.union1d([0], sites.of_record[np.concatenate(rows)])
    record = np.full((len(names), len(used)), -1)
    for member, own in zip(record, rows, strict=True):
        member[used.searchsorted(sites.of_record[own])] = own
    return used, record


def _warnings(
    fleet: Fleet, sites: Sites, flows: Flows, is_lru: Bools, supplied: Bools, price: Floats
) -> Iterator[Caution]:
    text = (
        "a Repaired on site under 100% at a site with no supplier, so the Repair time is applied to"
        " every unit"
    )
    is_short = ~supplied & (fleet.repaired_on_site.values < 1) & (flows.demand > 0)
    yield from fleet.repaired_on_site.warn(is_short, Concern.ASSUMED, text)
    text = (
        "demand typed at the depot. It is taken as the depot's own aircraft's, on top of what the"
        " bases send"
    )
    at_depot = is_lru & (fleet.demand_per_year.values > 0) & (sites.of_record == 0)
    yield from fleet.demand_per_year.warn(
        at_depot & ~(sites.aircraft[0] > 0), Concern.ASSUMED, text
    )
    text = "both a Failure share and a different Demand per year. The share is used"
    yield from fleet.demand_per_year.warn(flows.overruled, Concern.ASSUMED, text)
    text = (
        "a Variance to mean at some bases only, which is used at the others too. Type 1 where"
        " demand is not lumpy"
    )
    yield from fleet.variance_to_mean.warn(flows.borrowed, Concern.ASSUMED, text)
    text = "a Criticality or Weight of its own, but a sub-part counts only through its parent's"
    is_marked = (fleet.criticality.values == fleet.criticality.values) | ~np.isnan(
        fleet.weight.values
    )
    fact = fleet.criticality if fleet.criticality.is_listed else fleet.weight
    yield from fact.warn(~is_lru & is_marked, Concern.UNUSED, text)
    text = "repairs at a site where a sub-part has no row, and which are taken never to wait for it"
    yield from fleet.part_number.warn(flows.unsupported, Concern.LEFT_OUT, text)
    text = "a zero price. Such a part is not bought, and its backorders are still counted"
    yield from fleet.unit_cost.warn(price == 0, Concern.LEFT_OUT, text)
    yield from mass_warning(fleet)
