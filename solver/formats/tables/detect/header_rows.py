"""Tells whether a row is the header of a table, and of which kind."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from solver.formats.number_parsing import values_by_mark
from solver.formats.tables.detect import table_notes
from solver.formats.tables.detect.table import Shape
from solver.formats.tables.setups import matrix_direction
from solver.formats.tables.sheets.sheet import Cell, Row, filled, text
from solver.formats.tables.words import phrases, vocabulary
from solver.formats.tables.words.header_meaning import WEAK, meaning
from solver.model.changeovers import label_key
from solver.model.units import SECONDS

_LABELS_WITHIN = 3  # columns from the left
_SIDES = (("from", 0), ("to", 0))  # the role and rank of a clear "from" or "to" header
_MOST_COLUMNS = 500  # that are searched for roles


class Header(NamedTuple):
    """A table's header, with the kind and shape of table that it suggests."""

    kind: str
    shape: Shape
    cells: list[str]
    height: int = 1
    """The number of rows that the header takes."""
    side: int = 0
    """The column that has a matrix's row labels."""
    is_sure: bool = True
    """Whether the row is clearly a header. A doubtful one is used only if no clear one is found."""
    is_worded: bool = False
    """Whether a matrix's labels match only after a word like the "to" of "to White" is removed."""


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or (cell[-1:].isdigit() and bool(values_by_mark(cell)))


def has_digit(cell: Cell) -> bool:
    return isinstance(cell, float) or re.search(r"\d", cell) is not None


def header_at(rows: Sequence[Row], at: int) -> Header | None:
    """Return the header that begins at row `at`, or None if the row does not look like one.

    A row is a header if its words name roles, or if its labels recur down a column, as in a matrix.
    """
    if filled(rows[at]) < 2 and not (len(rows[at]) == 2 and rows[at][1] != ""):
        return None
    cells = [text(cell) for cell in rows[at]]
    if {"setting", "value"} <= {*map(vocabulary.key, cells[:9])} and filled(rows[at]) < 5:
        return Header("settings", "columns", cells)
    named = _header_by_roles(rows, at, cells)
    matrix = _matrix_header(rows, at, cells, strict=named is not None and named.is_sure)
    return matrix or named


def plain_header(rows: Sequence[Row]) -> tuple[int, Header]:
    """Guess the header's row where no words are recognised, and return its index and the header.

    It is the first row that is about as full as the fullest. A square of numbers is taken as a
    matrix with no labels, and two columns of like labels and one of times as a list of changeovers.
    Any other table is ignored.
    """
    widest = max(map(filled, rows[:60]))
    at = next(at for at, row in enumerate(rows) if 3 * filled(row) >= 2 * widest)
    upper, lower = (_roles([*map(text, row)]) for row in (*rows[at : at + 2], ())[:2])
    if len(lower) > len(upper) and not any(map(has_digit, rows[at + 1])):  # under names of groups
        at += 1
    cells = [text(cell) for cell in rows[at]]
    body = rows[at : at + 1000]
    numbers = sum(map(is_number, rows[at]))
    size = sum(not table_notes.is_note(row) for row in rows[at : at + 2 * widest + 60])
    if numbers >= max(filled(rows[at]) - 1, 1) and abs(size - widest) <= 1:
        return at, Header("changeovers", "bare", [""] * len(cells), height=0)
    used = [column for column, cell in enumerate(cells) if cell]
    if len(used) == 3 and all(len(row) > used[2] for row in body):
        has_header = not is_number(rows[at][used[2]])
        origins, targets, times = ({row[i] for row in body[has_header:]} for i in used)
        if 2 * len(origins & targets) > max(len(origins), 2) and all(map(has_digit, times)):
            titles = cells if has_header else [""] * len(cells)
            return at, Header("changeovers", "columns", titles, height=int(has_header))
    return at, Header("ignore", "columns", cells)


def is_bare_square(rows: Sequence[Row]) -> bool:
    """Return whether the rows are a matrix with no labels: a square that begins with numbers."""
    first = [cell for cell in rows[0] if cell != ""] if rows else []
    return len(rows) == len(first) and all(map(is_number, first))


