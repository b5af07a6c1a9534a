"""These commands make, check and fill workbooks."""

import json
import sys
import textwrap
from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from xlspares.cli import planning, terminal
from xlspares.errors import InputError
from xlspares.planners import all_planners
from xlspares.planners.core.results import Field
from xlspares.workbook import templates

if TYPE_CHECKING:
    from xlspares.workbook.batch import Outcome

_PATH = click.Path(path_type=Path)
_EXIT_STATUS = {"failed": 1, "bad input": 2, "infeasible": planning.INFEASIBLE}


@click.command(short_help="Write an example workbook, fill it, and print the plans' headlines.")
@click.argument("folder", metavar="[DIR]", type=_PATH, default="xlspares-demo")
def demo(folder: Path) -> None:
    """Write example workbooks and their filled plans into DIR (by default xlspares-demo)."""
    from xlspares.workbook.demo import write_demo

    (example, first), (_, every) = write_demo(folder)
    overview = first.reports["allocate"].overview
    click.echo(terminal.paragraphs(overview.verdict if overview else ()))
    terminal.warn([*first.notes, *every.notes])
    click.echo(f"\nThe data is made up. Open {first.out} first: it plans one fleet's spares.")
    click.echo(f"{every.out} shows every planner.")
    click.echo(
        f"Then change {example} and run `xlspares fill` on it, or start from `xlspares new"
        " parts.xlsx`."
    )


@click.command(short_help="Write a blank template or a worked example.")
@click.argument("file", type=_PATH)
@click.option(
    "--template",
    "name",
    metavar="NAME",
    default=templates.BLANK,
    help=f"By default, a sheet for every planner. One of: {', '.join(templates.template_names())}.",
)
@click.option("--example", is_flag=True, help="Fill it with made-up data.")
@click.option("--force", is_flag=True, help="Replace FILE if it exists.")
def new(file: Path, name: str, example: bool, force: bool) -> None:
    """Write a workbook to type or paste your list into."""
    file = file if file.suffix else file.with_suffix(".xlsx")
    templates.save_template(templates.find_template(name, example), file, force)
    click.echo(f"Saved {file}. When it holds your list and settings, run `xlspares fill` on it.")


@click.command(short_help="Run every planner that has inputs, in one workbook or many.")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option("--out", metavar="FILE", type=_PATH, help="Where to save the plan of a single file.")
@click.option("--out-dir", metavar="DIR", type=_PATH, help="The folder for the plans.")
@click.option("--in-place", is_flag=True, help="Add the result sheets to each workbook itself.")
@click.option("--jobs", metavar="N", type=click.IntRange(1), help="Cores to use. By default, all.")
@click.option(
    "--set",
    "options",
    metavar="NAME=VALUE",
    multiple=True,
    callback=planning.pairs,
    help="Override a setting, as in budget=500000. Repeat as needed.",
)
@click.option(
    "--rollup",
    metavar="FILE",
    type=_PATH,
    help="Where to save the table of outcomes. For several files, xlspares-rollup.xlsx.",
)
@planning.json_option
@planning.every_option
def fill(
    paths: tuple[str, ...],
    out: Path | None,
    out_dir: Path | None,
    in_place: bool,
    jobs: int | None,
    options: dict[str, str],
    rollup: Path | None,
    as_json: bool,
    **given: Any,
) -> None:
    """Run every planner for which a workbook holds inputs, and save NAME-plan.xlsx beside it.

    Each PATH is a file, a folder, or a pattern such as "bases/**/*.xlsx". Any planner's own
    option works here too.
    """
    from xlspares.planners.core.request import check_names
    from xlspares.workbook import batch
    from xlspares.workbook.read import Source
    from xlspares.workbook.run_arguments import RunArguments
    from xlspares.workbook.save import output_names

    if sum(map(bool, (out, out_dir, in_place))) > 1:
        raise click.UsageError("Give only one of --out, --out-dir and --in-place.")
    arguments = RunArguments.from_arguments(**given)
    arguments = replace(arguments, options={**arguments.options, **options}, in_place=in_place)
    check_names(arguments.request(Source([])), [p for p in all_planners().values() if p.in_fill])
    files, skipped = batch.find_inputs(paths, in_place)
    if not files:
        raise InputError(
            "There are only outputs of earlier runs here. Name one by itself to plan it again."
        )
    if out and len(files) > 1:
        raise click.UsageError(
            f"--out takes the plan of one file, and there are {len(files)}. Use --out-dir."
        )
    targets = files if in_place else [out] if out else output_names.default_outputs(files, out_dir)
    if rollup:
        if rollup.suffix.lower() != ".xlsx" or output_names.is_among(rollup, (*files, *targets)):
            fault = "--rollup must name an .xlsx file that is neither an input nor a plan."
            raise click.UsageError(fault)
        output_names.check_not_input(rollup, arguments.files)
    work = dict(zip(files, targets, strict=True))
    running = batch.fill_many(work, arguments, bool(out or in_place), jobs)
    with click.progressbar(
        running, len(files), "Filling", hidden=len(files) == 1, show_pos=True, file=sys.stderr
    ) as bar:
        ended = {outcome.file: outcome for outcome in bar}
    outcomes = [ended[file] for file in files]

    if as_json:
        click.echo(json.dumps({"files": [outcome.to_dict() for outcome in (*outcomes, *skipped)]}))
    (_show_one if len(files) == 1 else _show_many)(outcomes, as_json)
    if skipped:
        click.echo(f"Outputs of earlier runs were skipped: {len(skipped)}.", err=True)
    if rollup or len(files) > 1:
        from xlspares.workbook.batch.rollup import default_rollup, save_rollup

        topmost = min((file.parent for file in files), key=lambda folder: len(folder.parts))
        saved = rollup or default_rollup(out_dir or topmost)
        terminal.warn(save_rollup(outcomes, saved, chosen=bool(rollup)))
        click.echo(f"Saved {saved}", err=as_json)
    statuses = {outcome.status for outcome in outcomes}
    raise SystemExit(next((code for status, code in _EXIT_STATUS.items() if status in statuses), 0))


