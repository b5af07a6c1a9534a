"""Judge by their headers which columns could be totals of others."""

import re

import numpy as np

from xlspares.models.arrays import Bools

_TOTAL = re.compile(r"total|down|\ball\b|overall|\bnmc\b|out of service|unavailab")
_DAYS = re.compile(r"\bdays?\b")
_TIME = re.compile(r"hour|\bhrs?\b|\bh\b|time|\baw[pm]\b|wait|\bnmc")
_LABOUR = re.compile(r"\bman\b|manhour|labou?r|\bmmh\b")


def may_be_parts(headers: list[str]) -> Bools:
    """Return a matrix whose [i, j] says that j is headed as a total of what i measures."""
    texts = [header.lower().replace("_", " ") for header in headers]
    measures = list(map(_measures, texts))
    is_alike = np.array([[bool(own & other) for other in measures] for own in measures])
    is_total = np.array([bool(_TOTAL.search(text)) for text in texts])
    return is_alike & is_total & ~np.eye(len(headers), dtype=bool)


def _measures(header: str) -> set[str]:
    """Return the words for what a column measures.

    >>> _measures("awaiting parts") == _measures("downtime (h)"), _measures("total defects")
    (True, {'defect'})
    """
    for name, pattern in (("labour", _LABOUR), ("days", _DAYS), ("hours", _TIME)):
        if pattern.search(header):
            return {name}
    return {word.rstrip("s") for word in re.findall(r"[^\W\d]{4,}", _TOTAL.sub("", header))}
