import errno
import os
import subprocess
import sys

import pytest

import xlspares
from tests.workbook.books import tang_book

STALL_WHILE_SAVING = """
import sys, time, xlspares
from xlspares.workbook.ooxml.write import insert_pages

def stall(*arguments):
    yield b"<worksheet"
    print("saving", flush=True)
    time.sleep(600)

insert_pages.sheet_markup = stall
xlspares.fill(sys.argv[1], sys.argv[1])
"""


def test_a_process_killed_during_a_save_leaves_the_old_file_whole(tmp_path):
    path = tang_book(tmp_path / "a.xlsx")
    before = path.read_bytes()
    with subprocess.Popen(
        [sys.executable, "-c", STALL_WHILE_SAVING, path], stdout=subprocess.PIPE
    ) as process:
        assert process.stdout.readline().strip() == b"saving"
        process.kill()
    assert path.read_bytes() == before
    assert xlspares.fill(path, path)["allocate"].summary["cost"] == 320_000


@pytest.mark.parametrize(
    ("step", "code", "remedy"),
    [("fsync", errno.ENOSPC, "Free some space"), ("replace", errno.EACCES, "open in Excel")],
)
def test_a_failed_save_says_why_and_leaves_nothing_behind(
    tmp_path, monkeypatch, step, code, remedy
):
    def fail(*arguments):
        raise OSError(code, os.strerror(code))

    path = tang_book(tmp_path / "a.xlsx")
    before = path.read_bytes()
    monkeypatch.setattr(os, step, fail)
    with pytest.raises(xlspares.XlsparesError, match=f"{remedy}.*unchanged"):
        xlspares.fill(path, path)
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], before)


def test_a_workbook_that_is_open_in_a_spreadsheet_is_not_replaced(tmp_path):
    path = tang_book(tmp_path / "a.xlsx")
    (tmp_path / "~$a.xlsx").touch()
    with pytest.raises(xlspares.XlsparesError, match="open in a spreadsheet"):
        xlspares.fill(path, path)
