"""An export that has a row for each component of an order."""

from dataclasses import replace

from solver.formats.read_options import REPEATED_ROWS
from solver.formats.tables.detect.column_content import role_of
from solver.formats.tables.detect.column_roles import Fitted
from solver.formats.tables.detect.table import Table
from solver.formats.tables.problem_log import ProblemLog, in_full
from solver.formats.tables.sheets.sheet import Cell, Row, text
from solver.formats.tables.values import dates
from solver.formats.tables.words.phrases import says
from solver.model.errors import listing


def folded(
    fitted: Fitted, table: Table, rows: list[int], log: ProblemLog
) -> tuple[Table, list[int]]:
    """A table of these rows with one for each job, and the rows that remain.

    Rows of one name that disagree about the job stay, and are refused for their name.
    """
    groups = _by_name(fitted, table, rows) if "job" in fitted.at and not log.exact else {}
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
    is_listed = any(says(title, "component") for title in titles)
    roles = _of_the_order(fitted, table, varied, log)
    latest = fitted.at.get("release") if is_listed else None
    if latest is not None and any(
        _last_date(table, latest, g, log) is None for g in repeated.values()
    ):
        latest = None
    if {*roles.values()} & {*varied} - {latest} or not (varied or log.options.repeated_rows):
        return table.only(rows), rows
    is_plain = is_listed and not any(says(title, "operation") for title in titles)
    if not (is_plain or log.options.repeated_rows):
        question = (
            f"{listing(list(repeated))} stand on several rows that differ only in "
            f"{in_full(titles)}. Does such an order run once, or once for each row?"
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
        if latest in varied and latest is not None and len(group) > 1:  # it waits for all of them
            row, last = merged[number], _last_date(table, latest, group, log) or ""
            merged[number] = (*row[:latest], last, *row[latest + 1 :])
    return replace(table.picked(kept), rows=merged), kept


def _of_the_order(
    fitted: Fitted, table: Table, varied: list[int], log: ProblemLog
) -> dict[str, int]:
    """The roles. A component has a material and a quantity too, and they are not the order's."""
    roles = dict(fitted.at)
    for role in ("product", "quantity", "unit"):
        if roles.get(role) in varied and roles[role] not in fitted.chosen:
            steady = (at for at in fitted.spare() if at not in {*varied, *fitted.chosen})
            other = next((at for at in steady if role_of("orders", table, at, log) == role), None)
            if other is not None:
                roles[role] = other
            elif "duration" in roles or role == "unit":
                del roles[role]
    return roles


def _last_date(table: Table, at: int, group: list[int], log: ProblemLog) -> Cell | None:
    """None if the dates cannot be compared."""
    spelled = {
        cell: dates.spell(text(cell)) for row in group if (cell := table.rows[row][at]) != ""
    }
    orders = dates.settled_order([each for each in spelled.values() if each])
    order = log.options.date_order or min(orders, default=None)
    days = {cell: each and each.under(order) for cell, each in spelled.items()}
    return max(days, key=lambda cell: str(days[cell]), default="") if all(days.values()) else None


def filled_down(fitted: Fitted) -> Table:
    """Some reports name an order once, and leave its cells empty beside each further component."""
    table = fitted.table
    parts = [at for at in fitted.spare() if says(table.headers[at], "component")]
    own = [at for role, at in fitted.at.items() if role not in ("quantity", "unit")]
    if not parts or "job" not in fitted.at:
        return table
    return table.cached(_filled_down, tuple(parts), tuple(own))


def _filled_down(table: Table, parts: tuple[int, ...], own: tuple[int, ...]) -> Table:
    rows = table.rows[:1]
    for row in table.rows[1:]:
        goes_on = all(row[at] == "" for at in own) and any(row[at] != "" for at in parts)
        above = rows[-1] if goes_on else ()
        rows.append(tuple(above[i] if i in own else c for i, c in enumerate(row)) if above else row)
    return replace(table, rows=rows)


def _by_name(fitted: Fitted, table: Table, rows: list[int]) -> dict[str, list[int]]:
    """Empty if some row has no name."""
    groups: dict[str, list[int]] = {}
    for row in rows:
        groups.setdefault(text(table.rows[row][fitted.at["job"]]), []).append(row)
    return {} if "" in groups else groups


def _numbered(fitted: Fitted, table: Table, groups: dict[str, list[int]]) -> Table:
    rows, at = list(table.rows), fitted.at["job"]
    for name, group in groups.items():
        for number, row in enumerate(group[1:], start=2):
            rows[row] = (*rows[row][:at], f"{name} ({number})", *rows[row][at + 1 :])
    return replace(table, rows=rows)


def _as_one(rows: list[Row]) -> Row:
    columns = ([cell for cell in cells if cell != ""] for cells in zip(*rows, strict=True))
    return tuple(
        cells[0] if len({*cells}) == 1 else "; ".join(map(text, cells)) for cells in columns
    )
