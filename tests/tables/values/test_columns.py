"""Each kind of cell gives the right value, or a message that names it."""

import datetime as dt
import math

import pytest
from pytest import approx

import xlspares
from tests.cases import TANG, column, refusal, warned, with_pipelines


def priced(*prices, **settings):
    return xlspares.allocate(with_pipelines([1] * len(prices), prices), budget=0, **settings)


def test_part_numbers_are_kept_exactly():
    names = ["0112233", "12E3", "NA", "11-12", "1914310000010100016", 1234.0]
    report = xlspares.allocate(with_pipelines([1] * 6, [1] * 6) | {"Part number": names}, budget=0)
    assert column(report, "part_number") == [*names[:5], "1234"]
    assert report.warnings == ()


@pytest.mark.parametrize("mangled", [dt.datetime(2024, 11, 12), "9.55E+12", 9.55e12, "12-Nov"])
def test_a_part_number_that_a_spreadsheet_changed_gets_a_warning(mangled):
    assert warned(xlspares.allocate([*TANG, [mangled, 1, 1, 1]]), "A5", "turned it into")


def test_a_repeated_part_number_names_both_rows():
    assert "rows 2 and 5" in refusal(xlspares.allocate, [*TANG, TANG[1]])


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (["RM 12,500.00", "RM 1,200"], [12_500, 1200]),
        (["1.234,50", "2.000"], [1234.5, 2000]),
        (["£6.75", "£1,000"], [6.75, 1000]),
        (["1 200", "1\u00a0200,5"], [1200, 1200.5]),
        (["12", " 7.5 ", 3], [12, 7.5, 3]),
        (["1'234.50", "1,23,456.00"], [1234.5, 123_456]),
    ],
)
def test_numbers_typed_as_text_are_read_in_their_columns_style(typed, meant):
    assert column(priced(*typed), "unit_cost") == meant


def test_a_truly_ambiguous_number_is_asked_about(tmp_path):
    (path := tmp_path / "parts.tsv").write_text("P/N\tPrice\tMQR\nA\t1.234\t1\n")
    assert 'parts!B2: Unit cost is "1.234". That could be 1.234 or 1234' in refusal(
        xlspares.budget, path
    )
    assert xlspares.budget(path, decimal_mark="comma").summary["cost"] == 1234


def test_a_column_that_mixes_styles_is_refused():
    assert "B4" in refusal(priced, "1.5", "2.25", "3,75")


def test_a_share_may_be_typed_as_a_percentage():
    first, second = (
        xlspares.allocate(TANG, target_availability=share, fleet_size=10) for share in ("95%", 0.95)
    )
    assert first.summary == second.summary
    assert "up to 100%" in refusal(xlspares.allocate, TANG, target_availability=95, fleet_size=10)


def test_blank_stock_is_zero_but_a_blank_cost_or_mqr_is_named():
    rows = [["P/N", "Price", "Stock", "MQR"], ["A", 5, None, 2], ["B", 5, 1, 2]]
    assert column(xlspares.budget(rows), "buy") == [2, 1]
    message = refusal(xlspares.budget, [*rows, ["C", None, 1, 2], ["D", 5, 1, ""]])
    assert "B4: Unit cost is blank" in message
    assert "D5: MQR is blank" in message


def test_a_lead_time_with_no_unit_is_days_with_a_warning():
    report = xlspares.allocate([[*TANG[0][:3], "Lead time"], ["A", 1, 365, 3]])
    assert column(report, "pipeline") == approx([3])
    assert warned(report, "read as days")


def test_zero_lead_times_get_one_warning_with_their_count():
    report = xlspares.allocate([TANG[0], *([f"P{n}", 1, 1, n % 2] for n in range(8))])
    assert [warning for warning in report.warnings if "4 parts" in warning] == list(report.warnings)
    assert column(report, "pipeline") == [0, 1] * 4


def test_returns_are_netted_and_never_below_zero():
    rows = [
        ["P/N", "Price", "Lead time (months)", "Jan-24", "Feb-24", "Mar-24"],
        ["A", 1, 3, 5, -2, 1],
        ["B", 1, 3, 1, -4, 0],
    ]
    report = xlspares.allocate(rows, demand="poisson")
    assert column(report, "pipeline") == approx([4, 0])
    assert warned(report, "E2", "returns")


def test_every_problem_is_listed_in_one_go():
    rows = with_pipelines(
        [1, 1, math.nan, 1, 1], [-5, 1, 1, math.inf, "TBC"], Stock=[0, 1.5, 0, 0, "#REF!"]
    )
    with pytest.raises(xlspares.InputError) as caught:
        xlspares.allocate(rows)
    assert [problem.cell for problem in caught.value.problems] == [
        "B2",
        "E3",
        "C4",
        "B5",
        "B6",
        "E6",
    ]
    assert 'Parts!B6: Unit cost is "TBC". Type a number, or clear the row' in str(caught.value)


def test_a_long_list_of_problems_shows_twenty_and_a_count():
    lines = refusal(priced, *["TBC"] * 50).split("\n")
    assert len(lines) == 21
    assert "50 problems" in lines[-1]


def test_a_pipeline_past_the_limit_is_refused():
    assert "limit" in refusal(xlspares.allocate, with_pipelines([2e7], [1]))


def test_mixed_currencies_get_a_warning_but_one_currencys_spellings_do_not():
    assert warned(priced("£38", "12", "$210"), "B4", "another currency")
    assert priced("€38", "EUR 12").warnings == ()


@pytest.mark.parametrize("header", ["Scrap rate (%)", "Scrap %"])
def test_a_percent_sign_in_the_header_makes_the_numbers_percentages(header):
    rows = with_pipelines([10, 10], [1, 1], Repair_time_years=[0, 0]) | {header: [25, 1]}
    assert column(xlspares.allocate(rows, budget=0), "pipeline") == pytest.approx([2.5, 0.1])
