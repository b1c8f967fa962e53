"""Leaves out the orders that a status column marks as completed or cancelled."""

import functools
from collections.abc import Mapping
from dataclasses import replace
from typing import cast

from solver.formats import word_answers
from solver.formats.read_result import Status
from solver.formats.review.order_lists import counted
from solver.formats.tables.detect.column_content import role_of
from solver.formats.tables.detect.column_roles import TableWithRoles
from solver.formats.tables.detect.table import Table
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import text
from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.header_meaning import meaning
from solver.formats.tables.words.phrases import says
from solver.formats.tables.words.vocabulary import WORDS
from solver.formats.word_answers import STATUSES
from solver.model.errors import listing, quote

_CANCELLED = WORDS["cancelled"] | WORDS["rejected"]


def status_of(header: str, cell: str, answers: Mapping[str, str] = {}) -> Status:
    """Return whether a status cell means "open", "completed" or "cancelled".

    The cell may be a word, a code like SAP's "REL CNF TECO", a percentage, or a yes or a no. An
    order that was completed and then deleted counts as completed. `answers` is the option `words`.

    Example:
        >>> status_of("Status", "90 - Cancelled"), status_of("Status", "Partly completed")
        ('cancelled', 'open')
    """
    if answer := word_answers.answer_for(answers, header, cell, STATUSES):
        return cast(Status, answer)
    marked: Status = "cancelled" if says(header, "cancelled") else "completed"
    if "%" in header:
        return marked if cell.rstrip(" %").removesuffix(".0") == "100" else "open"
    words = [word for word in vocabulary.words(cell) if not word.isdigit()]
    phrase = "".join(words)
    if phrase in WORDS["completed"] or WORDS["completed_codes"].intersection(words):
        return "completed"
    if phrase in _CANCELLED or WORDS["cancelled_codes"].intersection(words):
        return "cancelled"
    is_flag = meaning(header).role != "status"
    return marked if is_flag and vocabulary.yes_or_no(cell) else "open"


def status_columns(fitted: TableWithRoles, log: ProblemLog) -> tuple[int, ...]:
    """Return the columns that give an order's status.

    Besides the status column, another such column counts if either header is about cancelling, as
    in "Status" and "Cancelled".
    """
    if (first := fitted.at.get("status")) is None:
        return ()
    table = fitted.table
    others = (
        at
        for at in fitted.unassigned()
        if at not in fitted.chosen
        and role_of("orders", table, at, log) == "status"
        and says(f"{table.headers[first]} {table.headers[at]}", "cancelled")
    )
    return first, *others


def open_rows(fitted: TableWithRoles, table: Table, rows: list[int], log: ProblemLog) -> list[int]:
    """Return those of the rows that no status column marks as completed or cancelled."""
    for at in status_columns(fitted, log):
        rows = _open_rows(fitted, table, at, rows, log)
    return rows


def _open_rows(
    fitted: TableWithRoles, table: Table, at: int, rows: list[int], log: ProblemLog
) -> list[int]:
    """Return those of the rows that the status in column `at` leaves open, and report the others.

    All rows are returned if the user plans completed orders too. It is a problem if none is left.
    """
    place = f"{table.where}, column {quote(table.title(at))}"
    statuses = {row: text(table.rows[row][at]) for row in rows}
    log.use(table, at, "status")
    cells = list(dict.fromkeys(statuses.values()))
    question = "is an order that is marked {} open, completed or cancelled?"
    known = functools.partial(_known_status, table.title(at))
    by_word = word_answers.meanings(table, at, cells, known, STATUSES, question, log, True)
    closed = {word for word, status in by_word.items() if status != "open"}
    if unknown := sorted(set(cells) - by_word.keys() - {""}):
        log.warn("unknown_statuses_planned", place, marks=listing(unknown))
    done = [row for row in rows if statuses[row] in closed]
    if not done or log.options.keep_completed:
        return rows
    still_open = [row for row in rows if statuses[row] not in closed]
    job = fitted.at.get("job")
    names = tuple(dict.fromkeys(text(table.rows[row][job]) for row in done if job is not None))
    log.completed += names
    listed = counted(names, [table.lines[row] for row in done])
    marks = listing(sorted(closed))
    if still_open:
        log.warn("closed_orders_left_out", place, marks=marks, orders=listed)
    else:
        advice = (
            f"no order is left to plan, because all are marked {marks}: {listed}. "
            "To plan them anyway, choose to keep completed orders."
        )
        log.add_problem(replace(table.problem(advice, None, at), option="keep_completed"))
    return still_open


def _known_status(header: str, cell: str) -> Status | None:
    """Return what a status means, or None if it is unknown or doubtful, like "On hold"."""
    if (status := status_of(header, cell)) != "open":
        return status
    words = [word for word in vocabulary.words(cell) if not word.isdigit()]
    is_open = not (WORDS["open"] | WORDS["running"]).isdisjoint(["".join(words), *words[:1]])
    is_open |= "%" in header or cell == "-" or vocabulary.yes_or_no(cell) is False
    return status if is_open else None
