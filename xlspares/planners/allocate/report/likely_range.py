"""These figures and sentences give the range in which backorders are likely to fall."""

from xlspares.planners.allocate.analyses.likely_backorders import Likely
from xlspares.planners.core.report import Figure
from xlspares.planners.reporting.goal_report import backorders_text


def range_text(likely: Likely) -> str:
    return f"{backorders_text(likely.low)} to {backorders_text(likely.high)}"


def figures(likely: Likely | None, when: str = "over the next two years") -> list[Figure]:
    low, high = (likely.low, likely.high) if likely else (None, None)
    meaning = f"Nine times in ten, mean backorders {when} fall between these two."
    return [
        Figure("likely_low", low, "Likely backorders, from" if likely else "", "number", meaning),
        Figure("likely_high", high, "Likely backorders, to" if likely else "", "number"),
    ]


def sentences(likely: Likely | None) -> list[str]:
    if likely is None:
        return []
    return [
        f"Judged by this list's own past, backorders over the next two years will average"
        f" {range_text(likely)}, with 90% confidence."
    ]
