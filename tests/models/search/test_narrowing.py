import itertools
import math

import numpy as np
import pytest

from xlspares.models.search.knapsack import Selection
from xlspares.models.search.narrowing import Incumbent, close_gap, farthest_level

LAGRANGIAN = 100.0


def narrowed(plans, widest=math.inf, slack=0.0, wanted_gap=0.0, deadline=math.inf, **options):
    """Narrow from a plan of value 200. `plans` gives the spread that holds each other value."""
    calls = []

    def search(best, spread, is_last):
        calls.append((spread, is_last))
        assert len(calls) < 50
        if spread > widest:
            return None
        value = min(value for value, needed in plans.items() if needed <= spread)
        return np.array([value]), value, Selection(None, value, value - slack, 0, 0)

    first = Incumbent(np.array([200]), 200, LAGRANGIAN)
    return close_gap(search, first, LAGRANGIAN, 2, 4, wanted_gap, deadline, **options), calls


def test_the_spread_grows_until_it_holds_every_better_plan():
    best, calls = narrowed({200: 0, 150: 5, 145: 40})
    assert (best.levels.tolist(), best.value, best.bound) == ([145], 145, 145)
    assert calls == [(2, False), (8, False), (32, False), (50, True)]


def test_a_plan_outside_the_spread_searched_still_limits_the_bound():
    best, _ = narrowed({200: 0, 150: 5, 120: 20}, widest=8)
    assert (best.value, best.bound) == (150, 108)


def test_a_search_that_was_cut_short_keeps_its_gap_and_is_not_repeated():
    best, calls = narrowed({200: 0, 107: 0}, slack=3)
    assert (best.value, best.bound, calls) == (107, 104, [(2, False), (7, True)])


def test_a_worse_plan_raises_the_bound_but_does_not_replace_the_incumbent():
    best, _ = narrowed({210: 0}, widest=8)
    assert (best.levels.tolist(), best.value, best.bound) == ([200], 200, 108)
    assert narrowed({210: 0})[0].bound == 200


def test_a_bound_once_proved_is_never_lowered():
    best, _ = narrowed({150: 0}, slack=70)
    assert best.bound == LAGRANGIAN


def test_too_many_levels_shrink_the_spread_as_far_as_allowed():
    best, calls = narrowed({150: 0}, widest=0.2)
    assert best.bound == 100.125 and [spread for spread, _ in calls] == [2, 0.5, 0.125, 0.5]
    assert len(narrowed({150: 0}, widest=0.2, least_spread=math.inf)[1]) == 1


def test_the_search_stops_at_the_wanted_gap_or_the_deadline():
    assert narrowed({120: 0}, wanted_gap=0.1)[0].bound == 108
    assert narrowed({120: 0}, deadline=-math.inf)[1] == []


@pytest.mark.parametrize("stride", [1, 2])
def test_the_farthest_level_is_one_short_of_the_first_stride_that_is_too_far(stride):
    cases = list(itertools.product([-4, 3], range(-20, 21), range(12)))
    start, span, allowed = np.array(cases).T
    found = farthest_level(
        lambda level, at: abs(level - start[at]) > allowed[at], start, start + span, stride
    )
    for edge, (origin, way, most) in zip(found, cases, strict=True):
        too_far = next(n for n in (1, 2, 4, 8, 16) if n >= stride and n > most)
        assert edge == origin + np.sign(way) * min(too_far - 1, abs(way))


def test_a_plan_that_ties_with_the_incumbent_replaces_it():
    tied = np.array([7]), 200, Selection(None, 200, 200, 0, 0)
    first = Incumbent(np.array([3]), 200, LAGRANGIAN)
    assert close_gap(lambda *_: tied, first, LAGRANGIAN, 100, 4, 0, math.inf).levels == [7]
