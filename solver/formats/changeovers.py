"""The changeover matrix: row is from, column is to, by family or by job."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.formats.numbers import NUMBER
from solver.formats.orders import Orders
from solver.formats.table import HEADER_WITHIN, Row, Table
from solver.model.changeovers import label_key
from solver.model.errors import InputError, listing, quote
from solver.model.instance import Floats

START = "start"
_NO_SETUP = ("", "-", "–", "—", "x")  # on the diagonal only


class Changeovers(NamedTuple):
    setups: Floats
    initial: Floats
    """Before the job that runs first."""
    warnings: list[str]


def recognise(table: Table) -> bool:
    return _is_bare(table) or _labelled(table) is not None


def setups_for(orders: Orders, found: Table) -> Changeovers:
    """The matrix spread out over the jobs of `orders`."""
    if _is_bare(found):
        return Changeovers(_bare(orders, found), np.zeros(len(orders.names)), [])

    table = _labelled(found)
    assert table is not None
    header, *body = table.rows
    table = table.with_numbers(cell for row in body for cell in row.cells[1:])
    by_family = _is_by_family(orders, table)
    fold = label_key if by_family or not _differ_only_by_case(orders.names) else str
    wanted = orders.families if by_family and orders.families else orders.names
    columns = _index(table, "column", [fold(cell) for cell in header.cells[1:]])
    rows = _index(table, "row", [fold(row.cells[0]) for row in body])
    labels = {fold(label): label for label in wanted}
    for side, known in (("column", columns), ("row", rows)):
        if missing := [label for key, label in labels.items() if key not in known]:
            kind = "family" if by_family else "job"
            first = orders.names[list(wanted).index(missing[0])]
            hint = f" Check job {quote(first)} in {orders.file}." if by_family else ""
            if not orders.families:
                hint = f" If it is by family, add that column to {orders.file}."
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
    # A start row under another name would otherwise be dropped without a word.
    strays = [
        row.cells[0] for row in body if fold(row.cells[0]) not in columns and row not in starts
    ]
    warning = (
        f"{table.name}: the plan does not use row {listing(strays)}. The row of setups before "
        f"the first job must be named '{START}'."
    )
    return Changeovers(matrix[np.ix_(group, group)], initial[group], [warning] if strays else [])


def _labelled(table: Table) -> Table | None:
    """The matrix with its labels in the first row and the first column, if there is one.

    Its header is the first row near the top most of whose labels come again down one column.
    """
    for at, row in enumerate(table.rows[:HEADER_WITHIN]):
        below = table.rows[at + 1 :]
        if not below:
            break
        # Anywhere but on the left, only a column of words can be told from the times.
        words = [i for i, cell in enumerate(below[-1].cells) if i and re.search(r"[^\W\d]", cell)]
        for side in (0, *words[:1]):
            across = {label_key(cell) for i, cell in enumerate(row.cells) if cell and i != side}
            down = {label_key(other.cells[side]) for other in below}
            if 2 * len(across & down) > len(across):
                rows = [
                    Row(line, [cells[side], *cells[:side], *cells[side + 1 :]])
                    for line, cells in (row, *below)
                ]
                return replace(table, rows=rows).starting_at(row)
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
    corner, *across = map(label_key, table.rows[0].cells)
    families, names = ([*map(label_key, texts)] for texts in (orders.families, orders.names))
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
    return len(set(map(label_key, names))) < len(set(names))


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
