"""Each price is multiplied by its own currency's rate, once, or else the user is told."""

import pytest

from tests.cases import refusal
from tests.tables.parts import COST, REPAIR, read, settings_of
from xlspares.tables.grid import Grid
from xlspares.tables.settings.setting_sources import NamedValue
from xlspares.tables.values.column_reader import Conventions
from xlspares.tables.values.exchange_rates import in_one_currency, rates_given


def converted(prices, rates, budget="", **columns):
    names = [f"A{n}" for n in range(len(prices))]
    rows = [["Part", "Cost", *columns], *zip(names, prices, *columns.values(), strict=True)]
    table, cautions = in_one_currency(read(rows), rates, budget)
    return table[COST].tolist(), "\n".join(map(str, cautions))


def rates(option=None, labels=(), sheet=(), mark=""):
    settings = settings_of(**{"exchange_rates": option} if option else {})
    cells = [NamedValue(name, values, "Settings", "B1", mark) for name, values in labels]
    return rates_given(settings, [[], cells], [Grid("Rates", sheet)], Conventions())


@pytest.mark.parametrize(
    ("prices", "given", "budget", "expected"),
    [
        (["USD 10", "RM 10", 10], {"USD": 4}, "", [40, 10, 10]),
        (["USD 10", "EUR 10"], {"USD": 4, "EUR": 5}, "", [40, 50]),
        (["USD 10", "EUR 10", 10], {"USD": 4, "EUR": 5}, "USD", [10, 12.5, 10]),
        (["USD 10", "EUR 10"], {"EUR": 2}, "USD", [10, 20]),
        (["$10", "RM 10"], {"USD": 4}, "MYR", [40, 10]),
        (["USD 10", "RM 10"], {"$": 4}, "MYR", [40, 10]),
        (["USD 10", "EUR 10"], {"EUR": 2}, "$", [10, 20]),
        (["$10", "SGD 10", "USD 10"], {"$": 2, "SGD": 3, "USD": 4}, "MYR", [20, 30, 40]),
    ],
)
def test_prices_are_brought_into_the_budgets_currency(prices, given, budget, expected):
    assert converted(prices, given, budget)[0] == expected


def test_the_warning_names_the_currency_that_was_assumed_and_each_factor():
    assert converted([7, "USD 10", "RM 10"], {"USD": 4})[1] == (
        "Parts!B3: Prices are converted into MYR, which is taken as the budget's currency:"
        " USD times 4."
    )
    assert converted(["RM 10"], {"USD": 4}, "MYR") == ([10], "")


@pytest.mark.parametrize(
    ("given", "budget", "lacking"),
    [
        ({"USD": 4}, "", "EUR and MYR"),
        ({"USD": 4}, "MYR", "EUR"),
        ({"USD": 4, "MYR": 1}, "", "EUR"),
    ],
)
def test_a_missing_rate_is_refused(given, budget, lacking):
    message = refusal(converted, ["USD 1", "EUR 1", "RM 1"], given, budget)
    assert message.startswith(f"Parts!B3: No exchange rate is given for {lacking}.")


def test_a_rows_own_rate_wins_but_not_over_the_budgets_currency_or_a_bare_price():
    prices, own = ["USD 10", "USD 10", "USD 10", "EUR 10", "RM 10", 10], [3, None, 0, 0.5, 7, 7]
    found, warning = converted(prices, {"USD": 4}, "MYR", FX=own)
    assert found == [30, 40, 40, 5, 10, 10]
    assert warning.endswith("USD times 4 and each row's Exchange rate.")
    assert converted(["USD 10", 7], {}, FX=[3, None]) == (
        [30, 7],
        "Parts!B2: Prices are converted into the budget's currency: each row's Exchange rate.",
    )
    assert converted([10], {}, FX=[3]) == ([10], "")
    assert converted(["USD 10"], {}, FX=[1]) == ([10], "")


def test_every_column_of_money_is_converted_and_a_blank_needs_no_rate():
    rows = [["Part", "Cost", "Repair (EUR)"], ["A1", "USD 10", 2]]
    table, _ = in_one_currency(read(rows), {"USD": 4, "EUR": 5}, "MYR")
    assert (table[COST][0], table[REPAIR][0], table.currencies) == (40, 10, {})
    rows = [["Part", "Repair", "Currency"], ["A1", 2, "USD"], ["A2", None, "EUR"]]
    assert in_one_currency(read(rows), {"USD": 4}, "MYR")[0][REPAIR][0] == 8


@pytest.mark.parametrize(
    ("prices", "budget", "column", "warning"),
    [
        (["USD 1", "EUR 1"], "", [None] * 2, "B3: This price is in another currency than those"),
        (["USD 1", "EUR 1"], "EUR", [None] * 2, "than the budget (USD, not EUR)"),
        ([1, 1], "", ["USD", None], "B2: This price is in USD, and others name no currency"),
        ([1, 1], "USD", ["USD", None], ""),
        ([1, 1], "", ["USD", "USD"], ""),
        (["USD 1", 1], "", [None] * 2, ""),
    ],
)
def test_with_no_rates_nothing_is_converted_and_a_mixture_is_queried(
    prices, budget, column, warning
):
    found, text = converted(prices, {}, budget, Currency=column)
    assert (found, warning in text, bool(text)) == ([1, 1], True, bool(warning))


def test_rates_come_from_the_setting_then_labels_then_a_table():
    labels = [
        ("USD rate", [9]),
        ("1 EUR =", [5, 8]),
        ("Exchange rate (GBP):", [6]),
        ("SGD rate", []),
    ]
    sheet = [
        ["FX"],
        ["Currency", "Rate", "Date"],
        ["rm", 1],
        ["EUR", 9],
        ["xyz", 2],
        ["JPY"],
        [None, 3],
    ]
    found = rates("USD=4.700; ¥ 0.5", [*labels, ("Tax rate", [7])], sheet)
    assert found == {"USD": 4.7, "¥": 0.5, "EUR": 5, "GBP": 6, "MYR": 1, "XYZ": 2}


def test_a_labels_rate_is_read_with_its_own_files_decimal_mark():
    assert rates(labels=[("USD rate", ["4,700"])], mark=",") == {"USD": 4.7}


@pytest.mark.parametrize(
    "header",
    [["Currency", "Rate", "Part", "Cost"], ["Currency", "Rate", "FX rate"], ["Part", "Rate"]],
)
def test_another_table_with_a_rate_gives_none(header):
    assert rates(sheet=[header, ["USD", 4, 1, 1]]) == {}


@pytest.mark.parametrize(("option", "fault"), [("USD=0", "above 0"), ("USD", "with its rate")])
def test_a_bad_rate_is_refused(option, fault):
    assert fault in refusal(rates, option)


def test_a_rate_in_an_option_has_a_decimal_point_whatever_the_tables_mark():
    settings = settings_of(exchange_rates="USD=4.700")
    assert rates_given(settings, [], [], Conventions(decimal_mark=",")) == {"USD": 4.7}


def test_a_blank_price_is_not_one_that_lacks_a_currency():
    rows = [["Part", "Repair", "Currency"], ["A1", 2, "USD"], ["A2", None, None]]
    assert in_one_currency(read(rows), {}, "")[1] == []
