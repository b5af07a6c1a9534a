"""Quantities typed over a saved plan, recalculated by LibreOffice and held to scipy."""

import re

import numpy as np
import openpyxl
import pytest
from pytest import approx
from scipy import stats

import xlspares
from tests.cases import with_pipelines
from tests.planners.allocate.enumeration import law
from tests.workbook.books import convert, faults_of, without_print_titles
from xlspares.planners.reporting import typed_quantities

COUNT, FLEET, RED = 40, 400, "C62828"


def parts_list():
    rng = np.random.default_rng(0)
    return with_pipelines(
        [0, 900, *10 ** rng.uniform(-2, 2, COUNT - 2)],
        rng.integers(1, 90, COUNT).tolist(),
        Variance_to_mean=rng.choice([1, 1, 1.01, 2.5, 30], COUNT).tolist(),
        QPA=rng.choice([1, 2], COUNT).tolist(),
        Criticality=rng.choice([1, 0.3], COUNT).tolist(),
        Current_stock=rng.integers(0, 3, COUNT).tolist(),
        Owed=rng.choice([0, 0, 4], COUNT).tolist(),
        Unserviceable=[2] * COUNT,
        Repair_cost=[5] * COUNT,
        Supplier=rng.choice(["Alpha", "Beta", ""], COUNT).tolist(),
    )


def table(sheet):
    header, *rows = sheet.iter_rows(min_row=5, values_only=True)
    return {name: [row[at] for row in rows] for at, name in enumerate(header) if name}


def typed_over(soffice, path, sheet_name, changes, suffix="xlsx"):
    book = without_print_titles(openpyxl.load_workbook(path))
    sheet = book[sheet_name]
    columns = {cell.value: cell.column for cell in sheet[5]}
    for header, values in changes.items():
        for row, value in values.items():
            sheet.cell(6 + row, columns[header], value)
    book.save(path)
    saved = convert(soffice, path, suffix)
    return openpyxl.load_workbook(saved, data_only=True) if suffix == "xlsx" else saved


def tiles(book):
    """Each large figure and its planned value, by its label."""
    sheet = book["Summary"]
    large = (cell for row in sheet for cell in row if cell.font.sz == 22 and cell.value is not None)
    return {c.offset(-1).value: (c.value, c.offset(2).value) for c in large}


def measures(mean, ratio, stock, scheduled):
    """Backorders, protection and fill rate, from the units due and the size of a lot."""
    counts, whole = np.arange(4000), int(scheduled)
    random = law(mean, ratio).pmf(counts) if mean else 1.0 * (counts == 0)
    due = np.convolve(random, [*[0] * whole, 1 - scheduled % 1, scheduled % 1])[:4000]
    ahead = np.ones(1)
    if ratio > 1:
        lot = stats.logser(1 - 1 / ratio)
        ahead = (1 - np.cumsum(lot.pmf(counts))) / lot.mean()
    filled = np.convolve(due, ahead)[: max(stock, 0)].sum()
    on_time = random[: max(stock - int(np.ceil(scheduled)) + 1, 0)].sum()
    total = mean + scheduled
    filled = (mean * filled + scheduled * on_time) / total if total else 1.0 * (stock >= 0)
    return np.maximum(counts - stock, 0) @ due, due[: max(stock + 1, 0)].sum(), filled


@pytest.mark.parametrize("most_scheduled", [0, 3])
def test_overrides_give_scipys_figures(tmp_path, soffice, most_scheduled):
    rng, rows, path = np.random.default_rng(1), parts_list(), tmp_path / "plan.xlsx"
    scheduled = (most_scheduled * rng.uniform(size=COUNT) * rng.integers(0, 2, COUNT)).round(1)
    rows["Scheduled removals per year"] = scheduled.tolist()
    report = xlspares.allocate(rows, budget=60_000, fleet_size=FLEET, out=path)
    assert faults_of(path) == []
    plan = report.tables["plan"]
    buy = np.maximum(plan.column("buy") + rng.integers(-5, 4, COUNT), 0)
    repair = rng.integers(0, 3, COUNT)
    changes = {"Buy (units)": dict(enumerate(buy)), "Repair (units)": dict(enumerate(repair))}
    book = typed_over(soffice, path, "Stock plan", changes)

    stock = buy + repair + rows["Current stock"] - rows["Owed"]
    parts = zip(rows["Demand per year"], rows["Variance to mean"], stock, scheduled, strict=True)
    ebo, protection, filled = np.array([measures(*part) for part in parts]).T
    found = table(book["Stock plan"])
    assert found["EBO (units)"] == approx(ebo, abs=1e-6) and stock.min() < 0
    assert found["Protection"] == approx(protection, abs=1e-6)
    assert found["Fill rate"] == approx(filled, abs=1e-5)
    assert found["Planned EBO"] == approx(plan.column("ebo"))

    qpa, rate = np.array(rows["QPA"]), rows["Demand per year"] + scheduled
    uptime = np.prod((1 - ebo * rows["Criticality"] / (FLEET * qpa)) ** qpa)
    cost, shown, planned = buy @ rows["Unit cost"] + 5 * repair.sum(), tiles(book), report.summary
    assert shown["Spend"] == approx((cost, planned["cost"]))
    assert shown["Availability"] == approx((uptime, planned["availability"]))
    assert shown["Backorders: units awaited"] == approx((ebo.sum(), planned["ebo"]))
    fill_rates = rate @ filled / rate.sum(), planned["fill_rate"]
    assert shown["Fill rate: units issued at once"] == approx(fill_rates, abs=1e-5)
    assert f"Availability {uptime:.1%} (planned" in "".join(
        c.value or "" for c in book["Stock plan"][1]
    )

    order = book["Order sheet"]
    listed = (buy * (plan.column("buy") > 0)) @ rows["Unit cost"]
    listed += 5 * repair[plan.column("repair") > 0].sum()
    assert order["D4"].value == approx(listed) != cost
    assert "not on this order" in order["A5"].value


