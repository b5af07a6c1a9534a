"""A Request holds what a user asks for. The names in it are checked here."""

import difflib
import functools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from xlspares.errors import InputError
from xlspares.planners import all_planners
from xlspares.planners.core.declaration import Planner
from xlspares.tables.grid import Grid
from xlspares.tables.schema import Schema, Setting
from xlspares.tables.settings.column_mapping import ColumnMappings, mappings_on
from xlspares.tables.settings.reading_settings import DECIMAL_MARK, EXCHANGE_RATES, HISTORY_SETTINGS
from xlspares.tables.text.header_names import names_of, plain_name
from xlspares.tables.text.phrases import listed


@dataclass(frozen=True)
class Request:
    """This holds a workbook's own sheets, and whatever the user said besides."""

    grids: Sequence[Grid]
    options: Mapping[str, Any] = field(default_factory=dict)
    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    """This has the user's header, or its column letter, by our name for the column."""
    defaults: Mapping[str, Any] = field(default_factory=dict)

    @functools.cached_property
    def mappings(self) -> ColumnMappings:
        tables = [schema.name for schema in schemas_of(all_planners().values())]
        return ColumnMappings.of(self.columns, self.defaults, tables).then(mappings_on(self.grids))


def schemas_of(planners: Iterable[Planner]) -> list[Schema]:
    return [schema for p in planners for schema in (p.schema, p.schema.log) if schema]


def settings_of(planner: Planner) -> tuple[Setting, ...]:
    """Return its own settings, and those that say how to read its table."""
    history = HISTORY_SETTINGS if planner.schema.history else ()
    is_priced = any(column.kind == "money" for column in planner.schema.columns)
    return (*planner.settings, DECIMAL_MARK, *history, *[EXCHANGE_RATES] * is_priced)


def check_names(request: Request, planners: Sequence[Planner]) -> None:
    """Refuse an option that none of the planners knows. A cell may be speaking to any planner."""
    settings = [setting for planner in planners for setting in settings_of(planner)]
    for name in request.options:
        if not any(names_of((setting,)).match([name]) for setting in settings):
            raise InputError(_unknown("setting", name, [setting.key for setting in settings]))
    for mapping in (*request.mappings.headers, *request.mappings.defaults):
        schemas = schemas_of(all_planners().values() if mapping.sheet else planners)
        if not any(map(mapping.entry_in, schemas)):
            labels = [plain_name(c.label) for schema in schemas for c in schema.columns]
            raise InputError(mapping.problem(_unknown("column", mapping.name, labels)))


def _unknown(noun: str, name: str, spelt: Sequence[str]) -> str:
    known = dict.fromkeys(spelt)
    close = difflib.get_close_matches(name, known, n=1)
    hint = f'Did you mean "{close[0]}"?' if close else f"There are {listed(known, 40)}."
    return f'There is no {noun} called "{name}". {hint}'
