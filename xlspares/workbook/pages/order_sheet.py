"""This writes the lines of the Order sheet, with purchases and repairs apart and by supplier."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xlspares.models.arrays import Ints
from xlspares.planners.core.overview import OrderLines
from xlspares.planners.core.report import Report
from xlspares.planners.core.results import ResultTable, plain_cells
from xlspares.tables.combine.repeated_parts import comparable_name
from xlspares.tables.grid import Cell
from xlspares.workbook.pages import styling
from xlspares.workbook.pages.page import Page, Strip, Style
from xlspares.workbook.pages.page_flow import SECTION
from xlspares.workbook.pages.table_sheet import Places

_HEADERS = ("Part number", "Description", "Quantity", "Unit price", "Amount", "Days", "Line")
_QUANTITY, _AMOUNT, _FIRST = 2, 4, 5
_WIDEST = 50
_MOST_BREAKS = 100
"""Up to this many sections each start a printed page, so that each can be sent alone."""
_CENTS = "#,##0.00"


def order_page(name: str, report: Report, places: Places | None, alarm: str) -> Page:
    assert report.overview is not None
    page = styling.titled_page(name, styling.titled_as_example("Order", [report]))
    page.tab_colour, plan = styling.NAVY, report.tables[report.overview.plan]
    ordered = np.flatnonzero(sum(lines.units for lines in report.overview.order))
    names = (plan.column(key)[ordered].tolist() for key in ("part_number", "description"))
    page.widths = [min(max(styling.width_for("@", texts) + 2, 16), _WIDEST) for texts in names]
    sections = [(lines, *group) for lines in report.overview.order for group in _by_supplier(lines)]
    is_listed, total = len(sections) > 1, 0.0
    top = row = _FIRST + (len(sections) + 1) * is_listed
    for number, (lines, supplier, parts) in enumerate(sections):
        title = f"{lines.title}: {supplier}" if supplier else lines.title
        amount = _section(page, row, title, plan, lines, parts, places)
        if is_listed:
            page.page_breaks += [row] * (number < _MOST_BREAKS)
            money, cell = replace(styling.BODY, number_format=_CENTS), f"E{row + len(parts) + 3}"
            page.strips += [
                Strip(_FIRST + number, 0, [title], styling.BODY, span=_AMOUNT - 1),
                Strip(_FIRST + number, _AMOUNT - 1, [amount], money, cell, span=2),
            ]
        total, row = total + amount, row + len(parts) + 4
    # SUBTOTAL passes over the other subtotals.
    style = replace(styling.TOTAL, size=12, number_format=_CENTS)
    page.strips += [
        Strip(3, 0, ["Total of the order"], style, span=_AMOUNT - 1),
        Strip(3, _AMOUNT - 1, [total], style, f"SUBTOTAL(9,E{top + 1}:E{row})", span=2),
    ]
    note = "Prices are those of the parts list. Days is the lead time or the repair time."
    if places:
        note += f" Quantities follow those of the same Line on the {places.sheet}."
        text = f"The {places.sheet} has quantities that are not on this order. Add them by hand."
        formula = f'{places.faults}&IF(ABS({places.total("cost")}-D4)>0.5,"{text}","")'
        style = Style(bold=True, colour=styling.RED, wrap=True)
        page.strips.append(Strip(4, 0, [""], style, formula, span=len(_HEADERS)))
        page.heights[4] = 28
    look = replace(styling.NOTE, bold=True, colour=styling.RED) if alarm else styling.NOTE
    note = f"Do not send this yet. {alarm}" if alarm else note
    page.strips.append(Strip(2, 0, [note], look, span=len(_HEADERS)))
    page.widths += [11, *[max(styling.width_for(_CENTS, [total]) + 1, 12)] * 2, 7, 7]
    page.heights |= {2: styling.height_for(note, sum(page.widths), look), 3: 22}
    return page


def _by_supplier(lines: OrderLines) -> list[tuple[str, Ints]]:
    groups: dict[str, list[int]] = {}
    keys = {name: comparable_name(name) for name in set(lines.supplier)}
    for part in np.flatnonzero(lines.units).tolist():
        groups.setdefault(keys[lines.supplier[part]], []).append(part)
    unnamed = "no supplier given" if any(groups) else ""
    return [
        (lines.supplier[groups[key][0]] or unnamed, np.array(groups[key]))
        for key in sorted(groups, key=lambda key: (not key, key))
    ]


def _section(
    page: Page,
    row: int,
    title: str,
    plan: ResultTable,
    lines: OrderLines,
    parts: Ints,
    places: Places | None,
) -> float:
    """Write one supplier's order lines from `row` down, and return their total amount."""
    units, price = lines.units[parts], lines.price[parts]
    amounts = np.nan_to_num(price) * units
    decimals = "#,##0.0000" if np.any(np.abs(price - price.round(2)) > 1e-9) else _CENTS
    found = places.looked_up(lines.follows, "G{row}") if places else ""
    columns: Sequence[tuple[list[Cell], str, str]] = (
        (plan.column("part_number")[parts].tolist(), "@", ""),
        (plan.column("description")[parts].tolist(), "@", ""),
        (units.tolist(), "#,##0", found),
        (plain_cells(price), decimals, ""),
        (amounts.tolist(), _CENTS, "C{row}*D{row}"),
        (plain_cells(lines.days[parts]), "#,##0", ""),
        (plain_cells(parts + 1), "0", ""),
    )
    page.strips.append(Strip(row, 0, [title], SECTION, span=len(_HEADERS)))
    page.heights[row] = 22
    first, last = row + 2, row + 2 + len(parts)
    sums = {_QUANTITY: int(units.sum()), _AMOUNT: math.fsum(amounts)}
    for column, (values, code, formula) in enumerate(columns):
        style = replace(styling.BODY, number_format=code, align="left" if code == "@" else "right")
        if code == "@" and page.widths[column] == _WIDEST:
            style = replace(style, wrap=True)
            for at, text in enumerate(values, first):
                height = styling.height_for(str(text), _WIDEST - 1, style)
                page.heights[at] = max(page.heights.get(at, 0), height)
        letter, total = "ABCDEFG"[column], sums.get(column, None if column else "Total")
        summed = f"SUBTOTAL(9,{letter}{first + 1}:{letter}{last})" if column in sums else ""
        page.strips += [
            Strip(row + 1, column, [_HEADERS[column]], replace(styling.HEADER, align=style.align)),
            Strip(first, column, values, style, formula),
            Strip(last, column, [total], replace(styling.TOTAL, number_format=code), summed),
        ]
    return sums[_AMOUNT]
