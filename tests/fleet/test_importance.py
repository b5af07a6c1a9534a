"""Criticality, Weight and the objectives."""

import numpy as np
import pytest
from pytest import approx

import xlspares
from tests.cases import PLAN_CASES, TANG, column, refusal, warned, with_history, with_pipelines


def criticalities(cells, header="Criticality", **settings):
    rows = with_pipelines([1] * len(cells), [1] * len(cells)) | {header: cells}
    return column(xlspares.allocate(rows, budget=0, **settings), "criticality")


def test_tangs_case_with_weights():
    rows = [[*row, weight] for row, weight in zip(TANG, ["Weight", 1, 1, 0.25], strict=True)]
    report = xlspares.allocate(rows, budget=330_000)
    assert column(report, "stock") == [4, 2, 2]
    assert report.summary["weighted_ebo"] == approx(0.403701, abs=5e-7)
    assert report.summary["ebo"] == approx(sum(column(report, "ebo")))


def test_a_part_of_no_weight_is_not_bought():
    assert column(xlspares.allocate(PLAN_CASES / "weights.csv", budget=20_000), "buy") == [2, 0]


def test_a_small_fleets_best_availability_is_not_its_least_ebo():
    by_ebo, by_availability = (
        xlspares.allocate(
            PLAN_CASES / "small_fleet.csv", budget=29_000, fleet_size=6, objective=aim
        )
        for aim in ("ebo", "availability")
    )
    assert (column(by_ebo, "stock"), column(by_availability, "stock")) == ([2, 7], [3, 4])
    assert by_ebo.summary["availability"] == approx(0.6216, abs=5e-5)
    assert by_availability.summary["availability"] == approx(0.6483, abs=5e-5)
    assert by_availability.summary["ebo_bound"] <= by_ebo.summary["ebo"]


def test_the_availability_objective_needs_a_fleet_and_says_when_it_cannot_tell_plans_apart():
    rows = with_pipelines([50, 2], [100, 1])
    assert "Fleet size" in refusal(xlspares.allocate, rows, budget=10, objective="availability")
    report = xlspares.allocate(rows, budget=10, objective="availability", fleet_size=5)
    assert column(report, "buy") == [0, 10] and warned(report, "Every plan", "0% availability")


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["No-Go", "go if", "GO", None], [1, 0.3, 0.05, 1]),
        (["NOGO", "Go/If", "Vital", "essential", "Desirable"], [1, 0.3, 1, 0.3, 0.05]),
        ([1, 2, 3, "2", 3.0], [1, 0.3, 0.05, 0.3, 0.05]),
        (["V", "E", "D", "High", "Low"], [1, 0.3, 0.05, 1, 0.05]),
        (["100%", "2%", 0.3, 0, "-"], [1, 0.02, 0.3, 0, 1]),
        (["No-Go", "45%", 3], [1, 0.45, 0.05]),
    ],
)
def test_criticality_is_a_class_or_a_percentage(cells, expected):
    assert criticalities(cells) == approx(expected)


@pytest.mark.parametrize("header", ["Criticality (%)", "Criticality %", "Criticality percent"])
def test_under_a_percent_header_small_numbers_are_not_classes(header):
    assert criticalities([100, 3, 2, 1], header) == approx([1, 0.03, 0.02, 0.01])


@pytest.mark.parametrize("header", ["Essentiality", "ESS code", "VED class", "Part criticality"])
def test_criticality_has_other_headers(header):
    assert criticalities([1, 3], header) == approx([1, 0.05])


def test_the_classes_chances_are_settings_and_a_hundred_percent_is_not_a_class():
    chances = {"criticality_no_go": 0.9, "criticality_go_if": "50%", "criticality_go": 0}
    assert criticalities([1, 2, 3], **chances) == approx([0.9, 0.5, 0])
    assert criticalities([1, 0.3], **chances) == approx([1, 0.3])


def test_a_zero_among_numbered_classes_is_queried():
    rows = with_pipelines([1] * 3, [1] * 3, Criticality=[0, 1, 2])
    assert warned(xlspares.allocate(rows, budget=0), "E2", "read as 0%")


