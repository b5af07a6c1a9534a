"""Demand from history and from the flying. The lists in data/demand are made up."""

import csv
import datetime as dt

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import xlspares
from benchmarks.histories import made_up
from tests.cases import PLAN_CASES, column, refusal, warned, with_history
from tests.workbook.books import save_sheets

MONTHS = [f"{2021 + n // 12}-{n % 12 + 1:02}" for n in range(24)]
HOURS = [500] * 12 + [1500] * 12
FLOWN = [["P/N", "Price", "Lead time (days)", *MONTHS], ["A", 5000, 90, *[1] * 12, *[3] * 12]]
PLANNED = {"fleet_size": 30, "hours_per_year": 1200}


def rows_of(name):
    return list(
        csv.reader((PLAN_CASES.with_name("demand") / f"{name}.csv").read_text().splitlines())
    )


def plan(name, **options):
    report = xlspares.allocate(rows_of(name), **options)
    return report, {row["part_number"]: row for row in report.tables["plan"]}


def test_a_part_drawn_in_lots_is_forecast_and_stocked_near_its_record():
    _, parts = plan("bulk_parts", budget=5000)
    assert parts["RIVET-0"]["rate"] == approx(200, rel=0.15)
    assert parts["RIVET-0"]["stock"] <= 1000
    assert any(row["stock"] for name, row in parts.items() if name.startswith("VALVE"))


def test_runs_of_blanks_get_a_warning_and_can_be_left_out():
    report, _ = plan("blanks", demand="poisson")
    assert column(report, "rate") == approx([24, 6, 6])
    assert warned(report, "NEW and CUT", "--blanks")
    for model in ("poisson", "auto"):
        assert column(plan("blanks", demand=model, blanks="missing")[0], "rate") == approx(
            [24] * 3, rel=0.03
        )
    assert not warned(plan("blanks", blanks="zero")[0], "blanks at one end")


def test_blanks_before_a_first_entry_are_no_zeros_where_zeros_are_typed():
    new = plan("new_part", target_ebo=1)[1]["NEW"]
    assert (new["rate"], new["recorded_rate"]) == approx((60, 60), rel=0.07)
    assert new["demand_note"] == "No record before 2025-01"


def test_a_part_that_stepped_up_is_forecast_from_its_present_level():
    new = plan("new_part", target_ebo=1, blanks="zero")[1]["NEW"]
    assert new["rate"] == approx(60, rel=0.07)
    assert new["demand_note"] == "Stepped up in 2025-01"


def test_a_part_that_stopped_gets_few_and_a_note():
    report, parts = plan("dead_part", target_ebo=1)
    assert parts["OLD"]["stock"] <= 3 and 0 < parts["OLD"]["rate"] < 2
    assert parts["OLD"]["demand_note"] == "Stopped: no removals since 2024-01"
    assert warned(report, "OLD", "clearly stopped")


@pytest.mark.parametrize(
    "odd",
    [[5] * 36 + [0] * 24, [0] * 59 + [10_000], [0, 900, 3] * 20, [*range(60)], [400] * 60],
    ids=["stopped", "one huge order", "erratic", "growing", "fast"],
)
def test_one_odd_part_does_not_move_the_others(odd):
    others = rows_of("dead_part")[:-1]
    alone, beside = (
        xlspares.allocate(r, budget=0) for r in (others, [*others, ["X", 100, 90, *odd]])
    )
    for key, change in (("rate", 0.05), ("variance_to_mean", 0.08)):
        assert column(beside, key)[:-1] == approx(column(alone, key), rel=change)


def test_every_forecast_far_from_its_record_has_a_reason():
    demand, lead, price = made_up(400, True, "each part", 0)
    report = xlspares.allocate(with_history(demand, lead, price), budget=0)
    far = [
        r
        for r in report.tables["plan"]
        if not r["recorded_rate"] / 2 <= r["rate"] <= 2 * r["recorded_rate"]
    ]
    assert far and all(row["demand_note"] for row in far)


@pytest.mark.parametrize(("lot", "orders"), [(1, 30), (200, 0.15), (10, 3)])
def test_a_lead_time_shorter_than_a_period_keeps_the_lots_whole(lot, orders):
    demand = lot * np.random.default_rng(0).poisson(orders, (200, 48))
    report = xlspares.allocate(with_history(demand, [0.1] * 200, [1] * 200), budget=0)
    # Orders that are Poisson in time have this variance to mean over any length of it.
    assert np.median(column(report, "variance_to_mean")) == approx(lot, rel=0.1)
    assert np.mean(column(report, "pipeline")) == approx(0.1 * demand.mean(), rel=0.12)


