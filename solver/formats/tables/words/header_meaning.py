"""Finds what a column's header says: a role, a unit of time and a measure such as kg."""

import re
from functools import lru_cache
from typing import NamedTuple

from solver.formats.tables.words import phrases, vocabulary
from solver.formats.tables.words.phrases import is_setup, says, split
from solver.formats.tables.words.vocabulary import FILLER, MEASURES, ROLES, TIME_UNITS, WORDS
from solver.model.job_fields import FIELDS

WEAK = 2  # the worst rank: that of a word that may well mean something else
_LONGEST = 80  # characters
_BRACKETS = re.compile(r"[(\[{<]([^)\]}>]*)[)\]}>]")
_DATE_FORMAT = re.compile(r"\b([dtjg]{1,2}|mm?)[./-](?:[dtjg]{1,2}|mm?)[./-][yja]{1,4}\b", re.I)
_TIMED = ("cycle_time", *(field.column for field in FIELDS if field.is_time))
_LEADING = TIME_UNITS.keys() - FILLER
_SHORT_RATE = re.compile(r"[upb]p[hm]")  # like "pph", for pieces per hour
_EARLIEST = re.compile(r"(?i)^min(?:imum)?[\W_]*(?=start|begin)")
_LATEST = re.compile(r"(?i)^max(?:imum)?[\W_]*(?=end|finish|complet|start)")
_JOINED_RATE = re.compile(r"(kg|lbs?|t|l|m|pcs|units)(?:per|p)?(hour|hr|h|min)|(m)p(m)")


class HeaderMeaning(NamedTuple):
    """What a column's header says about the column."""

    role: str | None = None
    """A role of the orders table, or "from", "to", "mass" or "constraint" (unsupported rule)."""
    rank: int = 0
    """How clearly the header names the role, from 0, which is best, to `WEAK`."""
    position: int = 0
    """The word's position in the vocabulary. Of two headers of one rank, the lower one wins."""
    unit: str | None = None
    """The unit of time."""
    measure: str | None = None
    """The unit of a quantity, such as "kg"."""
    lot: int = 1
    """The number of pieces that a cycle time is for, such as 1000 in "hours per 1000"."""


def meaning(header: str) -> HeaderMeaning:
    """Return the role, unit and measure that a header names. A very long header names none.

    Example:
        >>> run_time = meaning("Run time (min)")
        >>> run_time.role, run_time.unit
        ('duration', 'min')
    """
    return _meaning(header) if len(header) <= _LONGEST else HeaderMeaning()


def date_order_in(header: str) -> str | None:
    """Return "day-first" or "month-first" for a header like "Due (dd/mm/yyyy)", or None."""
    match = _DATE_FORMAT.search(header)
    return match and ("month-first" if match[1][0] in "mM" else "day-first")


@lru_cache(maxsize=4096)
def _meaning(header: str) -> HeaderMeaning:
    """Return a header's meaning, with care for headers that name a setup and something else.

    "Run time incl. setup" is a duration, and "Setup incl. cleaning" is a setup. All other headers
    go to `_plain_meaning`.
    """
    header = _LATEST.sub("latest ", _EARLIEST.sub("earliest ", header))
    words = phrases.setup_words(header)
    links = (WORDS["including"] | WORDS["excluding"]) - FILLER
    if not (any(map(is_setup, words)) and links.intersection(words)):
        plain = _plain_meaning(header)
        is_timeless = plain.role in (*_TIMED, "rate", "quantity") and plain.unit is None
        return HeaderMeaning() if is_timeless and phrases.is_money(header) else plain
    # The first words say whether the column holds the setup or the duration.
    unit = next(filter(None, (TIME_UNITS.get(word) for word in words if word not in FILLER)), None)
    rest = [word for word in words if not (word in links or is_setup(word) or word in TIME_UNITS)]
    is_sum = bool({"plus", "and", "und"}.intersection(words)) and says(" ".join(rest), "run")
    if phrases.is_part_of_duration(header) or (is_setup(words[0]) and not is_sum):
        return (
            HeaderMeaning("setup", 1, 0, unit)
            if not says(header, "not_assigned")
            else HeaderMeaning()
        )
    rest = list(dict.fromkeys(rest))
    forms = (rest, [word for word in rest if word != "time"], [*rest, "time"])
    entry = next(filter(None, (_look_up(form, timed=bool(unit)) for form in forms)), None)
    if not (is_sum or (entry and entry[0] == "duration") or (unit and not entry)):
        return _plain_meaning(header)
    # A duration that includes the setup ranks lower, so that a column without it wins.
    return HeaderMeaning("duration", WEAK if phrases.includes_setup(header) else 1, 0, unit)


