"""Sentences, columns and figures that several planners' reports have in common."""

import numpy as np

from xlspares.models.arrays import Bools, Ints
from xlspares.models.search.knapsack import Status
from xlspares.planners.core.report import Figure
from xlspares.planners.core.results import Field, Format, Values, shown_if
from xlspares.tables.table import Table, counted, listed

CHARTED = 15
"""The most parts that a bar chart shows."""
Rows = Ints | slice
ALL = slice(None)


def about_parts(table: Table, key: str, which: Bools, text: str) -> list[str]:
    """One warning for all the parts that have `text`, addressed to the first."""
    found = np.flatnonzero(which)
    if not len(found):
        return []
    names = dict.fromkeys(name or "unnamed" for name in table["part_number"][found])
    verb = "has" if len(names) == 1 else "have"
    subject = f"{counted(len(names), 'part')} ({listed(names, most=3)}) {verb}"
    return [str(table.problem(key, int(found[0]), f"{subject} {text}."))]


def unpriced_warning(table: Table, matters: Bools, still: str) -> list[str]:
    text = f"a zero price. Such a part is not bought, and {still}. Enter the price to plan it"
    return about_parts(table, "unit_cost", (table["unit_cost"] == 0) & matters, text)


def name_fields(table: Table, rows: Rows = ALL) -> tuple[Field, Field]:
    """The part number, and the description if the list has any."""
    return (
        Field("part_number", "Part number", table["part_number"][rows]),
        echo(table, "description", "Description", "text", rows),
    )


def echo(table: Table, key: str, header: str, kind: Format, rows: Rows = ALL) -> Field:
    """An input column as it was read. A sheet shows it if the list has it."""
    return Field(key, shown_if(table.has(key), header), table[key][rows], kind)


def units_field(
    key: str, name: str, units: Values, formula: str = "", shown: object = True
) -> Field:
    """A column of whole units, with their total."""
    return Field(key, shown_if(shown, f"{name} (units)"), units, "whole", formula, total=True)


def cost_field(cost: Values, with_repairs: bool = False) -> Field:
    """It stays live on a sheet, from the fields of the row that its formula names."""
    formula = "{buy}*{unit_cost}" + ("+{repair}*{repair_cost}" if with_repairs else "")
    return Field("cost", "Cost", cost, "money", formula, total=True)


def chart_names(table: Table, rows: np.ndarray) -> list[str]:
    """Descriptions where they tell the parts apart, and part numbers otherwise."""
    names = [text[:32] for text in table["description"][rows]]
    return (
        names if all(names) and len(set(names)) == len(names) else list(table["part_number"][rows])
    )


def status_figure(gap: float, feasible: bool = True) -> Figure:
    status = Status.at(gap) if feasible else Status.INFEASIBLE
    meaning = {
        Status.OPTIMAL: "Proved: no other plan does better, to one part in a million.",
        Status.FEASIBLE: f"Not proved best. The best plan is at most {gap:.4%} better.",
        Status.INFEASIBLE: "No plan can meet what was asked.",
    }
    return Figure("status", status.value, "Status", meaning=meaning[status])


def budget_figure(budget: float | None) -> Figure:
    meaning = "Money for new spending. Stock already held is free."
    return Figure("budget", budget, "Budget", "money", meaning)


def time_limit_notice(gap: float) -> str:
    if Status.at(gap) is Status.OPTIMAL:
        return ""
    return (
        f"The search stopped at its time or memory limit. This is the best plan so far, within "
        f"{gap:.4%} of the best possible. A longer Time limit may close the gap."
    )


def percent(share: float) -> str:
    """A share for a sentence, which never rounds a shortfall up to 100%.

    >>> percent(0.9221), percent(0.99998), percent(1.0)
    ('92.2%', 'over 99.9%', '100.0%')
    """
    return "over 99.9%" if 0.9995 <= share < 1 else f"{share:.1%}"
