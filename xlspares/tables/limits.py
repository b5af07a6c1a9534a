"""These are the limits on input. Beyond them, xlspares refuses before it does the work."""

from xlspares.errors import InputError, Problem

UNPACKED_BYTES = 256 * 2**20
ROWS = 1_048_576
CELLS = 20_000_000


def check_size(sheet: str, rows: int, cells: int) -> None:
    for count, limit, noun in ((rows, ROWS, "rows"), (cells, CELLS, "cells")):
        if count > limit:
            text = f"The table has {count:,} {noun}, over the limit of {limit:,}. Split the list."
            raise InputError(Problem(text, sheet))


def check_bytes(size: int) -> None:
    if size > UNPACKED_BYTES:
        raise InputError(
            f"The file unpacks to {size / 2**20:,.0f} MB, over the limit of"
            f" {UNPACKED_BYTES // 2**20} MB. Copy the list alone to a new workbook, or save it as"
            " CSV."
        )
