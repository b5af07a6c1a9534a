"""A full disk, a closed pipe and too little memory."""

import errno
import os
import subprocess
import sys

import pytest

from tests.cli.test_commands import run
from tests.workbook.books import tang_book
from xlspares import out_of_memory
from xlspares.workbook import batch
from xlspares.workbook.read import calamine_values
from xlspares.workbook.run_arguments import RunArguments

linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and ulimit -v")


def launch(*arguments, **how):
    command = [sys.executable, "-m", "xlspares", *map(str, arguments)]
    done = subprocess.run(
        command, stdin=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, timeout=120, **how
    )
    lines = done.stderr.splitlines()
    return done.returncode, [line for line in lines if not line.startswith("Warning: ")]


@linux
@pytest.mark.parametrize("words", ["--help", "--version", "allocate FILE", "allocate FILE --json"])
def test_a_full_disk_gets_one_line(tmp_path, words):
    path = tang_book(tmp_path / "a.xlsx")
    with open("/dev/full", "w") as full:  # noqa: PTH123
        ended = launch(*(path if word == "FILE" else word for word in words.split()), stdout=full)
    assert ended == (1, ["The output could not be written: the disk is full."])


def test_a_closed_pipe_gets_one_line_and_the_files_are_still_saved(tmp_path):
    path, rollup = tang_book(tmp_path / "a.xlsx"), tmp_path / "all.xlsx"
    reader, writer = os.pipe()
    os.close(reader)
    status, (line,) = launch("fill", path, "--rollup", rollup, stdout=writer)
    os.close(writer)
    assert (status, "closed the pipe" in line, rollup.exists()) == (1, True, True)


@linux
def test_too_little_memory_to_load_numpy_gets_one_line(tmp_path):
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (40 * 2**20,) * 2)

    path = tang_book(tmp_path / "a.xlsx")
    assert launch("allocate", path, preexec_fn=limit) == (1, [out_of_memory.NO_MEMORY])


@pytest.mark.parametrize("command", ["fill", "allocate"])
@pytest.mark.parametrize(
    ("fault", "has_room"),
    [
        (MemoryError(), True),
        (OSError(errno.ENOMEM, "Cannot allocate memory"), True),
        (ImportError("DLL load failed: The paging file is too small for this operation"), True),
        (BaseException("PyObject pointer is null"), False),
    ],
)
def test_a_reader_that_runs_out_of_memory_does_not_blame_the_file(
    tmp_path, monkeypatch, command, fault, has_room
):
    def fail(data):
        raise fault

    monkeypatch.setattr(calamine_values, "open_book", fail)
    monkeypatch.setattr(out_of_memory, "has_room", lambda size: has_room)
    result = run(command, tang_book(tmp_path / "a.xlsx"))
    assert (result.exit_code, result.stderr.strip()) == (1, out_of_memory.NO_MEMORY)


def test_scipy_is_not_loaded_without_room_for_openblas():
    code = (
        "import numpy; from xlspares import out_of_memory as memory;"
        "memory.guard_imports();"
        " memory.has_room = lambda size: False; import scipy.special"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.stderr.splitlines()[-1] == "MemoryError"


def test_other_faults_are_not_put_down_to_memory():
    assert not out_of_memory.is_lack_of_memory(ImportError("No module named scipy"))


class TooLarge:
    def __reduce__(self):
        raise MemoryError


def test_work_that_cannot_reach_a_worker_fails_only_its_own_file(tmp_path):
    north, south = (tang_book(tmp_path / f"{name}.xlsx") for name in ("north", "south"))
    outcomes = batch.fill_many({north: TooLarge(), south: south}, RunArguments(), True, 2)
    assert {o.file: o.message for o in outcomes} == {north: out_of_memory.NO_MEMORY, south: ""}
