"""A warning is a Caution: what is in doubt, where it is, and how much it could cost the user."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, IntEnum

from xlspares.errors import Problem


class Severity(IntEnum):
    """This ranks warnings by what overlooking one could cost."""

    NOTHING = 0
    A_WEAKER_PLAN = 1
    SOME_WRONG_LINES = 2
    A_WRONG_PLAN = 3
    THE_WRONG_DECISION = 4


class Concern(Enum):
    """These are the kinds of warning, each with its severity and its meaning."""

    STOPPED = Severity.THE_WRONG_DECISION, "A fault in the list stopped one of its planners."
    STALE = Severity.THE_WRONG_DECISION, "A sheet is left from an earlier run."
    NOT_RUN = Severity.A_WRONG_PLAN, "A sheet only half suits a planner, which was not run."
    UNUSED = Severity.A_WRONG_PLAN, "A column, sheet or setting may be meant to count, and doesn't."
    ASSUMED = Severity.A_WRONG_PLAN, "The input could be read in two ways, and one was chosen."
    LEFT_OUT = Severity.SOME_WRONG_LINES, "Some rows, parts or units are not planned."
    SUSPECT = Severity.SOME_WRONG_LINES, "A value looks wrong, and is used as it stands."
    ODD_RESULT = Severity.SOME_WRONG_LINES, "A result should be checked before it is acted on."
    FORECAST = Severity.A_WEAKER_PLAN, "A prediction rests on thin or changing evidence."
    ADVICE = Severity.A_WEAKER_PLAN, "Another setting or column would give a better plan."
    UNPROVED = Severity.A_WEAKER_PLAN, "A longer search might find a better plan."
    ADJUSTED = Severity.NOTHING, "Figures were converted or added up, as the input says to."
    FILE = Severity.NOTHING, "A file was backed up, left alone or copied only in part."

    def caution(self, said: str | Problem) -> "Caution":
        """Return a warning of this kind, which keeps a Problem's cell and column."""
        return Caution(self, said if isinstance(said, Problem) else Problem(said))


@dataclass(frozen=True)
class Caution:
    """This is one warning. Its text, as users see it, is `str(caution)`."""

    kind: Concern
    problem: Problem
    """This holds the words, and the sheet and cell if there are any."""

    @property
    def severity(self) -> Severity:
        return self.kind.value[0]

    def __str__(self) -> str:
        return str(self.problem)


def gravest_first(cautions: Iterable[Caution]) -> list[Caution]:
    """Sort by severity. Among equals, those that name a cell to mend come first."""
    return sorted(cautions, key=lambda caution: (-caution.severity, not caution.problem.cell))
