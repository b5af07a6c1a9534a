import os
import re
import shutil
from pathlib import Path

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import Font, PatternFill
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation

import xlspares
from tests.cases import TANG, refusal
from tests.cli.test_commands import run
from tests.workbook.books import convert, faults_of, parts_of, save_parts, save_sheets, tang_book
from xlspares.workbook.edits import file_digests

RELEASED = Path(__file__).parents[1] / "released" / "format-1.xlsx"


def names(folder):
    return sorted(path.name for path in folder.iterdir() if path.is_file())


def cost(path):
    return openpyxl.load_workbook(path, data_only=True)["Stock plan"]["D4"].value


def told(reports):
    return " ".join(warning for report in reports.values() for warning in report.warnings)


def edit(path, change):
    book = openpyxl.load_workbook(path)
    change(book)
    book.save(path)
    return path.read_bytes()


def note(book):
    book["Stock plan"]["Z6"] = "Ask Aziz"


def chart(book):
    bars = BarChart()
    bars.add_data(Reference(book["Parts"], 2, 3, 2, 5))
    book["Parts"].add_chart(bars, "H2")


def setting(sheet, cell, name, value):
    return lambda book: setattr(book[sheet][cell], name, value)


EDITS = {
    "note": note,
    "chart": chart,
    "empty sheet": lambda book: book.create_sheet("Mine"),
    "renamed sheet": lambda book: setattr(book["Stock plan"], "title", "June"),
    "moved sheet": lambda book: book.move_sheet("Stock plan", -1),
    "hidden sheet": lambda book: setattr(book["Stock plan"], "sheet_state", "hidden"),
    "setting": setting("Parts", "B1", "value", 330_001),
    "cleared cell": setting("Stock plan", "C6", "value", None),
    "formula": setting("Stock plan", "D4", "value", "=SUM(D6:D7)"),
    "comment": setting("Stock plan", "A6", "comment", Comment("Quoted", "Me")),
    "highlight": setting("Stock plan", "A6", "fill", PatternFill("solid", fgColor="FFFF00")),
    "struck out": setting("Parts", "A3", "font", Font("Calibri", strike=True)),
    "link": setting("Stock plan", "A6", "hyperlink", "quote.pdf"),
    "hidden row": lambda book: setattr(book["Parts"].row_dimensions[3], "hidden", True),
    "width": lambda book: setattr(book["Parts"].column_dimensions["A"], "width", 40),
    "name": lambda book: book.defined_names.add(DefinedName("Mine", attr_text="Parts!$A$1")),
    "validation": lambda book: book["Parts"].add_data_validation(
        DataValidation("list", formula1='"a,b"', sqref="H1")
    ),
    "rule": lambda book: book["Parts"].conditional_formatting.add(
        "B3:B5", CellIsRule("greaterThan", ["5"])
    ),
    "footer": lambda book: setattr(book["Parts"].oddFooter.center, "text", "Approved"),
}


@pytest.fixture
def parts(tmp_path):
    return tang_book(tmp_path / "parts.xlsx")


@pytest.fixture
def plan(parts):
    xlspares.fill(parts)
    return parts.with_name("parts-plan.xlsx")


@pytest.mark.parametrize("change", EDITS)
def test_a_changed_plan_is_left_alone_and_its_successor_is_replaced(parts, plan, change):
    mine = edit(plan, EDITS[change])
    for budget in (60_000, 100_000):
        assert re.search(r"parts-plan.xlsx may.*plan-2", told(xlspares.fill(parts, budget=budget)))
    assert names(plan.parent) == ["parts-plan-2.xlsx", "parts-plan.xlsx", "parts.xlsx"]
    assert (plan.read_bytes(), cost(plan.with_stem("parts-plan-2"))) == (mine, 100_000)


@pytest.mark.parametrize("saved_again", [False, True])
def test_an_untouched_plan_is_replaced(parts, plan, saved_again):
    if saved_again:
        edit(plan, lambda book: None)
    assert "parts-plan" not in told(xlspares.fill(parts, budget=100_000))
    assert (names(plan.parent), cost(plan)) == (["parts-plan.xlsx", "parts.xlsx"], 100_000)
    assert set(faults_of(plan)) <= set(faults_of(parts))