def test_a_plan_that_mostly_buys_beyond_the_recorded_use_says_so():
    demand = np.zeros((3, 24))
    demand[:, 5] = 20
    assert warned(
        xlspares.allocate(with_history(demand, [3] * 3, [1] * 3), budget=200), "whole history used"
    )


@pytest.mark.parametrize("period", [None, "month", "day"])
def test_a_log_counts_only_the_days_that_it_covers(period):
    log = [["P/N", "Date"], *(["A", dt.date(2023, 1, 15) + dt.timedelta(n)] for n in range(59))]
    for model in ("poisson", "auto"):
        report = xlspares.allocate(
            [r[:3] for r in FLOWN], removals=log, history_period=period, demand=model
        )
        assert column(report, "rate") == approx([365], rel=0.01)


@pytest.mark.parametrize(
    ("name", "fleet", "hours", "rate"),
    [
        ("fleet_hours_row", 30, 1200, 72),
        ("hours_and_removals", 15, 1200, 12),
        ("operating_hours", 10, 2000, 15),
        ("per_1000_hours", 20, 2500, 50),
    ],
)
@pytest.mark.parametrize("model", ["auto", "poisson"])
def test_demand_follows_the_flying(name, fleet, hours, rate, model):
    for times in (1, 2):
        report, _ = plan(name, fleet_size=times * fleet, hours_per_year=hours, demand=model)
        assert column(report, "rate") == approx([times * rate])
    assert warned(report, "for each fitted unit") == (name == "per_1000_hours")
    assert len(report.warnings) <= (name == "per_1000_hours")


def test_changes_in_the_flying_are_not_taken_for_lumps_or_steps():
    rng = np.random.default_rng(0)
    demand = rng.poisson(np.outer(np.full(100, 0.01), HOURS))
    rows = [FLOWN[0], ["Fleet flight hours", None, None, *HOURS]]
    report = xlspares.allocate(
        [*rows, *([f"P{i}", 1, 30, *d] for i, d in enumerate(demand))], **PLANNED
    )
    assert np.mean(column(report, "rate")) == approx(360, rel=0.02)
    assert np.median(column(report, "variance_to_mean")) < 1.6
    assert not any(column(report, "demand_note"))


@pytest.mark.parametrize(
    "sheet",
    [
        [["Month", "Hours"], *zip(MONTHS, HOURS, strict=True)],
        [["Month", "Hours"], *zip(MONTHS[::-1], HOURS[::-1], strict=True), ["Total", 24_000]],
        [
            ["Date", "Flight hours"],
            *([dt.date(int(m[:4]), int(m[5:]), 28), h] for m, h in zip(MONTHS, HOURS, strict=True)),
        ],
        [
            ["Year", "Month", "Tail", "FH"],
            *(
                [m[:4], int(m[5:]), t, h / 2]
                for m, h in zip(MONTHS, HOURS, strict=True)
                for t in "AB"
            ),
        ],
        [["Tail", *MONTHS], *([tail, *np.divide(HOURS, 2)] for tail in "AB"), ["Total", *HOURS]],
        [["Year", "Hours"], [2021, 6000], [2022, 18_000]],
    ],
    ids=["months", "newest first", "dates", "by tail", "wide", "years"],
)
def test_a_flying_hours_sheet_serves_as_the_row_does(tmp_path, sheet):
    path = save_sheets(tmp_path / "a.xlsx", Parts=FLOWN, **{"Flying hours": sheet})
    assert column(xlspares.fill(path, demand="poisson", **PLANNED)["allocate"], "rate") == approx(
        [72]
    )


def test_a_log_follows_a_flying_hours_sheet(tmp_path):
    log = [
        ["P/N", "Date", "Qty"],
        *(["A", f"{m}-01", h / 500] for m, h in zip(MONTHS, HOURS, strict=True)),
    ]
    hours = {"Flying hours": [["Month", "Hours"], *zip(MONTHS, HOURS, strict=True)]}
    path = save_sheets(tmp_path / "a.xlsx", Parts=[r[:3] for r in FLOWN], Removals=log, **hours)
    assert column(xlspares.allocate(path, **PLANNED), "rate") == approx([72], rel=0.01)


