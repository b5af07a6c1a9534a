"""Lay out the availability drivers as tables and charts."""

from collections.abc import Callable
from dataclasses import asdict, replace

import numpy as np

from xlspares.models.arrays import Floats
from xlspares.models.drivers.regression import Analysis, LinearModel
from xlspares.planners.core.charts import Chart, Series
from xlspares.planners.core.report import Figure, Report
from xlspares.planners.core.results import Field, Format, ResultTable, fields_from
from xlspares.planners.drivers import wording
from xlspares.planners.drivers.solve import Plan, YearFit
from xlspares.planners.reporting.notes import CHARTED
from xlspares.tables.text.phrases import listed

_MOST_YEARS = 5
_MOST_PLOTTED = 500

_MEASURES: dict[str, tuple[str, Format]] = {
    "correlation": ("Correlation", "precise"),
    "mae": ("MAE (hours)", "number"),
    "rmse": ("RMSE (hours)", "number"),
    "rae": ("RAE", "percent"),
    "rrse": ("RRSE", "percent"),
}
_ASSUMPTIONS = (
    "Linear regression, with the attribute selection of WEKA. It shows what goes with lost hours,"
    " which need not be what causes them.",
    "A driver is named only if it beats shuffled data. Where nothing drives the hours, under 5% of"
    " reports name one, over all their columns and years.",
    "The intervals take the chosen drivers as given, and so are somewhat too narrow.",
)


def report(plan: Plan) -> Report:
    drivers = plan.inputs.drivers
    latest = plan.fits[-_MOST_YEARS:]
    figures = (
        Figure("rows", len(plan.inputs.table), "Rows", "whole"),
        Figure("candidates", len(drivers), "Possible drivers", "whole", f"{listed(drivers)}."),
    )
    return Report(
        headline=tuple(fit.year.says(wording.headline(drivers, fit)) for fit in reversed(latest)),
        figures=figures,
        results=(_models(plan), _ranked(plan)),
        charts=_charts(drivers, latest),
        cautions=tuple(plan.inputs.cautions),
        assumptions=_ASSUMPTIONS,
    )


def _terms(drivers: list[str], model: LinearModel) -> dict[str, float]:
    return {drivers[i]: float(model.coefficients[i]) for i in np.flatnonzero(model.kept)}


def _equation(drivers: list[str], model: LinearModel) -> str:
    terms = _terms(drivers, model).items()
    added = (f" {'-' if value < 0 else '+'} {abs(value):.4g} x {name}" for name, value in terms)
    return f"{model.intercept:.6g}{''.join(added)}"


def _models(plan: Plan) -> ResultTable:
    drivers = plan.inputs.drivers
    models = [fit.analysis.model for fit in plan.fits]
    left_out = fields_from([asdict(fit.analysis.left_out) for fit in plan.fits], _MEASURES)
    fields = (
        Field("year", "Year", [year.name for year in plan.inputs.years]),
        Field("rows", "Aircraft", [len(year.flown) for year in plan.inputs.years], "whole"),
        Field("intercept", "", [model.intercept for model in models], "number"),
        Field("coefficients", "", [_terms(drivers, model) for model in models]),
        *fields_from([asdict(fit.analysis.fitted) for fit in plan.fits], _MEASURES),
        *(replace(f, key=f"loo_{f.key}", header=f"Left out: {f.header}") for f in left_out),
        Field("equation", "Hours flown =", [_equation(drivers, model) for model in models]),
    )
    note = (
        "Left out: each aircraft is predicted by a model made without it, which is the fair test."
        " RAE and RRSE under 100% beat guessing the mean."
    )
    return ResultTable("plan", "Driver models", fields, note)


def _order(fit: YearFit) -> list[int]:
    """Rank as the regression does. Of the drivers that it dropped, the named ones come first."""
    kept = fit.analysis.model.kept
    return sorted(fit.analysis.ranked.tolist(), key=lambda i: not (kept[i] or i in fit.named))


def _ranked(plan: Plan) -> ResultTable:
    drivers = plan.inputs.drivers
    rows = [(fit, i) for fit in plan.fits for i in _order(fit)]
    named = [fit.named.get(i) for fit, i in rows]

    def if_kept(values: Callable[[Analysis], Floats]) -> list[float | None]:
        return [values(fit.analysis)[i] if fit.analysis.model.kept[i] else None for fit, i in rows]

    def effects(margins: int) -> list[float | None]:
        return [f.effect.slope + margins * f.effect.margin if f else None for f in named]

    standardised = if_kept(lambda fit: fit.model.standardised)
    coefficients = if_kept(lambda fit: fit.model.coefficients)
    correlations = [fit.correlations[i] for fit, i in rows]
    fields = (
        Field("year", "Year", [fit.year.name for fit, _ in rows]),
        Field("driver", "Driver", [drivers[i] for _, i in rows]),
        Field("verdict", "Goes with", [wording.verdict(*row) for row in rows]),
        Field("standardised", "Standardised coefficient", standardised, "number"),
        Field("coefficient", "Hours flown per unit", coefficients, "precise"),
        Field("low", "95% interval: from", if_kept(lambda fit: fit.low), "precise"),
        Field("high", "95% interval: to", if_kept(lambda fit: fit.high), "precise"),
        Field("overlap", "Overlap", [wording.overlap(drivers, finding) for finding in named]),
        Field("effect", "Effect as named, per unit", effects(0), "precise"),
        Field("effect_low", "", effects(-1), "precise"),
        Field("effect_high", "", effects(1), "precise"),
        Field("correlation", "Correlation alone", correlations, "number"),
        Field("regression_verdict", "", [wording.regression_verdict(*row) for row in rows]),
    )
    note = (
        "Ranked by the regression's standardised coefficient. Goes with, and the effect as named,"
        " also allow for chance and for columns that overlap, whose effects must not be added up."
    )
    return ResultTable("drivers", "Drivers ranked", fields, note)


def _charts(drivers: list[str], fits: list[YearFit]) -> tuple[Chart, ...]:
    # Where columns overlap, the regression credits one of them with what they share.
    alone = any(finding.overlaps for fit in fits for finding in fit.named.values())
    heights = [
        np.nan_to_num(f.correlations) if alone else f.analysis.model.standardised for f in fits
    ]
    order = np.argsort(-np.abs(heights).max(axis=0), kind="stable")[:CHARTED]
    bars, points = [], []
    for fit, height in zip(fits, heights, strict=True):
        year = fit.year
        label = "All rows" if year.name is None else str(year.name)
        bars.append(Series(label, [drivers[i] for i in order], height[order]))
        predicted = fit.analysis.model.predict(year.attributes[:_MOST_PLOTTED])
        points.append(Series(label, predicted, year.flown[:_MOST_PLOTTED], "points"))
    flown = np.concatenate([fit.year.flown for fit in fits])
    ends = [flown.min(), flown.max()]
    scatter = (*points, Series("Perfect fit", ends, ends, "dashed"))
    bar_axis = f"{'Correlation' if alone else 'Standardised coefficient'} (below 0: fewer hours)"
    title = "Hours flown against the model's"
    return (
        Chart("column", "What goes with hours flown", "Driver", bar_axis, tuple(bars)),
        Chart("scatter", title, "Predicted hours", "Hours flown", scatter, "number"),
    )
