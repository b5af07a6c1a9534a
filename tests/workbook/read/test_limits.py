"""Oversized input ends in a plan or a refusal, in a process capped at 1 GB and 10 s of CPU."""

import os
import subprocess
import sys
import zipfile

import openpyxl
import pytest

from tests.workbook.books import parts_of, tang_book

resource = pytest.importorskip("resource", reason="Windows cannot cap a process in this way")


def capped(path):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
        resource.setrlimit(resource.RLIMIT_CPU, (10, 10))

    command = [sys.executable, "-m", "xlspares", "allocate", path]
    return subprocess.run(
        command,
        preexec_fn=cap,
        capture_output=True,
        text=True,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
    )


def test_a_file_that_unpacks_past_the_limit_is_refused(tmp_path):
    path = tang_book(tmp_path / "a.xlsx")
    with (
        zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/big.xml", "w") as part,
    ):
        part.writelines([b" " * 2**20] * 300)
    done = capped(path)
    assert (done.returncode, "over the limit of 256 MB" in done.stderr) == (2, True)


def test_too_many_rows_are_refused(tmp_path):
    (path := tmp_path / "a.csv").write_text(
        "P/N,Price,Demand per year,Lead time (days)\n" + "A,1,1,1\n" * 3_000_000
    )
    done = capped(path)
    assert (done.returncode, "rows, over the limit" in done.stderr) == (2, True)


@pytest.mark.parametrize(("pipeline", "status"), [("1e12", 2), ("9e6", 0)])
def test_a_pipeline_is_planned_up_to_the_limit_and_refused_beyond(tmp_path, pipeline, status):
    (path := tmp_path / "a.csv").write_text(
        f"P/N,Price,Demand per year,Lead time (years)\nA,1,{pipeline},1\nB,7,2,1\n"
    )
    assert capped(path).returncode == status


@pytest.mark.parametrize("cell", ["XFD1048576", "XFD1", "F1048576"])
def test_a_stray_cell_far_away_does_not_stop_the_plan(tmp_path, cell):
    book = openpyxl.load_workbook(path := tang_book(tmp_path / "a.xlsx"))
    book.active[cell] = "x"
    book.save(path)
    assert cell.encode() in parts_of(path)["xl/worksheets/sheet1.xml"]
    done = capped(path)
    assert done.returncode == 0, done.stderr
    assert "for 320,000" in done.stdout
