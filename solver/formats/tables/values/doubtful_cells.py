"""Settles the cells that need a decimal mark, and reports the cells that are bad."""

from collections.abc import Iterable

from solver.formats.read_result import MOST_PROBLEMS
from solver.formats.tables.detect.table import Table
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import Cell
from solver.formats.tables.values.amounts import Amounts, total_of
from solver.model.errors import quote

MARKS = {"point": ".", "comma": ","}


def settle(found: Amounts, table: Table, others: Iterable[Amounts], log: ProblemLog) -> None:
    """Read cells like 1,500 by the option, the column or the table's other numbers; or ask."""
    if not found.unsure:
        return
    marks = found.marks or {mark for other in others for mark in other.marks}
    texts = list(found.unsure)
    if log.exact or (not marks and table.sheet.separator == "," and "," not in "".join(texts)):
        marks = {"."}
    if log.options.decimal:
        marks = {MARKS[log.options.decimal]}
    if len(marks) == 1:
        (mark,) = marks
        found.values |= {cell: total_of(parts, mark) for cell, parts in found.unsure.items()}
    else:
        question = f"{quote(texts[0])} could be a decimal or a thousand. Which is the decimal mark?"
        log.ask("decimal", f"{table.where}: {question}", MARKS)


def report(table: Table, at: int, cells: list[Cell], bad: dict[Cell, str], log: ProblemLog) -> None:
    """Tell of each row of a column that has one of these cells."""
    if bad:
        rows = [row for row, cell in enumerate(cells) if cell in bad]
        for row in rows[:MOST_PROBLEMS]:
            log.fault(table.problem(bad[cells[row]], row, at))
        log.more_problems += len(rows[MOST_PROBLEMS:])