def lies_sideways(rows: Sequence[Row]) -> bool:
    """Return whether the rows have a column for each job and a row for each field."""
    if len(rows) > 30:
        return False
    cells = [[cell for cell in row if cell != ""] for row in rows if filled(row) > 1]
    # A glossary has the same words down its side, with no numbers after them.
    firsts = [first for first, *rest in cells if 2 * sum(map(has_digit, rest)) > len(rest)]
    return {"duration", "due"} <= _roles([text(cell) for cell in firsts]).keys()


def compares_jobs(labels: Sequence[str]) -> bool:
    """Return whether labels compare a job with the one before, as "same family" does."""
    likenesses = {case for case in map(phrases.likeness, labels[:60]) if case}
    roles = {meaning(case.subject).role for case in likenesses}
    are_setups = all(any(map(phrases.is_setup, phrases.setup_words(each))) for each in labels[:60])
    return len(likenesses) > 1 and (are_setups or bool(roles & {"family", "product"}))


def _roles(cells: list[str]) -> dict[str, int]:
    """Return the best rank of each role that these header cells name."""
    ranks: dict[str, int] = {}
    for header in map(meaning, cells[:_MOST_COLUMNS]):
        if header.role:
            ranks[header.role] = min(header.rank, ranks.get(header.role, WEAK))
    return ranks


def _header_by_roles(rows: Sequence[Row], at: int, cells: list[str]) -> Header | None:
    """Return the header at row `at` if its words name the roles of orders, changeovers or products.

    The next row is joined to it if that continues the headers or gives their units. Return None if
    the roles fit no kind of table.
    """
    if 2 * sum(map(is_number, rows[at][:40])) >= filled(rows[at][:40]):
        return None
    roles = _roles(cells)
    height = 1
    below = rows[at + 1] if at + 1 < len(rows) else ()
    if below and not any(map(has_digit, below)) and not any(map(is_number, rows[at])):
        second = [text(cell) for cell in below]
        joined = _joined(cells, second)
        adds = len(_roles(joined)) > max(
            len(roles), len(_roles([c for c in second if c not in cells]))
        )
        adds &= not _has_labels_below(cells, second)
        halves = zip(cells, second, strict=False)
        continued = sum(bool(a and b and meaning(f"{a} {b}").role) for a, b in halves) > 2
        if adds or continued or (len(roles) > 1 and _only_units(cells, second)):
            cells = joined
            roles = _roles(joined)
            height = 2
    worded_roles = {
        meaning(cell).role for cell in cells[:_MOST_COLUMNS] if len(vocabulary.key(cell)) > 1
    }
    timed = roles.keys() & {"duration", "quantity", "mass"}
    if roles.keys() & {"due", "hard_deadline"} and timed:
        is_sure = bool(worded_roles & {"due", *timed}) or filled(rows[at]) <= 7
        return Header("orders", "columns", cells, height, is_sure=is_sure)
    has_jobs = any(
        meaning(cell).role == "job" and vocabulary.key(cell) not in ("id", "name", "no", "nr")
        for cell in cells[:_MOST_COLUMNS]
    )
    is_list = {"from", "to"} <= roles.keys() and not (has_jobs and timed and roles["to"] == WEAK)
    is_list |= {"predecessors", "successors", "setup"} <= roles.keys() and not timed
    if (is_list and filled(rows[at]) > 2) or (not has_jobs and compares_jobs(cells)):
        return Header("changeovers", "columns", cells, height)
    if len(roles) < 2 or not worded_roles - {None}:
        return None
    if "due" in roles or (has_jobs and timed):
        return Header("orders", "columns", cells, height, is_sure=False)
    if roles.keys() & {"product", "job", "family"}:
        is_sure = bool(roles.keys() & {"rate", "cycle_time"}) or {"product", "family"} <= {*roles}
        return Header("products", "columns", cells, height, is_sure=is_sure)
    return None


