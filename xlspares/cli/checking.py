"""The `check` command shows how a file is read."""

import json
from dataclasses import asdict
from typing import Any

import click

from xlspares.cli import planning, terminal
from xlspares.errors import InputError
from xlspares.planners.core.results import Field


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
        blocks = [table.title], table.notes
        title, notes = map(terminal.paragraphs, blocks)
        click.echo("\n\n".join(filter(None, (title, terminal.table_text(fields), notes))) + "\n")
    terminal.warn(found.warnings)
    if found.problems:
        raise InputError(found.problems)
