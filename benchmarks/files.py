"""Whole commands, from process start to the saved file."""

import csv
import functools
import json
import shutil
import tempfile
from pathlib import Path

import xlsxwriter

import xlspares
from benchmarks import lists
from benchmarks.timing import RAF, in_turns, python, report, timed
from xlspares.planners.examples import trainer_fleet
from xlspares.workbook.read import read_file

_IMPORTS = "import numpy, scipy.special"
_READING = f"""{_IMPORTS}, python_calamine, sys
book = python_calamine.CalamineWorkbook.from_path(sys.argv[1])
sheets = [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]
"""


def _command(*arguments: object, runs: int = 1) -> float:
    return timed(lambda: python("-m", "xlspares", *arguments), runs)[0]


def start_up() -> None:
    """Start-up, beside Python importing numpy and scipy.special."""
    with tempfile.TemporaryDirectory() as folder:
        with (path := Path(folder, "parts.csv")).open("w", newline="") as file:
            csv.writer(file).writerows(trainer_fleet.rows())
        for what, most, arguments in (
            ("--help", 1, ["--help"]),
            ("54 parts from a CSV", 2, ["allocate", path, "--budget", 1e6]),
        ):
            calls = ("-c", _IMPORTS), ("-m", "xlspares", *arguments)
            floor, seconds = in_turns([functools.partial(python, *call) for call in calls], 11)
            report(
                what,
                f"{seconds:.3f} s against {floor:.3f} s, {seconds / floor:.2f} times",
                f"at most {most}",
                seconds <= most * floor,
            )


def fill() -> None:
    """`fill` on 50,000 parts, beside openpyxl only loading and saving the filled workbook."""
    columns = lists.parts(50_000)
    with tempfile.TemporaryDirectory() as folder:
        path, filled = Path(folder, "parts.xlsx"), Path(folder, "filled.xlsx")
        with xlsxwriter.Workbook(path) as book:
            sheet = book.add_worksheet("Parts")
            for index, (header, values) in enumerate(columns.items()):
                sheet.write_column(0, index, [header, *values])
        ours = _command(
            "fill", path, "--out", filled, "--set", f"budget={lists.budget_for(columns)}", runs=3
        )
        code = "import openpyxl, sys; openpyxl.load_workbook(sys.argv[1]).save(sys.argv[2])"
        theirs = timed(lambda: python("-c", code, filled, Path(folder, "copy.xlsx")))[0]
    report(
        "fill",
        f"{ours:.2f} s against {theirs:.1f} s, {theirs / ours:.1f} times faster",
        "2 times",
        theirs >= 2 * ours,
    )


def raf_command() -> None:
    """The RAF list from its .xls to a saved plan, beside numpy, scipy and calamine reading it."""
    if not RAF.exists():
        return report("Skipped", "set XLSPARES_DATA to the folder of the outside data sets")
    with tempfile.TemporaryDirectory() as folder:

        def save(command: str) -> None:
            (out := Path(folder, "plan.xlsx")).unlink(missing_ok=True)
            python("-m", "xlspares", command, RAF, "--budget", 1e6, "--out", out)

        floor, *ours = in_turns(
            [lambda: python("-c", _READING, RAF), lambda: save("allocate"), lambda: save("fill")], 7
        )
    for what, seconds in zip(("allocate", "fill"), ours, strict=True):
        measured = f"{seconds:.2f} s against {floor:.2f} s, {seconds / floor:.1f} times"
        report(what, measured, "at most 3", seconds <= 3 * floor)


def ribbon() -> None:
    """A cold click on the trainer fleet, without Excel: no cells cross to it or are drawn."""
    with tempfile.TemporaryDirectory() as folder:
        xlspares.new(path := Path(folder, "fleet.xlsx"), "trainer-fleet")
        sheets = Path(folder, "sheets.json")
        sheets.write_text(json.dumps({grid.name: grid.rows for grid in read_file(path).grids}))
        floor, *ours = in_turns(
            [
                lambda: python("-c", f"{_IMPORTS}, xlwings"),
                lambda: python("-m", "benchmarks.button", "allocate", sheets),
                lambda: python("-m", "benchmarks.button", "all", sheets),
            ],
            7,
        )
    for what, seconds in zip(("Allocate spares", "Run all"), ours, strict=True):
        ratio = f"{seconds / floor:.1f} times the {floor:.2f} s to import numpy, scipy and xlwings"
        report(what, f"{seconds:.2f} s, {ratio}")


def batch() -> None:
    """100 copies of the trainer fleet's workbook, on one core and on two."""
    with tempfile.TemporaryDirectory() as folder:
        xlspares.new(first := Path(folder, "0.xlsx"), "trainer-fleet")
        for number in range(1, 100):
            shutil.copy(first, Path(folder, f"{number}.xlsx"))
        one, two = (
            _command("fill", folder, "--jobs", n, "--out-dir", Path(folder, f"on{n}"), runs=3)
            for n in (1, 2)
        )
    report(
        "fill",
        f"{one:.1f} s and {two:.1f} s, {one / two:.2f} times faster",
        "1.7 times",
        one >= 1.7 * two,
    )
