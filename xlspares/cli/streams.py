"""This lets a command outlast a full disk or a closed pipe on standard output or error.

A failed write is only noted, so that the files still get saved and the fault is told once.
"""

import errno
import io
import os
import sys
from typing import Any, TextIO


class _Outlet(io.FileIO):
    fault: OSError | None = None

    def write(self, data: Any, /) -> int:
        if self.fault is None:
            try:
                return super().write(data)
            except OSError as error:
                self.fault = error
        return len(data)


class Streams:
    """This takes over `sys.stdout` and `sys.stderr`, where they are files or pipes."""

    def __init__(self) -> None:
        sys.stdout, self._out = _guarded(sys.stdout)
        sys.stderr, self._err = _guarded(sys.stderr)

    def finish(self) -> bool:
        """Return whether everything was written. If not, tell the user where that can be done."""
        if self._out:
            sys.stdout.flush()
            if fault := self._out.fault:
                tell(f"The output could not be written: {_cause(fault)}.")
        if self._err:
            sys.stderr.flush()
        return not any(outlet and outlet.fault for outlet in (self._out, self._err))


def tell(message: str) -> None:
    if sys.stderr is not None:
        print(message, file=sys.stderr, flush=True)


def _guarded(stream: TextIO) -> tuple[TextIO, _Outlet | None]:
    if not isinstance(stream, io.TextIOWrapper):
        return stream, None
    # Windows gives a pipe or a file its code page, which cannot hold every part's name.
    is_free = not stream.isatty() and not os.environ.get("PYTHONIOENCODING")
    stream.reconfigure(encoding="utf-8" if is_free else None, errors="replace")
    if stream.isatty() or stream not in (sys.__stdout__, sys.__stderr__):
        return stream, None
    outlet = _Outlet(stream.fileno(), "w", closefd=False)
    buffer = io.BufferedWriter(outlet)
    return io.TextIOWrapper(buffer, stream.encoding, "replace", line_buffering=True), outlet


def _cause(fault: OSError) -> str:
    # Windows reports a closed pipe as an invalid argument.
    if fault.errno in (errno.EPIPE, errno.EINVAL):
        return "the program that was reading it has closed the pipe"
    return "the disk is full" if fault.errno == errno.ENOSPC else str(fault.strerror or fault)
