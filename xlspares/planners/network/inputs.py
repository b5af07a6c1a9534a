"""From the Network table to families of parts: each LRU with its sub-parts, at every site."""

import functools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from xlspares.errors import InputError
from xlspares.models.arrays import Bools, Floats, Ints
from xlspares.models.money import Coin
from xlspares.models.network.family import Family
from xlspares.models.stocking.objective import Objective
from xlspares.planners.goals.goal import Goal, read_goal
from xlspares.planners.network.depot import with_depot_rows
from xlspares.planners.network.flows import Flows, by_member
from xlspares.planners.network.structure import Structure
from xlspares.planners.reporting.notes import about_parts
from xlspares.planners.spares.importance import Importance, mass_warning
from xlspares.planners.spares.position import read_position
from xlspares.tables.table import Settings, Table

_MOST_SUB_PARTS = 200


@dataclass(frozen=True)
class Sites:
    """Site 0 is the depot. Its name is "" where every site stands alone."""

    names: list[str]
    of_record: Ints
    aircraft: Floats
    flying: Bools
    """Whether each has removals of its own."""

    @property
    def has_availability(self) -> bool:
        return bool(self.flying.any() and np.all(self.aircraft[self.flying] > 0))


@dataclass(frozen=True)
class Inputs:
    table: Table
    goal: Goal
    model: Literal["vari-metric", "metric"]
    time_limit: float
    sites: Sites
    coin: Coin
    families: list[Family]
    """Their prices are in coins."""
    records: list[Ints]
    """For each family, the record of each member at each of its sites, or -1."""
    qpa: Floats
    importance: Importance
    """By family, as `qpa` is."""
    held: Ints
    price: Floats
    parents: list[str]
    demand: Floats
    """By record, as the last three are: all the demand that reaches it in a year."""
    warnings: list[str]
    rebalance: bool

    @functools.cached_property
    def movable(self) -> Ints:
        """By record: the units on hand that nothing is waiting for."""
        return np.maximum(self.table["current_stock"] - self.table["owed"], 0).astype(np.int64)

    def pooled(self, index: int, family: Family) -> Family:
        """One of the families, with its movable units free to go to any site that lists them."""
        record = self.records[index]
        return family.pooled(np.where(record >= 0, self.movable[record], 0), record >= 0)

    def by_record(self, values: Sequence[np.ndarray]) -> np.ndarray:
        """Families' arrays by member and site, as a column of the table."""
        column = np.zeros(len(self.table), dtype=values[0].dtype)
        for record, own in zip(self.records, values, strict=True):
            column[record[record >= 0]] = own[record >= 0]
        return column


def read(table: Table, settings: Settings) -> Inputs:
    table = with_depot_rows(table)
    structure, held = Structure.read(table), read_position(table)
    price = np.array([structure.price[part] for part in table["part_number"]])
    parents = [structure.parent[part] for part in table["part_number"]]
    is_lru = np.array([not parent for parent in parents])
    sites, coin = _sites(table, structure, is_lru), Coin.of(price)
    supplied = np.array([bool(structure.supplier[name]) for name in table["site"]])
    flows = Flows(table, structure, np.where(supplied, np.nan_to_num(table["repaired"]), 1.0))

    members, families, records = _members(structure), [], []
    for names in members.values():
        used, record = _records(table, structure, sites, names)
        flow = flows.follow(record, names[0])
        prices = coin.count(np.array([structure.price[name] for name in names]))
        stock = by_member(held.astype(float), record).astype(np.int64)
        buyable, alike = (record >= 0) & (prices[:, None] > 0), Objective(np.ones(len(used)))
        vari, lumps = settings["model"] == "vari-metric", flows.lumps(record, flow)
        families.append(
            Family(flow.own_pipeline, flow.share, prices, stock, buyable, used, vari, alike, lumps)
        )
        records.append(record)
    flows.check()

    goal = read_goal(settings)
    if goal.kind == "availability" and not sites.has_availability:
        need = "A target availability needs Aircraft for every site that has demand"
        raise InputError(
            settings.problem("target_availability", f"{need}. Type them in the table.")
        )
    grades = np.array([structure.criticality[lru] for lru in members], dtype=object)
    weights = np.array([structure.weight[lru] for lru in members])
    return Inputs(
        table,
        goal,
        settings["model"],
        settings["time_limit"],
        sites,
        coin,
        families,
        records,
        np.nan_to_num([structure.fitted[lru] for lru in members], nan=1.0),
        Importance.of(grades, weights, table, settings),
        held,
        price,
        parents,
        flows.demand,
        list(_warnings(table, sites, flows, is_lru, supplied, price)),
        settings["rebalance"],
    )


