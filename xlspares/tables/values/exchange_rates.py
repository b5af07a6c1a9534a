"""This converts a table's prices into the budget's currency, by the rates that the user gives."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from xlspares.cautions import Caution, Concern
from xlspares.errors import InputError, Problem
from xlspares.tables.grid import Grid, is_blank, quoted, text_of
from xlspares.tables.schema import Column, Setting, Texts
from xlspares.tables.settings.reading_settings import EXCHANGE_RATES
from xlspares.tables.settings.setting_sources import NamedValue, Source
from xlspares.tables.table import Settings, Table
from xlspares.tables.text.header_names import Match, names_of
from xlspares.tables.text.languages import in_english
from xlspares.tables.text.phrases import listed
from xlspares.tables.text.units import currency_in, currency_of
from xlspares.tables.values.cells import read_values
from xlspares.tables.values.column_reader import ColumnReader, Conventions
from xlspares.tables.values.prices import CURRENCY, EXCHANGE_RATE

_RATE = Setting[float](
    key="rate", label="The rate", kind="number", help="", positive=True, maximum=1e9
)
_SIGN = r"([a-z]{2,3}|[a-z]{0,2}[$£€¥₹])"
_LABEL = re.compile(
    rf"(?:(?:exchange |fx )?rate(?: for| of)? \(?|1 ){_SIGN}\)?(?: ?(?:/|to|in|=) ?{_SIGN}?)?"
    rf"|{_SIGN}(?: (?:exchange |fx )?rate| ?(?:/|to) ?{_SIGN}(?: rate)?)"
)
_PAIR = re.compile(r"\s*(?:1 )?([^\s0-9=:;,]+)\s*[=: ]\s*([0-9][0-9.,]*?)(?:[;,]?\s+|;|,(?=\D)|$)")
_DOLLARS = ("USD", "SGD", "AUD", "CAD", "NZD", "HKD", "BND", "TWD", "MXN")
_SMALL_SHEET = 300
_HOW = 'as in --exchange-rates "{0}=4.70" or a cell "{0} rate" with its value beside it'

Currencies = Mapping[Column, Texts]
"""This has the currency of each amount that is given, by column and record."""


def rates_given(
    settings: Settings, sources: Sequence[Source], grids: Iterable[Grid], style: Conventions
) -> dict[str, float]:
    """Read the rates from Exchange rates, then labels such as USD rate, then a table of rates."""
    labelled = (said for source in sources[1:] for said in _rates_in_labels(source))
    tabled = (said for grid in grids for said in _rates_in_table(grid))
    rates: dict[str, float] = {}
    for said in (*_rates_in_setting(settings), *labelled, *tabled):
        own = replace(style, file_mark=said.file_mark) if said.sheet else Conventions(file_mark=".")
        reader = ColumnReader(Match(_RATE), said.cells[:1], said.locate, own)
        rate = float(read_values(reader)[0])
        if reader.problems:
            raise InputError(reader.problems)
        rates.setdefault(said.name, rate)
    return rates


def _rates_in_setting(settings: Settings) -> Iterator[NamedValue]:
    place = settings.sources.get(EXCHANGE_RATES.key, ("", ""))
    for text in settings[EXCHANGE_RATES] or ():
        if _PAIR.sub("", text).strip():
            remedy = "Give each currency with its rate, as in USD=4.70; EUR=5.10."
            raise InputError(Problem(f"Exchange rates is {quoted(text)}. {remedy}", *place))
        for sign, rate in _PAIR.findall(text):
            yield NamedValue(currency_of(sign), [rate], *place)


def _rates_in_labels(source: Source) -> Iterator[NamedValue]:
    for said in source:
        found = _LABEL.fullmatch(in_english(said.name).rstrip(" :")) if said.cells else None
        if found and (currency := currency_in(found[1] or found[3])):
            yield replace(said, name=currency)


def _rates_in_table(grid: Grid) -> Iterator[NamedValue]:
    for row, cells in enumerate(grid.rows[:10] if len(grid.rows) < _SMALL_SHEET else ()):
        texts = {i: in_english(c) for i, c in enumerate(cells) if isinstance(c, str) and c.strip()}
        names = [at for at, text in texts.items() if names_of((CURRENCY,)).match([text])]
        rates = [at for at, text in texts.items() if re.match(r"(exchange |fx )?rate\b", text)]
        if len(names) == len(rates) == 1 and len(texts) <= 3:
            for below in range(row + 1, len(grid.rows)):
                name, rate = text_of(grid.cell(below, names[0])), grid.cell(below, rates[0])
                if name and not is_blank(rate):
                    place = grid.name, grid.address(below, rates[0]), grid.decimal_mark
                    yield NamedValue(currency_in(name) or currency_of(name), [rate], *place)


def in_one_currency(
    table: Table, rates: Mapping[str, float], budget: str
) -> tuple[Table, list[Caution]]:
    """Convert the amounts into `budget`, the budget's currency or "". A bare amount is in it."""
    columns = {column.key: column for column in table.schema.columns}
    shown = ((columns[key], names) for key, names in table.currencies.items())
    used = {column: np.where(table.given(column), names, "") for column, names in shown}
    found = list(dict.fromkeys(name for names in used.values() for name in names if name))
    dollars = {*found, *rates, budget}.intersection(_DOLLARS)
    if len(dollars) == 1:
        dollar = dollars.pop()
        used = {column: np.where(names == "$", dollar, names) for column, names in used.items()}
        found = list(dict.fromkeys(dollar if name == "$" else name for name in found))
        rates = {dollar if name == "$" else name: rate for name, rate in rates.items()}
        budget = dollar if budget == "$" else budget
    table = replace(table, currencies={})

    own = table[EXCHANGE_RATE] if table.has(EXCHANGE_RATE) else np.full(len(table), np.nan)
    is_rated = own > 0
    bare = [name for name in found if any((c == name)[~is_rated].any() for c in used.values())]
    if not found or not (rates or is_rated.any()):
        return table, list(map(Concern.ASSUMED.caution, _unconverted(table, used, found, budget)))
    home = budget or next((name for name, rate in rates.items() if rate == 1), "")
    lacking = [name for name in bare if name not in rates and name != home]
    if len(lacking) > (0 if home else 1):
        text = (
            f"No exchange rate is given for {listed(lacking)}. Add it, {_HOW.format(lacking[-1])}."
            " Give 1 for the budget's own currency."
        )
        raise InputError(_at_first(table, used, lacking, text))
    home = home or next(iter(lacking), "")
    factors = {name: rates.get(name, 1.0) / rates.get(home, 1.0) for name in found}
    for column, names in used.items():
        usual = np.array([factors.get(name, 1.0) for name in names])
        is_own = is_rated & (names != "") & (names != home)
        table = table.but(column, table[column] * np.where(is_own, own, usual))
    how = [f"{name} times {factors[name]:.6g}" for name in bare if factors[name] != 1]
    how += ["each row's Exchange rate"] if np.any(is_rated & (own != 1)) else []
    goal = f"into {home}, which is taken as" if home else "into"
    text = f"Prices are converted {goal} the budget's currency: {listed(how, 8)}."
    return table, [Concern.ADJUSTED.caution(_at_first(table, used, found, text))] if how else []


def _at_first(table: Table, used: Currencies, names: Sequence[str], text: str) -> Problem:
    cells = ((column, np.flatnonzero(np.isin(used[column], names))) for column in used)
    return next(table.problem(c, int(records[0]), text) for c, records in cells if len(records))


def _unconverted(table: Table, used: Currencies, found: list[str], budget: str) -> list[Problem]:
    others = [name for name in found if name != (budget or found[0])]
    is_partial = any(((names == "") & table.given(column)).any() for column, names in used.items())
    if others:
        beside = "the budget" if budget else "those before it"
        both = f"{others[0]}, not {budget or found[0]}"
        finding = f"This price is in another currency than {beside} ({both})"
    elif found and is_partial and table.has(CURRENCY) and not budget:
        others, finding = list(found), f"This price is in {found[0]}, and others name no currency"
    else:
        return []
    text = f"{finding}, and nothing is converted. Give exchange rates, {_HOW.format(others[0])}."
    return [_at_first(table, used, others[:1], text)]