def test_hours_that_do_not_cover_the_history_are_named(tmp_path):
    hours = {"Flying hours": [["Month", "Hours"], *zip(MONTHS[1:], HOURS[1:], strict=True)]}
    report = xlspares.allocate(save_sheets(tmp_path / "a.xlsx", Parts=FLOWN, **hours), **PLANNED)
    assert warned(report, "no hours for 2021-01")
    row = ["Fleet flight hours", None, None, *HOURS[:5], None, *HOURS[6:]]
    assert "I2: The flight hours are blank" in refusal(xlspares.allocate, [FLOWN[0], row, FLOWN[1]])


def test_with_no_planned_flying_the_last_years_is_taken():
    report, _ = plan("fleet_hours_row")
    assert column(report, "rate") == approx([36])
    assert warned(report, "18,000 hours a year")


def test_a_history_with_no_hours_says_that_the_fleet_size_does_not_count():
    assert warned(xlspares.allocate(FLOWN, fleet_size=9), "fleet size", "do not change")
    assert not warned(xlspares.allocate(FLOWN), "fleet size")


@pytest.mark.parametrize(
    ("header", "value"),
    [
        ("Removals per 1,000 flight hours", 0.5),
        ("Removals/1000FH", 0.5),
        ("Failure rate (per million hours)", 500),
        ("Failures per 10^6 hours", 500),
        ("FPMH", 500),
        ("Failure rate (FPMH)", 500),
        ("Removal rate (per 100 FH)", 0.05),
        ("Demand per flight hour", 0.0005),
        ("URR (per 1000 FH)", 0.5),
    ],
)
def test_a_rate_may_be_for_any_number_of_hours(header, value):
    rows = [[*FLOWN[0][:3], header], ["A", 1, 30, value]]
    assert column(xlspares.allocate(rows, **PLANNED), "rate") == approx([18])
    assert "needs Fleet size" in refusal(xlspares.allocate, rows)


@pytest.mark.parametrize(
    ("removals", "hours", "rate"),
    [
        ("Removals last 3 years", "Fleet hours", 36),
        ("Removals last 3 years", "Fleet hours per year", 12),
        ("Removals per month", "Fleet hours per month", 36),
    ],
)
def test_removals_and_their_hours_are_of_one_period(removals, hours, rate):
    rows = [[*FLOWN[0][:3], removals, hours], ["A", 1, 30, 6, 6000]]
    assert column(xlspares.allocate(rows, **PLANNED), "rate") == approx([rate])


def with_scheduled(random, scheduled, days):
    header = [*FLOWN[0][:3], "Demand per year", "Scheduled removals per year"]
    return [header, ["A", 1, days, random, scheduled]]


@pytest.mark.parametrize(("scheduled", "stock"), [(4, 6), (2.25, 4), (0.5, 1)])
def test_scheduled_removals_add_no_variance(scheduled, stock):
    (row,) = xlspares.allocate(with_scheduled(2, scheduled, 365), budget=stock).tables["plan"]
    counts, more = np.arange(60), scheduled % 1
    chances = np.convolve(stats.poisson(2).pmf(counts), [1 - more, more])[:60]
    due = counts + int(scheduled)
    assert (row["stock"], row["rate"]) == (stock, 2 + scheduled)
    assert row["ebo"] == approx(chances @ np.maximum(due - stock, 0))
    assert row["protection"] == approx(chances[due <= stock].sum())


def test_scheduled_removals_alone_need_only_their_pipeline():
    (row,) = xlspares.allocate(with_scheduled(None, 12, 45), target_ebo=1e-6).tables["plan"]
    assert (row["stock"], row["ebo"], row["fill_rate"]) == (2, 0, 1)


def test_a_simulation_agrees_about_scheduled_removals():
    summary = xlspares.simulate(with_scheduled(6, 10, 100), budget=5).summary
    assert summary["simulated_ebo"] == approx(summary["ebo"], rel=0.05)


def test_the_range_is_given_for_history_alone():
    report, _ = plan("dead_part", target_ebo=5)
    assert report.summary["likely_low"] < 5 < report.summary["likely_high"]
    assert any("90% confidence" in line for line in report.headline)
    assert xlspares.allocate(with_scheduled(2, 0, 30)).summary["likely_high"] is None


