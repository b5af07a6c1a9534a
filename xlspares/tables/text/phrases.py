"""These functions put counts and lists of names into the words of a message."""

from collections.abc import Iterable


def listed(names: Iterable[object], most: int = 5) -> str:
    """Join some names for a sentence, and count the rest.

    >>> listed("ab"), listed("abcdefg", most=3)
    ('a and b', 'a, b, c and 4 more')
    """
    words = [str(name) for name in names]
    if len(words) > most:
        words[most:] = [f"{len(words) - most:,} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def counted(number: float, noun: str, plural: str = "") -> str:
    """Return a number with its noun.

    >>> counted(1, "part"), counted(1200, "part"), counted(2, "assembly", "assemblies")
    ('1 part', '1,200 parts', '2 assemblies')
    """
    return f"{number:,.0f} {noun if number == 1 else plural or noun + 's'}"