def _has_labels_below(upper: list[str], lower: list[str]) -> bool:
    """Return whether the lower row has labels under "from" and "to", and so is data.

    A list's first row may have no digits, like "Navy, White, no", and would otherwise pass for a
    second header row.
    """
    sides = [b for a, b in zip(upper, lower, strict=False) if meaning(a)[:2] in _SIDES]
    return len(sides) == 2 and all(cell and meaning(cell).role is None for cell in sides)


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """Join two header rows into one. An upper cell also covers the empty cells to its right."""
    joined = []
    group = ""
    for at in range(max(len(upper), len(lower))):
        top, bottom = (row[at] if at < len(row) else "" for row in (upper, lower))
        group = top or group
        if vocabulary.time_unit(bottom) and not bottom.startswith(("(", "[")):
            bottom = f"({bottom})"
        options = [f"{group} {bottom}", bottom] if bottom and bottom != top else [top]
        known = [option for option in (*options, top) if meaning(option).role]
        joined.append(with_unit((known or options)[0].strip(), meaning(group).unit))
    return joined


def with_unit(header: str, unit: str | None) -> str:
    """Add a unit in brackets to the header of a duration, setup or due date that has none."""
    parsed = meaning(header)
    lacks = parsed.role in ("duration", "setup", "due") and parsed.unit is None
    return f"{header} ({unit})" if unit in SECONDS and lacks else header


def _only_units(upper: list[str], lower: list[str]) -> bool:
    """Return whether the lower row belongs to the header: it gives units, or adds nothing new."""

    def is_unit(cell: str) -> bool:
        is_measure = len(cell) > 1 and vocabulary.key(cell) in vocabulary.MEASURES
        return is_measure or bool(vocabulary.time_unit(cell) or meaning(f"rate {cell}").unit)

    new = [cell for cell in lower if vocabulary.key(cell) and cell not in upper]
    return not new or (any(map(is_unit, new)) and max(map(len, new)) < 20)


def _matrix_header(rows: Sequence[Row], at: int, cells: list[str], strict: bool) -> Header | None:
    """Return the header of a changeover matrix if row `at` is one, or else None.

    It is one if most of its labels recur down one column, or all of them if `strict` is true. A row
    of units below it becomes part of the header.
    """
    below = rows[at + 1 : at + 2 * len(cells) + 20]
    if len(below) > 1 and below[0][0] == "" and not any(map(has_digit, below[0])):
        second = [text(cell) for cell in below[0]]
        if _only_units([], second) and (header := _matrix_header(below, 0, cells, strict)):
            corner = " ".join([header.cells[0], *{f"({cell})" for cell in second if cell}])
            return header._replace(cells=[corner, *cells[1:]], height=2)
    if not below:
        return None
    # Anywhere but on the left, only a column of words can be told from the times.
    worded = [i for i, cell in enumerate(below[0]) if re.search(r"[^\W\d]", text(cell))]
    first = next(i for i, cell in enumerate(below[0]) if cell != "")
    best = None
    most_shared = 0
    for side in dict.fromkeys(
        (*range(first, first + _LABELS_WITHIN), *worded[:_LABELS_WITHIN], *worded[-1:])
    ):
        if side != first and side not in worded and not (side == first + 1 and first in worded):
            continue
        if side >= len(cells):
            continue
        sides = (
            [cell for i, cell in enumerate(cells) if cell and i != side],
            [text(row[side]) for row in below if side < len(row)],
        )
        across, down = ([*map(label_key, labels)] for labels in sides)
        if is_worded := not set(across) & set(down):
            across, down = (
                [*map(label_key, matrix_direction.strip_labels(each).labels)] for each in sides
            )
        shared = len(set(across) & set(down))
        if shared <= most_shared or 2 * shared <= len(across) or (strict and shared < len(across)):
            continue
        if all(map(is_number, across)):  # times can happen to equal labels
            corner = cells[side]
            if is_number(corner) or label_key(corner) in down or len(set(across)) < len(across):
                continue
        if len(cells) == 2 and all(text(cell)[:1].isalpha() for cell in below[0]):
            continue  # two pairs of a list, like "A, B" and "B, C"
        if 2 * filled(below[0]) > 4 * (len(across) + 1):  # a title over a wider table
            continue
        best, most_shared = (
            Header("changeovers", "matrix", cells, side=side, is_worded=is_worded),
            shared,
        )
    return best