def test_the_range_holds_about_nine_times_in_ten():
    held = []
    for seed in range(40):
        data = with_history(
            *made_up(60, seed % 2, ("none", "each part")[seed % 4 // 2], 5000 + seed)
        )
        summary = xlspares.backtest(data, holdout=24, budget=40_000).summary
        held.append(summary["likely_low"] <= summary["realised_ebo"] <= summary["likely_high"])
    assert 0.8 <= np.mean(held) < 1


def test_a_poisson_plans_range_shows_what_lumps_will_do():
    data = with_history(*made_up(200, True, "none", 1))
    summary = xlspares.allocate(data, target_ebo=10, demand="poisson").summary
    assert summary["likely_low"] > 3 * summary["ebo"]


def test_a_backtest_follows_the_hours_that_were_flown():
    demand = np.random.default_rng(0).poisson(np.outer(np.full(100, 0.002), HOURS))
    rows = [FLOWN[0], ["Flying hours", None, None, *HOURS]]
    rows += [[f"P{i}", 1, 30, *own] for i, own in enumerate(demand)]
    summary = xlspares.backtest(rows, holdout=12, budget=300).summary
    assert summary["predicted_ebo"] == approx(summary["realised_ebo"], rel=0.2)


def notes_of(*histories):
    rows = with_history(histories, [2] * len(histories), [100] * len(histories))
    return xlspares.allocate(rows, budget=0).tables["plan"]


def test_a_campaign_that_is_over_and_a_yearly_lull_are_no_new_level():
    campaign, seasonal = notes_of(
        [2] * 16 + [30, 28, 33, 29, 31, 2, 1, 3], ([30] * 8 + [0] * 4) * 2
    )
    assert campaign["rate"] < 1.5 * campaign["recorded_rate"]
    assert seasonal["rate"] == approx(240, rel=0.25)


def test_one_freak_period_is_pointed_out():
    assert "One period" in notes_of([1] * 20 + [500] + [1] * 9)[0]["demand_note"]


def test_a_silent_cheap_part_is_not_taken_for_a_bulk_one():
    rows = [*rows_of("bulk_parts"), ["IDLE", 0.05, 20, *[0] * 48]]
    assert 0 < column(xlspares.allocate(rows, budget=0), "rate")[-1] < 2


def test_removals_while_grounded_count_with_the_flying_before():
    rows = [FLOWN[0], ["Flying hours", None, None, *[1000] * 18, *[0] * 6]]
    report = xlspares.allocate([*rows, ["A", 1, 30, *[3] * 18, 1, 0, 1, 1, 0, 1]], **PLANNED)
    assert column(report, "rate") == approx([36 * 58 / 18], rel=0.05)
    assert warned(report, "removals but no flight hours in 2022-07")


def test_a_days_worth_at_each_end_of_a_log_adds_no_variance():
    def ratio(first, days):
        log = [["P/N", "Date"], *(["A", first + dt.timedelta(n)] for n in range(days))]
        return column(xlspares.allocate([r[:3] for r in FLOWN], removals=log), "variance_to_mean")

    assert ratio(dt.date(2023, 1, 31), 336) == approx(ratio(dt.date(2023, 2, 1), 334), rel=0.05)


def test_what_the_row_of_hours_says_of_them_counts():
    def plan_with(label, hours):
        return xlspares.allocate([FLOWN[0], [label, None, None, *hours], FLOWN[1]], **PLANNED)

    assert column(plan_with("Flight hours ('000)", np.divide(HOURS, 1000)), "rate") == approx([72])
    assert "is per aircraft" in refusal(plan_with, "Flight hours (per aircraft)", HOURS)
    assert warned(plan_with("Flight hours", np.cumsum(HOURS)), "running totals")
    assert warned(plan_with("Flight hours", [*HOURS[:-1], 150_000]), "far above the rest")


def test_unscheduled_and_scheduled_removals_add_up():
    rows = [
        [*FLOWN[0][:3], "Unscheduled removals per year", "Scheduled removals"],
        ["A", 1, 9, 30, 6],
    ]
    assert column(xlspares.allocate(rows), "rate") == [36]


def test_a_duty_cycle_may_be_a_percentage():
    rows = [[*FLOWN[0][:3], "MTBF (hours)", "Duty cycle (%)"], ["A", 1, 9, 1000, 50]]
    assert column(xlspares.allocate(rows, **PLANNED), "rate") == approx([18])
