import numpy as np
import pytest
from pytest import approx

import xlspares
from tests.cases import TANG, TANG_STOCK, column, refusal, warned, with_pipelines
from tests.planners.network import enumeration as reference
from tests.planners.network.enumeration import as_rows
from xlspares.models.network import search
from xlspares.planners.examples import depot_and_bases

FIVE_BASES = {
    ("A", "D"): {"price": 1, "repair": 0.02531},
    **{
        ("A", f"B{n}"): {"price": 1, "rate": 23.2, "kept": 0.2, "repair": 0.01, "ship": 0.01}
        for n in range(5)
    },
}
METRIC = [3.508768, 2.604255, 1.924018, 1.507167, 1.246924, 0.965771, 0.574329, 0.326939, 0.205952]
VARI_METRIC = [*METRIC[:4], 1.251053, 0.986236, 0.605843, 0.361048, 0.226598]


def random_network(seed, units=2, bases=2, subs=0):
    chance, network = np.random.default_rng(seed), {}
    sites = ["D", *(f"B{n}" for n in range(bases))]
    aircraft = chance.integers(4, 12, len(sites))
    for unit in range(units):
        for member in range(1 + subs * (unit == 0 or units > 2)):
            price = int(chance.integers(4, 9) if member == 0 else chance.integers(2, 5))
            link = (
                {"parent": f"U{unit}.0", "share": chance.uniform(0.4, 1) / subs} if member else {}
            )
            for index, site in enumerate(sites):
                row = {
                    "price": price,
                    "repair": chance.uniform(0.03, 0.2),
                    "held": int(chance.random() < 0.15),
                    **link,
                }
                row |= (
                    {"kept": chance.choice([0, 0.3, 0.7, 1]), "ship": chance.uniform(0.01, 0.06)}
                    if index
                    else {}
                )
                if not member and (index or seed % 3 == 0):
                    row |= {"rate": chance.uniform(1, 6), "aircraft": aircraft[index]}
                network[f"U{unit}.{member}", site] = row
    return network


def stock_of(report):
    return {(row["part_number"], row["site"]): row["stock"] for row in report.tables["plan"]}


@pytest.mark.parametrize(("model", "expected"), [("metric", METRIC), ("vari-metric", VARI_METRIC)])
def test_five_bases_at_every_stock(model, expected):
    reports = [
        xlspares.network(as_rows(FIVE_BASES), budget=units, model=model) for units in range(9)
    ]
    assert [report.summary["ebo"] for report in reports] == approx(expected, abs=5e-7)
    assert [column(report, "stock")[0] for report in reports] == [0, 1, 2, 3, 3, 2, 1, 2, 3]
    assert {report.summary["status"] for report in reports} == {"optimal"}


@pytest.mark.parametrize(("model", "ebo"), [("metric", 0.055889), ("vari-metric", 0.193631)])
def test_two_sub_parts_at_one_site(model, ebo):
    sub = {"price": 1, "repair": 1, "held": 10, "parent": "A", "share": 0.5}
    network = {
        ("A", "D"): {"price": 1, "rate": 16, "repair": 1 / 16, "held": 4},
        ("S", "D"): sub,
        ("T", "D"): sub,
    }
    row = xlspares.network(as_rows(network), budget=0, model=model).tables["plan"][0]
    assert (row["pipeline"], row["ebo"]) == approx((1.851728, ebo), abs=5e-7)
    if model == "vari-metric":
        assert row["pipeline"] * row["variance_to_mean"] == approx(3.467836, abs=5e-7)


def test_one_site_gives_tangs_plan():
    rows = [["Site", *TANG[0][:3], "Repair time (years)"], *(["Base", *row] for row in TANG[1:])]
    assert column(xlspares.network(rows, budget=330_000), "stock") == TANG_STOCK


