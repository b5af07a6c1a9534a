"""This ranks the attributes that go with a target, by the regression of Abdol Rahim et al. (2020).

`regression` selects and fits y = a + sum of b_i x_i. Effects are ranked by the standardised
coefficient b_i sd(x_i) / sd(y), and one is significant if its 95% interval leaves out zero.
That takes the selection as given: `significance` decides which of them can be named.
"""

from dataclasses import dataclass

import numpy as np

from xlspares.models.arrays import Bools, Floats, Ints
from xlspares.models.drivers import regression
from xlspares.models.drivers.regression import ErrorMeasures


@dataclass(frozen=True)
class Analysis:
    model: regression.LinearModel
    ranked: Ints
    """This lists the attributes, strongest first."""
    low: Floats
    high: Floats
    significant: Bools
    fitted: ErrorMeasures
    left_out: ErrorMeasures

    @classmethod
    def of(cls, attributes: Floats, target: Floats) -> "Analysis":
        model = regression.fit(attributes, target)
        margins = regression.margins(model, attributes, target)
        return cls(
            model,
            ranked=np.argsort(-np.abs(model.standardised), kind="stable"),
            low=model.coefficients - margins,
            high=model.coefficients + margins,
            significant=np.abs(model.coefficients) > margins,
            fitted=ErrorMeasures.of(target, model.predict(attributes), target.mean()),
            left_out=regression.leave_one_out(attributes, target),
        )


def mean_imputed(values: Floats) -> Floats:
    """Replace NaNs by the mean of the rest, which rounding must not move off a constant."""
    known = values[~np.isnan(values)]
    mean = np.clip(known.mean(), known.min(), known.max()) if len(known) else 0.0
    return np.where(np.isnan(values), mean, values)
