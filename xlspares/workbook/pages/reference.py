"""This tabulates every column, setting and formula, for the Help button and the docs."""

from collections.abc import Sequence

from xlspares.fleet.demand.removals_log import REMOVALS
from xlspares.planners import all_planners
from xlspares.planners.core.results import Field, ResultTable
from xlspares.planners.formulas import plan_summary
from xlspares.planners.formulas.single_part import SCALARS
from xlspares.tables.history import flying_hours
from xlspares.tables.schema import Column
from xlspares.tables.settings.reading_settings import READING_SETTINGS
from xlspares.workbook.pages.page import Page
from xlspares.workbook.pages.table_sheet import table_page

_STEPS = (
    "Press New workbook, or open your own parts list. Example opens made-up data to try things on.",
    "Give each part a Part number and a Unit cost.",
    "For a budget plan, add its MQR. For an allocation, add a Lead time and its demand, MTBUR or"
    " history.",
    "Type Budget with the amount beside it, on a sheet called Settings or above the table.",
    "Press Run all, and read the Summary sheet. Your own sheets are never changed.",
    "If a cell cannot be read, Check inputs selects it. If a button or formula fails, press"
    " Self-test, or run xlspares doctor in a terminal.",
)


def _table(
    title: str, note: str, headers: Sequence[str], rows: Sequence[Sequence[str]]
) -> ResultTable:
    columns = zip(headers, zip(*rows, strict=True), strict=True)
    fields = tuple(Field(name, name, cells) for name, cells in columns)
    return ResultTable(title, title, fields, note)


def columns_table() -> ResultTable:
    users: dict[tuple[str, str], dict[str, Column]] = {}
    schemas = [(p.name, p.schema) for p in all_planners().values() if p.in_fill]
    for name, schema in (*schemas, ("allocate", REMOVALS), ("allocate", flying_hours.SCHEMA)):
        for column in schema.columns:
            users.setdefault((schema.name, column.key), {})[name] = column
    rows = []
    for (sheet, _), by_planner in users.items():
        column = next(iter(by_planner.values()))
        required = ", ".join(name for name, own in by_planner.items() if own.required)
        marked = (f"{name}*" for name in column.stand_ins)
        names = ", ".join((*column.aliases, *column.fallbacks, *marked))
        rows.append((sheet, column.label, required, column.help, names))
    note = (
        "Headers match whatever their case, spacing and punctuation. A unit in brackets is"
        " honoured. A name with * is less certain, and gets a warning. Other"
        " columns are ignored."
    )
    headers = "Sheet", "Column", "Required by", "Meaning", "Also read as"
    return _table("Columns", note, headers, rows)


def settings_table() -> ResultTable:
    owners = {**{p.name: p.settings for p in all_planners().values()}, "any": READING_SETTINGS}
    rows = [
        (name, s.label, "--" + s.key.replace("_", "-"), s.default_text, s.help)
        for name, settings in owners.items()
        for s in settings
    ]
    note = (
        "Type a label with its value beside it, above the table or on the Settings sheet. An option"
        " wins over both."
    )
    return _table("Settings", note, ("Planner", "Label", "Option", "Default", "Meaning"), rows)


def formulas_table() -> ResultTable:
    arguments = ", ".join(["range", *(f"[{key}]" for key in plan_summary.ARGUMENTS)])
    rows = [(f"={plan_summary.NAME}({arguments})", plan_summary.HELP, "label, value")]
    for formula in (formula for planner in all_planners().values() for formula in planner.formulas):
        arguments = ", ".join(["range", *(f"[{key}]" for key in formula.optional_arguments)])
        rows.append((f"={formula.name}({arguments})", formula.help, ", ".join(formula.fields)))
    for scalar in SCALARS:
        arguments = ", ".join(a.key if a.required else f"[{a.key}]" for a in scalar.arguments)
        rows.append((f"={scalar.name}({arguments})", scalar.help, ""))
    note = "Give the range with its header row. Arguments in brackets may be left out."
    return _table("Formulas", note, ("Formula", "Gives", "Columns spilled"), rows)


def help_pages() -> list[Page]:
    rows = [(str(number), step) for number, step in enumerate(_STEPS, 1)]
    steps = _table("Getting started", "From a parts list to a plan.", ("Step", "What to do"), rows)
    tables = steps, columns_table(), settings_table(), formulas_table()
    return [table_page(table.title, table) for table in tables]
