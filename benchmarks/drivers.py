"""How often `drivers` names a column of a made-up log, with and without a real effect."""

from dataclasses import dataclass

import numpy as np

from benchmarks.timing import report
from xlspares.models.arrays import Floats
from xlspares.models.drivers import regression, significance

_NOISE_RUNS, _EFFECT_RUNS = 2000, 500


@dataclass(frozen=True)
class Log:
    aircraft: int
    columns: int
    years: int = 1
    shared: float = 0.0
    """The correlation between any two columns."""
    scatter: str = "normal"
    effects: tuple[float, ...] = ()
    """Of the first columns, in standard deviations of the noise."""

    def draw(self, chance: np.random.Generator) -> list[tuple[Floats, Floats]]:
        """Each year's columns and hours flown."""
        rows = self.aircraft * self.years
        own, noise = chance.normal(size=(self.columns, rows)), chance.normal(size=rows)
        if self.scatter == "lasting":
            # An aircraft keeps half of each variance from year to year.
            kept = np.tile(chance.normal(size=(self.columns + 1, self.aircraft)), self.years)
            own, noise = (own + kept[1:]) / 2**0.5, (noise + kept[0]) / 2**0.5
        values = self.shared**0.5 * chance.normal(size=rows) + (1 - self.shared) ** 0.5 * own
        if self.scatter == "skewed":
            values, noise = np.exp(values) / 2.16, -np.exp(noise) / 2.16
        elif self.scatter == "mostly zero":
            values, noise = values * (values > 1), -np.exp(noise) / 2.16
        elif self.scatter == "uneven":
            noise *= np.exp(values[0] / 2)
        flown = 5000 + 20 * (noise - np.array(self.effects) @ values[: len(self.effects)])
        return list(zip(np.split(values.T, self.years), np.split(flown, self.years), strict=True))


_NOISE = (
    *(Log(6, 3), Log(14, 3), Log(24, 3), Log(24, 10), Log(12, 20), Log(100, 5)),
    *(Log(24, 6, shared=0.9), Log(14, 3, years=5), Log(14, 3, years=3, scatter="lasting")),
    *(Log(24, 6, years=2, shared=0.5, scatter="skewed"), Log(40, 6, scatter="mostly zero")),
    Log(24, 3, scatter="uneven"),
)
_EFFECTS = (
    *(Log(14, 3, effects=(1,)), Log(24, 3, effects=(0.6,)), Log(24, 3, effects=(1,))),
    *(Log(24, 10, effects=(1,)), Log(60, 5, effects=(0.6,)), Log(24, 3, years=3, effects=(1,))),
    *(Log(24, 4, effects=(1, 1)), Log(24, 3, shared=0.9, effects=(1,))),
    *(Log(24, 3, shared=0.8, effects=(2, -2)), Log(24, 3, scatter="skewed", effects=(1,))),
)


def _named(log: Log, chance: np.random.Generator) -> list[set[int]]:
    """The columns that any year names: by the verdict, and by the regression's intervals alone."""
    years, plain = log.draw(chance), set[int]()
    for columns, flown in years:
        model = regression.fit(columns, flown)
        margins = regression.margins(model, columns, flown)
        plain.update(np.flatnonzero(np.abs(model.coefficients) > margins).tolist())
    found = significance.findings(years, np.zeros((log.columns, log.columns), bool))
    return [{finding.attribute for year in found for finding in year}, plain]


def _shares(hits: list[list[bool]]) -> str:
    ours, plain = np.mean(hits, axis=0)
    return f"{ours:.1%} (intervals alone {plain:.1%})"


def drivers() -> None:
    """Reports that name a driver in pure noise, and those that name every real one."""
    for seed, log in enumerate(_NOISE):
        chance = np.random.default_rng(seed)
        hits = [[bool(named) for named in _named(log, chance)] for _ in range(_NOISE_RUNS)]
        report(str(log), _shares(hits), "at most 5%", np.mean(hits, axis=0)[0] <= 0.05)
    for seed, log in enumerate(_EFFECTS):
        chance, real = np.random.default_rng(seed), set(range(len(log.effects)))
        runs = [_named(log, chance) for _ in range(_EFFECT_RUNS)]
        found = _shares([[real <= named for named in run] for run in runs])
        idle = _shares([[bool(named - real) for named in run] for run in runs])
        report(str(log), f"every real one {found}; another {idle}")
