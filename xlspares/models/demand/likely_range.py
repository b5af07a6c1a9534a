"""This gives a 90% range for the mean backorders that will come, over all the parts of a list.

    total = (sum of each part's own luck) x exp(bias + error)

A part's luck is gamma, with the mean and variance that the forecast gives its backorders over the
horizon. The bias starts from what is usual for a list whose rates wander, or whose parts are often
silent, and moves toward what the same way of stocking would have met from earlier origins. The
error is normal. It adds the doubt in that bias to a drift that is common to the whole list. The
method is this project's own, and docs/demand.md says what its constants were tuned on.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Floats, Ints
from xlspares.models.demand.forecasting import DemandModel
from xlspares.models.demand.record import DemandRecord
from xlspares.models.demand.replay import Replay
from xlspares.models.stocking.backorders import backorder_moments, expected_backorders

_DRAWS, _DRAWN_SINGLY = 8000, 60
_USUAL_BIAS, _OF_SILENCE, _OF_WANDERING, _MOST_BIAS = 0.09, 0.42, 1.3, 1.2
_BIAS_SPREAD, _OF_TRIAL = 0.3, 0.6
_LEAST_ERROR, _LEAST_SPREAD = 0.05, 0.185
"""The least spread includes the parts' luck. No list's total has proved steadier."""
_BLOCKS = 5
_ORIGINS, _FEWEST_PERIODS = (0.55, 0.72), 5
"""The model is fitted afresh at these shares of the history, and sees nothing later."""

Stocking = Callable[[Floats, Floats], Ints]
"""This rule gives the plan's stock for a mean and a variance to mean of the units due."""


@dataclass(frozen=True)
class ListError:
    """This describes the log of realised over predicted backorders, beyond the parts' own luck."""

    bias: float
    spread: float


@dataclass(frozen=True)
class Outlook:
    """This holds the distribution of each part's mean backorders over the horizon."""

    mean: Floats
    variance: Floats

    @classmethod
    def of(
        cls, due: Floats, ratio: Floats, rate_cv2: Floats, stock: Ints, lead_times: Floats
    ) -> "Outlook":
        """Look ahead over so many `lead_times`, through which any error in the rate lasts."""
        mean, variance = backorder_moments(due, stock, ratio)
        lasting, spans = np.minimum(due * rate_cv2 / ratio, 1), np.maximum(lead_times, 1e-9)
        # The variance of a mean whose correlation falls evenly to 0 over one lead time.
        passing = np.where(spans > 1, (1 - 1 / (3 * spans)) / spans, 1 - spans / 3)
        return cls(mean, variance * (passing + (1 - passing) * lasting))


@dataclass(frozen=True)
class PastError:
    """This holds the log of realised over predicted backorders in the past, and its variance."""

    log_ratio: float = 0.0
    noise: float = 1e9


@dataclass(frozen=True)
class Exposed:
    depth: float
    """This is the log of the units due over those short. In a deep stock a tail counts more."""
    elasticity: float
    """This is the rise in backorders for a rise in all demand, both as logarithms."""

    @classmethod
    def of(cls, due: Floats, ratio: Floats, stock: Ints) -> "Exposed":
        now, raised = expected_backorders([due, 1.1 * due], stock, ratio).sum(axis=1)
        if now < 1e-12:
            return cls(0.0, 1.0)
        depth, elasticity = np.log(max(due.sum() / now, 1)), np.log(raised / now) / np.log(1.1)
        return cls(float(depth), float(elasticity))


def past_models(record: DemandRecord, lead: Floats, price: Floats) -> dict[int, DemandModel]:
    """Fit the model at each earlier origin, by the periods before it. `lead` is in periods."""
    cuts = [round(share * record.periods) for share in _ORIGINS]
    cuts = [cut for cut in cuts if cut >= _FEWEST_PERIODS and record.demand[:, :cut].any()]
    return {cut: DemandModel(record.until(cut), lead, price) for cut in cuts}


def past_trial(
    record: DemandRecord, lead: Floats, models: dict[int, DemandModel], stocking: Stocking
) -> PastError:
    """Stock from each of the past models, and compare its forecast with a replay."""
    if not (cuts := list(models)):
        return PastError()
    replayed = Replay.of(record, lead, record.periods - cuts[0])
    predicted, realised, luck = np.zeros((3, len(cuts), len(lead)))
    for at, cut in enumerate(cuts):
        later, known = record.exposure[:, cut:], record.known[:, cut:]
        periods = known.sum(axis=1)
        exposed = lead * later.sum(axis=1) / np.maximum(periods, 1)
        found = models[cut].forecast(exposed)
        due = found.rate * exposed
        stock = stocking(due, found.variance_to_mean)
        counts = (periods > 0) & record.known[:, :cut].any(axis=1)
        spans = periods / np.maximum(lead, 1)
        outlook = Outlook.of(due, found.variance_to_mean, found.rate_cv2, stock, spans)
        predicted[at], luck[at] = counts * outlook.mean, counts * outlook.variance
        short = replayed.backorders(stock)[:, cut - record.periods :] * known
        realised[at] = counts * short.sum(axis=1) / np.maximum(periods, 1)
    if not (total := predicted.mean(axis=0).sum()) > 1e-9:
        return PastError()
    ratio = max(realised.mean(axis=0).sum() / total, 0.05)
    seen = np.sum((realised - ratio * predicted).mean(axis=0) ** 2) / (ratio * total) ** 2
    expected = min(luck.mean(axis=0).sum() / total**2, seen + 1 / total)
    return PastError(float(np.log(ratio)), float(max(seen, np.log1p(expected))))


