"""This tells whether a CSV file is still as we wrote it.

Its text has no room for a seal, so the last six digits of its time of change hold a checksum of it.
Any later save sets another time. So may a copy, or a disk with a coarse clock, and the file then
counts as the user's.
"""

import contextlib
import os
import zlib
from pathlib import Path

_TICK = 100
"""NTFS keeps times to this many nanoseconds."""
_CODES = 1_000_000


def seal(path: Path) -> None:
    """Put the checksum in the file's time, which goes back by under a tenth of a second."""
    with contextlib.suppress(OSError):
        status = path.stat()
        ticks = status.st_mtime_ns // _TICK
        ticks -= (ticks - _code(path)) % _CODES
        os.utime(path, ns=(status.st_atime_ns, ticks * _TICK))


def is_untouched(path: Path) -> bool:
    return path.stat().st_mtime_ns % (_CODES * _TICK) == _code(path) * _TICK


def _code(path: Path) -> int:
    """Return the checksum. It is never 0, which is what a time in whole seconds ends in."""
    return 1 + zlib.crc32(path.read_bytes()) % (_CODES - 1)
