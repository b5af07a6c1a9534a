"""Large arrays and compression leave Python free, so a long list can use a second core."""

import functools
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from xlspares.out_of_memory import has_room

Result = TypeVar("Result")
_WORTH_A_THREAD = 100_000
_ROOM_FOR_A_THREAD = 256 * 2**20
"""OpenBLAS needs a buffer for each thread that calls it, and hangs if it cannot have one."""


def begin(work: Callable[[], Result], size: int) -> Callable[[], Result]:
    """Start work on `size` numbers or bytes, and return a function that waits for its result.

    Small work, and any for which memory is short, is done only when that function is called.
    """
    if size < _WORTH_A_THREAD or not has_room(_ROOM_FOR_A_THREAD):
        return functools.cache(work)
    thread = ThreadPoolExecutor(1)
    future = thread.submit(work)
    thread.shutdown(wait=False)
    return future.result
