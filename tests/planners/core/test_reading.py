"""One reading serves every planner of a list, and a fault stops only those that need it."""

import openpyxl
import pytest

import xlspares
from tests.cases import column, refusal, warned, with_history
from tests.workbook.books import save_sheets
from xlspares.errors import InputError
from xlspares.fleet.demand import history_rates
from xlspares.hosts.buttons import check_inputs
from xlspares.planners import all_planners
from xlspares.planners.core import reading
from xlspares.planners.core.checking import check
from xlspares.planners.core.request import Request
from xlspares.planners.core.running import run_all, run_planner
from xlspares.tables.schema import union_of
from xlspares.workbook.ooxml.ownership import SheetNames
from xlspares.workbook.read.python_rows import read_rows

THREE = {"budget", "allocate", "reorder"}


def parts(**changes):
    demand = [[1, 0, 2, 1, 0, 3, 1, 2], [0, 4, 0, 0, 5, 0, 1, 0], [2, 2, 1, 3, 2, 1, 2, 2]]
    rows = with_history(demand, [1, 2, 3], [100, 100, 100])
    rows |= {"Part number": ["A", "B", "C"], "MQR": [2, 2, 2], "Protection level": [0.9] * 3}
    return rows | {name.replace("_", " "): values for name, values in changes.items()}


def request_for(rows, **options):
    return Request([read_rows(rows, "Parts")], options)


def counting(monkeypatch, module, name):
    calls, original = [], getattr(module, name)
    monkeypatch.setattr(module, name, lambda *given: calls.append(1) or original(*given))
    return calls


@pytest.mark.parametrize(
    ("rows", "run"), [(parts(), THREE), (parts(History_count=["x", 1, 1]), THREE - {"budget"})]
)
def test_the_planners_of_a_list_share_one_fit_of_its_demand(monkeypatch, rows, run):
    fits = counting(monkeypatch, history_rates, "DemandModel")
    assert set(run_all(request_for(rows, budget=400))) == run
    assert len(fits) == 1


def test_a_list_that_three_planners_use_is_parsed_once(monkeypatch):
    reads = counting(monkeypatch, reading, "read_table")
    assert set(run_all(request_for(parts(), budget=400))) == THREE
    assert len(reads) == 1


def test_each_planner_says_the_same_among_the_others_as_alone():
    rows = parts(ROP=[9, 9, 9], Reserved=[0, 1, 0], Usage=[None, 3, None], Remark=["a", "b", "c"])
    rows["Month 2"] = [-1, 0, 0]
    together = run_all(request_for(rows))
    assert set(together) == THREE
    for name, report in together.items():
        alone = run_planner(all_planners()[name], request_for(rows))
        assert (report.to_dict(), report.reading) == (alone.to_dict(), alone.reading)
    assert warned(together["allocate"], "Negative demand") and warned(together["reorder"], "Usage")
    assert len(together["budget"].warnings) == 1 and warned(together["budget"], "Reserved")


@pytest.mark.parametrize(
    "levels", [["P2", "P1", "P3"], ["p2", "Priority 1", "Pri. 3"], [2, "P-1", "3"]]
)
def test_a_priority_with_a_prefix_is_its_number_to_every_planner(levels):
    reports = run_all(request_for(parts(Priority=levels), budget=200))
    assert set(reports) == THREE
    assert column(reports["budget"], "buy") == [0, 2, 0]
    assert column(reports["budget"], "priority") == [2, 1, 3]
    assert column(reports["allocate"], "priority", "plans") == [2, 1, 3]
    assert not any(warned(report, "Priority is") for report in reports.values())


@pytest.mark.parametrize(
    ("changes", "stopped", "cell"),
    [
        ({"Priority": [1, "High", 2]}, {"budget"}, "N3"),
        ({"MQR": [1, None, 2]}, {"budget"}, "L3"),
        ({"Protection_level": [0.9, 0.9, "lots"]}, {"reorder"}, "M4"),
        ({"QPA": ["two", 1, 1]}, {"allocate", "reorder"}, "N2"),
        ({"Month_3": [1, "n/k", 1]}, {"allocate", "reorder"}, "F3"),
        ({"Min_stock": [5, 0, 0], "Max_stock": [4, 9, 9]}, {"allocate"}, "O2"),
    ],
)
def test_a_fault_in_a_column_stops_only_the_planners_that_need_it(changes, stopped, cell):
    reports = run_all(request_for(parts(**changes), budget=400))
    assert set(reports) == THREE - stopped
    first = next(iter(reports.values()))
    for name in stopped:
        assert warned(first, f"Parts!{cell}: {all_planners()[name].title} was not run.")
    with pytest.raises(InputError, match=f"Parts!{cell}: "):
        check_inputs([read_rows(parts(**changes), "Parts")], SheetNames())


