"""The demo is two example workbooks, each with its plan beside it."""

import itertools
import tempfile
from pathlib import Path

from xlspares.planners.examples.trainer_fleet import TRAINER_FLEET
from xlspares.workbook import templates
from xlspares.workbook.filling import Filled, fill
from xlspares.workbook.run_arguments import RunArguments
from xlspares.workbook.save import output_names
from xlspares.workbook.save.atomic import replacing

Written = tuple[Path, Filled]


def write_demo(folder: Path) -> tuple[Written, Written]:
    """Write and fill the trainer fleet, then every planner's example. Changed files are kept."""
    alone = _write(folder, TRAINER_FLEET.name, TRAINER_FLEET.name)
    return alone, _write(folder, templates.DEMO, "example")


def _write(folder: Path, template: str, stem: str) -> Written:
    with tempfile.TemporaryDirectory() as scratch:
        fresh = Path(scratch, "demo.xlsx")
        templates.save_template(templates.find_template(template), fresh)
        data = fresh.read_bytes()
    paths = (folder / f"{stem}{'' if n == 1 else f'-{n}'}.xlsx" for n in itertools.count(1))
    example = next(
        path
        for path in paths
        if not path.exists() or (path.is_file() and path.read_bytes() == data)
    )
    if not example.exists():
        with replacing(example) as file:
            file.write(data)
    out = output_names.default_outputs([example], None)[0]
    return example, fill(example, out, RunArguments(), chosen=False, lead=True)
