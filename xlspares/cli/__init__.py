"""This is the command line. Each planner's command is made from its declaration."""

import gc
import os
from typing import TYPE_CHECKING

from xlspares import __version__
from xlspares.cli.streams import Streams, tell
from xlspares.out_of_memory import NO_MEMORY, guard_imports, is_lack_of_memory

if TYPE_CHECKING:
    import click

_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def main() -> None:
    # Our arrays are too small to gain from threads, and starting them slows every command.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    guard_imports()
    streams = Streams()
    status = _run()
    gc.freeze()  # Python would search everything once more as it ends.
    raise SystemExit(status if streams.finish() else 1)


def _run() -> str | int | None:
    try:
        # What is imported stays to the end, so searching it for garbage only delays the start.
        gc.disable()
        commands = program()
        gc.freeze()
        # Cells hold no cycles either, and a long list has millions.
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        gc.enable()
        # Patterns are ours to expand, so that earlier outputs are not mistaken for named files.
        commands.main(prog_name="xlspares", windows_expand_args=False)
    except SystemExit as end:
        return end.code
    except BaseException as error:  # Calamine's panics are no Exception.
        if not is_lack_of_memory(error):
            raise
    # By here the traceback has let go of what filled the memory.
    tell(NO_MEMORY)
    return 1


def program() -> "click.Group":
    import click

    from xlspares.cli import hosts, planning, workbooks
    from xlspares.cli.group import CommandGroup
    from xlspares.planners import all_planners

    group = CommandGroup(
        help="Aircraft spare-parts planning inside Excel. Start with `xlspares demo`.",
        epilog=(
            "Exit status: 0 done, 2 bad input, 3 no plan can meet what was asked, 1 anything else."
        ),
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    planners = map(planning.command_for, all_planners().values())
    general = workbooks.demo, workbooks.new, workbooks.check, workbooks.fill
    for command in (*general, *planners, hosts.excel, hosts.calc, hosts.doctor):
        group.add_command(command)
    return click.version_option(__version__, prog_name="xlspares")(group)
