"""These are the package's functions. A test holds each planner's arguments to its declaration."""

# mypy: disable-error-code="empty-body"

import datetime as dt
import functools
import inspect
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, ParamSpec, TypedDict, Unpack, cast, get_args

from xlspares.planners import all_planners
from xlspares.planners.core.report import Report
from xlspares.planners.core.request import settings_of
from xlspares.workbook import filling, templates
from xlspares.workbook.demo import write_demo
from xlspares.workbook.run_arguments import RunArguments
from xlspares.workbook.save import output_names

PathLike = str | os.PathLike[str]
Data = PathLike | Iterable[Any]
Objective = Literal["ebo", "requests", "availability"]
_Arguments = ParamSpec("_Arguments")
_COMMON_HELP = """data: A path, a DataFrame, a dict of columns, or a list of dicts or of rows.
out: An .xlsx or .csv file in which to save the result.
sheet: The name of the input sheet.
columns: Your header for any of our columns.
removals: A log of removals to take history from.
defaults: A value for any of our columns that is missing or has blanks.
with_: Data, or a list of such, that gives more columns by part number."""


class ReadingOptions(TypedDict, total=False):
    """Every planner's function takes these keywords, each of which is None by default."""

    decimal_mark: Literal["point", "comma"] | None
    out: PathLike | None
    sheet: str | None
    columns: Mapping[str, str] | None
    removals: Data | None
    defaults: Mapping[str, Any] | None
    with_: Data | None


class PriceOptions(ReadingOptions, total=False):
    exchange_rates: Mapping[str, float] | str | None


class HistoryOptions(PriceOptions, total=False):
    date_order: Literal["dmy", "mdy"] | None
    history_period: Literal["day", "week", "month", "quarter", "year"] | None
    history_start: dt.date | str | None
    history_end: dt.date | str | None
    blanks: Literal["zero", "missing"] | None
    issue_types: Iterable[str | int] | str | None


class AllocationOptions(HistoryOptions, total=False):
    budget: float | None
    target_ebo: float | None
    target_weighted_ebo: float | None
    target_availability: float | None
    fleet_size: int | None
    hours_per_day: float | None
    hours_per_year: float | None
    method: Literal["exact", "marginal"]
    demand: Literal["auto", "poisson"]
    keep_mqr: bool
    objective: Objective
    ignore_order_rules: bool
    max_cover: float | None
    criticality_no_go: float
    criticality_go_if: float
    criticality_go: float
    time_limit: float
    keep_mqr_priority: int | None


def fill(
    path: PathLike,
    out: PathLike | None = None,
    *,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    removals: Data | None = None,
    defaults: Mapping[str, Any] | None = None,
    with_: Data | None = None,
    **settings: Any,
) -> dict[str, Report]:
    """Run every planner for which a workbook holds inputs, and return the reports by planner.

    The workbook is saved with its result sheets as `out`, by default NAME-plan.xlsx beside it.
    """
    target = Path(out) if out else output_names.default_outputs([Path(path)], None)[0]
    choices = RunArguments.from_arguments(
        sheet=sheet, columns=columns, removals=removals, defaults=defaults, with_=with_, **settings
    )
    return filling.fill(Path(path), target, choices, chosen=bool(out))[1]


def new(
    path: PathLike, template: str = templates.BLANK, example: bool = False, force: bool = False
) -> None:
    """Write a blank template or a worked example. `force` replaces a file that exists."""
    templates.save_template(templates.find_template(template, example), Path(path), force)


def demo(folder: PathLike = "xlspares-demo") -> dict[str, Report]:
    """Write two examples and their plans into a folder, and return every planner's report."""
    return write_demo(Path(folder))[1][1].reports


def _planner(declared: Callable[_Arguments, Report]) -> Callable[_Arguments, Report]:
    """Make the function run the planner of its name.

    It has no body, which could not tell a default from an argument that overrules the workbook.
    """
    planner = all_planners()[declared.__name__.replace("_", "-")]

    @functools.wraps(declared)
    def run(data: Data, *, out: PathLike | None = None, **given: Any) -> Report:
        choices = RunArguments.from_arguments(**given)
        return filling.plan(planner, data, choices, None if out is None else Path(out))

    # help() and inspect show the shared keywords one by one.
    signature = inspect.signature(declared)
    *own, shared = signature.parameters.values()
    hints = get_args(shared.annotation)[0].__annotations__
    kind, usual = inspect.Parameter.KEYWORD_ONLY, {s.key: s.default for s in planner.settings}
    keys = sorted(hints, key=lambda key: key not in usual)
    own += (inspect.Parameter(k, kind, default=usual.get(k), annotation=hints[k]) for k in keys)
    vars(run)["__signature__"] = signature.replace(parameters=own)
    lines = (f"{setting.key}: {setting.help}" for setting in settings_of(planner))
    run.__doc__ = "\n".join([f"{declared.__doc__}\n", _COMMON_HELP, *lines])
    return cast(Callable[_Arguments, Report], run)


