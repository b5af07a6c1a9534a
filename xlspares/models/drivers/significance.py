"""This finds the attributes that go with a target beyond chance, allowing for search and overlap.

Leads are chosen one at a time. With the earlier leads regressed out, each attribute has two t
statistics: alone, and beside all the others. The best is a lead if shuffling the target's
residuals seldom gives as good a best. For the first lead that is an exact test, whatever the
attributes' correlations and the distribution of the noise.

A part of a total raises the total too, so its effect is the sum of their coefficients. An
attribute that overlaps a lead is named beside it, if it is clear when put in the lead's place.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import scipy

from xlspares.models.arrays import Bools, Floats, Ints

# The chance of a lead in noise, for all fits together. It leaves a margin under 5%.
_FALSE_ALARMS = 0.035
_CONFIDENCE = 0.95
_TRACKS = 0.7
_LEAST_RISE = 0.5
_SHUFFLES = 1999
# Evidence that shows only beside the other attributes must be this many times as strong.
_HANDICAP = 3.0
_NOTHING_LEFT = 1e-6

Relation = Literal["part of", "contains", "tracks"]


@dataclass(frozen=True)
class Effect:
    """This is the change in the target for one unit of an attribute, with its 95% interval."""

    slope: float
    margin: float

    @property
    def is_clear(self) -> bool:
        return abs(self.slope) > self.margin


@dataclass(frozen=True)
class Association:
    attribute: int
    effect: Effect
    is_lead: bool
    """An attribute that is no lead is named only for its overlap with one."""
    overlaps: tuple[tuple[Relation, int], ...]
    """This says how it stands to each lead that it overlaps."""


def parts_of(attributes: Floats, may_be: Bools) -> Bools:
    """Mark [i, j] where i may be part of j, never exceeds it and rises with it, NaN rows aside."""
    found = np.zeros_like(may_be)
    for part, whole in np.argwhere(may_be):
        pairs = attributes[:, [part, whole]]
        own, total = pairs[~np.isnan(pairs).any(axis=1)].T
        if np.all((own >= 0) & (own <= total)) and np.any(own < total) and np.ptp(own):
            centred = own - own.mean()
            found[part, whole] = centred @ total > _LEAST_RISE * (centred @ centred)
    return found


def correlations(attributes: Floats, target: Floats) -> Floats:
    """Return each attribute's correlation with the target, or NaN where either is constant."""
    found = (_unit(attributes).T @ _unit(target)).clip(-1, 1)
    return np.where((np.ptp(attributes, axis=0) > 0) & (np.ptp(target) > 0), found, np.nan)


def findings(fits: Sequence[tuple[Floats, Floats]], within: Bools) -> list[list[Association]]:
    """Return, for each pair of attributes and a target, the leads by strength, then overlaps.

    `within` is from `parts_of`. Each fit is a chance of a false alarm, so they share the allowance.
    """
    level = _FALSE_ALARMS / max(sum(bool(np.ptp(target)) for _, target in fits), 1)
    return [_findings(attributes, target, within, level) for attributes, target in fits]


def _findings(attributes: Floats, target: Floats, within: Bools, level: float) -> list[Association]:
    # Sorted, so that the order of the rows cannot change the shuffles.
    order = np.lexsort((*attributes.T, target))
    attributes, target = attributes[order], target[order]
    columns = _unit(attributes)
    leads = _pruned(attributes, target, _leads(columns, _unit(target), level))
    overlapping = _tracking(columns, level) | within | within.T

    def relation(one: int, lead: int) -> Relation:
        return "part of" if within[one, lead] else "contains" if within[lead, one] else "tracks"

    found = []
    for one in range(attributes.shape[1]):
        near = [i for i in leads if i != one and overlapping[one, i]]
        if one in leads:
            effect = _effect(attributes, target, leads, [one, *(i for i in near if within[one, i])])
        elif near:
            effect = _effect(attributes, target, [one, *(i for i in leads if i not in near)], [one])
        else:
            continue
        if effect.is_clear:
            overlaps = tuple((relation(one, lead), lead) for lead in near)
            found.append(Association(one, effect, one in leads, overlaps))
    spread = attributes.std(axis=0)
    return sorted(found, key=lambda f: (not f.is_lead, -abs(f.effect.slope) * spread[f.attribute]))


def _unit(values: Floats) -> Floats:
    """Centre each column and scale it to a length of 1. A constant becomes all 0."""
    centred = (values - values.mean(axis=0)) * (np.ptp(values, axis=0) > 0)
    return centred / np.maximum(np.linalg.norm(centred, axis=0), 1e-300)


def _tracking(columns: Floats, level: float) -> Bools:
    """Mark the pairs whose correlation is high, and more than so few rows give by chance."""
    sizes = np.abs(columns.T @ columns)
    is_real = _chance(sizes**2, 1 - sizes**2, max(len(columns) - 2, 1)) * len(sizes) <= level
    return (sizes >= _TRACKS) & is_real


