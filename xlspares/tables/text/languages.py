"""This puts headers and labels from other languages into English, by the table in words.csv.

A row gives an English phrase and its spellings, with `;` between them. The words of the first row
are dropped. English is always tried first, so a foreign word may be spelt like an English one.
"""

import csv
import functools
import re
import unicodedata
from pathlib import Path

_WORD = re.compile(r"[^\W_]+")
_LONGEST_PHRASE = 5
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


def normalised(text: str) -> str:
    """Return the text in lower case with no accents, and split where a capital starts a word.

    >>> normalised("CoûtUnitaire"), normalised("Nº pieza"), normalised("N° pièce")
    ('cout unitaire', 'no pieza', 'no piece')
    """
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", re.sub(r"(?<=\b[Nn])\.?[°º]", "o ", text))
        text = "".join(c for c in letters if not unicodedata.combining(c))
    return " ".join(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold().split())


@functools.cache
def _phrases() -> dict[tuple[str, ...], str]:
    lines = Path(__file__).with_name("words.csv").read_text("utf-8").splitlines()
    phrases: dict[tuple[str, ...], str] = {}
    for english, *cells in csv.reader(lines[1:]):
        for spelling in {s for cell in cells if cell for s in cell.split("; ")}:
            for form in {spelling, spelling.translate(_UMLAUTS)}:
                phrases.setdefault(tuple(normalised(form).split()), english)
    return phrases


@functools.lru_cache(maxsize=4096)
def in_english(text: str) -> str:
    """Return the normalised text with each known phrase translated. Signs and brackets stay.

    >>> in_english("Délai de livraison (jours)"), in_english("Harga seunit"), in_english("Torque")
    ('lead time (days)', 'unit price', 'torque')
    """
    return "".join(map(_translated, re.split(r"([()\[\]/])", normalised(text))))


def _translated(text: str) -> str:
    found, phrases = list(_WORD.finditer(text)), _phrases()
    words = tuple(word[0] for word in found)
    pieces: list[str] = []
    done = at = 0
    while at < len(words):
        ends = range(min(at + _LONGEST_PHRASE, len(words)), at, -1)
        end = next((end for end in ends if words[at:end] in phrases), 0)
        if end:
            pieces += text[done : found[at].start()], phrases[words[at:end]]
            done = found[end - 1].end()
        at = end or at + 1
    return "".join(pieces) + text[done:]


def spellings_of(*english: str) -> list[str]:
    """Return these phrases, and all that are translated as one of them."""
    return [*english, *(" ".join(words) for words, new in _phrases().items() if new in english)]
