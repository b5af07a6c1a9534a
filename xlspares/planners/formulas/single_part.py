"""These formulas give one value for one part, or a column of values for a column of parts."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from xlspares.fleet.demand.pipelines import LARGEST_PIPELINE
from xlspares.models.stocking import backorders
from xlspares.tables.schema import Column, Numbers


@dataclass(frozen=True)
class Scalar:
    """This declares such a formula. Arguments that have a `blank` may be left out."""

    name: str
    help: str
    arguments: tuple[Column, ...]
    function: Callable[..., Any]
    example: str


_PIPELINE = Column[Numbers](
    label="Pipeline",
    kind="number",
    help="Mean units in repair or on order: demand rate x resupply time.",
    maximum=LARGEST_PIPELINE,
    required=True,
)
_STOCK = Column[Numbers](
    label="Stock", kind="whole", help="Spare units owned.", maximum=1e9, blank=0.0, required=True
)
_PROTECTION = Column[Numbers](
    label="Protection",
    kind="share",
    help="The chance wanted that no unit is backordered, such as 95%.",
    maximum=1 - 1e-12,
    required=True,
)
_RATIO = Column[Numbers](
    label="Variance to mean",
    kind="number",
    help="Above 1 for lumpy demand (negative binomial). By default 1 (Poisson).",
    maximum=1e6,
    blank=1.0,
)

SCALARS = (
    Scalar(
        "EBO",
        "Expected backorders: the mean number of units that aircraft are waiting for.",
        (_PIPELINE, _STOCK, _RATIO),
        backorders.expected_backorders,
        "3,3",
    ),
    Scalar(
        "FILL_RATE",
        "The share of units demanded that are issued at once, from the shelf.",
        (_PIPELINE, _STOCK, _RATIO),
        backorders.fill_rate,
        "3,3",
    ),
    Scalar(
        "SPARES_NEEDED",
        "The least stock that gives a protection: the chance that no unit is backordered.",
        (_PIPELINE, _PROTECTION, _RATIO),
        backorders.spares_needed,
        "3,0.95",
    ),
)
