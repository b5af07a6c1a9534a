import ast
from pathlib import Path

import pytest
from pytest import approx

import xlspares
from tests.cases import TANG, column, refusal, with_pipelines
from xlspares.models.stocking import simulation


@pytest.mark.parametrize("ratio", [1, 4])
def test_simulated_backorders_and_availability_agree_with_the_formulas(ratio):
    rows = with_pipelines([2, 0.5, 3, 8], [40, 20, 60, 5], VMR=[ratio] * 4)
    report = xlspares.simulate(rows, budget=380, fleet_size=30, years=60_000)
    summary = report.summary
    assert column(report, "simulated_ebo") == approx(column(report, "ebo"), rel=0.08, abs=0.004)
    assert summary["simulated_ebo"] == approx(summary["ebo"], rel=0.025)
    assert 1 - summary["simulated_availability"] == approx(1 - summary["availability"], rel=0.025)


def test_the_interval_covers_the_formula_about_nineteen_times_in_twenty():
    summaries = [
        xlspares.simulate(TANG, budget=330_000, seed=seed, years=800).summary for seed in range(100)
    ]
    assert 88 <= sum(s["ebo_low"] <= s["ebo"] <= s["ebo_high"] for s in summaries) <= 99


def test_a_seed_repeats_and_another_differs():
    first, again, other = (xlspares.simulate(TANG, seed=seed).to_dict() for seed in (5, 5, 6))
    assert first == again != other


def test_the_simulation_borrows_none_of_the_optimisers_mathematics():
    tree = ast.parse(Path(simulation.__file__).read_text())
    imported = {node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)}
    assert imported == {"dataclasses", "xlspares.models.arrays"}


def test_too_many_removals_are_refused_at_once():
    assert "limit" in refusal(xlspares.simulate, with_pipelines([9e6], [1]), budget=0)


def test_the_simulation_agrees_on_criticality_weights_requests_and_cannibalisation():
    rows = with_pipelines(
        [2, 4, 3, 8],
        [40, 20, 60, 5],
        Criticality=["No-Go", "Go-If", "Go", "No-Go"],
        Weight=[2, 1, 1, 1],
        Issue_quantity=[1, 1, 1, 4],
        Unserviceable=[1, 0, 0, 0],
        Repair_cost=[10, None, None, None],
        Owed=[0, 1, 0, 0],
    )
    report = xlspares.simulate(rows, budget=130, fleet_size=30, years=60_000)
    summary = report.summary
    assert (column(report, "repair")[0], column(report, "stock")[0]) == (
        1,
        1 + column(report, "buy")[0],
    )
    for key in ("weighted_ebo", "requests_waiting"):
        assert summary[f"simulated_{key}"] == approx(summary[key], rel=0.02)
    assert 1 - summary["simulated_availability"] == approx(1 - summary["availability"], rel=0.03)
    # The formula multiplies backorders by Criticality, where the simulation draws for each unit.
    robbed = 1 - summary["availability_cannibalised"]
    assert robbed < 1 - summary["simulated_availability_cannibalised"] < 1.15 * robbed


def test_where_lumps_make_the_formula_too_gloomy_the_simulation_says_which_to_trust():
    report = xlspares.simulate(with_pipelines([8], [1], VMR=[200]), budget=0, fleet_size=10)
    assert report.summary["simulated_availability"] > 0.7 > 0.3 > report.summary["availability"]
    assert "Trust the simulation" in report.headline[1]
