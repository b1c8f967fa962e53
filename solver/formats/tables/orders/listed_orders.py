"""Lists every order that the export names, with its machine and its status."""

from dataclasses import replace

from solver.formats.read_options import ReadOptions
from solver.formats.read_result import ListedOrder, Status
from solver.formats.tables.detect import column_roles
from solver.formats.tables.detect.column_roles import Roles, TableWithRoles
from solver.formats.tables.detect.table import Table
from solver.formats.tables.orders import completed_orders, job_rows, orders_table, repeated_rows
from solver.formats.tables.plant.machine_names import assignment_of
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import text
from solver.model.changeovers import label_key

Pairs = tuple[tuple[str, str], ...]

_ACROSS_ROWS: tuple[Status, ...] = ("open", "completed", "cancelled")  # the first that occurs wins
_WITHIN_A_ROW: tuple[Status, ...] = ("completed", "cancelled", "open")


def in_table(fitted: TableWithRoles, log: ProblemLog) -> tuple[ListedOrder, ...]:
    """Return the name, machine and status of every order in an orders table, planned or not."""
    statuses = () if log.options.keep_completed else completed_orders.status_columns(fitted, log)
    keys = (fitted.roles, frozenset(fitted.chosen), statuses, tuple(log.options.words.items()))
    return log.replayed(job_rows.all_orders(fitted, log), _in_table, *keys)


def in_sheets(sheets: dict[str, Table], log: ProblemLog) -> tuple[ListedOrder, ...]:
    """Return the orders of an export that has a sheet for each machine."""
    options = log.options
    keys = (
        tuple(sheets.items()),
        options.columns,
        options.keep_completed,
        (*options.words.items(),),
    )
    return log.replayed(next(iter(sheets.values())), _in_sheets, *keys)


def _in_sheets(
    _: Table,
    log: ProblemLog,
    sheets: tuple[tuple[str, Table], ...],
    columns: Pairs,
    keep_completed: bool | None,
    words: Pairs,
) -> tuple[ListedOrder, ...]:
    """List the orders of each machine's sheet for `in_sheets`.

    The first table only holds the cache.
    """
    options = ReadOptions(columns=columns, keep_completed=keep_completed, words=dict(words))
    log = ProblemLog(options, log.written_by_antplan)
    orders: list[ListedOrder] = []
    for machine, table in sheets:
        fitted = column_roles.assign_roles(table, "orders", log)
        fitted = replace(fitted, table=repeated_rows.filled_down(fitted))
        orders += (order._replace(machine=machine) for order in in_table(fitted, log))
    return tuple(orders)


def _in_table(
    table: Table,
    log: ProblemLog,
    roles: Roles,
    chosen: frozenset[int],
    columns: tuple[int, ...],
    words: Pairs,
) -> tuple[ListedOrder, ...]:
    """List a table's orders, with the statuses in these columns. Without names, there are none.

    An order with several rows is open if any of them is.
    """
    fitted = TableWithRoles(table, "orders", dict(roles), chosen=set(chosen))
    machines, jobs, rows = assignment_of(fitted, table, log)
    is_guessed = not log.written_by_antplan and orders_table.starts_with_names(
        fitted, table.only(jobs)
    )
    if (job := 0 if is_guessed else fitted.at.get("job")) is None:
        return ()
    machine_of = {row: name for name in machines for row in rows[label_key(name)]}
    usual = machines[0] if len(machines) == 1 else ""  # an only machine gets unassigned orders
    meanings = {
        at: {
            s: completed_orders.status_of(table.title(at), s, dict(words))
            for s in set(table.texts(at))
        }
        for at in columns
    }
    statuses: dict[tuple[str, str], Status] = {}
    for row in jobs:
        cells = table.rows[row]
        in_row = (meanings[at][text(cells[at])] for at in columns)
        status = min(in_row, key=_WITHIN_A_ROW.index, default=_WITHIN_A_ROW[-1])
        order = text(cells[job]), machine_of.get(row, usual)
        statuses[order] = min(status, statuses.get(order, status), key=_ACROSS_ROWS.index)
    return tuple(ListedOrder(*order, status) for order, status in statuses.items() if order[0])
