"""What a header says of its figures is understood, refused or pointed out."""

import pytest

import xlspares
from tests.cases import column, refusal, warned


def plan(cost="Unit cost", demand="Demand per year", lead="Lead time (days)", **more):
    rows = [["P/N", cost, demand, lead, *more], ["A", 200, 36, 10, *more.values()]]
    return xlspares.allocate(rows, budget=0)


@pytest.mark.parametrize(
    ("header", "price"),
    [
        ("Price per 100", 2),
        ("Price (per 1,000 pcs)", 0.2),
        ("Cost per dozen", 200 / 12),
        ("Unit cost (RM '000)", 200_000),
        ("Price (kEUR)", 200_000),
        ("Price (cents)", 2),
    ],
)
def test_a_scale_is_applied_with_a_warning(header, price):
    report = plan(cost=header)
    assert column(report, "unit_cost") == pytest.approx([price])
    assert warned(report, header, "multiplied")


@pytest.mark.parametrize(
    ("header", "rate"),
    [
        ("Usage (last 24 months)", 18),
        ("Consumption 2022-2024", 12),
        ("Demand/month", 432),
        ("Verbrauch pro Monat", 432),
        ("Consommation annuelle", 36),
        ("Consumo mensual", 432),
        ("Demanda (por semana)", 36 * 365 / 7),
    ],
)
def test_demand_is_converted_from_its_period(header, rate):
    assert column(plan(demand=header), "rate") == pytest.approx([rate])


@pytest.mark.parametrize(
    ("header", "days"),
    [
        ("Délai (semaines)", 70),
        ("Lead time (working days)", 14),
        ("Prazo de entrega (dias)", 10),
        ("Lieferzeit in Wochen", 70),
    ],
)
def test_a_lead_time_is_converted_from_its_unit(header, days):
    assert column(plan(lead=header), "pipeline") == pytest.approx([36 * days / 365])


@pytest.mark.parametrize(
    "headers",
    [
        {"demand": "Demand (per aircraft)"},
        {"demand": "Demand per year (USD)"},
        {"demand": "Demand (per landing)"},
        {"lead": "Lead time (shifts)"},
        {"cost": "Price per pack"},
        {"Stock (boxes)": 3},
        {"Stock (days)": 3},
        {"On hand (value)": 3},
    ],
    ids=str,
)
def test_a_unit_that_cannot_be_used_is_refused(headers):
    message = refusal(plan, **headers)
    assert message.startswith("Parts!") and "no unit" not in message


@pytest.mark.parametrize(
    "header",
    [
        "Warehouse balance",
        "Open PO lines qty",
        "Latest quoted price",
        "Vendor ccy",
        "Price basis qty",
    ],
)
def test_an_unused_column_that_could_matter_gets_a_warning(header):
    assert warned(plan(**{header: 3}), header)


@pytest.mark.parametrize("header", ["Image count", "ATA", "Shelf life", "Holding cost per year"])
def test_other_unused_columns_get_none(header):
    assert plan(**{header: 3}).warnings == plan().warnings


@pytest.mark.parametrize("units", [("weeks", "days"), ("Wochen", "Wochen")])
def test_a_column_of_units_is_applied(units):
    rows = [["P/N", "Price", "Demand per year", "Lead time", "LT unit"]]
    rows += [[name, 1, 1, 2, unit] for name, unit in zip("AB", units, strict=True)]
    report = xlspares.allocate(rows, budget=0)
    assert column(report, "resupply_days") == [14, 2 if "days" in units else 14]
    assert not report.warnings


@pytest.mark.parametrize(("header", "lot"), [("Preiseinheit", 100), ("Price UoM", "BOX/100")])
def test_a_price_unit_has_many_names(header, lot):
    assert column(plan(**{header: lot}), "unit_cost") == [2]


def test_a_scale_in_the_title_gets_a_warning():
    rows = [["All prices in USD thousands"], [], ["P/N", "Price", "MQR"], ["A", 85, 1]]
    assert warned(xlspares.budget(rows), "A1", "speaks of a scale")


@pytest.mark.parametrize(("units", "prices"), [(["M", "EA"], [50, 50]), (["M", "C"], [0.05, 0.5])])
def test_a_price_unit_of_m_is_a_thousand_only_beside_a_hundred(units, prices):
    rows = {"P/N": ["A", "B"], "Price": [50, 50], "PE": units, "MQR": [1, 1]}
    assert column(xlspares.budget(rows), "unit_cost") == prices
