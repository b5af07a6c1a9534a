"""Reorder levels, against Hadley and Whitin's values, enumeration and a simulation."""

import heapq
import itertools

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import xlspares
from tests.cases import PLAN_CASES, column, refusal, warned, with_history, with_pipelines
from tests.workbook.books import save_sheets

THREE = {
    "Part number": ["A", "B", "C"],
    "Unit cost": [40, 900, 5],
    "Demand per year": [24, 6, 40],
    "Lead time (years)": [0.25, 0.5, 0.2],
    "Order quantity": [10, 1, 25],
}


def only(**options):
    columns = {key: [options.pop(key)] for key in list(options) if key[0].isupper()}
    pipeline = options.pop("pipeline", 6)
    return xlspares.reorder(with_pipelines([pipeline], [40], **columns), **options).tables["plan"][
        0
    ]


def test_the_measures_are_the_means_over_the_positions():
    row = only(Order_quantity=10, fill_rate=0.9)
    assert (row["reorder_point"], row["max_stock"]) == (6, 16)
    assert (row["ebo"], row["fill_rate"]) == approx((0.118098, 0.903652), abs=1e-6)
    assert row["protection_achieved"] == approx(stats.poisson(6).cdf(range(7, 17)).mean())
    assert [only(Order_quantity=10, fill_rate=x)["reorder_point"] for x in (0.95, 0.98)] == [8, 9]


@pytest.mark.parametrize(
    ("columns", "quantity"),
    [
        ({}, 17),
        ({"Pack_size": 5}, 15),
        ({"Minimum_order": 30}, 30),
        ({"Order_cost": 240}, 34),
        ({"Holding_cost_per_year": 45}, 8),
        ({"Order_quantity": 7, "Pack_size": 5}, 10),
    ],
)
def test_the_quantity_is_economic_and_orderable(columns, quantity):
    assert only(pipeline=24, order_cost=60, **columns)["order_quantity"] == quantity


def test_with_no_order_cost_the_quantity_is_the_least_orderable():
    assert [only(**rules)["order_quantity"] for rules in ({}, {"Pack_size": 4, "MOQ": 9})] == [
        1,
        12,
    ]


def test_the_least_value_for_a_fleet_fill_rate():
    report = xlspares.reorder(THREE, fill_rate=0.95)
    assert column(report, "reorder_point") == [12, 2, 18]
    summary = report.summary
    assert (summary["status"], summary["stock_value"]) == ("optimal", 3795)
    assert summary["fill_rate"] == approx(0.950034, abs=1e-6)
    # Each part alone needs reorder points of 8, 6 and 8.
    assert summary["same_rate_stock_value"] == 40 * 18 + 900 * 7 + 5 * 33


def test_a_protection_level_needs_no_price():
    path, flying = (
        PLAN_CASES / "protection_no_price.csv",
        {"fleet_size": 20, "hours_per_year": 3000},
    )
    report = xlspares.reorder(path, **flying)
    assert (column(report, "max_stock"), report.summary["stock_value"]) == ([5], None)
    assert "needs the Unit cost" in refusal(xlspares.reorder, path, fill_rate=0.9, **flying)
    assert only(pipeline=1.643836, protection=0.995)["max_stock"] == 6


def test_a_parts_own_level_wins_over_its_classs_and_that_over_the_general_one():
    rows = with_pipelines(
        [5] * 4,
        [1] * 4,
        Criticality=["No-Go", "No-Go", "Go", "Go-If"],
        Protection_level=[0.5, *[None] * 3],
    )
    report = xlspares.reorder(rows, protection=0.9, protection_no_go=0.99, protection_go=0.7)
    assert column(report, "max_stock") == stats.poisson(5).ppf([0.5, 0.99, 0.7, 0.9]).tolist()


def test_a_protection_is_a_floor_beside_a_fill_rate():
    report = xlspares.reorder(THREE, fill_rate=0.95, protection=0.9)
    assert min(column(report, "protection_achieved")) >= 0.9
    assert report.summary["fill_rate"] >= 0.95 and report.summary["stock_value"] > 3795


