"""This names a plan's file, so that a rerun replaces its own untouched output and no other."""

import hashlib
import itertools
import os
import re
from collections.abc import Container, Iterable, Iterator, Sequence
from pathlib import Path

from xlspares.errors import InputError
from xlspares.tables import limits
from xlspares.workbook.ooxml.ownership import SOURCE_NAME, mark_for
from xlspares.workbook.ooxml.package import Package

_OTHER_SUFFIXES = (".xlsm", ".xltx", ".xltm")
ROLLUP_MARK = "rollup"
BACKUP_LABEL = ".xlspares-backup-"


def source_mark(source: Path, folder: Path) -> str:
    """Return a hash of the way from an output's folder to its input, which reveals no path."""
    try:
        way = os.path.relpath(source.resolve(), folder.resolve())
    except ValueError:  # They are on different drives.
        way = str(source.resolve())
    return hashlib.sha256(os.fsencode(Path(way).as_posix())).hexdigest()[:12]


def opened(path: Path) -> Package | None:
    """Return the file as a package, if it is a workbook that we could have written."""
    try:
        limits.check_bytes(path.stat().st_size)
        package = Package(path.read_bytes()) if path.is_file() else None
        return package if package and package.sheets else None
    except MemoryError:
        raise
    except Exception:  # Whatever cannot be read is not ours.
        return None


def recorded_mark(package: Package | None) -> str:
    """Return the source mark in a file that we wrote, or "" for any other file."""
    formula = package.defined(SOURCE_NAME).get("", "") if package else ""
    return formula.strip('"') if formula == mark_for(formula.strip('"')) else ""


def is_among(path: Path, files: Iterable[Path]) -> bool:
    """Tell whether it is one of the files, by any link or letter case that leads there."""
    return identity(path) in map(identity, files)


def identity(path: Path) -> object:
    place = Path(os.path.realpath(path))
    try:
        status = place.stat()
    except OSError:
        return place
    # Some network drives number no file.
    return (status.st_dev, status.st_ino) if status.st_ino else place


def check_not_input(out: Path, inputs: Iterable[Path]) -> None:
    for file in inputs:
        if is_among(out, [file]):
            raise InputError(
                f"Saving as {out} would replace {file}, which this run reads. Choose another name."
            )


def is_backup(path: Path) -> bool:
    return bool(re.search(rf"{re.escape(BACKUP_LABEL)}[0-9]+$", path.stem))


def has_output_name(path: Path) -> bool:
    return bool(re.search(r"-(plan|rollup)(-[0-9]+)?$", path.stem))


def free_name(
    folder: Path,
    stem: str,
    suffix: str,
    mark: str,
    taken: Container[str] = (),
    inputs: Container[object] = (),
) -> Path:
    """Return the first of STEM, STEM-2, ... that is unused or our untouched output with this mark.

    `inputs` has the `identity` of each file that the run reads.
    """
    paths = (folder / (n + suffix) for n in numbered(stem) if _key(folder / n) not in taken)
    usable = (path for path in paths if not path.exists() or _is_replaceable(path, mark))
    return next(path for path in usable if not path.exists() or identity(path) not in inputs)


def numbered(stem: str) -> Iterator[str]:
    return (f"{stem}{'' if n == 1 else f'-{n}'}" for n in itertools.count(1))


def _is_replaceable(path: Path, mark: str) -> bool:
    """Tell whether it is our own output. One from before seals is too, and gets a backup."""
    package = opened(path)
    if package is None or recorded_mark(package) != mark:
        return False
    from xlspares.workbook.edits import file_digests

    return file_digests.predates_seals(package) or file_digests.is_untouched(package)


def passed_over(out: Path, stem: str, mark: str) -> list[str]:
    """Return a sentence on any earlier outputs that `free_name` left alone in choosing `out`."""
    if not re.fullmatch(rf"{re.escape(stem)}-[0-9]+", out.stem):
        return []
    earlier = map(out.with_stem, itertools.takewhile(out.stem.__ne__, numbered(stem)))
    kept = [path.name for path in earlier if recorded_mark(opened(path)) == mark]
    if not kept:
        return []
    verb = "was" if len(kept) == 1 else "were"
    return [
        f"{', '.join(kept)} may hold changes of yours, and {verb} neither read nor replaced. The"
        f" new results are in {out}."
    ]


def plan_stem(source: Path) -> str:
    return f"{source.stem}-plan"


def default_outputs(sources: Sequence[Path], folder: Path | None) -> list[Path]:
    """Return a different NAME-plan for each source, in `folder` or else beside the source."""
    taken: set[str] = set()
    outputs = []
    inputs = set(map(identity, sources))
    for source in sources:
        home = folder or source.parent
        mark = source_mark(source, home)
        suffix = source.suffix.lower() if source.suffix.lower() in _OTHER_SUFFIXES else ".xlsx"
        outputs.append(free_name(home, plan_stem(source), suffix, mark, taken, inputs))
        taken.add(_key(outputs[-1].with_suffix("")))
    return outputs


def _key(path: Path) -> str:
    return str(path.resolve()).casefold()
