"""Picks the rows that are jobs, and leaves out totals, page headers and footnotes."""

import math
import re
from collections.abc import Iterable

from solver.formats.tables.detect.column_roles import Roles, TableWithRoles
from solver.formats.tables.detect.header_rows import has_digit, is_number
from solver.formats.tables.detect.table import Table
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import Row, error_advice, filled, is_error, text
from solver.formats.tables.values import amounts, doubtful_cells
from solver.formats.tables.words import unit_mentions, vocabulary
from solver.model.errors import listing, quote

_FOOT = 12  # rows


def is_total(label: str) -> bool:
    return vocabulary.key(label) in vocabulary.TOTAL


def all_orders(fitted: TableWithRoles, log: ProblemLog) -> Table:
    """Return the orders of all machines, without remarks, footnotes and totals."""
    return log.replayed(fitted.table, _job_rows, fitted.roles)


def _job_rows(table: Table, log: ProblemLog, roles: Roles) -> Table:
    fitted = TableWithRoles(table, "orders", dict(roles))
    return without_totals(fitted, without_foot(fitted, without_remarks(table, log), log), log)


def without_remarks(table: Table, log: ProblemLog) -> Table:
    """Drop a table's repeated headers and titles, page numbers, comments and footnotes."""
    return log.replayed(table, _without_remarks)


def _without_remarks(table: Table, log: ProblemLog) -> Table:
    """Drop the rows that are not data, for `without_remarks`, which caches the result.

    The rows are checked from the bottom up, so that a footnote of several lines goes as a whole.
    """
    header = tuple(table.headers)
    foot = len(table.rows)  # where the dropped rows at the bottom begin
    titles = {tuple(filter(None, title)) for title in table.titles}
    dropped = set()
    notes = []
    for at in reversed([at for at, row in enumerate(table.rows) if "" in row or row == header]):
        row = table.rows[at]
        count = filled(row)
        if row == header or (count < 4 and tuple(filter(None, row)) in titles):
            dropped.add(at)
        elif (
            count < 3
            and not log.written_by_antplan
            and _is_remark(table, at, at_foot=at == foot - 1)
        ):
            dropped.add(at)
            notes.append(at)
        if at == foot - 1 and at in dropped:
            foot = at
    if notes and table.kind == "orders":
        remarks = [text(next(filter(None, table.rows[at]), "")) for at in reversed(notes)]
        log.warn("remarks_left_out", table.place(notes[-1]), remarks=listing(remarks))
    return (
        table.only([at for at in range(len(table.rows)) if at not in dropped]) if dropped else table
    )


def _is_remark(table: Table, at: int, at_foot: bool) -> bool:
    """Return whether row `at` is a comment, a page number, or prose at the foot of the table."""
    first, *rest = (text(cell) for cell in table.rows[at] if cell != "")
    words = vocabulary.words(first)
    if first.startswith(("# ", "//", "* ", "**")) and not any(map(is_number, rest)):
        return True
    if vocabulary.PAGE.intersection(words) and re.search(r"\d", " ".join([first, *rest])):
        return True
    if re.match(r"\d\d?:\d\d", first):  # a time of day
        return False
    stands_apart = at > 0 and table.lines[at] > table.lines[at - 1] + 1
    is_prose = len(words) > 2 or ":" in first or (not rest and (stands_apart or first[0] == "#"))
    return at_foot and at > 0 and is_prose and (":" in first or not any(map(is_number, rest)))


def without_foot(fitted: TableWithRoles, table: Table, log: ProblemLog) -> Table:
    """Drop the last few rows if an empty row sets them apart and they have no work or due date."""
    used = [fitted.at[role] for role in ("duration", "quantity", "due") if role in fitted.at]
    for at in reversed(range(1, len(table.rows))[-_FOOT:]):
        if (
            log.written_by_antplan
            or len(used) < 2
            or any(has_digit(table.rows[at][i]) for i in used)
        ):
            break
        if table.lines[at] > table.lines[at - 1] + 1:
            remarks = [text(next(filter(None, row), "")) for row in table.rows[at:]]
            log.warn("remarks_left_out", table.place(at), remarks=listing(remarks))
            return table.only(range(at))
    return table


