"""Recognises phrases of several words in a header, a title or a cell."""

import itertools
import re
from functools import lru_cache
from typing import NamedTuple

from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.vocabulary import FILLER, ROLES, TIME_UNITS, WORDS

_LONGEST = 300  # characters
_SETUP_WORDS = {"setup", "changeover", "cleaning", "preparation", "rust", "ruest", "omstellen"}


class Likeness(NamedTuple):
    """How a job compares with the one before it, as in "same family" or "colour change"."""

    is_same: bool
    subject: str
    """What is compared, such as "family" or "colour". It is empty for a bare "other"."""


def split(text: str) -> list[str]:
    """Return a text's words in lower case, with camel case split and "dt" and "tm" written out."""
    words = vocabulary.words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))
    return [{"dt": "date", "tm": "time"}.get(word, word) for word in words]


def says(text: str, kind: str) -> bool:
    """Return whether a text has a word from the vocabulary's list named `kind`.

    The word may be numbered, in the plural, or written as two words.

    Example:
        >>> says("Press 2", "equipment")
        True
    """
    words = [word.rstrip("0123456789") or word for word in split(text[:_LONGEST])]
    words += [*map("".join, itertools.pairwise(words)), *(word.removesuffix("s") for word in words)]
    return not WORDS[kind].isdisjoint(words)


def is_money(text: str) -> bool:
    """Return whether a text names a cost or a currency."""
    return says(text, "money") or re.search("[$€£¥₹]", text) is not None


def bans(text: str) -> bool:
    """Return whether a text forbids something, as "Forbidden" or "Must not follow" does."""
    return says(text, "ban") or says(text, "forbidden")


def contains_name(text: str, name: str) -> bool:
    """Return whether a text contains the words of a name, one after another."""
    return spaced(name) in spaced(text)


@lru_cache(maxsize=1024)
def spaced(text: str) -> str:
    """Return the text's words, with a space before and after each."""
    return f" {' '.join(vocabulary.words(text))} "


def setup_words(text: str) -> list[str]:
    """Split a text into words, with "set-up" as one word and signs like + and w/o written out."""
    text = re.sub(r"(?i)\b(set|change)[- ](up|over)", r"\1\2", text.replace("_", " "))
    return split(re.sub(r"(?i)[+&]|\bw/(?!o)", " plus ", re.sub(r"(?i)\bw/o", "without", text)))


def is_setup(word: str) -> bool:
    """Return whether a word means a setup or a changeover, in the singular or the plural."""
    forms = (word, *vocabulary.singulars(word)) if len(word) > 2 else ()
    return any(each in _SETUP_WORDS or ROLES.get(each, " ")[0] == "setup" for each in forms)


def includes_setup(text: str, cleaning: bool = False) -> bool:
    """Return whether a text says that a duration includes the setup, as "incl. setup" does.

    If `cleaning` is true, "incl. cleaning" counts too.
    """
    words = [word for word in setup_words(text[:_LONGEST]) if cleaning or word != "cleaning"]
    is_included = WORDS["including"].intersection(words) and WORDS["excluding"].isdisjoint(words)
    return bool(is_included) and any(map(is_setup, words))


def is_part_of_duration(text: str) -> bool:
    """Return whether a setup's header says that it is part of the duration: "of which setup"."""
    words = setup_words(text[:_LONGEST])
    is_named = words[:1] in (["davon"], ["thereof"], ["dont"]) or words[:2] == ["of", "which"]
    is_included = says(text, "included") and any(map(is_setup, words[:1]))
    return is_named or (is_included and WORDS["excluding"].isdisjoint(words))


def likeness(text: str) -> Likeness | None:
    """Return the comparison that a text like "same family" or "colour change" makes, or None.

    Example:
        >>> likeness("Setup for other family")
        Likeness(is_same=False, subject='family')
    """
    words = setup_words(re.sub(r"(?<=\w{4})wechsel", " wechsel", text[:_LONGEST]))
    comparing = WORDS["same"] | WORDS["other"]
    ignored = FILLER | TIME_UNITS.keys() | {"time", "to", "if", "when", "but", "same", "co"}
    words = [word for word in words if word in comparing or not (word in ignored or is_setup(word))]
    same = [at for at, word in enumerate(words) if word in WORDS["same"]]
    nouns = [word for word in words if word not in comparing]
    if len(nouns) == len(words) or len(nouns) > 3:
        return None
    if same:  # "other product of the same family" is about the family
        following = itertools.dropwhile(comparing.__contains__, words[same[0] :])
        nouns = list(itertools.takewhile(lambda word: word not in comparing, following)) or nouns
    subject = nouns[-1] if nouns else ""
    known = (each for each in (subject, *vocabulary.singulars(subject)) if each in ROLES)
    role, rank, _ = ROLES.get(subject := next(known, subject), ("", 0, 0))
    is_usual = role in ("family", "product") and rank < 2  # but "colour" names its own column
    return Likeness(bool(same), role if is_usual else subject)
