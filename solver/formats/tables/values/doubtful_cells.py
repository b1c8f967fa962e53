"""Resolves the cells whose value depends on the decimal mark, and reports bad cells."""

from collections.abc import Iterable

from solver.formats.read_result import MOST_PROBLEMS
from solver.formats.tables.detect.table import Table
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import Cell
from solver.formats.tables.values.amounts import Amounts, total_of
from solver.model.errors import quote

MARKS = {"point": ".", "comma": ","}


def resolve_decimals(
    scanned: Amounts, table: Table, others: Iterable[Amounts], log: ProblemLog
) -> None:
    """Give values to ambiguous cells like "1,500", or ask which decimal mark is meant.

    The user's option decides first, then the column's own cells, then the `others` of the table.
    Without such evidence, a comma-separated file is taken to use the point.
    """
    if not scanned.ambiguous:
        return
    marks = scanned.marks or {mark for other in others for mark in other.marks}
    texts = list(scanned.ambiguous)
    if log.written_by_antplan or (
        not marks and table.sheet.separator == "," and "," not in "".join(texts)
    ):
        marks = {"."}
    if log.options.decimal:
        marks = {MARKS[log.options.decimal]}
    if len(marks) == 1:
        (mark,) = marks
        scanned.values |= {cell: total_of(parts, mark) for cell, parts in scanned.ambiguous.items()}
    else:
        question = (
            f"{quote(texts[0])} could have a decimal mark or a thousands separator. "
            "Which decimal mark does the file use?"
        )
        log.ask("decimal", f"{table.where}: {question}", MARKS)


def report(table: Table, at: int, cells: list[Cell], bad: dict[Cell, str], log: ProblemLog) -> None:
    """Log a problem for each row of column `at` whose cell is in `bad`, which has the messages."""
    if bad:
        rows = [row for row, cell in enumerate(cells) if cell in bad]
        for row in rows[:MOST_PROBLEMS]:
            log.add_problem(table.problem(bad[cells[row]], row, at))
        log.more_problems += len(rows[MOST_PROBLEMS:])
