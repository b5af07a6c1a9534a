"""A planner answers with a Report, which knows nothing of where it will be shown."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

from xlspares.cautions import Caution
from xlspares.planners.core.charts import Chart
from xlspares.planners.core.overview import Overview
from xlspares.planners.core.results import Format, ResultTable, plain


@dataclass(frozen=True)
class Figure:
    """This is one number or word of the summary. With no label it is for programs only."""

    key: str
    value: Any
    label: str = ""
    format: Format = "text"
    meaning: str = ""


Captions = Mapping[str, tuple[str, Format, str]]
"""This has the label, format and meaning of each figure that sheets show, by its key."""


def figures_from(
    values: Mapping[str, Any], captions: Captions, hidden: Collection[str] = ()
) -> tuple[Figure, ...]:
    """Make a Figure of each value. One that has no caption, or is hidden, is for programs only."""
    figures = (Figure(key, value, *captions.get(key, ())) for key, value in values.items())
    return tuple(replace(f, label="") if f.key in hidden else f for f in figures)


@dataclass(frozen=True)
class Report:
    """This is a planner's answer. Its `summary`, `tables`, `warnings` and `to_dict` are public."""

    headline: tuple[str, ...]
    """These sentences give the decision in plain words. The first can stand alone."""
    figures: tuple[Figure, ...]
    results: tuple[ResultTable, ...]
    """The first has the key `plan`."""
    charts: tuple[Chart, ...] = ()
    cautions: tuple[Caution, ...] = ()
    assumptions: tuple[str, ...] = ()
    notice: str = ""
    """A formula shows this under its spill: what the table alone hides, such as a time limit."""
    title: str = ""
    """This is the planner's title. It is filled in for the planner, as `reading` is."""
    reading: tuple[str, ...] = ()
    overview: Overview | None = None
    """Without one, the Summary shows its headline and its first figures."""

    @property
    def warnings(self) -> tuple[str, ...]:
        """Return the text of each of the cautions."""
        return tuple(map(str, self.cautions))

    def warning(self, *cautions: Caution) -> "Report":
        """Return a copy with more warnings."""
        return replace(self, cautions=(*self.cautions, *cautions))

    @property
    def summary(self) -> dict[str, Any]:
        return {figure.key: plain(figure.value) for figure in self.figures}

    @property
    def tables(self) -> dict[str, ResultTable]:
        return {table.key: table for table in self.results}

    @property
    def infeasible(self) -> bool:
        return self.summary.get("status") == "infeasible"

    def to_dict(self) -> dict[str, Any]:
        """Return what `--json` prints."""
        return {
            "summary": self.summary,
            "tables": {table.key: list(table) for table in self.results},
            "warnings": list(self.warnings),
        }


def money(amount: float) -> str:
    """Write an amount for a sentence. Cents matter only in small ones.

    >>> money(320000.4), money(12.5), money(40.0)
    ('320,000', '12.50', '40')
    """
    if abs(amount) >= 1e15:
        return f"{amount:.3g}"
    return f"{amount:,.0f}" if abs(amount) >= 1000 or amount == round(amount) else f"{amount:,.2f}"