def _plain_meaning(header: str) -> HeaderMeaning:
    """Return a header's meaning from the vocabulary, after taking off its unit or measure.

    If the words alone name no role, the unit may: "Hours" is a duration and "kg" a quantity.
    """
    if (exact_entry := ROLES.get(vocabulary.key(header))) and not _BRACKETS.search(header):
        return HeaderMeaning(*exact_entry)
    header = _DATE_FORMAT.sub(" ", header)
    if ratio := _ratio_meaning(header):
        return ratio
    unit_words = [word for part in _BRACKETS.findall(header) for word in split(part)]
    main = split(_BRACKETS.sub(" ", header))
    # The unit is the last word, or the first, as in "hours required".
    ends = [at for at in (-1, 0) if main and (main[at] in TIME_UNITS or main[at] in MEASURES)]
    entry = _look_up(main, timed=any(map(vocabulary.time_unit, unit_words)))
    if ends and (entry is None or (ends[0] == -1 and main[-1] != "l") or main[0] in _LEADING):
        word = main[ends[0]]
        rest = main[:-1] if ends[0] else main[1:]
        shorter = _look_up(rest, timed=word in TIME_UNITS)
        if shorter or entry is None:
            unit_words, main, entry = [word, *unit_words], rest, shorter
    unit = next(filter(None, map(TIME_UNITS.get, unit_words)), None)
    measure = next(filter(None, map(MEASURES.get, unit_words)), None)
    role, rank, position = entry or (None, 0, 0)
    if main[-1:] == ["length"] and measure == "m":
        role, rank = "quantity", WEAK
    if role in _TIMED and unit is None and (measure == "m" or unit_words[1:2] == ["ss"]):
        unit, measure = "min", None
    if role in _TIMED and unit is None and unit_words[:2] == ["hh", "mm"]:
        unit = "h"
    if role == "machine" and unit and len(unit_words[0]) > 1:  # "ore macchina" means machine hours
        role, rank = "duration", 1
    is_bare = role in (None, "job") and set(main) <= FILLER
    if unit and role == "due" and main in (["required"], ["needed"]):
        role, rank = "duration", 1
    elif unit and is_bare and (len(unit_words[0]) > 1 or unit_words[0] == "h"):
        role, rank = ("duration", WEAK) if unit in ("s", "min", "h", "day") else (None, 0)
    elif measure and is_bare and len(unit_words[0]) > 1 and role is None:
        role, rank = "quantity", WEAK
    elif _is_mass(role, measure, [*main, *unit_words]):
        role, rank = "mass", WEAK
    elif (role is None or role == "due") and (hard := _hard_limit_role(main, unit_words, role)):
        role, rank = hard, 1
    elif role is None and _is_arrival(header):
        role, rank = "release", WEAK
    elif role is None:
        role, rank = _direction(split(header))
    return HeaderMeaning(role, rank, position, unit, measure)


def _is_arrival(header: str) -> bool:
    """Return whether a header says when material arrives, as "Fabric ETA" or "Mat. avail." does."""
    phrase = re.sub(
        r"^(material|rohstoff|werkzeug)|(?=datum|termin)", r"\1 ", " ".join(split(header))
    )
    return says(phrase.replace("keits ", "keit "), "arrival") and says(phrase, "material")


