import numpy as np
import pytest
from scipy import stats

import xlspares
from tests.cases import PLAN_CASES, TANG, TANG_STOCK
from xlspares.hosts import formulas
from xlspares.hosts.formulas import Origin, catalogue, evaluate
from xlspares.planners import all_planners
from xlspares.planners.examples import trainer_fleet


def test_an_unchanged_range_is_not_solved_again(monkeypatch):
    solved, run = [], formulas.run_planner
    monkeypatch.setattr(
        formulas, "run_planner", lambda *arguments: solved.append(1) or run(*arguments)
    )
    first, again, other = (
        evaluate("EBO_ALLOC", [TANG, [[budget]]], Origin("Cached")) for budget in (2e5, 2e5, 3e5)
    )
    assert first == again != other
    assert len(solved) == 2


def test_at_its_time_limit_a_formula_gives_the_best_plan_so_far_and_says_so():
    chance = np.random.default_rng(3)
    rows = [
        [f"P{n}", int(chance.integers(10_000, 99_999)), chance.uniform(0.2, 3), 1]
        for n in range(40)
    ]
    spilled = evaluate("EBO_ALLOC", [[["Time limit", 1e-9], TANG[0], *rows], [[2e6]]], Origin())
    assert 1.9e6 < sum(row[3] for row in spilled[1:-1]) <= 2e6
    assert "best plan so far" in spilled[-1][0]


def test_a_warning_is_shown_under_the_spill():
    spilled = evaluate(
        "EBO_ALLOC", [[[*TANG[0][:3], "Lead time"], *TANG[1:]], [[1e5]]], Origin("Parts")
    )
    assert spilled[-1][0].startswith('Warning: Parts!D1: "Lead time" has no unit')


def test_ranges_of_different_sizes_are_refused():
    assert "differ in size" in evaluate("EBO", [[[1], [2], [3]], [[1], [2]]], Origin())[0][0]


@pytest.mark.parametrize("function", catalogue().values(), ids=list(catalogue()))
def test_help_fits_the_insert_function_dialog(function):
    assert all(
        0 < len(text) <= 255
        for text in (function.help, *(argument.help for argument in function.arguments))
    )


REPAIRS = [line.split(",") for line in (PLAN_CASES / "repair_or_buy.csv").read_text().splitlines()]


def test_the_spill_keeps_its_six_columns_and_says_when_there_are_repairs():
    header, first, _, note = evaluate("EBO_ALLOC", [REPAIRS, [[60_000]]], Origin())
    assert header == [
        "Part number",
        "Stock (units)",
        "Buy (units)",
        "Cost",
        "EBO (units)",
        "Fill rate",
    ]
    assert first[:4] == ["A", 6, 0, 30_000]
    assert note[0].startswith("The plan also repairs 6 units of 1 part for 30,000")
    assert note[0].endswith('"part number, buy, repair, cost".')


@pytest.mark.parametrize(
    "names",
    [
        [["part number, repair, buy"]],
        [["part_number repair buy"]],
        [["Part number", "Repair (units)", "BUY", None]],
        [["part_number"], ["repair; buy"]],
    ],
)
def test_the_last_argument_chooses_the_columns(names):
    spilled = evaluate("EBO_ALLOC", [REPAIRS, [[60_000]], None, names], Origin())
    assert spilled == [["Part number", "Repair (units)", "Buy (units)"], ["A", 6, 0], ["B", 0, 3]]


def test_an_unknown_column_is_named_with_the_nearest():
    ((text,),) = evaluate("EBO_ALLOC", [REPAIRS, [[1]], None, [["buy, repairs"]]], Origin())
    assert text == 'There is no column "repairs". Did you mean "repair"?'


def test_the_fill_rate_formula_counts_units_under_lumpy_demand():
    assert evaluate("FILL_RATE", [[[2]], [[6]], [[10]]], Origin()) == [[pytest.approx(0.597163)]]


def summary(rows, *arguments):
    blocks = [a if a is None or isinstance(a, list) else [[a]] for a in arguments]
    return evaluate("PLAN_SUMMARY", [rows, *blocks], Origin())


def test_the_totals_of_tangs_plan_are_scipys():
    ebo = np.array(
        [
            stats.poisson(row[2] * row[3]).expect(lambda due, s=stock: due - s, lb=stock)
            for row, stock in zip(TANG[1:], TANG_STOCK, strict=True)
        ]
    )
    availability = pytest.approx(np.prod(1 - ebo / 10))
    spilled = dict(summary(TANG, 330_000, 10))
    assert spilled["Expected backorders (EBO)"] == pytest.approx(ebo.sum())
    assert spilled["Availability"] == availability
    typed = [["Budget", 330_000], ["Fleet size", 10], *TANG]
    assert summary(typed, None, None, None, "availability") == [[availability]]


@pytest.mark.parametrize("planner", all_planners().values(), ids=list(all_planners()))
def test_every_planners_figures_can_be_had_by_label(planner):
    example, labels = planner.examples[0], {s.key: s.label for s in planner.settings}
    settings = {k: v for k, v in (example.settings | {"years": 1}).items() if k in labels}
    above = [[labels[k], "; ".join(map(str, np.atleast_1d(v)))] for k, v in settings.items()]
    report = getattr(xlspares, planner.name.replace("-", "_"))(example.rows(), **settings)
    known = {f.label: f.value for f in report.figures if f.label and f.value is not None}
    names = ", ".join(reversed(known))
    spilled = summary([*above, *example.rows()], None, None, planner.title, names)
    assert spilled[: len(known)] == [[label, known[label]] for label in reversed(known)]


@pytest.mark.parametrize(
    "names", ["ebo, cost", "ebo cost", [["Expected backorders"], ["COST OF THE PLAN"]]]
)
def test_figures_come_in_the_order_named(names):
    spilled = summary(TANG, 330_000, None, None, names)
    assert [label for label, _ in spilled] == ["Expected backorders (EBO)", "Cost of the plan"]


def test_a_warning_is_shown_under_the_totals():
    spilled = summary([[*TANG[0][:3], "Lead time"], *TANG[1:]], 1e5)
    assert '"Lead time" has no unit' in spilled[-1][0]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ((1e5, None, "alocate"), 'There is no planner "alocate". Did you mean "allocate"?'),
        ((1e5, None, None, "availabilty"), 'no figure "availabilty". Did you mean "availability"?'),
        ((1e5, None, None, "availability"), "It needs the number of aircraft."),
        ((1e5, None, None, ","), "Name the figures"),
        ((1e5, None, "reorder"), "Reorder levels takes no budget. Leave that argument out."),
    ],
)
def test_totals_that_cannot_be_given_say_why(arguments, said):
    ((text,),) = summary(TANG, *arguments)
    assert said in text


def test_a_plan_that_fails_gives_no_number_for_other_formulas_to_use():
    rows = [["Keep MQR", "yes"], *trainer_fleet.rows()]
    assert summary(rows, 1, 24, None, "status") == [["infeasible"]]
    ((text,),) = summary(rows, 1, 24, None, "availability")
    assert "budget" in text
