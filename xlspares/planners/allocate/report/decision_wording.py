"""This puts the decision in words, and sets its plans side by side."""

from collections.abc import Iterator

from xlspares.planners.allocate.analyses.baselines import Option
from xlspares.planners.allocate.analyses.decision import Decision
from xlspares.planners.allocate.report.comparison import result_text
from xlspares.planners.allocate.report.sheets import priority_field
from xlspares.planners.core.report import money
from xlspares.planners.core.results import Field, Format, ResultTable, fields_from, shown_if
from xlspares.planners.reporting import notes
from xlspares.planners.reporting.notes import units_field
from xlspares.tables.text.phrases import counted


def options(decision: Decision) -> list[Option]:
    return [decision.by_mqr, decision.best, *filter(None, [decision.third])]


def taken(decision: Decision) -> Option:
    return options(decision)[1 if decision.chosen is decision.plan else 2]


def reasons(decision: Decision) -> Iterator[str]:
    """Say which plan to take, and why."""
    plan, best, third, which = decision.plan, decision.best, decision.third, decision.which

    def gives(option: Option) -> str:
        return f"{result_text(plan, option.result)} for {money(option.result.cost)}"

    setting = "Keep MQR priority to 1" if plan.inputs.limits.has_priority else "Keep MQR to yes"
    if third and decision.chosen is not plan:
        yield (
            f"Take the best plan that meets {which}: it gives {gives(third)}, and the MQR plan"
            f" {gives(decision.by_mqr)}."
        )
        yield (
            f"Breaking those MQRs would gain little: {gives(best)}. The first is on the sheet"
            " Advised plan, and the second on Stock plan."
        )
        return
    yield f"Take the best plan: it gives {gives(best)}, and the MQR plan {gives(decision.by_mqr)}."
    short = int((decision.is_short(best) & decision.first).sum())
    if decision.guarded is plan:
        yield f"The best plan meets {which} too{', as far as they can be bought' if short else ''}."
    elif third:
        level = " of Priority 1" * plan.inputs.limits.has_priority
        yield (
            f"The best plan leaves {counted(short, 'part')}{level} under MQR. If that is not"
            f" allowed, set {setting} and plan again, which gives {gives(third)}."
        )
    elif decision.guarded and plan.inputs.goal.kind == "budget":
        cost = money(decision.guarded.achieved.cost)
        yield f"No plan for this budget meets {which}, which alone would take {cost}."


def table(decision: Decision) -> ResultTable:
    inputs, chosen = decision.plan.inputs, taken(decision).name
    rows = [
        vars(option.result.achieved)
        | {
            "plan": option.name,
            "advice": "Take this" if option.name == chosen else None,
            "fill_rate": option.result.fill_rate,
            "under_mqr": int(decision.is_short(option).sum()),
            "first_under_mqr": int((decision.is_short(option) & decision.first).sum()),
        }
        for option in options(decision)
    ]
    first = shown_if(inputs.limits.has_priority, "In Priority 1")
    columns: dict[str, tuple[str, Format]] = {
        "plan": ("The plans side by side", "text"),
        "cost": ("Cost", "money"),
        "availability": (
            shown_if(decision.plan.achieved.shows_availability, "Availability"),
            "percent",
        ),
        "fill_rate": ("Fill rate", "percent"),
        "ebo": ("Backorders", "number"),
        "under_mqr": ("Parts under MQR", "whole"),
        "first_under_mqr": (first, "whole"),
        "advice": ("Advice", "text"),
    }
    return ResultTable("decision", "The decision", fields_from(rows, columns), place="nowhere")


def by_part(decision: Decision) -> ResultTable:
    inputs, fields = decision.plan.inputs, []
    names = {"mqr": "MQR plan", "best": "Best plan", "guarded": decision.kept}
    for (key, name), option in zip(names.items(), options(decision), strict=False):
        cost = inputs.sources.cost(option.orders.buy, option.orders.repair)
        repairs = inputs.sources.repairable.any()
        fields += [
            units_field(f"{key}_buy", f"{name}: buy", option.orders.buy),
            units_field(f"{key}_repair", f"{name}: repair", option.orders.repair, shown=repairs),
            Field(f"{key}_cost", f"{name}: cost", cost, "money", total=True),
        ]
    return ResultTable(
        "plans",
        "Plans compared",
        (
            *notes.name_fields(inputs.fleet),
            priority_field(inputs),
            Field("mqr", "MQR (units)", inputs.limits.mqr, "whole"),
            Field("position", "Stock now (units)", inputs.held, "whole"),
            *fields,
        ),
        "What each of the plans on the Summary would buy. They are alternatives: follow one.",
    )
