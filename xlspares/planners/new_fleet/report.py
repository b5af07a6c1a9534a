"""Lay out the new fleet's plan as tables and charts."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from xlspares.models.arrays import Floats
from xlspares.models.life.new_fleet import WeibullFit
from xlspares.models.life.renewal import UnitAges
from xlspares.planners.core.charts import Chart, Series
from xlspares.planners.core.report import Figure, Report
from xlspares.planners.core.results import Format, ResultTable, fields_from, shown_if
from xlspares.planners.new_fleet import wording
from xlspares.planners.new_fleet.fitting import FittedLives
from xlspares.planners.new_fleet.inputs import Inputs
from xlspares.planners.new_fleet.records import LifeRecord
from xlspares.planners.new_fleet.solve import FirstOrder, PartForecast, Plan

_MOST_PLOTTED = 200

Row = dict[str, Any]
_COLUMNS: Mapping[str, tuple[str, Format]] = {
    "part_number": ("Part number", "text"),
    "fleet_units": ("New units", "whole"),
    "failure": ("Failure number", "whole"),
    "order_day": ("Order on day", "whole"),
    "quantity": ("Order (units)", "whole"),
    "first_failure_bound": ("First failure not before (hours)", "number"),
    "bound": ("Not before (hours)", "number"),
    "median": ("Even odds by (hours)", "number"),
    "classical_bound": ("Classical bound (hours)", "number"),
    "bayesian_bound": ("Bayesian bound (hours)", "number"),
    "classical_order_day": ("Classical order day", "whole"),
    "classical_quantity": ("Classical quantity", "whole"),
    "bayesian_quantity": ("Bayesian quantity", "whole"),
    "beta": ("Shape (beta)", "precise"),
    "eta": ("Scale (eta, hours)", "number"),
    "lambda": ("Power-law lambda", "scientific"),
    "failures": ("Failures seen", "whole"),
    "units": ("Units watched", "whole"),
    "in_service_units": ("Units in service", "whole"),
    "in_service_failures": ("Their expected failures", "number"),
    "repair": ("Repair model", "text"),
}


def report(plan: Plan) -> Report:
    inputs, first, unit = plan.inputs, plan.soonest[0], plan.inputs.lives.unit
    level = f"{100 * inputs.confidence:.4g}%"
    plots = [_probability_plot(*hazard, unit) for hazard in plan.hazards]
    if inputs.units:
        plots.append(_size_chart(first, level, unit))
    elif inputs.period and (fleet := first.record.in_service):
        plots.append(_forecast_chart(first, fleet, inputs.period[1], unit))
    return Report(
        headline=tuple(wording.headline(plan, level)),
        figures=_figures(inputs),
        results=_tables(plan, level),
        charts=tuple(plots),
        cautions=(*inputs.cautions, *wording.cautions(plan)),
        assumptions=tuple(wording.assumptions(plan)),
    )


def fits_only(fitted: FittedLives) -> Report:
    lives, fits = fitted
    table = _table("plan", "Weibull fits", [_fit_cells(*fit) for fit in fits], "", lives.unit)
    return Report((), (), (table,), cautions=tuple(lives.cautions))


def _figures(inputs: Inputs) -> tuple[Figure, ...]:
    start, end = inputs.period or (None, None)
    age = f"Each unit's {'age' if inputs.units else 'use from now'}, in {inputs.lives.unit}."
    label = shown_if(inputs.units, "New units")
    chance = "The chance that each bound and quantity holds."
    return (
        Figure("units", inputs.units, label, "whole", "Of each part, all new on day 0."),
        Figure("confidence", inputs.confidence, "Confidence", "percent", chance),
        Figure("period_start", start, "Planning period from", "whole", age),
        Figure("period_end", end, "Planning period to", "whole", age),
        Figure("life_unit", inputs.lives.unit, "", "text", ""),
    )


def _tables(plan: Plan, level: str) -> tuple[ResultTable, ...]:
    unit = plan.inputs.lives.unit
    orders = list(map(_part_cells, plan.parts))
    by_rank = [
        {"part_number": part.record.name, "failure": rank, **asdict(bounds)}
        for part in plan.parts
        for rank, bounds in enumerate(part.by_rank, 1)
    ]
    by_size = [
        {"part_number": part.record.name, "fleet_units": order.units, **_order_cells(order)}
        for part in plan.parts
        for order in part.by_size
    ]
    origin = f"as each unit's age in {unit}" if plan.inputs.units else f"in {unit} from now"
    note = (
        f"Bounds hold with {level} confidence, {origin}. The classical and Bayesian ones treat the"
        " fitted shape as certain, and hold less often than they claim."
    )
    if not plan.inputs.units:
        note = f"For the units now in service, with today as day 0. {note}"
        return (_table("plan", "New fleet plan", orders, note, unit),)
    in_service = (part.record.in_service for part in plan.parts)
    apart = " The order leaves out the units in service." * any(in_service)
    return (
        _table("plan", "New fleet plan", orders, note + apart, unit),
        _table("failures", "First failures", by_rank, note, unit),
        _table("fleet_sizes", "By fleet size", by_size, note, unit),
    )


def _table(key: str, title: str, rows: list[Row], note: str, unit: str) -> ResultTable:
    looks = {key: (header.replace("hours", unit), kind) for key, (header, kind) in _COLUMNS.items()}
    fields = fields_from(rows, {key: look for key, look in looks.items() if key in rows[0]})
    return ResultTable(key, title, fields, note)


def _fit_cells(record: LifeRecord, fit: WeibullFit) -> Row:
    seen = {"failures": int(fit.current.failures), "units": int(fit.current.units)}
    life = {"beta": fit.shape, "eta": fit.scale, "lambda": fit.power_law_lambda}
    return {"part_number": record.name, **life, **seen}


def _part_cells(part: PartForecast) -> Row:
    units = int(fleet.units.sum()) if (fleet := part.record.in_service) else 0
    cells = _order_cells(part.order) | _fit_cells(part.record, part.fit) | {"repair": part.repair}
    return cells | {"in_service_units": units, "in_service_failures": part.in_service_failures}


def _order_cells(order: FirstOrder) -> Row:
    cells = asdict(order.first_failure) | asdict(order.quantities)
    cells["first_failure_bound"] = cells.pop("bound")
    return cells | {"order_day": order.day, "classical_order_day": order.classical_day}


def _probability_plot(part: PartForecast, times: Floats, hazard: Floats, unit: str) -> Chart:
    shown = np.unique(np.linspace(0, len(times) - 1, _MOST_PLOTTED).astype(int))
    heights = np.array([hazard[0] / 2, hazard[-1] * 2])
    series = (
        Series(f"Weibull, shape {part.fit.shape:.3g}", part.fit.hours_at(heights), heights),
        Series("Failures seen", times[shown], hazard[shown], "points"),
    )
    title = f"{part.record.title}: Weibull probability plot"
    chart = Chart("scatter", title, unit.capitalize(), "Cumulative hazard, -ln(1 - F)", series)
    return replace(chart, x_format="number", y_format="precise", log_x=True, log_y=True)


def _forecast_chart(part: PartForecast, fleet: UnitAges, end: float, unit: str) -> Chart:
    times = np.linspace(0, end, 13)
    means = [part.fit.mean_failures(fleet, (0, time), part.repair) for time in times[1:]]
    series = (Series("At the fitted shape and scale", times, [0.0, *means]),)
    title = f"{part.record.title}: expected failures in service"
    across = f"{unit.capitalize()} from now"
    return Chart("scatter", title, across, "Failures so far", series, x_format="whole")


def _size_chart(part: PartForecast, level: str, unit: str) -> Chart:
    sizes = [order.units for order in part.by_size]
    bounds = [order.first_failure for order in part.by_size]
    series = (
        Series("Conditional (used)", sizes, [own.bound for own in bounds]),
        Series("Classical", sizes, [own.classical_bound for own in bounds], "dashed"),
        Series("Bayesian", sizes, [own.bayesian_bound for own in bounds], "dashed"),
    )
    title = f"{part.record.title}: {level} bound on the first failure"
    return Chart("scatter", title, "New units", unit.capitalize(), series, x_format="whole")
