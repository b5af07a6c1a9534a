"""This reads a column of numbers or prices: its style, decimal mark, unit and limits."""

import datetime as dt
import math
import re
from collections.abc import Container, Iterable, Mapping

import numpy as np

from xlspares.cautions import Concern
from xlspares.tables.grid import Cell, is_blank, text_of
from xlspares.tables.schema import Column, Entry, Flags, Numbers, Unit
from xlspares.tables.text.header_names import Match
from xlspares.tables.text.header_units import IS_MONEY
from xlspares.tables.text.number_formats import currency_shown, is_duration, is_percentage
from xlspares.tables.text.numbers import PLAIN, Numeral, numeral
from xlspares.tables.text.units import DAYS_IN, conversion, time_unit
from xlspares.tables.values.column_reader import ColumnReader

_DASHES = ("-", "–", "—")
_MARKS = (".", ",")
# Closer than this to a whole number, a value is a formula's rounding error.
_WHOLE_TOLERANCE = 1e-9

Figures = tuple[Numbers, Flags, Flags]
"""These are the values, which of them were typed, and which of those are in the header's unit."""


def read_numbers(reader: ColumnReader) -> Numbers:
    values, given, scaled = next(filter(None, (style(reader) for style in STYLES)))
    factor = unit_factor(reader.match)
    if reader.entry.kind != "money":
        scaled = _with_formats(reader, values, scaled)
    if (reader.entry.kind == "share" or reader.entry.is_ratio) and reader.match.measure.is_percent:
        factor = _percent_factor(reader, values, scaled)
    for index in np.flatnonzero(given & ~scaled) if reader.match.measure.kept_unit else ():
        reader.refuse(int(index), f"Type a plain number of {reader.match.measure.kept_unit}.")
    with np.errstate(over="ignore"):
        values[scaled] *= factor
    return _checked(reader, values, given)


def _with_formats(reader: ColumnReader, values: Numbers, scaled: Flags) -> Flags:
    """Apply what number formats say, and return which values are still in the header's unit."""
    entry, formats = reader.entry, reader.formats()
    if not formats:
        return scaled
    stored = {i: code for i, code in formats.items() if type(reader.cells[i]) in (int, float)}
    if priced := [index for index, code in stored.items() if currency_shown(code)]:
        remedy = "Its format shows money. Give a number of units, formatted as a plain number."
        reader.refuse(min(priced), remedy)
    is_share = entry.kind == "share" or entry.is_ratio
    own = {index for index, code in stored.items() if is_share and is_percentage(code)}
    for index in (index for index, code in stored.items() if is_duration(code)):
        if (factor := _time_factor(entry, "hour")) is not None:
            values[index] *= 24 * factor
            own.add(index)
    count = int(scaled.sum())
    quoted = {code: " ".join(re.findall('"(.*?)"', code)) for code in set(stored.values())}
    shown = {code: time_unit(words) for code, words in quoted.items()}
    for index in (index for index, code in stored.items() if shown[code] and index not in own):
        if not reader.match.measure.unit and (factor := _time_factor(entry, shown[stored[index]])):
            values[index] *= factor
            own.add(index)
            reader.units_in_cells = len(own) == count
    scaled = scaled.copy()
    scaled[list(own)] = False
    return scaled


def _percent_factor(reader: ColumnReader, values: Numbers, scaled: Flags) -> float:
    """Return the factor for a column headed %, which is 1 only if it has fractions such as 0.05."""
    typed = values[scaled]
    if np.any(typed > 1):
        return 0.01
    is_whole = np.all(typed == np.rint(typed))
    meant = "1%, as its header says. For all of them, type 100%"
    meant = meant if is_whole else "a fraction of 1, though its header says %"
    text = f"is read as {meant}.{{more}}"
    reader.warn(np.flatnonzero(scaled & (values > 0)).tolist(), Concern.ASSUMED, text)
    return 0.01 if is_whole else 1.0


def stored_numbers(reader: ColumnReader) -> Figures | None:
    """Read a column in which the spreadsheet stores every cell as a number."""
    cells = reader.cells
    kinds = set(map(type, cells))
    if kinds == {float} or (kinds <= {float, int} and all(-1e300 < c < 1e300 for c in cells)):
        given = np.ones(len(cells), dtype=bool)
        return np.fromiter(cells, float, len(cells)), given, given
    return None


