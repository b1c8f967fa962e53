"""Finds the units of time that a title or a note mentions, and which times they are for."""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.header_meaning import WEAK
from solver.formats.tables.words.phrases import split
from solver.formats.tables.words.vocabulary import ROLES
from solver.model.units import SECONDS

_CLAUSE = re.compile(r"[;|\n]|, (?=\S+ \S)|\s[-–—]\s|(?<=\w{4})\.\s|\s(?:and|und|et)\s(?!max)")
_BRACKETED = re.compile(r"[(\[{（]([^)\]}）]*)[)\]}）]")
_IN = ("in", "en", "em", "w", "v", "i", "в", "unit", "units", "einheit", "unite", "unidad", "uom")
# "10 minutes", "24-hour" and "kg/h" are amounts, and "time(s)" is a plural.
_AMOUNT = re.compile(r"\d[\s-]*[^\W\d_]+|\b(?:kg|t|l|m|pcs|stk)/\w+|'s\b|(?<=\w)\(s\)", re.I)
_COUNTS = ("few", "several", "some", "two", "an", "every", "after", "per", "pro", "par", "por")
_ALSO_WORDS = (
    *("tim", "ore", "ora", "second", "timer", "seg", "std", "hod", "dk", "mn", "sec", "hour"),
    "perc",
)
_COMPOUND = re.compile(r"(?:r(?:ü|ue?)st|wechsel|reinigungs|omstel)(minuten|stunden)", re.I)
_OTHER = ("lead", "shelf", "shift", "shifts", "age", "break", "breaks", "opening", "horizon")
_TIMES = {"setup", "duration", "due"}


class UnitMention(NamedTuple):
    """A unit of time that a text mentions, as in "Setups are in minutes"."""

    unit: str
    subject: str | None
    """The times meant: "setup", "duration", "due" or "other". None means the nearest table's."""
    is_sure: bool
    """Whether the word is plainly a unit, and not just a word in a sentence."""
    text: str


def find(text: str) -> list[UnitMention]:
    """Return each mention of a unit of time in a text."""
    return [
        UnitMention(unit, _subject(clause), is_sure, text)
        for clause in _CLAUSE.split(text)
        for unit, is_sure in _units(clause)
    ]


def unit_in(text: str) -> str | None:
    """Return the unit of time that a short text plainly gives, or None if it gives none or several.

    Example:
        >>> unit_in("from/to (min)")
        'min'
    """
    units = {mention.unit for mention in find(text) if mention.is_sure}
    return units.pop() if len(units) == 1 else None


def _units(clause: str) -> Iterator[tuple[str, bool]]:
    """Yield each unit of time in a clause, and whether the word is plainly used as a unit.

    Short words and words with other meanings, such as "h" and "second", count only in brackets or
    at the end of the clause.
    """
    clause = _COMPOUND.sub(r"setup \1", _AMOUNT.sub(" 0 ", clause))
    words = split(clause)
    rest = [word for word in words if not vocabulary.time_unit(word) and word not in _IN]
    is_timed = not rest or bool(
        _roles(rest, WEAK) & _TIMES or vocabulary.OF_TIMES.intersection(rest)
    )
    bracketed = {vocabulary.key(part) for part in _BRACKETED.findall(clause)}
    for at, word in enumerate(words):
        unit = vocabulary.time_unit(word)
        before = words[at - 1] if at else ""
        if unit not in SECONDS or before in _COUNTS or (word == "min" and "max" in words):
            continue
        is_last = at == len(words) - 1
        is_marked = word in bracketed or before in _IN
        leads = at == 0 and len(word) > 4  # "Minutes to change", but not "Min. setup"
        if word == "std" and "standard" in words:
            continue
        if len(word) == 1 or word in _ALSO_WORDS or unit == "day":
            is_suffix = clause.lower().endswith((f"_{word}", f"/ {word}")) or words == ["h"]
            is_plain = word in bracketed or (is_last and (is_marked or is_suffix))
            if is_plain and (is_timed or word in ("h", "sec", "mn", "dk", "hod")):
                yield unit, True
        elif is_marked or (is_timed and len(words) <= 5 and (is_last or leads)):
            yield unit, True
        elif (len(word) > 4 and word not in ("minute", "stunde")) or (is_timed and at > 0):
            yield unit, False


def _roles(words: list[str], worst: int) -> set[str]:
    """Return the roles that words or pairs of words name, with a rank of `worst` or better."""
    entries = [*map("".join, itertools.pairwise(words)), *words]
    entries += [stem for entry in entries for stem in (entry.removesuffix("s"), entry[:-2])]
    return {ROLES[e][0] for e in entries if len(e) > 2 and e in ROLES and ROLES[e][1] <= worst}


def _subject(clause: str) -> str | None:
    """Return which times a clause is about: "setup", "due", "other", "duration" or None."""
    words = split(clause)
    roles = _roles([word for word in words if word not in ("needed", "required")], WEAK - 1)
    if roles & {"rate", "cycle_time"} or set(words).intersection(_OTHER):
        roles.add("other")
    if "setup" in roles:
        return None if "duration" in roles and "duration" not in words else "setup"
    return next((role for role in ("due", "other", "duration") if role in roles), None)
