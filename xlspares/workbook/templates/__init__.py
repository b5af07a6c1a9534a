"""This package makes blank templates and worked examples from the planners' declarations."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from xlspares.errors import InputError
from xlspares.planners import all_planners
from xlspares.planners.core.declaration import Example, Planner
from xlspares.tables.text.phrases import listed
from xlspares.workbook.save.atomic import replacing

BLANK, DEMO = "blank", "demo"


@dataclass(frozen=True)
class Template:
    """This holds the planners to make sheets for, and by sheet the data of any examples."""

    planners: tuple[Planner, ...]
    examples: Mapping[str, Example]


def example_names() -> list[str]:
    names = (example.name for planner in all_planners().values() for example in planner.examples)
    return list(dict.fromkeys(names))


def template_names() -> list[str]:
    return list(dict.fromkeys([BLANK, DEMO, *all_planners(), *example_names()]))


def find_template(name: str, example: bool = False) -> Template:
    """Return the template that a planner's name, an example's name, BLANK or DEMO stands for."""
    everyone = all_planners()
    in_fill = tuple(planner for planner in everyone.values() if planner.in_fill)
    if name in (BLANK, DEMO) or name in everyone:
        planners = (everyone[name],) if name in everyone else in_fill
        filled = planners if example or name == DEMO else ()
        examples = {p.schema.name: p.examples[0] for p in reversed(filled) if p.examples}
        return Template(planners, examples)
    users = [(p, e) for p in in_fill for e in p.examples if e.name == name]
    if not users:
        known = listed(template_names(), 40)
        raise InputError(f'There is no template called "{name}". There are {known}.')
    return Template(tuple(p for p, _ in users), {p.schema.name: e for p, e in users})


def save_template(template: Template, path: Path, overwrite: bool = False) -> None:
    from xlspares.workbook.templates.sheets import write_template

    if path.suffix.lower() != ".xlsx":
        raise InputError(f"{path.name} must end in .xlsx.")
    if path.exists() and not overwrite:
        raise InputError(f"{path} already exists. Choose another name, or replace it with --force.")
    with replacing(path) as file:
        write_template(file, template.planners, template.examples)
