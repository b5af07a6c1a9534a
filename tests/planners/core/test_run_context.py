"""A Run holds one planner's time limit, and the plans that were made before it."""

from types import SimpleNamespace

from tests.planners.core.test_reading import parts, request_for
from xlspares.planners.core import run_context, running
from xlspares.planners.core.run_context import Run


def test_the_time_left_counts_down_from_the_start(monkeypatch):
    monkeypatch.setattr(run_context, "time", SimpleNamespace(monotonic=lambda: 112.0))
    assert Run(30, started=100.0).time_left == 18


def test_a_share_has_its_fraction_of_the_limit_and_the_same_earlier_plans():
    share = Run(30, ("a plan",)).share(1 / 3)
    assert (share.time_limit, share.earlier_plans) == (10, ("a plan",))


def test_an_earlier_plan_is_found_by_its_class():
    later = Run(30, (1, "a plan", 2.5))
    assert (later.earlier(str), later.earlier(bytes)) == ("a plan", None)


def test_each_planner_gets_the_whole_time_limit_that_was_set(monkeypatch):
    limits = []
    monkeypatch.setattr(running, "Run", lambda *given: limits.append(given[0]) or Run(*given))
    running.run_all(request_for(parts(), budget=400, time_limit=77))
    assert limits == [77, 77, 77]
