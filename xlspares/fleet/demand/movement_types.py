"""These rules say which rows of a stores system's movement log are demand, and with what sign."""

import collections
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from xlspares.cautions import Concern
from xlspares.errors import InputError
from xlspares.models.arrays import Bools, Floats
from xlspares.tables.schema import Column, Numbers, Texts, names_in
from xlspares.tables.settings.reading_settings import ISSUE_TYPES
from xlspares.tables.table import Settings, Table
from xlspares.tables.text.languages import in_english, normalised
from xlspares.tables.text.phrases import counted, listed

QUANTITY = Column[Numbers](
    label="Quantity",
    kind="number",
    help="Units removed. Blank means 1, and a return is negative.",
    aliases=names_in(
        "Quantity removed, Quantity issued, Quantity used, Used, Issued, Removals, Units, Demand,"
        " Count"
    ),
    fallbacks=names_in(
        "Quantity out, Out, Issue, Issues, Issue quantity, Issued quantity, Usage, Consumption,"
        " Consumed, Quantity consumed, Demand quantity, Usage quantity, Movement quantity,"
        " Transaction quantity, Trans quantity, Quantity in UnE, Quantity in unit of entry,"
        " Quantity change"
    ),
    suspects=r".",
    minimum=-1e9,
    blank=1.0,
)
_TYPE = Column[Texts](
    label="Movement type",
    kind="text",
    help="Only issues are demand, less their returns. Receipts and transfers are left out.",
    aliases=names_in(
        "MvT, Mvt type, Mvmt type, Move type, Mov type, Movement, Movement code, BWART,"
        " Transaction type, Trans type, Txn type, Trx type, Transaction code, Movement type text,"
        " Transaction, Entry type, In/out, Direction, Debit/credit, Debit/credit ind, D/C, SHKZG,"
        " Issue type"
    ),
    fallbacks=("Type", "Action", "Activity", "Event", "Operation", "Document type", "Doc type"),
    suspects=r"movement|\bmvt|\b(trans|txn|trx|transaction).?(type|kind|desc)|debit|credit"
    r"|^(from|to)$|destination",
    innocents=r"date|\b(no|number|id)\b",
    is_aside=True,
)
_RECEIVED = Column[Numbers](
    label="Received",
    kind="number",
    help="Units that came in, for a log that has them apart. They are not demand.",
    aliases=names_in("Quantity received, Quantity in, In, Receipt, Receipts, Receipt quantity"),
    has_vague_aliases=True,
    is_aside=True,
    minimum=-1e9,
    blank=0.0,
)
COLUMNS = (QUANTITY, _TYPE, _RECEIVED)
_CANCELLED = re.compile(r"(is )?(cancell?ed|void(ed)?|reversed|deleted|draft|rejected)\??")

Kind = Literal["issue", "return", "other", ""]
# SAP's issues to a cost centre, project, sales order, asset, order or network, and to a customer.
# The next number reverses each.
_SAP_ISSUES = frozenset({201, 221, 231, 241, 251, 261, 281, 291, 601})
_WORDS: Sequence[tuple[Kind, str]] = (
    (
        "other",
        r"transf|\btf\b|\btrf|xfer|adjust|\badj\b|count|stock.?take|inventory|scrap|write.?off",
    ),
    ("other", r"vendor|supplier|purchas|\bpo\b|opening|balance|dispos|return.* repair"),
    ("return", r"return|revers|cancel|^re\b|^ret$|^rtn$"),
    (
        "other",
        r"recei|\bgr\b|\bgrn\b|^rec$|^rcv|^rcp?t|^in$|/in/|inbound|incoming|^[rs+]$|debit|^install",
    ),
    ("issue", r"issu|^iss$|\bgi\b|consum|usage|^used?$|remov|withdraw|demand|^pick|^sales?$"),
    ("issue", r"^out$|/out/|customer|outbound|outgoing|^stock out$|^[ih-]$|credit"),
)
_SIGNS = {"negative": -1.0, "positive": 1.0}
_REMEDY = "List the types that are demand under Issue types (--issue-types)."


def kind_of(text: str) -> Kind:
    """Return what a movement's code or name does to demand, or "" if that is not known.

    >>> [kind_of(t) for t in ("261", "262", "101", "Warenausgang", "Return to vendor", "Z61")]
    ['issue', 'return', 'other', 'issue', 'other', '']
    """
    if found := re.match(r"([1-7][0-9]{2})\b", text):
        code = int(found[1])
        return "issue" if code in _SAP_ISSUES else "return" if code - 1 in _SAP_ISSUES else "other"
    forms = normalised(text).replace("_", " "), in_english(text)
    return next((kind for kind, words in _WORDS for form in forms if re.search(words, form)), "")


def issues_only(log: Table, settings: Settings) -> Table:
    """Make issues positive quantities, their returns negative ones, and the rest 0."""
    said = [
        normalised(word) for text in settings[ISSUE_TYPES] or () for word in re.split("[;,]", text)
    ]
    sign = next((_SIGNS[word] for word in said if word in _SIGNS), None)
    chosen = [word for word in said if word and word not in _SIGNS]
    quantity = log[QUANTITY]
    if log.has(_RECEIVED):
        quantity = np.where(log.given(QUANTITY), quantity, 1.0 * (log[_RECEIVED] == 0))
    log = log if log.has(_TYPE) else _typed_by_content(log)
    log, quantity = _without_cancelled(log, quantity)
    if chosen and not log.has(_TYPE):
        text = (
            'The log has no Movement type. Head that column so, or use --column "Movement type=..".'
        )
        raise InputError(settings.problem(ISSUE_TYPES, text))
    kinds = {text: _kind(text, chosen) for text in dict.fromkeys(log[_TYPE])}
    is_vague = log.header(_TYPE).casefold() in map(str.casefold, _TYPE.fallbacks)
    if not log.has(_TYPE) or (is_vague and not chosen and not any(kinds.values())):
        return _by_sign(log, quantity, sign)
    return _by_type(log, quantity, sign, kinds)


