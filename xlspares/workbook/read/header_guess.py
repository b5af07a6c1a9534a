"""This tells a header from a record by the look of its text, in any language or table."""

import itertools
import re
from collections.abc import Sequence

_FIGURE = re.compile(r"(?:[A-Z]{2,3} |RM)?[^\w]*[0-9][^A-Za-z]*(?:[eE][-+][0-9]+| [A-Z]{3})?")
_YEAR = re.compile(r"(19|20)[0-9]{2}([-/.]?[01][0-9])?")


def is_figure(text: str) -> bool:
    """Tell whether the text is a number, an amount or a date."""
    return bool(_FIGURE.fullmatch(text.strip()))


def is_header(row: Sequence[str]) -> bool:
    """Tell whether a row has names, and no figures but those that head a history's periods."""
    filled = [text.strip() for text in row if text.strip()]
    figures = [text for text in filled if is_figure(text)]
    if not filled or is_figure(filled[0]):
        return False
    if not figures or (len(figures) > 1 and all(map(_YEAR.fullmatch, figures))):
        return True
    if len(figures) < 3 or len(filled) - len(figures) < 2:
        return False
    if all(text.isdecimal() and len(text) < 9 for text in figures):
        return {int(b) - int(a) for a, b in itertools.pairwise(figures)} in ({1}, {-1})
    return all(re.match(r"[0-9]+([-/.])[0-9]+\1[0-9]", text) for text in figures)
