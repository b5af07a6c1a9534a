"""This writes a template's input sheets and its Settings sheet."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import IO, Any

import xlsxwriter

from xlspares.fleet.demand.removals_log import REMOVALS
from xlspares.planners.core.declaration import Example, Planner
from xlspares.planners.core.request import settings_of
from xlspares.tables.grid import Cell
from xlspares.tables.schema import Column, Schema, Setting
from xlspares.tables.settings.reading_settings import READING_SETTINGS
from xlspares.tables.settings.setting_sources import SETTINGS_SHEET
from xlspares.tables.text.header_names import names_of
from xlspares.workbook.ooxml.ownership import FORMAT_NAME, FORMAT_VERSION
from xlspares.workbook.pages import styling
from xlspares.workbook.pages.page import Area, Style
from xlspares.workbook.templates import formats
from xlspares.workbook.templates.formats import cell_format, titled_sheet
from xlspares.workbook.templates.formulas import write_formulas

_HELP_ROW, _HEADER_ROW = 2, 3
_VALIDATED_ROWS = 20_000
_HISTORY_HELP = (
    "History: units removed in each period, oldest first. Head the columns Jan-24, Feb-24 or Week"
    " 1, Week 2, and add as many as you have."
)


def write_template(
    file: IO[bytes], planners: Sequence[Planner], examples: Mapping[str, Example]
) -> None:
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        # A fixed date keeps the files in workbook_templates the same from run to run.
        book.set_properties({"title": "xlspares", "created": dt.datetime(2026, 1, 1)})
        book.define_name(FORMAT_NAME, f"={FORMAT_VERSION}")
        tables: dict[str, Area] = {}
        cells: dict[str, str] = {}
        for name in dict.fromkeys(planner.schema.name for planner in planners):
            sharing = [planner for planner in planners if planner.schema.name == name]
            schemas = [planner.schema for planner in sharing]
            about = " ".join(planner.question for planner in sharing)
            tables[name] = _input_sheet(book, schemas, about, examples.get(name))
            if len(tables) == 1:
                cells = _settings_sheet(book, planners, examples)
            if name not in examples and any(schema.history for schema in schemas):
                about = "Optional. History as a log, instead of a column for each period."
                _input_sheet(book, [REMOVALS], about, None)
        if examples:
            write_formulas(book, planners, tables, cells)


def _input_sheet(book: Any, schemas: Sequence[Schema], about: str, example: Example | None) -> Area:
    """Add an input sheet, and return its table's area, header included."""
    columns: dict[str, Column] = {}
    for column in (column for schema in schemas for column in schema.columns):
        if not column.is_aside:
            columns.setdefault(column.label, column)
    has_history = any(schema.history for schema in schemas)
    blank: list[Cell] = [column.label for column in columns.values()]
    blank += [f"Month {n}" for n in range(1, 13)] if has_history else []
    headers, *rows = example.rows() if example else [blank]
    matches = (names_of(tuple(columns.values())).match([header]) for header in headers)
    entries = [match.entry if match else None for match in matches]

    about = example.about if example else f"{about} Columns with a dark header are required."
    sheet = titled_sheet(book, schemas[0].name, about)
    required = set.intersection(*({c.key for c in s.columns if c.required} for s in schemas))
    help_format, heights = cell_format(book, formats.HELP), [30.0]
    for index, (header, entry) in enumerate(zip(headers, entries, strict=True)):
        values = [row[index] for row in rows]
        is_text = entry is not None and entry.kind in ("text", "choice", "grade")
        width: float = 9 if entry is None and has_history else 15
        if is_text:
            width = max(styling.width_for("@", values) + 1, 28 if header == "Description" else 18)
        indent, align = int(is_text and index > 0), "left" if is_text else "right"
        body = cell_format(book, Style(formats.number_format(entry), indent=indent))
        sheet.set_column(index, index, width, body)
        fill = styling.NAVY if example or (entry and entry.key in required) else "4A78A8"
        heading = replace(styling.HEADER, fill=fill, number_format="@", indent=indent)
        sheet.write_string(_HEADER_ROW, index, header, cell_format(book, heading, align=align))
        for row, value in enumerate(values, _HEADER_ROW + 1):
            if value is not None:
                write = sheet.write_string if isinstance(value, str) else sheet.write_number
                write(row, index, value, body)
        if entry is not None:
            sheet.write_string(_HELP_ROW, index, entry.help, help_format)
            heights.append(styling.height_for(entry.help, width, formats.HELP))
        if rule := formats.validation(entry or replace(REMOVALS.columns[2], label=header)):
            sheet.data_validation(_HEADER_ROW + 1, index, _VALIDATED_ROWS, index, rule)
    if has_history and None in entries:
        first, last = entries.index(None), len(headers) - 1
        sheet.merge_range(_HELP_ROW, first, _HELP_ROW, last, _HISTORY_HELP, help_format)
    sheet.set_row(_HELP_ROW, max(heights))
    sheet.set_row(_HEADER_ROW, 30)
    sheet.freeze_panes(_HEADER_ROW + 1, 1)
    sheet.repeat_rows(_HEADER_ROW)
    sheet.repeat_columns(0)
    sheet.fit_to_pages(-(-len(headers) // 18), 0)
    sheet.ignore_errors({"number_stored_as_text": f"A1:C{_VALIDATED_ROWS}"})
    return Area(_HEADER_ROW, 0, _HEADER_ROW + len(rows), len(headers) - 1)


def _settings_sheet(
    book: Any, planners: Sequence[Planner], examples: Mapping[str, Example]
) -> dict[str, str]:
    """Add the Settings sheet, and return the cell of each setting that an example fills in."""
    about = "Type in the shaded cells. A blank one takes its default."
    sheet = titled_sheet(book, SETTINGS_SHEET, about)
    sheet.set_portrait()
    sheet.hide_gridlines(2)
    for column, width in enumerate((28, 16, 70)):
        sheet.set_column(column, column, width)
    values = {
        setting.label: example.settings[setting.key]
        for planner in planners
        if (example := examples.get(planner.schema.name))
        for setting in planner.settings
        if setting.key in example.settings
    }
    help_style = replace(styling.BODY, size=9, colour=styling.GREY, wrap=True, indent=1)
    shaded = Style(fill=styling.CREAM, rule=styling.LINE, align="right")
    row, written = 2, {}
    for title, settings in _sections(planners).items():
        if new := [setting for setting in settings if setting.label not in written]:
            sheet.merge_range(row + 1, 0, row + 1, 2, title, cell_format(book, styling.HEADER))
            row += 2
        for setting in new:
            value, text = values.get(setting.label), setting.help
            value = "; ".join(map(str, value)) if isinstance(value, tuple) else value
            if setting.default_text:
                text += f" Default: {setting.default_text}."
            code = formats.number_format(setting) if setting.count == 1 else "@"
            sheet.write_string(row, 0, setting.label, cell_format(book, styling.BODY))
            sheet.write(row, 1, value, cell_format(book, shaded, number_format=code))
            sheet.write_string(row, 2, text, cell_format(book, help_style))
            sheet.set_row(row, max(styling.height_for(text, 68, help_style), 18))
            if rule := formats.validation(setting):
                sheet.data_validation(row, 1, row, 1, rule)
            row += 1
            written[setting.label] = f"{SETTINGS_SHEET}!B{row}"
    return {label: cell for label, cell in written.items() if label in values}


def _sections(planners: Sequence[Planner]) -> dict[str, Sequence[Setting]]:
    everything = [setting for planner in planners for setting in planner.settings]
    labels = [setting.label for setting in everything]
    shared = [label for label in dict.fromkeys(labels) if labels.count(label) > 1]
    used = [setting for planner in planners for setting in settings_of(planner)]
    return {
        "For more than one planner": [everything[labels.index(label)] for label in shared],
        **{planner.title: planner.settings for planner in planners},
        "Reading your data": [setting for setting in READING_SETTINGS if setting in used],
    }
