"""This tells a lack of memory from other faults, since few libraries raise MemoryError."""

import errno
import sys

from xlspares.errors import XlsparesError

NO_MEMORY = "There is not enough memory. Close other programs, or split the list."
_SIGNS = ("cannot allocate memory", "bad_alloc", "paging file is too small", "not enough memory")
_LOAD_OPENBLAS = (("numpy",), ("scipy.special", "scipy.linalg"))
_ROOM_FOR_OPENBLAS = 76 * 2**20
_LARGEST_LIBRARY = 64 * 2**20


def has_room(size: int) -> bool:
    try:
        bytes(size)  # Its pages are asked for, and never touched.
    except MemoryError:
        return False
    return True


class _ImportGuard:
    """This finder finds no module, but checks the memory before each OpenBLAS is loaded."""

    def find_spec(self, name: str, *_: object) -> None:
        for modules in _LOAD_OPENBLAS:
            is_first = name in modules and not any(module in sys.modules for module in modules)
            if is_first and not has_room(_ROOM_FOR_OPENBLAS):
                raise MemoryError


def guard_imports() -> None:
    """Check for room before OpenBLAS loads, or it would exit or retry for ever."""
    sys.meta_path.insert(0, _ImportGuard())


def is_lack_of_memory(error: BaseException | None) -> bool:
    """Tell whether memory ran out. Any unexpected fault counts when next to none is left."""
    while error is not None and not isinstance(error, SystemExit | KeyboardInterrupt):
        if isinstance(error, MemoryError):
            return True
        if isinstance(error, OSError) and error.errno:
            return error.errno == errno.ENOMEM or getattr(error, "winerror", 0) == 1455
        if not isinstance(error, XlsparesError) and (
            not has_room(_LARGEST_LIBRARY) or any(sign in str(error).lower() for sign in _SIGNS)
        ):
            return True
        error = error.__cause__
    return False
