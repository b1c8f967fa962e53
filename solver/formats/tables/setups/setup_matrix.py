"""Reads a changeover matrix, in which a row is "from" and a column is "to" unless it says not."""

import itertools
import math
import re
from dataclasses import replace

import numpy as np

from solver.formats.read_result import MOST_PROBLEMS
from solver.formats.tables.detect import table_notes
from solver.formats.tables.detect.header_rows import has_digit
from solver.formats.tables.detect.table import Table
from solver.formats.tables.orders import job_rows
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.setups import forbidden_cells, matrix_direction
from solver.formats.tables.setups.setup_table import (
    ANY,
    START,
    Fold,
    SetupTable,
    start_label,
    within_a_label,
)
from solver.formats.tables.sheets.sheet import Cell, Row, filled, text
from solver.formats.tables.values import amounts, doubtful_cells
from solver.formats.tables.values.numeric_columns import DASHES, EMPTY
from solver.formats.tables.values.unit_conversion import UnitConverter
from solver.model.arrays import Floats
from solver.model.errors import listing, quote

_LARGE = 300  # rows
_NO_SETUP = re.compile(r"[\\/∞■●*–—-]+|x+|n[./]?a\.?|inf|none|same|nil", re.I)  # on the diagonal


def labels(table: Table) -> list[str]:
    """Return a matrix's column labels, followed by its row labels."""
    return [*table.headers[1:], *table.texts(0)]


def read(
    table: Table,
    unit: str | None,
    converter: UnitConverter,
    wanted: list[str],
    fold: Fold,
    log: ProblemLog,
) -> SetupTable:
    """Read a matrix as times between labels, in the plan's unit.

    The result has the `wanted` labels first, and then any others that have both a row and a column.
    A row or column labelled * fills the gaps, and a row labelled "start" gives the setups before
    the first job.
    """
    keys = {fold(label): label for label in wanted}
    is_transposed = matrix_direction.is_transposed(table, log)
    labelled = {*keys, *map(fold, filter(None, table.headers[1:]))}
    body = [
        at for at, row in enumerate(table.rows) if fold(text(row[0])) in labelled or _has_times(row)
    ]
    table = table.only([at for at in body if table.rows[at] != tuple(table.headers)])
    down = _index(table, table.texts(0), "row", fold, log)
    across = _index(table, table.headers, "column", fold, log)
    spelled = {key: table.headers[at] for key, at in across.items()}
    spare = [key for key in across if key in down and key not in keys]
    keys |= {
        key: spelled[key]
        for key in spare
        if key != ANY and (log.written_by_antplan or not job_rows.is_total(key))
    }
    origins, targets = (across, down) if is_transposed else (down, across)
    starts = start_label(list(origins), lambda label: label in keys)
    if len(starts) > 1:
        log.add_problem(table.problem(f"there is more than one row for '{START}'. Keep one."))
    strays = [key for key in origins if key not in {*targets, *keys, *starts, ANY}]
    if strays := [key for key in strays if not job_rows.is_total(key)]:
        log.warn("matrix_rows_not_used", table.where, rows=listing(strays))
    needed = {fold(label) for label in wanted} | {ANY, *starts}
    values = _times(table, unit, converter, down, across, needed, log)
    # One more row and column of NaN stand for any label that the table lacks.
    values = np.pad(values.T if is_transposed else values, (0, 1), constant_values=math.nan)

    def look_up(froms: list[str], tos: list[str]) -> Floats:
        places = [origins.get(key, -1) for key in froms], [targets.get(key, -1) for key in tos]
        return values[np.ix_(*places)]

    all_keys = list(keys)
    times = look_up(all_keys, all_keys)
    diagonal = within_a_label(times)
    if has_wildcard := ANY in origins or ANY in targets:
        for wild in (look_up(all_keys, [ANY]), look_up([ANY], all_keys), look_up([ANY], [ANY])):
            times = np.where(np.isnan(times), wild, times)
    np.fill_diagonal(times, diagonal)
    start = look_up(starts[:1], all_keys)[0] if starts else None
    listed = np.array([key in origins and key in targets for key in all_keys])
    return SetupTable(list(keys.values()), times, start, listed, has_wildcard)


def _has_times(row: Row) -> bool:
    return filled(row) > 1 and any(map(has_digit, row[1:]))


def without_notes(table: Table) -> Table:
    """Drop the rows and the last columns of a matrix with no labels that hold only words."""
    table = table.only([at for at, row in enumerate(table.rows) if not table_notes.is_note(row)])
    width = len(table.headers)
    while width > len(table.rows) and table_notes.is_note(tuple(table.column(width - 1))):
        width -= 1
    if width == len(table.headers):
        return table
    return replace(table, headers=table.headers[:width], rows=[row[:width] for row in table.rows])


