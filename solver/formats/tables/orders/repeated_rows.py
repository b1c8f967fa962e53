"""Merges the rows of an export that has a row for each component of an order."""

from dataclasses import replace

from solver.formats import dates
from solver.formats.read_options import REPEATED_ROWS
from solver.formats.tables.detect.column_content import role_of
from solver.formats.tables.detect.column_roles import TableWithRoles
from solver.formats.tables.detect.table import Table
from solver.formats.tables.problem_log import ProblemLog, full_listing
from solver.formats.tables.sheets.sheet import Cell, Row, text
from solver.formats.tables.words.phrases import says
from solver.model.errors import listing


def merged_by_order(
    fitted: TableWithRoles, table: Table, rows: list[int], log: ProblemLog
) -> tuple[Table, list[int]]:
    """Merge the rows of each order into one, and return that table and each job's first row.

    Rows that list components are merged with a warning, and for other repeats the user is asked. If
    the user wants a job for each row, the names are numbered instead. Rows that disagree about the
    job, such as its due date, stay apart and are later refused for their repeated name.
    """
    groups = (
        _by_name(fitted, table, rows) if "job" in fitted.at and not log.written_by_antplan else {}
    )
    repeated = {name: group for name, group in groups.items() if len(group) > 1}
    if not repeated:
        return table.only(rows), rows
    if log.options.repeated_rows == "each":
        return _numbered(fitted, table, groups).only(rows), rows
    varied = [
        at
        for at in range(len(table.headers))
        if any(
            len({table.rows[row][at] for row in group} - {""}) > 1 for group in repeated.values()
        )
    ]
    titles = [table.title(at) for at in varied]
    lists_components = any(says(title, "component") for title in titles)
    roles = _order_roles(fitted, table, varied, log)
    release = fitted.at.get("release") if lists_components else None
    if release is not None and any(
        _last_date(table, release, g, log) is None for g in repeated.values()
    ):
        release = None
    if {*roles.values()} & {*varied} - {release} or not (varied or log.options.repeated_rows):
        return table.only(rows), rows
    is_plain = lists_components and not any(says(title, "operation") for title in titles)
    if not (is_plain or log.options.repeated_rows):
        question = (
            f"there are several rows for {listing(list(repeated))}, which differ only in "
            f"{full_listing(titles)}. Does such an order run once, or once for each row?"
        )
        log.ask("repeated_rows", f"{table.where}: {question}", REPEATED_ROWS)
    else:
        log.warn(
            "repeated_rows_run_once",
            table.where,
            orders=listing(list(repeated), 3),
            columns=listing(titles) or "nothing",
        )
    fitted.at.clear()
    fitted.at.update(roles)
    kept = [group[0] for group in groups.values()]
    merged = [_as_one([table.rows[row] for row in group]) for group in groups.values()]
    for number, group in enumerate(groups.values()):
        if (
            release in varied and release is not None and len(group) > 1
        ):  # the last component counts
            row = merged[number]
            last = _last_date(table, release, group, log) or ""
            merged[number] = (*row[:release], last, *row[release + 1 :])
    return replace(table.picked(kept), rows=merged), kept


def _order_roles(
    fitted: TableWithRoles, table: Table, varied: list[int], log: ProblemLog
) -> dict[str, int]:
    """Return the column of each role, leaving out columns that describe a component.

    A product, quantity or unit that varies within an order is the component's. Its role moves to a
    column that does not vary. With no such column, the role is dropped if the durations do not need
    it.
    """
    roles = dict(fitted.at)
    for role in ("product", "quantity", "unit"):
        if roles.get(role) in varied and roles[role] not in fitted.chosen:
            steady = (at for at in fitted.unassigned() if at not in {*varied, *fitted.chosen})
            other = next((at for at in steady if role_of("orders", table, at, log) == role), None)
            if other is not None:
                roles[role] = other
            elif "duration" in roles or role == "unit":
                del roles[role]
    return roles


def _last_date(table: Table, at: int, group: list[int], log: ProblemLog) -> Cell | None:
    """Return the cell with the latest date among these rows, or None if some cell is not a date."""
    spelled = {
        cell: dates.parse_date(text(cell)) for row in group if (cell := table.rows[row][at]) != ""
    }
    proved = dates.proved_date_orders([each for each in spelled.values() if each])
    date_order = log.options.date_order or min(proved, default=None)
    days = {cell: each and each.under(date_order) for cell, each in spelled.items()}
    return max(days, key=lambda cell: str(days[cell]), default="") if all(days.values()) else None


def filled_down(fitted: TableWithRoles) -> Table:
    """Copy an order's cells down into the rows below it that only list further components."""
    table = fitted.table
    parts = [at for at in fitted.unassigned() if says(table.headers[at], "component")]
    of_order = [at for role, at in fitted.at.items() if role not in ("quantity", "unit")]
    if not parts or "job" not in fitted.at:
        return table
    return table.cached(_filled_down, tuple(parts), tuple(of_order))


def _filled_down(table: Table, parts: tuple[int, ...], of_order: tuple[int, ...]) -> Table:
    """Fill each row that has a component but no order cells from the row above it."""
    rows = table.rows[:1]
    for row in table.rows[1:]:
        goes_on = all(row[at] == "" for at in of_order) and any(row[at] != "" for at in parts)
        above = rows[-1] if goes_on else ()
        rows.append(
            tuple(above[i] if i in of_order else c for i, c in enumerate(row)) if above else row
        )
    return replace(table, rows=rows)


def _by_name(fitted: TableWithRoles, table: Table, rows: list[int]) -> dict[str, list[int]]:
    """Group the rows by job name. Return an empty dictionary if some row has no name."""
    groups: dict[str, list[int]] = {}
    for row in rows:
        groups.setdefault(text(table.rows[row][fitted.at["job"]]), []).append(row)
    return {} if "" in groups else groups


def _numbered(fitted: TableWithRoles, table: Table, groups: dict[str, list[int]]) -> Table:
    """Return the table with repeated names made unique: "A", "A (2)", "A (3)"."""
    rows = list(table.rows)
    at = fitted.at["job"]
    for name, group in groups.items():
        for number, row in enumerate(group[1:], start=2):
            rows[row] = (*rows[row][:at], f"{name} ({number})", *rows[row][at + 1 :])
    return replace(table, rows=rows)


def _as_one(rows: list[Row]) -> Row:
    """Merge rows into one. Where their filled cells differ, those are joined with semicolons."""
    columns = ([cell for cell in cells if cell != ""] for cells in zip(*rows, strict=True))
    return tuple(
        cells[0] if len({*cells}) == 1 else "; ".join(map(text, cells)) for cells in columns
    )
