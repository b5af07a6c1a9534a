"""These are the network plan's tables."""

from dataclasses import replace

import numpy as np

from xlspares.models.stocking.backorders import expected_backorders
from xlspares.planners.core.charts import Chart, Series
from xlspares.planners.core.results import Field, Format, ResultTable, shown_if
from xlspares.planners.network.solve import Plan
from xlspares.planners.reporting import notes, position

_MOST_SITE_COLUMNS, _MOST_SITES_SHOWN = 200, 30
_MOVES_UNSEEN = "Stock counts units moved between sites. A full run lists them on its Moves sheet."


def network_plan(plan: Plan) -> ResultTable:
    inputs, fleet, stock, pick = plan.inputs, plan.inputs.fleet, plan.stock, plan.solution.pick
    buy, families = plan.buy, inputs.families
    found = [
        f.pipelines(own.astype(np.int64)) for f, own in zip(families, pick.stocks, strict=True)
    ]
    mean = inputs.by_record([pipelines.mean for pipelines in found])
    ratio = inputs.by_record([pipelines.variance_to_mean for pipelines in found])
    on_aircraft = np.zeros(len(fleet))
    for (lru, *_), backorders in zip(inputs.records, pick.backorders, strict=True):
        on_aircraft[lru[lru >= 0]] = backorders[lru >= 0]
    on_shelf = expected_backorders(mean, stock, ratio)
    moved = notes.units_field("moved", "Moved in or out", plan.moved, shown=inputs.rebalance)
    in_all = position.position_formula(fleet) + "+{buy}" + "+{moved}" * inputs.rebalance
    fields = (
        *notes.name_fields(fleet),
        notes.echo(fleet.site, "Site", "text"),
        notes.units_field("stock", "Stock", stock, in_all),
        notes.units_field("buy", "Buy", buy),
        notes.cost_field(buy * inputs.price),
        Field("ebo", "EBO on aircraft (units)", on_aircraft, "precise", total=True),
        Field("shelf_ebo", "All backorders (units)", on_shelf, "precise"),
        position.on_hand_field(fleet),
        Field("unit_cost", "Cost of one", inputs.price, "money"),
        Field("rate", "Demand (a year)", inputs.demand, "number"),
        Field("pipeline", "Pipeline (units)", mean, "number"),
        Field("variance_to_mean", "Variance to mean", ratio, "number"),
        Field("parent", shown_if(fleet.parent_part.is_listed, "Goes into"), inputs.parents),
        *position.position_fields(fleet),
        replace(moved, if_unseen=_MOVES_UNSEEN if plan.moves else ""),
    )
    note = (
        "Backorders of sub-parts, and those that the depot owes to bases, ground no aircraft"
        " themselves: they lengthen other pipelines. Change a Buy quantity and only the stock,"
        " costs and totals follow."
    )
    return ResultTable("plan", "Network plan", fields, note)


def moves(plan: Plan) -> ResultTable:
    fleet = plan.inputs.fleet
    source, to, units = np.array(plan.moves, dtype=np.int64).reshape(-1, 3).T
    left = fleet.current_stock.values.astype(np.int64) + plan.moved
    fields = (
        *notes.name_fields(fleet, source),
        Field("from", "From", fleet.site.values[source]),
        Field("to", "To", fleet.site.values[to]),
        Field("units", "Move (units)", units, "whole", total=True),
        Field("left", "Left on hand (units)", left[source], "whole"),
    )
    note = (
        "Units on hand to send to another site. Left on hand is what the sender has after all its"
        " moves. Freight is not costed."
    )
    return ResultTable("moves", "Moves", fields, note if plan.moves else "Nothing needs to move.")


def stock_by_site(plan: Plan) -> ResultTable:
    fleet, stock = plan.inputs.fleet, plan.stock
    parts, at_site = list(fleet.part_number.groups.values()), fleet.site.groups
    row = {record: index for index, records in enumerate(parts) for record in records}
    totals = [int(stock[records].sum()) for records in parts]
    fields = [
        *notes.name_fields(fleet, np.array([records[0] for records in parts])),
        Field("stock", "All sites", totals, "whole", total=True),
    ]
    for index, site in enumerate(filter(None, plan.inputs.sites.names[:_MOST_SITE_COLUMNS])):
        cells: list[int | None] = [None] * len(parts)
        for record in at_site[site]:
            cells[row[record]] = int(stock[record])
        fields.append(Field(f"site_{index}", site, cells, "whole", total=True))
    note = (
        "The units to own at each site, those held now included. A blank is a site that does not"
        " list the part."
    )
    return ResultTable("stock_by_site", "Stock by site", tuple(fields), note)


def sites(plan: Plan) -> tuple[ResultTable, Chart]:
    inputs, sites = plan.inputs, plan.inputs.sites
    shown = np.flatnonzero([bool(name) for name in sites.names])
    spent = np.bincount(sites.of_record, plan.buy * inputs.price)
    ebo_now, up_now = plan.search.by_site(plan.search.now)
    ebo, up = plan.search.by_site(plan.solution.pick)
    known = np.isfinite(up).any()
    fields = (
        Field("site", "Site", [sites.names[i] for i in shown]),
        Field("aircraft", shown_if(known, "Aircraft"), sites.aircraft[shown], "whole"),
        Field("cost", "Cost", spent[shown], "money"),
        Field("ebo", "EBO (units)", ebo[shown], "number"),
        Field(
            "current_availability", shown_if(known, "Availability now"), up_now[shown], "percent"
        ),
        Field("availability", shown_if(known, "Availability"), up[shown], "percent"),
    )
    is_short = len(shown) <= _MOST_SITES_SHOWN
    fleet = ResultTable("sites", "Sites", fields, place="summary" if is_short else "sheet")

    bases = (np.flatnonzero(sites.flying) if sites.flying.any() else shown)[:_MOST_SITES_SHOWN]
    labels = [sites.names[i] for i in bases]
    before, after = (up_now, up) if sites.has_availability else (ebo_now, ebo)
    measure = "Availability" if sites.has_availability else "Expected backorders"
    kind: Format = "percent" if sites.has_availability else "number"
    series = Series("Now", labels, before[bases]), Series("With this plan", labels, after[bases])
    return fleet, Chart("column", f"{measure} by base", "Base", measure, series, y_format=kind)