def plain_digits(reader: ColumnReader) -> Figures | None:
    """Read a program's export: bare digits, with a point that cannot be a thousands mark."""
    texts = {cell for cell in reader.cells if type(cell) is str} - {""}
    if reader.conventions.decimal_mark == "," or not all(map(PLAIN.fullmatch, texts)):
        return None
    if all("." not in t for t in texts) or any("." in t and t[-4:-3] != "." for t in texts):
        return _figures(reader, {text: float(text) for text in texts})
    return None


def typed_numerals(reader: ColumnReader) -> Figures:
    """Read numbers as people type them, in any locale, with currencies and units."""
    texts = {cell for cell in reader.cells if type(cell) is str}
    numerals = {text: found for text in texts if (found := numeral(text))}
    mark = _decimal_mark(reader, numerals)
    reader.currencies = {text: found.currency for text, found in numerals.items() if found.currency}
    with_unit = {text for text, n in numerals.items() if n.time_unit or n.percent or n.scale != 1}
    reader.units_in_cells = len(with_unit) == len(numerals) > 0
    parsed = {text: _value(reader.entry, found, mark) for text, found in numerals.items()}
    multiples = {text for text in with_unit if numerals[text].scale != 1 and parsed[text]}
    if scaled := [index for index, cell in enumerate(reader.cells) if cell in multiples]:
        first = parsed[reader.cells[scaled[0]]]
        reader.warn(scaled, Concern.ADJUSTED, f"is read as {first:,.10g}.{{more}}")
    return _figures(reader, parsed, with_unit)


STYLES = (stored_numbers, plain_digits, typed_numerals)
"""The first of these that can read a column does so."""


def _figures(
    reader: ColumnReader, parsed: Mapping[str, float | None], with_unit: Container[str] = ()
) -> Figures:
    values = [parsed.get(cell) if type(cell) is str else _as_number(cell) for cell in reader.cells]
    given = np.ones(len(values), dtype=bool)
    scaled = np.array([c not in with_unit for c in reader.cells]) if with_unit else given.copy()
    for index in [i for i, value in enumerate(values) if value is None]:
        cell = reader.cells[index]
        given[index] = scaled[index] = False
        if is_blank(cell) or (text_of(cell) in _DASHES and not reader.entry.required):
            values[index] = reader.blank(index)
        elif (elapsed := _elapsed(reader.entry, cell)) is not None:
            values[index], given[index] = elapsed, True
        elif cell in reader.currencies and reader.entry.kind != "money":
            reader.refuse(index, f"That {IS_MONEY}. Type a plain number, in units.")
        else:
            wanted = "a number in the column's style" if cell in parsed else "a number"
            reader.refuse(index, reader.ask_for(wanted))
    return np.array(values, dtype=float), given, scaled


def _as_number(cell: Cell) -> float | None:
    if type(cell) is int:
        return float(cell) if abs(cell) < 1e300 else math.inf
    return cell if isinstance(cell, float) else None


def _elapsed(entry: Entry, cell: Cell) -> float | None:
    if isinstance(cell, dt.time):
        cell = dt.timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second)
    factor = _time_factor(entry, "second") if isinstance(cell, dt.timedelta) else None
    return factor and round(cell.total_seconds()) * factor


def _time_factor(entry: Entry, unit: str) -> float | None:
    """Return the factor from a unit of time to the entry's, which is hours for Hours flown."""
    in_hours = entry.kind == "number" and not entry.unit and "hours" in entry.label.casefold()
    wanted: Unit = "hours" if in_hours else entry.unit
    if wanted not in ("days", "hours"):
        return None
    factor = conversion("hour" if unit == "second" else unit, wanted)
    return factor and (factor / 3600 if unit == "second" else factor)


def _value(entry: Entry, found: Numeral, mark: str) -> float | None:
    value, is_money = found.value(mark), entry.kind == "money"
    if value is None or (found.percent and (entry.unit or entry.kind in ("money", "whole"))):
        return None
    if not is_money and (found.currency or found.scale != 1):
        return None
    if not found.time_unit:
        return value * found.scale
    factor = _time_factor(entry, found.time_unit)
    return None if factor is None else value * factor


def marks_shown(cells: Iterable[Cell]) -> set[str]:
    """Return the decimal marks that some of the cells cannot be read without."""
    texts = {cell for cell in cells if isinstance(cell, str) and ("." in cell or "," in cell)}
    return {found.mark for text in texts if (found := numeral(text))} & set(_MARKS)


