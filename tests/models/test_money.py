from fractions import Fraction

import numpy as np
import pytest

from xlspares.models.money import Coin, total_cost


def test_a_budget_typed_in_cents_holds_exactly_those_cents():
    cent = Coin.of(np.array([0.01]))
    assert [cent.within(cents / 100) for cents in range(2000)] == list(range(2000))


@pytest.mark.parametrize("decimals", range(7))
def test_the_coin_is_the_greatest_common_divisor_of_the_prices(decimals):
    prices = [Fraction(n, 10**decimals) for n in (21, 63, 3507)]
    coin = Coin.of(np.array(prices, dtype=float))
    assert coin.exact and Fraction(coin.numerator, coin.denominator) == prices[0]
    assert coin.count(np.array(prices, dtype=float)).tolist() == [1, 3, 167]
    assert coin.within(float(prices[0] * Fraction(19, 2))) == 9
    assert coin.amount(167) == float(prices[2])


@pytest.mark.parametrize("prices", [[1 / 3, 2], [1.0000001, 2], [2e15, 2]])
def test_prices_with_no_usable_coin_are_left_as_they_are(prices):
    coin = Coin.of(np.array(prices))
    assert not coin.exact and coin.count(np.array(prices)).tolist() == prices
    assert coin.within(2.5) == pytest.approx(2.5)


def test_a_total_has_no_rounding_error():
    assert total_cost(np.array([0.1, 0.7]), np.array([3, 3])) == 2.4
    assert total_cost(np.zeros(2), np.array([3, 3])) == 0


def test_a_part_with_no_price_leaves_the_coin_exact():
    assert Coin.of(np.array([0, 0.25, 1.5])) == Coin(25, 100, exact=True)
