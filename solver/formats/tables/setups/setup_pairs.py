"""Reads a list of changeovers with from, to and time, in which * stands for any other label."""

import math

import numpy as np
from numpy.typing import NDArray

from solver.formats import word_answers
from solver.formats.read_result import MOST_PROBLEMS
from solver.formats.review import slips
from solver.formats.tables.detect.column_roles import TableWithRoles
from solver.formats.tables.detect.table import Table
from solver.formats.tables.orders import job_rows
from solver.formats.tables.plant.machine_names import rows_of_machine
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.setups import forbidden_cells
from solver.formats.tables.setups.setup_table import (
    ANY,
    Fold,
    SetupTable,
    start_label,
    within_a_label,
)
from solver.formats.tables.sheets.sheet import Cell, text
from solver.formats.tables.values import doubtful_cells
from solver.formats.tables.values.numeric_columns import NumericColumns, values_of
from solver.formats.tables.values.unit_conversion import UnitConverter
from solver.formats.tables.words import vocabulary
from solver.model.arrays import Floats
from solver.model.errors import listing, quote

_MOST_SPARE = 2000  # labels that no order has; each takes a row and a column
_LIKE_ANY = ("any", "all", "anyother", "allother", "allothers", "alle", "tous", "todos", "tutti")
_LIKE_START = ("initial", "idle", "empty", "clean", "none", "begin", "anfang", "-1")


def body(fitted: TableWithRoles, log: ProblemLog) -> Table:
    """Return a changeover list's rows for the planned machine, without remarks or a total.

    Report misplaced cells and errors.
    """
    table = job_rows.without_remarks(fitted.table, log)
    if (
        table.rows
        and job_rows.is_total(text(table.rows[-1][0]))
        and table.rows[-1][fitted.at["to"]] == ""
    ):
        table = table.cached(_without_last_row)
    log.replayed(table, job_rows.check_ends, tuple(fitted.at.values()))
    job_rows.refuse_errors(fitted, table, ("from", "to", "machine", "allowed"), log)
    return rows_of_machine(fitted, table, log)


def _without_last_row(table: Table) -> Table:
    return table.only(range(len(table.rows) - 1))


def labels(fitted: TableWithRoles, table: Table) -> list[str]:
    """Return the labels in a list's "from" column, followed by those in its "to" column."""
    sides = (dict.fromkeys(table.column(fitted.at[role])) for role in ("from", "to"))
    return [text(cell) for side in sides for cell in side]


def read(
    fitted: TableWithRoles,
    table: Table,
    unit: str | None,
    converter: UnitConverter,
    wanted: list[str],
    fold: Fold,
) -> SetupTable:
    """Read a list of changeovers as times between labels, in the plan's unit.

    The result has the `wanted` labels first, and then the list's others. A * matches any other
    label, and the first row that matches a pair wins. Rows from "start" give the setups before the
    first job.
    """
    log = converter.log
    froms, tos = (table.column(fitted.at[role]) for role in ("from", "to"))
    for role, cells in (("from", froms), ("to", tos)):
        empty: dict[Cell, str] = {"": f"the cell is empty. Enter a label, or {ANY} for any."}
        doubtful_cells.report(table, fitted.at[role], cells, empty if "" in cells else {}, log)
    times = _times(fitted, table, unit, converter)
    key_of = {cell: fold(text(cell)) for cell in {**dict.fromkeys(froms), **dict.fromkeys(tos)}}
    keys = {fold(label): label for label in wanted}
    for cell, key in key_of.items():
        if (
            key not in keys
            and (vocabulary.key(key) in _LIKE_ANY or key in (".*", "%"))
            and not log.written_by_antplan
        ):
            key_of[cell] = ANY
            log.warn("word_as_wildcard", table.where, cell=quote(text(cell)))
    targets = {key_of[cell] for cell in set(tos)}
    starts = start_label(list(key_of.values()), lambda key: key in keys)
    spare = {
        key: text(c) for c, key in key_of.items() if key not in keys and key not in (ANY, *starts)
    }
    for key in spare.keys() & set(_LIKE_START) - targets:
        log.warn("start_word_as_label", table.where, cell=quote(spare[key]))
    if ANY in key_of.values() and not log.written_by_antplan:
        slips.warn_of_hidden_slips(table, keys, spare, times, log)
        slips.warn_of_priorities(fitted, table, log)
    size = len(keys) + (len(spare) if len(spare) <= _MOST_SPARE else 0)
    keys |= spare
    number = {key: at for at, key in enumerate(keys)}
    wild, start = len(keys), len(keys) + 1
    number |= {ANY: wild} | dict.fromkeys(starts, start)
    by_cell = {cell: number[key] for cell, key in key_of.items()}
    origin, target = (
        np.fromiter(map(by_cell.__getitem__, cells), np.intp, len(cells)) for cells in (froms, tos)
    )
    given = np.flatnonzero(~np.isnan(times))
    given = _without_repeats(fitted, table, given, origin * (start + 1) + target, times, log)

    # The last row is the start. Each cell remembers its row of the list, as the first match wins.
    matrix = np.full((size + 1, size), math.nan)
    source_row = np.full(matrix.shape, len(times), dtype=np.int32)
    place = np.where(origin == start, size, origin)
    is_known = ((origin < size) | (origin == start)) & (target < size)
    exact = given[is_known[given]]
    matrix[place[exact], target[exact]] = times[exact]
    source_row[place[exact], target[exact]] = exact
    diagonal = within_a_label(matrix[:size])
    for row in given[(origin[given] == wild) | (target[given] == wild)].tolist():
        if all(at < size or at >= wild for at in (origin[row], target[row])):
            down = slice(size) if origin[row] == wild else slice(place[row], place[row] + 1)
            across = slice(size) if target[row] == wild else slice(target[row], target[row] + 1)
            later = source_row[down, across] > row
            matrix[down, across][later] = times[row]
            source_row[down, across][later] = row
    np.fill_diagonal(matrix[:size], diagonal)
    hidden = exact[(matrix[place[exact], target[exact]] != times[exact])]
    if len(hidden):
        log.warn("wildcard_hides_row", table.place(int(hidden[0])))
    named = set(key_of.values())
    listed = np.array([key in named for key in keys][:size])
    first = matrix[size] if (origin == start).any() else None
    return SetupTable(list(keys.values())[:size], matrix[:size], first, listed, ANY in named)


