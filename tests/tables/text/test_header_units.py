"""What a header says of its figures is understood, refused or pointed out."""

from dataclasses import replace

import pytest

import xlspares
from tests.cases import column, refusal, warned
from tests.tables.parts import COST, LIFE, NAME, PACK, REPAIR, STOCK, WAIT, declared
from xlspares.tables.text.header_units import Measure, measure_of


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


RATE = declared("Demand", "number", unit="per year")
HOURLY = declared("Failures", "number", unit="per 1000 hours")
MTBF = declared("MTBF", "number", unit="hours")
SHARE = declared("Scrap", "share")


def by_key(value):
    return getattr(value, "key", str(value))


@pytest.mark.parametrize(
    ("entry", "remark", "meaning"),
    [
        (COST, "per 100", {"scale": 0.01}),
        (COST, "per dozen", {"scale": 1 / 12}),
        (COST, "per doz", {"scale": 1 / 12}),
        (COST, "per dz", {"scale": 1 / 12}),
        (COST, "per hundred", {"scale": 0.01}),
        (COST, "per thousand", {"scale": 0.001}),
        (COST, "per 100 pcs", {"scale": 0.01}),
        (STOCK, "pounds", {"currency": "GBP"}),
        (WAIT, "Wochen", {"unit": "week"}),
        (LIFE, "km since new", {"kept_unit": "km", "unknown": ["km since new"]}),
        (HOURLY, "per FH at sea", {"per_hours": 1, "unknown": ["per FH at sea"]}),
        (COST, "per box of 50", {"scale": 0.02}),
        (COST, "per box", {"is_per_pack": True}),
        (COST, "per kg", {}),
        (COST, "per unit", {}),
        (COST, "box", {"unknown": ["box"]}),
        (COST, "'000", {"scale": 1000}),
        (COST, "100", {"scale": 100}),
        (COST, "USD m", {"scale": 1e6, "currency": "USD"}),
        (COST, "cents", {"scale": 0.01}),
        (COST, "2023-2024", {}),
        (COST, "net price", {}),
        (STOCK, "k", {"scale": 1000}),
        (STOCK, "thousands", {"scale": 1000}),
        (STOCK, "m", {}),
        (STOCK, "amount", {}),
        (STOCK, "1000", {"unknown": ["1000"]}),
        (STOCK, "cents", {"unknown": ["cents"]}),
        (STOCK, "cycles", {"unknown": ["cycles"]}),
        (STOCK, "3 months", {"fault": "is in months", "unknown": ["3 months"]}),
        (PACK, "box", {"unknown": ["box"]}),
        (SHARE, "%", {"is_percent": True}),
        (NAME, "USD", {}),
        (WAIT, "working days", {"unit": "working day"}),
        (WAIT, "100 days", {"unit": "day", "scale": 100}),
        (RATE, "1000 days", {"unit": "day", "unknown": ["1000 days"]}),
        (RATE, "per week", {"unit": "week"}),
        (RATE, "last 2 weeks", {"span": 14}),
        (RATE, "24m", {"span": 730}),
        (RATE, "2023/24", {"span": 365}),
        (RATE, "2021-2023", {"span": 1095}),
        (RATE, "2 years to 2024", {"span": 730}),
        (RATE, "per month, last 2 years", {"unit": "month"}),
        (HOURLY, "per FH", {"per_hours": 1}),
        (HOURLY, "per 10k hours", {"per_hours": 10_000}),
        (HOURLY, "per 10^6 hours", {"per_hours": 1e6}),
        (HOURLY, "FPMH", {"per_hours": 1e6}),
        (MTBF, "1,000 hours", {"unit": "hour", "scale": 1000}),
        (MTBF, "cycles", {}),
        (LIFE, "hours", {"unit": "hour"}),
        (LIFE, "days", {"kept_unit": "days"}),
        (LIFE, "odometer km", {"kept_unit": "km"}),
        (LIFE, "km odometer", {"kept_unit": "km"}),
        (LIFE, "odometer hours", {"unit": "hour"}),
    ],
    ids=by_key,
)
def test_a_remark_says_this_and_nothing_more(entry, remark, meaning):
    assert measure_of(entry, (remark,)) == Measure(**meaning)


@pytest.mark.parametrize(
    ("entry", "remark", "fault"),
    [
        (STOCK, "%", "is a percentage"),
        (WAIT, "%", "is a percentage"),
        (STOCK, "USD", "is an amount of money"),
        (STOCK, "£", "is an amount of money"),
        (STOCK, "value", "is an amount of money"),
        (STOCK, "boxes", "is in boxes, and not in units"),
        (STOCK, "per 100", "is per 100"),
        (STOCK, "per kg", "is per kg"),
        (REPAIR, "per box", "is per box"),
        (WAIT, "days weeks", "names two units of time"),
        (WAIT, "cycles", "is in a unit that cannot be converted"),
        (WAIT, "m", 'says "m", which is not a known unit'),
        (RATE, "per hour", "is in a unit that cannot be converted"),
        (RATE, "500 hours", "is in a unit that cannot be converted"),
        (RATE, "working days", "is in a unit that cannot be converted"),
        (MTBF, "days", "is in a unit that cannot be converted"),
        (replace(MTBF, is_strictly_hours=True), "cycles", "is in a unit that cannot be converted"),
        (LIFE, "hours cycles", "names two units"),
        (HOURLY, "per year", "is not per flight hours"),
        (HOURLY, "last 2 years", "is not per flight hours"),
        (HOURLY, "sorties", "is not per flight hours"),
    ],
    ids=by_key,
)
def test_a_remark_that_cannot_be_applied_is_a_fault(entry, remark, fault):
    assert measure_of(entry, (remark,)).fault == fault


def test_two_years_in_a_row_could_be_one_financial_year_and_are_queried():
    assert measure_of(RATE, ("2023-2024",)).unknown == ["2023-2024"]


@pytest.mark.parametrize(
    ("note", "meaning"),
    [("thousands", {"scale": 1000}), ("thousands of them", {}), ("1000", {}), ("100/1000", {})],
)
def test_another_row_of_the_header_counts_only_if_it_is_all_a_unit(note, meaning):
    assert measure_of(COST, (), (note,)) == Measure(**meaning)


@pytest.mark.parametrize(
    ("entry", "remark", "stated", "meaning"),
    [
        (WAIT, "days", "weeks", {"unit": "week"}),
        (RATE, "per month", "last 2 years", {"span": 730}),
        (RATE, "per month", "thousands", {"unit": "month", "scale": 1000}),
        (RATE, "thousands", "per month", {"unit": "month", "scale": 1000}),
        (COST, "USD thousands", "EUR", {"currency": "EUR", "scale": 1000}),
        (COST, "thousands", "EUR millions", {"currency": "EUR", "scale": 1e6}),
        (COST, "USD thousands", "each", {"currency": "USD"}),
        (HOURLY, "per 100 FH", "units", {"per_hours": 100}),
        (HOURLY, "per 100 FH", "per FH", {"per_hours": 1}),
        (LIFE, "km", "cycles", {"kept_unit": "cycles"}),
    ],
    ids=by_key,
)
def test_a_stated_unit_overrules_only_what_it_speaks_of(entry, remark, stated, meaning):
    assert measure_of(entry, (remark,), (), stated) == Measure(**meaning)


def test_another_row_of_the_header_is_a_fault_only_if_it_is_short_enough_to_be_a_unit():
    assert measure_of(STOCK, (), ("book value this morning",)).fault == "is an amount of money"
    assert measure_of(STOCK, (), ("book value is not shown",)).fault == ""