def _hard_limit_role(main: list[str], asides: list[str], role: str | None) -> str | None:
    """Return "hard_deadline" for the words of a header like "Must ship by" or "Deadline (hard)".

    Return "constraint" for a latest start, which antplan does not support, and None for any other
    header. `main` has the words outside brackets, and `asides` those within.
    """
    phrase = " ".join([*main, *asides])
    if not says(phrase, "hard"):
        return None
    if says(phrase, "begin"):
        return "constraint"
    rest = [word for word in main if word not in {*WORDS["hard"], "be", "by", "drop", "dead"}]
    rest = [word for word in rest if word not in ("possible", "allowed", "au", "plus", "mas")]
    is_finish = bool(rest) and set(rest) <= WORDS["finish"] | FILLER
    is_due = role == "due" or (_look_up(rest, timed=False) or " ")[0] == "due"
    return "hard_deadline" if is_due or (is_finish and not set(rest) <= FILLER) else None


def _look_up(words: list[str], timed: bool) -> tuple[str, int, int] | None:
    """Return the role, rank and position that the vocabulary has for a header's words, or None.

    If the words are not there as written, try each in the singular, which ranks lower. `timed` says
    whether the header has a unit of time.
    """
    if entry := _look_up_as_written(words, timed):
        return entry
    for at, word in enumerate(words[:6]):
        for stem in vocabulary.singulars(word):
            is_count = stem in WORDS["counted"] and set(words) - {word} <= FILLER
            entry = _look_up_as_written([*words[:at], stem, *words[at + 1 :]], timed)
            # "Worker" and "Tasten" are no plurals, so those endings count only in long words.
            is_plural = word.endswith("s") or len(stem) > (6 if word[-1] in "rn" else 4)
            if entry and is_plural and not is_count and not {"of", "no", "num"} & {*words[:at]}:
                return entry[0], max(entry[1], 1), entry[2] + 200
    return None


def _look_up_as_written(words: list[str], timed: bool) -> tuple[str, int, int] | None:
    """Return the role, rank and position that the vocabulary has for these words, or None.

    Filler words such as "planned" are dropped, as few as possible. A match that needs this ranks
    lower. `timed` says whether the header has a unit of time.
    """
    fillers = [at for at, word in enumerate(words) if word in FILLER][:6]
    for dropped in sorted(range(2 ** len(fillers)), key=lambda bits: (bits.bit_count(), -bits)):
        gone = {at for bit, at in enumerate(fillers) if dropped >> bit & 1}
        kept = [word for at, word in enumerate(words) if at not in gone]
        entry = "".join(kept)
        match = (timed and ROLES.get(f"{entry}*")) or ROLES.get(entry)
        if not match:
            continue
        role, rank, position = match
        if not gone:
            return match
        # "Order no" names the job, but "customer name" does not, though "name" alone would.
        is_other = entry in ("id", "name", "no", "nr", "number", "code") or "customer" in words
        if (role != "job" or not is_other) and (len(entry) > 1 or "j" in words):
            return role, max(rank, 1), position + 100
    return None


