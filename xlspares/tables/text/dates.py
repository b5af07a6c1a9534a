"""This reads dates as people type them. Evidence, and never a guess, tells day from month."""

import datetime as dt
import re

from xlspares.tables.grid import Cell

ORDERS = ("dmy", "mdy")
_MONTH_NAMES = (
    "january januar janvier janv januari enero janeiro",
    "february februar février februari febrero fevereiro févr",
    "march märz mrz mars maart mac marzo março",
    "april avril abril",
    "may mai mei mayo maio",
    "june juni juin junio junho",
    "july juli juillet julai julio julho juil",
    "august août augustus ogos agosto",
    "september sept septembre septiembre setembro",
    "october oktober octobre octubre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre disember diciembre dezembro",
)
MONTHS = {
    spelling: number
    for number, names in enumerate(_MONTH_NAMES, start=1)
    for name in names.split()
    for spelling in (name, name[:3])
    if spelling != "jui"
}
_CLOCK = re.compile(r"[ t]+\d{1,2}:\d\d(:\d\d([.,]\d+)?)? ?([ap]m|z|utc|[-+]\d\d:?\d\d)?$")
_NOT_OF_THE_DATE = re.compile(
    r"(?<=\d)(st|nd|rd|th)\b|\b(of|de)\b|^(mon|tue|wed|thu|fri|sat|sun)[a-z]*"
)
# Serial numbers from 1954 to 2119: other numbers are more likely mistakes than dates.
_SERIALS = (20_000, 80_000)


def full_year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) > 2 else year + (2000 if year < 69 else 1900)


def read_date(cell: Cell, order: str) -> dt.date | None:
    """Return the date in a cell, reading 01/02/2024 in the given order.

    >>> read_date("5-Jan-24", "mdy"), read_date("01/02/2024", "dmy"), read_date("13/02/24", "mdy")
    (datetime.date(2024, 1, 5), datetime.date(2024, 2, 1), None)
    """
    if isinstance(cell, dt.date):
        return dt.date(cell.year, cell.month, cell.day)
    if isinstance(cell, int | float) and 0 < cell < 1e8:
        cell = str(int(cell))
    if not isinstance(cell, str) or len(cell) > 50:
        return None
    text = _NOT_OF_THE_DATE.sub("", _CLOCK.sub("", cell.strip().casefold()))
    if re.fullmatch(r"[0-9]{5}(\.[0-9]+)?", text) and _SERIALS[0] < float(text) < _SERIALS[1]:
        return dt.date(1899, 12, 30) + dt.timedelta(int(float(text)))
    parts = re.findall(r"[0-9]+|[^\W\d_]+", text)
    if re.fullmatch(r"[0-9]{8}", text):
        parts = [text[:4], text[4:6], text[6:]]
    if len(parts) != 3:
        return None
    if len(parts[0]) == 4 and parts[0].isdigit():
        year, month, day = parts
    elif parts[0] in MONTHS or (order == "mdy" and parts[1] not in MONTHS):
        month, day, year = parts
    else:
        day, month, year = parts
    try:
        date = dt.date(full_year(year), MONTHS.get(month) or int(month), int(day))
    except (ValueError, OverflowError):
        return None
    return date if len(year) in (2, 4) and 1900 < date.year < 2200 else None
