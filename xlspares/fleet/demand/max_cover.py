"""Max cover limits a part's stock to some multiple of the most that it ever needed at once."""

from dataclasses import dataclass

import numpy as np

from xlspares.fleet.demand.columns import USUAL_COVER
from xlspares.fleet.demand.pipelines import Pipelines
from xlspares.models.arrays import Bools, Floats

LEAST_COVER_UNITS = 3
"""Max cover always allows this many units."""


@dataclass(frozen=True)
class MaxCover:
    times: float
    """This is the multiple, or 0 where there is no limit."""
    units: Floats
    """This is each part's limit, before any scheduled removals. Typed demand has none: infinity."""
    is_idle: Bools
    """These parts have a limit, and no removals at their present level."""

    @classmethod
    def of(cls, pipelines: Pipelines, times: float | None) -> "MaxCover":
        """Apply the Max cover setting. If it is not given, only the auto model has a limit."""
        if times is None:
            times = USUAL_COVER if pipelines.is_forecast else 0.0
        peak, learned = np.full(len(pipelines.rate), np.inf), pipelines.learned
        if not (times and learned):
            return cls(0.0, peak, peak == 0)
        peak[learned.which] = learned.peak(pipelines.is_forecast)
        return cls(times, np.maximum(np.ceil(times * peak - 1e-9), LEAST_COVER_UNITS), peak == 0)
