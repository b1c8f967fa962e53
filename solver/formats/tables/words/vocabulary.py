"""Loads the words of `vocabulary.toml`, and brings texts into the form that they have there."""

import re
import tomllib
import unicodedata
from collections.abc import Mapping
from pathlib import Path

_ALL = tomllib.loads(Path(__file__).with_name("vocabulary.toml").read_text(encoding="utf-8"))
_LETTERS = str.maketrans({"ł": "l", "ø": "o", "æ": "ae", "đ": "d", "º": "o", "°": "o"})


def _entries(text: str) -> list[str]:
    return [entry.strip() for entry in text.split(",")]


def _by_entry(groups: Mapping[str, str]) -> dict[str, str]:
    """Turn comma-separated entries by group name into the group's name by entry."""
    return {entry: name for name, text in groups.items() for entry in _entries(text)}


FILLER = frozenset(_entries(_ALL["filler"]))
ROLES = {
    entry: (role, rank, place)
    for role, ranks in _ALL["roles"].items()
    for rank, text in enumerate(ranks)
    for place, entry in enumerate(_entries(text))
    if entry
}
"""The role, rank and position of each header word.

An entry that ends in * counts only beside a unit of time, as in "machine hours".
"""
FROM, TO, PER, MASS, TOTAL, PAGE, NO_DEADLINE = (
    frozenset(_entries(_ALL["lists"][name]))
    for name in ("from", "to", "per", "mass", "total", "page", "no_deadline")
)
ROW, COLUMN, OUTER, OF_TIMES = (
    frozenset(_entries(_ALL["lists"][name])) for name in ("row", "column", "outer", "of_times")
)
WORDS = {name: frozenset(_entries(text)) for name, text in _ALL["lists"].items()}
"""Each list of words, by its name."""
WORDS["closed"] = WORDS["completed"] | WORDS["cancelled"]
PRIORITIES = {word: int(weight) for word, weight in _by_entry(_ALL["priorities"]).items()}
TIME_UNITS = _by_entry(_ALL["time_units"])
MEASURES = _by_entry({name: about[2] for name, about in _ALL["measures"].items()})
SIZES: dict[str, tuple[str, float]] = {n: (a[0], a[1]) for n, a in _ALL["measures"].items()}
"""What each measure measures, such as "mass", and its size beside the others of that kind."""
MONTHS = {
    name: number
    for number, text in enumerate(_ALL["dates"]["months"], start=1)
    for name in _entries(text)
}
IDLE_IN_DATES = frozenset(_entries(_ALL["dates"]["idle"]))


def fold(text: str) -> str:
    """Return a text in lower case and without accents."""
    if text.isascii():
        return text.lower()
    text = unicodedata.normalize("NFKD", text.casefold().translate(_LETTERS)).lower()
    return "".join(char for char in text if unicodedata.category(char) not in ("Mn", "Cf"))


def words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", fold(text))


def key(text: str) -> str:
    """Return a text without case, accents, spaces or punctuation, for comparing it with others.

    Example:
        >>> key("Rüst-Zeit")
        'rustzeit'
    """
    return "".join(words(text))


def singulars(word: str) -> list[str]:
    """Return each word of which this one could be the plural, in any known language."""
    endings: tuple[tuple[str, str], ...] = (
        ("s", ""),
        ("ies", "y"),
        ("es", ""),
        ("en", ""),
        ("n", ""),
        ("er", ""),
    )
    endings += (("e", ""), ("e", "a"), ("i", "e"), ("i", "o"))
    stems = (word.removesuffix(end) + stem for end, stem in endings if word.endswith(end))
    return [stem for stem in stems if len(stem) > 2]


def yes_or_no(text: str) -> bool | None:
    """Return True for a text that means yes, False for one that means no, and otherwise None."""
    word = "yes" if text in ("✓", "✔") else key(text)
    return True if word in WORDS["yes"] else False if word in WORDS["no"] else None


def measure(cell: str) -> str | None:
    """Return the measure that a cell names, or None. In a cell, "TO" is SAP's code for tonnes."""
    return "t" if key(cell) == "to" else MEASURES.get(key(cell))


def time_unit(word: str) -> str | None:
    """Return the unit of time that a word names, or None.

    "m" means minutes here, and not metres.
    """
    word = key(word)
    return "min" if word == "m" else TIME_UNITS.get(word)
