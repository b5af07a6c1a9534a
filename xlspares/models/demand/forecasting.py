"""Demand over a lead time is forecast as a negative binomial, calibrated on the list's history.

A first estimate gives a rate r, its squared relative error e, and a period's variance to mean v.
Over L periods, for a part with traits x and y:

    mean = r L exp(x . a)
    variance to mean = 1 + (v - 1 + r L (e + drift) + least excess) exp(y . b)

The term in e is the estimation error. The coefficients a and b come from two penalised regressions
of observed demand on estimates made at earlier origins. The mean is then kept within reach of the
part's own rate. A part whose level has changed is judged from its present one, and one that
is drawn in lots is counted in lots. The model is this project's own.
"""

from dataclasses import dataclass

import numpy as np
import scipy

from xlspares.models.arrays import Floats, Ints
from xlspares.models.demand.change_points import present_level_from
from xlspares.models.demand.intermittent import Estimate, estimate
from xlspares.models.demand.record import DemandRecord

FEWEST_PERIODS = 8
"""A shorter history cannot be split into a past and a future, and is not calibrated."""
_ORIGINS = (0.5, 0.65, 0.8)
"""Estimates are tested from these earlier dates, as shares of the history."""
_MOST_PARTS = 6_000
_DRIFT, _LEAST_EXCESS = 0.01, 0.02
_MEAN_PENALTY, _VARIANCE_PENALTY = 10.0, 5.0
_HALF_TRUSTED_PARTS = 30
"""In a list this short, one odd part would speak for all."""
_ROUNDS = 30
_MOST_RESIDUAL = 8.0
"""One freak order counts for at most this many standard deviations."""
_MOST_WEIGHT, _MOST_SCORE = 4.0, 6.0
"""A fast mover's weight, and one wild case's score, are capped at these."""
_MOST_PULL = 0.25
"""No case counts for more than this times the root of their number, which binds on a short list."""
_MOST_CORRECTION = 3.0
_TRUSTED_FOR_MEAN, _TRUSTED_FOR_EXCESS = 0.3, 0.5
"""A correction with this standard error is halved, as for a part unlike most of its list."""
_UNSEEN = 3.0
"""With 95% confidence, a part that had no demands could have expected at most this many."""
_REACH = 0.7
"""The mean may lie this many standard errors from the part's own rate."""


@dataclass(frozen=True)
class Forecast:
    rate: Floats
    variance_to_mean: Floats
    """The rate is for an exposure of 1, and this ratio is for demand over a lead time."""
    rate_cv2: Floats
    """This is the squared relative error of the rate."""
    since: Ints
    """Each part's present level dates from this period, which is 0 if it has not changed."""


@dataclass(frozen=True)
class _Cases:
    """These are first estimates in lots, and traits that may explain their errors."""

    mean: Floats
    excess: Floats
    """This is the variance to mean, less 1."""
    mean_traits: Floats
    variance_traits: Floats

    @classmethod
    def of(cls, known: "_Origin", lead: Floats) -> "_Cases":
        first, log_price = known.first, known.log_price
        mean, one = first.rate * lead, np.ones(len(lead))
        excess = first.variance_to_mean - 1 + mean * (first.rate_cv2 + _DRIFT) + _LEAST_EXCESS
        size, scarce = np.log(first.size), 1 / (first.demands + 1)
        # A rate is corrected in proportion to its error, so a well-known one is left alone.
        error = 2 * np.sqrt(np.minimum(first.rate_cv2, 1.0))
        main_effects = one, log_price, size, scarce
        traits = (*main_effects, log_price * scarce, size * scarce, first.demands == 0)
        mean_traits = *(error * trait for trait in traits), first.momentum
        others = first.occurrence, np.log(first.size_cv2 + 0.2), known.lot > 1
        return cls(mean, excess, np.array(mean_traits).T, np.array([*main_effects, *others]).T)