@pytest.mark.parametrize(
    ("stock", "owed", "order"), [(9, 0, 0), (8, 0, 10), (0, 1, 10), (0, 2, 20)]
)
def test_enough_lots_are_ordered_to_get_above_the_reorder_point(stock, owed, order):
    assert (
        only(Order_quantity=10, Current_stock=stock, Owed=owed, fill_rate=0.95)["order_now"]
        == order
    )


def fill_rates(mean, ratio, quantity, points):
    """From the distributions of the units due and of a lot, with no formula of ours."""
    counts = np.arange(400)
    due, ahead = stats.poisson(mean).pmf(counts), 1.0 * (counts == 0)
    if ratio > 1:
        due = stats.nbinom(mean / (ratio - 1), 1 / ratio).pmf(counts)
        lot = stats.logser(1 - 1 / ratio)
        ahead = (1 - np.cumsum(lot.pmf(counts))) / lot.mean()
    filled = np.append(0, np.cumsum(np.convolve(due, ahead)))
    return np.array([filled[point + 1 : point + 1 + quantity].mean() for point in points])


def random_list(rng, count, most):
    mean, price = rng.uniform(0.2, most, count), rng.integers(1, 60, count) ** 2
    ratio, quantity = rng.choice([1, 1, 2.5], count), rng.choice([1, 1, 3, 8], count)
    days = rng.choice([30, 90, 365], count)
    rows = with_pipelines(mean * 365 / days, price, Variance_to_mean=ratio, Order_quantity=quantity)
    rows["Lead time (years)"] = days / 365
    points = np.arange(-1, int(2 * most) + 24)
    share = mean / days / np.sum(mean / days)
    filled = [
        w * fill_rates(*part, points) for w, *part in zip(share, mean, ratio, quantity, strict=True)
    ]
    return rows, np.array(filled), price[:, None] * (points + quantity[:, None])


@pytest.mark.parametrize("seed", range(30))
def test_small_lists_match_enumeration(seed):
    rng = np.random.default_rng(seed)
    rows, filled, value = random_list(rng, 3, (3, 12)[seed % 2])
    target = rng.choice([0.3, 0.6, 0.85, 0.95, 0.99])
    totals, values = (sum(np.ix_(*table)) for table in (filled, value))
    summary = xlspares.reorder(rows, fill_rate=target).summary
    assert (summary["status"], summary["stock_value"]) == (
        "optimal",
        values[totals >= target].min(),
    )


@pytest.mark.parametrize("target", [0.7, 0.96])
def test_a_longer_list_matches_an_integer_program(target):
    rows, filled, value = random_list(np.random.default_rng(1), 20, 30)
    one_each = optimize.LinearConstraint(np.kron(np.eye(20), np.ones(value.shape[1])), 1, 1)
    enough = optimize.LinearConstraint(1e4 * filled.ravel(), 1e4 * target)
    best = optimize.milp(
        value.ravel(), integrality=1, constraints=[one_each, enough], options={"mip_rel_gap": 0}
    )
    assert xlspares.reorder(rows, fill_rate=target).summary["stock_value"] == approx(best.fun)


def simulated_fill_rate(row, ratio, scheduled, years):
    rng, lead = np.random.default_rng(0), row["resupply_days"] / 365
    lots = stats.logser(1 - 1 / ratio) if ratio > 1 else stats.binom(1, 1)
    times = rng.uniform(0, years, rng.poisson((row["rate"] - scheduled) * years / lots.mean()))
    events = [*zip(times, lots.rvs(len(times), random_state=rng).tolist(), strict=True)]
    events += ((n / scheduled, 1) for n in range(scheduled * years))
    net = position = row["max_stock"]
    arrivals, issued = [], 0
    for time, units in sorted(events):
        while arrivals and arrivals[0] <= time:
            heapq.heappop(arrivals)
            net += row["order_quantity"]
        issued += min(max(net, 0), units)
        net, position = net - units, position - units
        while position <= row["reorder_point"]:
            position += row["order_quantity"]
            heapq.heappush(arrivals, time + lead)
    return issued / sum(units for _, units in events)