def test_criticality_enters_availability_and_weight_does_not():
    rows = with_pipelines([2, 4], [1, 1], Criticality=["No-Go", "Go-If"], Weight=[5, 1])
    summary = xlspares.allocate(rows, budget=0, fleet_size=10).summary
    assert summary["availability"] == approx((1 - 0.2) * (1 - 0.3 * 0.4))
    assert (summary["ebo"], summary["weighted_ebo"]) == approx((6, 10 + 1.2))


@pytest.mark.parametrize("header", ["Weight (kg)", "Weight [lbs]", "Weight (net, g)"])
def test_a_mass_is_not_a_weight(header):
    rows = with_pipelines([2, 2], [1, 1], MQR=[2, 2]) | {header: [900, 0]}
    assert column(xlspares.allocate(rows, budget=4), "buy") == [2, 2]
    assert column(xlspares.budget(rows, budget=2), "weight") == [1, 1]


def test_a_target_keeps_its_own_terms_and_says_what_it_leaves_out():
    path = PLAN_CASES / "weights.csv"
    in_units, weighted = (
        xlspares.allocate(path, **{key: 3}) for key in ("target_ebo", "target_weighted_ebo")
    )
    assert in_units.summary["ebo"] <= 3 and warned(in_units, "Target weighted EBO")
    assert weighted.summary["weighted_ebo"] <= 3 and column(weighted, "buy")[1] == 0
    assert warned(xlspares.allocate(TANG, target_ebo=1, objective="requests"), "is not used")


def test_a_request_is_the_issue_quantity_or_else_the_mean_demand_in_the_history():
    rows = with_history([[0, 100, 0, 300] * 3] * 2 + [[1, 0, 0, 1] * 3], [2] * 3, [1, 1, 10])
    rows["Issue quantity"] = [None, 50, None]
    by_units, by_requests = (
        xlspares.allocate(rows, budget=200, objective=aim) for aim in ("ebo", "requests")
    )
    assert by_units.summary["requests_waiting"] == approx(
        np.sum(np.divide(column(by_units, "ebo"), [200, 50, 1]))
    )
    assert column(by_units, "buy")[2] == 0 < column(by_requests, "buy")[2]
    assert by_requests.summary["requests_waiting"] < by_units.summary["requests_waiting"]


def test_an_issue_quantity_beside_poisson_demand_is_queried():
    rows = with_pipelines([400], [1], Issue_quantity=[200])
    assert warned(xlspares.allocate(rows, budget=1), "E2", "Variance to mean")


@pytest.mark.parametrize("label", ["Objective", "Allocation objective"])
def test_the_objective_can_be_typed_in_a_cell(label):
    rows = [line.split(",") for line in (PLAN_CASES / "small_fleet.csv").read_text().splitlines()]
    report = xlspares.allocate([[label, "availability"], *rows], budget=29_000, fleet_size=6)
    assert column(report, "stock") == [3, 4]
    assert "B1" in refusal(xlspares.allocate, [[label, "uptime"], *rows])


def test_everyday_words_in_a_title_block_are_not_taken_for_settings():
    rows = [["Objective", "Keep the squadron flying"], ["Count", 3], [*TANG[0], "MQR"]]
    rows += [[*row, 1] for row in TANG[1:]]
    assert warned(xlspares.allocate(rows, budget=1), "B1", "remark")
    assert warned(xlspares.budget(rows), "B2", "remark")


def test_a_weight_beside_its_unit_is_a_mass_and_one_that_looks_like_masses_is_queried():
    rows = with_pipelines([2, 2], [1, 1], Weight=[45.3, 0.05])
    beside = xlspares.allocate(rows | {"Weight Unit": ["KG", "KG"]}, budget=4)
    assert column(beside, "buy") == [2, 2] and warned(beside, "E1", '"Weight Unit"', "Weighting")
    assert warned(xlspares.allocate(rows, budget=4), "E2", "look like masses")
    rows["Weighting"] = rows.pop("Weight")
    assert xlspares.allocate(rows | {"Weight Unit": ["KG", "KG"]}, budget=4).warnings == ()
