"""A table is read once here, for all the planners of a run that use it."""

import functools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from xlspares.cautions import Caution
from xlspares.errors import InputError, Problem
from xlspares.planners import all_planners
from xlspares.planners.core.declaration import Planner
from xlspares.planners.core.request import Request
from xlspares.tables.locate.layout import Layout, merged
from xlspares.tables.reader import as_seen_by, conventions_for, read_table
from xlspares.tables.settings.column_mapping import by_key
from xlspares.tables.settings.reading_settings import EXCHANGE_RATES, READING_SETTINGS
from xlspares.tables.settings.resolving import resolve
from xlspares.tables.settings.setting_sources import sources_of
from xlspares.tables.table import Settings, Table
from xlspares.tables.text.phrases import listed
from xlspares.tables.values.column_reader import Conventions
from xlspares.tables.values.exchange_rates import in_one_currency, rates_given

if TYPE_CHECKING:
    from xlspares.fleet.model import Fleet


class _TableFaults(InputError):
    """Every problem is in the table's own headers and cells."""


class Located(NamedTuple):
    """This is a planner, and where it found its table."""

    planner: Planner
    layout: Layout


class Stopped(NamedTuple):
    """This is a planner that cannot run, and why not."""

    planner: Planner
    layouts: Sequence[Layout]
    """It would have used one of these. There is none if the sheet only half suits it."""
    error: InputError

    @property
    def is_in_columns(self) -> bool:
        """Return whether no fault is in a setting, or in the choice of a sheet."""
        return isinstance(self.error, _TableFaults) or all(p.column for p in self.error.problems)


@dataclass(frozen=True)
class SharedTable:
    """This has every column and setting that any of the table's planners reads."""

    table: Table
    settings: Settings

    @functools.cached_property
    def fleet(self) -> "Fleet":
        from xlspares.fleet.model import Fleet

        return Fleet.read(self.table, self.settings)


class Reading(NamedTuple):
    """This is one planner's input. Its `table` has only the warnings and notes that concern it."""

    planner: Planner
    layout: Layout
    table: Table
    settings: Settings
    shared: SharedTable


def read_each(
    found: Sequence[Located], request: Request, rivals: Sequence[Planner]
) -> Iterator[Reading | Stopped]:
    """Yield each planner's input, or the faults that stop it."""
    tables: dict[object, list[Located]] = {}
    for each in found:
        place = each.layout.grid.name, each.layout.schema.name, each.layout.header_rows
        tables.setdefault(place, []).append(each)
    for sharing in tables.values():
        try:
            yield from read_together(sharing, request, rivals)
        except InputError as error:
            if len(sharing) == 1:
                yield Stopped(sharing[0].planner, [sharing[0].layout], error)
                continue
            # Only a reading for each planner alone shows which of them the fault stops.
            alone = [next(read_each([each], request, rivals)) for each in sharing]
            sound = [Located(one.planner, one.layout) for one in alone if isinstance(one, Reading)]
            if 1 < len(sound) < len(sharing):
                alone = [one for one in alone if isinstance(one, Stopped)]
                alone += read_each(sound, request, rivals)
            yield from alone


def read_together(
    sharing: Sequence[Located], request: Request, rivals: Sequence[Planner] = ()
) -> list[Reading]:
    """Read one table for some planners. `rivals` are all those that the options may be for."""
    for each in sharing:
        _check_mapped(each.layout, request)
    layout = merged([own for _, own in sharing])
    sources = sources_of(request.options, layout, request.grids)
    reading = resolve(READING_SETTINGS, sources, Conventions())
    style = conventions_for(layout, reading)
    faults: Sequence[Problem] = ()
    try:
        table = read_table(layout, reading)
    except InputError as error:
        faults = error.problems
    try:
        settings = [_settings(each, request, style, rivals) for each in sharing]
    except InputError as error:
        raise InputError([*error.problems, *faults]) from None
    if faults:
        raise _TableFaults(faults)
    converted: list[Caution] = []
    if reading[EXCHANGE_RATES] or len(table.currencies):
        rates = rates_given(reading, sources, request.grids, style)
        currency = next((own.currency for own in settings if own.currency), "")
        table, converted = in_one_currency(table, rates, currency)
    given = {key: own.values[key] for own in reversed(settings) for key in own.sources}
    shared = SharedTable(table, Settings(given))
    readings = []
    for (planner, found), own in zip(sharing, settings, strict=True):
        keys = [column.key for column in found.schema.columns]
        said = (caution for caution in converted if caution.problem.column in keys)
        seen = as_seen_by(found, table, layout.joins).warning(*said)
        readings.append(Reading(planner, found, seen, own, shared))
    return readings


def _settings(
    located: Located, request: Request, style: Conventions, rivals: Sequence[Planner]
) -> Settings:
    declared = located.planner.settings
    sources = sources_of(request.options, located.layout, request.grids)
    if not rivals:
        # An option given to one planner must suit it. Cells may be speaking to another.
        resolve(declared, sources[:1], Conventions())
    others = [setting for other in rivals or all_planners().values() for setting in other.settings]
    return resolve(declared, sources, style, others)


def _check_mapped(layout: Layout, request: Request) -> None:
    """Refuse a header that the user chose, and that none of the table's sheets has."""
    sheets = [layout, *layout.joins, *filter(None, [layout.log])]
    for schema in dict.fromkeys(sheet.schema for sheet in (layout, layout.log) if sheet):
        lenient = [column.key for column in schema.columns if column.is_lenient]
        for key, mapping in by_key(request.mappings.headers, schema).items():
            found = (match for sheet in sheets for _, match in sheet.matches.get(key, ()))
            if mapping.value and key not in lenient and not any(match.is_mapped for match in found):
                own = layout.log if schema.is_log and layout.log else layout
                headers = listed((own.describe(column) for column in own.headers), most=8)
                text = f'No column is headed "{mapping.value}". The headers are {headers}.'
                raise InputError(
                    mapping.problem(text) if mapping.sheet else own.problem(min(own.headers), text)
                )
