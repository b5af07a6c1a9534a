"""This words the reorder levels, and warns of the lines to check."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.models.arrays import Bools
from xlspares.planners.core.charts import Chart, Series
from xlspares.planners.core.report import Captions, Report, figures_from, money
from xlspares.planners.reorder import sheets
from xlspares.planners.reorder.overview import overview
from xlspares.planners.reorder.solve import Levels, Plan
from xlspares.planners.reporting import notes
from xlspares.planners.reporting.position import position_assumption
from xlspares.tables.text.phrases import counted

_POOR = 0.5
_OWN_LEVELS = "Your Min is taken as the position at which you order up to your Max, in whole packs."
_FIGURES: Captions = {
    "fill_rate": ("Fill rate", "percent", "Share of all units demanded that are issued at once."),
    "stock_value": ("Value of max stock", "money", "Every part at its max, at its unit cost."),
    "mean_stock_value": ("Mean value on hand", "money", "What is on the shelf on an average day."),
    "ebo": ("Expected backorders (EBO)", "precise", "Units that are awaited, on average."),
    "cost": ("Cost of ordering now", "money", "For the parts at or below their reorder points."),
    "saving": ("Saving", "money", "In max stock, against the same fill rate on every part."),
}


def report(plan: Plan) -> Report:
    inputs, ours, same, own = plan.inputs, plan.ours, plan.same_rate, plan.own
    values = {
        "fill_rate": ours.fill_rate,
        "stock_value": ours.value,
        "mean_stock_value": ours.mean_value,
        "ebo": ours.backorders.sum(),
        "cost": ours.worth(plan.order_now),
        "saving": same and (same.value or 0) - (ours.value or 0),
        "same_rate_stock_value": same and same.value,
        "own_fill_rate": own and own.fill_rate,
        "own_stock_value": own and own.value,
        "gap": plan.gap,
    }
    status = notes.status_figure(plan.gap)
    if same is None:
        status = replace(status, meaning="Each part has the least reorder point that protects it.")
    late = notes.time_limit_notice(plan.gap)
    changes = [sheets.changes_table(plan, own)] if own else []
    headline = tuple(_headline(plan))
    return Report(
        headline=headline,
        figures=(status, *figures_from(values, _FIGURES)),
        results=(
            sheets.levels_table(plan),
            sheets.orders_table(plan),
            sheets.comparison_table(plan),
            *changes,
        ),
        charts=tuple(_charts(plan)),
        cautions=(*inputs.cautions, *_warnings(plan), *notes.unproved(late)),
        assumptions=(
            *inputs.fleet.pipelines.assumptions,
            inputs.quantities.assumption,
            "The stock is watched all the time, and an order arrives after the resupply time.",
            *_cover(plan),
            *position_assumption(inputs.fleet),
            *([_OWN_LEVELS] if own else []),
        ),
        notice=" ".join(filter(None, [inputs.notice, late])),
        overview=overview(plan, headline),
    )


def _cover(plan: Plan) -> Iterator[str]:
    ceiling = plan.inputs.ceiling
    if (
        plan.same_rate
        and not plan.lifts_cover
        and (held := int(np.sum(plan.ours.point >= ceiling)))
    ):
        yield (
            f"Max cover limits the reorder points of {counted(held, 'part')}. Those with no"
            " removals at their present level are ordered only on demand."
        )


def _poorly_served(plan: Plan) -> Bools:
    return (plan.inputs.fleet.pipelines.recorded_rate != 0) & (plan.ours.fill_rates < _POOR)


def _achievement(levels: Levels) -> str:
    rate, value = levels.fill_rate, levels.value
    text = "no demand to fill" if rate is None else f"a fill rate of {notes.percent(rate)}"
    return text if value is None else f"{text}, with a max stock worth {money(value)}"


def _headline(plan: Plan) -> Iterator[str]:
    ours, units = plan.ours, plan.order_now
    cost = ours.worth(units)
    order = f"Order {counted(units.sum(), 'unit')} of {counted((units > 0).sum(), 'part')} now"
    order = (
        order + (f", for {money(cost)}." if cost else ".") if units.any() else "Order nothing now."
    )
    aim = "" if plan.same_rate else " protect each part to its level, and"
    yield f"{order} These levels{aim} give {_achievement(ours)}."
    if plan.same_rate and ours.value and (value := plan.same_rate.value):
        extra = value / ours.value - 1
        more = f", which is {extra:.0%} more" if 0.005 < extra < 5 else ""
        rate = f"{100 * (plan.inputs.target or 0):g}%"
        yield f"A fill rate of {rate} on every part would take {money(value)}{more}."
    if plan.same_rate and (poor := int(_poorly_served(plan).sum())):
        yield f"The saving leaves {counted(poor, 'part')} with a fill rate under {_POOR:.0%}."
    if plan.own:
        yield f"Your own Min and Max give {_achievement(plan.own)}."
    yield from filter(None, [plan.inputs.notice])


def _warnings(plan: Plan) -> Iterator[Caution]:
    inputs, ours, fleet = plan.inputs, plan.ours, plan.inputs.fleet
    if plan.lifts_cover:
        yield notes.COVER_LIFTED
    if plan.same_rate:
        text = (
            f"a fill rate under {_POOR:.0%}, since the money fills more units elsewhere. Give a"
            " Protection level for any that must not be short"
        )
        yield from fleet.part_number.warn(_poorly_served(plan), Concern.ODD_RESULT, text)
    elif ours.value is not None:
        text = "no price, and is left out of the values"
        yield from fleet.unit_cost.warn(np.isnan(inputs.price), Concern.LEFT_OUT, text)
    text = (
        f"an order now that would last over {sheets.LONG_YEARS} years. Check those that are marked"
        " on Reorder now before you send it"
    )
    yield from fleet.part_number.warn(
        plan.years_of_use > sheets.LONG_YEARS, Concern.ODD_RESULT, text
    )
    is_bare = (inputs.protection > 0) & (inputs.fleet.pipelines.mean > 0) & (ours.point < 0)
    text = (
        "a protection that is met without keeping a unit on the shelf, so a demand that finds none"
        " waits a whole resupply time. Raise its Protection level to keep one"
    )
    yield from fleet.part_number.warn(is_bare & (fleet.position <= 0), Concern.ODD_RESULT, text)
    spoils = ours.max_stock > inputs.fleet.pipelines.rate * fleet.shelf_life.values / 365
    text = "a max stock that would outlast its shelf life"
    yield from fleet.shelf_life.warn(spoils, Concern.ODD_RESULT, text)
    if not fleet.current_stock.is_listed and plan.order_now.any():
        text = "The list has no Current stock, so the order now is for an empty store."
        yield Concern.ASSUMED.caution(text)


def _charts(plan: Plan) -> Iterator[Chart]:
    policies = sheets.compared(plan)
    if len(policies) > 1 and plan.ours.value and plan.ours.fill_rate is not None:
        names = [f"{name}: {notes.percent(one.fill_rate or 0)}" for name, one in policies.items()]
        series = Series("Value of max stock", names, [one.value for one in policies.values()])
        title = "What each set of levels ties up, and its fill rate"
        yield Chart("bar", title, "Levels", "Value of max stock", (series,), y_format="money")
