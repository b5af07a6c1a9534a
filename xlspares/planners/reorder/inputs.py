"""This finds each part's order quantity, least protection and ceiling, and its present levels."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.fleet.demand.columns import MAX_COVER
from xlspares.fleet.demand.max_cover import LEAST_COVER_UNITS, MaxCover
from xlspares.fleet.demand.pipelines import Pipelines
from xlspares.fleet.model import Fleet
from xlspares.models.arrays import Floats, Ints
from xlspares.models.reorder.policy import Policy
from xlspares.models.stocking.purchasing import Sources
from xlspares.planners.reorder.order_quantities import OrderQuantities, read_quantities
from xlspares.planners.reorder.schema import CLASS_LEVELS, FILL_RATE, PROTECTION
from xlspares.tables.table import Settings

USUAL_LEVEL = 0.95
_UNLIMITED = 10**15
_PIPELINES = 5
"""By default a part is held to all its use on record, or to this many lead times' if more."""


@dataclass(frozen=True)
class Inputs:
    fleet: Fleet
    policy: Policy
    quantities: OrderQuantities
    target: float | None
    """This is the fill rate that the whole fleet must reach."""
    protection: Floats
    """This is each part's least protection, or NaN."""
    ceiling: Ints
    """This is the highest reorder point that Max cover allows for a fill rate."""
    own: tuple[Policy, Ints] | None
    """These are the list's own quantities and reorder points."""
    notice: str
    """If no goal was given, this says which was taken."""
    cautions: list[Caution]

    @property
    def price(self) -> Floats:
        return self.fleet.unit_cost.values


def read(fleet: Fleet, settings: Settings) -> Inputs:
    pipelines, price = fleet.pipelines, fleet.unit_cost
    target, protection = settings[FILL_RATE], _protection(fleet, settings)
    cautions = [*pipelines.cautions, *map(Concern.UNUSED.caution, _unused_classes(fleet, settings))]
    notice = ""
    if target is None and np.isnan(protection).all():
        notice = (
            "No Target fill rate or Protection level is given, so each part gets 95% protection."
        )
    elif target is None:
        text = "no Protection level, so 95% is taken. Type one, or give one for all parts"
        cautions += fleet.protection_level.warn(np.isnan(protection), Concern.ASSUMED, text)
    if target is None:
        protection = np.nan_to_num(protection, nan=USUAL_LEVEL)
    else:
        text = "A Target fill rate needs the Unit cost. Give it, or a Protection level instead."
        lacking = np.isnan(price.values)
        price.refuse(lacking & (price.is_listed | (lacking.cumsum() == 1)), text)
        text = "a zero price, and so is stocked to the target fill rate by itself"
        cautions += price.warn((price.values == 0) & (pipelines.mean > 0), Concern.SUSPECT, text)
    quantities = read_quantities(fleet, settings)
    cautions += quantities.cautions
    policy, ceiling = Policy(pipelines.due_in, quantities.units), _ceiling(pipelines, settings)
    own = _own_levels(fleet, policy, quantities.sources, cautions)
    return Inputs(fleet, policy, quantities, target, protection, ceiling, own, notice, cautions)


def _ceiling(pipelines: Pipelines, settings: Settings) -> Ints:
    """Apply Max cover to the reorder points. A part that is not in use is ordered on demand."""
    cover = MaxCover.of(pipelines, settings[MAX_COVER])
    most = cover.units.clip(max=_UNLIMITED)
    if cover.times and settings[MAX_COVER] is None and (learned := pipelines.learned):
        ever, which = learned.record.demand.sum(axis=1), learned.which
        usual = np.ceil(np.maximum(ever, _PIPELINES * pipelines.mean[which]))
        most[which] = np.minimum(most[which], usual.clip(LEAST_COVER_UNITS))
    return np.where(cover.is_idle, -1, most).astype(np.int64) + pipelines.due_in.most_scheduled


def _protection(fleet: Fleet, settings: Settings) -> Floats:
    by_class = {name: settings[setting] for name, setting in CLASS_LEVELS.items()}
    levels = (by_class.get(grade) for grade in fleet.criticality.values)
    usual = np.array([settings[PROTECTION] if level is None else level for level in levels], float)
    return np.where(np.isnan(fleet.protection_level.values), usual, fleet.protection_level.values)


def _unused_classes(fleet: Fleet, settings: Settings) -> Iterator[str]:
    has_levels = any(settings.given(setting) for setting in CLASS_LEVELS.values())
    if has_levels and not fleet.criticality.is_listed:
        yield "A protection is given for a class, but the list has no Criticality column."
    elif fleet.criticality.is_listed and not (has_levels or fleet.protection_level.is_listed):
        yield (
            "Criticality does not shape these levels. To have it count, give No-Go protection, "
            "Go-If protection or Go protection."
        )


def _own_levels(
    fleet: Fleet, ours: Policy, sources: Sources, cautions: list[Caution]
) -> tuple[Policy, Ints] | None:
    """A Min that equals the Max is one-for-one, and a part with neither is not stocked."""
    least, most = fleet.reorder_point.values, fleet.max_stock.values
    if np.isnan(least).all() and np.isnan(most).all():
        return None
    text = "a Max below its Min, which is taken as equal to it"
    cautions += fleet.max_stock.warn(most < least, Concern.SUSPECT, text)
    most = np.where(most < least, least, most)
    point = np.where(np.isnan(most), least, np.fmin(least, most - 1))
    quantity = np.where(np.isnan(most), ours.quantity, most - point)
    quantity = sources.order_for(np.nan_to_num(quantity).clip(1, 1e12).astype(np.int64))
    quantity[np.isnan(point)] = 1
    point = np.nan_to_num(point, nan=-1).clip(-1, 1e12)
    return Policy(ours.due, quantity), point.astype(np.int64)