def _typed_by_content(log: Table) -> Table:
    """Take as the type a column under any header that nearly always says issue or receipt."""
    for column, header in log.unused_headers.items():
        texts = log.texts(column)
        sample = [kind_of(text) if not text.isdecimal() else "" for text in texts[:2000]]
        if {"issue", "other"} <= set(sample) and sample.count("") <= 0.2 * len(sample):
            log = replace(log, places={**log.places, _TYPE.key: column})
            log = replace(log, headers={**log.headers, _TYPE.key: header})
            text = (
                f'"{header}" is read as {_TYPE.label}, since it names issues and other movements.'
            )
            types = np.array(texts, dtype=object)
            return log.but(_TYPE, types).warning(
                Concern.ASSUMED.caution(log.problem(_TYPE, 0, text))
            )
    return log


def _without_cancelled(log: Table, quantity: Floats) -> tuple[Table, Floats]:
    """Zero the cancelled rows. One marked as reversed stays if the log has reversals to net it."""
    has_reversals = any(kind_of(text) == "return" for text in set(log[_TYPE]))
    for column, header in log.unused_headers.items():
        texts, is_flag = log.texts(column), bool(_CANCELLED.fullmatch(in_english(header)))
        marks = {text: in_english(header if is_flag else text) for text in set(texts)}
        void = {t for t, mark in marks.items() if _CANCELLED.fullmatch(mark)}
        void -= {t for t in void if in_english(t) in ("", "0", "n", "no", "false", "-")}
        void -= {t for t in void if has_reversals and "reversed" in marks[t]}
        if void:
            is_void = np.array([text in void for text in texts])
            text = f'Left out {counted(is_void.sum(), "row")} that "{header}" marks as cancelled.'
            log = replace(log, places={**log.places, header: column})
            first = log.grid.problem(log.rows[int(is_void.argmax())], column, text)
            log = log.warning(Concern.ADJUSTED.caution(first))
            quantity = np.where(is_void, 0.0, quantity)
    return log, quantity


def _kind(text: str, chosen: Sequence[str]) -> Kind:
    """The user's own list decides what an issue is, and then only its own reversals count."""
    if not chosen:
        return kind_of(text)
    if normalised(text) in chosen:
        return "issue"
    is_code = text.isdecimal()
    is_reversal = str(int(text) - 1) in chosen if is_code else kind_of(text) == "return"
    return "return" if is_reversal else "other"


def _by_type(log: Table, quantity: Floats, sign: float | None, kinds: dict[str, Kind]) -> Table:
    types = log[_TYPE]
    kind = np.array([kinds[text] for text in types])

    def named(which: Bools) -> str:
        counts = collections.Counter(text or "blank" for text in types[which])
        return listed((f"{text} ({counted(n, 'row')})" for text, n in counts.most_common()), 8)

    is_issue, is_return, is_unknown = kind == "issue", kind == "return", kind == ""
    if not is_issue.any():
        text = f"No movement is known to be an issue. The types are {named(~is_issue)}. {_REMEDY}"
        raise InputError(log.problem(_TYPE, 0, text))
    sign = sign or (-1.0 if np.sign(quantity[is_issue]).sum() < 0 else 1.0)
    signed = np.select([is_issue, is_return], [sign * quantity, -np.abs(quantity)], 0.0)
    said = {"Demand is": is_issue, "Returns are": is_return, "Left out:": kind == "other"}
    text = " ".join(f"{lead} {named(which)}." for lead, which in said.items() if which.any())
    if np.any(kind == "other"):
        log = log.warning(Concern.ADJUSTED.caution(log.problem(_TYPE, 0, text)))
    if is_unknown.any():
        unknown = f"Left out, since it is not known whether they are issues: {named(is_unknown)}."
        first = log.problem(_TYPE, is_unknown.argmax(), f"{unknown} {_REMEDY}")
        log = log.warning(Concern.LEFT_OUT.caution(first))
    return log.but(QUANTITY, signed).noting(text)


def _by_sign(log: Table, quantity: Floats, sign: float | None) -> Table:
    """Tell issues by their sign. Returns are few, so the commoner sign is that of the issues."""
    out, into = np.flatnonzero(quantity < 0), np.flatnonzero(quantity > 0)
    option = "Set Issue types to {} (--issue-types) if that is wrong."
    if sign == -1 or (sign is None and len(out) > len(into)):
        text = "Negative quantities are taken as issues"
        text += f", and {counted(len(into), 'positive row')} as receipts." if len(into) else "."
        if not sign:
            first = log.problem(QUANTITY, out[0], f"{text} {option.format('positive')}")
            log = log.warning(Concern.ASSUMED.caution(first))
        return log.but(QUANTITY, np.maximum(-quantity, 0.0)).noting(text)
    log = log.but(QUANTITY, quantity)
    if sign is None and 4 * len(out) > len(into):
        text = "Many quantities are negative, but issues are taken to be the positive ones."
        first = log.problem(QUANTITY, out[0], f"{text} {option.format('negative')}")
        return log.warning(Concern.ASSUMED.caution(first))
    return log
