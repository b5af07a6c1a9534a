"""This lists the worksheet formulas and works out their results, for any host."""

import collections
import functools
import hashlib
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from xlspares.errors import InputError, Problem, XlsparesError
from xlspares.hosts.formula_figures import hint_for, lone_value, named_figures, named_planner
from xlspares.planners import all_planners
from xlspares.planners.core import run_context
from xlspares.planners.core.declaration import COLUMNS_ARGUMENT, Formula, Planner
from xlspares.planners.core.report import Report
from xlspares.planners.core.request import Request
from xlspares.planners.core.results import Field, ResultTable, plain
from xlspares.planners.core.running import run_planner
from xlspares.planners.formulas import plan_summary
from xlspares.planners.formulas.single_part import SCALARS, Scalar
from xlspares.tables.grid import Cell, Grid, is_blank, quoted, text_of
from xlspares.tables.schema import Column, Setting
from xlspares.tables.text.header_names import Match, canonical, plain_name
from xlspares.tables.values.cells import read_values
from xlspares.tables.values.column_reader import ColumnReader, Conventions

TIME_LIMIT = 5.0
"""The user waits for a formula, so its search stops after this many seconds."""
TABLE = "table"
_REMEMBERED = 64
# VBA turns an array that holds a longer text into #VALUE!.
_LONGEST_TEXT = 255
_TABLE_HELP = "The {} table with its header row, and any settings typed above that."
_COLUMNS_HELP = (
    "The columns to spill instead of the usual ones, such as part number, buy, repair, cost. Give"
    " them as one text, or as cells that hold the names."
)

Block = list[list[Cell]]


@dataclass(frozen=True)
class Origin:
    """This says where a formula's range starts, so that a message can name the cell."""

    sheet: str = ""
    top: int = 0
    left: int = 0


@dataclass(frozen=True)
class Argument:
    name: str
    help: str
    required: bool


@dataclass(frozen=True)
class Function:
    """This is a worksheet function. Each argument comes as a block of cells, or None if omitted."""

    name: str
    help: str
    arguments: tuple[Argument, ...]
    compute: Callable[[Sequence[Block | None], Origin], Block]

    @property
    def takes_table(self) -> bool:
        return self.arguments[0].name == TABLE

    @property
    def origin_place(self) -> int:
        """Return the place among the arguments at which Excel's add-in passes the range's origin.

        That is before the choice of columns, which an add-in built by version 0.1 does not pass.
        """
        return sum(argument.name != COLUMNS_ARGUMENT for argument in self.arguments)


@functools.cache
def catalogue() -> dict[str, Function]:
    functions = [_summarising()]
    functions += [_spilling(p, formula) for p in all_planners().values() for formula in p.formulas]
    for scalar in SCALARS:
        arguments = tuple(Argument(a.key, a.help, a.required) for a in scalar.arguments)
        compute = functools.partial(_elementwise, scalar)
        functions.append(Function(scalar.name, scalar.help, arguments, compute))
    return {function.name: function for function in functions}


_results: collections.OrderedDict[bytes, Block] = collections.OrderedDict()


def evaluate(name: str, arguments: Sequence[Block | None], origin: Origin) -> Block:
    """Return a formula's cells, or a line that says what is wrong. Results are remembered."""
    key = hashlib.sha256(repr((name, arguments, origin)).encode("utf-8", "replace")).digest()
    if key not in _results:
        try:
            cells = catalogue()[name].compute(arguments, origin)
        except InputError as error:
            more = len(error.problems) - 1
            rest = f" ({more:,} more: use Check inputs.)" if more else ""
            cells = [[f"{error.problems[0]}{rest}"]]
        except XlsparesError as error:
            cells = [[str(error)]]
        _results[key] = [
            [_shortened(c) if type(c) is str else "" if c is None else c for c in row]
            for row in cells
        ]
        if len(_results) > _REMEMBERED:
            _results.popitem(last=False)
    _results.move_to_end(key)
    return [list(row) for row in _results[key]]


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_TEXT else text[: _LONGEST_TEXT - 3] + "..."


def _hurried(settings: Sequence[Setting]) -> tuple[Setting, ...]:
    return tuple(
        replace(s, default=TIME_LIMIT) if s is run_context.TIME_LIMIT else s for s in settings
    )


def _grid(block: Block | None, origin: Origin) -> Grid:
    rows = list(block or [])
    while rows and all(map(is_blank, rows[-1])):
        rows.pop()
    if len(rows) < 2:
        raise InputError(
            "The range needs a header row and at least one row under it. Select the whole table."
        )
    return Grid(origin.sheet, rows, origin.top, origin.left)


def _given(keys: Iterable[str], blocks: Sequence[Block | None]) -> dict[str, list[Cell]]:
    """Return the cells of each argument that are not blank."""
    return {
        key: [cell for row in block or () for cell in row if not is_blank(cell)]
        for key, block in zip(keys, blocks, strict=False)
    }


def _notes_under_spill(report: Report) -> list[str]:
    notes = [report.notice] if report.notice else []
    if warnings := [warning for warning in report.warnings if warning not in report.notice]:
        which = f" 1 of {len(warnings)}" if len(warnings) > 1 else ""
        notes.append(f"Warning{which}: {warnings[0]}")
    return notes