def _factor(change: Floats) -> Floats:
    return np.exp(np.clip(change, -_MOST_CORRECTION, _MOST_CORRECTION))


@dataclass(frozen=True)
class _Regression:
    coefficients: Floats
    information: Floats

    def stepped(
        self, traits: Floats, score: Floats, curvature: Floats, penalty: float
    ) -> "_Regression":
        """Take one penalised Newton step, kept short enough not to overshoot."""
        now = self.coefficients
        information = traits.T @ (traits * curvature[:, None]) + penalty * np.eye(len(now))
        step = np.linalg.solve(information, traits.T @ score - penalty * now)
        return _Regression(now + step / max(1.0, np.abs(traits @ step).max() / 2), information)

    def trusted(self, traits: Floats, halved_at: float) -> Floats:
        """Return each part's correction, shrunk by its error. A part's cases count as one."""
        leverage = np.einsum("ij,ij->i", traits @ np.linalg.inv(self.information), traits)
        doubt = 2 * len(_ORIGINS) * leverage / halved_at**2
        return traits @ self.coefficients / (1 + doubt**3)


@dataclass(frozen=True)
class _Origin:
    """This holds what was known at one date. Estimates and prices are for a lot."""

    first: Estimate
    since: Ints
    lot: Floats
    log_price: Floats

    @classmethod
    def of(cls, record: DemandRecord, log_price: Floats) -> "_Origin":
        present = record.since(since := present_level_from(record))
        lot = present.lot_size()
        log_price = np.clip(log_price + np.log(lot), -6, 6)
        in_lots = DemandRecord(present.demand / lot[:, None], present.exposure)
        return cls(estimate(in_lots, log_price), since, lot, log_price)