@pytest.mark.parametrize(
    "goal", [{"budget": 4000}, {"target_ebo": 1.5}, {"target_availability": 0.9}, {}]
)
def test_one_site_gives_what_allocate_gives(goal):
    chance = np.random.default_rng(1)
    rows = with_pipelines(
        chance.uniform(0.1, 6, 25),
        chance.integers(5, 200, 25),
        Stock=chance.integers(0, 3, 25),
        QPA=chance.integers(1, 4, 25),
    )
    alone = xlspares.allocate(rows, fleet_size=12, **goal)
    rows |= {
        "Repair time (years)": rows.pop("Lead time (years)"),
        "Site": ["Base"] * 25,
        "Aircraft": [12] * 25,
    }
    report = xlspares.network(rows, **goal)
    assert column(report, "stock") == column(alone, "stock")
    for key in ("status", "cost", "ebo", "availability"):
        assert report.summary[key] == approx(alone.summary[key])


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(
    "shape",
    [{}, {"units": 1, "subs": 1}, {"units": 1, "bases": 1, "subs": 2}, {"bases": 1, "subs": 1}],
    ids=str,
)
def test_small_networks_match_enumeration_at_every_budget(seed, shape):
    network, vari = random_network(seed, **shape), seed % 2 == 0
    plans = [(cost, sum(each.values())) for cost, each in reference.every_plan(network, 23, vari)]
    model = "vari-metric" if vari else "metric"
    for budget in range(2, 24, 3):
        report = xlspares.network(as_rows(network), budget=budget, model=model)
        best = min(ebo for cost, ebo in plans if cost <= budget)
        assert (report.summary["ebo"], report.summary["status"]) == (approx(best), "optimal")
        assert sum(reference.backorders(network, stock_of(report), vari).values()) == approx(best)
    target = best * 1.3
    cheapest = xlspares.network(as_rows(network), target_ebo=target, model=model).summary
    assert (cheapest["cost"], cheapest["status"]) == (
        min(cost for cost, ebo in plans if ebo <= target),
        "optimal",
    )


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("shape", [{}, {"bases": 1, "subs": 1}], ids=str)
def test_criticality_weight_and_what_is_owed_match_enumeration(seed, shape):
    network, worth = random_network(seed, **shape), {"U0.0": [20, 0.1][seed % 2], "U1.0": 0.3}
    network["U0.0", "D"]["weight"], network["U1.0", "B0"]["criticality"] = worth["U0.0"], "Go-If"
    network["U1.0", "B0"]["owed"] = 2
    plans = [
        (cost, sum(worth[part] * ebo for (part, _), ebo in each.items()), sum(each.values()))
        for cost, each in reference.every_plan(network, 23)
    ]
    for budget in (5, 14, 23):
        summary = xlspares.network(as_rows(network), budget=budget).summary
        best = min(loss for cost, loss, _ in plans if cost <= budget)
        assert (summary["weighted_ebo"], summary["status"]) == (approx(best), "optimal")
        assert summary["ebo_bound"] <= min(ebo for cost, _, ebo in plans if cost <= budget) + 1e-9
    cheapest = xlspares.network(as_rows(network), target_weighted_ebo=1.3 * best).summary
    assert cheapest["cost"] == min(cost for cost, loss, _ in plans if loss <= 1.3 * best)


@pytest.mark.parametrize("goal", [{"budget": 900}, {"target_availability": 0.93}, {}])
def test_one_site_gives_what_allocate_gives_with_criticality_and_with_rivets(goal):
    rows = with_pipelines(
        [400, 4, 3, 2], [0.01, 100, 70, 90], Criticality=[3, 1, 2, 1], Weight=[2, 1, 1, 3]
    )
    alone = xlspares.allocate(rows, fleet_size=12, **goal)
    rows["Repair time (years)"] = rows.pop("Lead time (years)")
    report = xlspares.network(rows | {"Site": ["Base"] * 4, "Aircraft": [12] * 4}, **goal)
    assert column(report, "stock")[1:] == column(alone, "stock")[1:]
    assert report.summary["availability"] == approx(alone.summary["availability"], abs=1e-4)


def test_with_no_goal_a_network_does_not_buy_only_its_rivets():
    dear = {("B", site): row | {"price": 5e4} for (_, site), row in FIVE_BASES.items()}
    cheap = {key: row | {"rate": 100 * row.get("rate", 0)} for key, row in FIVE_BASES.items()}
    report = xlspares.network(as_rows(cheap | dear))
    assert sum(column(report, "stock")[6:]) >= 3 and "usual rule" in report.notice


def test_a_part_whose_rows_disagree_about_its_criticality_is_refused():
    network = random_network(0)
    network["U0.0", "D"]["criticality"], network["U0.0", "B0"]["criticality"] = "Go", "No-Go"
    assert "Make them agree" in refusal(xlspares.network, as_rows(network), budget=1)


@pytest.mark.parametrize("seed", [1, 2, 4, 5])
def test_an_availability_target_is_met_at_the_least_cost(seed):
    network, plans = random_network(seed), []
    for cost, each in reference.every_plan(network, 32):
        plans.append((cost, reference.availability(network, each)))
    target = max(up for _, up in plans) - 0.01
    summary = xlspares.network(as_rows(network), target_availability=target).summary
    assert summary["availability"] >= target
    assert (
        summary["cost_bound"] <= summary["cost"] == min(cost for cost, up in plans if up >= target)
    )