def test_a_demo_that_libreoffice_saved_is_replaced_and_a_changed_one_is_not(
    tmp_path, soffice, demo_run
):
    shutil.copytree(demo_run[1], tmp_path, dirs_exist_ok=True)
    plan = tmp_path / "example-plan.xlsx"
    shutil.copy(convert(soffice, plan, "xlsx"), plan)
    xlspares.demo(tmp_path)
    assert names(tmp_path)[:2] == ["example-plan.xlsx", "example.xlsx"]
    mine = edit(plan, note)
    assert "example-plan-2.xlsx" in told(xlspares.demo(tmp_path))
    assert plan.read_bytes() == mine


def test_a_formula_that_a_spreadsheet_shares_between_rows_is_no_change(parts, plan):
    content = parts_of(plan)
    name = next(name for name, data in content.items() if b"<f>SUM(D6" in data)
    first = re.search(rb'<c r="D6"[^>]*><f>', content[name])[0]
    sheet = re.sub(
        rb'(<c r="D[78]"[^>]*>)<f>[^<]*</f>', rb'\1<f t="shared" si="0"/>', content[name]
    ).replace(first, first[:-1] + b' t="shared" ref="D6:D8" si="0">')
    save_parts(plan, content | {name: sheet})
    assert sheet.count(b'si="0"') == 3
    assert "parts-plan" not in told(xlspares.fill(parts))


def test_a_part_that_is_not_understood_is_a_change(parts, plan):
    content, links = parts_of(plan), "xl/_rels/workbook.xml.rels"
    link = b'<Relationship Id="x" Type="x/novelty" Target="new.bin"/></Relationships>'
    content |= {"xl/new.bin": b"mine", links: content[links].replace(b"</Relationships>", link)}
    save_parts(plan, content)
    assert "parts-plan-2" in told(xlspares.fill(parts))


def test_a_large_plan_is_replaced_only_while_its_bytes_are_the_same(parts, monkeypatch):
    monkeypatch.setattr(file_digests, "_MOST_IN_A_COPY", 0)
    xlspares.fill(parts)
    assert "parts-plan" not in told(xlspares.fill(parts))
    edit(parts.with_stem("parts-plan"), lambda book: None)
    assert "parts-plan-2" in told(xlspares.fill(parts))


def test_a_changed_plan_that_was_then_filled_in_place_is_still_the_users(parts, plan):
    edit(plan, EDITS["empty sheet"])
    xlspares.fill(plan, plan)
    mine = plan.read_bytes()
    xlspares.fill(parts)
    assert cost(plan.with_stem("parts-plan-2")) == 320_000
    xlspares.fill(parts, plan)
    assert plan.with_stem("parts-plan.xlspares-backup-1").read_bytes() == mine


@pytest.mark.parametrize("changed", [False, True])
def test_a_released_plan_is_never_lost(tmp_path, changed):
    # Its source mark stands for a file of this name beside it.
    source, plan = tang_book(tmp_path / "example.xlsx"), tmp_path / "example-plan.xlsx"
    shutil.copy(RELEASED, plan)
    old = edit(plan, note) if changed else plan.read_bytes()
    for _ in range(2):
        xlspares.fill(source)
    other = plan.with_stem("example-plan-2" if changed else "example-plan.xlspares-backup-1")
    kept, new = (plan, other) if changed else (other, plan)
    assert (kept.read_bytes(), cost(new), len(names(tmp_path))) == (old, 320_000, 3)


