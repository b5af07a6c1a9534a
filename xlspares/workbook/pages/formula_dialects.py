"""Excel and Calc spell a formula's separators and sheet names differently. This translates."""

import functools
import re

_TEXT_OR_NAME = r"""(?:"[^"]*")+|(?:'[^']*')+"""
_SHEET = r"""\$?(?P<sheet>'(?:[^']|'')*'|(?<![\w.])\w+|#REF!?)[!.]"""
_PINNED = r"\$(?:[A-Z]+|#REF!)\$(?:\d+|#REF!)"
_PIECE = re.compile(
    rf"(?P<link>{_SHEET}(?:{_PINNED}(?::(?:\$#REF!\.)?{_PINNED})?|#REF!)|#REF!)"
    rf"|{_TEXT_OR_NAME}|(?P<number>(?<![\w$.])\d+(?:\.\d+)?(?:[Ee][-+]\d+)?)|;|_xlfn\."
)
_FOR_CALC = re.compile(rf"(?P<sheet>'[^']*')!|{_TEXT_OR_NAME}|,")


@functools.lru_cache(maxsize=1024)
def neutral(formula: str) -> str:
    """Return a spelling that is the same whichever host the formula came from.

    A fixed reference to another sheet becomes a placeholder, since the host rewrites it when that
    sheet is renamed, deleted or given more rows.
    """

    def respelt(piece: re.Match[str]) -> str:
        if piece["link"]:
            return "{elsewhere}"
        if piece["number"]:
            return f"{float(piece[0]):.15g}"
        return {";": ",", "_xlfn.": ""}.get(piece[0], piece[0])

    return _PIECE.sub(respelt, formula)


@functools.lru_cache(maxsize=1024)
def followed(formula: str) -> frozenset[str]:
    """Return the sheets to which a formula has a fixed reference, the only kind that we write."""
    names = (piece["sheet"] for piece in _PIECE.finditer(formula))
    return frozenset(name.strip("'") for name in names if name)


def for_calc(formula: str) -> str:
    """Return a Strip's formula as Calc's API takes it."""

    def respelt(piece: re.Match[str]) -> str:
        return f"${piece['sheet']}." if piece["sheet"] else ";" if piece[0] == "," else piece[0]

    return "=" + _FOR_CALC.sub(respelt, formula)
