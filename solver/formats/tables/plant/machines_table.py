"""Reads a table with a row for each machine: its speed, its shifts and its current family."""

from dataclasses import replace

from solver.formats.tables.detect.column_roles import TableWithRoles
from solver.formats.tables.detect.table import Table
from solver.formats.tables.orders import job_rows
from solver.formats.tables.orders.products import JoinedTable
from solver.formats.tables.plant.machine_names import distinct
from solver.formats.tables.problem_log import ProblemLog, full_listing
from solver.formats.tables.values.labels import keys_of, loose_key, rows_by_key
from solver.formats.tables.values.numeric_columns import NumericColumns
from solver.formats.tables.words.header_meaning import meaning
from solver.model.errors import InputError, quote
from solver.model.shifts import parse as parse_shifts

_NAMES = ("job", "product", "machine")
_SPEEDS = ("rate", "cycle_time")


def apply(tables: list[TableWithRoles], log: ProblemLog) -> None:
    """Take the current family and the shifts from the planned machine's row, unless given."""
    for fitted in tables:
        _learn_names(fitted, log)
        if (row := _machine_row(fitted, log)) is None:
            has_state = fitted.at.keys() & {"current", "shifts"}
            if has_state and log.machine:
                log.warn("machine_not_in_table", fitted.table.where, machine=quote(log.machine))
            elif has_state:
                log.warn("machine_not_chosen", fitted.table.where)
            continue
        given = {role: row.texts(at)[0] for role, at in fitted.at.items()}
        if given.get("current", "-") not in ("", "-") and log.options.current is None:
            log.options = replace(log.options, current=given["current"])
            log.use(row, fitted.at["current"], "current")
        if given.get("shifts") and log.options.shifts is None:
            log.use(row, fitted.at["shifts"], "shifts")
            try:
                parse_shifts(given["shifts"])
                log.options = replace(log.options, shifts=given["shifts"])
            except InputError as error:
                log.add_problem(row.problem(str(error), 0, fitted.at["shifts"]))


def speeds(tables: list[TableWithRoles], jobs: int, log: ProblemLog) -> list[JoinedTable]:
    """Return the planned machine's rate or cycle time, repeated for each job, as a list of one.

    It comes from the first table that has a speed. The list is empty if none has, or if the user
    must be asked for the machine.
    """
    fitted = next((each for each in tables if each.at.keys() & set(_SPEEDS)), None)
    if fitted is None:
        return []
    if (row := _machine_row(fitted, log)) is None:
        names = distinct(fitted.table.texts(fitted.at.get("machine", 0)))
        log.machines = log.machines or names
        cause = f"has no speed for {quote(log.machine)}" if log.machine else "has several speeds"
        question = f"{cause}. It names {full_listing(names)}. Which machine is meant?"
        log.ask("machine", f"{fitted.table.where} {question}", names)
        return []
    figures = NumericColumns(fitted, row.picked([0] * jobs), _SPEEDS, log)
    figures.share_marks(fitted.table)  # other machines' rows may prove the decimal mark
    return [JoinedTable(fitted, figures.table, figures)]


def _machine_row(fitted: TableWithRoles, log: ProblemLog) -> Table | None:
    """Return the planned machine's row as a table of one row, or None if it cannot be found.

    If no machine is known, a table that has only one row serves.
    """
    table = job_rows.without_remarks(fitted.table, log)
    if log.machine is None:
        return table if len(table.rows) == 1 else None
    for at in _name_columns(fitted):
        if rows := table.cached(rows_by_key, at).get(loose_key(log.machine)):
            if len({tuple(table.rows[row][i] for i in fitted.at.values()) for row in rows}) > 1:
                advice = f"row {table.lines[rows[0]]} has the same machine with other values."
                log.add_problem(table.problem(f"{advice} Keep one.", rows[1], at))
            log.use(table, at, "machine")
            return table.picked(rows[:1])
    return None


def _name_columns(fitted: TableWithRoles) -> list[int]:
    """Return the columns that may name a machine, as orders may use its number or its name."""
    headers = fitted.table.headers
    named = [at for at in fitted.unassigned() if meaning(headers[at]).role in _NAMES]
    return [fitted.at["machine"], *named] if "machine" in fitted.at else [*named, 0]


def _learn_names(fitted: TableWithRoles, log: ProblemLog) -> None:
    """Add the other names that this table has for each machine to `log.other_names`."""
    assigned = keys_of(log.assigned, loose_key).union(map(loose_key, filter(None, [log.machine])))
    log.other_names |= fitted.table.cached(_other_names, tuple(_name_columns(fitted)), assigned)


def _other_names(
    table: Table, columns: tuple[int, ...], assigned: frozenset[str]
) -> dict[str, str]:
    """Return the name that the orders use for a machine, by the key of each other name in its row.

    `assigned` has the keys of the names that the orders use.
    """
    usual_names: dict[str, str] = {}
    for names in zip(*map(table.texts, columns), strict=True):
        usual = next((name for name in names if loose_key(name) in assigned), names[0])
        usual_names |= {loose_key(n): usual for n in names if n and loose_key(n) not in assigned}
    return usual_names
