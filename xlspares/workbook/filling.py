"""This plans from a file or from Python rows, and saves the results."""

import os
from pathlib import Path
from typing import Any, NamedTuple

from xlspares.cautions import Concern
from xlspares.planners.core.declaration import Planner
from xlspares.planners.core.report import Report
from xlspares.planners.core.running import run_all, run_planner
from xlspares.workbook.run_arguments import RunArguments, load


class Filled(NamedTuple):
    out: Path
    reports: dict[str, Report]
    """These are keyed by the planner's name."""
    notes: list[str]
    """These tell of files left alone or backed up. They also end the first report's warnings."""


def plan(planner: Planner, data: Any, arguments: RunArguments, out: Path | None = None) -> Report:
    """Return one planner's report, and save it if `out` names a workbook or a CSV file."""
    source = load(data, planner.schema.name, arguments)
    if out is None:
        return run_planner(planner, arguments.request(source))
    from xlspares.workbook.save import results

    origin = Path(data) if isinstance(data, str | os.PathLike) else None
    results.check_destination(source, origin, out, csv_too=True, others=arguments.files)
    report = run_planner(planner, arguments.request(source))
    if out.suffix.lower() == ".csv":
        notes = results.save_csv(report.results[0], out)
    else:
        notes = results.save_workbook(source, [report], origin, out, complete=False)
    return _warned(report, notes)


def fill(
    path: Path, out: Path, arguments: RunArguments, chosen: bool = True, lead: bool = False
) -> Filled:
    """Run every planner with inputs, and save. Unless `chosen`, the suffix suits the content."""
    from xlspares.workbook.save import output_names, results

    source = load(path, "", arguments)
    suffix = source.suffix
    stem, mark = output_names.plan_stem(path), output_names.source_mark(path, out.parent)
    if not chosen and (out.suffix != suffix or output_names.is_among(out, arguments.files)):
        inputs = set(map(output_names.identity, [path, *arguments.files]))
        out = output_names.free_name(out.parent, out.stem, suffix, mark, inputs=inputs)
    results.check_destination(source, path, out, csv_too=False, others=arguments.files)
    reports = run_all(arguments.request(source))
    first = next(iter(reports))
    if source.package is None and not source.is_text:
        note = (
            f"This plan holds only the values of {path.name}. To keep its formulas and formats too,"
            " save it as an ordinary .xlsx first."
        )
        reports[first] = _warned(reports[first], [note])
    notes = [] if chosen else output_names.passed_over(out, stem, mark)
    notes += results.save_workbook(
        source, list(reports.values()), path, out, True, lead, arguments.in_place
    )
    return Filled(out, reports | {first: _warned(reports[first], notes)}, notes)


def _warned(report: Report, warnings: list[str]) -> Report:
    return report.warning(*map(Concern.FILE.caution, warnings))
