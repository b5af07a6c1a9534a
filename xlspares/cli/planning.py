"""This makes each planner's command, and the options that `fill` shares with it."""

import functools
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import click

from xlspares.cli import terminal
from xlspares.planners import all_planners
from xlspares.planners.core.declaration import Planner
from xlspares.planners.core.request import settings_of
from xlspares.tables.schema import Setting

INFEASIBLE = 3
_METAVARS = {"whole": "N", "date": "DATE", "text": "TEXT"}


def pairs(_: click.Context, __: click.Parameter, values: Iterable[str]) -> dict[str, str]:
    found = [value.partition("=") for value in values]
    for name, sign, value in found:
        if not (name.strip() and value.strip()):
            raise click.BadParameter(f'"{name}{sign}{value}" must be written NAME=VALUE.')
    return {name.strip(): value.strip() for name, _, value in found}


_READING = (
    click.option("--sheet", metavar="NAME", help="The sheet that holds the table."),
    click.option(
        "--column",
        "columns",
        metavar='"NAME=HEADER"',
        multiple=True,
        callback=pairs,
        help='Say which header or column letter is which, as in "Lead time (weeks)=Wait" or'
        ' "Removals!Part number=B". Repeat as needed.',
    ),
    click.option(
        "--default",
        "defaults",
        metavar='"NAME=VALUE"',
        multiple=True,
        callback=pairs,
        help='A value for a missing column or its blanks, as in "Lead time (days)=30".',
    ),
)
_with_option = click.option(
    "--with", "with_", metavar="FILE", multiple=True, help="Join more columns by part number."
)
_removals_option = click.option(
    "--removals", metavar="FILE", help="A removals log (part, date, quantity) to take history from."
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
_out_option = click.option(
    "--out",
    metavar="FILE",
    type=click.Path(path_type=Path),
    help="Save result sheets (.xlsx), or the plan's table (.csv).",
)


def command_for(planner: Planner) -> click.Command:
    def run(file: str, out: Path | None, as_json: bool, **given: Any) -> None:
        from xlspares.workbook.filling import plan
        from xlspares.workbook.run_arguments import RunArguments

        report = plan(planner, file, RunArguments.from_arguments(**given), out)
        if as_json:
            click.echo(json.dumps(report.to_dict(), allow_nan=False))
        else:
            click.echo(terminal.report_text(report, with_table=out is None))
        terminal.warn(report.warnings)
        if out is not None:
            click.echo(f"Saved {out}", err=as_json)
        if report.infeasible:
            raise SystemExit(INFEASIBLE)

    own, reading = planner.settings, settings_of(planner)[len(planner.settings) :]
    decorators = [click.argument("file"), *map(_option, own), _out_option, json_option]
    decorators += _READING
    decorators += [_with_option] if planner.schema.join_key else []
    decorators += [_removals_option] if planner.schema.history else []
    decorators += map(_option, reading)
    for decorator in reversed(decorators):
        run = decorator(run)
    usage = "FILE is a workbook or CSV file. Options override the settings in it."
    about = f"{planner.question}\n\n{usage}"
    return click.command(planner.name, help=about, short_help=planner.question)(run)


def every_option(command: Any) -> Any:
    """Give a command every planner's options, since messages name them. Help shows a few."""
    planners = (planner for planner in all_planners().values() if planner.in_fill)
    settings = {s.key: s for planner in reversed(list(planners)) for s in settings_of(planner)}
    for key, setting in settings.items():
        command = _option(setting, hidden=key not in ("budget", "fleet_size"))(command)
    for option in reversed((*_READING, _with_option, _removals_option)):
        command = option(command)
    return command


def _option(setting: Setting, hidden: bool = False) -> Any:
    """Make a setting's option. Its value stays text, to be read just as a cell would be."""
    name = setting.key.replace("_", "-")
    text = setting.help + (f" [default: {setting.default_text}]" if setting.default_text else "")
    option = functools.partial(click.option, help=text, hidden=hidden)
    if setting.kind == "flag":
        return option(f"--{name}/--no-{name}", default=None)
    metavar = "|".join(setting.choices) or _METAVARS.get(setting.kind, "X")
    if setting.count == "many":
        return option(f"--{name}", metavar=metavar, multiple=True, help=f"{text} Repeat for more.")
    metavar = "FROM TO" if setting.count == 2 else metavar
    return option(f"--{name}", metavar=metavar, nargs=setting.count)
