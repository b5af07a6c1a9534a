"""A run is one planner's turn to solve: its time limit, and the plans made before it."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from xlspares.tables.schema import Setting

Plan = TypeVar("Plan")

TIME_LIMIT = Setting[float](
    label="Time limit (seconds)",
    kind="number",
    help="After this long a search returns its best plan so far, with the gap that remains.",
    default=30.0,
    positive=True,
    maximum=86_400,
)


@dataclass(frozen=True)
class Run:
    """The time limit starts when the Run is made. A search for comparison may add a `share`."""

    time_limit: float
    earlier_plans: Sequence[object] = ()
    started: float = field(default_factory=time.monotonic)

    @property
    def deadline(self) -> float:
        return self.started + self.time_limit

    @property
    def time_left(self) -> float:
        return self.deadline - time.monotonic()

    def share(self, fraction: float) -> "Run":
        """Return a run that starts now, with a fraction of this one's time limit."""
        return Run(self.time_limit * fraction, self.earlier_plans)

    def earlier(self, kind: type[Plan]) -> Plan | None:
        """Return the plan of this class that another planner has made of the same workbook."""
        return next((plan for plan in self.earlier_plans if isinstance(plan, kind)), None)
