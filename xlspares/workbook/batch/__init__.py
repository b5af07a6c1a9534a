"""This fills many workbooks on several cores, whatever is wrong with some of them."""

import functools
import glob
import multiprocessing
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, as_completed
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from xlspares import out_of_memory
from xlspares.errors import InputError, XlsparesError
from xlspares.workbook.filling import fill
from xlspares.workbook.read import SUFFIXES
from xlspares.workbook.run_arguments import RunArguments
from xlspares.workbook.save import output_names

Status = Literal["done", "infeasible", "bad input", "failed", "skipped"]
_ROOM_FOR_A_POOL = 96 * 2**20
"""A pool needs this many bytes. One that cannot start its threads waits for ever."""


@dataclass(frozen=True)
class Outcome:
    """This says what became of one file. `summaries` and `headlines` are keyed by planner."""

    file: Path
    status: Status
    message: str = ""
    output: Path | None = None
    summaries: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    headlines: Mapping[str, Sequence[str]] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    notes: Sequence[str] = ()
    """These are the warnings that tell of a file that was left alone or backed up."""

    def to_dict(self) -> dict[str, Any]:
        return {
            "file": str(self.file),
            "status": self.status,
            "output": self.output and str(self.output),
            "message": self.message,
            "summaries": self.summaries,
            "warnings": list(self.warnings),
        }


def find_inputs(paths: Sequence[str], in_place: bool) -> tuple[list[Path], list[Outcome]]:
    """Expand names, folders and patterns into files to fill, and earlier outputs to skip."""
    found: dict[Path, tuple[Path, bool]] = {}
    for text in paths:
        named = Path(text)
        if named.is_dir() or (not named.exists() and any(sign in text for sign in "*?[")):
            files = _scan(named)
            if not files:
                raise InputError(f"{text} holds no workbook or CSV file. Check the name.")
            found |= {file.resolve(): (file, True) for file in files}
        elif len(paths) == 1 or not named.name.startswith("~$"):
            found.setdefault(named.resolve(), (named, False))
    files, skipped = [], []
    marks: dict[Path, set[str]] = {}
    for place, (file, scanned) in found.items():
        is_named_alone = len(found) == 1 and not scanned
        mark = "" if is_named_alone else output_names.recorded_mark(output_names.opened(file))
        if mark and place.parent not in marks:
            marks[place.parent] = {output_names.source_mark(other, place.parent) for other in found}
        is_own = mark == output_names.source_mark(file, place.parent)
        is_copy = mark in marks.get(place.parent, ()) and not is_own
        is_orphan = mark and scanned and not in_place
        is_plan = (is_copy or is_orphan) and output_names.has_output_name(file)
        if output_names.is_backup(file) and not is_named_alone:
            skipped.append(Outcome(file, "skipped", "It is a backup made by an earlier run."))
        elif is_plan or mark == output_names.ROLLUP_MARK:
            skipped.append(Outcome(file, "skipped", "It is the output of an earlier run."))
        else:
            files.append(file)
    return files, skipped


def _scan(place: Path) -> list[Path]:
    # Path.glob takes no absolute pattern.
    found = glob.iglob(str(place.expanduser()), recursive=True)  # noqa: PTH207
    matches = [place] if place.is_dir() else map(Path, found)
    files = (file for match in matches for file in (match.iterdir() if match.is_dir() else [match]))
    books = (file for file in files if file.suffix.lower() in SUFFIXES and file.is_file())
    return sorted({file for file in books if not file.name.startswith(("~$", "."))})


def fill_one(file: Path, out: Path, arguments: RunArguments, chosen: bool = True) -> Outcome:
    """Fill one file. With `chosen` the user named the output, so its suffix is not corrected."""
    try:
        out, reports, notes = fill(file, out, arguments, chosen)
    except Exception as error:  # One file's fault must not stop the others.
        return _failure(file, error)
    unmet = [report.headline[0] for report in reports.values() if report.infeasible]
    status: Status = "infeasible" if unmet else "done"
    summaries = {name: report.summary for name, report in reports.items()}
    headlines = {name: report.headline for name, report in reports.items()}
    warnings = list(dict.fromkeys(line for report in reports.values() for line in report.warnings))
    return Outcome(file, status, " ".join(unmet), out, summaries, headlines, warnings, notes)


def _failure(file: Path, error: BaseException) -> Outcome:
    if out_of_memory.is_lack_of_memory(error):
        return Outcome(file, "failed", out_of_memory.NO_MEMORY)
    if isinstance(error, XlsparesError):
        return Outcome(file, "bad input" if isinstance(error, InputError) else "failed", str(error))
    return Outcome(file, "failed", f"Unexpected {type(error).__name__}: {error}")


def fill_many(
    work: Mapping[Path, Path], arguments: RunArguments, chosen: bool, jobs: int | None
) -> Iterator[Outcome]:
    """Yield the outcome of each file as it ends. `work` gives each file's output."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    # Windows allows no more workers than this.
    workers = min(jobs or cores or 1, len(work), 61)
    job = functools.partial(fill_one, arguments=arguments, chosen=chosen)
    if workers <= 1 or not out_of_memory.has_room(_ROOM_FOR_A_POOL):
        yield from (job(file, out) for file, out in work.items())
        return
    waiting = dict(work)
    while waiting:
        yield from _pooled(job, waiting, list(waiting), workers)
        # A worker died and took the pool with it. Any of the first files left may be the cause.
        for file in list(waiting)[:workers]:
            yield from _pooled(job, waiting, [file], 1)
            if waiting.pop(file, None):
                yield Outcome(file, "failed", "Its process was ended, perhaps for lack of memory.")


def _pooled(
    job: Callable[[Path, Path], Outcome], waiting: dict[Path, Path], files: list[Path], workers: int
) -> Iterator[Outcome]:
    """Fill files in a pool of processes, and take each one that ends off `waiting`."""
    context = multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(workers, context, out_of_memory.guard_imports)
    try:
        futures = {pool.submit(job, file, waiting[file]): file for file in files}
        for future in as_completed(futures):
            if not isinstance(error := future.exception(), BrokenExecutor):
                del waiting[futures[future]]
                yield _failure(futures[future], error) if error else future.result()
    except BrokenExecutor:
        return
    finally:
        pool.shutdown(cancel_futures=True)
