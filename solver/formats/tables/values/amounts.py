"""Reads cells as numbers and as lengths of time. Each distinct text is parsed only once."""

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
"""The parts of an amount, of which "1h 30m" has two.

Each has its number under each possible decimal mark, and how many of its unit make one of the
first part's unit: 1 for the hours and 60 for the minutes.
"""


# Most numbers can be read in one way only, and a large matrix needs those to be quick.
_CLEAR = re.compile(r"(?![1-9]\d{0,2}[.,]\d{3}$)\d{1,30}(?:[.,]\d+)?", re.ASCII).fullmatch
_CLOCK = re.compile(r"(?:(\d{1,5})(?: days?,? |\.))?(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")
_PART = re.compile(r"([-+]?[0-9.,][0-9.,' ]*?(?:e[-+]\d+)?)\s*([a-z]+)\.?[\s,]*")
_FRACTION = re.compile(r"(\d{0,6}) ?([¼½¾])")
_LONGEST = 60  # characters


@dataclass
class Amounts:
    """The numbers in a group of cells, by distinct cell. Empty cells are left out."""

    values: dict[Cell, float] = field(default_factory=dict)
    units: dict[Cell, str] = field(default_factory=dict)
    """The unit of each cell that has its own, as "90 min" does."""
    bad: dict[Cell, str] = field(default_factory=dict)
    """The error message for each cell that is not a number."""
    ambiguous: dict[str, Parts] = field(default_factory=dict)
    """The cells whose value depends on the decimal mark, such as "1,500"."""
    marks: set[str] = field(default_factory=set)
    """The decimal marks that some cell proves, as "1,5" proves the comma."""
    clock_cell: str = ""
    """One cell like "1:30", which could be h:mm or m:ss. It is empty if there is none."""


def scan(cells: Iterable[Cell], timed: bool = True) -> Amounts:
    """Read cells as numbers. If `timed` is true, lengths of time like "1h 30m" are read too.

    Example:
        >>> scanned = scan(["2,5", "1h 30m", "soon"])
        >>> scanned.values, scanned.units, list(scanned.bad)
        ({'2,5': 2.5, '1h 30m': 1.5}, {'1h 30m': 'h'}, ['soon'])
    """
    scanned = Amounts()
    distinct = dict.fromkeys(cells)
    distinct.pop("", None)
    clear = [cell for cell in distinct if isinstance(cell, str) and _CLEAR(cell)]
    joined = " ".join(clear)
    scanned.marks = {mark for mark in ".," if mark in joined}
    scanned.values = dict(zip(clear, map(float, joined.replace(",", ".").split()), strict=True))
    if len(clear) < len(distinct):
        for cell in distinct:
            if isinstance(cell, float):
                scanned.values[cell] = cell
            elif cell not in scanned.values:
                _scan_text(scanned, cell, timed)
    return scanned


def plain_row(cells: Sequence[Cell], mark: str) -> Floats | None:
    """Read a row that has only digits and the decimal mark, with NaN for an empty cell.

    This is much quicker than `scan`. Return None for any other row, which `scan` must then read.
    """
    try:
        line = f" {'|'.join(cells)} ".replace("| ", "|nan").replace(" |", "nan|")  # type: ignore[arg-type]
        line = line.replace("||", "|nan|").replace("|-|", "|nan|").strip()
        if "nan" in cells or not re.fullmatch(rf"[0-9{mark}|]*(?:nan[0-9{mark}|]*)*", line):
            return None
        return np.array(line.replace(",", ".").split("|"), dtype=np.float64).reshape(len(cells))
    except (TypeError, ValueError):
        return None


def _scan_text(scanned: Amounts, cell: str, timed: bool) -> None:
    """Add one text cell to `scanned`: as a value, as needing the decimal mark, or as a bad cell."""
    parts, unit = _parts(scanned, cell, timed) if len(cell) <= _LONGEST else ([], None)
    if not parts or not all(by_mark for by_mark, _ in parts):
        example = "3.5, 1:30 or 90 min" if timed else "3.5"
        scanned.bad[cell] = f"{quote(cell)} is not a number. Write one like {example}."
        if is_error(cell):
            scanned.bad[cell] = error_advice(cell)
        elif timed and re.search("[$€£]", cell):
            scanned.bad[cell] = f"{quote(cell)} is money and not a time. Write one like {example}."
        elif cell.startswith("#"):
            scanned.bad[cell] = f"{quote(cell)} is not a number. Correct it in the spreadsheet."
        return
    if unit:
        scanned.units[cell] = unit
    scanned.marks.update(mark for by_mark, _ in parts if len(by_mark) == 1 for mark in by_mark)
    if any(len(set(by_mark.values())) > 1 for by_mark, _ in parts):
        scanned.ambiguous[cell] = parts
    else:
        scanned.values[cell] = total_of(parts, ".")


def total_of(parts: Parts, mark: str) -> float:
    """Add up an amount like "1h 30m" in its first part's unit, using this decimal mark."""
    finest = max(per for _, per in parts)
    total = sum(by_mark.get(mark, min(by_mark.values())) * (finest / per) for by_mark, per in parts)
    return total / finest


def _parts(scanned: Amounts, cell: str, timed: bool) -> tuple[Parts, str | None]:
    """Split a cell like "3.5", "1½", "1:30" or "1h 30m" into its parts, and return its unit too.

    There are no parts if the cell is not an amount. A cell like "1:30" is noted in `scanned`.
    """
    if by_mark := values_by_mark(cell.rstrip("*†").strip(" \u00a0" if timed else "$€£ \u00a0")):
        return [(by_mark, 1)], None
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
            scanned.clock_cell = cell
        total = ((24 * days + hours) * 60 + minutes) * 60 + seconds
        return [({".": total, ",": total}, 3600)], "h"
    if re.fullmatch(r"p(\d+d)?t[\d.hms]+", folded):  # ISO 8601, like PT1H30M
        folded = folded[1:].replace("t", "")
    folded = re.sub(r"(?<=\dh)\s?([0-5]\d)$", r"\1min", folded)  # 1h30
    pieces = _PART.findall(folded)
    units = [vocabulary.time_unit(word) or "" for _, word in pieces]
    sizes = [SECONDS.get(unit, 0) for unit in units]
    is_descending = sizes == sorted(set(sizes), reverse=True)
    if not pieces or _PART.sub("", folded) or not all(sizes) or not is_descending:
        return [], None
    if len(pieces) > 1 and "-" in folded:
        return [], None
    numbers = [values_by_mark(number) for number, _ in pieces]
    return [
        (by_mark, sizes[0] / size) for by_mark, size in zip(numbers, sizes, strict=True)
    ], units[0]


def refuse_negative(scanned: Amounts) -> None:
    """Move each negative value to the bad cells."""
    if min(scanned.values.values(), default=0) < 0:
        for cell in [cell for cell, value in scanned.values.items() if value < 0]:
            scanned.bad[cell] = f"{quote(text(cell))} cannot be negative. Correct it."
            del scanned.values[cell]
