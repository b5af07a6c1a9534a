"""An example's Formulas sheet lists each formula, with its first rows at work beside it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from xlspares.planners.core.declaration import Planner
from xlspares.planners.formulas import plan_summary
from xlspares.planners.formulas.single_part import SCALARS
from xlspares.workbook.ooxml.ownership import SIGNATURE
from xlspares.workbook.pages.page import Area
from xlspares.workbook.pages.styling import BODY, HEADER, PALE, height_for
from xlspares.workbook.templates.formats import cell_format, titled_sheet

_WAITING = "Needs the add-in"
_HEADER_ROW, _FIRST_RESULT = 3, 2
_SHOWN_ROWS = 6
_TYPED_WIDTH, _GIVES_WIDTH, _LABEL_WIDTH, _VALUE_WIDTH = 40, 40, 22, 14
_ABOUT = (
    f"{SIGNATURE}. The formulas come alive once the add-in is installed: run xlspares excel"
    " install, then reopen Excel."
)
_CUT_SHORT = (
    f"Only the first {_SHOWN_ROWS} rows of each result are shown here. For all of it, with any"
    " warning, type the formula on an empty sheet."
)


@dataclass(frozen=True)
class _Call:
    typed: str
    gives: str
    width: int = 1
    has_header: bool = False

    @property
    def height(self) -> int:
        return _SHOWN_ROWS if self.width > 1 else 1

    @property
    def at_work(self) -> str:
        """Return the formula with its spill cut short, so that it cannot run into the next one."""
        plain = f'IFERROR({self.typed},"{_WAITING}")'
        if self.height == 1:
            return f"={plain}"
        rows = ";".join(str(n + 1) for n in range(self.height))
        columns = ",".join(str(n + 1) for n in range(self.width))
        first_rows = f'IFERROR(INDEX({self.typed},{{{rows}}},{{{columns}}}),"")'
        # Type 64 is an array. A message is one text, and needs the cells beside it to be empty.
        return f"=IF(TYPE({self.typed})=64,{first_rows},{plain})"


def write_formulas(
    book: Any, planners: Sequence[Planner], tables: Mapping[str, Area], cells: Mapping[str, str]
) -> None:
    """Add the sheet. `tables` has each input table's area, and `cells` each setting's address."""
    calls = list(_calls(planners, tables, cells))
    width = max(call.width for call in calls)
    sheet = titled_sheet(book, "Formulas", _ABOUT)
    sheet.hide_gridlines(2)
    sheet.write_string(2, 0, _CUT_SHORT, cell_format(book, BODY, rule=""))
    widths = _TYPED_WIDTH, _GIVES_WIDTH, _LABEL_WIDTH, *[_VALUE_WIDTH] * (width - 1)
    for column, characters in enumerate(widths):
        sheet.set_column(column, column, characters)
    titles = ["Type this", "What it gives", "At work", *[None] * (width - 1)]
    sheet.write_row(_HEADER_ROW, 0, titles, cell_format(book, HEADER))
    sheet.freeze_panes(_HEADER_ROW + 1, 0)
    sheet.repeat_rows(_HEADER_ROW)
    row, tops = _HEADER_ROW + 1, []
    for call in calls:
        _write_call(book, sheet, row, call)
        tops += [row] if call.height > 1 else []
        row += call.height + 1
    sheet.set_h_pagebreaks(tops[5::5])
    # Only the add-in knows which columns are whole, so fractions are rounded where they turn up.
    fractions = {"type": "formula", "criteria": f"=MOD(C{_HEADER_ROW + 2},1)>0"}
    fractions["format"] = book.add_format({"num_format": "#,##0.000"})
    sheet.conditional_format(_HEADER_ROW + 1, _FIRST_RESULT, row, len(widths) - 1, fractions)


def _write_call(book: Any, sheet: Any, top: int, call: _Call) -> None:
    text = {"wrap": True, "vertical": "top", "fill": PALE}
    typed = cell_format(book, BODY, number_format="@", bold=True, **text)
    gives = cell_format(book, BODY, **text)
    if call.height > 1:
        for column, look in enumerate((typed, gives)):
            sheet.merge_range(top, column, top + call.height - 1, column, "", look)
    sheet.write_string(top, 0, f"={call.typed}", typed)
    sheet.write_string(top, 1, call.gives, gives)
    needed = height_for(call.gives, _GIVES_WIDTH, BODY)
    for row in range(top, top + call.height):
        is_header = call.has_header and row == top
        sheet.set_row(row, 30 if is_header else max(needed / call.height, 16))
        first = cell_format(book, BODY, bold=is_header, align="left", indent=1)
        rest = cell_format(book, BODY, bold=is_header, align="right", wrap=is_header)
        sheet.write_blank(row, _FIRST_RESULT, None, first)
        sheet.write_row(row, _FIRST_RESULT + 1, [None] * (call.width - 1), rest)
        if row == top:
            place = row, _FIRST_RESULT
            sheet.write_dynamic_array_formula(*place, *place, call.at_work, first, _WAITING)
    sheet.set_row(top + call.height, 8)


def _calls(
    planners: Sequence[Planner], tables: Mapping[str, Area], cells: Mapping[str, str]
) -> Iterator[_Call]:
    def typed(name: str, planner: Planner, given: Iterable[str]) -> str:
        sheet = planner.schema.name
        table = f"{sheet!r}" if " " in sheet else sheet
        arguments = ",".join([f"{table}!{tables[sheet].address()}", *given]).rstrip(",")
        return f"{name}({arguments})"

    usual = plan_summary.USUAL_PLANNER
    totalled = next((planner for planner in planners if planner.name == usual), planners[0])
    own = {setting.key: cells.get(setting.label, "") for setting in totalled.settings}
    # It could not be given any other setting, and would show the totals of some other plan.
    if totalled.name == usual or not any(own[key] for key in own.keys() - plan_summary.SETTINGS):
        given = [own.get(key, "") for key in plan_summary.SETTINGS]
        given += [] if totalled.name == usual else [f'"{totalled.name}"']
        yield _Call(typed(plan_summary.NAME, totalled, given), plan_summary.HELP, 2)
    for planner in planners:
        for formula in planner.formulas:
            given = [cells.get(setting.label, "") for setting in formula.arguments]
            call = typed(formula.name, planner, given)
            yield _Call(call, formula.help, len(formula.fields), has_header=True)
    for scalar in SCALARS:
        yield _Call(f"{scalar.name}({scalar.example})", scalar.help)
