import json
import os

import openpyxl
import pytest

from tests.cli.test_commands import run
from tests.workbook.books import faults_of, save_sheets, tang_book
from xlspares.workbook import batch
from xlspares.workbook.run_arguments import RunArguments


@pytest.fixture
def folder(tmp_path):
    tang_book(tmp_path / "north.xlsx")
    tang_book(tmp_path / "south.xlsx", budget=100_000)
    (tmp_path / "~$north.xlsx").write_text("lock")
    (tmp_path / "notes.txt").write_text("mine")
    return tmp_path


def costs(result):
    return [
        f["summaries"]["allocate"]["cost"]
        for f in json.loads(result.stdout)["files"]
        if f["summaries"]
    ]


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def test_a_folder_is_filled_on_two_cores_past_a_bad_workbook(folder):
    (folder / "broken.xlsx").write_bytes(b"PK\x03\x04")
    result = run("fill", folder, "--jobs", 2, "--json")
    assert result.exit_code == 2
    assert [f["status"] for f in json.loads(result.stdout)["files"]] == [
        "bad input",
        "done",
        "done",
    ]
    assert costs(result) == [320_000, 100_000]
    rollup = folder / "xlspares-rollup.xlsx"
    assert [row[1:5:3] for row in openpyxl.load_workbook(rollup).active.values][5:] == [
        ("bad input", None),
        ("done", 320_000),
        ("done", 100_000),
    ]
    assert faults_of(rollup) == []


@pytest.mark.parametrize("how", ["folder", "pattern", "expanded by a shell"])
def test_a_second_run_neither_plans_its_own_outputs_nor_adds_files(folder, how):
    def arguments():
        return {"folder": [folder], "pattern": [folder / "*.xlsx"]}.get(how) or sorted(
            folder.glob("[!~]*.xlsx")
        )

    assert "south-plan.xlsx" in run("fill", *arguments(), "--jobs", 1).stdout
    first = names(folder)
    result = run("fill", *arguments(), "--jobs", 1, "--json", "--set", "budget=60000")
    assert (result.exit_code, costs(result), names(folder)) == (0, [60_000, 60_000], first)


def test_a_lock_file_that_a_shell_names_is_skipped(folder):
    assert run("fill", *sorted(folder.glob("*.xlsx")), "--jobs", 1).exit_code == 0


def test_an_unrelated_file_with_an_outputs_name_is_not_overwritten(folder):
    mine = save_sheets(folder / "north-plan.xlsx", Mine=[["Flying programme"]]).read_bytes()
    for _ in range(2):
        run("fill", folder / "north.xlsx")
    assert (folder / "north-plan.xlsx").read_bytes() == mine
    assert [name for name in names(folder) if "plan" in name] == [
        "north-plan-2.xlsx",
        "north-plan.xlsx",
    ]


def test_files_of_the_same_name_get_plans_of_their_own(tmp_path):
    for base, budget in (("a", 330_000), ("b", 100_000)):
        (tmp_path / base).mkdir()
        tang_book(tmp_path / base / "parts.xlsx", budget)
    for _ in range(2):
        assert costs(
            run(
                "fill",
                tmp_path / "**" / "*.xlsx",
                "--out-dir",
                tmp_path / "out",
                "--json",
                "--jobs",
                1,
            )
        ) == [320_000, 100_000]
    assert names(tmp_path / "out") == [
        "parts-plan-2.xlsx",
        "parts-plan.xlsx",
        "xlspares-rollup.xlsx",
    ]


def test_in_place_can_be_run_again(folder):
    (folder / "~$north.xlsx").unlink()
    for _ in range(2):
        assert costs(run("fill", folder, "--in-place", "--json", "--jobs", 1)) == [320_000, 100_000]
    assert "Summary" in openpyxl.load_workbook(folder / "north.xlsx")


def test_a_mistyped_setting_is_refused_before_any_work(folder):
    result = run("fill", folder, "--set", "bugdet=5")
    assert (result.exit_code, 'Did you mean "budget"' in result.stderr) == (2, True)


class Fatal:
    """Ends the worker that unpickles it, as running out of memory would."""

    def __reduce__(self):
        return os._exit, (1,)


def test_a_worker_that_dies_fails_only_its_own_file(folder):
    work = {folder / "north.xlsx": Fatal(), folder / "south.xlsx": folder / "out.xlsx"}
    outcomes = {
        outcome.file.name: outcome.status
        for outcome in batch.fill_many(work, RunArguments(), True, 2)
    }
    assert outcomes == {"north.xlsx": "failed", "south.xlsx": "done"}


def test_fill_takes_the_planners_own_options(folder):
    assert costs(
        run("fill", folder / "north.xlsx", "--budget", 60_000, "--decimal-mark", "comma", "--json")
    ) == [60_000]


def annotate(path):
    book = openpyxl.load_workbook(path)
    book.worksheets[-1]["Z9"] = "Ask Aziz"
    book.save(path)
    return path.read_bytes()


def test_a_changed_plan_and_a_changed_rollup_are_left_alone(folder):
    out = folder / "out"
    run("fill", folder, "--out-dir", out, "--jobs", 1)
    mine = {name: annotate(out / name) for name in ("north-plan.xlsx", "xlspares-rollup.xlsx")}
    for _ in range(2):
        result = run("fill", folder, "--out-dir", out, "--jobs", 1)
        assert all(f"{name} may hold changes of yours" in result.stderr for name in mine)
    assert {name: (out / name).read_bytes() for name in mine} == mine
    assert set(names(out)) - set(mine) == {
        "north-plan-2.xlsx",
        "south-plan.xlsx",
        "xlspares-rollup-2.xlsx",
    }


def test_a_named_rollup_is_backed_up_and_the_backup_is_not_planned(folder):
    mine = tang_book(folder / "all.xlsx").read_bytes()
    result = run("fill", folder / "south.xlsx", "--rollup", folder / "all.xlsx")
    assert (result.exit_code, "all.xlspares-backup-1.xlsx" in result.stderr) == (0, True)
    assert (folder / "all.xlspares-backup-1.xlsx").read_bytes() == mine
    for paths in ([folder], sorted(folder.glob("*.xlsx"))):
        assert costs(run("fill", *paths, "--json", "--jobs", 1)) == [320_000, 100_000]
    assert costs(run("fill", folder / "all.xlspares-backup-1.xlsx", "--json")) == [320_000]


@pytest.mark.parametrize("option", ["--out", "--rollup"])
def test_no_output_replaces_the_log(folder, option):
    log = save_sheets(folder / "log.xlsx", Log=[["Part number", "Date"], ["A", "2024-01-05"]])
    before = log.read_bytes()
    result = run("fill", folder / "south.xlsx", "--removals", log, option, log)
    assert (result.exit_code, log.read_bytes()) == (2, before)
    assert "which this run reads" in result.stderr


def test_the_rollup_never_replaces_a_list_under_another_name(folder):
    (folder / "all.xlsx").hardlink_to(folder / "south.xlsx")
    result = run("fill", folder / "south.xlsx", "--rollup", folder / "all.xlsx")
    assert (result.exit_code, "neither an input" in result.stderr) == (2, True)
