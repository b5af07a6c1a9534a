"""Every answer is set beside a list of all the orders and repairs that the rules allow."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from xlspares.models.stocking.purchasing import Sources

RULES = list(itertools.product([0, 7], [1, 2, 5], [0, 3, 8], [0, 2, 6, 7, 10], [0, 1, 3, 7]))
PRICE, PACK, MINIMUM, REPAIR_COST, REPAIRABLE = np.array(RULES).T
SOURCES = Sources.of(1.0 * PRICE, PACK, MINIMUM, 1.0 * REPAIR_COST, REPAIRABLE)
BUY, REPAIR = np.mgrid[:46, :8].reshape(2, -1, 1)
IS_ORDER = (BUY == 0) | ((BUY % PACK == 0) & (BUY >= MINIMUM))
ALLOWED = IS_ORDER & (REPAIR <= REPAIRABLE) & ((BUY == 0) | (PRICE > 0))
COST = np.where(ALLOWED, BUY * PRICE + REPAIR * REPAIR_COST, np.inf)
UNITS = BUY + REPAIR


def test_money_buys_the_most_units_that_any_order_and_repairs_give():
    for money in np.arange(0, 130, 1.5):
        assert np.array_equal(SOURCES.affordable(money), (UNITS * (money >= COST)).max(axis=0))


def test_with_nothing_to_repair_money_buys_whole_orders():
    seals = Sources.of(np.full(4, 3.0), pack=5, minimum=8)
    assert seals.affordable(np.array([-9, 29.0, 30, 59])).tolist() == [0, 0, 10, 15]


@pytest.mark.parametrize("largest", [4, 11, 40])
def test_the_cheapest_order_and_repairs_are_those_of_enumeration(largest):
    sources, cost = (
        replace(SOURCES, largest_order=SOURCES.order_within(np.full(len(RULES), largest))),
        np.where(largest >= BUY, COST, np.inf),
    )
    for wanted in range(25):
        need = sources.obtainable(np.full(len(RULES), wanted))
        assert np.array_equal(need, np.minimum(wanted, (UNITS * (cost < np.inf)).max(axis=0)))
        least = np.where(need <= UNITS, cost, np.inf).min(axis=0)
        buy, repair = sources.cheapest(need)
        assert np.all(
            (buy + repair >= need) & (repair >= 0) & (repair <= np.maximum(need - buy, 0))
        )
        assert np.array_equal(cost[8 * buy + repair, np.arange(len(RULES))], least)
        assert np.array_equal(sources.least_cost(need), least)
        assert sources.total(buy, repair) == least.sum()


def test_the_relaxed_cost_takes_the_cheapest_units_singly():
    for wanted in range(12):
        need = SOURCES.obtainable(np.full(len(RULES), wanted))
        singly = [
            sum(sorted([repair] * broken + [price] * (12 if price else 0))[:units])
            for (price, _, _, repair, broken), units in zip(RULES, need, strict=True)
        ]
        assert SOURCES.relaxed_cost(need).tolist() == singly


def test_the_rungs_are_the_amounts_that_can_be_made_in_order():
    for part in np.flatnonzero((PRICE > 0) & (REPAIR_COST == 2)):
        amounts = np.unique(UNITS[ALLOWED[:, part] & (UNITS[:, 0] < 40)])
        own = SOURCES.select(np.array([part]))
        assert np.array_equal(own.units_at(np.arange(len(amounts))), amounts)
        assert np.array_equal(own.rung(np.arange(40)), amounts.searchsorted(range(40), "right") - 1)
        assert own.has_rules == (PACK[part] > 1 or MINIMUM[part] > 1 or REPAIRABLE[part] > 0)


def test_orders_round_to_the_nearest_allowed_on_either_side():
    for units in range(-3, 30):
        above = np.where(IS_ORDER & (units <= BUY), BUY, 99).min(axis=0)
        assert np.array_equal(SOURCES.order_for(np.full(len(RULES), units)), above)
        below = (BUY * (ALLOWED & (units >= BUY))).max(axis=0)
        assert np.array_equal(SOURCES.order_within(np.full(len(RULES), units)), below)