def without_totals(fitted: TableWithRoles, table: Table, log: ProblemLog) -> Table:
    """Drop the rows that are totals or subtotals, and warn of that.

    The signs of a total are a label like "Total", a missing name or due date, and a duration or
    quantity that is the sum of other rows. One sign is not enough.
    """
    summed = fitted.at.get("duration", fitted.at.get("quantity"))
    if log.written_by_antplan or len(table.rows) < 2:
        return table
    cells = [""] * len(table.rows) if summed is None else table.column(summed)
    scanned = amounts.scan(cells)
    values = [scanned.values.get(cell, math.nan if cell != "" else 0) for cell in cells]
    needed = [fitted.at[role] for role in ("job", "due") if role in fitted.at]
    kept: list[int] = []
    dropped = []
    since_last_total = so_far = 0.0
    in_all = sum(values)
    for at, (row, value) in enumerate(zip(table.rows, values, strict=True)):
        label = _total_label(row, fitted)
        blanks = sum(row[column] == "" for column in needed)
        is_count = at == len(table.rows) - 1 and blanks and text(row[0]) == str(len(kept))
        if label or is_count or (blanks == len(needed) > 0):
            sums = (since_last_total, so_far, in_all - value)
            # The figures that a report shows may be rounded.
            adds_up = value > 0 and any(math.isclose(value, s, rel_tol=0.01) for s in sums)
            is_incomplete = blanks > 0 or cells[at] == ""
            if label == "word":
                is_sum = adds_up or is_incomplete
            elif label == "phrase":
                is_sum = is_incomplete and (adds_up or not value > 0 or blanks == len(needed))
            else:
                is_sum = adds_up and ("job" in fitted.at or at == len(table.rows) - 1)
            if is_sum:
                dropped.append(at)
                since_last_total = 0
                continue
            if label == "word":
                log.warn("total_read_as_job", table.place(at))
        kept.append(at)
        since_last_total += value
        so_far += value
    if len(dropped) > 1:
        log.warn("totals_left_out", table.place(dropped[0]), more=len(dropped) - 1)
    elif dropped:
        log.warn("total_left_out", table.place(dropped[0]))
    return table.only(kept)


def _total_label(row: Row, fitted: TableWithRoles) -> str:
    """Return "word" for a row labelled "Total", "phrase" for one like "Total Jet 1", or else ""."""
    first = next(cell for cell in row if cell != "")
    name = row[fitted.at["job"]] if "job" in fitted.at else ""
    label = text(name or first)
    if is_total(label) or label in ("Σ", "∑", "*", "**"):
        return "word"
    words = vocabulary.words(label)
    return (
        "phrase" if words and vocabulary.TOTAL & {words[0], words[-1], "".join(words[:2])} else ""
    )


def refuse_errors(
    fitted: TableWithRoles, table: Table, roles: Iterable[str], log: ProblemLog
) -> None:
    """Log a problem for each error like #N/A in these roles' columns of names and labels."""
    log.replayed(table, _refuse_errors, tuple(fitted.at[r] for r in roles if r in fitted.at))


def _refuse_errors(table: Table, log: ProblemLog, columns: tuple[int, ...]) -> None:
    for at in columns:
        cells = table.column(at)
        errors = {cell: error_advice(cell) for cell in set(cells) if is_error(cell)}
        doubtful_cells.report(table, at, cells, errors, log)


def check_ends(table: Table, log: ProblemLog, used: tuple[int, ...]) -> None:
    """Log a problem for each cell beyond the last header, and for a last row that was cut short.

    `used` has the columns that have a role. Both checks are for text files.
    """
    if table.sheet.separator:
        named = max([*used, *(at for at, header in enumerate(table.headers) if header)], default=0)
        for at in range(named + 1, len(table.headers)):
            advice = "has no column header. A cell that contains the separator needs quotes."
            stands_apart = table.places[at] - table.places[named] > at - named
            for row, cell in enumerate(table.texts(at)):
                if cell and not stands_apart and not (" " in cell and unit_mentions.unit_in(cell)):
                    log.add_problem(table.problem(f"{quote(cell)} {advice}", row))
    is_last = bool(table.rows) and table.lines[-1] == table.sheet.lines[-1]
    if table.ends_short and is_last and any(table.rows[-1][at] == "" for at in used):
        advice = "the last row has too few cells. The file may have been cut short."
        log.add_problem(table.problem(advice, len(table.rows) - 1))
