"""This reads what a Calc sheet shows besides its values, once for each set of like cells."""

from __future__ import annotations

from typing import Any

from com.sun.star.lang import Locale
from com.sun.star.uno import RuntimeException
from com.sun.star.util import MalformedNumberFormatException

_ENGLISH = Locale("en", "US", "")


def _corners(cells: Any) -> list[list[int]]:
    return [[a.StartRow, a.StartColumn, a.EndRow, a.EndColumn] for a in cells.RangeAddresses]


def _english_code(context: Any, number_format: Any) -> str:
    """Return a format's English code. Calc spells it in its own language, as in `TT.MM.JJJJ`."""
    code = number_format.FormatString
    # A list of its own, so that the document gains no formats.
    scratch = context.ServiceManager.createInstanceWithArguments(
        "com.sun.star.util.NumberFormatsSupplier", (_ENGLISH,)
    ).NumberFormats
    try:
        key = scratch.addNewConverted(code, number_format.Locale, _ENGLISH)
    except MalformedNumberFormatException:
        return code
    except RuntimeException:  # Its key is 0, which Calc takes for a failure.
        return "General"
    english = scratch.getByKey(key).FormatString
    # Translating turns a bare symbol of the language's own currency into a dollar.
    return english if "$" in code else english.replace("$", "")


def of_input(context: Any, document: Any, cells: Any) -> dict[str, Any]:
    """Return number formats and the first cells of merges, each with the areas that have it."""
    sheet, codes, formats, merges = cells.Spreadsheet, {}, [], []
    for alike in cells.UniqueCellFormatRanges:
        key = alike.NumberFormat
        if key not in codes:
            codes[key] = _english_code(context, document.NumberFormats.getByKey(key))
        if codes[key] != "General":
            formats.append([codes[key], _corners(alike)])
        first = alike.getByIndex(0).getCellByPosition(0, 0)
        if first.IsMerged:
            whole = sheet.createCursorByRange(first)
            whole.collapseToMergedArea()
            merges.append([whole.Rows.Count, _corners(alike)])
    return {"formats": formats, "merges": merges}


def of_result(cells: Any) -> dict[str, Any]:
    """Return all that goes into a result sheet's fingerprint."""
    sheet, fills = cells.Spreadsheet, []
    for alike in sheet.UniqueCellFormatRanges:
        if not alike.IsCellBackgroundTransparent:
            fills += _corners(alike)
    # A note that is on show is a drawing too.
    drawings = sum(not shape.ShapeType.endswith("CaptionShape") for shape in sheet.DrawPage)
    return {
        "entries": cells.FormulaArray,
        "notes": sheet.Annotations.Count,
        "drawings": drawings,
        "fills": fills,
    }
