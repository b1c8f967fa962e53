"""Builds a `Sheet` from calamine's values and the markings, for any kind of workbook."""

import re
from collections.abc import Mapping
from datetime import date, datetime, time, timedelta
from typing import TypeAlias

from solver.formats.tables.sheets.markings import MOST_NOTES, Markings, Place, clock_text
from solver.formats.tables.sheets.sheet import (
    MAX_WIDTH,
    TOO_WIDE,
    Cell,
    Sheet,
    filled,
    is_error,
    letters,
    text,
)
from solver.formats.tables.words import vocabulary
from solver.model.errors import InputError, quote
from solver.model.notes import Note

Rows: TypeAlias = dict[int, list[Cell]]
Time: TypeAlias = date | time | timedelta

_EPOCHS = {1900: datetime(1899, 12, 31), 1904: datetime(1904, 1, 1)}
_AMOUNT = re.compile(r"\d[\d.,:]*(?: ?[a-z]{1,7})?")


def sheet(name: str, rows: Rows, times: Mapping[Place, Time], markings: Markings) -> Sheet:
    """Build a sheet from raw rows, with dates, errors, units and merged cells filled in.

    `times` has the cells that calamine read as dates or times. This function empties `rows`.
    """
    moments = {
        at: when for at, when in {**times, **markings.dates}.items() if at not in markings.values
    }
    for (row, column), cell in {**_time_texts(moments, markings), **markings.values}.items():
        _put(rows, row, column, cell)
    _add_units(rows, markings.suffixes)
    _fill_merges(rows, markings.merges)
    kept = {at: cells for at in sorted(rows) if filled(cells := tuple(rows.pop(at)))}
    if any(len(row) > MAX_WIDTH and filled(row) > MAX_WIDTH for row in kept.values()):
        raise InputError(TOO_WIDE)
    return Sheet(
        name,
        list(kept.values()),
        [at + 1 for at in kept],
        hidden_lines=frozenset(at + 1 for at in markings.hidden_rows),
        struck_lines=frozenset(at + 1 for at in markings.struck_rows),
        notes=tuple(note.strip() for note in markings.notes[:MOST_NOTES]),
        is_1904=markings.is_1904,
        warnings=tuple(_formula_warning(name, *place) for place in markings.doubtful_results[:1]),
    )


def _formula_warning(name: str, row: int, column: int) -> Note:
    """Return the warning that this cell's formula may never have been calculated."""
    cell = f"{letters(column)}{row + 1}"
    return Note.of("formula_maybe_not_calculated", cell=cell, sheet=quote(name))


def _get(rows: Rows, row: int, column: int) -> Cell:
    cells = rows.get(row, ())
    return cells[column] if 0 <= column < len(cells) else ""


def _put(rows: Rows, row: int, column: int, cell: Cell) -> None:
    """Set a cell, and lengthen or add its row if necessary."""
    cells = rows.setdefault(row, [])
    cells += [""] * (column + 1 - len(cells))
    cells[column] = cell


def _time_texts(times: Mapping[Place, Time], markings: Markings) -> dict[Place, str]:
    """Write each date or time cell as text.

    In a column that has times of day, a date at midnight gets the time 00:00:00, unless its own
    format shows only the date.
    """
    texts = {place: _time_text(value) for place, value in times.items()}
    timed_columns = {column for (_, column), written in texts.items() if " " in written}
    for place, written in texts.items():
        if place[1] in timed_columns and ":" not in written and place not in markings.dates_alone:
            texts[place] += " 00:00:00"
    return texts


def _time_text(value: Time) -> str:
    """Write a date in ISO form, or a time of day or a length of time as h:mm:ss."""
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if isinstance(value, timedelta):
        return clock_text(value.total_seconds())
    moment = value if isinstance(value, datetime) else datetime.combine(value, time())
    if moment.year in _EPOCHS:  # more than 24 hours, in a format for the time of day
        return _time_text(moment - _EPOCHS[moment.year])
    if moment.year < 9999 and moment.microsecond >= 500_000:
        moment += timedelta(seconds=1)
    return moment.isoformat(" ", "seconds").removesuffix(" 00:00:00")


def _add_units(rows: Rows, suffixes: Mapping[Place, str]) -> None:
    """Add the unit of time that a number's format shows, so that 30 becomes "30 min"."""
    for place, word in suffixes.items():
        if word.lower() in vocabulary.TIME_UNITS and isinstance(cell := _get(rows, *place), float):
            # With a fourth decimal, 1.125 cannot be taken for a thousand.
            _put(rows, *place, re.sub(r"\.\d{3}$", r"\g<0>0", text(cell)) + f" {word}")


def _fill_merges(rows: Rows, merges: list[tuple[Place, Place]]) -> None:
    """Copy each merged cell's value into the rows that it covers.

    An amount is copied across the covered columns too. Rows and columns that have no value of their
    own are only there for layout, and stay empty.
    """
    if not merges:
        return
    values = [_get(rows, *first) for first, _ in merges]
    last_row = max(rows, default=0)
    width = max(map(len, rows.values()), default=0)
    areas = [
        (
            [at for at in range(top, min(bottom, last_row) + 1) if at in rows],
            left,
            min(right + 1, width),
        )
        for (top, left), (bottom, right) in merges
    ]
    for (lines, left, end), (first, _), value in zip(areas, merges, values, strict=True):
        for at in lines:  # a covered cell may keep a value that nobody sees
            rows[at][left:end] = [""] * len(rows[at][left:end])
        if value != "":
            _put(rows, *first, value)
    counts = {at: filled(tuple(cells)) for at, cells in rows.items()}
    in_use = {column for cells in rows.values() for column, cell in enumerate(cells) if cell != ""}
    for (lines, left, end), value in zip(areas, values, strict=True):
        is_amount = isinstance(value, float) or _AMOUNT.fullmatch(value) or is_error(value)
        for at in lines if value != "" else ():
            spreads = is_amount and any(cell != "" for cell in rows[at][:left])  # unlike a title
            for column in range(left, end if spreads else left + 1):
                if counts[at] and column in in_use:
                    _put(rows, at, column, value)
