"""A sheet checks a quantity that is typed over the planned one with these columns."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from xlspares.models.stocking.purchasing import Sources
from xlspares.planners.core.results import Field, Live, ResultTable, shown_if
from xlspares.planners.reporting.notes import units_field

MOST_LIVE = 2_000
"""A plan of more parts is not live, since it would be slow to write, open and sort."""
TOO_LONG = f"With over {MOST_LIVE:,} parts, "


def checked(
    plan: ResultTable, sources: Sources, budget: float | None, faults: Mapping[str, str] = {}
) -> Live:
    """Return what makes a plan's quantities live. `faults` has more conditions, with words."""
    shown = {field.key for field in plan.shown}
    keys = [key for key in ("buy", "repair") if key in shown]
    planned = [units_field(f"planned_{key}", f"Planned {key}", plan.column(key)) for key in keys]
    planned.append(Field("planned_cost", "Planned cost", plan.column("cost"), "money", total=True))
    has_packs, has_minimum = np.any(sources.pack > 1), np.any(sources.smallest_order > sources.pack)
    rules = (
        Field("pack_size", shown_if(has_packs, "Pack size"), sources.pack, "whole"),
        Field(
            "minimum_order", shown_if(has_minimum, "Minimum order"), sources.smallest_order, "whole"
        ),
        Field(
            "repairable", shown_if("repair" in keys, "Can be repaired"), sources.repairable, "whole"
        ),
    )
    is_changed = "OR(" + ",".join(f"{{{key}}}<>{{planned_{key}}}" for key in keys) + ")"
    # The plan's own cost is never too much, though rounding or an allowed overspend may pass it.
    limit = None if budget is None else round(max(budget, plan.column("cost").sum()) + 0.005, 3)
    tests = {
        **{f"ISTEXT({{{key}}})": "Not a number" for key in keys},
        **{f"{{{key}}}<>ABS(INT({{{key}}}))": "Not a whole number from 0 up" for key in keys},
        "AND({buy}>0,{unit_cost}=0)": "No price" * (not sources.price.all()),
        "AND({buy}>0,{buy}<{minimum_order})": "Under the minimum order" * bool(has_minimum),
        "MOD({buy},{pack_size})>0": "Not whole packs" * bool(has_packs),
        "{repair}>{repairable}": "More than can be repaired" * ("repair" in keys),
        **faults,
        f"AND({{total[cost]}}>{limit},{{cost}}>{{planned_cost}})": "Over budget" * bool(limit),
    }
    verdict = '"Changed"'
    for test, words in reversed(tests.items()):
        verdict = f'IF({test},"{words}",{verdict})' if words else verdict
    blank, none = [""] * len(plan), [0] * len(plan)
    check = Field("check", "Check of your change", blank, "text", f'IF({is_changed},{verdict},"")')
    is_wrong = '({check}<>"")*({check}<>"Changed")'
    return Live(
        fields=(
            check,
            *planned,
            *(field for field in rules if field.key not in shown),
            Field("changed", "Changed", none, "whole", 'IF({check}="",0,1)', total=True),
            Field("wrong", "Breaks a rule", none, "whole", is_wrong, total=True),
            Field("line", "Line", np.arange(1, len(plan) + 1), "whole"),
        ),
        typed={key: f"planned_{key}" for key in keys},
        alerts={key: f"{is_wrong}*({{{key}}}<>{{planned_{key}}})" for key in keys}
        | {"check": is_wrong},
        limits={"cost": limit} if limit else {},
    )


def with_fields(live: Live, *fields: Field) -> Live:
    """Add more columns, after the planned cost."""
    at = [field.key for field in live.fields].index("planned_cost") + 1
    return replace(live, fields=(*live.fields[:at], *fields, *live.fields[at:]))