def _sites(table: Table, structure: Structure, is_lru: Bools) -> Sites:
    names = list(dict.fromkeys([structure.depot, *structure.sites]))
    number = {name: index for index, name in enumerate(names)}
    site = np.array([number[name] for name in table["site"]])
    text = "Demand per year is blank. Type it, or 0 if the site has none."
    table.refuse("demand", is_lru & (site > 0) & np.isnan(table["demand"]), text)
    aircraft = np.array([structure.aircraft.get(name, np.nan) for name in names])
    flying = np.bincount(site, is_lru & (table["demand"] > 0), len(names)) > 0
    return Sites(names, site, aircraft, flying)


def _members(structure: Structure) -> dict[str, list[str]]:
    """For each LRU, itself and then its sub-parts."""
    members = {part: [part] for part, parent in structure.parent.items() if not parent}
    for part, parent in structure.parent.items():
        if parent:
            members[parent].append(part)
    return members


def _records(
    table: Table, structure: Structure, sites: Sites, names: list[str]
) -> tuple[Ints, Ints]:
    """A family's sites, and its records by member and site."""
    rows = [structure.parts[name] for name in names]
    if len(names) > _MOST_SUB_PARTS + 1:
        text = f"A part may have at most {_MOST_SUB_PARTS} sub-parts. Leave out the cheapest."
        raise InputError(table.problem("part_number", rows[0][0], text))
    used = np.union1d([0], sites.of_record[np.concatenate(rows)])
    record = np.full((len(names), len(used)), -1)
    for member, own in zip(record, rows, strict=True):
        member[used.searchsorted(sites.of_record[own])] = own
    return used, record


def _warnings(
    table: Table, sites: Sites, flows: Flows, is_lru: Bools, supplied: Bools, price: Floats
) -> Iterator[str]:
    text = (
        "a Repaired on site under 100% at a site with no supplier, so the Repair time is applied to"
        " every unit"
    )
    is_short = ~supplied & (table["repaired"] < 1) & (flows.demand > 0)
    yield from about_parts(table, "repaired", is_short, text)
    text = (
        "demand typed at the depot. It is taken as the depot's own aircraft's, on top of what the"
        " bases send"
    )
    at_depot = is_lru & (table["demand"] > 0) & (sites.of_record == 0)
    yield from about_parts(table, "demand", at_depot & ~(sites.aircraft[0] > 0), text)
    text = "both a Failure share and a different Demand per year. The share is used"
    yield from about_parts(table, "demand", flows.overruled, text)
    text = (
        "a Variance to mean at some bases only, which is used at the others too. Type 1 where"
        " demand is not lumpy"
    )
    yield from about_parts(table, "variance_to_mean", flows.borrowed, text)
    text = "a Criticality or Weight of its own, but a sub-part counts only through its parent's"
    is_marked = (table["criticality"] == table["criticality"]) | ~np.isnan(table["weight"])
    key = "criticality" if table.has("criticality") else "weight"
    yield from about_parts(table, key, ~is_lru & is_marked, text)
    text = "repairs at a site where a sub-part has no row, and which are taken never to wait for it"
    yield from about_parts(table, "part_number", flows.unsupported, text)
    text = "a zero price. Such a part is not bought, and its backorders are still counted"
    yield from about_parts(table, "unit_cost", price == 0, text)
    yield from mass_warning(table)
