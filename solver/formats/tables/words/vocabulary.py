"""The vocabulary of `vocabulary.toml`, and texts in the form in which it has them."""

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
    return {entry: name for name, text in groups.items() for entry in _entries(text)}


FILLER = frozenset(_entries(_ALL["filler"]))
ROLES = {
    entry: (role, rank, place)
    for role, ranks in _ALL["roles"].items()
    for rank, text in enumerate(ranks)
    for place, entry in enumerate(_entries(text))
    if entry
}
"""An entry that ends in * counts only with a unit of time, as in "machine hours"."""
FROM, TO, PER, MASS, TOTAL, PAGE, NO_DEADLINE = (
    frozenset(_entries(_ALL["lists"][name]))
    for name in ("from", "to", "per", "mass", "total", "page", "no_deadline")
)
ROW, COLUMN, OUTER, OF_TIMES = (
    frozenset(_entries(_ALL["lists"][name])) for name in ("row", "column", "outer", "of_times")
)
WORDS = {name: frozenset(_entries(text)) for name, text in _ALL["lists"].items()}
"""Each list, by its name."""
WORDS["closed"] = WORDS["completed"] | WORDS["cancelled"]
PRIORITIES = {word: int(weight) for word, weight in _by_entry(_ALL["priorities"]).items()}
TIME_UNITS = _by_entry(_ALL["time_units"])
MEASURES = _by_entry({name: about[2] for name, about in _ALL["measures"].items()})
SIZES: dict[str, tuple[str, float]] = {n: (a[0], a[1]) for n, a in _ALL["measures"].items()}
MONTHS = {
    name: number
    for number, text in enumerate(_ALL["dates"]["months"], start=1)
    for name in _entries(text)
}
IDLE_IN_DATES = frozenset(_entries(_ALL["dates"]["idle"]))


def fold(text: str) -> str:
    """Without case or accents."""
    if text.isascii():
        return text.lower()
    text = unicodedata.normalize("NFKD", text.casefold().translate(_LETTERS)).lower()
    return "".join(char for char in text if unicodedata.category(char) not in ("Mn", "Cf"))


def words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", fold(text))


def key(text: str) -> str:
    """Without case, accents, spaces or punctuation."""
    return "".join(words(text))


def singulars(word: str) -> list[str]:
    """What the word may be the plural of."""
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
    said = "yes" if text in ("✓", "✔") else key(text)
    return True if said in WORDS["yes"] else False if said in WORDS["no"] else None


def time_unit(word: str) -> str | None:
    """Where a unit of time is expected, m is minutes."""
    word = key(word)
    return "min" if word == "m" else TIME_UNITS.get(word)