RULES = with_pipelines(
    [3] * 7,
    [10] * 7,
    Pack_size=[1, 4, 1, 1, 1, 1, 1],
    Minimum_order=[0, 0, 3, 0, 0, 0, 0],
    Unserviceable=[0, 0, 0, 1, 0, 0, 0],
    Repair_cost=[2] * 7,
    MQR=[4] * 7,
)


@pytest.mark.parametrize(
    ("planner", "sheet"), [("allocate", "Stock plan"), ("budget", "Budget plan")]
)
def test_a_quantity_that_breaks_a_rule_is_named(tmp_path, soffice, planner, sheet):
    getattr(xlspares, planner)(RULES, budget=280, out=(path := tmp_path / "plan.xlsx"))
    buy = {0: 1, 1: 5, 2: 2, 4: 40, 5: 1.5}
    book = typed_over(soffice, path, sheet, {"Buy (units)": buy, "Repair (units)": {3: 2}})
    assert [text or "" for text in table(book[sheet])["Check of your change"]] == [
        "Changed",
        "Not whole packs",
        "Under the minimum order",
        "More than can be repaired",
        "Over budget",
        "Not a whole number from 0 up",
        "",
    ]
    assert "break a rule: 5. Quantities have been changed" in book["Summary"]["H2"].value
    assert "break a rule: 5." in book["Order sheet"]["A5"].value


def test_a_stock_under_its_least_or_over_its_most_is_named(tmp_path, soffice):
    limits = {"Min_stock": [2, 2, 0, 0, 0], "Max_stock": [None, None, None, 6, 6]}
    rows = with_pipelines([3] * 5, [1] * 5, **limits)
    xlspares.allocate(rows, target_ebo=3, out=(path := tmp_path / "plan.xlsx"))
    book = typed_over(
        soffice, path, "Stock plan", {"Buy (units)": dict(enumerate([1, 2, 0, 6, 7]))}
    )
    checks = table(book["Stock plan"])["Check of your change"]
    assert checks == ["Under the least stock", "Changed", "Changed", "Changed", "Over Max stock"]


def test_the_summary_follows_the_plan_that_is_advised(tmp_path, soffice):
    rows = with_pipelines([5, 0.01], [10, 10], MQR=[1, 1], Priority=[2, 1])
    xlspares.allocate(rows, budget=100, fleet_size=10, out=(path := tmp_path / "plan.xlsx"))
    book = typed_over(soffice, path, "Advised plan", {"Buy (units)": {0: 2}})
    assert (tiles(book)["Spend"], book["Order sheet"]["D4"].value) == ((30, 100), 30)


def test_only_what_is_wrong_turns_red(tmp_path, soffice):
    xlspares.allocate(RULES, budget=280, out=(path := tmp_path / "plan.xlsx"))
    page = typed_over(soffice, path, "Stock plan", {"Buy (units)": {0: 1, 1: 77}}, "html")
    cells = re.findall(rf'<td[^>]*bgcolor="#{RED}"[^>]*>(.*?)</td>', page.read_text("utf-8"), re.I)
    red = [re.sub("<[^>]*>", "", cell) for cell in cells]
    assert (
        red[2:] == ["77", "Not whole packs"]
        and red[0] == red[1]
        and int(red[0].replace(",", "")) > 280
    )


def test_a_long_list_has_values_and_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(typed_quantities, "MOST_LIVE", 6)
    report = xlspares.allocate(RULES, budget=280, out=(path := tmp_path / "plan.xlsx"))
    book = openpyxl.load_workbook(path)
    assert table(book["Stock plan"])["EBO (units)"] == approx(report.tables["plan"].column("ebo"))
    assert "are values" in book["Stock plan"]["A3"].value
    assert tiles(book)["Spend"][0] == report.summary["cost"]
