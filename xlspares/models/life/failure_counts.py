"""This adds up the distribution of a fleet's number of failures from those of its positions.

The generating function of a sum of independent counts is the product of theirs. It is inverted by
FFT on a window around the mean, or taken as normal where that window would be very wide.
"""

from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from xlspares.models.arrays import Bools, Floats, Ints
from xlspares.models.search.roots import least_whole

_WIDEST_SD = 60.0
_BLOCK = 1_000_000


@dataclass(frozen=True)
class Counts:
    """Each row holds a distribution. Methods take whole numbers, and give a column for each."""

    mean: Floats
    sd: Floats
    is_normal: Bools
    first: Floats
    chances: Floats
    """These are the chances of `first`, and of each count after it."""

    @classmethod
    def of(
        cls,
        at_least: Floats,
        units: Floats,
        rough: tuple[Bools, Floats, Floats],
        share: float = 1.0,
    ) -> "Counts":
        """`at_least[row, group, k]` is the chance of over k failures at one of a group's `units`.

        `rough` picks the rows where only a position's mean and variance are known, and gives them.
        Each failure counts with the chance `share`.
        """
        each = at_least.sum(axis=2)
        spread = at_least @ (2.0 * np.arange(at_least.shape[2]) + 1) - each**2
        is_rough, rough_mean, rough_variance = rough
        mean = np.where(is_rough, rough_mean * units.sum(), each @ units)
        variance = np.where(is_rough, rough_variance * units.sum(), spread.clip(0) @ units)
        mean, sd = share * mean, np.sqrt(share**2 * variance + share * (1 - share) * mean)
        is_normal = is_rough | (sd > _WIDEST_SD)
        width = 16 * sd[~is_normal].max(initial=0) + at_least.shape[2] + 16
        chances = np.zeros((len(mean), scipy.fft.next_fast_len(int(width), real=True)))
        first = np.maximum(np.floor(mean - 7 * sd - 6), 0)
        exact = np.flatnonzero(~is_normal)
        blocks = 1 + len(exact) * len(units) * chances.shape[1] // _BLOCK
        for rows in np.array_split(exact, blocks):
            chances[rows] = _added(at_least[rows], units, share, first[rows], chances.shape[1])
        return cls(mean, sd, is_normal, first, chances)

    def _looked_up(self, table: Floats, count: Floats) -> Floats:
        """Look counts up in a table whose first column is for the count before `first`."""
        place = np.clip(count - self.first[:, None] + 1, 0, table.shape[1] - 1)
        return np.take_along_axis(table, place.astype(np.int64), axis=1)

    def _standard(self, count: Floats) -> Floats:
        return (count - self.mean[:, None]) / np.maximum(self.sd, 1e-9)[:, None]

    @property
    def _cumulative(self) -> Floats:
        return np.pad(self.chances.cumsum(axis=1), ((0, 0), (1, 0))).clip(0, 1)

    def at_most(self, count: ArrayLike) -> Floats:
        count = np.atleast_1d(np.asarray(count, float))
        normal = scipy.special.ndtr(self._standard(count + 0.5))
        return np.where(self.is_normal[:, None], normal, self._looked_up(self._cumulative, count))

    def excess(self, count: ArrayLike) -> Floats:
        """Return E(N - count)+."""
        count = np.atleast_1d(np.asarray(count, float))
        beyond = (self._cumulative[:, -1:] - self._cumulative)[:, ::-1].cumsum(axis=1)[:, ::-1]
        exact = self._looked_up(beyond, count) + np.maximum(self.first[:, None] - 1 - count, 0)
        z = self._standard(count).clip(-1e12, 40)
        loss = np.exp(-z * z / 2) / np.sqrt(2 * np.pi) - z * scipy.special.ndtr(-z)
        return np.where(self.is_normal[:, None], np.maximum(self.sd, 1e-9)[:, None] * loss, exact)

    def quantile(self, chance: float, weights: Floats | None = None) -> float:
        """Return the least count not exceeded with this chance, with rows mixed by `weights`."""

        def covers(count: Floats, _: Ints) -> Bools:
            return np.average(self.at_most(count), axis=0, weights=weights) >= chance - 1e-12

        most = min(np.max(self.mean + 10 * self.sd) + self.chances.shape[1], 1e15)
        return float(least_whole(covers, 0, np.ceil([most]))[0])


def _added(at_least: Floats, units: Floats, share: float, first: Floats, width: int) -> Floats:
    angle = 2 * np.pi * np.arange(width // 2 + 1) / width
    z = 1 + share * (np.cos(angle) - 1 - 1j * np.sin(angle))
    powers = np.vander(z, at_least.shape[2], increasing=True).T
    # One product and not a stack of them, each of which would wake the library's threads.
    sums = at_least.reshape(-1, len(powers)) @ powers
    generating = 1 + (z - 1) * sums.reshape(*at_least.shape[:2], len(z))
    with np.errstate(divide="ignore"):
        size = np.maximum(np.log(np.abs(generating)), -700)
    turn = units @ np.angle(generating) + angle * first[:, None]
    total = np.exp(units @ size) * (np.cos(turn) + 1j * np.sin(turn))
    return scipy.fft.irfft(total, width).clip(0)
