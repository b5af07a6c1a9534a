"""This saves results over a file, with a backup if it may hold the user's work."""

import contextlib
import filecmp
import itertools
import os
import shutil
from collections.abc import Callable, Collection, Iterator
from pathlib import Path
from typing import IO

from xlspares.tables.text.phrases import listed
from xlspares.workbook.edits import csv_checksum, file_digests
from xlspares.workbook.ooxml.package import Package
from xlspares.workbook.save import output_names
from xlspares.workbook.save.atomic import replacing
from xlspares.workbook.save.output_names import BACKUP_LABEL

Loss = Callable[[Path], str]
"""This says what would be lost with a file, in words to follow its name, or "" if nothing."""
_LONGEST_STEM = 200


@contextlib.contextmanager
def backing_up(path: Path, notes: list[str], loss: Loss | None = None) -> Iterator[IO[bytes]]:
    """Save as `replacing` does, but back up what would be lost, and say so in `notes`."""
    made: list[Path] = []
    is_csv = path.suffix.lower() == ".csv"

    # The old file is judged last of all, since it may be saved while the plan is being made.
    def prepare(draft: Path, old: Path) -> None:
        if is_csv:
            csv_checksum.seal(draft)
        if not old.exists() or not old.stat().st_size or filecmp.cmp(draft, old, shallow=False):
            return
        if reason := loss(old) if loss else _loss_of_output(old, is_csv):
            made.append(_back_up(old))
            beside = made[0].parent == path.parent.resolve()
            place = path.with_name(made[0].name) if beside else made[0]
            notes.append(f"{path.name} {reason}. A copy of it as it was is kept as {place}.")

    try:
        with replacing(path, prepare) as file:
            yield file
    except Exception:
        for backup in made:
            with contextlib.suppress(OSError):
                backup.unlink()
        raise


def _loss_of_output(path: Path, is_csv: bool) -> str:
    if is_csv:
        is_untouched = csv_checksum.is_untouched(path)
        return "" if is_untouched else "is not known to be an untouched earlier result"
    package = output_names.opened(path)
    if package and file_digests.is_sealed(package):
        return "" if file_digests.is_untouched(package) else "was changed after xlspares wrote it"
    is_ours = package and package.format_mark
    return "may hold work of yours" if is_ours else "was not written by xlspares"


def loss_in_place(read: Package, replaced: Collection[str], is_asked: bool) -> Loss:
    """Return the Loss for a workbook that is saved over itself, with some sheets replaced."""

    def loss(path: Path) -> str:
        if path.read_bytes() != read.data:
            return "was saved again while it was being planned"
        if not (is_asked or read.sheet_names.ours):
            return "has had the result sheets added"
        touched = file_digests.touched_sheets(read, replaced)
        reason = f"may have held changes of yours on sheets now replaced: {listed(touched)}"
        return reason if touched else ""

    return loss


def _back_up(path: Path) -> Path:
    """Copy a file to a new name beside it, with the same suffix so that a spreadsheet opens it."""
    stem = os.fsencode(path.stem)[:_LONGEST_STEM].decode(errors="ignore")
    names = (path.with_name(f"{stem}{BACKUP_LABEL}{n}{path.suffix}") for n in itertools.count(1))
    while True:
        backup = next(name for name in names if not os.path.lexists(name))
        with contextlib.suppress(FileExistsError):
            backup.touch(0o600, exist_ok=False)
            break
    try:
        with path.open("rb") as old, backup.open("wb") as copy:
            shutil.copyfileobj(old, copy)
            copy.flush()
            os.fsync(copy.fileno())
    except BaseException:
        backup.unlink()
        raise
    with contextlib.suppress(OSError):
        shutil.copystat(path, backup)
    return backup