def unlabelled(table: Table, unit: str | None, converter: UnitConverter, log: ProblemLog) -> Floats:
    """Return the times of a matrix with no labels, with 0 on the diagonal.

    An empty cell is NaN, and is a problem unless a default setup is given.
    """
    shifted = replace(
        table,
        headers=["", *table.headers],
        rows=[("", *row) for row in table.rows],
        places=[0, *table.places],
    )
    down = {str(at): at for at in range(len(table.rows))}
    across = {key: at + 1 for key, at in down.items()}
    values = _times(shifted, unit, converter, down, across, set(down), log)[:, 1:]
    np.fill_diagonal(values, 0)
    if log.options.default_setup is None and not log.needs_user:
        for row, at in np.argwhere(np.isnan(values))[:MOST_PROBLEMS].tolist():
            log.add_problem(table.problem(EMPTY, row, at))
    return values


def _times(
    table: Table,
    unit: str | None,
    converter: UnitConverter,
    down: dict[str, int],
    across: dict[str, int],
    needed: set[str],
    log: ProblemLog,
) -> Floats:
    """Return the time in each cell of a matrix, with NaN for none and infinity for forbidden.

    The result is shaped like the table, label column included. `down` and `across` give each
    label's row and column. A bad cell is a problem only between two `needed` labels.
    """
    body = [row[1:] for row in table.rows]
    values = np.full((len(body), len(table.headers)), math.nan)
    marks = amounts.scan(itertools.chain.from_iterable(body[:3])).marks
    slow = dict(enumerate(body))
    if len(body) > _LARGE and len(marks) == 1 and not log.options.decimal:
        for at, row in enumerate(body):  # a million different decimals are too many to look up
            if (plain := amounts.plain_row(row, *marks)) is not None:
                values[at, 1:] = plain
                del slow[at]
        values = converter.convert(values, unit, table.where)
    scanned = amounts.scan(itertools.chain.from_iterable(slow.values()))
    scanned.marks |= marks
    doubtful_cells.resolve_decimals(scanned, table, (), log)
    amounts.refuse_negative(scanned)
    special_times = forbidden_cells.times_of(scanned.bad, log)
    by_cell = converter.times(scanned, unit, table.where) | special_times
    for at, row in slow.items():
        values[at, 1:] = list(map(by_cell.get, row, itertools.repeat(math.nan)))
    has_times = any(scanned.values.values()) or scanned.ambiguous or len(slow) < len(body)
    codes = [] if has_times else sorted(map(text, scanned.bad.keys() - special_times.keys()))
    if len(codes := [code for code in codes if not _NO_SETUP.fullmatch(code)]) > 1:
        advice = (
            f"the cells hold codes like {listing(codes, 4)}. Add a legend that gives each its time."
        )
        log.add_problem(table.problem(advice))
        return values
    diagonal = [(at, across[key]) for key, at in down.items() if key in across]
    marked = [(i, j) for i, j in diagonal if table.rows[i][j] in special_times]
    for i, j in (
        () if log.written_by_antplan else marked
    ):  # many tables only strike their diagonal out
        if len(marked) == len(diagonal) or _NO_SETUP.fullmatch(text(table.rows[i][j])):
            values[i, j] = math.nan
    columns = [(key, at) for key, at in across.items() if key in needed]
    for origin, at in down.items() if scanned.bad else ():
        if origin in needed:
            cells: list[tuple[str, int, Cell]] = [(k, i, table.rows[at][i]) for k, i in columns]
            for target, column, cell in (each for each in cells if each[2] in scanned.bad):
                if cell in DASHES or (target == origin and _NO_SETUP.fullmatch(text(cell))):
                    continue
                if cell in special_times:
                    forbidden_cells.ask_about_cross(table, at, column, log)
                elif len(log.problems) < MOST_PROBLEMS:
                    log.add_problem(table.problem(scanned.bad[cell], at, column))
                else:
                    log.more_problems += 1
    return values


def _index(
    table: Table, texts: list[str], side: str, fold: Fold, log: ProblemLog
) -> dict[str, int]:
    """Return the index of each row or column label by its key. `side` is "row" or "column".

    A repeated label is a problem, and so is a text file's column that has values but no label.
    """
    index: dict[str, int] = {}
    first = 1 if side == "column" else 0  # the header begins with the corner cell
    for at, label in itertools.islice(enumerate(texts), first, None):
        if label and index.setdefault(fold(label), at) != at:
            log.add_problem(
                table.problem(f"there is more than one {side} for {quote(label)}. Keep one.")
            )
        elif not label and side == "column" and table.sheet.separator:
            if (
                table_notes.is_note(tuple(table.column(at)))
                or table.places[at] > table.places[at - 1] + 1
            ):
                continue
            advice = "A cell that contains the separator needs quotes."
            log.add_problem(table.problem(f"column {at + 1} has values but no label. {advice}"))
    return index
