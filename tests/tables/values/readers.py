"""This reads a few cells as one column, with no table around them."""

from xlspares.errors import Problem
from xlspares.tables.text.header_names import Match
from xlspares.tables.values.cells import read_values
from xlspares.tables.values.column_reader import ColumnReader, Conventions


def read_cells(entry, cells, remark="", formats=(), read=read_values, **conventions):
    """Return the values, the problems and the warnings. Each message starts with its index."""
    reader = ColumnReader(
        Match(entry, remarks=(remark,) if remark else ()),
        cells,
        lambda index, text: Problem(f"{index}: {text}"),
        Conventions(**conventions),
        formats=lambda: dict(enumerate(formats)),
    )
    values = read(reader).tolist()
    return values, "\n".join(map(str, reader.problems)), "\n".join(map(str, reader.cautions))