def counts_are_whole(reader: ColumnReader, separator: str, doubtful: list[Numeral]) -> str:
    """Take the separator as a thousands mark in a count such as 1.234, to keep it whole."""
    if reader.entry.kind == "whole" and any(n.digits[-3:] != "000" for n in doubtful):
        return "," if separator == "." else "."
    return ""


def as_in_table(reader: ColumnReader, separator: str, doubtful: list[Numeral]) -> str:
    """Take the mark that the table's other columns show."""
    return reader.conventions.table_mark()


def as_in_file(reader: ColumnReader, separator: str, doubtful: list[Numeral]) -> str:
    """Take the CSV file's mark. One with semicolons may use points, so it settles only commas."""
    mark = reader.conventions.file_mark
    return mark if separator in (",", mark) else ""


def as_is_usual(reader: ColumnReader, separator: str, doubtful: list[Numeral]) -> str:
    """Take a decimal point for round thousands, or for a currency whose users write one."""
    return "." if all(found.usual_mark for found in doubtful) else ""


MARK_RULES = ((counts_are_whole, ""), (as_in_table, ""), (as_in_file, ","), (as_is_usual, ".,"))
"""The first of these rules to give a mark settles numbers that could all be read in two ways.
Beside each are the separators for which it is only a guess, and gets a warning."""


def _decimal_mark(reader: ColumnReader, numerals: Mapping[str, Numeral]) -> str:
    if reader.conventions.decimal_mark:
        return reader.conventions.decimal_mark
    marks = {text: found.mark for text, found in numerals.items()}
    if shown := [marks[cell] for cell in reader.cells if marks.get(cell) in _MARKS]:
        return max(_MARKS, key=shown.count)
    doubtful = [numerals[text] for text, mark in marks.items() if mark == "?"]
    if not doubtful:
        return "."
    index = next(i for i, cell in enumerate(reader.cells) if marks.get(cell) == "?")
    first = numerals[reader.cells[index]]
    separator, *others = {"," if "," in found.digits else "." for found in doubtful}
    for rule, guessed in () if others else MARK_RULES:
        if mark := rule(reader, separator, doubtful):
            is_disputed = rule is not counts_are_whole and reader.conventions.is_disputed()
            if (separator in guessed or is_disputed) and isinstance(reader.entry, Column):
                text = f"is read as {first.value(mark):g}. If that is wrong, set Decimal mark."
                reader.warn([index], Concern.ASSUMED, text)
            return mark
    reader.refuse(
        index,
        f"That could be {first.value('.'):g} or {first.value(','):g}. Set Decimal mark to point"
        " or comma (--decimal-mark), or store the column as numbers.",
    )
    return "."


def unit_factor(match: Match) -> float:
    measure, wanted = match.measure, match.entry.unit
    if wanted == "per 1000 hours":
        return measure.scale * 1000 / (measure.per_hours or 1000)
    if measure.span:
        return measure.scale * DAYS_IN[wanted.removeprefix("per ")] / measure.span
    return measure.scale * ((wanted and measure.unit and conversion(measure.unit, wanted)) or 1.0)


def _checked(reader: ColumnReader, values: Numbers, given: Flags) -> Numbers:
    entry = reader.entry
    is_finite = np.isfinite(values)
    faults, known = [(~is_finite, reader.ask_for("a number"))], np.where(is_finite, values, 0.0)
    if entry.positive:
        faults.append((known <= entry.minimum, f"Type a number above {entry.minimum:g}."))
    else:
        faults.append((known < entry.minimum, f"Type {entry.minimum:g} or more."))
    if entry.kind == "share":
        faults.append((known > 1, "Type a share up to 100%, such as 0.95 or 95%."))
        if entry.maximum < 1:
            most = f"{100 * entry.maximum:g}%"
            faults.append((known > entry.maximum, f"Nothing is that certain. Type {most} or less."))
    faults.append((known > entry.maximum, f"The limit is {entry.maximum:,.12g}. Check its unit."))
    if entry.kind == "whole":
        faults.append((np.abs(known - np.rint(known)) > _WHOLE_TOLERANCE, "Type a whole number."))
        values = np.rint(values)
    unreported = given.copy()
    for wrong, remedy in (fault for fault in faults if fault[0].any()):
        for index in np.flatnonzero(wrong & unreported):
            reader.refuse(int(index), remedy)
        unreported &= ~wrong
    # Smaller than this, a value is rounding noise that would only overflow the ratios.
    return np.where(np.abs(values) < 1e-12, 1e-12 if entry.positive else 0.0, values)