def _times(
    fitted: TableWithRoles, table: Table, unit: str | None, converter: UnitConverter
) -> Floats:
    """Return each row's time in a changeover list, with NaN for none and infinity for forbidden.

    A row can be forbidden by its time cell, by an "allowed" column or by a remark.
    """
    log = converter.log
    times = np.full(len(table.rows), math.nan)
    if (at := fitted.at.get("time")) is not None:
        figures = NumericColumns(fitted, table, ["time"], log)
        scanned = figures.scanned["time"]
        cells = table.column(at)
        marks = forbidden_cells.times_of(set(cells), log) if scanned.bad else {}
        rows = [row for row, cell in enumerate(cells) if cell in marks] if marks else []
        for row in rows:
            figures.cells["time"][row] = ""
        times = figures.times("time", converter, unit)
        for row in rows:
            is_same = table.rows[row][fitted.at["from"]] == table.rows[row][fitted.at["to"]] != ANY
            if not (is_same and forbidden_cells.is_cross(cells[row])):
                forbidden_cells.ask_about_cross(table, row, at, log)
                times[row] = marks[cells[row]]
    if (at := fitted.at.get("allowed")) is not None:
        times[np.array(word_answers.forbidden_rows(table, at, log), dtype=bool)] = math.inf
    for at in (at for at in fitted.unassigned() if at not in fitted.chosen):  # such as a remark
        if marks := dict.fromkeys(
            filter(forbidden_cells.is_forbidden, {*table.column(at)}), math.inf
        ):
            log.use(table, at, "forbidden changeovers")
            written = listing([*map(text, marks)])
            log.warn("remark_forbids_changeover", table.place(None, at), marks=written)
            times = np.fmax(times, values_of(marks, table.column(at)))
    return times


def _without_repeats(
    fitted: TableWithRoles,
    table: Table,
    given: NDArray[np.intp],
    pairs: NDArray[np.intp],
    times: Floats,
    log: ProblemLog,
) -> NDArray[np.intp]:
    """Return the first of the `given` rows for each pair of labels.

    `pairs` numbers each row's pair. A later row with another time for the same pair is a problem.
    """
    _, first, group = np.unique(pairs[given], return_index=True, return_inverse=True)
    earlier = given[first][group]
    clashes = np.flatnonzero(times[given] != times[earlier])
    at = fitted.at["time"]
    for clash in clashes[:MOST_PROBLEMS].tolist():
        row = int(given[clash])
        other = int(earlier[clash])
        origin, target, time = (
            quote(text(table.rows[row][fitted.at[r]])) for r in ("from", "to", "time")
        )
        before = f"{quote(text(table.rows[other][at]))} in row {table.lines[other]}"
        advice = f"the changeover from {origin} to {target} is {time} here, but {before}. Keep one."
        log.add_problem(table.problem(advice, row, at))
    log.more_problems += len(clashes[MOST_PROBLEMS:])
    return np.sort(given[first])
