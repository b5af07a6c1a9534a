"""These measures still tell plans apart on a long list, where availability is near zero."""

from dataclasses import asdict, dataclass

from xlspares.models.arrays import Floats, Ints
from xlspares.models.stocking.cannibalisation import cannibalised_availability
from xlspares.planners.allocate.inputs import Inputs
from xlspares.planners.core.report import Captions, Figure, figures_from
from xlspares.planners.reporting.goal_report import backorders_text, change
from xlspares.planners.reporting.notes import percent

_FIGURES: Captions = {
    "fill_rate": ("Fill rate", "percent", "Share of all units demanded that are issued at once."),
    "mean_wait_days": (
        "Mean wait (days)",
        "number",
        "Over all units demanded, those issued at once included.",
    ),
    "requests_waiting": (
        "Requests waiting",
        "number",
        "Jobs that wait for parts, on average: backorders over the units in one request.",
    ),
    "weighted_requests": (
        "Weighted requests",
        "number",
        "The same, times each part's Criticality and its Weight.",
    ),
}


@dataclass(frozen=True)
class Service:
    """This is how well a stock serves. With no demand, it has no fill rate and no wait."""

    fill_rate: float | None
    mean_wait_days: float | None
    requests_waiting: float
    weighted_requests: float

    @classmethod
    def of(cls, inputs: Inputs, stock: Ints, backorders: Floats) -> "Service":
        pipelines = inputs.pipelines
        fill_rate, demand = pipelines.by_demand(pipelines.fill_rates(stock)), pipelines.rate.sum()
        # Little's law: the mean wait is the queue over the rate at which it is joined.
        wait = float(365 * backorders.sum() / demand) if demand else None
        requests = backorders / pipelines.issue_quantity
        weighted = float(inputs.fleet.importance.combined @ requests)
        return cls(fill_rate, wait, float(requests.sum()), weighted)


def _weighs_requests(inputs: Inputs) -> bool:
    return inputs.objective == "requests" and inputs.fleet.importance.counts


def sentence(inputs: Inputs, now: Service, planned: Service) -> list[str]:
    if now.fill_rate is None or planned.fill_rate is None:
        return []
    wait = change(now.mean_wait_days or 0, planned.mean_wait_days or 0, _days)
    text = (
        f"The fill rate (units issued at once) {change(now.fill_rate, planned.fill_rate, percent)},"
        f" and the mean wait for a unit {wait} days."
    )
    if (inputs.pipelines.issue_quantity != 1).any():
        waiting = change(now.requests_waiting, planned.requests_waiting, backorders_text, True)
        text += f" Requests waiting {waiting}."
        if _weighs_requests(inputs):
            waiting = change(
                now.weighted_requests, planned.weighted_requests, backorders_text, True
            )
            text += f" Weighted, as the objective counts them, they {waiting}."
    return [text]


def _days(days: float) -> str:
    if days >= 10 or not days:
        return f"{days:,.0f}"
    return f"{days:.1f}" if days >= 0.1 else "under 0.1"


def figures(inputs: Inputs, planned: Service) -> tuple[Figure, ...]:
    hidden = () if _weighs_requests(inputs) else ("weighted_requests",)
    return figures_from(asdict(planned), _FIGURES, hidden)


def cannibalised_figure(inputs: Inputs, stock: Ints) -> Figure:
    aircraft, criticality = inputs.fleet.flying.fleet_size, inputs.fleet.importance.criticality
    due = inputs.pipelines.due_in
    # Scheduled removals are taken at their peak.
    law = due.random, stock - due.most_scheduled, due.variance_to_mean
    value = aircraft and cannibalised_availability(
        *law, aircraft, inputs.fleet.qpa.values, criticality
    )
    meaning = "Availability if parts are moved so that all shortages fall on the fewest aircraft."
    return Figure("availability_cannibalised", value, "With cannibalisation", "percent", meaning)
