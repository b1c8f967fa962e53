"""The orders table: one row for each job."""

import math
import re
from dataclasses import dataclass

from solver.formats.table import HEADER_WITHIN, Row, Table, header_key, is_total
from solver.model.errors import InputError, listing, quote

HEADERS = {
    "job": ("job", "jobid", "jobname", "order", "orderid", "orderno", "id", "name"),
    "duration": ("duration", "processingtime", "processtime", "runtime", "p"),
    "due": ("due", "duedate", "deadline", "d"),
    "weight": ("weight", "w"),
    "family": ("family", "product"),
}
REQUIRED = ("duration", "due")
TEXTS = ("job", "family")

# To leave one of these out would give a wrong plan, so they are refused and not just reported.
_WOULD_MISLEAD = re.compile(r"setup|changeover|priority|weight")


@dataclass(frozen=True)
class Orders:
    file: str
    names: list[str]
    durations: list[float]
    due: list[float]
    weights: list[float] | None
    families: list[str] | None
    warnings: list[str]


def recognise(table: Table) -> bool:
    return _find_header(table) is not None


def parse(table: Table) -> Orders:
    header = _find_header(table)
    assert header is not None
    table = table.starting_at(header)
    header, *rows = table.rows
    columns = _columns(table, header)
    warnings = _check_unused(table, header, rows, set(columns.values()))
    numeric = [at for role, at in columns.items() if role not in TEXTS]
    table = table.with_numbers(row.cells[at] for row in rows for at in numeric)
    if len(rows) > 1 and is_total(rows[-1]):
        where = f"{table.name}, row {rows[-1].line}"
        if _could_be_job(table, rows, columns):
            warnings.append(f"{where}: read as a job. If it is a total, delete it.")
        else:
            warnings.append(f"{where}: left out, as a total and not a job.")
            rows.pop()
    if not rows:
        raise InputError(f"{table.name}: there are no jobs below the header.")

    def numbers(role: str) -> list[float]:
        at = columns[role]
        return [table.number(row, at, header.cells[at], signed=role == "due") for row in rows]

    def texts(role: str) -> list[str]:
        at = columns[role]
        return [table.text(row, at, header.cells[at]) for row in rows]

    return Orders(
        file=table.name,
        names=texts("job") if "job" in columns else [str(i + 1) for i in range(len(rows))],
        durations=numbers("duration"),
        due=numbers("due"),
        weights=numbers("weight") if "weight" in columns else None,
        families=texts("family") if "family" in columns else None,
        warnings=warnings,
    )


def _could_be_job(table: Table, rows: list[Row], columns: dict[str, int]) -> bool:
    """Is the last row complete, with a duration that is not the sum of the others?"""
    if not all(rows[-1].cells[at] for at in columns.values()):
        return False
    at = columns["duration"]
    *others, last = (table.number(row, at, table.rows[0].cells[at]) for row in rows)
    return not math.isclose(sum(others), last, rel_tol=0.01)  # shown figures may be rounded


def _find_header(table: Table) -> Row | None:
    """The first row near the top that names two roles, unless it labels a matrix's rows too."""
    for row in table.rows[:HEADER_WITHIN]:
        keys = {header_key(cell) for cell in row.cells}
        roles = [role for role, names in HEADERS.items() if keys.intersection(names)]
        # A matrix of families A, B, C, D has a "product" corner and a "d", and is no header.
        spelled_out = any(len(key) > 1 for role in REQUIRED for key in keys & {*HEADERS[role]})
        symbols = set(REQUIRED) <= set(roles) and len(keys) <= len(HEADERS)
        if len(roles) >= 2 and (spelled_out or symbols):
            down = {below.cells[0] for below in table.rows if below.line > row.line}
            return None if down.issuperset(filter(None, row.cells[1:])) else row
    return None


def _columns(table: Table, header: Row) -> dict[str, int]:
    keys = [header_key(cell) for cell in header.cells]
    columns = {}
    for role, names in HEADERS.items():
        found = [at for name in names for at, key in enumerate(keys) if key == name]
        is_text = role in TEXTS  # "job" beside "name" is no clash: the first wins
        if len(found) > 1 and (not is_text or keys[found[0]] == keys[found[1]]):
            both = listing([header.cells[at] for at in found])
            raise InputError(f"{table.name}: {both} could each be the {role} column. Keep one.")
        if found:
            columns[role] = found[0]
        elif role in REQUIRED:
            raise InputError(
                f"{table.name}: there is no {role} column among {listing(header.cells)}. "
                f"Name it '{role}'."
            )
    return columns


def _check_unused(table: Table, header: Row, rows: list[Row], used: set[int]) -> list[str]:
    unused = [at for at in range(len(header.cells)) if at not in used]
    for at in unused:
        title, filled = header.cells[at], [row for row in rows if row.cells[at]]
        if not title and filled and at > max(used):
            raise InputError(
                f"{table.name}, row {filled[0].line}: {quote(filled[0].cells[at])} has no column "
                "header. A cell that contains the separator needs quotes."
            )
        if _WOULD_MISLEAD.search(header_key(title)):
            raise InputError(
                f"{table.name}: column {quote(title)} cannot be used. Give weights as numbers in "
                "a column named 'weight' and setups as a matrix in a second file, or remove it."
            )
        machines = sorted({row.cells[at] for row in filled})
        if header_key(title) == "machine" and len(machines) > 1:
            raise InputError(
                f"{table.name}: the orders are for several machines, {listing(machines)}. "
                "Keep the rows of one."
            )
    titles = [header.cells[at] for at in unused if header.cells[at]]
    return [f"{table.name}: the plan does not use {listing(titles)}."] if titles else []