@pytest.mark.parametrize(
    ("ratio", "quantity", "scheduled"), [*itertools.product([1, 6], [1, 12], [0]), (3, 5, 15)]
)
def test_a_simulation_of_the_policy_gives_the_predicted_fill_rate(ratio, quantity, scheduled):
    rows = with_pipelines([40], [1], Variance_to_mean=[ratio], Order_quantity=[quantity])
    rows |= {"Lead time (years)": [0.25], "Scheduled removals per year": [scheduled]}
    (row,) = xlspares.reorder(rows, fill_rate=0.85).tables["plan"]
    assert simulated_fill_rate(row, ratio, scheduled, 4000) == approx(row["fill_rate"], abs=0.008)


def test_the_lists_own_levels_are_measured_beside_ours():
    rows = {**THREE, "Min": [6, 4, None], "Max": [16, 4, None]}
    report = xlspares.reorder(rows, fill_rate=0.95)
    own = [0.903652, stats.poisson(3).cdf(3), 0]
    assert column(report, "own_fill_rate") == approx(own, abs=1e-6)
    assert report.summary["own_stock_value"] == 40 * 16 + 900 * 4
    assert column(report, "part_number", "changes") == ["C", "B", "A"]


def test_levels_that_are_saved_load_back(tmp_path):
    rows = {key: values for key, values in THREE.items() if key != "Order quantity"}
    first = xlspares.reorder(rows, fill_rate=0.8, order_cost=9, out=tmp_path / "levels.csv")
    assert -1 in column(first, "reorder_point")
    again = xlspares.reorder(rows, fill_rate=0.8, with_=tmp_path / "levels.csv")
    assert again.summary["own_fill_rate"] == approx(first.summary["fill_rate"])
    assert again.summary["own_stock_value"] == first.summary["stock_value"]


HEADER = ["P/N", "Price", "Demand per year", "Lead time (days)", "Min", "Max"]


@pytest.mark.parametrize(
    ("more", "settings", "runs"),
    [
        ({}, [], False),
        ({"Order cost": None}, [["Target fill rate", None]], False),
        ({"Service level": 0.9, "Fixed cost": 5}, [["Fleet size", 3]], False),
        ({"Order cost": 5}, [], True),
        ({}, [["Protection level", "98%"]], True),
    ],
)
def test_fill_runs_it_only_when_asked(tmp_path, more, settings, runs):
    parts = [[*HEADER, *more], ["A", 10, 12, 30, 1, 4, *more.values()]]
    path = save_sheets(tmp_path / "a.xlsx", Parts=parts, Settings=settings)
    assert list(xlspares.fill(path)) == ["allocate", "reorder"][: 1 + runs]
    assert "reorder" in xlspares.fill(path, fill_rate=0.9)


def test_fill_plans_a_list_with_no_prices(tmp_path):
    path, flying = (
        PLAN_CASES / "protection_no_price.csv",
        {"fleet_size": 20, "hours_per_year": 3000},
    )
    assert list(xlspares.fill(path, out=tmp_path / "a.xlsx", **flying)) == ["reorder"]


def test_odd_parts_get_sound_levels():
    rows = with_pipelines([0, 5, 5, 5], [10, 0, 10, 10])
    rows["Lead time (years)"] = [1, 1, 0, 1]
    report = xlspares.reorder(rows, fill_rate=0.9)
    assert column(report, "max_stock")[:3] == [0, 9, 0]
    assert report.summary["fill_rate"] >= 0.9 and warned(report, "zero price")


def test_a_part_that_is_not_in_use_is_not_ordered_unless_the_target_needs_it():
    rows = with_history([[9, 11] * 12, [0] * 24], [1, 1], [100, 0.01])
    assert column(xlspares.reorder(rows, fill_rate=0.9), "order_now")[1] == 0
    report = xlspares.reorder(rows, fill_rate=0.9999)
    assert report.summary["fill_rate"] >= 0.9999 and warned(report, "limit is lifted")