def _summarising() -> Function:
    arguments = [Argument(TABLE, _TABLE_HELP.format("planner's"), True)]
    arguments += [Argument(key, text, False) for key, text in plan_summary.ARGUMENTS.items()]
    return Function(plan_summary.NAME, plan_summary.HELP, tuple(arguments), _summary)


def _summary(arguments: Sequence[Block | None], origin: Origin) -> Block:
    grid, given = _grid(arguments[0], origin), _given(plan_summary.ARGUMENTS, arguments[1:])
    name = " ".join(map(text_of, given.get("planner", ())))
    planner = named_planner(name or plan_summary.USUAL_PLANNER)
    options = {key: given[key] for key in plan_summary.SETTINGS if given.get(key)}
    if unused := sorted(options.keys() - {setting.key for setting in planner.settings}):
        raise InputError(f"{planner.title} takes no {unused[0]}. Leave that argument out.")
    own = replace(planner, settings=_hurried(planner.settings))
    report = run_planner(own, Request([grid], options))
    if names := given.get("figures"):
        figures = named_figures(report, names)
        if len(figures) == 1:
            return [[lone_value(report, figures[0])]]
    else:
        figures = [f for f in report.figures if f.label and plain(f.value) is not None]
    return [
        *([f.label or f.key.replace("_", " ").capitalize(), plain(f.value)] for f in figures),
        *([note, None] for note in _notes_under_spill(report)),
    ]


def _spilling(planner: Planner, formula: Formula) -> Function:
    settings = _hurried(formula.settings or planner.settings)
    own = replace(planner, settings=settings, steps=formula.steps or planner.steps)
    arguments = [Argument(TABLE, _TABLE_HELP.format(planner.schema.name), True)]
    arguments += [Argument(s.key, s.help, False) for s in formula.arguments]
    if formula.takes_columns:
        arguments.append(Argument(COLUMNS_ARGUMENT, _COLUMNS_HELP, False))
    compute = functools.partial(_spill, own, formula)
    return Function(formula.name, formula.help, tuple(arguments), compute)


def _spill(
    planner: Planner, formula: Formula, arguments: Sequence[Block | None], origin: Origin
) -> Block:
    grid, options = _grid(arguments[0], origin), _given(formula.optional_arguments, arguments[1:])
    names = options.pop(COLUMNS_ARGUMENT, [])
    options |= {setting.key: value for setting, value in formula.fixed.items()}
    report = run_planner(planner, Request([grid], options))
    table = report.tables[formula.table]
    fields = _named_fields(table, names or formula.fields)
    spilled = {field.key for field in fields}
    notes = [
        f'{field.if_unseen} To see which, give the last argument as "part number, buy,'
        f' {field.key}, cost".'
        for field in table.fields
        if field.if_unseen and field.key not in spilled
    ]
    notes += _notes_under_spill(report)
    return [
        [field.header or field.key.replace("_", " ").capitalize() for field in fields],
        *map(list, zip(*(field.cells() for field in fields), strict=True)),
        *([note, *[None] * (len(fields) - 1)] for note in notes),
    ]


def _named_fields(table: ResultTable, cells: Sequence[Cell]) -> list[Field]:
    """Return the columns that the cells name by key or header. A cell may name several."""
    known = {canonical(plain_name(field.header)): field for field in table.shown}
    known |= {canonical(field.key): field for field in table.fields}
    fields = []
    for name in (name for cell in cells for name in re.split(r"[,;|]", text_of(cell))):
        if not (key := canonical(plain_name(name))):
            continue
        # Keys hold no spaces, so a list of them needs no commas.
        keys = [key] if key in known else [canonical(word) for word in name.split()]
        if not all(key in known for key in keys):
            keys = [field.key for field in table.fields]
            hint = hint_for(name.strip(), keys, f"Use a header of the {table.title} sheet.")
            raise InputError(f"There is no column {quoted(name.strip())}. {hint}")
        fields += [known[key] for key in keys]
    if not fields:
        raise InputError('Name the columns to spill, as in "part number, buy, repair".')
    return fields


def _elementwise(scalar: Scalar, arguments: Sequence[Block | None], _: Origin) -> Block:
    """Apply a formula to each cell. A blank pipeline gives a blank, so spare rows do no harm."""
    given = (*arguments, None, None)[: len(scalar.arguments)]
    blocks = [np.array(block or [[None]], dtype=object) for block in given]
    try:
        blocks = list(np.broadcast_arrays(*blocks))
    except ValueError:
        raise InputError(
            f"The ranges of {scalar.name} differ in size. Give ranges of the same shape, or single"
            " values."
        ) from None
    filled = ~np.vectorize(is_blank, otypes=[bool])(blocks[0])
    result = np.full(filled.shape, None)
    if filled.any():
        pairs = zip(scalar.arguments, blocks, strict=True)
        values = (_numbers(entry, block, filled) for entry, block in pairs)
        result[filled] = scalar.function(*values).tolist()
    return result.tolist()


def _numbers(entry: Column, block: np.ndarray, filled: np.ndarray) -> Any:
    def locate(index: int, text: str) -> Problem:
        row, column = np.argwhere(filled)[index] + 1
        return Problem(text, f"Row {row}, column {column} of the range" if filled.size > 1 else "")

    reader = ColumnReader(Match(entry), block[filled].tolist(), locate, Conventions(file_mark="."))
    values = read_values(reader)
    for index in reader.blanks if entry.blank is None else ():
        reader.refuse(index, reader.ask_for())
    if reader.problems:
        raise InputError(reader.problems)
    return values
