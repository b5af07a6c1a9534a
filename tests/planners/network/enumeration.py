"""A plain, slow account of a network, and a simulation of one, written apart from the product.

A network is a dict of rows by (part, site), with times in years. The depot is called D.
"""

import functools
import heapq
import itertools
from collections import Counter, defaultdict, deque

import numpy as np
from scipy import stats

HEADERS = {
    "price": "Unit cost",
    "rate": "Demand per year",
    "kept": "Repaired on site",
    "repair": "Repair time (years)",
    "ship": "Ship time (years)",
    "held": "Current stock",
    "owed": "Owed",
    "ordered": "On order",
    "ratio": "Variance to mean",
    "criticality": "Criticality",
    "weight": "Weight",
    "aircraft": "Aircraft",
    "parent": "Parent part",
    "share": "Failure share",
}


def as_rows(network):
    return [
        {"Part number": part, "Site": site, "Supplied by": None if site == "D" else "D"}
        | {header: row.get(key) for key, header in HEADERS.items()}
        for (part, site), row in network.items()
    ]


@functools.cache
def moments(mean, variance, stock):
    counts = np.arange(400)
    if variance > mean * (1 + 1e-9):
        chances = stats.nbinom.pmf(counts, mean**2 / (variance - mean), mean / variance)
    else:
        chances = stats.poisson.pmf(counts, mean)
    short = np.maximum(counts - stock, 0)
    return short @ chances, short**2 @ chances - (short @ chances) ** 2


def backorders(network, stock, vari=True):
    """On aircraft, by (part, site)."""

    def repairs(part, site):
        return demand(part, site) * (1 if site == "D" else network[part, site]["kept"])

    def arising(part, site):
        row = network[part, site]
        return (
            row["share"] * repairs(row["parent"], site) if row.get("parent") else row.get("rate", 0)
        )

    @functools.cache
    def demand(part, site):
        sent = (demand(p, s) - repairs(p, s) for p, s in network if p == part and s != "D" == site)
        return arising(part, site) + sum(sent)

    def share_at(part, site):
        return arising(part, site) / demand(part, site) if demand(part, site) else site != "D"

    def ratio_arising(part, site):
        row = network[part, site]
        return row.get("ratio") or (ratio(row["parent"], site) if row.get("parent") else 1)

    @functools.cache
    def ratio(part, site):
        if site != "D" or not demand(part, site):
            return ratio_arising(part, site)
        sent = (
            (demand(p, s) - repairs(p, s)) * ratio(p, s)
            for p, s in network
            if p == part and s != "D"
        )
        return (arising(part, site) * ratio_arising(part, site) + sum(sent)) / demand(part, site)

    @functools.cache
    def waiting(part, site):
        row, away = network[part, site], demand(part, site) - repairs(part, site)
        mean = repairs(part, site) * row["repair"] + away * row.get("ship", 0)
        variance = mean * ratio(part, site)
        delays = [
            (share_at(p, s), ratio_arising(p, s), (p, s))
            for (p, s), r in network.items()
            if r.get("parent") == part and s == site
        ]
        if away:
            delays.append((away / demand(part, "D"), ratio(part, site), (part, "D")))
        for share, own, queue in delays:
            first, second = waiting(*queue)
            mean += share * first
            variance += share * first * own + vari * share**2 * max(
                second - first * ratio(*queue), 0
            )
        return moments(mean, variance, stock[part, site])

    return {
        key: share_at(*key) * waiting(*key)[0]
        for key, row in network.items()
        if not row.get("parent")
    }


def position(row):
    return row.get("held", 0) + row.get("ordered", 0) - row.get("owed", 0)


def every_stock(network, budget, moving=False):
    """Each affordable stock with its cost. With `moving`, units on hand can go anywhere."""
    found = [(0, {})]
    for part in dict.fromkeys(part for part, _ in network):
        rows = {key: row for key, row in network.items() if key[0] == part}
        free = {k: moving * max(r.get("held", 0) - r.get("owed", 0), 0) for k, r in rows.items()}
        price, own = next(iter(rows.values()))["price"], []
        for bought in range(1 + (int(budget // price) if price else 0)):
            for put in itertools.combinations_with_replacement(rows, sum(free.values()) + bought):
                stock = {k: position(row) - free[k] + put.count(k) for k, row in rows.items()}
                own.append((bought * price, stock))
        found = [(a + b, s | t) for a, s in found for b, t in own if a + b <= budget]
    return found


def every_plan(network, budget, vari=True, moving=False):
    """The cost and the backorders of each affordable stock."""
    plans = [(0, {})]
    for unit in dict.fromkeys(part for (part, _), row in network.items() if not row.get("parent")):
        family = {k: row for k, row in network.items() if unit in (k[0], row.get("parent"))}
        own = [(c, backorders(family, s, vari)) for c, s in every_stock(family, budget, moving)]
        plans = [(a + b, s | t) for a, s in plans for b, t in own if a + b <= budget]
    return plans


def availability(network, each):
    """Of the fleet, from the backorders by (part, site)."""
    aircraft = {site: row["aircraft"] for (_, site), row in network.items() if "aircraft" in row}
    up = dict.fromkeys(aircraft, 1.0)
    for (_, site), ebo in each.items():
        if site in up:
            up[site] *= max(1 - ebo / aircraft[site], 0)
    return sum(up[site] * count for site, count in aircraft.items()) / sum(aircraft.values())


def simulate(network, stock, years, seed):
    """Mean backorders on aircraft, by events, with first come first served at every shelf.

    Removals come in lots of logarithmic size, and all of a lot's units take the same route.
    """
    chance, order = np.random.default_rng(seed), itertools.count()
    shelf, queues, events, waited = Counter(stock), defaultdict(deque), [], [0.0]

    def later(time, action):
        heapq.heappush(events, (time, next(order), action))

    def receive(key):
        def action(now):
            if queues[key]:
                queues[key].popleft()(now)
            else:
                shelf[key] += 1

        return action

    def request(now, key, served, draws):
        (part, site), row = key, network[key]
        if shelf[key]:
            shelf[key] -= 1
            served(now)
        else:
            queues[key].append(served)
        if site != "D" and draws[0] >= row["kept"]:
            request(
                now, (part, "D"), lambda time: later(time + row["ship"], receive(key)), draws[1:]
            )
            return
        draw, repair = draws[1], lambda time: later(time + row["repair"], receive(key))
        for (other, place), sub in network.items():
            if sub.get("parent") == part and place == site and (draw := draw - sub["share"]) < 0:
                request(now, (other, site), repair, draws[2:])
                return
        repair(now)

    def between_lots(key):
        ratio = network[key].get("ratio", 1)
        size = (ratio - 1) / np.log(ratio) if ratio > 1 else 1
        return chance.exponential(size / network[key]["rate"])

    def failure(key):
        def action(now):
            ratio, draws = network[key].get("ratio", 1), chance.random(6).tolist()
            for _ in range(chance.logseries(1 - 1 / ratio) if ratio > 1 else 1):
                request(now, key, lambda time: waited.append(time - now), draws)
            if now < years:
                later(now + between_lots(key), action)

        return action

    for key, row in network.items():
        if row.get("rate"):
            later(between_lots(key), failure(key))
    while events:
        time, _, action = heapq.heappop(events)
        action(time)
    return sum(waited) / years
