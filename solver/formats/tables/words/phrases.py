"""What a header, a title or a cell says in several words."""

import itertools
import re
from functools import lru_cache
from typing import NamedTuple

from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.vocabulary import FILLER, ROLES, TIME_UNITS, WORDS

_LONGEST = 300  # characters
_SETUP_WORDS = {"setup", "changeover", "cleaning", "preparation", "rust", "ruest", "omstellen"}


class Likeness(NamedTuple):
    """Of "same family" or "colour change"."""

    is_same: bool
    subject: str
    """Empty for a bare "other"."""


def split(text: str) -> list[str]:
    said = vocabulary.words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))
    return [{"dt": "date", "tm": "time"}.get(word, word) for word in said]


def says(text: str, kind: str) -> bool:
    """Has the text a word of this list of the vocabulary, perhaps numbered or in the plural?"""
    said = [word.rstrip("0123456789") or word for word in split(text[:_LONGEST])]
    said += [*map("".join, itertools.pairwise(said)), *(word.removesuffix("s") for word in said)]
    return not WORDS[kind].isdisjoint(said)


def bans(text: str) -> bool:
    """Like "Forbidden sequences" or "Must not be followed by"."""
    return says(text, "ban") or says(text, "forbidden")


def names(text: str, name: str) -> bool:
    """Has the text the words of the name, one after another?"""
    return spaced(name) in spaced(text)


@lru_cache(maxsize=1024)
def spaced(text: str) -> str:
    """Return the text's words, with a space before and after each."""
    return f" {' '.join(vocabulary.words(text))} "


def setup_words(text: str) -> list[str]:
    """With "set-up" as one word, and signs as words."""
    text = re.sub(r"(?i)\b(set|change)[- ](up|over)", r"\1\2", text.replace("_", " "))
    return split(re.sub(r"(?i)[+&]|\bw/(?!o)", " plus ", re.sub(r"(?i)\bw/o", "without", text)))


def is_setup(word: str) -> bool:
    forms = (word, *vocabulary.singulars(word)) if len(word) > 2 else ()
    return any(each in _SETUP_WORDS or ROLES.get(each, " ")[0] == "setup" for each in forms)


def includes_setup(text: str, cleaning: bool = False) -> bool:
    """Of a duration, like "incl. setup" or "setup + run". `cleaning` counts as a setup if true."""
    said = [word for word in setup_words(text[:_LONGEST]) if cleaning or word != "cleaning"]
    is_included = WORDS["including"].intersection(said) and WORDS["excluding"].isdisjoint(said)
    return bool(is_included) and any(map(is_setup, said))


def is_share(text: str) -> bool:
    """Of a setup, like "of which setup" or "setup (included in run time)"."""
    said = setup_words(text[:_LONGEST])
    is_named = said[:1] in (["davon"], ["thereof"], ["dont"]) or said[:2] == ["of", "which"]
    is_included = says(text, "included") and any(map(is_setup, said[:1]))
    return is_named or (is_included and WORDS["excluding"].isdisjoint(said))


def likeness(text: str) -> Likeness | None:
    said = setup_words(re.sub(r"(?<=\w{4})wechsel", " wechsel", text[:_LONGEST]))
    marks = WORDS["same"] | WORDS["other"]
    idle = FILLER | TIME_UNITS.keys() | {"time", "to", "if", "when", "but", "same", "co"}
    said = [word for word in said if word in marks or not (word in idle or is_setup(word))]
    same = [at for at, word in enumerate(said) if word in WORDS["same"]]
    nouns = [word for word in said if word not in marks]
    if len(nouns) == len(said) or len(nouns) > 3:
        return None
    if same:  # "other product of the same family" is about the family
        following = itertools.dropwhile(marks.__contains__, said[same[0] :])
        nouns = list(itertools.takewhile(lambda word: word not in marks, following)) or nouns
    subject = nouns[-1] if nouns else ""
    known = (each for each in (subject, *vocabulary.singulars(subject)) if each in ROLES)
    role, rank, _ = ROLES.get(subject := next(known, subject), ("", 0, 0))
    is_usual = role in ("family", "product") and rank < 2  # but "colour" names its own column
    return Likeness(bool(same), role if is_usual else subject)
