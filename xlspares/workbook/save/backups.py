"""This keeps copies of files that are about to be replaced."""

import contextlib
import itertools
import os
import re
import shutil
from pathlib import Path

_LABEL = ".xlspares-backup-"
_LONGEST_STEM = 200


def is_backup(path: Path) -> bool:
    return bool(re.search(rf"{re.escape(_LABEL)}[0-9]+$", path.stem))


def back_up(path: Path) -> Path:
    """Copy a file to a new name beside it, with the same suffix so that a spreadsheet opens it."""
    stem = os.fsencode(path.stem)[:_LONGEST_STEM].decode(errors="ignore")
    names = (path.with_name(f"{stem}{_LABEL}{n}{path.suffix}") for n in itertools.count(1))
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
