"""Defines a sheet: the raw cells of a text file or of one sheet of a workbook."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from solver.model.errors import quote
from solver.model.instance import MAX_JOBS
from solver.model.notes import Note

Cell: TypeAlias = str | float
"""A text, or a workbook's number. A workbook's dates are ISO texts, and an empty cell is ""."""
Row: TypeAlias = tuple[Cell, ...]

MAX_WIDTH = MAX_JOBS + 2  # filled cells in a row of a matrix, with its labels
TOO_WIDE = f"a row has more than {MAX_WIDTH:,} cells, which is the limit. Delete some columns."
TOO_LONG = f"the table has too many rows, as a machine is limited to {MAX_JOBS:,} jobs. Split it."

NOT_CALCULATED = "#formula that was never calculated"
_ERROR = re.compile(r"#(?:N/[ABD]|NV|[^a-z\s#]{3,15}[!?]|Err:\d+|GETTING_DATA)")


@dataclass(frozen=True, eq=False)
class Sheet:
    """The raw cells of a text file or of one sheet of a workbook.

    Empty rows are left out, and no cell has spaces around it. Rows may differ in length.
    """

    name: str
    rows: list[Row]
    lines: Sequence[int]
    """Each row's number in the file."""
    separator: str = ""
    hidden: bool = False
    hidden_lines: frozenset[int] = frozenset()
    struck_lines: frozenset[int] = frozenset()
    cut: bool = False
    """Whether reading stopped early, so that the file has more rows than these."""
    notes: tuple[str, ...] = ()
    """The texts outside the cells: comments, text boxes, and the page's header and footer."""
    is_1904: bool = False
    """Whether the workbook counts its dates from 1904, as old Macs did."""
    warnings: tuple[Note, ...] = ()
    """The warnings about the sheet. They have no place yet, as a sheet does not know its file."""


def text(cell: Cell) -> str:
    """Return a cell as text, as a spreadsheet shows it. The number 1001.0 becomes "1001"."""
    if isinstance(cell, str):
        return cell
    return str(int(cell)) if cell.is_integer() and abs(cell) < 1e18 else f"{cell:.15g}"


def is_error(cell: Cell) -> bool:
    """Return whether a cell is an error like #N/A, or a formula that was never calculated."""
    return isinstance(cell, str) and (cell == NOT_CALCULATED or bool(_ERROR.fullmatch(cell)))


def error_advice(cell: Cell) -> str:
    """Return the message for a cell that is an error or a formula that was never calculated."""
    if cell == NOT_CALCULATED:
        return (
            "this formula was never calculated. Open the workbook in a spreadsheet, recalculate "
            "all (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it."
        )
    return f"{quote(cell)} is a formula's error. Correct it in the spreadsheet and save."


def filled(row: Row) -> int:
    """Return the number of cells in a row that are not empty."""
    return len(row) - row.count("")


def letters(column: int) -> str:
    """Return a column's name in a spreadsheet, such as "A" for 0 and "AA" for 26."""
    rest, last = divmod(column, 26)
    return (letters(rest - 1) if rest else "") + chr(ord("A") + last)
