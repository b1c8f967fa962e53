"""Chooses the colour and pattern of each kind of bar in a Gantt chart."""

import itertools
import math
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from solver.charts import style
from solver.model.changeovers import label_key
from solver.model.instance import Instance

_PATTERNS = ("", ".", "|")  # for when the colours run out
MOST_NAMED = len(_PATTERNS) * len(style.FAMILIES)
_ALIKE = 60  # two colours look alike if they are at most this far apart in RGB

# These colours are for families that are named after one, as in a dye house. They are muted, to
# show on a light and on a dark page. The first match wins, so "sky blue" comes before "blue".
# The names are English, German, French, Spanish, Italian and Dutch.
_COLOUR_NAMES = {
    ("sky blue", "light blue", "pale blue", "hellblau"): "#8ecdf2",
    ("navy", "dark blue", "dunkelblau", "marine", "marino"): "#27417f",
    ("light green", "lime", "mint"): "#a5dc94",
    ("dark green", "olive"): "#44622f",
    ("white", "weiß", "weiss", "blanc", "blanco", "bianco", "wit"): "#fbfbf8",
    ("ecru", "cream", "ivory", "beige", "natural", "natur", "naturel"): "#e6d7b4",
    ("clear", "transparent", "klar"): "#e2f0f4",
    ("yellow", "gelb", "jaune", "amarillo", "giallo", "geel"): "#f0d840",
    ("orange", "naranja", "arancione", "oranje"): "#f0a030",
    ("red", "rot", "rouge", "rojo", "rosso", "rood"): "#b82540",
    ("pink", "rosa", "rose", "roze"): "#f2a9c8",
    ("purple", "violet", "lila", "violett", "violeta", "viola", "paars"): "#74429e",
    ("blue", "blau", "bleu", "azul", "blu", "blauw"): "#5585e0",
    ("turquoise", "teal"): "#38bdbd",
    ("green", "grün", "gruen", "vert", "verde", "groen"): "#2fb57c",
    ("brown", "braun", "marron", "marrón", "marrone", "bruin"): "#7d5534",
    ("grey", "gray", "silver", "grau", "gris", "grigio", "grijs"): "#b4b8c0",
    ("black", "schwarz", "noir", "negro", "nero", "zwart"): "#2a2c31",
}


class Fill(NamedTuple):
    """The colour, pattern and legend entry of one kind of bar."""

    name: str  # for the legend, which leaves out a fill with no name
    colour: str
    opacity: float = 1
    pattern: str = ""
    outlined: bool = False  # it may be too like the page to show without a line around it

    @property
    def text_colour(self) -> str:
        """Return white for a dark fill, and the dark ink colour for a light one."""
        red, green, blue = _rgb(self.colour)
        return "#ffffff" if 0.3 * red + 0.59 * green + 0.11 * blue < 105 else style.INK


BREAK = Fill("Not working", style.NEUTRAL, 0.14)
SETUP = Fill("Setup", style.NEUTRAL, 0.2, "/")
ON_TIME = Fill("On time", style.ON_TIME)
LATE = Fill("Late", style.LATE)
TARDY = Fill("Tardy", style.LATE)
MOVED = Fill("Moved", style.BEST, 0)
BROKEN = Fill("Breaks a rule", "#e8245a", 0)
FRAMES = (MOVED, BROKEN)  # drawn around a job's bars
DOWN = Fill("Machine down", BROKEN.colour, 0.2)
WAITING = Fill("Waiting", style.POPULATION, 0.55)
RELEASE = WAITING.colour


def family_fills(*instances: Instance) -> dict[str, Fill]:
    """Return a fill for each family in these instances, by the family's `label_key`.

    A family named after a colour gets that colour. The others take the palette in the order of
    their names, so the fills do not depend on the sequence of the jobs.
    """
    names: dict[str, str] = {}
    for instance in instances:
        for family in dict.fromkeys(instance.families or ()):
            names.setdefault(label_key(family), family)
    families = {key: names[key] for key in sorted(names, key=_natural_sort_key)}
    table = instances[0].changeovers
    if table and len(table.families) <= len(style.FAMILIES):  # a what-if then changes no colour
        families = {label_key(family): family for family in table.families} | families
    named_colours = {
        key: colour for key, name in families.items() if (colour := _named_colour(name))
    }
    palette = itertools.cycle(_palette_unlike(set(named_colours.values())))
    used = Counter[str]()
    fills = {}
    for key, name in families.items():
        colour = named_colours.get(key) or next(palette)
        lap, pattern = divmod(used[colour], len(_PATTERNS))
        used[colour] += 1
        if len(families) > MOST_NAMED:
            fills[key] = Fill("", colour, outlined=key in named_colours)
        else:
            shade = _paler(colour, 0.6**lap)
            name = name.strip() or "(none)"
            fills[key] = Fill(
                name, shade, pattern=_PATTERNS[pattern], outlined=key in named_colours
            )
    return {key: fill for key, fill in fills.items() if key in names}


def _named_colour(family: str) -> str | None:
    """Return the colour that a family's name mentions, such as blue for "PE-Blue", or None."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", family)
    words = " ".join(["", *re.findall(r"[^\W\d_]+", parted.lower()), ""])
    named = (hue for names, hue in _COLOUR_NAMES.items() for name in names if f" {name} " in words)
    return next(named, None)


def _palette_unlike(named: set[str]) -> Sequence[str]:
    """Return the palette without the colours that resemble any of `named`, but at least one."""

    def distance(colour: str) -> float:
        return min((math.dist(_rgb(colour), _rgb(hue)) for hue in named), default=math.inf)

    clear = [colour for colour in style.FAMILIES if distance(colour) > _ALIKE]
    return clear or [max(style.FAMILIES, key=distance)]


def _paler(colour: str, strength: float) -> str:
    """Blend a colour with light grey. A `strength` of 1 leaves it unchanged."""
    return "#" + bytes(round(230 + strength * (part - 230)) for part in _rgb(colour)).hex()


def _rgb(colour: str) -> bytes:
    return bytes.fromhex(colour[1:])


def _natural_sort_key(name: str) -> tuple[str, str]:
    """Return a key that sorts numbers within names by value, so F2 comes before F10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name), name
