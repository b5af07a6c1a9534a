"""The budget plan starts from each part's shortfall against its minimum quantity requirement."""

from dataclasses import dataclass

import numpy as np

from xlspares.fleet.model import Fleet
from xlspares.models.arrays import Floats, Ints
from xlspares.planners.budget import schema
from xlspares.planners.goals.settings import BUDGET
from xlspares.tables.table import Settings


@dataclass(frozen=True)
class Inputs:
    fleet: Fleet
    mqr: Ints
    need: Ints
    """The stock position falls short of the MQR by this many units."""
    weight: Floats
    budget: float | None
    method: schema.Method
    count: schema.Count
    weights: schema.Weights
    overspend: float
    overspend_price: float


def read(fleet: Fleet, settings: Settings) -> Inputs:
    mqr, count = fleet.mqr.values.astype(np.int64), fleet.history_count.values
    usual = {"history": 1 + count, "binary": 1.0 * (count > 0), "equal": np.ones(len(count))}
    typed = fleet.weight.values
    return Inputs(
        fleet,
        mqr,
        need=np.maximum(mqr - fleet.position, 0),
        weight=np.where(np.isnan(typed), usual[settings[schema.WEIGHTS]], typed),
        budget=settings[BUDGET],
        method=settings[schema.METHOD],
        count=settings[schema.COUNT],
        weights=settings[schema.WEIGHTS],
        overspend=settings[schema.OVERSPEND],
        overspend_price=settings[schema.OVERSPEND_PRICE],
    )
