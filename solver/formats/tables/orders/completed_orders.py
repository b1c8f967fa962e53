"""Orders that the status column marks as completed or cancelled."""

from solver.formats.read_result import Status
from solver.formats.tables.detect.column_content import role_of
from solver.formats.tables.detect.column_roles import Fitted
from solver.formats.tables.detect.table import Table
from solver.formats.tables.problem_log import ProblemLog, in_full
from solver.formats.tables.sheets.sheet import text
from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.header_meaning import meaning
from solver.formats.tables.words.phrases import says
from solver.formats.tables.words.vocabulary import WORDS
from solver.model.errors import listing, quote

_CANCELLED = WORDS["cancelled"] | WORDS["rejected"]


def status_of(header: str, cell: str) -> Status:
    """Read a cell like "Completed", "90 - Cancelled" or SAP's "REL CNF TECO", or a yes or a no.

    "Partly completed" is open. An order that was completed and then deleted is completed.
    """
    marked: Status = "cancelled" if says(header, "cancelled") else "completed"
    if "%" in header:
        return marked if cell.rstrip(" %").removesuffix(".0") == "100" else "open"
    said = [word for word in vocabulary.words(cell) if not word.isdigit()]
    phrase = "".join(said)
    if phrase in WORDS["completed"] or WORDS["completed_codes"].intersection(said):
        return "completed"
    if phrase in _CANCELLED or WORDS["cancelled_codes"].intersection(said):
        return "cancelled"
    is_flag = meaning(header).role != "status"
    return marked if is_flag and vocabulary.yes_or_no(cell) else "open"


def status_columns(fitted: Fitted, log: ProblemLog) -> tuple[int, ...]:
    """Return the status column, and any other where one of the two is a flag for cancelling."""
    if (first := fitted.at.get("status")) is None:
        return ()
    table = fitted.table
    others = (
        at
        for at in fitted.spare()
        if at not in fitted.chosen
        and role_of("orders", table, at, log) == "status"
        and says(f"{table.headers[first]} {table.headers[at]}", "cancelled")
    )
    return first, *others


def open_rows(fitted: Fitted, table: Table, rows: list[int], log: ProblemLog) -> list[int]:
    """Those of the rows that are still to be planned."""
    for at in status_columns(fitted, log):
        rows = _open_rows(fitted, table, at, rows, log)
    return rows


def _open_rows(
    fitted: Fitted, table: Table, at: int, rows: list[int], log: ProblemLog
) -> list[int]:
    place = f"{table.where}, column {quote(table.title(at))}"
    statuses = {row: text(table.rows[row][at]) for row in rows}
    closed = {s for s in set(statuses.values()) if status_of(table.headers[at], s) != "open"}
    doubtful = {status for status in set(statuses.values()) - closed if _is_doubtful(status)}
    held = [row for row in rows if statuses[row] in doubtful]
    if held:
        marks = listing(sorted({statuses[row] for row in held}))
        log.warn("held_orders_planned", place, marks=marks)
    done = [row for row in rows if statuses[row] in closed]
    if not done or log.options.keep_completed:
        return rows
    left = [row for row in rows if statuses[row] not in closed]
    job = fitted.at.get("job")
    names = tuple(dict.fromkeys(text(table.rows[row][job]) for row in done if job is not None))
    log.completed += names
    which = in_full(names) or f"rows {', '.join(str(table.lines[r]) for r in done[:60])}"
    marks = listing(sorted(closed))
    if left:
        log.warn("closed_orders_left_out", place, marks=marks, orders=which)
    else:
        advice = f"all orders are left out, as they are marked {marks}: {which}."
        log.fault(f"{place}: {advice} --keep-completed plans them.")
    return left


def _is_doubtful(status: str) -> bool:
    """Like "On hold" or "Completed late"."""
    first = "".join(vocabulary.words(status)[:1])
    return vocabulary.key(status) in WORDS["held"] or first in WORDS["closed"]
