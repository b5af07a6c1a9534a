import math

import xlspares
from tests.cases import TANG, refusal


def test_minus_infinity_is_refused_before_it_upsets_the_search_for_subtotals():
    rows = [TANG[0], ["LRU0", -math.inf, 1, 1], *TANG[1:]]
    assert "B2: Unit cost" in refusal(xlspares.allocate, rows)
