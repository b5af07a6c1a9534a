"""Each made-up export in data/files gives its right result. Values are worked out by hand."""

import datetime as dt
import shutil

import numpy as np
import openpyxl
import pytest
from scipy import stats

import xlspares
from tests.cases import FILE_CASES, column, refusal, warned

CLEAN = [
    ["Part number", "Description", "Unit cost", "Demand per year", "Lead time (days)"],
    ["A100", "Pump", 40_000, 5, 146],
    ["B200", "Brake", 2000, 12, 60],
    ["C300", "Filter", 85, 120, 30],
]


def case(name):
    return FILE_CASES / (name if "." in name else f"{name}.csv")


def allocate(data, **options):
    data = case(data) if isinstance(data, str) else data
    return xlspares.allocate(data, **{"budget": 150_000} | options)


def new_fleet(name, **options):
    return xlspares.new_fleet(case(name), **{"units": 50, "hours_per_day": 4} | options)


@pytest.mark.parametrize(
    "name",
    [
        *("german", "malay", "usage_3_years", "paged_report", "html.xls", "xml2003.xml"),
    ],
)
def test_an_export_gives_the_plan_of_the_clean_list(name):
    rows = allocate(name).to_dict()["tables"]["plan"]
    assert rows == allocate(CLEAN).to_dict()["tables"]["plan"]


@pytest.mark.parametrize("name", ["empty_sheet_id.xlsx", "zip_timestamp.xlsx"])
def test_a_package_that_strict_readers_reject_is_planned(name, tmp_path):
    plan = xlspares.fill(case(name), out=tmp_path / "a.xlsx", budget=150_000)["allocate"]
    assert column(plan, "unit_cost")[:3] == [40_000.5, 2000.25, 12_500.75]


@pytest.mark.parametrize("label", ["ATA 32 Total", "*", "Result", "Summe", "Jumlah"])
def test_a_subtotal_is_not_bought(tmp_path, label):
    text = case("subtotal_with_digit").read_text().replace("ATA 32 Total", label)
    (path := tmp_path / "list.csv").write_text(text)
    report = xlspares.budget(path, budget=10_000)
    assert report.summary["cost"] == 1700
    assert warned(report, "left out as a total", "row 4")


def test_a_stray_quote_swallows_no_rows():
    assert "opens on line 3" in refusal(allocate, "stray_quote")


def test_stock_in_money_is_refused():
    assert 'F1: "Stock (RM)" is an amount of money' in refusal(allocate, "stock_in_money")


@pytest.mark.parametrize("header", ["Unit cost (per m)", "Unit cost (£/m)"])
def test_a_price_per_metre_is_not_in_millions(header):
    rows = [[*CLEAN[0][:2], header, *CLEAN[0][3:]], *CLEAN[1:]]
    assert column(allocate(rows), "unit_cost") == [40_000, 2000, 85]


def test_a_price_unit_divides_the_price():
    assert column(allocate("price_unit"), "unit_cost") == [40_000, 2000, 0.85]


def test_a_currency_column_gets_a_warning_and_is_converted_by_rates():
    assert warned(allocate("currency_column"), "nothing is converted")
    report = allocate("currency_column", exchange_rates={"USD": 4.5, "EUR": 5})
    assert column(report, "unit_cost") == [180_000, 2000, 425]
    assert "No exchange rate is given for MYR and EUR" in refusal(
        allocate, "currency_column", exchange_rates="USD=4.5"
    )


def test_currency_formats_get_a_warning_and_are_converted_by_rates():
    assert warned(allocate("currency_format.xlsx"), "nothing is converted")
    report = allocate("currency_format.xlsx", exchange_rates="USD=4.5; EUR=5; MYR=1")
    assert column(report, "unit_cost") == [180_000, 2000, 425]


def test_a_one_under_a_percent_sign_is_one_per_cent():
    days = [0.99 * 10 + 0.01 * 146, 10, 0.99 * 10 + 0.01 * 30]
    pipelines = np.multiply(days, [5, 12, 120]) / 365
    assert column(allocate("scrap_percent"), "pipeline") == pytest.approx(pipelines)


def test_a_merged_cell_counts_in_each_of_its_rows():
    report = xlspares.budget(case("merged_priority.xlsx"), budget=400)
    assert column(report, "buy")[:2] == [2, 2]


def test_unrestricted_is_stock():
    assert column(allocate("unrestricted"), "current_stock") == [3, 5, 20]


def test_min_and_max_bound_the_stock():
    assert column(allocate("min_max"), "stock") == [2, 2, 2]
    assert column(allocate("min_max", budget=42_085), "stock") == [1, 1, 1]


def test_line_numbers_are_not_part_numbers():
    report = xlspares.budget(case("line_numbers"), budget=1000)
    assert column(report, "part_number") == ["H-771", "H-802", "H-915"]


