"""Put the drivers of each year into words."""

import numpy as np

from xlspares.models.drivers.significance import Association
from xlspares.planners.drivers.solve import YearFit
from xlspares.tables.text.phrases import listed

_MOST_NAMED = 3


def headline(drivers: list[str], fit: YearFit) -> str:
    """Name a year's strongest driver, and then the others."""
    if not fit.named:
        return "The data single out no driver of hours flown."
    named = list(fit.named.values())
    top = next((finding for finding in named if finding.effect.slope < 0), named[0])
    # A power of ten near a tenth of the driver's range.
    step = 10.0 ** max(round(np.log10(np.ptp(fit.year.attributes[:, top.attribute]) / 10)), -6)
    change, margin = abs(top.effect.slope) * step, top.effect.margin * step
    what = "lost flying" if top.effect.slope < 0 else "more flying, and nothing clearly marks less"
    sentences = [
        f"{_subject(drivers, top)} is the strongest sign of {what}: each {step:,g} more goes with"
        f" {_figure(change)} {_direction(top.effect.slope)} flown (95% interval"
        f" {_figure(change - margin)} to {_figure(change + margin)})."
    ]
    others = [finding for finding in named if finding is not top]
    for finding in others[:_MOST_NAMED]:
        also = "also " if finding.effect.slope * top.effect.slope > 0 else ""
        goes = f"{also}goes with {_direction(finding.effect.slope)}"
        sentences.append(f"{_subject(drivers, finding)} {goes}.")
    if rest := [drivers[finding.attribute] for finding in others[_MOST_NAMED:]]:
        sentences.append(f"Drivers ranked also names {listed(rest, _MOST_NAMED)}.")
    return " ".join(sentences)


def verdict(fit: YearFit, driver: int) -> str:
    finding = fit.named.get(driver)
    return _direction(finding.effect.slope) if finding else _unnamed(fit, driver)


def regression_verdict(fit: YearFit, driver: int) -> str:
    """Judge by the regression's own interval, with no allowance for the search or for overlaps."""
    if fit.analysis.significant[driver]:
        return _direction(fit.analysis.model.coefficients[driver])
    return _unnamed(fit, driver)


def overlap(drivers: list[str], finding: Association | None) -> str | None:
    """Return a phrase such as `part of Downtime hours`, or None if it overlaps no lead."""
    related = _related(drivers, finding) if finding else []
    return "; ".join(f"{relation} {names}" for relation, names in related) or None


def _related(drivers: list[str], finding: Association) -> list[tuple[str, str]]:
    names: dict[str, list[str]] = {}
    for relation, lead in finding.overlaps:
        names.setdefault(relation, []).append(drivers[lead])
    return [(relation, listed(leads, _MOST_NAMED)) for relation, leads in names.items()]


def _subject(drivers: list[str], finding: Association) -> str:
    """Name a driver, and say whether its effect is apart from those it overlaps or through them."""
    phrases = {
        "part of": "as part of",
        "contains": "apart from" if finding.is_lead else "which contains",
        "tracks": "at the same" if finding.is_lead else "which tracks",
    }
    asides = [f"{phrases[relation]} {names}," for relation, names in _related(drivers, finding)]
    return " ".join([drivers[finding.attribute] + "," * bool(asides), *asides])


def _unnamed(fit: YearFit, driver: int) -> str:
    if fit.analysis.model.kept[driver]:
        return "unclear"
    return "dropped" if np.ptp(fit.year.attributes[:, driver]) else "constant"


def _direction(slope: float) -> str:
    return "fewer hours" if slope < 0 else "more hours"


def _figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