def _show_one(outcomes: Sequence["Outcome"], as_json: bool) -> None:
    (outcome,) = outcomes
    if outcome.output is None:
        click.echo(outcome.message, err=True)
        return
    for name, headline in outcome.headlines.items() if not as_json else ():
        click.echo(f"{all_planners()[name].title}\n{terminal.paragraphs(headline, '  ')}")
    terminal.warn(outcome.warnings)
    click.echo(f"Saved {outcome.output}", err=as_json)


def _show_many(outcomes: Sequence["Outcome"], as_json: bool) -> None:
    for outcome in outcomes:
        if outcome.message:
            click.echo(f"{outcome.file}:\n{textwrap.indent(outcome.message, '  ')}", err=True)
        terminal.warn(outcome.notes)
    if not as_json:
        warnings = [len(outcome.warnings) if outcome.output else None for outcome in outcomes]
        fields = (
            Field("", "File", [str(outcome.file) for outcome in outcomes]),
            Field("", "Outcome", [outcome.status for outcome in outcomes]),
            Field("", "Warnings", warnings, "whole"),
            Field("", "Plan", [o.output and str(o.output) for o in outcomes]),
        )
        click.echo(terminal.table_text(fields))


@click.command(short_help="Show how a file is read, and plan nothing.")
@click.argument("file")
@planning.json_option
@planning.every_option
def check(file: str, as_json: bool, **given: Any) -> None:
    """Show which of FILE's columns is read as what, with its first values. Nothing is planned.

    Any planner's own option works here too.
    """
    from xlspares.planners.core import checking
    from xlspares.workbook.run_arguments import RunArguments, load

    arguments = RunArguments.from_arguments(**given)
    found = checking.check(arguments.request(load(file, "", arguments)))
    if as_json:
        click.echo(json.dumps(asdict(found) | {"problems": list(map(str, found.problems))}))
    for table in () if as_json else found.tables:
        fields = (
            Field("name", "Read as", [c.name or "(not used)" for c in table.columns], "text"),
            Field("source", "From", [c.source for c in table.columns], "text"),
            Field("samples", "First values", [c.samples for c in table.columns], "text"),
        )
        title, notes = terminal.paragraphs([table.title]), terminal.paragraphs(table.notes)
        click.echo("\n\n".join(filter(None, (title, terminal.table_text(fields), notes))) + "\n")
    terminal.warn(found.warnings)
    if found.problems:
        raise InputError(found.problems)
