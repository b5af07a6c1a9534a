"""This finds files of the installed xlwings without importing it."""

import importlib.metadata
import sys
from pathlib import Path


def version() -> str:
    return importlib.metadata.version("xlwings")


def read(name: str) -> bytes:
    path = importlib.metadata.distribution("xlwings").locate_file(f"xlwings/{name}")
    return Path(str(path)).read_bytes()


def dll_names() -> list[str]:
    """Name both DLLs, since Excel may be of 32 or 64 bits whatever Python is."""
    return [f"xlwings{bits}-{version()}.dll" for bits in (32, 64)]


def dll_folder() -> Path:
    """Return where pip put the DLLs, which after `pip install --user` is nowhere near Python."""
    files = importlib.metadata.files("xlwings") or ()
    found = next((file for file in files if file.name in dll_names()), None)
    return Path(sys.prefix) if found is None else Path(str(found.locate())).resolve().parent
