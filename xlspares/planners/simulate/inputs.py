"""The simulation takes the allocation's inputs, and how long to fly its plan for."""

from dataclasses import dataclass

from xlspares.fleet.model import Fleet
from xlspares.planners.allocate import inputs as allocate
from xlspares.planners.simulate.schema import SEED, YEARS
from xlspares.tables.table import Settings


@dataclass(frozen=True)
class Inputs:
    settings: Settings
    site: allocate.Inputs
    seed: int
    years: float | None


def read(fleet: Fleet, settings: Settings) -> Inputs:
    return Inputs(settings, allocate.read(fleet, settings), settings[SEED], settings[YEARS])
