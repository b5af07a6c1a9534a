"""Fit a Weibull life to each part's record, and refuse a record that cannot support one."""

import numpy as np

from xlspares.errors import InputError, Problem
from xlspares.models.life.inspections import Inspected
from xlspares.models.life.new_fleet import WeibullFit
from xlspares.planners.core.run_context import Run
from xlspares.planners.new_fleet.records import LifeData, LifeRecord
from xlspares.planners.new_fleet.schema import FAILED, SHAPE
from xlspares.tables.text.phrases import listed

ASK_FOR_SHAPE = (
    "Give a Weibull shape (--shape, or a Shape column), or add a similar part's record as a"
    " historical Sample."
)
FittedLives = tuple[LifeData, list[tuple[LifeRecord, WeibullFit]]]


def fit_lives(lives: LifeData, run: Run) -> FittedLives:
    found = [(record, _fit(lives, record)) for record in lives.records]
    if problems := [fit for _, fit in found if isinstance(fit, Problem)]:
        raise InputError(problems)
    return lives, [(record, fit) for record, fit in found if isinstance(fit, WeibullFit)]


def _fit(lives: LifeData, record: LifeRecord) -> WeibullFit | Problem:
    current, shapes = record.current, lives.table[SHAPE][record.rows]
    if len(typed := np.unique(shapes[~np.isnan(shapes)])) > 1:
        text = f"This part is given the shapes {listed(typed)}. Keep one."
        return lives.table.problem(SHAPE, record.rows[0], text)
    shape = float(typed[0]) if len(typed) else lives.shape
    if fit := WeibullFit.of(current, record.similar, shape, lives.prior):
        return fit
    cause = "has failures only at its longest time" if current.failures else "has no failure"
    if isinstance(current, Inspected):
        cause = "has failures that could all have come at one age"
        if current.shows_shape:
            cause = "was found failed no more often when old than when young"
    text = f"{record.title} {cause}, so no finite Weibull fit exists. {ASK_FOR_SHAPE}"
    if not current.shows_scale:
        text = (
            f"{record.title} had always failed by its first inspection, so nothing shows how long"
            " it lasts. Add the units that passed an inspection."
        )
    return lives.table.problem(FAILED, record.rows[0], text)