def list_error(record: DemandRecord, trial: PastError, exposed: Exposed) -> ListError:
    """Weigh the usual error against the trial's, which says little if most parts are silent."""
    silent = float(np.mean(~record.demand.any(axis=1)))
    roughness = _OF_SILENCE * silent + _OF_WANDERING * _wandering(record)
    usual = _USUAL_BIAS + min(exposed.depth * roughness, _MOST_BIAS)
    unsure = trial.noise / (trial.noise + _BIAS_SPREAD**2)
    weight = _OF_TRIAL * max(1 - 2 * silent, 0) * (1 - unsure)
    shift = weight * float(np.clip(trial.log_ratio - usual, -1, 1))
    drift = exposed.elasticity * _common_drift(record)
    doubts = 0.25 * usual, 0.4 * shift, 0.5 * unsure**1.6, weight * trial.noise**0.5, 0.5 * drift
    return ListError(usual + shift, float(np.linalg.norm([_LEAST_ERROR, *doubts])))


def _wandering(record: DemandRecord) -> float:
    """Return how unevenly parts' demands fall between the halves of the history, beyond chance.

    It is the intraclass correlation of a beta-binomial, by moments, among parts known throughout.
    """
    half, is_active = record.periods // 2, record.demand[record.known[:, 0]] > 0
    if half < 2:
        return 0.0
    later, both = is_active[:, -half:].sum(axis=1), is_active[:, -2 * half :].sum(axis=1)
    share = later.sum() / max(both.sum(), 1)
    by_chance = share * (1 - share) * both * (1 - (both - 1) / (2 * half - 1))
    excess = np.sum(((later - share * both) ** 2 - by_chance) / np.maximum(both, 1))
    return float(max(excess / max(np.maximum(both - 1, 0).sum() * share * (1 - share), 10), 0))


def _common_drift(record: DemandRecord) -> float:
    """Return the usual step in the log of the list's demand between blocks, less noise.

    Each part is scaled by its own demand, so that no single one is taken for a drift.
    """
    if record.periods < _BLOCKS:
        return 0.0
    edges = np.linspace(0, record.periods, _BLOCKS + 1).astype(int)[:-1]
    units, exposure = (np.add.reduceat(v, edges, axis=1) for v in (record.demand, record.exposure))
    size = np.sqrt(np.maximum(record.demand.sum(axis=1), 1) * record.demand.max(axis=1).clip(1))
    rates = np.divide(units, exposure, out=np.zeros(units.shape), where=exposure > 0)
    rates /= size[:, None]
    both = (exposure[:, 1:] > 0) & (exposure[:, :-1] > 0)
    before, after = both * rates[:, :-1], both * rates[:, 1:]
    level = np.maximum((before + after).sum(axis=0) / 2, 1e-12)
    steps = (after - before).sum(axis=0) / level
    noise = np.sum((after - before) ** 2, axis=0) / level**2
    return float(np.sqrt(max(np.mean(steps**2 - noise), 0.0)))


def likely_range(learned: Outlook, error: ListError, stated: Outlook) -> tuple[float, float]:
    """Return the range's ends. The `stated` parts have typed rates, which are taken as true."""
    rng = np.random.default_rng(0)
    luck = np.log1p(learned.variance.sum() / max(learned.mean.sum(), 1e-12) ** 2)
    spread = max(error.spread**2, _LEAST_SPREAD**2 - luck) ** 0.5
    totals = _drawn(learned, rng) * rng.lognormal(error.bias, spread, _DRAWS)
    low, high = np.quantile(totals + _drawn(stated, rng), [0.05, 0.95])
    return float(low), float(high)


def _drawn(outlook: Outlook, rng: np.random.Generator) -> Floats:
    order = np.argsort(-outlook.variance, kind="stable")
    wild, tame = order[:_DRAWN_SINGLY], order[_DRAWN_SINGLY:]
    mean, variance = (np.append(v[wild], v[tame].sum()) for v in (outlook.mean, outlook.variance))
    mean = np.maximum(mean, 1e-12)
    scale = np.maximum(variance / mean, 1e-12)
    return rng.gamma(mean / scale, scale, (_DRAWS, len(mean))).sum(axis=1)
