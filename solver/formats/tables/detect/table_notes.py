"""Collects the notes around a table: titles, footnotes, remarks beside it and comments."""

import re
from pathlib import PurePath
from typing import TypeVar

from solver.formats.tables.detect.table import Table
from solver.formats.tables.sheets.sheet import Row, filled, text
from solver.model.changeovers import label_key

T = TypeVar("T")

_EDGE = 60  # rows at each end of a table, and columns at each side, that may hold a note
_LONGEST = 500  # characters


def around(table: Table) -> list[str]:
    """Return the texts around a table that are not its data, such as titles and footnotes."""
    return table.cached(_around)


def _around(table: Table) -> list[str]:
    """Collect a table's notes for `around`, which caches them.

    Besides titles and comments, they are the rows and columns at the table's edges that have no
    label or header. All of an ignored table counts as notes.
    """
    notes = [*map(_line, table.titles[-_EDGE:]), table.banner, *table.sheet.notes]
    rows = _ends(table.rows)
    width = len(table.headers)
    if table.kind == "ignore":
        notes += [_line(tuple(table.headers)), *map(_line, rows)]
    elif table.shape == "matrix":
        across = {*map(label_key, table.headers[1:])}
        down = {label_key(label) for label in table.texts(0)}
        notes += [_line(row) for row in rows if label_key(text(row[0])) not in across - {""}]
        for at in _ends(list(range(1, width))):
            if not table.headers[at] or label_key(table.headers[at]) not in down:
                notes += [table.headers[at], *(text(row[at]) for row in rows)]
    else:
        notes += [_line(row) for row in rows if is_note(row) and filled(row) < min(width, 3)]
        for at in _ends(list(range(width))):
            cells = [text(row[at]) for row in rows if row[at] != ""]
            if not table.headers[at]:
                notes += cells
            elif not cells and (at == 0 or table.places[at] > table.places[at - 1] + 1):
                notes.append(table.headers[at])
    return [note[:_LONGEST] for note in dict.fromkeys(notes) if re.search(r"[^\W\d]", note)]


def names(table: Table) -> list[str]:
    """Return the name of the table's sheet, and that of its file without the extension."""
    return [table.sheet.name, PurePath(table.file).stem]


def is_note(row: Row) -> bool:
    """Return whether every filled cell of a row has a word in it."""
    return all(isinstance(c, str) and re.search(r"[^\W\d]{2}", c) for c in row if c != "")


def _line(row: Row) -> str:
    """Join a row's cells into one text, with "|" after each cell of three or more words.

    A shorter cell runs on into the next, so that "Unit:" and "min" become "Unit: min".
    """
    cells = [text(cell) for cell in row[:_EDGE] if cell != ""]
    return "".join(cell + (" " if cell.count(" ") < 2 else " | ") for cell in cells).rstrip(" |")


def _ends(items: list[T]) -> list[T]:
    """Return the first and the last `_EDGE` items of a list, or all items of a short one."""
    return items if len(items) <= 2 * _EDGE else items[:_EDGE] + items[-_EDGE:]
