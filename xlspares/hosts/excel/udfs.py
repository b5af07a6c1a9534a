"""xlwings calls this module for a formula. It has a function for each in the catalogue."""

import inspect
from collections.abc import Callable
from typing import Any

from xlspares.hosts.excel.cells import cells_from
from xlspares.hosts.excel.engine import xlwings
from xlspares.hosts.formulas import Block, Function, Origin, catalogue, evaluate

_ORIGIN = "origin"


def _udf(function: Function) -> Callable[..., Block]:
    at = function.origin_place

    def call(*values: Any) -> Block:
        given = (*values[:at], *values[at + 1 :])
        ranges = (v if v is None or isinstance(v, list | tuple) else [[v]] for v in given)
        blocks = [None if rows is None else cells_from(rows) for rows in ranges]
        return evaluate(function.name, blocks, _origin(*values[at : at + 1]))

    def parameter(name: str, required: bool) -> inspect.Parameter:
        default = inspect.Parameter.empty if required else None
        return inspect.Parameter(name, inspect.Parameter.POSITIONAL_OR_KEYWORD, default=default)

    parameters = [parameter(argument.name, argument.required) for argument in function.arguments]
    if function.takes_table:
        parameters.insert(at, parameter(_ORIGIN, False))
    call.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    call.__name__ = call.__qualname__ = function.name
    call.__doc__, call.__annotations__ = function.help, {}
    for argument in function.arguments:
        call = xlwings.arg(argument.name, ndim=2, err_to_str=True, doc=argument.help)(call)
    if function.takes_table:
        call = xlwings.arg(_ORIGIN, vba="XlsparesOrigin(table)")(call)
    return xlwings.func(category="Spares")(call)


def _origin(place: str | None = None) -> Origin:
    """Read `row:column:sheet`, as XlsparesOrigin writes it."""
    if not place:
        return Origin()
    row, column, sheet = place.split(":", 2)
    return Origin(sheet, int(row) - 1, int(column) - 1)


globals().update({name: _udf(function) for name, function in catalogue().items()})
