"""This words the backtest, and sets each prediction beside what came."""

from collections.abc import Iterator

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.planners.allocate.report import likely_range
from xlspares.planners.allocate.report.cautions import objective_warnings
from xlspares.planners.backtest.solve import Plan, Trial
from xlspares.planners.core.charts import Chart, Series
from xlspares.planners.core.report import Figure, Report, money
from xlspares.planners.core.results import Field, Format, Place, ResultTable, shown_if
from xlspares.planners.reporting.goal_report import backorders_text
from xlspares.tables.text.phrases import counted

_FEW_DEMANDS = 1000
_POLICIES = ("auto", "poisson", "95% rule", "current stock")
_TITLES = ("Our plan", "Poisson plan", "95% rule", "Current stock")
_NOUNS = {"weighted_ebo": "weighted backorders", "requests_waiting": "requests waiting"}
_ASSUMPTIONS = (
    "Each stock is chosen from the fitted periods alone, on top of current stock, and is then held"
    " with one-for-one resupply. Typed demand rates are not used.",
    "The Poisson plan and the 95% rule are judged on their own Poisson predictions, and current"
    " stock on ours.",
)


def report(plan: Plan) -> Report:
    inputs, ours = plan.inputs, plan.inputs.ours
    trials = plan.ours, plan.poisson, plan.rule, plan.current
    differs = {
        "weighted_ebo": ours.fleet.importance.counts,
        "requests_waiting": np.any(ours.pipelines.issue_quantity != 1),
    }
    span = counted(inputs.holdout, inputs.history.period_name)
    headline = (
        f"Over the last {span}, our plan for {money(plan.budget)} {_promise(plan.ours)}."
        f"{_range(plan)}",
        f"A Poisson plan for the same money {_promise(plan.poisson)}. The 95% rule would have cost"
        f" {money(plan.rule.cost)} and had {backorders_text(plan.rule.realised.ebo)}.",
        *(f"Our plan {_promise(plan.ours, key)}." for key in _NOUNS if differs[key]),
    )
    policy = Field("policy", "", _POLICIES), Field("title", "Policy", _TITLES)
    main = (
        *policy,
        Field("cost", "Cost", [trial.cost for trial in trials], "money"),
        *_pair(trials, "ebo", "backorders"),
        *_pair(trials, "fill_rate", "fill rate", "percent"),
        *(field for key in _NOUNS for field in _pair(trials, key, "")),
    )
    others = [
        field for key in _NOUNS for field in _pair(trials, key, shown_if(differs[key], _NOUNS[key]))
    ]
    note = (
        "Backorders are units awaited at the end of a period, on average. Fill rate is the share of"
        " units issued from the shelf."
    )
    place: Place = "summary" if any(differs.values()) else "nowhere"
    return Report(
        headline,
        _figures(plan, others),
        results=(
            ResultTable("plan", "Backtest", main, note, place="summary"),
            ResultTable("measures", "Backtest, other measures", (*policy, *others), place=place),
        ),
        charts=_charts(plan, trials),
        cautions=(*inputs.cautions, *objective_warnings(plan.chosen), *_warnings(plan)),
        assumptions=_ASSUMPTIONS,
    )


def _range(plan: Plan) -> str:
    if plan.likely is None:
        return ""
    side = "in" if plan.likely.low <= plan.ours.realised.ebo <= plan.likely.high else "outside"
    return f" That is {side} its likely range of {likely_range.range_text(plan.likely)}."


def _promise(trial: Trial, key: str = "ebo") -> str:
    predicted, realised = (
        backorders_text(getattr(m, key)) for m in (trial.predicted, trial.realised)
    )
    return f"promised {predicted} {_NOUNS.get(key, 'backorders')} and would have had {realised}"


def _pair(
    trials: tuple[Trial, ...], key: str, noun: str, kind: Format = "number"
) -> Iterator[Field]:
    """Yield a measure as predicted and as realised. With no noun it is for programs only."""
    for side in ("predicted", "realised"):
        values = [getattr(getattr(trial, side), key) for trial in trials]
        yield Field(f"{side}_{key}", shown_if(noun, f"{side.capitalize()} {noun}"), values, kind)


def _figures(plan: Plan, others: list[Field]) -> tuple[Figure, ...]:
    inputs, labels, fitted = plan.inputs, plan.inputs.history.labels, plan.inputs.fitted
    predicted, realised = plan.ours.predicted.ebo, plan.ours.realised.ebo
    budget = "For both optimised plans."
    if inputs.budget is None:
        budget += " No budget was given, so it is the 95% rule's cost."
    before, after = f"{labels[0]} to {labels[fitted - 1]}.", f"{labels[fitted]} to {labels[-1]}."
    share = predicted / realised if realised else None
    meaning = "Under 100%, our plan promised too few backorders."
    return (
        Figure("budget", plan.budget, "Budget", "money", budget),
        Figure("parts", len(plan.lead), "Parts replayed", "whole"),
        Figure("fitted_periods", fitted, "Periods fitted", "whole", before),
        Figure("holdout", inputs.holdout, "Periods replayed", "whole", after),
        Figure("predicted_ebo", predicted),
        Figure("realised_ebo", realised),
        *likely_range.figures(plan.likely, "in such a replay"),
        *(Figure(field.key, field.values[0]) for field in others),
        Figure("predicted_share", share, "Predicted, of realised", "percent", meaning),
    )


def _charts(plan: Plan, trials: tuple[Trial, ...]) -> tuple[Chart, Chart]:
    holdout, period = plan.inputs.holdout, f"Replayed {plan.inputs.history.period_name}"
    totals = (
        Series("Predicted", _TITLES, [trial.predicted.ebo for trial in trials]),
        Series("Realised", _TITLES, [trial.realised.ebo for trial in trials]),
    )
    lines = (
        *(Series(_TITLES[i], np.arange(1, holdout + 1), trials[i].timeline) for i in range(3)),
        Series("Our prediction", [1, holdout], [plan.ours.predicted.ebo] * 2, "dashed"),
    )
    return (
        Chart("column", "Backorders promised, and those that came", "Policy", "Backorders", totals),
        Chart("scatter", "Backorders through the replay", period, "Backorders", lines, "whole"),
    )


def _warnings(plan: Plan) -> Iterator[Caution]:
    inputs = plan.inputs
    text = (
        "a lead time longer than the fitted history, so the replay starts with too little on order"
    )
    yield from inputs.ours.fleet.part_number.warn(
        plan.lead > inputs.fitted + 1, Concern.FORECAST, text
    )
    if (demands := np.count_nonzero(inputs.history.demand[:, inputs.fitted :])) < _FEW_DEMANDS:
        yield Concern.FORECAST.caution(
            f"The replay holds only {counted(int(demands), 'demand')}, so chance alone can put"
            " realised backorders far from a good prediction."
        )