@_planner
def budget(
    data: Data,
    *,
    budget: float | None = None,
    method: Literal["gp", "lip"] = "gp",
    count: Literal["units", "parts"] = "units",
    weights: Literal["history", "binary", "equal"] = "history",
    overspend: float = 0.0,
    overspend_price: float = 0.0,
    time_limit: float = 30.0,
    **reading: Unpack[PriceOptions],
) -> Report:
    """Find what to buy or repair to come closest to every MQR within `budget`."""


@_planner
def allocate(data: Data, **options: Unpack[AllocationOptions]) -> Report:
    """Find the stock with the fewest backorders for `budget`, or the cheapest for one target."""


@_planner
def order(
    data: Data,
    *,
    budget: float | None = None,
    model: Literal["basic", "improved", "renewal"] | None = None,
    method: Literal["direct", "iterative"] = "direct",
    life: Literal["normal", "weibull", "lognormal"] = "normal",
    counts: Literal["normal", "poisson"] = "normal",
    time_limit: float = 30.0,
    **reading: Unpack[PriceOptions],
) -> Report:
    """Find the arrival day and quantity of one order for each part, at the least expected cost."""


@_planner
def new_fleet(
    data: Data,
    *,
    units: int | None = None,
    confidence: float = 0.9,
    hours_per_day: float | None = None,
    hours_per_year: float | None = None,
    lead_time_days: float = 0.0,
    period: Sequence[float] | None = None,
    failures: int = 5,
    shape: float | None = None,
    observed_hours: float | None = None,
    use_per_day: float | None = None,
    repair: Literal["renewal", "minimal"] | None = None,
    prior: Literal["flat", "jeffreys"] = "flat",
    **reading: Unpack[ReadingOptions],
) -> Report:
    """Predict the failures of `units` new units, and the spares for them, from life data."""


@_planner
def underage(
    data: Data,
    *,
    hours: float | Sequence[float] | None = None,
    cap: float | None = None,
    fleet_size: int | None = None,
    window: Sequence[float] | None = None,
    overage_cost: float | None = None,
    underage_cost: float | None = None,
    replacement_cost: float | None = None,
    failure_cost: float | None = None,
    wears_out: bool | None = None,
    **reading: Unpack[PriceOptions],
) -> Report:
    """Find the cost of running short of each assembly at each of `hours`, and the stock to hold."""


@_planner
def drivers(data: Data, **reading: Unpack[ReadingOptions]) -> Report:
    """Regress the flying hours on the other columns of a fleet log."""


@_planner
def network(
    data: Data,
    *,
    budget: float | None = None,
    target_ebo: float | None = None,
    target_weighted_ebo: float | None = None,
    target_availability: float | None = None,
    model: Literal["vari-metric", "metric"] = "vari-metric",
    criticality_no_go: float = 1.0,
    criticality_go_if: float = 0.3,
    criticality_go: float = 0.05,
    time_limit: float = 30.0,
    rebalance: bool = False,
    **reading: Unpack[PriceOptions],
) -> Report:
    """Find the stock at a depot and its bases for `budget`, or the cheapest for one target."""


@_planner
def backtest(
    data: Data,
    *,
    holdout: int | None = None,
    budget: float | None = None,
    fleet_size: int | None = None,
    keep_mqr: bool = False,
    objective: Objective = "ebo",
    ignore_order_rules: bool = False,
    max_cover: float | None = None,
    time_limit: float = 30.0,
    criticality_no_go: float = 1.0,
    criticality_go_if: float = 0.3,
    criticality_go: float = 0.05,
    **reading: Unpack[HistoryOptions],
) -> Report:
    """Plan from the earlier history, and replay the last `holdout` periods against that stock."""


@_planner
def simulate(
    data: Data, *, seed: int = 1, years: float | None = None, **options: Unpack[AllocationOptions]
) -> Report:
    """Plan as `allocate` does, and simulate `years` of flying on that stock."""


@_planner
def reorder(
    data: Data,
    *,
    fill_rate: float | None = None,
    protection: float | None = None,
    protection_no_go: float | None = None,
    protection_go_if: float | None = None,
    protection_go: float | None = None,
    order_cost: float | None = None,
    holding_rate: float = 0.25,
    fleet_size: int | None = None,
    hours_per_day: float | None = None,
    hours_per_year: float | None = None,
    demand: Literal["auto", "poisson"] = "auto",
    max_cover: float | None = None,
    time_limit: float = 30.0,
    **reading: Unpack[HistoryOptions],
) -> Report:
    """Set reorder points and quantities for a fleet `fill_rate`, or each part's `protection`."""
