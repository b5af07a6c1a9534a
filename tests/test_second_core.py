"""Work on a second core gives what it would on the first."""

import threading
import zipfile

import numpy as np
import pytest

import xlspares
from tests.cases import with_history
from xlspares import second_core


def test_only_large_work_gets_a_thread_and_only_while_there_is_room(monkeypatch):
    here = threading.get_ident()
    assert second_core.begin(threading.get_ident, 10**6)() != here
    assert second_core.begin(threading.get_ident, 10)() == here
    monkeypatch.setattr(second_core, "has_room", lambda size: False)
    assert second_core.begin(threading.get_ident, 10**6)() == here


@pytest.mark.parametrize("size", [1, 10**6])
def test_work_is_done_once_and_its_fault_reaches_whoever_waits(size):
    done = []
    wait = second_core.begin(lambda: done.append(1), size)
    wait(), wait()
    assert done == [1]
    with pytest.raises(ZeroDivisionError):
        second_core.begin(lambda: 1 / 0, size)()


def test_a_plan_and_its_file_are_the_same_with_threads_as_without(tmp_path, monkeypatch):
    rows = with_history(np.random.default_rng(0).poisson(1, (30, 24)), [2] * 30, [5.0] * 30)
    found = []
    for name, least in (("a.xlsx", 10**9), ("b.xlsx", 0)):
        monkeypatch.setattr(second_core, "_WORTH_A_THREAD", least)
        report = xlspares.allocate(rows, budget=400, out=tmp_path / name)
        with zipfile.ZipFile(tmp_path / name) as book:
            sheets = [book.read(part) for part in book.namelist() if "worksheets/" in part]
        found.append((report.to_dict(), sheets))
    assert found[0] == found[1] and found[0][0]["summary"]["likely_high"]
