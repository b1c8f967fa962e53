"""Decides which of the tables are used, and as what."""

from collections import Counter
from dataclasses import replace

from solver.formats.read_result import Problem
from solver.formats.tables.detect import column_roles, table_content
from solver.formats.tables.detect.header_rows import has_digit
from solver.formats.tables.detect.table import Table
from solver.formats.tables.kinds_and_roles import NO_ROLE
from solver.formats.tables.problem_log import ProblemLog, full_listing
from solver.model.errors import listing, quote

_KEY_ROLES = {"orders": ("due", "job"), "changeovers": ("from", "to"), "products": ("id", "rate")}
_QUESTIONS = {
    table_content.STOPS_OR_HOURS: (
        "are these the times when the machine stands still, or the times when it works?",
        *("downtime", "hours"),
    ),
    table_content.MONEY: (
        "this table says that it holds money, and a plan needs changeover times. Is it left out, "
        "or are its numbers read as times?",
        "changeovers",
    ),
    table_content.PAIRS: (
        "these pairs have no times. Are they forbidden changeovers, or does the first of each "
        "run before the second?",
        *("forbidden", "precedences"),
    ),
}


def with_ids(tables: list[Table]) -> list[Table]:
    """Give each table a unique id from its file and sheet, such as "plan.xlsx/Orders (2)"."""
    taken: dict[str, Table] = {}
    for table in tables:
        name = stem = f"{table.file}/{table.sheet.name}" if table.sheet.name else table.file
        number = 1
        while name in taken:
            name = f"{stem} ({(number := number + 1)})"
        taken[name] = table.cached(_with_id, name)
    return list(taken.values())


def _with_id(table: Table, name: str) -> Table:
    return replace(table, id=name)


def chosen_kinds(tables: list[Table], log: ProblemLog) -> dict[str, str]:
    """Return the kinds that the user chose, by table id. A name that fits no table is a problem."""
    kinds: dict[str, str] = {}
    for given, kind in log.options.tables.items():
        meant = [table for table in tables if table.id == given] or [
            table for table in tables if given.casefold() in _names(table)
        ]
        if not meant:
            ids = full_listing([table.id for table in tables])
            log.add_problem(f"There is no table {quote(given)}. The tables are {ids}.")
        kinds |= {table.id: kind for table in meant}
    return kinds


def kinds_of(tables: list[Table], chosen: dict[str, str], log: ProblemLog) -> dict[str, str]:
    """Return the kind of every table, by its id. `chosen` has the kinds that the user chose.

    Several tables may still be orders or changeovers, and `rival_tables` decides between them.
    Tables that are not understood are reported, and so are options that name an unknown column.
    """
    undecided = [table for table in tables if table.id not in chosen]
    glossaries = table_content.glossaries(undecided, tables)
    undecided = [table for table in undecided if table not in glossaries]
    kinds = {table.id: "ignore" for table in glossaries} | chosen
    counts = Counter(table.kind for table in tables)
    kinds |= {table.id: _kind_of(table, counts, log) for table in undecided}
    for table in (table for table in undecided if kinds[table.id] in _QUESTIONS):
        question, *choices = _QUESTIONS[kinds[table.id]]
        log.ask("tables", f"{table.where}: {question}", (*choices, "ignore"), subject=table.id)
        kinds[table.id] = "ignore"
        undecided = [other for other in undecided if other is not table]
    if "orders" not in kinds.values():
        if not log.options.no_due_dates:  # a legend may be given before the rest
            kinds |= {t.id: "codes" for t in undecided if table_content.is_legend(t)}
        # Better to ask about the columns of the likeliest table than to give up.
        likely = [t for t in undecided if kinds[t.id] in ("ignore", "products") and _has_numbers(t)]
        if likely:
            kinds[max(likely, key=lambda t: (t.kind == "ignore", len(t.rows))).id] = "orders"
    for table in tables:
        can_be_forbidden = kinds[table.id] == "forbidden" and table.shape == "matrix"
        fits = kinds[table.id] in ("changeovers", "codes", "ignore") or can_be_forbidden
        if not fits and table.shape != "columns":
            log.add_problem(
                table.problem("the table is a matrix, so it can only hold changeovers.")
            )
            kinds[table.id] = "ignore"
    for table in undecided:
        if kinds[table.id] == "ignore":
            _report_unknown(table, [t for t in tables if t not in glossaries], kinds, log)
    set_aside = {column for role, column in log.options.columns if role == NO_ROLE}
    for given in {column for _, column in log.options.columns} | {*log.options.column_units}:
        if all(
            column_roles.find_column(t, given, given in set_aside) is None
            and given not in _exact_names(t)
            for t in tables
        ):
            headers = [h for t in tables if t.shape == "columns" for h in t.headers if h]
            log.add_problem(f"There is no column {quote(given)} among {full_listing(headers)}.")
    return kinds


def _exact_names(table: Table) -> tuple[str, ...]:
    """Return the names by which an option can refer to a table: its id, its sheet and its file."""
    return table.id, table.sheet.name, table.file


def _names(table: Table) -> set[str]:
    return {name.casefold() for name in _exact_names(table) if name}


def _has_numbers(table: Table) -> bool:
    return len(table.headers) > 1 and any(has_digit(c) for row in table.rows[:20] for c in row)


def _kind_of(table: Table, counts: Counter[str], log: ProblemLog) -> str:
    """Return a table's kind from its content, or from the roles that the user gave its columns.

    The roles count only if the content leaves the kind unclear. For example, a table in which the
    user chose a due date column holds orders.
    """
    given_roles = {
        r
        for r, column in log.options.columns
        if column_roles.find_column(table, column) is not None
    }
    detected = table_content.kind_of(table, counts, log)
    if table.kind in ("ignore", "products") and detected in (table.kind, "machines"):
        for kind, roles in _KEY_ROLES.items():
            if given_roles.intersection(roles) and not (
                kind == "products" and detected == "machines"
            ):
                return kind
    return detected


def _report_unknown(
    table: Table, tables: list[Table], kinds: dict[str, str], log: ProblemLog
) -> None:
    """Report a table that is not understood.

    It is a problem if nothing in its file is understood. Otherwise it gets a warning if it has
    numbers.
    """
    headers = listing([header for header in table.headers if header])
    beside = [other for other in tables if other.file == table.file]
    if all(other.kind == kinds[other.id] == "ignore" for other in beside):
        if table is beside[0]:
            advice = (
                "no table in this file is recognised. Orders need columns like 'duration' and "
                "'due'; changeovers need the same labels across and down, or 'from', 'to' and "
                f"'time'. The first row here is {headers}. "
                "Leave the file out, or say which kind of table it holds."
            )
            log.add_problem(Problem(advice, table.file))
    elif _has_numbers(table):
        log.warn("table_not_understood", table.where, headers=headers)