def _ratio_meaning(header: str) -> HeaderMeaning | None:
    """Return the meaning of a header like "rate (kg/h)", "minutes per piece" or "penalty per day".

    Return None if the header is no such ratio.
    """
    words = split(header.replace("/", " per "))
    last = "".join(words[-1:])
    is_named = any(ROLES.get(word, " ")[0] == "rate" for word in words)
    if _SHORT_RATE.fullmatch(last) or (is_named and re.fullmatch("[cs]p[hm]", last)):
        return HeaderMeaning("rate", 1, 0, "h" if last[-1] == "h" else "min")
    words = words if vocabulary.PER.intersection(words) else _with_per(words)
    at = next((at for at, word in enumerate(words[:-1]) if word in vocabulary.PER), None)
    if at is None:
        return None
    above, below = words[:at], words[at + 1]
    entry = _look_up([w for w in above if w not in TIME_UNITS and w not in MEASURES], timed=True)
    role = entry[0] if entry else None
    if below in TIME_UNITS:
        measure = MEASURES.get(above[-1]) if above else None
        if above and not measure and f"({above[-1]}/" in vocabulary.fold(header):
            measure, role = above[-1], (_look_up(above[:-1], timed=True) or [None])[0]
        if role == "weight":
            return HeaderMeaning("weight", 1, 0, TIME_UNITS[below])
        is_measured = measure in vocabulary.SIZES and role != "due"
        if role in ("rate", "quantity") or (is_named and role is None) or is_measured:
            role = None if phrases.is_money(header) else "rate"
            return HeaderMeaning(role, 1, 0, TIME_UNITS[below], measure)
    unit = next(filter(None, map(TIME_UNITS.get, [*reversed(above), *words[at + 2 :]])), None)
    is_time = role in ("duration", "cycle_time") or (unit and role in (None, "rate"))
    if is_time and below in MEASURES:
        return HeaderMeaning("cycle_time", 1, 0, unit, MEASURES[below])
    lot = re.match(r"(10+|1 000) ?(?!\d)(\w*)", " ".join(words[at + 1 :]))
    if is_time and lot and (lot[2] in MEASURES or lot[2] in ("", *TIME_UNITS)):
        size = int(lot[1].replace(" ", ""))
        return HeaderMeaning("cycle_time", 1, 0, unit, MEASURES.get(lot[2]), size)
    if role in ("duration", "cycle_time", "rate") and below not in ("job", "order", *TIME_UNITS):
        return HeaderMeaning()  # per something that we do not know, like a coil
    return None


def _with_per(words: list[str]) -> list[str]:
    """Insert "per" into a header's words where it has no slash, as in rate_kg_hr or speed_kgph."""
    if words and (joined := _JOINED_RATE.fullmatch(words[-1])):
        words = [*words[:-1], joined[1] or "m", joined[2] or "min"]
    if len(words) < 2:
        return words
    *head, above, below = words
    role = (_look_up(head, timed=False) or " ")[0]
    # On their own, kg_min is a minimum mass and part_hours is a duration.
    is_named = any(ROLES.get(word, " ")[0] == "rate" for word in head)
    is_rate = role == "rate" or is_named or (not head and below in ("h", "hr", "hour"))
    is_counted = above in MEASURES or (is_named and above.endswith("s"))  # like bottles
    is_cycle = role in ("cycle_time", "duration", "rate")
    if (is_rate and is_counted and below in TIME_UNITS) or (
        is_cycle and above in TIME_UNITS and below in MEASURES
    ):
        return [*head, above, "per", below]
    return words


def _is_mass(role: str | None, measure: str | None, words: list[str]) -> bool:
    """Return whether a header means a physical mass, as "Net weight" and "Weight (kg)" do."""
    compounds = ("nettogewicht", "bruttogewicht", "masse", "mass")
    weighs = role == "weight" or any(ROLES.get(word, "  ")[0] == "weight" for word in words)
    heavy = measure is not None and vocabulary.SIZES[measure][0] == "mass"
    return (weighs and (heavy or bool(vocabulary.MASS & {*words}))) or any(
        w in compounds for w in words
    )


def _direction(words: list[str]) -> tuple[str | None, int]:
    """Return the role "from" or "to" and its rank, for the words of a header like "from_sku".

    A short header that only begins with such a word gets the rank `WEAK`. Any other gets no role.
    """
    labels = ("job", "family", "product", "setup", "status")
    for word, rest in ((words[0], words[1:]), (words[-1], words[:-1])) if words else ():
        entry = _look_up(rest, timed=False)
        is_label = set(rest) <= FILLER or (entry and entry[0] in labels)
        if is_label and (word in vocabulary.FROM or word in vocabulary.TO):
            return "from" if word in vocabulary.FROM else "to", 0
    joined = "".join(words)
    for role, prefixes in (("from", ("from", "von", "vor")), ("to", ("to", "nach", "folge"))):
        rests = (joined.removeprefix(prefix) for prefix in prefixes if joined.startswith(prefix))
        if any(len(rest) > 2 and ROLES.get(rest, "  ")[0] in labels for rest in rests):
            return role, 0
        if 1 < len(words) < 4 and words[0] in prefixes[:2] and words[1] not in ("to", "nach"):
            return role, WEAK
    return None, 0