def test_a_planner_that_is_not_run_says_how_many_more_faults_there_are():
    for faults, more in ((["x", "y", 1], "is 1 more problem."), ("xyz", "are 2 more problems.")):
        reports = run_all(request_for(parts(History_count=list(faults))))
        assert warned(reports["allocate"], "Budget plan was not run", f"There {more}")


def test_check_lists_every_fault_that_stops_a_planner():
    found = check(request_for(parts(History_count=["x", "y", 1])))
    assert [problem.cell for problem in found.problems] == ["N2", "N3"]


@pytest.mark.parametrize(
    ("rows", "options", "said"),
    [
        (parts(Unit_cost=[1, "TBC", 1]), {}, 'Parts!B3: Unit cost is "TBC"'),
        (parts(), {"fleet_size": "many"}, 'Fleet size is "many"'),
        (parts(), {"target_availability": 0.9}, "needs Fleet size"),
    ],
)
def test_a_fault_that_all_planners_meet_or_that_is_in_a_setting_stops_the_run(rows, options, said):
    with pytest.raises(InputError, match=said):
        run_all(request_for(rows, **options))


def test_the_allocation_takes_a_priority_that_it_cannot_read_as_blank_and_says_so():
    rows = parts(Priority=[1, "High", "P2"])
    report = xlspares.allocate(rows, budget=200, keep_mqr_priority=1)
    assert column(report, "priority", "plans") == [1, None, 2]
    assert column(report, "stock")[0] == 2 and warned(report, "Parts!N3", '"High"', "blank")
    assert 'Parts!N3: Priority is "High"' in refusal(xlspares.budget, rows)


def days_on_order(path):
    rows = openpyxl.load_workbook(path, data_only=True)["Order sheet"].values
    return [(row[0], row[5]) for row in rows if row[0] in ("A", "B")]


BUDGETED = {"Part number": ["A", "B"], "Unit cost": [10, 10], "MQR": [2, 2]}


def test_a_budget_plans_order_has_its_lead_and_repair_times(tmp_path):
    times = {"Lead time (weeks)": [2, 3], "TAT (days)": [5, 6]}
    rows = BUDGETED | times | {"Unserviceable": [0, 1], "Repair cost": [1, 1]}
    assert xlspares.budget(rows, out=tmp_path / "a.xlsx").warnings == ()
    assert days_on_order(tmp_path / "a.xlsx") == [("A", 14), ("B", 21), ("B", 6)]


@pytest.mark.parametrize(
    ("times", "days", "said"),
    [
        ({"Lead time (days)": ["TBC", 7]}, [None, 7], '"TBC" cannot be read'),
        ({"Lead time (days)": [-3, 7]}, [None, 7], '"-3" cannot be read'),
        ({"Lead time (cycles)": [3, 7]}, [None, None], "is not read as Lead time"),
        ({"Lead time (days)": [3, 7], "LT (days)": [4, 8]}, [3, 7], '"LT (days)" is not counted'),
    ],
)
def test_no_fault_in_a_lead_time_stops_a_budget_plan(tmp_path, times, days, said):
    report = xlspares.budget(BUDGETED | times, out=tmp_path / "a.xlsx")
    assert column(report, "buy") == [2, 2] and warned(report, said)
    assert days_on_order(tmp_path / "a.xlsx") == list(zip("AB", days, strict=True))


def test_a_bad_default_or_mapping_for_a_lead_time_stops_no_budget_plan():
    report = xlspares.budget(BUDGETED, defaults={"Lead time": "soon"})
    assert column(report, "buy") == [2, 2] and warned(report, "In the default")
    assert column(xlspares.budget(BUDGETED, columns={"Lead time": "Wait"}), "buy") == [2, 2]


def test_a_reorder_point_is_compared_with_and_is_never_the_allocations_floor():
    reports = run_all(request_for(parts(Reorder_point=[7, 8, 9], Min=[1, 0, 0]), budget=100))
    assert column(reports["reorder"], "own_min") == [7, 8, 9]
    assert column(reports["allocate"], "stock") == [1, 0, 0]


def test_a_min_is_compared_with_before_a_minimum_quantity_whose_faults_then_stop_nothing():
    rows = {
        k: v for k, v in parts(Min=[2, 2, 2], Minimum_quantity=[6, "TBA", 6]).items() if k != "MQR"
    }
    assert column(xlspares.reorder(rows), "own_min") == [2, 2, 2]