def test_out_backs_up_what_is_not_its_own_and_never_overwrites_a_backup(parts):
    out, first, second = (
        parts.with_stem(f"out{end}") for end in ("", ".xlspares-backup-1", ".xlspares-backup-2")
    )
    foreign = save_sheets(out, Mine=[["Flying programme"]]).read_bytes()
    assert str(first) in xlspares.allocate(parts, out=out).warnings[-1]
    assert "backup" not in told(xlspares.fill(parts, out, budget=60_000))
    changed = edit(out, note)
    assert str(second) in told(xlspares.fill(parts, out, budget=100_000))
    assert (first.read_bytes(), second.read_bytes(), cost(out)) == (foreign, changed, 100_000)


def test_a_csv_is_backed_up_only_when_it_is_not_as_we_wrote_it(parts):
    out = parts.with_name("plan.csv")
    out.touch()
    for budget in (60_000, 100_000, 330_000):
        xlspares.allocate(parts, budget=budget, out=out)
    assert names(out.parent) == ["parts.xlsx", "plan.csv"]
    status, mine = out.stat(), out.read_bytes().replace(b"3", b"4")
    out.write_bytes(mine)
    os.utime(out, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert "plan.xlspares-backup-1.csv" in xlspares.allocate(parts, out=out).warnings[-1]
    assert out.with_stem("plan.xlspares-backup-1").read_bytes() == mine


def test_in_place_backs_up_only_for_a_change_on_a_sheet_that_it_replaces(parts):
    assert run("fill", parts, "--in-place").exit_code == 0
    edit(parts, setting("Parts", "B1", "value", 100_000))
    xlspares.fill(parts, parts)
    edit(parts, lambda book: (note(book), EDITS["renamed sheet"](book)))
    xlspares.fill(parts, parts)
    assert (names(parts.parent), cost(parts)) == (["parts.xlsx"], 100_000)
    mine = edit(parts, note)
    assert re.search("Stock plan.*backup-1", told(xlspares.fill(parts, parts)))
    assert parts.with_stem("parts.xlspares-backup-1").read_bytes() == mine


def test_a_workbook_that_is_saved_during_its_own_fill_is_backed_up(parts, monkeypatch):
    from xlspares.workbook import filling

    def run_all(request, real=filling.run_all):
        edit(parts, EDITS["empty sheet"])
        return real(request)

    monkeypatch.setattr(filling, "run_all", run_all)
    xlspares.fill(parts, parts)
    assert "Mine" in openpyxl.load_workbook(parts.with_stem("parts.xlspares-backup-1"))


@pytest.mark.parametrize("step", ["shutil.copyfileobj", "os.replace"])
def test_a_failed_save_leaves_the_old_file_and_no_backup(parts, monkeypatch, step):
    def fail(*arguments):
        raise OSError(28, "No space left on device")

    (out := parts.with_name("plan.csv")).write_text("mine")
    monkeypatch.setattr(step, fail)
    with pytest.raises(xlspares.XlsparesError, match="unchanged"):
        xlspares.allocate(parts, out=out)
    assert (names(out.parent), out.read_text()) == (["parts.xlsx", "plan.csv"], "mine")


@pytest.fixture
def log(tmp_path):
    (path := tmp_path / "log.csv").write_text(f"Part number,Date\n{TANG[1][0]},2024-01-05\n")
    return path


@pytest.mark.parametrize("way", ["itself", "through a folder", "hard link", "link or case"])
def test_out_never_replaces_the_log(parts, log, way):
    out, before = log.with_name("other.csv"), log.read_bytes()
    if way == "hard link":
        out.hardlink_to(log)
    elif way != "link or case":
        out = log if way == "itself" else log.parent / "absent" / ".." / log.name
    elif log.with_name("LOG.CSV").exists():
        out = log.with_name("LOG.CSV")
    else:
        out.symlink_to(log)
    assert "which this run reads" in refusal(xlspares.allocate, parts, removals=log, out=out)
    assert "cannot be added" in refusal(xlspares.allocate, log, out=out)
    assert log.read_bytes() == before


def test_sheets_are_added_to_the_input_only_after_a_backup(parts):
    before = parts.read_bytes()
    xlspares.allocate(parts, out=parts)
    xlspares.allocate(parts, out=parts)
    (backup,) = parts.parent.glob("*backup*")
    assert backup.read_bytes() == before
