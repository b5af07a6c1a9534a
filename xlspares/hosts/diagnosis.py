"""A Diagnosis is one line of what `xlspares doctor` reports."""

import sys
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Diagnosis:
    claim: str
    holds: bool | None
    """This is None for a note, which is no fault."""
    remedy: str


def renewing(packages: str) -> str:
    """Return the remedy for a broken library. Someone who double-clicked has no pip to hand."""
    if Path(sys.prefix).parent.name == ".xlspares":
        return f"Delete the folder {sys.prefix}, and run the xlspares installer again."
    return f"Run `python -m pip install --force-reinstall {packages}`."
