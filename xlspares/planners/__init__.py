"""Each planning question has a package here, and `core` finds its inputs and runs it."""

import functools

from xlspares.planners.core.declaration import Planner


@functools.cache
def all_planners() -> dict[str, Planner]:
    """Return every planner by name, in the order in which they run and users see them."""
    from xlspares.planners import (
        allocate,
        backtest,
        budget,
        drivers,
        network,
        new_fleet,
        order,
        reorder,
        simulate,
        underage,
    )

    planners = (
        *(budget.PLANNER, allocate.PLANNER, order.PLANNER, new_fleet.PLANNER),
        *(underage.PLANNER, drivers.PLANNER, network.PLANNER, backtest.PLANNER),
        *(simulate.PLANNER, reorder.PLANNER),
    )
    return {planner.name: planner for planner in planners}
