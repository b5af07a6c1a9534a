"""This finds who supplies whom and which part goes into which, and checks that the rows agree."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from xlspares.errors import InputError, Problem
from xlspares.fleet.column_values import Fact
from xlspares.fleet.model import Fleet
from xlspares.tables.grid import quoted
from xlspares.tables.text.phrases import listed

Groups = Mapping[str, list[int]]
_ONE_DEPOT = "supplier", "Site", "There can be one depot, which supplies bases directly"
_ONE_LEVEL = "parent", "Part number", "A sub-part cannot have sub-parts: leave the lowest level out"
"""Each has a link's noun, the column that it points to, and why it may not go three deep."""


@dataclass(frozen=True)
class Structure:
    """This has the rows of each part and site, and what holds for it. A blank is "" or NaN."""

    parts: Groups
    sites: Groups
    supplier: Mapping[str, str]
    aircraft: Mapping[str, float]
    parent: Mapping[str, str]
    price: Mapping[str, float]
    fitted: Mapping[str, float]
    criticality: Mapping[str, str | float]
    weight: Mapping[str, float]

    @property
    def depot(self) -> str:
        """Return its name, or "" where every site stands alone."""
        return next(filter(None, self.supplier.values()), "")

    @classmethod
    def read(cls, fleet: Fleet) -> "Structure":
        parts, sites = fleet.part_number.groups, fleet.site.groups
        qpa = fleet.qpa.but(np.where(fleet.qpa.given, fleet.qpa.values, np.nan))
        of_a_part: list[Fact] = [
            fleet.parent_part,
            fleet.unit_cost,
            qpa,
            fleet.criticality,
            fleet.weight,
        ]
        problems: list[Problem] = []
        found = cls(
            parts,
            sites,
            _agreed(fleet.supplied_by, sites, problems),
            _agreed(fleet.aircraft_at_site, sites, problems),
            *(_agreed(fact, parts, problems) for fact in of_a_part),
        )
        problems += _check_links(fleet.supplied_by, found.supplier, sites, _ONE_DEPOT)
        problems += _check_links(fleet.parent_part, found.parent, parts, _ONE_LEVEL)
        for part in (part for part, price in found.price.items() if np.isnan(price)):
            text = f"{quoted(part)} has no Unit cost. Type it on one of its rows."
            problems.append(fleet.unit_cost.problem(parts[part][0], text))
        depots = list(dict.fromkeys(filter(None, found.supplier.values())))
        if not problems and len(depots) > 1:
            firsts = [int(np.argmax(fleet.supplied_by.values == depot)) for depot in depots]
            text = (
                f"{row_numbers(fleet.site, firsts).capitalize()} name the depots"
                f" {listed(map(quoted, depots))}. Plan each depot's bases in a table of their own."
            )
            problems.append(fleet.supplied_by.problem(firsts[1], text))
        if problems:
            raise InputError(problems)
        return found


def row_numbers(fact: Fact, records: Iterable[int]) -> str:
    numbers = [fact.row_number(record) for record in records]
    return f"{'rows' if len(numbers) > 1 else 'row'} {listed(numbers, 8)}"


def _given(fact: Fact, records: list[int]) -> list[int]:
    values = fact.values
    return [r for r in records if values[r] != "" and values[r] == values[r]]


def _agreed(fact: Fact, groups: Groups, problems: list[Problem]) -> dict[str, Any]:
    """Return the value that each part's or site's rows give. Not all of them need repeat it."""
    values, label, agreed = fact.values, fact.column.label, {}
    for name, records in groups.items():
        first, *others = _given(fact, records) or records[:1]
        agreed[name] = values[first]
        if other := next((r for r in others if values[r] != values[first]), None):
            text = (
                f"{label} of {quoted(name)} is {quoted(values[other])} here and"
                f" {quoted(values[first])} in row {fact.row_number(first)}. Make them agree."
            )
            problems.append(fact.problem(other, text))
    return agreed


def _check_links(
    fact: Fact, links: Mapping[str, str], groups: Groups, words: tuple[str, str, str]
) -> list[Problem]:
    def rows_of(names: list[str]) -> str:
        return row_numbers(fact, (_given(fact, groups[name])[0] for name in names))

    (link, noun, too_deep), problems, seen = words, [], set()
    for name, target in links.items():
        if not target or name in seen:
            continue
        records, path = _given(fact, groups[name]), [name]
        while (step := links.get(path[-1], "")) and step not in path:
            path.append(step)
        if target not in links:
            text = (
                f"{quoted(target)} in {row_numbers(fact, records)} is an unknown {link}: no row has"
                f" that {noun}. Correct it, or add its rows."
            )
        elif step:
            loop = path[path.index(step) :]
            seen.update(loop)
            route = " to ".join(map(quoted, [*loop, step]))
            text = f"There is a cycle in {rows_of(loop)}: {route}. Clear one of those cells."
        elif len(path) > 2 and path[2] in links:
            route = " to ".join(map(quoted, path[:3]))
            text = f"{rows_of(path[:2]).capitalize()} make three levels: {route}. {too_deep}."
        else:
            continue
        problems.append(fact.problem(records[0], text))
    return problems