def test_names_match_in_any_letter_case():
    assert "is in rows 2 and 5" in refusal(allocate, "part_case")
    report = xlspares.network(case("site_case"), budget=0)
    assert set(column(report, "site")) == {"Depot", "North"}


@pytest.mark.parametrize(
    ("name", "budget"), [("budget_beside_header", 50_000), ("budget_1.5M.csv", 1_500_000)]
)
def test_a_budget_is_found_in_its_cell(name, budget):
    assert xlspares.allocate(case(name)).summary["budget"] == budget


def test_only_issues_are_demand():
    report = allocate("movements_parts", removals=case("movements"), demand="poisson")
    assert column(report, "rate") == pytest.approx([36, 0], rel=0.01)


@pytest.mark.parametrize(
    "columns", [{}, {"Removals!Part number": "Line text"}, {"P/N": "Line text"}]
)
def test_a_logs_part_column_is_mapped_alone(columns):
    report = allocate("own_log_parts", removals=case("own_log"), columns=columns)
    assert any("3 removals" in line for line in report.reading)


def test_stock_by_batch_is_summed():
    assert column(xlspares.budget(case("by_batch"), budget=500), "buy") == [5, 1]


def test_a_default_supplies_a_missing_column():
    assert '--default "Lead time (days)=VALUE"' in refusal(allocate, "no_lead_time")
    report = allocate("no_lead_time", defaults={"Lead time (days)": 30}, demand="poisson")
    assert column(report, "pipeline") == pytest.approx([8 * 30 / 365])


def test_a_mapping_gives_a_unit():
    report = allocate("unit_in_mapping", columns={"Lead time (weeks)": "Supply wait"})
    assert column(report, "pipeline") == pytest.approx([26 * 56 / 365, 13 * 112 / 365])


def test_a_row_of_units_belongs_to_the_header():
    pipelines = column(allocate("units_row"), "pipeline")
    assert pipelines == pytest.approx([26 * 56 / 365, 13 * 84 / 365])


def test_periods_may_be_counted_back_from_the_latest():
    def plan(data):
        return allocate(data, history_period="month").to_dict()["tables"]

    months = [f"Month {n}" for n in range(1, 5)]
    oldest_first = [["P/N", "Price", "Lead time (days)", *months], ["M-1", 30, 30, 1, 5, 0, 2]]
    assert plan("relative_periods") == plan(oldest_first)


def test_no_hint_is_given_where_none_is_likely():
    message = refusal(allocate, "no_hint")
    assert "No column gives Unit cost" in message
    assert "Image" not in message


def test_an_unrelated_sheet_blocks_no_plan(tmp_path):
    reports = xlspares.fill(case("unrelated_sheet.xlsx"), out=tmp_path / "a.xlsx", budget=150_000)
    assert list(reports) == ["allocate"]


def test_copied_dates_stay_dates(tmp_path):
    xlspares.fill(shutil.copy(case("dates.xls"), tmp_path), budget=150_000)
    book = openpyxl.load_workbook(tmp_path / "dates-plan.xlsx")
    assert any(isinstance(c, dt.datetime) for sheet in book for row in sheet.values for c in row)


def test_a_depot_may_be_given_by_a_column():
    report = xlspares.network(case("depot_column"), budget=0)
    assert report.summary["ebo"] == pytest.approx(40 * (0.2 * 4 + 0.8 * (4 + 30)) / 365)


def weibull(failures, running=()):
    data = stats.CensoredData(uncensored=failures, right=running)
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    return pytest.approx([len(failures), len(failures) + len(running), shape, scale], rel=1e-3)


def fit_of(report):
    return [report.tables["plan"][0][key] for key in ("failures", "units", "beta", "eta")]


@pytest.mark.parametrize(
    ("name", "failures", "running", "columns"),
    [
        ("censoring", [400, 700, 1100, 1500], [600] * 150 + [1200] * 100 + [1800] * 50, {}),
        ("censored_flag", [400, 700, 1100], [600, 900, 1200, 1500, 1800, 2000], {}),
        ("fail_word", [400, 700, 1100], [1200, 1800], {}),
        ("first_row", [300, 1400, 2100, 2600], [900, 1700, 2500], {"Time": "A", "Failed": "C"}),
        ("no_header", [120, 340, 410, 780, 950, 1300], [], {"Time": "A"}),
    ],
)
def test_life_data_is_fitted_as_scipy_fits_it(name, failures, running, columns):
    assert fit_of(new_fleet(name, columns=columns)) == weibull(failures, running)


def test_life_in_days_is_planned_in_days():
    report = new_fleet("life_in_days")
    assert fit_of(report)[:2] == [3, 2]
    assert (report.summary["life_unit"], report.summary["period_end"]) == ("days", 365)
    assert "hours" not in " ".join(report.headline)


def test_hours_and_minutes_are_hours():
    assert fit_of(new_fleet("hours_hmm.xlsx")) == weibull([1250.5, 1890, 2300, 950])
