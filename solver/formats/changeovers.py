"""The changeover matrix: row is from, column is to, by family or by job."""

import numpy as np

from solver.formats.numbers import NUMBER
from solver.formats.orders import Orders
from solver.formats.table import Row, Table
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

    by_family = _is_by_family(orders, header)
    fold = str.casefold if by_family or not _differ_only_by_case(orders.names) else str
    wanted = orders.families if by_family and orders.families else orders.names
    body = [row for row in table.rows if row.line > header.line]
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

    def times(row: Row, own: str | None) -> list[float]:
        cells = ((key, columns[key] + 1) for key in labels)
        return [
            0.0
            if key == own and row.cells[at].casefold() in _NO_SETUP
            else table.number(row, at, header.cells[at])
            for key, at in cells
        ]

    matrix = np.array([times(body[rows[key]], key) for key in labels])
    starts = [r for r in body if r.cells[0].casefold() == START and fold(r.cells[0]) not in labels]
    initial = np.array(times(starts[0], None)) if starts else np.zeros(len(labels))
    number = {key: i for i, key in enumerate(labels)}
    group = [number[fold(label)] for label in wanted]
    return matrix[np.ix_(group, group)], initial[group]


def _find_header(table: Table) -> Row | None:
    """The first row near the top most of whose labels come again down the first column."""
    if _is_bare(table):
        return None
    for at, row in enumerate(table.rows[:20]):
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
    return np.array([[table.number(row, j, str(j + 1)) for j in range(n)] for row in table.rows])


def _is_by_family(orders: Orders, header: Row) -> bool:
    """Whichever the labels cover better: the families or the job names."""
    labels = {cell.casefold() for cell in header.cells[1:]}

    def covered(texts: list[str]) -> int:
        return sum(text.casefold() in labels for text in texts)

    return orders.families is not None and covered(orders.families) >= covered(orders.names)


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
