"""Cells as numbers and as lengths of time. Each distinct text is looked at only once."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np

from solver.formats.number_parsing import values_by_mark
from solver.formats.tables.sheets.sheet import Cell, error_advice, is_error, text
from solver.formats.tables.words import vocabulary
from solver.model.arrays import Floats
from solver.model.errors import quote
from solver.model.units import SECONDS

Parts: TypeAlias = list[tuple[dict[str, float], float]]
"""Those of "1h 30m": each number by decimal mark, and how many of its unit make the first's."""


# Most numbers can be read in one way only, and a large matrix needs those to be quick.
_CLEAR = re.compile(r"(?![1-9]\d{0,2}[.,]\d{3}$)\d{1,30}(?:[.,]\d+)?", re.ASCII).fullmatch
_CLOCK = re.compile(r"(?:(\d{1,5})(?: days?,? |\.))?(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")
_PART = re.compile(r"([-+]?[0-9.,][0-9.,' ]*?)\s*([a-z]+)\.?[\s,]*")
_FRACTION = re.compile(r"(\d{0,6}) ?([¼½¾])")
_LONGEST = 60  # characters


@dataclass
class Amounts:
    """By distinct cell. An empty cell is in none of these."""

    values: dict[Cell, float] = field(default_factory=dict)
    units: dict[Cell, str] = field(default_factory=dict)
    """Of the cells that have a unit of their own."""
    bad: dict[Cell, str] = field(default_factory=dict)
    unsure: dict[str, Parts] = field(default_factory=dict)
    """Those that need the decimal mark."""
    marks: set[str] = field(default_factory=set)
    """The decimal marks that some cell proves."""
    clock: str = ""
    """A cell like 1:30, if there is one."""


def scan(cells: Iterable[Cell], timed: bool = True) -> Amounts:
    found = Amounts()
    distinct = dict.fromkeys(cells)
    distinct.pop("", None)
    clear = [cell for cell in distinct if isinstance(cell, str) and _CLEAR(cell)]
    joined = " ".join(clear)
    found.marks = {mark for mark in ".," if mark in joined}
    found.values = dict(zip(clear, map(float, joined.replace(",", ".").split()), strict=True))
    if len(clear) < len(distinct):
        for cell in distinct:
            if isinstance(cell, float):
                found.values[cell] = cell
            elif cell not in found.values:
                _scan_text(found, cell, timed)
    return found


def plain_row(cells: Sequence[Cell], mark: str) -> Floats | None:
    """A short cut for a row of nothing but digits and the decimal mark. NaN is an empty cell."""
    try:
        line = f" {'|'.join(cells)} ".replace("| ", "|nan").replace(" |", "nan|")  # type: ignore[arg-type]
        line = line.replace("||", "|nan|").replace("|-|", "|nan|").strip()
        if "nan" in cells or not re.fullmatch(rf"[0-9{mark}|]*(?:nan[0-9{mark}|]*)*", line):
            return None
        return np.array(line.replace(",", ".").split("|"), dtype=np.float64).reshape(len(cells))
    except (TypeError, ValueError):
        return None


def _scan_text(found: Amounts, cell: str, timed: bool) -> None:
    parts, unit = _parts(found, cell, timed) if len(cell) <= _LONGEST else ([], None)
    if not parts or not all(ways for ways, _ in parts):
        example = "3.5, 1:30 or 90 min" if timed else "3.5"
        found.bad[cell] = f"{quote(cell)} is not a number. Write one like {example}."
        if is_error(cell):
            found.bad[cell] = error_advice(cell)
        elif cell.startswith("#"):
            found.bad[cell] = f"{quote(cell)} is not a number. Mend it in the spreadsheet and save."
        return
    if unit:
        found.units[cell] = unit
    found.marks.update(mark for ways, _ in parts if len(ways) == 1 for mark in ways)
    if any(len(set(ways.values())) > 1 for ways, _ in parts):
        found.unsure[cell] = parts
    else:
        found.values[cell] = total_of(parts, ".")


def total_of(parts: Parts, mark: str) -> float:
    finest = max(per for _, per in parts)
    total = sum(ways.get(mark, min(ways.values())) * (finest / per) for ways, per in parts)
    return total / finest


def _parts(found: Amounts, cell: str, timed: bool) -> tuple[Parts, str | None]:
    if ways := values_by_mark(cell.rstrip("*†").strip("$€£ \u00a0")):
        return [(ways, 1)], None
    if mixed := _FRACTION.fullmatch(cell):
        value = int(mixed[1] or 0) + ("¼½¾".index(mixed[2]) + 1) / 4
        return [({".": value, ",": value}, 1)], None
    if not timed or re.search("[¼-¾²³¹]", cell):
        return [], None
    folded = re.sub(r"(?<=\d)['’′]$", " min", vocabulary.fold(cell))
    if clock := _CLOCK.fullmatch(folded.removesuffix("h").strip()):
        days, hours, minutes, seconds = (
            float((n or "0").replace(",", ".")) for n in clock.groups()
        )
        if clock[4] is None:
            found.clock = cell
        total = ((24 * days + hours) * 60 + minutes) * 60 + seconds
        return [({".": total, ",": total}, 3600)], "h"
    if re.fullmatch(r"p(\d+d)?t[\d.hms]+", folded):  # ISO 8601, like PT1H30M
        folded = folded[1:].replace("t", "")
    folded = re.sub(r"(?<=\dh)\s?([0-5]\d)$", r"\1min", folded)  # 1h30
    pieces = _PART.findall(folded)
    units = [vocabulary.time_unit(word) or "" for _, word in pieces]
    sizes = [SECONDS.get(unit, 0) for unit in units]
    falls = sizes == sorted(set(sizes), reverse=True)
    if not pieces or _PART.sub("", folded) or not all(sizes) or not falls:
        return [], None
    if len(pieces) > 1 and "-" in folded:
        return [], None
    numbers = [values_by_mark(number) for number, _ in pieces]
    return [(ways, sizes[0] / size) for ways, size in zip(numbers, sizes, strict=True)], units[0]


def refuse_negative(found: Amounts) -> None:
    if min(found.values.values(), default=0) < 0:
        for cell in [cell for cell, value in found.values.items() if value < 0]:
            found.bad[cell] = f"{quote(text(cell))} cannot be negative. Correct it."
            del found.values[cell]
