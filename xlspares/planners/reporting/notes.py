"""These sentences, columns and figures are common to several planners' reports."""

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.fleet.column_values import Fact
from xlspares.fleet.model import Fleet, PartsList
from xlspares.models.arrays import Bools, Ints
from xlspares.models.search.knapsack import Status
from xlspares.planners.core.report import Figure
from xlspares.planners.core.results import Field, Format, Values, shown_if

CHARTED = 15
"""A bar chart shows at most this many parts."""
COVER_LIFTED = Concern.ODD_RESULT.caution(
    "The target cannot be met within Max cover, so that limit is lifted."
)
Rows = Ints | slice
ALL = slice(None)


def unpriced_warning(parts: PartsList, matters: Bools, still: str) -> list[Caution]:
    text = f"a zero price. Such a part is not bought, and {still}. Enter the price to plan it"
    return parts.unit_cost.warn((parts.unit_cost.values == 0) & matters, Concern.LEFT_OUT, text)


def repair_warnings(fleet: Fleet, matters: Bools) -> list[Caution]:
    broken, cost = matters & (fleet.unserviceable.values > 0), fleet.repair_cost
    unpriced = "unserviceable units but no Repair cost, so none is repaired"
    free = "a Repair cost of 0, so repairs are taken as free. Clear it where the cost is not known"
    cautions = cost.warn(broken & np.isnan(cost.values), Concern.LEFT_OUT, unpriced)
    return cautions + cost.warn(broken & (cost.values == 0), Concern.SUSPECT, free)


def name_fields(parts: PartsList, rows: Rows = ALL) -> tuple[Field, Field]:
    """Return the part number, and the description, which is shown if the list has any."""
    return (
        Field("part_number", "Part number", parts.part_number.values[rows]),
        echo(parts.description, "Description", "text", rows),
    )


def echo(fact: Fact, header: str, kind: Format, rows: Rows = ALL) -> Field:
    """Return an input column as it was read. A sheet shows it if the list has it."""
    return Field(fact.column.key, shown_if(fact.is_listed, header), fact.values[rows], kind)


def units_field(
    key: str, name: str, units: Values, formula: str = "", shown: object = True
) -> Field:
    """Return a column of whole units, with their total."""
    return Field(key, shown_if(shown, f"{name} (units)"), units, "whole", formula, total=True)


def cost_field(cost: Values, with_repairs: bool = False) -> Field:
    """Return the Cost column, which on a sheet follows its row's quantities and prices."""
    formula = "{buy}*{unit_cost}" + ("+{repair}*{repair_cost}" if with_repairs else "")
    return Field("cost", "Cost", cost, "money", formula, total=True)


def chart_names(parts: PartsList, rows: np.ndarray) -> list[str]:
    """Return descriptions where they tell the parts apart, and part numbers otherwise."""
    names = [text[:32] for text in parts.description.values[rows]]
    are_distinct = all(names) and len(set(names)) == len(names)
    return names if are_distinct else list(parts.part_number.values[rows])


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


def unproved(notice: str) -> list[Caution]:
    """Return the warning that a plan is not proved best, or none if there is no such notice."""
    return [Concern.UNPROVED.caution(notice)] if notice else []


def percent(share: float) -> str:
    """Write a share for a sentence, never rounding a shortfall up to 100%.

    >>> percent(0.9221), percent(0.99998), percent(1.0)
    ('92.2%', 'over 99.9%', '100.0%')
    """
    return "over 99.9%" if 0.9995 <= share < 1 else f"{share:.1%}"