class DemandModel:
    """This is the model fitted to one list. Lead times are in periods of an exposure of 1."""

    def __init__(self, record: DemandRecord, lead: Floats, price: Floats) -> None:
        self.record = record
        known = np.log(price[price > 0])
        log_price = np.zeros(len(price))
        if len(known):
            log_price[price > 0] = known - np.median(known)
        cuts = [round(share * record.periods) for share in _ORIGINS]
        is_long = record.periods >= FEWEST_PERIODS
        cuts = [cut for cut in cuts if is_long and record.demand[:, :cut].any()]
        self._earlier = {cut: _Origin.of(record.until(cut), log_price) for cut in cuts}
        self._today = _Origin.of(record, log_price)
        self._corrections = self._calibrated(lead, price) if self._earlier else None

    def forecast(self, lead: Floats) -> Forecast:
        known, lead = self._today, np.maximum(lead, 1e-9)
        cases, first = _Cases.of(known, lead), known.first
        mean, excess = cases.mean, cases.excess
        if self._corrections:
            for_mean, for_excess = self._corrections
            trust = 1 / (1 + (_HALF_TRUSTED_PARTS / len(lead)) ** 2)
            mean *= _factor(trust * for_mean.trusted(cases.mean_traits, _TRUSTED_FOR_MEAN))
            change = trust * for_excess.trusted(cases.variance_traits, _TRUSTED_FOR_EXCESS)
            excess *= _factor(change)
        rate = _within_reach(mean / lead, first)
        error = first.rate_cv2 + _DRIFT
        return Forecast(known.lot * rate, known.lot * (1 + excess), error, known.since)

    def _calibrated(self, lead: Floats, price: Floats) -> tuple[_Regression, _Regression] | None:
        """Regress on each origin's estimates the demand of the next lead time, and of the last."""
        record, cases, outcomes = self.record, [], []
        order = np.lexsort((price, record.demand.sum(axis=1)))[::-1]
        sample = order[:: -(-len(price) // _MOST_PARTS)]
        parts = np.arange(len(price))
        for cut, known in self._earlier.items():
            # A short lead time alone would see too little of what followed.
            later = record.periods - cut
            span = np.clip(np.rint(lead), -(-later // 3), later).astype(int)
            was_watched = record.known[:, :cut].any(axis=1)
            for step in (1, -1):
                units = record.demand[:, cut:][:, ::step].cumsum(axis=1)[parts, span - 1]
                exposure = record.exposure[:, cut:][:, ::step].cumsum(axis=1)[parts, span - 1]
                own = sample[(was_watched & (exposure > 0.1))[sample]]
                found = _Cases.of(known, exposure)
                cases.append([values[own] for values in vars(found).values()])
                outcomes.append((units / known.lot)[own])
        if not len(observed := np.concatenate(outcomes)):
            return None
        return _calibrate(_Cases(*map(np.concatenate, zip(*cases, strict=True))), observed)


def _within_reach(rate: Floats, first: Estimate) -> Floats:
    spread = np.maximum(1 - first.occurrence + first.size_cv2, 1 / first.size)
    reach = np.exp(_REACH * np.sqrt(spread / np.maximum(first.demands, 1)))
    unseen = _UNSEEN * first.size / (first.periods * first.exposure)
    seen = np.maximum(first.own_rate * reach, first.recent_rate)
    most = np.where(first.demands > 0, seen, unseen)
    return np.clip(rate, np.minimum(first.own_rate / reach, first.recent_rate), most)


def _calibrate(cases: _Cases, observed: Floats) -> tuple[_Regression, _Regression]:
    """Fit the mean by quasi-likelihood, which keeps it unbiased, and the variance by likelihood."""
    # Cases with demand go first, and each trait lies in one run, which halves the time.
    order, demanded = np.argsort(observed <= 0, kind="stable"), np.count_nonzero(observed > 0)
    x, y = (traits.T.take(order, axis=1).T for traits in (cases.mean_traits, cases.variance_traits))
    observed, cases = observed[order], _Cases(cases.mean[order], cases.excess[order], x, y)
    mean = cases.mean
    for_mean, for_excess = (_Regression(np.zeros(n), np.eye(n)) for n in (x.shape[1], y.shape[1]))
    most_pull = _MOST_PULL * len(observed) ** 0.5
    usual = np.linalg.inv(x.T @ x / len(x) + 1e-3 * np.eye(x.shape[1]))
    oddity = np.sqrt(np.einsum("ij,ij->i", x @ usual, x) / x.shape[1])
    for _ in range(_ROUNDS):
        before = np.append(for_mean.coefficients, for_excess.coefficients)
        excess = cases.excess * _factor(y @ for_excess.coefficients)
        weight = mean / (1 + excess)
        most = _MOST_RESIDUAL * (np.sqrt(weight) + 0.5)
        residual = np.minimum((observed - mean) / (1 + excess), most)
        say = 1 / np.maximum(weight / _MOST_WEIGHT, 1)
        say /= np.maximum(say * np.abs(residual) * oddity / most_pull, 1)
        for_mean = for_mean.stepped(x, say * residual, say * weight, _MEAN_PENALTY)

        mean = cases.mean * _factor(x @ for_mean.coefficients)
        score = _variance_score(observed, mean, excess, slice(demanded))
        wider = _variance_score(observed, mean, excess * 1.1, slice(demanded))
        say = 1 / np.maximum(np.abs(score) / min(_MOST_SCORE, most_pull), 1)
        curvature = np.abs(score - wider) / np.log(1.1)
        for_excess = for_excess.stepped(y, say * score, say * curvature, _VARIANCE_PENALTY)
        if np.abs(np.append(for_mean.coefficients, for_excess.coefficients) - before).max() < 2e-3:
            break
    return for_mean, for_excess


def _variance_score(observed: Floats, mean: Floats, excess: Floats, some: slice) -> Floats:
    """Return the negative binomial log-likelihood's slope in log excess. `some` had demand."""
    shape, slope = mean / excess, -np.log1p(excess)
    digamma = scipy.special.digamma
    slope[some] += digamma(observed[some] + shape[some]) - digamma(shape[some])
    return (observed - mean) / (1 + excess) - slope * shape
