"""These are the errors that xlspares raises on purpose."""

from collections.abc import Iterable
from dataclasses import dataclass, field

PROBLEMS_LISTED = 20


class XlsparesError(Exception):
    """This is a failure whose message is written for the user."""


@dataclass(frozen=True)
class Problem:
    """This is one thing wrong with the input: what was found, the remedy, and where."""

    text: str
    sheet: str = ""
    cell: str = ""
    column: str = field(default="", kw_only=True, compare=False)
    """This is the key of the one column that is at fault, if there is one."""

    def __str__(self) -> str:
        place = "!".join(part for part in (self.sheet, self.cell) if part)
        return f"{place}: {self.text}" if place else self.text


class InputError(XlsparesError, ValueError):
    """The input cannot be planned as it stands. `problems` lists the reasons."""

    def __init__(self, problems: str | Problem | Iterable[Problem]) -> None:
        if isinstance(problems, str):
            problems = Problem(problems)
        self.problems = (problems,) if isinstance(problems, Problem) else tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:PROBLEMS_LISTED]]
        if (more := len(self.problems) - PROBLEMS_LISTED) > 0:
            lines.append(f"... and {more:,} more, {len(self.problems):,} problems in all.")
        return "\n".join(lines)
