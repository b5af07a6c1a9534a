"""This fits least squares, with the selection and error measures of WEKA (Hall et al. 2009).

Abdol Rahim et al. (2020) use its LinearRegression. Attributes with a standardised coefficient
above 1.5 in size are dropped as collinear, leaving a full model of k parameters for n rows. Then
the smallest is dropped for as long as that lowers Akaike's criterion, in the form

    (n - k) SSE / SSE of the full model + 2 x parameters

Effects in y = a + sum of b_i x_i are ranked by the standardised coefficient b_i sd(x_i) / sd(y),
and one is significant if its 95% interval leaves out zero. That takes the selection as given:
`significance` decides which of them can be named.
"""

from dataclasses import dataclass

import numpy as np
import scipy

from xlspares.models.arrays import Bools, Floats, Ints

_RIDGE = 1e-8
_COLLINEAR = 1.5
_EXACT_FIT = 1e-12
_CONFIDENCE = 0.95


@dataclass(frozen=True)
class LinearModel:
    """A dropped attribute has a coefficient of 0."""

    intercept: float
    coefficients: Floats
    standardised: Floats
    kept: Bools

    def predict(self, attributes: Floats) -> Floats:
        return self.intercept + attributes @ self.coefficients


@dataclass(frozen=True)
class ErrorMeasures:
    """`rae` and `rrse` are shares of the error of predicting the mean, or NaN if undefined."""

    correlation: float
    mae: float
    rmse: float
    rae: float
    rrse: float

    @classmethod
    def of(cls, actual: Floats, predicted: Floats, mean: Floats | float) -> "ErrorMeasures":
        error, baseline = actual - predicted, actual - mean
        mae, rmse = float(np.abs(error).mean()), float(np.sqrt(np.mean(error**2)))
        if not np.ptp(actual):
            return cls(np.nan, mae, rmse, np.nan, np.nan)
        varies = np.ptp(predicted) > 1e-12 * np.ptp(actual)
        correlation = float(np.corrcoef(actual, predicted)[0, 1]) if varies else 0.0
        rae, rrse = mae / np.abs(baseline).mean(), rmse / np.sqrt(np.mean(baseline**2))
        return cls(correlation, mae, rmse, rae, rrse)


def fit(attributes: Floats, target: Floats) -> LinearModel:
    """Select the attributes, which are columns, and fit them.

    >>> fit(np.array([[0.0], [1], [2]]), np.array([1.0, 3, 5])).coefficients.round(6).tolist()
    [2.0]
    """
    data = np.column_stack((attributes, target))
    centred = data - data.mean(axis=0)
    return _select(centred.T @ centred, data.mean(axis=0), len(data), np.ptp(data, axis=0) > 0)


def leave_one_out(attributes: Floats, target: Floats) -> ErrorMeasures:
    """Return the errors when each row is predicted by a model selected and fitted without it."""
    data, rows = np.column_stack((attributes, target)), len(target)
    centred = data - data.mean(axis=0)
    products, predicted, varies = centred.T @ centred, np.zeros(rows), np.ptp(data, axis=0) > 0
    for row, own in enumerate(centred):
        rest = products - np.outer(own, own) * rows / (rows - 1)
        # Where the subtraction left only rounding error, the sums are made afresh.
        if np.any(varies & (np.diag(rest) < 1e-6 * np.diag(products))):
            model = fit(np.delete(attributes, row, axis=0), np.delete(target, row))
        else:
            model = _select(rest, data[row] - own * rows / (rows - 1), rows - 1, varies)
        predicted[row] = model.predict(attributes[row])
    return ErrorMeasures.of(target, predicted, (target.sum() - target) / (rows - 1))


def _select(products: Floats, means: Floats, rows: int, varies: Bools) -> LinearModel:
    """Select and fit from the centred cross-products of the attributes and, last, the target."""
    spread = np.sqrt(np.where(varies, np.diag(products), 1.0))
    correlations, kept = products / np.outer(spread, spread), varies[:-1] & varies[-1]

    def solve(which: Bools) -> tuple[Floats, float]:
        """Return standardised coefficients, and the share of the target's variance that is left."""
        inner = correlations[:-1, :-1][np.ix_(which, which)]
        toward = correlations[:-1, -1][which]
        found = np.zeros(len(which))
        ridge = _RIDGE / max(rows - 1, 1) * np.eye(len(inner))
        found[which] = own = np.linalg.solve(inner + ridge, toward)
        return found, max(1 - 2 * own @ toward + own @ inner @ own, _EXACT_FIT)

    standardised, full_error = solve(kept)
    while np.abs(standardised).max(initial=0) > _COLLINEAR:
        kept[np.abs(standardised).argmax()] = False
        standardised, full_error = solve(kept)
    freedom = rows - 1 - kept.sum()
    score = freedom + 2 * (kept.sum() + 1)
    while kept.any():
        fewer = kept.copy()
        fewer[np.where(kept, np.abs(standardised), np.inf).argmin()] = False
        found, error = solve(fewer)
        if (akaike := error / full_error * freedom + 2 * (fewer.sum() + 1)) >= score:
            break
        kept, standardised, score = fewer, found, akaike
    coefficients = standardised * spread[-1] / spread[:-1]
    intercept = float(means[-1] - means[:-1] @ coefficients)
    return LinearModel(intercept, coefficients, standardised, kept)


def margins(model: LinearModel, attributes: Floats, target: Floats) -> Floats:
    """Return half the width of each kept coefficient's interval, taking the selection as given."""
    freedom, found = len(target) - 1 - model.kept.sum(), np.full(len(model.kept), np.nan)
    if freedom > 0 and model.kept.any():
        centred = (attributes - attributes.mean(axis=0))[:, model.kept]
        spread = np.linalg.norm(centred, axis=0)
        scaled = centred / spread
        inverse = np.linalg.inv(scaled.T @ scaled + 1e-14 * np.eye(len(spread)))
        variance = np.sum((target - model.predict(attributes)) ** 2) / freedom
        student_t = scipy.special.stdtrit(freedom, (1 + _CONFIDENCE) / 2)
        found[model.kept] = student_t * np.sqrt(variance * np.abs(np.diag(inverse))) / spread
    return found


@dataclass(frozen=True)
class Analysis:
    model: LinearModel
    ranked: Ints
    """This lists the attributes, strongest first."""
    low: Floats
    high: Floats
    significant: Bools
    fitted: ErrorMeasures
    left_out: ErrorMeasures

    @classmethod
    def of(cls, attributes: Floats, target: Floats) -> "Analysis":
        model = fit(attributes, target)
        margin = margins(model, attributes, target)
        ranked = np.argsort(-np.abs(model.standardised), kind="stable")
        low, high = model.coefficients - margin, model.coefficients + margin
        significant = np.abs(model.coefficients) > margin
        fitted = ErrorMeasures.of(target, model.predict(attributes), target.mean())
        return cls(model, ranked, low, high, significant, fitted, leave_one_out(attributes, target))


def mean_imputed(values: Floats) -> Floats:
    """Replace NaNs by the mean of the rest, which rounding must not move off a constant."""
    known = values[~np.isnan(values)]
    mean = np.clip(known.mean(), known.min(), known.max()) if len(known) else 0.0
    return np.where(np.isnan(values), mean, values)
