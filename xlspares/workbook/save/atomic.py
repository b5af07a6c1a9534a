"""This saves a file so that, whatever happens, its old version or its new one is whole."""

import contextlib
import errno
import os
import secrets
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO

from xlspares.errors import XlsparesError

_NOT_ALLOWED = "Close it if it is open in Excel, and check that you may write there."
_DISK_FULL = "Free some space on the disk."
_REMEDIES = {errno.EACCES: _NOT_ALLOWED, errno.EPERM: _NOT_ALLOWED, errno.ENOSPC: _DISK_FULL}


@contextlib.contextmanager
def replacing(
    path: Path, prepare: Callable[[Path, Path], None] | None = None
) -> Iterator[IO[bytes]]:
    """Open a draft, which takes the place of `path` only once it is complete and on disk.

    `prepare` is given the finished draft and the place that it is about to take.
    """
    target = path.resolve()
    draft = target.with_name(f".{target.name[:80]}.{secrets.token_hex(4)}.tmp")
    try:
        _check_replaceable(target)
        target.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(target, draft)
        if prepare:
            prepare(draft, target)
        draft.replace(target)
    except OSError as error:
        remedy = _REMEDIES.get(error.errno or 0, "Choose another place.")
        kept = " The old file is unchanged." if os.path.isfile(target) else ""  # noqa: PTH113
        raise XlsparesError(
            f"{path} was not saved: {error.strerror or error}. {remedy}{kept}"
        ) from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _check_replaceable(target: Path) -> None:
    """Refuse a file that is open or read-only, which outside Windows a rename would replace."""
    if not target.exists():
        return
    if not target.is_file():
        raise OSError(errno.EISDIR, "it is a folder or a device")
    if not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, "it is read-only")
    for lock in (f"~${target.name}", f".~lock.{target.name}#"):
        if target.with_name(lock).exists():
            raise XlsparesError(
                f"{target.name} was not saved, because it is open in a spreadsheet. Close it, or "
                f"delete {lock} if that was left by a crash. The old file is unchanged."
            )
