"""This shows reports and tables as plain text."""

import itertools
import re
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

import click

from xlspares.planners.core.report import Report, money
from xlspares.planners.core.results import Field, Format, ResultTable

_WIDTH = 100
_MOST_ROWS = 25
_PATTERNS = {
    "whole": "{:,.0f}",
    "percent": "{:.1%}",
    "number": "{:,.2f}",
    "precise": "{:,.4f}",
    "scientific": "{:.3e}",
}


def value_text(value: Any, kind: Format) -> str:
    if value is None:
        return ""
    text = money(value) if kind == "money" else _PATTERNS.get(kind, "{}").format(value)
    return re.sub(r"[\0-\x1f\x7f]+", " ", text)


def paragraphs(lines: Iterable[str], indent: str = "") -> str:
    wrapper = textwrap.TextWrapper(_WIDTH, indent, indent, break_on_hyphens=False)
    return "\n".join(map(wrapper.fill, lines))


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        click.echo(f"Warning: {warning}", err=True)


def table_text(fields: Sequence[Field], width: int | None = None) -> str:
    """Return the fields as aligned columns, leaving off those that would pass `width`."""
    columns = []
    for field in fields:
        cells = [field.header, *(value_text(cell, field.format) for cell in field.cells())]
        size, pad = max(map(len, cells)), str.ljust if field.format == "text" else str.rjust
        columns.append([pad(cell, size) for cell in cells])
    ends = itertools.accumulate(len(column[0]) + 2 for column in columns)
    fitting = sum(not width or end <= width + 2 for end in ends)
    rows = zip(*columns[: max(fitting, 3)], strict=True)
    return "\n".join("  ".join(row).rstrip() for row in rows)


def report_text(report: Report, with_table: bool) -> str:
    summary = report.summary
    figures = [f for f in report.figures if f.label and summary[f.key] is not None]
    size = max((len(figure.label) for figure in figures), default=0)
    lines = (f"{f.label:{size}}  {value_text(summary[f.key], f.format)}" for f in figures)
    blocks = [paragraphs(report.headline), "\n".join(lines)]
    if with_table:
        blocks.append(_first_rows(report.results[0]))
    return "\n\n".join(filter(None, blocks))


def _first_rows(table: ResultTable) -> str:
    # A column that must be seen, such as the repairs, goes before the first sum of money.
    shown = table.shown
    at = next((i for i, field in enumerate(shown) if field.format == "money"), len(shown))
    shown = (*shown[:at], *sorted(shown[at:], key=lambda field: not field.if_unseen))
    fields = [Field(f.key, f.header, f.values[:_MOST_ROWS], f.format) for f in shown]
    more = f"... and {len(table) - _MOST_ROWS:,} more rows. " if len(table) > _MOST_ROWS else ""
    return f"{table_text(fields, _WIDTH)}\n{more}For everything, add --out plan.xlsx or --json."
