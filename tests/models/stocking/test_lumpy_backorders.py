import numpy as np
import pytest
from scipy import stats

from xlspares.models.stocking.due_in import DueIn
from xlspares.models.stocking.lumpy_backorders import backorders_along


def law(mean, ratio):
    return stats.nbinom(mean / (ratio - 1), 1 / ratio) if ratio > 1 else stats.poisson(mean)


def test_backorders_at_many_stocks_are_the_sums_of_scipys_tails():
    chance = np.random.default_rng(5)
    mean = np.append([0, 1e-9, 2000], 10 ** chance.uniform(-2, 2.7, 197))
    ratio = np.append([3, 3, 1.5], chance.choice([1, 1.001, 2, 9, 60], 197))
    stocks = [
        chance.choice([-2, 0, 0, 3]) + np.arange(60) * max(int(m / 25), chance.choice([1, 1, 40]))
        for m in mean
    ]
    found = backorders_along(DueIn(mean, ratio), np.repeat(np.arange(200), 60), np.ravel(stocks))
    for own, m, r, stock in zip(found.reshape(200, 60), mean, ratio, stocks, strict=True):
        removed = np.append(0, law(m, r).sf(np.arange(-2, stock[-1])).cumsum()) if m else None
        expected = m + 2 - removed[stock + 2] if m else np.maximum(-stock, 0)
        assert own == pytest.approx(expected, rel=1e-9, abs=1e-9)
