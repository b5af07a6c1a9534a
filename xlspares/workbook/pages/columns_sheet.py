"""On the Columns sheet, a user with no options to type says which header is which."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from xlspares.planners import all_planners
from xlspares.tables.grid import Cell
from xlspares.tables.locate.layout import Layout
from xlspares.tables.locate.missing_columns import likely_column, sample_of
from xlspares.tables.schema import Column
from xlspares.tables.settings.column_mapping import HEADINGS, SHEET_ROW
from xlspares.tables.text.header_names import names_of, plain_name
from xlspares.workbook.pages import styling
from xlspares.workbook.pages.page import Area, Menu, Page, Strip, Style

FIRST_ROW = 4
_ABOUT = (
    "Beside each of our columns that is needed, choose your header. If your list has no such"
    " column, type a Default, which also fills its blanks. Times are in days unless your header or"
    " a Unit says otherwise. Then press the button again. This sheet is yours to keep."
)
_MOST_HEADERS = 300
_WIDTHS = (26, 28, 13, 11, 56, 10, 3, 28, 36, 13, 20)
_HEADERS_AT, _UNITS_AT, _SHEETS_AT = 7, 9, 10
_UNITS = (
    *("days", "working days", "weeks", "months", "years", "per day", "per week", "per month"),
    *("per year", "per 3 years", "per 100", "thousands", "%", "hours", "cycles", "km"),
)
_TYPED = Style("@", fill=styling.CREAM, rule=styling.LINE)
_QUIET = replace(styling.BODY, number_format="@", colour=styling.GREY)


def entries_of(layouts: Sequence[Layout]) -> list[Column]:
    """List our columns, with the first planner's missing ones first and mere qualifiers last."""
    entries = {c.label: c for layout in reversed(layouts) for c in layout.schema.columns}
    order = dict.fromkeys(c.label for layout in layouts for c in layout.schema.columns)
    missing = [{c.key for group in layout.missing() for c in group} for layout in layouts]
    return sorted(
        map(entries.__getitem__, order),
        key=lambda c: (not c.required, [c.key not in keys for keys in missing], c.is_aside),
    )


def columns_page(
    name: str, layouts: Sequence[Layout], sheets: Sequence[str], sides: Sequence[Layout]
) -> Page:
    """Lay it out. `layouts` are one sheet as planners see it, and `sides` could add columns."""
    first, entries = layouts[0], entries_of(layouts)
    labels = [SHEET_ROW, *(_name(entry, entries) for entry in entries)]
    notes = [f'Blank means "{first.grid.name}".', *(_note(layouts, entry) for entry in entries)]
    choices = [*_headers(first, ""), *(h for s in sides for h in _headers(s, f"{s.grid.name}!"))]
    headers, samples = zip(*(choices[:_MOST_HEADERS] or [("", "")]), strict=True)
    blank = [None] * len(labels)
    columns: dict[int, tuple[str, Sequence[Cell], Style]] = {
        0: (HEADINGS["name"][0], labels, replace(styling.BODY, number_format="@", bold=True)),
        1: (HEADINGS["header"][0], blank, _TYPED),
        2: (HEADINGS["unit"][0], blank, _TYPED),
        3: (HEADINGS["default"][0], blank, replace(_TYPED, number_format="General", align="left")),
        4: ("When this sheet was made", notes, replace(_QUIET, indent=1)),
        5: (HEADINGS["table"][0], [first.schema.name] * len(labels), _QUIET),
        _HEADERS_AT: ("Headers to choose from", headers, _QUIET),
        _HEADERS_AT + 1: ("Their first values", samples, _QUIET),
        _UNITS_AT: ("Some units", _UNITS, _QUIET),
        _SHEETS_AT: ("Your sheets", sheets, _QUIET),
    }
    page = Page(name, widths=list(_WIDTHS), is_result=False, landscape=True)
    for_note = styling.height_for(_ABOUT, sum(_WIDTHS[:6]), styling.NOTE)
    page.heights = {0: 28, FIRST_ROW - 1: 20, 1: for_note}
    page.strips.append(Strip(0, 0, ["Which column is which"], styling.TITLE))
    page.strips.append(Strip(1, 0, [_ABOUT], styling.NOTE, span=6))
    for at, (heading, values, style) in columns.items():
        fill = styling.NAVY if at < 6 else styling.GREY
        header = replace(styling.HEADER, fill=fill, indent=style.indent)
        page.strips.append(Strip(FIRST_ROW - 1, at, [heading], header))
        page.strips.append(Strip(FIRST_ROW, at, values, style))

    def listing(at: int) -> Area:
        return Area(FIRST_ROW, at, FIRST_ROW + len(columns[at][1]) - 1, at)

    last = FIRST_ROW + len(entries)
    page.menus = [
        Menu(Area(FIRST_ROW, 1, FIRST_ROW, 1), listing(_SHEETS_AT)),
        Menu(Area(FIRST_ROW + 1, 1, last, 1), listing(_HEADERS_AT)),
        Menu(Area(FIRST_ROW + 1, 2, last, 2), listing(_UNITS_AT)),
    ]
    return page


def _name(entry: Column, entries: Sequence[Column]) -> str:
    """Return a column's label without its unit, unless that is what tells it from another."""
    match = names_of(tuple(entries)).match([plain_name(entry.label)])
    return plain_name(entry.label) if match and match.entry is entry else entry.label


def _headers(layout: Layout, prefix: str) -> Iterator[tuple[str, str]]:
    """Yield each header and its first values. One that two columns share goes by its letter."""
    texts = {c: layout.header(c) for c in layout.headers if c not in layout.period_columns}
    for column, text in texts.items():
        is_own = text and list(texts.values()).count(text) == 1
        yield prefix + (text if is_own else layout.letters(column)), sample_of(layout, column)


def _note(layouts: Sequence[Layout], entry: Column) -> str:
    first = layouts[0]
    found = [(s, column) for s in layouts for column, _ in s.matches.get(entry.key, ())]
    if headers := list(dict.fromkeys(f'"{sheet.header(column)}"' for sheet, column in found)):
        return f"Found: {' and '.join(headers[:2])}."
    groups = [(s.schema, g) for s in layouts for g in s.missing() if entry.is_among(g)]
    if not groups:
        return ""
    rest = "".join(f" or {plain_name(c.label)}" for c in groups[0][1] if c.key != entry.key)
    title = next((p.title for p in all_planners().values() if p.schema is groups[0][0]), "")
    need = "Needed." if len(groups) == len(layouts) and not rest else f"{title} needs it{rest}."
    hint = likely_column(first, entry, {c for layout in layouts for c in layout.matched()})
    return need if hint is None else f'{need} Perhaps "{first.header(hint)}".'