def test_a_lead_time_that_is_only_printed_does_not_settle_the_decimal_mark():
    report = xlspares.budget(
        BUDGETED | {"Unit cost": ["4,000", "2,000"], "LT (days)": ["4,6", "3"]}
    )
    assert report.summary["cost"] == 12_000


def test_a_decimal_mark_that_only_some_planners_columns_show_is_shared_with_a_warning():
    rows = parts(Unit_cost=["4,000", "2,000", "1,000"], Order_cost=["5,5", "5", "5"])
    for report in run_all(request_for(rows)).values():
        assert column(report, "unit_cost") == [4, 2, 1]
        assert warned(report, 'Parts!B2: Unit cost "4,000" is read as 4.')


@pytest.mark.parametrize("gap", [[], [None]])
def test_a_lead_time_among_the_settings_beside_a_table_does_not_hide_the_budget(gap):
    rows = [
        ["Part number", "Unit cost", "MQR", *gap, "Lead time", 30],
        ["A", 10, 5, *gap, "Budget", 20],
    ]
    report = xlspares.budget(rows)
    assert (report.summary["cost"], report.warnings) == (20, ())


def test_batches_that_differ_in_lead_time_are_budgeted_with_a_warning(tmp_path):
    header = ["Part number", "Batch", "Unit cost", "MQR", "Lead time (days)"]
    rows = [
        header,
        ["A", 1, 5, 2, 10],
        ["A", 2, 5, 2, 200],
        ["B", 1, 5, 2, None],
        ["B", 2, 5, 2, 7],
    ]
    report = xlspares.budget(rows, out=tmp_path / "a.xlsx")
    assert warned(report, "Parts!E2: 1 part (A) has rows that differ in Lead time")
    assert days_on_order(tmp_path / "a.xlsx") == [("A", 10), ("B", 7)]


def test_a_sheet_that_one_planner_joins_counts_for_all_and_none_calls_it_unused():
    listed = {key: values for key, values in parts().items() if key != "Lead time (months)"}
    other = {"Part number": list("ABC"), "Lead time (days)": [30] * 3, "On order": [2, 0, 0]}
    reports = run_all(Request([read_rows(listed, "Parts"), read_rows(other, "Buying")]))
    assert column(reports["budget"], "buy") == [0, 2, 2]
    assert not any(warned(report, "is not used") for report in reports.values())


def test_an_order_that_lost_its_budget_to_a_fault_says_so_above_everything(tmp_path):
    rows = parts(MQR=[1, "x", 1])
    path = save_sheets(tmp_path / "a.xlsx", Parts=[list(rows), *zip(*rows.values(), strict=True)])
    assert set(xlspares.fill(path, budget=50)) == {"reorder"}
    book = openpyxl.load_workbook(tmp_path / "a-plan.xlsx")
    for sheet in ("Summary", "Order sheet"):
        first = next(cell for (cell,) in book[sheet]["A3:A5"] if cell.value)
        assert "Parts!L3: Stock allocation was not run" in first.value and first.font.b
        assert "not held to any budget" in first.value
    reports = run_all(request_for(parts(History_count=["x", 1, 1]), budget=50))
    assert not warned(reports["allocate"], "any budget")


def test_planners_whose_lists_are_on_different_sheets_each_read_their_own():
    other = {"Part number": ["X"], "Unit cost": [5], "Demand per year": [4], "LT (days)": [30]}
    reports = run_all(Request([read_rows(BUDGETED, "Minimums"), read_rows(other, "Usage")]))
    assert column(reports["budget"], "part_number") == ["A", "B"]
    assert column(reports["allocate"], "part_number") == ["X"]


def test_the_fleet_has_the_settings_that_only_a_later_planner_reads():
    rows = BUDGETED | {"MTBUR": [1000, 500], "Lead time (years)": [1, 1]}
    reports = run_all(request_for(rows, fleet_size=10, hours_per_year=300))
    assert column(reports["allocate"], "pipeline") == pytest.approx([3, 6])


def test_a_column_is_read_as_strictly_as_any_planner_needs_in_whatever_order_they_come():
    schemas = [all_planners()[name].schema for name in ("budget", "allocate")]
    for order in (schemas, schemas[::-1]):
        columns = {column.key: column for column in union_of(order).columns}
        assert columns["mqr"].required
        assert not columns["priority"].is_lenient and not columns["repair_time"].is_lenient


