"""Recognises cells that forbid a changeover. The reader holds such a time as infinity."""

import math
import re
from collections.abc import Iterable

from solver.formats.read_options import X_MEANS
from solver.formats.tables.detect.table import Table
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import Cell, text
from solver.formats.tables.words import vocabulary
from solver.model.errors import quote

_CROSS = re.compile(r"[x×✗✘❌]+", re.I)
_CROSS_TIMES = {"forbidden": math.inf, "zero": 0.0, "missing": math.nan}


def is_forbidden(cell: Cell) -> bool:
    return cell == "∞" or vocabulary.key(text(cell)) in vocabulary.WORDS["forbidden"]


def is_cross(cell: Cell) -> bool:
    return _CROSS.fullmatch(text(cell)) is not None


def times_of(cells: Iterable[Cell], log: ProblemLog) -> dict[Cell, float]:
    """Return the time of each cell that is a cross or says "forbidden".

    A forbidden changeover is infinite. A cross is infinite, 0 or NaN, as the user has chosen.
    """
    cross = _CROSS_TIMES[log.options.x_means or "missing"]
    marked = (cell for cell in cells if is_forbidden(cell) or is_cross(cell))
    return {cell: cross if is_cross(cell) else math.inf for cell in marked}


def ask_about_cross(table: Table, row: int, at: int, log: ProblemLog) -> None:
    """Ask what a cross among the changeovers means, if this cell is one and that is unknown."""
    if is_cross(cell := table.rows[row][at]) and log.options.x_means is None:
        question = "mean that the changeover is forbidden, that it takes no time, or that its time"
        log.ask(
            "x_means", table.about(f"does {quote(cell)} {question} is missing?", row, at), X_MEANS
        )