def _chance(explained: Floats, left: Floats, freedom: int) -> Floats:
    """Return Student's two-sided p, from the sums of squares that a term explains and leaves."""
    left = np.maximum(left, _NOTHING_LEFT**2)
    return scipy.special.betainc(freedom / 2, 0.5, left / (left + explained))


def _leads(columns: Floats, target: Floats, level: float) -> list[int]:
    shuffler = np.random.default_rng(0)
    leads: list[int] = []
    taken = np.zeros((len(target), 0))
    while np.linalg.norm(target) > _NOTHING_LEFT and len(leads) < len(target) - 2:
        sizes = np.linalg.norm(columns, axis=0)
        if not len(free := np.flatnonzero(sizes > _NOTHING_LEFT)):
            break
        search = _LeadSearch.of(columns[:, free] / sizes[free], taken)
        chance, best = search.best(target[None])
        if not search.is_rare(float(chance[0]), target, level, shuffler):
            break
        leads.append(lead := int(free[best[0]]))
        taken = np.column_stack((taken, direction := columns[:, lead] / sizes[lead]))
        columns = columns - np.outer(direction, direction @ columns)
        target = target - direction * (direction @ target)
    return leads


@dataclass(frozen=True)
class _LeadSearch:
    """This looks for one more lead. Every array holds directions of length 1, as columns."""

    taken: Floats
    alone: Floats
    span: Floats
    beside: Floats
    """This is what each attribute does not share with the others, in terms of `span`."""

    @classmethod
    def of(cls, alone: Floats, taken: Floats) -> "_LeadSearch":
        span, sizes, turns = np.linalg.svd(alone, full_matrices=False)
        real = sizes > _NOTHING_LEFT
        beside = turns[real] / sizes[real, None]
        return cls(taken, alone, span[:, real], beside / np.linalg.norm(beside, axis=0))

    def best(self, targets: Floats) -> tuple[Floats, Ints]:
        """Return, for each row of targets, the least p and its attribute."""
        freedom = len(self.alone) - 1 - self.taken.shape[1]
        total = np.sum(targets**2, axis=1) - np.sum((targets @ self.taken) ** 2, axis=1)
        explained = (targets @ self.alone) ** 2
        most, which = explained.max(axis=1), explained.argmax(axis=1)
        chance = _chance(most, total - most, freedom - 1)
        if 1 < self.span.shape[1] < freedom - 2:
            fitted = targets @ self.span
            own, left = (fitted @ self.beside) ** 2, total - np.sum(fitted**2, axis=1)
            other = _HANDICAP * _chance(own.max(axis=1), left, freedom - self.span.shape[1])
            which = np.where(other < chance, own.argmax(axis=1), which)
            chance = np.minimum(chance, other)
        return chance, which

    def is_rare(
        self, chance: float, target: Floats, level: float, shuffler: np.random.Generator
    ) -> bool:
        """Say whether at most `level` of the shuffles, the real order among them, do as well."""
        to_do = max(_SHUFFLES, int(10 / level))
        allowed, block = level * (to_do + 1) - 1, 200
        while to_do and allowed >= 0:
            count = min(to_do, block, 1 + 2_000_000 // len(target))
            shuffled = shuffler.permuted(np.tile(target, (count, 1)), axis=1)
            allowed -= np.sum(self.best(shuffled)[0] <= chance * (1 + 1e-6))
            to_do, block = to_do - count, 3 * block
        return bool(allowed >= 0)


def _pruned(attributes: Floats, target: Floats, leads: list[int]) -> list[int]:
    """Drop any lead that only stood in for later ones."""
    while leads:
        effects = [_effect(attributes, target, leads, [lead]) for lead in leads]
        if all(effect.is_clear for effect in effects):
            break
        weakest = np.argmin([abs(effect.slope) / effect.margin for effect in effects])
        leads = [lead for lead in leads if lead != leads[weakest]]
    return leads


def _effect(attributes: Floats, target: Floats, fitted: list[int], added: list[int]) -> Effect:
    """Return the sum of the `added` attributes' coefficients, in a fit of the `fitted` ones.

    Its variance is the larger of the usual one and the jackknife's (HC3), which allows for rows
    that scatter more than others.
    """
    chosen, centred = attributes[:, fitted], target - target.mean()
    columns = _unit(chosen)
    inverse = np.linalg.pinv(columns)
    residuals = centred - columns @ (inverse @ centred)
    sizes = np.maximum(chosen.std(axis=0) * np.sqrt(len(target)), 1e-300)
    weights = (np.isin(fitted, added) / sizes) @ inverse
    freedom = max(len(target) - 1 - len(fitted), 1)
    left = max(residuals @ residuals, _NOTHING_LEFT**2 * (centred @ centred))
    leverage = 1 / len(target) + np.einsum("rc,cr->r", columns, inverse)
    jackknife = np.sum((weights * residuals / np.maximum(1 - leverage, 1e-6)) ** 2)
    variance = max(weights @ weights * left / freedom, jackknife)
    student_t = scipy.special.stdtrit(freedom, (1 + _CONFIDENCE) / 2)
    return Effect(float(weights @ centred), float(student_t * np.sqrt(variance)))
