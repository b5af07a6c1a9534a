"""These notes and warnings explain the demand that is learned from history."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.fleet.demand.history_rates import Learned, hours_a_year
from xlspares.fleet.flying import Flying
from xlspares.models.arrays import Bools, Floats
from xlspares.models.demand import intermittent
from xlspares.models.demand.forecasting import FEWEST_PERIODS
from xlspares.tables.text.phrases import counted, listed

if TYPE_CHECKING:
    from xlspares.fleet.model import Fleet

_FAR, _ODD, _FREAK = 2.0, 7.0, 10.0
_SEE = "Demand note on the plan gives each one's reason"


def _in_whole_list(learned: Learned, own: Bools) -> Bools:
    every = np.zeros(len(learned.which), dtype=bool)
    every[learned.which] = own
    return every


def _reasons(learned: Learned) -> dict[str, Bools]:
    """Return why each forecast is far from its record. The first reason that holds is given."""
    record, found = learned.record, learned.forecast
    present, is_changed = record.since(found.since), found.since > 0
    demands = (record.demand > 0).sum(axis=1)
    is_higher, is_lower = found.rate > _FAR * record.rate, found.rate * _FAR < record.rate
    later = record.since(np.full(len(demands), record.periods * 2 // 3)).rate
    *_, second, largest = np.sort(np.column_stack([0 * demands, present.demand]), axis=1).T
    is_most = largest > present.demand.sum(axis=1) / 2
    return {
        "Stopped: no removals since {}": is_changed & (present.rate == 0),
        "Stepped up in {}": is_changed & (present.rate > record.rate),
        "Stepped down in {}": is_changed,
        "No removals: a small rate is assumed": demands == 0,
        "One period is most of its record": is_most & (demands > 3) & (largest > _FREAK * second),
        "Above its record: more use of late": is_higher & (later > record.rate),
        "Below its record: less use of late": is_lower & (later < record.rate),
        "Above its record: few demands, so drawn toward like parts": is_higher,
        "Below its record: few demands, so drawn toward like parts": is_lower,
    }


def part_notes(learned: Learned, is_forecast: bool) -> np.ndarray:
    """Return each part's Demand note, or None where there is nothing to say."""
    labels, known = learned.history.labels, learned.record.known
    own = np.full(len(known), None)
    is_new = learned.history.unknown is not None and learned.history.unknown[learned.which, 0]
    for part in np.flatnonzero(is_new):
        own[part] = f"No record before {labels[known[part].argmax()]}"
    for text, which in reversed(_reasons(learned).items()) if is_forecast else ():
        own[which] = [text.format(labels[since]) for since in learned.forecast.since[which]]
    notes = np.full(len(learned.which), None)
    notes[learned.which] = own
    return notes


def forecast_warnings(fleet: "Fleet", learned: Learned) -> Iterator[Caution]:
    stopped, up, down, silent, freak, *far = _reasons(learned).values()
    is_far = np.any(far, axis=0) & ~down & ~silent & ~freak
    span = counted(learned.record.periods, learned.history.period_name)
    small = (
        "A small positive rate is assumed for each: type 0 under Demand per year for a part that"
    )
    silence = f"in {span}" if learned.record.known[silent].all() else "on record"
    texts = {
        f"clearly stopped being used. {small} is out of use": stopped,
        "clearly stepped up, so the forecast is from the present level": up,
        "clearly stepped down, so the forecast is from the present level": down & ~up & ~stopped,
        f"no removals {silence}. {small} is out of use": silent,
        "one period far above all the others, which drives its stock. Check that figure": freak,
        f"a forecast far from the average in the history. {_SEE}": is_far,
    }
    for text, which in texts.items():
        yield from fleet.part_number.warn(_in_whole_list(learned, which), Concern.FORECAST, text)
    if learned.record.periods < FEWEST_PERIODS:
        yield Concern.FORECAST.caution(
            f"A history of {span} is too short to check the demand model against, so treat the"
            " predictions as rough."
        )


def average_warnings(fleet: "Fleet", learned: Learned) -> Iterator[Caution]:
    record = learned.record
    text = (
        "history far lumpier than Poisson demand, so backorders will be higher than predicted. "
        "Use the auto demand model, and compare the two with a backtest"
    )
    lumpy = _in_whole_list(learned, intermittent.overdispersed(record))
    yield from fleet.part_number.warn(lumpy, Concern.FORECAST, text)
    span = counted(record.periods, learned.history.period_name)
    text = f"no removals in {span}, which is taken as no demand"
    yield from fleet.part_number.warn(
        _in_whole_list(learned, record.rate == 0), Concern.FORECAST, text
    )


def flying_warnings(learned: Learned, flying: Flying) -> Iterator[Caution]:
    lacking, history = flying.lacking, learned.history
    if history.hours is not None and learned.hours_ahead:
        yield from map(Concern.SUSPECT.caution, _odd_hours(learned, history.hours))
    if learned.hours_ahead and lacking and not learned.history.hours_ahead:
        yield Concern.FORECAST.caution(
            f"The fleet is taken to fly {learned.hours_ahead:,.0f} hours a year, as it has of late."
            f" To plan for other flying, give {lacking}."
        )
    elif not learned.hours_ahead and (flying.fleet_size or flying.daily_hours):
        yield Concern.ADVICE.caution(
            "The history has no flight hours, so the fleet size and the planned flying do not"
            " change its demand rates. To have them follow, add a row Fleet flight hours under the"
            " period headers, or a Flying hours sheet."
        )


def _odd_hours(learned: Learned, hours: Floats) -> Iterator[str]:
    history, past = learned.history, hours_a_year(learned.history)
    labels = history.labels
    if len(idle := np.flatnonzero((hours == 0) & history.demand.any(axis=0))):
        yield (
            f"There are removals but no flight hours in {listed(labels[at] for at in idle)}."
            " They are put down to the flying before."
        )
    if hours.max() > _ODD * np.median(hours[hours > 0]):
        label = labels[hours.argmax()]
        yield f"The {hours.max():,.0f} flight hours in {label} are far above the rest. Check them."
    if len(hours) > 5 and np.all(np.diff(hours) > 0) and hours[-1] > 4 * hours[0]:
        yield "The flight hours only ever rise. If they are running totals, give each period's own."
    if not 1 / _ODD < learned.pace < _ODD:
        yield (
            f"The plan has {learned.hours_ahead:,.0f} flight hours a year, and the history"
            f" {past:,.0f}. Check that both are for the whole fleet."
        )


def assumptions(learned: Learned, is_forecast: bool) -> Iterator[str]:
    span = counted(learned.record.periods, learned.history.period_name)
    if is_forecast:
        yield (
            f"Demand over each lead time is negative binomial, estimated from {span} of the part's"
            " own history and that of the other parts, and corrected by how well the same method"
            " predicted the later of those periods."
        )
    else:
        yield f"Each rate is the plain average of {span}."
    if learned.hours_ahead:
        yield (
            f"Removals follow the flight hours, from {hours_a_year(learned.history):,.0f} a year in"
            f" the history to {learned.hours_ahead:,.0f} in the plan."
        )
