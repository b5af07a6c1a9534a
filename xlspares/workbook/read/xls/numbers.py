"""This takes the typed numbers out of an .xls file in bulk, since xlrd is slow with each.

Record numbers and layouts are those of [MS-XLS]. They have been the same since Excel 5.
"""

import io
import struct
from collections.abc import Container
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from xlrd.compdoc import CompDoc

from xlspares.models.arrays import Floats, Ints

_START, _END, _SHEET, _PASSWORD = 0x0809, 0x000A, 0x0085, 0x002F
_NUMBER, _SHORT_NUMBER, _SHORT_NUMBERS = 0x0203, 0x027E, 0x00BD
_TAKEN = frozenset({_NUMBER, _SHORT_NUMBER, _SHORT_NUMBERS})
_UNKNOWN = 0x7FFF
"""xlrd passes over this kind of record."""
_BOOKS = (b"\x00\x05\x05\x00", b"\x00\x06\x05\x00")
"""The first record starts in one of these ways: in Excel 5 or 95, and in later versions."""
_HEAD = struct.Struct("<HH")
_LONGEST_RECORD, _COLUMNS = 0xFFFF, 256


class Numbers(NamedTuple):
    row: Ints
    column: Ints
    style: Ints
    value: Floats


_NONE = np.zeros(0, dtype=np.int64)
NO_NUMBERS = Numbers(_NONE, _NONE, _NONE, np.zeros(0))


def take_numbers(data: bytes) -> tuple[bytes, dict[int, Numbers]]:
    """Return what is left for xlrd to read, and each worksheet's numbers by its place."""
    files = CompDoc(data, logfile=io.StringIO())
    found = (files.locate_named_stream(name) for name in ("Workbook", "Book"))
    source, base, size = next((stream for stream in found if stream[0]), (b"", 0, 0))
    stream = bytearray(source[base : base + size])
    is_usual = stream[:2] == struct.pack("<H", _START) and stream[4:8] in _BOOKS
    if not is_usual or _records(stream, 0, {_PASSWORD}):
        return data, {}
    # A sheet's entry has where it starts, whether it is hidden, and 0 for a worksheet.
    entries = (struct.unpack_from("<IxB", stream, at + 4) for at in _records(stream, 0, {_SHEET}))
    starts = [start for start, kind in entries if kind == 0]
    records = [np.array(_records(stream, start, _TAKEN), dtype=np.int64) for start in starts]
    numbers = {place: _decoded(stream, own) for place, own in enumerate(records)}
    for own in records:
        _hide(stream, own)
    return bytes(stream), numbers


def _records(stream: bytearray, position: int, kinds: Container[int]) -> list[int]:
    """Find the records of some kinds in one part of the stream, passing over its charts."""
    found, depth, read = [], 0, _HEAD.unpack_from
    while True:
        kind, size = read(stream, position)
        if kind in kinds:
            if depth == 1:
                found.append(position)
        elif kind == _START:
            depth += 1
        elif kind == _END and (depth := depth - 1) <= 0:
            return found
        position += 4 + size


def _at_every_byte(stream: bytearray, kind: str) -> np.ndarray:
    """View the value of this kind that starts at each byte, since records are not aligned."""
    return np.ndarray(len(stream) - np.dtype(kind).itemsize + 1, kind, stream, strides=(1,))


def _decoded(stream: bytearray, records: Ints) -> Numbers:
    """Decode records, which have a row, a first column, and a style and value for each cell."""
    words = _at_every_byte(stream, "<u2")
    kind, size, row, first = (words[records + at].astype(np.int64) for at in (0, 2, 4, 6))
    is_run, is_long = kind == _SHORT_NUMBERS, kind == _NUMBER
    count = np.where(is_run, words[records + 2 + size] - first + 1, 1).clip(0)
    if np.any((size < 4 + count * np.where(is_long, 10, 6)) | (first + count > _COLUMNS)):
        raise ValueError("a record of numbers does not fit")
    before = count.cumsum() - count
    serial = np.arange(count.sum())
    cells = np.repeat(records + 8 - 6 * before, count) + 6 * serial
    value = _short_values(_at_every_byte(stream, "<i4")[cells + 2])
    value[before[is_long]] = _at_every_byte(stream, "<f8")[records[is_long] + 10]
    column = np.repeat(first - before, count) + serial
    return Numbers(np.repeat(row, count), column, words[cells].astype(np.int64), value)


def _short_values(bits: NDArray[np.int32]) -> Floats:
    """Decode RK numbers: thirty bits of a whole number or of a double, perhaps in hundredths."""
    doubles = ((bits & ~3).astype(np.int64) << 32).view(np.float64)
    values = np.where(bits & 2, bits >> 2, doubles)
    with np.errstate(invalid="ignore"):
        return np.divide(values, 100, out=values, where=(bits & 1).astype(bool))


def _hide(stream: bytearray, records: Ints) -> None:
    """Turn each run of these records into one unknown record, so that nothing else moves."""
    if not len(records):
        return
    words = _at_every_byte(stream, "<u2")
    ends = records + 4 + words[records + 2]
    block = _LONGEST_RECORD // 2
    is_joined = (records[1:] == ends[:-1]) & (records[:-1] // block == ends[1:] // block)
    starts, ends = records[np.append(True, ~is_joined)], ends[np.append(~is_joined, True)]
    words[starts], words[starts + 2] = _UNKNOWN, ends - starts - 4
