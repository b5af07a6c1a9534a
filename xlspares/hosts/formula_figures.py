"""This finds the planner, and the figures, that a formula's arguments name."""

import difflib
import re
from collections.abc import Iterable, Iterator, Sequence

from xlspares.errors import InputError
from xlspares.planners import all_planners
from xlspares.planners.core.declaration import Planner
from xlspares.planners.core.report import Figure, Report
from xlspares.planners.core.results import plain
from xlspares.tables.grid import Cell, quoted, text_of
from xlspares.tables.text.header_names import canonical, plain_name


def named_planner(name: str) -> Planner:
    """Return the planner that has this command or title."""
    for planner in all_planners().values():
        if canonical(name) in (canonical(planner.name), canonical(planner.title)):
            return planner
    raise InputError(f"There is no planner {quoted(name)}. {hint_for(name, all_planners())}")


def named_figures(report: Report, cells: Sequence[Cell]) -> list[Figure]:
    """Return the figures that the cells name by key or label. A cell may name several."""
    labelled = [figure for figure in report.figures if figure.label]
    known = {canonical(plain_name(figure.label)): figure for figure in labelled}
    known |= {canonical(figure.label): figure for figure in labelled}
    known |= {canonical(figure.key): figure for figure in report.figures}
    with_commas = {canonical(figure.label) for figure in labelled if "," in figure.label}

    def read(pieces: list[str]) -> Iterator[Figure]:
        while pieces:
            name = pieces.pop(0)
            # A label may have a comma of its own.
            if pieces and canonical(f"{name} {pieces[0]}") in with_commas:
                name = f"{name} {pieces.pop(0)}"
            # Keys hold no spaces, so a list of them needs no commas.
            keys = [canonical(name)] if canonical(name) in known else map(canonical, name.split())
            for key in keys:
                if key not in known:
                    hint = hint_for(name, [figure.key for figure in report.figures])
                    raise InputError(f"{report.title} has no figure {quoted(name)}. {hint}")
                yield known[key]

    lists = ([piece.strip() for piece in re.split(r"[,;|]", text_of(cell))] for cell in cells)
    figures = [figure for pieces in lists for figure in read(list(filter(None, pieces)))]
    if not figures:
        raise InputError('Name the figures to give, as in "cost, availability".')
    return figures


def lone_value(report: Report, figure: Figure) -> Cell:
    """Return a figure for other formulas to use. A blank, or one of a failed plan, is refused."""
    if report.infeasible and figure.key != "status":
        raise InputError(report.notice or report.headline[0])
    if (value := plain(figure.value)) is None:
        remedy = (
            "It needs the number of aircraft."
            if "availability" in figure.key and report.summary.get("availability") is None
            else "Leave out the last argument to see the figures that it has."
        )
        raise InputError(f"This plan has no value for {quoted(figure.key)}. {remedy}")
    return value


def hint_for(name: str, known: Iterable[str], otherwise: str = "") -> str:
    close = difflib.get_close_matches(name.lower(), known, n=1)
    otherwise = otherwise or f"There are {', '.join(known)}."
    return f'Did you mean "{close[0]}"?' if close else otherwise
