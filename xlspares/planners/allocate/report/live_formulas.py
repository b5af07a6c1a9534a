"""These worksheet formulas keep the Stock plan's backorders and availability live with no add-in.

For a pipeline m, stock s and variance to mean v, with F and f the distribution and its density:

    Poisson             EBO = (m - s)(1 - F(s)) + m f(s)
    negative binomial   EBO = (m - s) F(p) + p f(p),  for beta(s + 1, m / (v - 1)) at p = 1 - 1/v

NEGBINOM.DIST would truncate its second argument. A row whose stock is as planned shows its planned
figures, so that an untouched plan is exact in any spreadsheet.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from xlspares.planners.allocate.solve import Plan
from xlspares.planners.core.results import Field, ResultTable, shown_if
from xlspares.planners.reporting import typed_quantities
from xlspares.planners.reporting.notes import units_field

_POISSON = "1.000001"
_STEP = "0.001"
_Measure = Callable[[str, str, str], str]
_MEASURES = {
    "ebo": ("Planned EBO", "precise"),
    "fill_rate": ("Planned fill rate", "percent"),
    "protection": ("Planned protection", "percent"),
}


def _beta(m: str, s: str, v: str, cumulative: int) -> str:
    return f"BETA.DIST(1-1/{v},{s}+1,{m}/({v}-1),{cumulative})"


def _lumpy_ebo(m: str, s: str, v: str) -> str:
    return f"({m}-{s})*{_beta(m, s, v, 1)}+(1-1/{v})*{_beta(m, s, v, 0)}"


def _ebo(m: str, s: str, v: str) -> str:
    poisson = f"({m}-{s})*(1-POISSON.DIST({s},{m},1))+{m}*POISSON.DIST({s},{m},0)"
    either = f"IF({v}<{_POISSON},{poisson},{_lumpy_ebo(m, s, v)})"
    return f"MAX(0,IF(OR({m}<=0,{s}<=0),{m}-{s},{either}))"


def _protection(m: str, s: str, v: str) -> str:
    either = f"IF({v}<{_POISSON},POISSON.DIST({s},{m},1),1-{_beta(m, s, v, 1)})"
    return f"IF({s}<0,0,IF({m}<=0,1,{either}))"


def _fill_rate(m: str, s: str, v: str) -> str:
    """Write 1 - dEBO/dm, which for lumpy demand is a central difference."""
    m = f"MAX({m},0.000001)"
    change = f"{_STEP}*MIN({m},SQRT({m}))"
    more, less = (_lumpy_ebo(f"({m}{sign}{change})", s, v) for sign in "+-")
    lumpy = f"MAX(0,MIN(1,1-({more}-({less}))/(2*{change})))"
    return f"IF({s}<=0,0,IF({v}<{_POISSON},POISSON.DIST({s}-1,{m},1),{lumpy}))"


def _formulas(has_scheduled: bool) -> dict[str, str]:
    """Write each measure. Scheduled removals make it a mixture of two stocks, as in `DueIn`."""
    measures: dict[str, _Measure] = {
        "ebo": _ebo,
        "fill_rate": _fill_rate,
        "protection": _protection,
    }
    if not has_scheduled:
        found = {k: f("{pipeline}", "{stock}", "{variance_to_mean}") for k, f in measures.items()}
    else:
        fewer = "({most_scheduled}-{pipeline}+{random})"
        usual, eased = "({stock}-{most_scheduled})", "({stock}-{most_scheduled}+1)"
        found = {
            key: f"(1-{fewer})*{measure('{random}', usual, '{random_ratio}')}"
            f"+{fewer}*{measure('{random}', eased, '{random_ratio}')}"
            for key, measure in measures.items()
        }
        on_time = _protection("{random}", usual, "{random_ratio}")
        found["fill_rate"] = (
            f"(({found['fill_rate']})*{{random}}+{on_time}*({{pipeline}}-{{random}}))/{{pipeline}}"
        )
    found["fill_rate"] = f"IF({{pipeline}}<=0,IF({{stock}}<0,0,1),{found['fill_rate']})"
    return {k: f"IF({{stock}}={{planned_stock}},{{planned_{k}}},{f})" for k, f in found.items()}


def made_live(
    plan: Plan, table: ResultTable, follows: str = "its row, the totals and the Summary follow"
) -> ResultTable:
    inputs, due = plan.inputs, plan.parts.due_in
    what = "a Buy or Repair quantity" if inputs.sources.repairable.any() else "a Buy quantity"
    if len(table) > typed_quantities.MOST_LIVE:
        note = (
            f"{typed_quantities.TOO_LONG}EBO and the rates are values. Change {what}, and only the"
        )
        return replace(table, note=f"{note} stock and costs follow. {table.note}")
    least, most = inputs.limits.floor, inputs.limits.ceiling
    has_least, has_most = bool(np.any(least > 0)), inputs.fleet.max_stock.is_listed
    faults = {
        "AND({least}>0,{stock}<{least})": "Under the least stock" * has_least,
        "AND(ISNUMBER({most}),{stock}>{most},{stock}>{planned_stock})": "Over Max stock" * has_most,
    }
    budget = inputs.goal.value if inputs.goal.kind == "budget" else None
    fields = [
        units_field("planned_stock", "Planned stock", plan.stock),
        *(
            Field(f"planned_{key}", header, table.column(key), kind, total=key == "ebo")  # type: ignore[arg-type]
            for key, (header, kind) in _MEASURES.items()
        ),
        *_fleet_fields(plan, table),
        Field("least", shown_if(has_least, "Least stock"), np.maximum(least, 0), "whole"),
        Field(
            "most", shown_if(has_most, "Max stock"), np.where(most < 1e14, most, np.nan), "whole"
        ),
    ]
    if due.scheduled is not None:
        fields += [
            Field("random", "Unscheduled pipeline", due.random, "number"),
            Field("random_ratio", "Its variance to mean", due.variance_to_mean, "number"),
            Field("most_scheduled", "Most scheduled due", np.asarray(due.most_scheduled), "whole"),
        ]
    live = typed_quantities.with_fields(
        typed_quantities.checked(table, inputs.sources, budget, faults), *fields
    )
    uptime = {"Availability": "availability"} if inputs.fleet.flying.fleet_size else {}
    served = {"Fill rate": "fleet_fill"} if inputs.pipelines.rate.any() else {}
    watched = {"Spend": "cost"} | (uptime if plan.achieved.shows_availability else served)
    live = replace(live, formulas=_formulas(due.scheduled is not None), watched=watched)
    note = (
        f"Type over {what}, and {follows}. It turns red if it"
        " breaks a rule or the budget: see Check, and the planned figures, on the right."
    )
    return replace(table, note=f"{note} {table.note}", live=live)


def _fleet_fields(plan: Plan, table: ResultTable) -> list[Field]:
    """Return the columns whose totals are the fleet's fill rate and its availability."""
    inputs, rate = plan.inputs, plan.inputs.pipelines.rate
    share = rate / max(rate.sum(), 1e-300)
    filled = share * table.column("fill_rate")
    fields = [
        Field("share", "Share of all demand", share, "percent"),
        Field("fleet_fill", "Fleet fill rate", filled, "percent", "{share}*{fill_rate}", True),
    ]
    if aircraft := inputs.fleet.flying.fleet_size:
        qpa = inputs.fleet.qpa.values
        grounds = "{criticality}*{ebo}" if inputs.fleet.criticality.is_listed else "{ebo}"
        empty = inputs.fleet.importance.criticality * plan.backorders / (aircraft * qpa)
        formula = f"MAX(0,1-{grounds}/({aircraft}*{{qpa}}))^{{qpa}}"
        flying = np.maximum(1 - empty, 0) ** qpa
        fields += [
            Field(
                "availability", "Availability", flying, "percent", formula, True, is_product=True
            ),
            Field("qpa", "QPA", qpa, "whole"),
        ]
    return fields
