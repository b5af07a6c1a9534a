"""A price is divided only by what the sheet says it is for, and keeps its own currency."""

from dataclasses import replace

import pytest

from tests.cases import refusal
from tests.tables.parts import COST, PART, PARTS, layout_of, read, read_layout, said


def priced_per(*units, header="Cost", pack=20):
    rows = [[f"A{n}", 600, unit, pack] for n, unit in enumerate(units)]
    return read([["Part", header, "Price unit", "Pack"], *rows])


@pytest.mark.parametrize(
    ("unit", "price"),
    [
        *((unit, 600) for unit in (1, 0, "EA", "E", "each", "M", "kg")),
        *((unit, 6) for unit in (100, "per 100", "/100", "100.00", "100 pcs", "BOX/100", "C")),
        (2, 300),
        ("1,000", 0.6),
        ("dozen", 50),
        ("box", 30),
    ],
)
def test_a_price_is_divided_by_the_units_that_it_is_for(unit, price):
    table = priced_per(None, unit)
    assert table[COST].tolist() == [600, price]
    assert said(table).startswith("Parts!C3: Cost is for") == (price != 600)


def test_the_warning_gives_the_first_divisor_and_counts_the_rows():
    assert said(priced_per(1, 100, 10)) == (
        "Parts!C3: Cost is for 100 units here, and is divided by that. Prices are divided so"
        " in 2 rows."
    )


def test_m_is_a_thousand_beside_e_or_c():
    assert priced_per("M", "E")[COST].tolist() == [0.6, 600]
    assert priced_per("M", "C")[COST].tolist() == [0.6, 6]


@pytest.mark.parametrize("unit", ["ask", "100 (old)", "100 or so"])
def test_a_price_unit_that_is_no_quantity_is_refused(unit):
    assert refusal(priced_per, 1, unit).startswith(f'Parts!C3: Price unit is "{unit}".')


def test_a_lot_in_the_header_is_not_applied_twice_but_a_scale_is_applied_as_well():
    assert priced_per(100, header="Cost per 100")[COST].tolist() == [6]
    assert priced_per(100, header="Cost (thousands)")[COST].tolist() == [6000]


def test_a_price_per_pack_needs_the_packs_size():
    header = ["Part", "Cost per pack", "Pack"]
    assert read([header, ["A1", 600, 20], ["A2", 600, 0]])[COST].tolist() == [30, 600]
    message = refusal(read, [header, ["A1", 600, 20], ["A2", 600, None], ["A3", None, None]])
    assert "B3: The price is for a pack" in message and message.count("for a pack") == 1
    assert refusal(priced_per, 1, "box", pack=None).startswith("Parts!C3: The price is for a pack")


def currencies(header, prices, column=(None, None), formats=()):
    rows = [["Part", header, "Currency"], *zip(("A1", "A2"), prices, column, strict=True)]
    codes = {(row, 1): code for row, code in enumerate(formats, 1)}
    table = read_layout(layout_of(rows, formats=codes))
    return list(table.currencies.get("cost", ())), said(table)


@pytest.mark.parametrize(
    ("header", "prices", "column", "formats", "found"),
    [
        ("Cost", [1, 2], [None, None], [], []),
        ("Cost (USD)", ["£1", 2], [None, None], [], ["GBP", "USD"]),
        ("Cost", ["£1", 2], ["USD", "rm"], [], ["GBP", "MYR"]),
        ("Cost", [1, 2], ["xyz", "in euros"], [], ["XYZ", "EUR"]),
        ("Cost", [1, 2], ["USD", None], ["£0", "€0"], ["USD", "EUR"]),
        ("Cost", [1, 2], [None, None], ["£0"], ["GBP", ""]),
        ("Cost (USD)", [1, 2], ["USD", None], ["£0", "0.0"], ["USD", "USD"]),
        ("Cost (USD)", [1, 2], [None, None], ["£0", "€0"], ["GBP", "EUR"]),
    ],
)
def test_a_currency_comes_from_the_cell_the_header_the_column_or_the_format(
    header, prices, column, formats, found
):
    assert currencies(header, prices, column, formats) == (found, "")


def test_a_header_overrules_the_currency_column_with_a_warning():
    found, warning = currencies("Cost (USD)", [1, 2], ["USD", "EUR"])
    assert found == ["USD", "USD"]
    assert warning.startswith('Parts!C3: The currency here is EUR, but "Cost (USD)" is taken to')


def test_a_price_keeps_its_currency_and_needs_its_pack_in_a_table_with_no_such_columns():
    def read_bare(header, price):
        schema = replace(PARTS, columns=(PART, COST))
        return read_layout(layout_of([["Part", header], ["A1", price]], schema))

    assert read_bare("Cost (USD)", 5).currencies["cost"].tolist() == ["USD"]
    assert read_bare("Cost", "£5").currencies["cost"].tolist() == ["GBP"]
    assert "for a pack" in refusal(read_bare, "Cost per pack", 5)


def test_a_count_beside_a_currency_column_has_no_currency():
    assert list(read([["Part", "Cost", "Stock", "Currency"], ["A1", 5, 1, "USD"]]).currencies) == [
        "cost"
    ]
