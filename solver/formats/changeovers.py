"""The changeover matrix: row is from, column is to, by family or by job."""

import re

import numpy as np

from solver.formats.numbers import NUMBER
from solver.formats.orders import Orders
from solver.formats.table import HEADER_WITHIN, Row, Table
from solver.model.errors import InputError, listing, quote
from solver.model.instance import Floats

START = "start"
_NO_SETUP = ("", "-", "–", "—", "x")  # on the diagonal only


def recognise(table: Table) -> bool:
    return _find_header(table) is not None or _is_bare(table)


def setups_for(orders: Orders, table: Table) -> tuple[Floats, Floats]:
    """The setups between the jobs, and those before the first job."""
    header = _find_header(table)
    if header is None:
        return _bare(orders, table), np.zeros(len(orders.names))

    table = table.starting_at(header)
    header, *body = table.rows
    table = table.with_numbers(cell for row in body for cell in row.cells[1:])
    by_family = _is_by_family(orders, table)
    fold = str.casefold if by_family or not _differ_only_by_case(orders.names) else str
    wanted = orders.families if by_family and orders.families else orders.names
    columns = _index(table, "column", [fold(cell) for cell in header.cells[1:]])
    rows = _index(table, "row", [fold(row.cells[0]) for row in body])
    labels = {fold(label): label for label in wanted}
    for side, known in (("column", columns), ("row", rows)):
        if missing := [label for key, label in labels.items() if key not in known]:
            kind = "family" if by_family else "job"
            hint = (
                "" if orders.families else f" If it is by family, add that column to {orders.file}."
            )
            raise InputError(
                f"{table.name}: there is no {side} for {kind} {listing(missing)}.{hint}"
            )

    places = [columns[key] + 1 for key in labels]
    seen: dict[str, float] = {}  # a large matrix repeats a few texts, so each is parsed once

    def times(row: Row, own: str | None) -> Floats:
        cells = row.cells.copy()
        if own is not None and cells[columns[own] + 1].casefold() in _NO_SETUP:
            cells[columns[own] + 1] = "0"
        for at in places:
            if cells[at] not in seen:
                seen[cells[at]] = table.number(Row(row.line, cells), at, header.cells[at])
        return np.array([seen[cells[at]] for at in places])

    matrix = np.array([times(body[rows[key]], key) for key in labels])
    starts = [row for row in body if _is_start(row) and fold(row.cells[0]) not in labels]
    if len(starts) > 1:
        raise InputError(f"{table.name}: there is more than one row for '{START}'.")
    initial = times(starts[0], None) if starts else np.zeros(len(labels))
    number = {key: i for i, key in enumerate(labels)}
    group = [number[fold(label)] for label in wanted]
    return matrix[np.ix_(group, group)], initial[group]


def _find_header(table: Table) -> Row | None:
    """The first row near the top most of whose labels come again down the first column."""
    if _is_bare(table):
        return None
    for at, row in enumerate(table.rows[:HEADER_WITHIN]):
        across = {cell.casefold() for cell in row.cells[1:] if cell}
        down = {below.cells[0].casefold() for below in table.rows[at + 1 :]}
        if 2 * len(across & down) > len(across):
            return row
    return None


def _is_bare(table: Table) -> bool:
    """Square, and with a number in the corner where a labelled matrix has none."""
    if not table.rows or len(table.rows) != len(table.rows[0].cells):
        return False
    return all(NUMBER.fullmatch(cell.replace(",", ".")) for cell in table.rows[0].cells)


def _bare(orders: Orders, table: Table) -> Floats:
    n, size = len(orders.names), len(table.rows)
    if size != n:
        raise InputError(
            f"{table.name}: a matrix with no labels needs a row and a column for each of the "
            f"{n} jobs, and this one has {size}."
        )
    table = table.with_numbers(cell for row in table.rows for cell in row.cells)
    return np.array([[table.number(row, j, str(j + 1)) for j in range(n)] for row in table.rows])


def _is_start(row: Row) -> bool:
    """Brackets tell the machine's start from a job or a family that is named start."""
    return row.cells[0].strip("()").casefold() == START


def _is_by_family(orders: Orders, table: Table) -> bool:
    """Whichever the labels cover better: the families or the job names."""
    if orders.families is None:
        return False
    corner, *across = (cell.casefold() for cell in table.rows[0].cells)
    families, names = ([text.casefold() for text in t] for t in (orders.families, orders.names))
    labels = set(across)
    if labels >= {*families, *names} and orders.families != orders.names:
        said = set(re.findall(r"family|job", corner))
        if len(said) != 1:
            raise InputError(
                f"{table.name}: its labels could be jobs or families. Write 'job' or 'family' in "
                "its top left cell."
            )
        return said == {"family"}
    return sum(text in labels for text in families) >= sum(text in labels for text in names)


def _differ_only_by_case(names: list[str]) -> bool:
    return len({name.casefold() for name in names}) < len(set(names))


def _index(table: Table, side: str, labels: list[str]) -> dict[str, int]:
    index: dict[str, int] = {}
    for at, label in enumerate(labels):
        if not label and side == "column":
            raise InputError(
                f"{table.name}: column {at + 2} has values but no label. A cell that contains "
                "the separator needs quotes."
            )
        if label and index.setdefault(label, at) != at:
            raise InputError(f"{table.name}: there is more than one {side} for {quote(label)}.")
    return index
