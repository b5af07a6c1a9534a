"""Every plan that a short list allows, worked out from scipy's distributions alone."""

import functools
import itertools

import numpy as np
from scipy import stats

from tests.cases import with_pipelines

FLEET = 6
_CLASSES = {"No-Go": 1, "Go-If": 0.3, "Go": 0.05, "60%": 0.6, None: 1}


@functools.cache
def law(mean, ratio):
    return stats.poisson(mean) if ratio == 1 else stats.nbinom(mean / (ratio - 1), 1 / ratio)


def ebo(mean, stock, ratio=1):
    counts = np.arange(600)
    return np.maximum(counts - np.asarray(stock)[..., None], 0) @ law(mean, ratio).pmf(counts)


def random_list(seed, count=3):
    """A list with every column in play."""
    chance = np.random.default_rng(seed)
    price = chance.integers(2, 60, count) * 2.5

    def draw(*values):
        return [values[i] for i in chance.integers(0, len(values), count)]

    return with_pipelines(
        chance.uniform(0.2, 5, count),
        price,
        VMR=draw(1, 1, 2.5),
        QPA=draw(1, 1, 2),
        On_hand=draw(0, 0, 1, 2),
        On_order=draw(0, 0, 1),
        In_repair=draw(0, 0, 1),
        Owed=draw(0, 0, 1, 3),
        Pack_size=draw(1, 1, 2, 3),
        Minimum_order=draw(0, 0, 2, 5),
        Unserviceable=draw(0, 1, 3),
        Repair_cost=np.round(price * draw(0.2, 0.6, 1.2), 2),
        Min_stock=draw(0, 0, 0, 2),
        Max_stock=draw(9, 11, 13),
        Criticality=draw(*_CLASSES),
        Weight=draw(0, 0.5, 1, 1, 8),
        Issue_quantity=draw(1, 1, 4),
    )


def every_plan(columns):
    """Arrays with an entry for each plan, under the keys that a report has for them."""
    options = []
    for row in (
        dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)
    ):
        held = row["On hand"] + row["On order"] + row["In repair"] - row["Owed"]
        least = row["Min stock"] or held
        buy, repair = np.array(
            [
                (buy, repair)
                for buy in range(0, 20, row["Pack size"])
                for repair in range(row["Unserviceable"] + 1)
                if (buy == 0 or buy >= row["Minimum order"])
                and least <= held + buy + repair <= row["Max stock"]
            ]
        ).T
        short = ebo(row["Demand per year"], held + buy + repair, row["VMR"])
        grounding = _CLASSES[row["Criticality"]] * short
        options.append(
            {
                "cost": buy * row["Unit cost"] + repair * row["Repair cost"],
                "ebo": short,
                "weighted_ebo": row["Weight"] * grounding,
                "requests_waiting": short / row["Issue quantity"],
                "weighted_requests": row["Weight"] * grounding / row["Issue quantity"],
                "availability": np.maximum(1 - grounding / FLEET / row["QPA"], 0) ** row["QPA"],
                "buy": buy,
                "repair": repair,
            }
        )
    picks = np.array(list(itertools.product(*(range(len(own["buy"])) for own in options)))).T
    plans = {
        key: np.array([own[key][pick] for own, pick in zip(options, picks, strict=True)])
        for key in options[0]
    }
    totals = {key: values.sum(axis=0) for key, values in plans.items()}
    return totals | {
        "cost": totals["cost"].round(2),
        "availability": plans["availability"].prod(axis=0),
        "orders": np.concatenate((plans["buy"], plans["repair"])).T,
    }
