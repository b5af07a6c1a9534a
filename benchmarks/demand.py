"""Rolling validation of the demand model beside its rivals. RAF months 61 to 84 stay unseen."""

import functools
from collections.abc import Callable
from pathlib import Path

import numpy as np

from benchmarks.timing import MANUFACTURER, RAF, report
from xlspares.models.arrays import Floats
from xlspares.models.demand.forecasting import DemandModel
from xlspares.models.demand.record import DemandRecord
from xlspares.models.demand.replay import Replay
from xlspares.models.stocking.allocation import for_budget
from xlspares.models.stocking.objective import Objective
from xlspares.models.stocking.parts import Parts
from xlspares.models.stocking.purchasing import Sources
from xlspares.planners import all_planners
from xlspares.planners.core.request import Request
from xlspares.planners.core.running import read_inputs
from xlspares.workbook.read import read_file

Method = Callable[[Floats, Floats, Floats], tuple[Floats, Floats]]
"""From history, lead time and price to the rate and the variance to mean."""
_SMOOTHING = 0.1


def _baseline(history: Floats, lead: Floats, price: Floats) -> tuple[Floats, Floats]:
    periods = history.shape[1]
    rate = (history.sum(axis=1) + 0.5) / periods
    return rate, np.maximum(history.var(axis=1, ddof=1) / rate, 1) * (1 + lead / periods)


def _smoothed(kind: str, history: Floats, lead: Floats, price: Floats) -> tuple[Floats, Floats]:
    """Croston's, the SBA or the TSB rate, started from the means, with the baseline's spread."""
    demands = np.maximum((history > 0).sum(axis=1), 0.5)
    size, chance = np.maximum(history.sum(axis=1), 0.5) / demands, demands / history.shape[1]
    interval, waited = 1 / chance, np.ones(len(history))
    for demand in history.T:
        step = _SMOOTHING * (demand > 0)
        size, interval = size + step * (demand - size), interval + step * (waited - interval)
        chance, waited = chance + step - _SMOOTHING * chance, np.where(demand > 0, 1, waited + 1)
    rate = (
        size * chance if kind == "TSB" else size / interval * (1 - _SMOOTHING / 2 * (kind == "SBA"))
    )
    return rate, _baseline(history, lead, price)[1]


def _ours(history: Floats, lead: Floats, price: Floats) -> tuple[Floats, Floats]:
    found = DemandModel(DemandRecord.of(history), lead, price).forecast(lead)
    return found.rate, found.variance_to_mean


_METHODS: dict[str, Method] = {
    "Baseline": _baseline,
    **{kind: functools.partial(_smoothed, kind) for kind in ("Croston", "SBA", "TSB")},
    "xlspares": _ours,
}
# The periods fitted, the last period replayed, and three budgets.
_FOLDS = {
    RAF: (((36, 60), (42, 60), (48, 60)), (5e5, 1e6, 3e6)),
    MANUFACTURER: (((75, 125), (100, 150)), (3e5, 8e5, 2.4e6)),
}


def usable_parts(path: Path) -> tuple[Floats, Floats, Floats]:
    """The history, lead time in periods and price of each part that has the last two."""
    fleet = read_inputs(all_planners()["allocate"], Request(read_file(path).grids)).shared.fleet
    usable = (fleet.lead_time.values > 0) & (fleet.unit_cost.values > 0)
    lead = fleet.lead_time.values / fleet.history.period_days
    return fleet.history.demand[usable], lead[usable], fleet.unit_cost.values[usable]


def demand() -> None:
    """Rolling validation: realised backorders over the baseline's, and predicted over realised."""
    if not RAF.exists():
        return report("Skipped", "set XLSPARES_DATA to the folder of the outside data sets")
    for path, (folds, budgets) in _FOLDS.items():
        history, lead, price = usable_parts(path)
        none = np.zeros(len(price), int)
        alike, sources = Objective(np.ones(len(price))), Sources.of(price)
        results = {name: np.zeros((len(folds), len(budgets), 2)) for name in _METHODS}
        for fold, (fitted, end) in enumerate(folds):
            replay = Replay.of(DemandRecord.of(history[:, :end]), lead, end - fitted)
            for name, method in _METHODS.items():
                rate, ratio = method(history[:, :fitted], lead, price)
                parts = Parts.of(rate * lead, ratio, alike, sources, none, none, none + 10**12)
                plans = (for_budget(parts, budget) for budget in budgets)
                results[name][fold] = [
                    (plan.value, replay.backorders(plan.stock).sum(axis=0).mean()) for plan in plans
                ]
        report(path.name, f"budgets {', '.join(f'{budget:,.0f}' for budget in budgets)}")
        for name, found in results.items():
            ratios = (found[..., 1] / results["Baseline"][..., 1], found[..., 0] / found[..., 1])
            realised, predicted = (" ".join(f"{x:.2f}" for x in r.mean(axis=0)) for r in ratios)
            report(f"  {name:8}", f"realised {realised}; predicted {predicted}")