def test_the_manufacturers_list_runs_untouched(shared_data):
    report = xlspares.reorder(shared_data / "manufacturer_3451_parts.xlsx", fill_rate=0.95)
    assert (report.summary["status"], report.summary["fill_rate"]) == ("optimal", approx(0.95))
    assert 'fixed cost per order (Euro)" (column D) as Order cost' in " ".join(report.reading)
    assert min(column(report, "order_quantity")[:3]) >= 10


def test_with_no_goal_a_dear_part_is_protected_too():
    report = xlspares.reorder(with_pipelines([90, 2], [0.5, 45_000]))
    assert column(report, "max_stock") == stats.poisson([90, 2]).ppf(0.95).tolist()


@pytest.mark.parametrize(("scrap", "quantity"), [(0, 1), (0.25, 6)])
def test_only_scrapped_units_are_bought_in_lots(scrap, quantity):
    rows = with_pipelines([120], [3000], Scrap_rate=[scrap], Current_stock=[4])
    rows["Repair time (days)"] = [10]
    (row,) = xlspares.reorder(rows, protection=0.95, order_cost=500).tables["plan"]
    assert row["order_quantity"] == quantity
    assert scrap or 4 + row["order_now"] == stats.poisson(120 * 10 / 365).ppf(0.95)


def test_a_shelf_life_limits_the_quantity():
    rows = with_pipelines([12], [2]) | {"Shelf life (months)": [6.1]}
    report = xlspares.reorder(rows, fill_rate=0.95, order_cost=100)
    assert column(report, "order_quantity") == [3] and warned(report, "outlast its shelf life")


def test_the_lists_own_levels_order_whole_packs():
    rows = with_pipelines([6], [1], Min=[6], Max=[8], Pack_size=[10])
    assert xlspares.reorder(rows).summary["own_fill_rate"] == approx(0.903652, abs=1e-6)


def test_one_old_issue_is_not_stocked_twice_over_and_its_order_is_marked():
    rows = with_history([[0, 5000] + [0] * 100, [9, 11] * 51], [1, 1], [0.01, 100])
    report = xlspares.reorder(rows, fill_rate=0.6)
    assert column(report, "reorder_point")[0] <= 5000
    marked = {row["part_number"]: row["check"] for row in report.tables["orders"] if row["check"]}
    assert list(marked) == column(report, "part_number")[:1]


def test_a_protected_part_with_an_empty_shelf_is_named():
    report = xlspares.reorder(with_pipelines([0.08], [200], MOQ=[25]), protection=0.99)
    assert column(report, "order_now") == [0] and warned(report, "waits a whole resupply time")
    assert "Type 99.999% or less" in refusal(xlspares.reorder, THREE, protection=1)


def test_orders_a_year_are_the_units_used_up_over_the_order_quantity():
    rows = {
        "Part number": ["A", "B", "C"],
        "Unit cost": [1, 1, 1],
        "Demand per year": [120, 40, 50],
        "Lead time (days)": [10, 10, 10],
        "Order quantity": [30, 5, None],
        "Repair time (days)": [None, 10, 10],
        "Scrap rate": [None, 0.25, 0],
    }
    assert xlspares.reorder(rows).tables["comparison"][0]["orders"] == 120 / 30 + 40 * 0.25 / 5


def test_a_part_that_is_always_repaired_is_topped_up_in_whole_packs():
    row = only(pipeline=2, protection=0.95, Pack_size=4, **{"Repair time (years)": 1})
    assert (row["max_stock"], row["order_now"]) == (stats.poisson(2).ppf(0.95), 8)


def test_a_part_with_a_zero_price_is_stocked_to_the_target_by_itself():
    report = xlspares.reorder(with_pipelines([2, 2], [0, 10]), fill_rate=0.9)
    assert column(report, "reorder_point")[0] == stats.poisson(2).ppf(0.9)
