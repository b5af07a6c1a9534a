"""The demo is two example workbooks, each with its plan beside it."""

import io
from pathlib import Path

from xlspares.planners.examples.trainer_fleet import TRAINER_FLEET
from xlspares.workbook import templates
from xlspares.workbook.filling import Filled, fill
from xlspares.workbook.run_arguments import RunArguments
from xlspares.workbook.save import output_names
from xlspares.workbook.save.atomic import replacing
from xlspares.workbook.templates.sheets import write_template

Written = tuple[Path, Filled]


def write_demo(folder: Path) -> tuple[Written, Written]:
    """Write and fill the trainer fleet, then every planner's example. Changed files are kept."""
    alone = _write(folder, TRAINER_FLEET.name, TRAINER_FLEET.name)
    return alone, _write(folder, templates.DEMO, "example")


def _write(folder: Path, template: str, stem: str) -> Written:
    chosen, fresh = templates.find_template(template), io.BytesIO()
    write_template(fresh, chosen.planners, chosen.examples)
    data = fresh.getvalue()
    paths = (folder / f"{name}.xlsx" for name in output_names.numbered(stem))
    example = next(p for p in paths if not p.exists() or (p.is_file() and p.read_bytes() == data))
    if not example.exists():
        with replacing(example) as file:
            file.write(data)
    out = output_names.default_outputs([example], None)[0]
    return example, fill(example, out, RunArguments(), chosen=False, lead=True)
