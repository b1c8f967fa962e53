"""The cells of a text file or of one sheet, before anything is made of them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from solver.model.errors import quote
from solver.model.instance import MAX_JOBS
from solver.model.notes import Note

Cell: TypeAlias = str | float
"""A float is a workbook's number. Its dates and times come as ISO texts. Empty is ""."""
Row: TypeAlias = tuple[Cell, ...]

MAX_WIDTH = MAX_JOBS + 2  # filled cells in a row of a matrix, with its labels
TOO_WIDE = f"the table is over the limit of {MAX_JOBS:,} jobs."

NOT_CALCULATED = "#formula that was never calculated"
_ERROR = re.compile(r"#(?:N/[ABD]|NV|[^a-z\s#]{3,15}[!?]|Err:\d+|GETTING_DATA)")


@dataclass(frozen=True, eq=False)
class Sheet:
    """It has no empty rows and no spaces around cells. Rows may differ in length."""

    name: str
    rows: list[Row]
    lines: Sequence[int]
    """Each row's number in the file."""
    separator: str = ""
    hidden: bool = False
    hidden_lines: frozenset[int] = frozenset()
    struck_lines: frozenset[int] = frozenset()
    cut: bool = False
    """Are there more rows than were asked for?"""
    notes: tuple[str, ...] = ()
    """What is in no cell: comments, text boxes, and the page's header and footer."""
    is_1904: bool = False
    """Does it count its dates from 1904, as old Macs did?"""
    warnings: tuple[Note, ...] = ()
    """They have no place yet, since a sheet does not know its file."""


def text(cell: Cell) -> str:
    """The number 1001.0 as 1001, as a spreadsheet shows it."""
    if isinstance(cell, str):
        return cell
    return str(int(cell)) if cell.is_integer() and abs(cell) < 1e18 else f"{cell:.15g}"


def is_error(cell: Cell) -> bool:
    """Did a formula fail here, like #N/A or #REF!, or was it never calculated?"""
    return isinstance(cell, str) and (cell == NOT_CALCULATED or bool(_ERROR.fullmatch(cell)))


def error_advice(cell: Cell) -> str:
    if cell == NOT_CALCULATED:
        return (
            "this formula was never calculated. Open the workbook in a spreadsheet, recalculate "
            "all (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it."
        )
    return f"{quote(cell)} is a spreadsheet's error. Mend it there and save."


def filled(row: Row) -> int:
    return len(row) - row.count("")


def letters(column: int) -> str:
    """A column's name in a spreadsheet: A for 0."""
    rest, last = divmod(column, 26)
    return (letters(rest - 1) if rest else "") + chr(ord("A") + last)
