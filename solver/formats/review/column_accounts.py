"""Accounts for every column of every table: it is used, carried along with the jobs, or unused.

A column that holds figures counts as used only if the reader has really read it, which
`ProblemLog.use` records. So a rate beside a duration is unused, although it has a role.
"""

from collections import defaultdict

from solver.formats.read_result import Column, TableInfo
from solver.formats.review import unused_content
from solver.formats.tables.detect.column_roles import Roles, TableWithRoles, find_column
from solver.formats.tables.detect.table import Table
from solver.formats.tables.kinds_and_roles import NO_ROLE, ROLES, role_noun
from solver.formats.tables.problem_log import ProblemLog, full_listing
from solver.formats.tables.setups.setup_table import ANY, START
from solver.formats.tables.sheets.sheet import text
from solver.formats.tables.values import unit_columns
from solver.formats.tables.values.labels import loose_key
from solver.formats.tables.words.header_meaning import meaning
from solver.model.errors import quote
from solver.model.units import SECONDS

_PREVIEW_ROWS = 5
_PREVIEW_COLUMNS = 12  # of a matrix
_USED_IF_READ = {"duration", "setup", "rate", "cycle_time", "quantity", "made", "priority", "time"}
_USED_IF_READ |= {"unit", "current", "shifts", "id", "name"}
_DUE = ("due", "due_time")
_WHOLE_TABLES = {"codes": "cleaning codes", "settings": "settings"}
_EXPLAINED = {"priority", "current", "shifts", "id", "name", "quantity"}
"""The roles that need no warning here if they go unused: another has the reason, or it is usual."""


def warn_of_unused(fitted: list[TableWithRoles], log: ProblemLog) -> None:
    """Warn of each unused column that looks as if it should affect the plan.

    The columns that the user has given no role are left alone, and so are tables that are not used
    at all, which have a warning of their own.
    """
    known = unused_content.known_labels(fitted)
    has_weights = any(each.at.keys() & {"weight", "priority"} for each in fitted)
    start = str(log.options.start or "")[:10]
    for each in (each for each in fitted if each.kind in ROLES):
        table = each.table
        purposes = _purposes(each, fitted, log)
        if not any(purposes) and each.kind != "machines":
            continue
        skipped = {at for role, at in each.at.items() if role in _EXPLAINED} | _set_aside(each, log)
        if log.options.no_due_dates and each.kind == "orders":
            skipped |= {at for at, h in enumerate(table.headers) if meaning(h).role in _DUE}
        unused = tuple(at for at, use in enumerate(purposes) if not use and at not in skipped)
        by_content = defaultdict(list)
        keys = (each.kind, each.roles, unused, known, start, has_weights)
        for at, (kind, values) in table.cached(unused_content.concerns, *keys).items():
            log.doubted.add(table.column_id(at))
            by_content[kind, values].append(table.title(at))
        for (kind, values), titles in by_content.items():
            log.warn(kind, table.where, columns=full_listing(titles), **dict(values))


def _set_aside(fitted: TableWithRoles, log: ProblemLog) -> set[int | None]:
    """Return the columns to which the user has given no role."""
    if fitted.table.shape == "columns":
        return {at for at in fitted.chosen if at not in fitted.at.values()}
    names = (name for role, name in log.options.columns if role == NO_ROLE)
    return {find_column(fitted.table, name, in_matrix=True) for name in names}


def _purposes(fitted: TableWithRoles, others: list[TableWithRoles], log: ProblemLog) -> list[str]:
    """Return what each column is used as, or "" for a column that is not used.

    While the read has a problem or a question, some columns have not been reached, so every role
    counts as a use.
    """
    if fitted.kind == "orders":  # several tables of orders are read as one, under the first's ids
        fitted = next(each for each in others if each.kind == "orders")
    table = fitted.table
    if fitted.kind not in ROLES:
        return [_WHOLE_TABLES.get(fitted.kind, "")] * len(table.headers)
    if table.shape != "columns":
        return table.cached(_matrix_purposes, fitted.kind)
    purposes = [log.uses.get(table.column_id(at), "") for at in range(len(table.headers))]
    is_joined = fitted.kind != "products" or any(purposes)
    for role, at in fitted.at.items():
        is_read = log.uses.get(table.column_id(at), role not in _USED_IF_READ and is_joined)
        purposes[at] = role if is_read or log.needs_user else ""
    return [role_noun(purpose) for purpose in purposes]


def _matrix_purposes(table: Table, kind: str) -> list[str]:
    """Return what each column of a matrix is used as. A label that no row has is not used."""
    content = "changeover times" if kind == "changeovers" else "forbidden changeovers"
    if table.shape == "bare":
        return [content if at < len(table.rows) else "" for at in range(len(table.headers))]
    labels = {ANY, START, f"({START})", *map(loose_key, table.texts(0))} - {""}
    return ["labels", *(content if loose_key(h) in labels else "" for h in table.headers[1:])]


def describe(fitted: list[TableWithRoles], log: ProblemLog) -> list[TableInfo]:
    """Return the description of each table, with the account of its columns."""
    infos = []
    for each in fitted:
        purposes = _purposes(each, fitted, log)[: len(each.table.headers)]
        purposes += [""] * (len(each.table.headers) - len(purposes))
        from_columns = (
            {
                each.at[role]: column.at
                for role, column in unit_columns.by_role(each).items()
                if log.uses.get(each.table.column_id(column.at)) == "unit"
                and each.at[role] not in each.unit_chosen
            }
            if each.at
            else {}
        )
        doubted = frozenset(name for name in log.doubted if name.startswith(f"{each.table.id}!"))
        keys = (tuple(each.units.items()), tuple(purposes), tuple(from_columns.items()), doubted)
        infos.append(each.table.cached(_info, each.kind, each.roles, *keys))
    return infos


def _info(
    table: Table,
    kind: str,
    columns: Roles,
    column_units: tuple[tuple[int, str], ...],
    purposes: tuple[str, ...],
    unit_columns: tuple[tuple[int, int], ...],
    doubted: frozenset[str],
) -> TableInfo:
    """Describe a table for `describe`. `unit_columns` pairs a column with its column of units."""
    roles = {at: role for role, at in columns}
    is_matrix = table.shape != "columns"
    units = {at: unit for at, unit in column_units if unit in SECONDS}
    units_from = dict(unit_columns)
    shown = list(range(len(table.headers)))
    if is_matrix:
        shown = [
            at for at in shown if at < _PREVIEW_COLUMNS or (kind in ROLES and not purposes[at])
        ]

    def column(at: int) -> Column:
        served = " and ".join(quote(table.title(a)) for a, b in unit_columns if b == at)
        return Column(
            table.column_id(at),
            table.title(at),
            roles.get(at),
            None if is_matrix else units.get(at),
            "used" if purposes[at] else "carried" if kind == "orders" else "unused",
            f"unit of {served}" if served else purposes[at],
            table.column_id(at) in doubted,
            table.title(units_from[at]) if at in units_from else "",
        )

    return TableInfo(
        table.id,
        table.file,
        table.sheet.name,
        kind,
        table.header_line,
        len(table.rows),
        tuple(tuple(text(row[at]) for at in shown) for row in table.rows[:_PREVIEW_ROWS]),
        tuple(map(column, shown)),
        is_matrix,
        units.get(0) if is_matrix else None,
    )