def test_a_lead_time_does_not_hide_a_subtotal_from_the_budget_plan():
    figures = {"Unit cost": [10, 20, 30], "MQR": [3, 2, 5], "On hand": [1, 1, 2]}
    rows = {"Part number": ["32-1", "32-2", "32"], "Lead time (days)": [30] * 3} | figures
    assert column(xlspares.budget(rows), "part_number") == ["32-1", "32-2"]


def test_a_fault_stops_the_run_if_its_table_would_have_no_plan_at_all():
    sound = read_rows(all_planners()["network"].examples[0].rows(), "Network")
    with pytest.raises(InputError, match="Parts!B3: Unit cost"):
        run_all(Request([read_rows(BUDGETED | {"Unit cost": [1, "TBC"]}, "Parts"), sound]))


def with_log(**changes):
    log = {"Part number": list("ABZ"), "Date": ["2024-01-05", "2024-06-05", "2024-12-05"]}
    rows = BUDGETED | {"Lead time (days)": [30, 30]}
    return Request([read_rows(rows, "Parts"), read_rows(log | changes, "Removals")])


def test_what_is_said_of_a_log_does_not_reach_the_budget_plan():
    reports = run_all(with_log())
    assert warned(reports["allocate"], "Removals", "Z") and reports["budget"].warnings == ()


def test_a_fault_in_a_log_leaves_the_budget_plan():
    reports = run_all(with_log(**{"Part number": list("XYZ")}))
    assert set(reports) == {"budget"} and warned(reports["budget"], "was not run")


def test_a_unit_column_is_unused_by_a_planner_that_ignores_its_figures():
    reports = run_all(request_for(parts(Shelf_life=[9, 9, 9], Time_unit=["weeks"] * 3)))
    unused = {name: report.reading for name, report in reports.items()}
    assert any("Not used" in line and "Time unit" in line for line in unused["allocate"])
    assert not any("Not used" in line and "Time unit" in line for line in unused["reorder"])


def test_a_fault_in_the_periods_headers_leaves_the_budget_plan():
    months = {month: [1, 2] for month in ("Jan 2024", "Feb 2024", "February 2024", "Mar 2024")}
    reports = run_all(request_for(BUDGETED | {"Lead time (days)": [30, 30]} | months))
    assert set(reports) == {"budget"} and warned(reports["budget"], "was not run")


def test_a_joined_sheet_gives_each_planner_its_own_columns():
    more = {"Part number": ["B", "A"], "On hand": [1, 0], "QPA": [3, 2]}
    rows = BUDGETED | {"MTBUR": [1000, 1000], "Lead time (years)": [1, 1]}
    grids = [read_rows(rows, "Parts"), read_rows(more, "Stock")]
    reports = run_all(Request(grids, {"fleet_size": 1, "hours_per_year": 1000}))
    assert column(reports["budget"], "buy") == [2, 1]
    assert column(reports["allocate"], "pipeline") == pytest.approx([2, 3])


def test_a_default_counts_though_only_a_later_planner_reads_its_column(tmp_path):
    (tmp_path / "a.csv").write_text("P/N,Price,MQR,Demand per year,LT (years)\nA,1,1,,1\nB,1,1,2,1")
    reports = xlspares.fill(tmp_path / "a.csv", defaults={"Demand per year": 7})
    assert column(reports["allocate"], "pipeline") == pytest.approx([7, 2])


@pytest.mark.parametrize("name", ["32", "Chapter 32"])
def test_a_column_that_never_adds_up_hides_no_subtotal_from_another_planner(name):
    rows = {"Part number": ["32-101", "32-102", name, "40-1"], "Unit cost": [10, 20, 30, 7]}
    rows |= {"MQR": [2, 3, 5, 1], "Current stock": [1, 1, 2, 1], "Demand per year": [4, 4, 4, 4]}
    rows |= {"Lead time (days)": [30] * 4, "QPA": [2] * 4, "Order cost": [9] * 4}
    reports = run_all(request_for(rows))
    assert reports["budget"].summary["cost"] == 10 + 2 * 20
    for report in reports.values():
        assert column(report, "part_number") == ["32-101", "32-102", "40-1"]
        assert len([text for text in report.warnings if "left out as a total" in text]) == 1


def test_only_the_planner_that_reads_an_amount_is_warned_of_its_currency():
    rows = parts(Unit_cost=["USD 100"] * 3) | {"Order cost (EUR)": [5, 5, 5]}
    reports = run_all(request_for(rows))
    assert {name for name in THREE if warned(reports[name], "another currency")} == {"reorder"}
