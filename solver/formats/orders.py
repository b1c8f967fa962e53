"""The orders table: one row for each job."""

import re
from dataclasses import dataclass

from solver.formats.table import Row, Table
from solver.model.errors import InputError, listing, quote

HEADERS = {
    "job": ("job", "jobid", "jobname", "order", "orderid", "orderno", "id", "name"),
    "duration": ("duration", "processingtime", "processtime", "runtime", "p"),
    "due": ("due", "duedate", "deadline", "d"),
    "weight": ("weight", "w"),
    "family": ("family", "product"),
}
REQUIRED = ("duration", "due")

# To leave one of these out would give a wrong plan, so they are refused and not just reported.
_WOULD_MISLEAD = re.compile(r"setup|changeover|priority|weight")
_TOTAL = re.compile(r"(grand)?(totals?|sum|summe|gesamt)")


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
    columns = _columns(table, header)
    rows = [row for row in table.rows if row.line > header.line]
    warnings = _check_unused(table, header, rows, set(columns.values()))
    if len(rows) > 1 and _TOTAL.fullmatch(_key(next(filter(None, rows[-1].cells)))):
        warnings.append(f"{table.name}, row {rows.pop().line}: left out, as a total and not a job.")
    if not rows:
        raise InputError(f"{table.name}: there are no jobs below the header.")

    def numbers(role: str) -> list[float]:
        at = columns[role]
        return [table.number(row, at, header.cells[at], signed=role == "due") for row in rows]

    def texts(role: str) -> list[str]:
        at = columns[role]
        for row in rows:
            if not row.cells[at]:
                raise table.error(row, header.cells[at], "the cell is empty.")
        return [row.cells[at] for row in rows]

    return Orders(
        file=table.name,
        names=texts("job") if "job" in columns else [str(i + 1) for i in range(len(rows))],
        durations=numbers("duration"),
        due=numbers("due"),
        weights=numbers("weight") if "weight" in columns else None,
        families=texts("family") if "family" in columns else None,
        warnings=warnings,
    )


def _key(header: str) -> str:
    return re.sub(r"[\W_]+", "", header.casefold())


def _find_header(table: Table) -> Row | None:
    """The first row near the top that names two roles. Rows above it are titles."""
    for row in table.rows[:20]:
        keys = {_key(cell) for cell in row.cells}
        roles = [role for role, names in HEADERS.items() if keys.intersection(names)]
        # A matrix of families A, B, C, D has a "product" corner and a "d", and is no header.
        spelled_out = any(len(key) > 1 for role in REQUIRED for key in keys & {*HEADERS[role]})
        symbols = set(REQUIRED) <= set(roles) and len(keys) <= len(HEADERS)
        if len(roles) >= 2 and (spelled_out or symbols):
            return row
    return None


def _columns(table: Table, header: Row) -> dict[str, int]:
    keys = [_key(cell) for cell in header.cells]
    columns = {}
    for role, names in HEADERS.items():
        found = [at for name in names for at, key in enumerate(keys) if key == name]
        is_text = role in ("job", "family")  # "job" beside "name" is no clash: the first wins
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
        if _WOULD_MISLEAD.search(_key(title)):
            raise InputError(
                f"{table.name}: column {quote(title)} cannot be used. Give weights as numbers in "
                "a column named 'weight' and setups as a matrix in a second file, or remove it."
            )
        machines = sorted({row.cells[at] for row in filled})
        if _key(title) == "machine" and len(machines) > 1:
            raise InputError(
                f"{table.name}: the orders are for several machines, {listing(machines)}. "
                "Keep the rows of one."
            )
    titles = [header.cells[at] for at in unused if header.cells[at]]
    return [f"{table.name}: the plan does not use {listing(titles)}."] if titles else []
