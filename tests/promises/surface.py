"""Everything that a user's program or formula can name. At a release, save it with

    python -m tests.promises.surface tests/promises/VERSION.json

It imports only what every release has had, so that it can describe any of them.
"""

import inspect
import json
import sys
import tempfile
from pathlib import Path

import openpyxl

import xlspares
from xlspares.cli import program
from xlspares.hosts.formulas import Origin, catalogue, evaluate
from xlspares.planners import all_planners


def _commands(group, prefix=""):
    for name, command in group.commands.items():
        yield prefix + name, command
        yield from _commands(command, f"{name} ") if hasattr(command, "commands") else ()


def _arguments(function, kinds):
    return [p.name for p in inspect.signature(function).parameters.values() if p.kind in kinds]


def _spilled(name, planner):
    example = planner.examples[0]
    given = (example.settings.get(argument.name) for argument in catalogue()[name].arguments[1:])
    blocks = [None if v is None else [list(v) if isinstance(v, tuple) else [v]] for v in given]
    return evaluate(name, [example.rows(), *blocks], Origin())[0]


def surface(folder):
    """Lists of names. Those `in order` may only grow at their end, and the others anywhere."""
    ordered, named = {}, {"package": dir(xlspares)}
    for name in dir(xlspares):
        if inspect.isfunction(function := getattr(xlspares, name)):
            ordered[f"{name}()"] = _arguments(function, [inspect.Parameter.POSITIONAL_OR_KEYWORD])
            named[f"{name}()"] = _arguments(function, [inspect.Parameter.KEYWORD_ONLY])
    for name, command in _commands(program()):
        options = [p for p in command.params if p.param_type_name == "option"]
        named[f"xlspares {name}"] = [flag for p in options for flag in p.opts + p.secondary_opts]
    for name, function in catalogue().items():
        ordered[f"={name}"] = [argument.name for argument in function.arguments]

    xlspares.new(folder / "demo.xlsx", "demo")
    spills = {}
    for name, planner in all_planners().items():
        spills |= {formula.name: _spilled(formula.name, planner) for formula in planner.formulas}
        for kind, entries in (("column", planner.schema.columns), ("setting", planner.settings)):
            named[f"{name} {kind}s"] = [
                n for entry in entries for n in (entry.label, *entry.aliases)
            ]
        named[f"{name} choices"] = [f"{s.key}={c}" for s in planner.settings for c in s.choices]
        options = {"years": 1} if name == "simulate" else {}
        out = folder / f"{name}.xlsx"
        report = getattr(xlspares, name.replace("-", "_"))(folder / "demo.xlsx", out=out, **options)
        named[f"{name} summary"] = list(report.to_dict()["summary"])
        book = openpyxl.load_workbook(out, read_only=True)
        named[f"{name} sheets"] = book.sheetnames
        for key, table in report.tables.items():
            named[f"{name} tables.{key}"] = [field.key for field in table.fields]
            if table.title in book.sheetnames:
                total, header = book[table.title].iter_rows(4, 5, values_only=True)
                ordered[f"sheet {table.title}"] = [
                    f"{text} (totalled)" if str(above).startswith("=") else text
                    for above, text in zip(total, header, strict=True)
                    if text
                ]
        book.close()
    return {"in order": ordered, "in any order": named, "spills": spills}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        lines = [
            f"{json.dumps(kind)}: {{\n"
            + ",\n".join(
                f"  {json.dumps(key)}: {json.dumps(names)}" for key, names in lists.items()
            )
            + "\n}"
            for kind, lists in surface(Path(scratch)).items()
        ]
    Path(sys.argv[1]).write_text("{" + ",\n".join(lines) + "}\n")