@pytest.mark.parametrize("seed", range(3))
def test_without_the_full_search_the_plan_is_near_the_best_and_the_bound_holds(seed, monkeypatch):
    rows = as_rows(random_network(seed, units=4, bases=2, subs=2))
    best = xlspares.network(rows, budget=110).summary
    monkeypatch.setattr(search, "_WORK_IN_ALL", 1500)
    local = xlspares.network(rows, budget=110).summary
    assert best["status"] == "optimal"
    assert local["ebo_bound"] <= best["ebo"] <= local["ebo"] * (1 + 1e-9) <= 1.04 * best["ebo"]


@pytest.mark.parametrize("seed", [0, 1])
def test_a_simulated_network_has_the_predicted_backorders_within_five_percent(seed):
    network = random_network(seed, units=2, bases=3, subs=2)
    report = xlspares.network(as_rows(network), budget=45)
    assert reference.simulate(network, stock_of(report), 6000, seed) == approx(
        report.summary["ebo"], rel=0.05
    )


def test_the_saving_is_against_the_best_plan_with_an_empty_depot():
    summary = xlspares.network(as_rows(FIVE_BASES), budget=8).summary
    stocks = (
        {key: 0 if key[1] == "D" else (units + int(key[1][1])) // 5 for key in FIVE_BASES}
        for units in range(30)
    )
    alone = next(
        sum(s.values())
        for s in stocks
        if sum(reference.backorders(FIVE_BASES, s).values()) <= summary["ebo"]
    )
    assert (summary["bases_alone_cost"], summary["saving"]) == (alone, alone - 8)


def test_the_tables_add_up():
    report = xlspares.network(depot_and_bases.rows(), budget=900_000)
    sites = [row for row in report.tables["sites"] if row["aircraft"]]
    assert sum(row["availability"] * row["aircraft"] for row in sites) / 24 == approx(
        report.summary["availability"]
    )
    assert sum(column(report, "ebo")) == approx(report.summary["ebo"])
    assert sum(column(report, "cost", "sites")) == report.summary["cost"]
    assert sum(column(report, "stock", "stock_by_site")) == sum(column(report, "stock"))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {(i, "Supplied by"): "Depo" for i in (1, 4, 7)},
            ["C3", "rows 3, 6 and 9", "unknown supplier"],
        ),
        ({(i, "Parent part"): "X" for i in (3, 4, 5)}, ["rows 5, 6 and 7", "unknown parent"]),
        ({(0, "Supplied by"): "B0"}, ["cycle in rows 2 and 3"]),
        ({(0, "Parent part"): "U0.1"}, ["cycle in rows 2 and 5"]),
        ({(i, "Failure share"): 0.6 for i in range(3, 9)}, ["rows 5 and 8", "120.0%"]),
        ({(i, "Parent part"): "U0.1" for i in (6, 7, 8)}, ["three levels"]),
        ({(1, "Unit cost"): 99}, ["D3", "row 2"]),
        (
            {(1, "Ship time (years)"): None, (1, "Repaired on site"): 0.5},
            ["H3", "Ship time is blank"],
        ),
        ({(0, "Part number"): "Other", (1, "Repaired on site"): 0.5}, ["no row there"]),
    ],
)
def test_a_broken_network_is_refused_by_its_rows(changes, words):
    rows = as_rows(random_network(1, units=1, subs=2))
    for (index, header), value in changes.items():
        rows[index][header] = value
    message = refusal(xlspares.network, rows, budget=10)
    assert all(word in message for word in words), message


def test_demand_typed_at_a_depot_with_no_aircraft_is_queried():
    rows = as_rows(FIVE_BASES)
    rows[0]["Demand per year"] = 92.8
    assert warned(xlspares.network(rows, budget=1), "depot's own aircraft")


def test_depot_columns_give_the_plan_of_depot_rows():
    header = ["Site", "P/N", "Price", "Demand per year", "Ship time (days)"]
    bases = [[site, part, 100, 20, 4] for part in "AB" for site in ("North", "South")]
    by_column = [[*header, "Depot TAT (days)", "Depot stock"], *([*row, 30, 2] for row in bases)]
    by_row = [
        [*header, "Supplied by", "Repair time (days)", "Current stock"],
        *([*row, "Depot", None, 0] for row in bases),
        *(["Depot", part, None, None, None, None, 30, 2] for part in "AB"),
    ]
    found, right = (xlspares.network(rows, budget=700) for rows in (by_column, by_row))
    assert (found.summary["ebo"], column(found, "buy")) == (
        right.summary["ebo"],
        column(right, "buy"),
    )
    by_column[2][5] = 31
    assert "F3: Another of this part's rows gives the depot 30" in refusal(
        xlspares.network, by_column, budget=0
    )
