"""Reads precedences and forbidden pairs of orders, from the orders or from a table of pairs."""

import csv
import re
from collections.abc import Iterable, Iterator

from solver.formats.tables.detect.column_roles import TableWithRoles
from solver.formats.tables.detect.table import Table
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.values.labels import loose_key
from solver.formats.tables.words import vocabulary
from solver.model.errors import listing, quote

Pairs = list[tuple[str, str]]

_MOST_LISTED = 20
_ROLES = ("predecessors", "successors")
# These are tried one after another until the parts are known names, as a name may contain any.
_SEPARATORS = (r"[;\n|]", ",", r"\s(?:and|und|et|y|e|en)\s|[&+]", r"\s", "/")


class _OrderFinder:
    """Finds the orders that a cell names."""

    def __init__(self, names: Iterable[str], others: "_OrderFinder | None" = None) -> None:
        """A cell that could mean one of `names` or one of the `others` means the former."""
        self._exact = dict.fromkeys(names)
        self._loose = {loose_key(name): name for name in self._exact}
        self._others = others

    def preferring(self, names: list[str]) -> "_OrderFinder":
        """Return a finder that prefers these names, or this finder if that would change nothing."""
        is_same = len(self._loose) == len(self._exact) and all(map(self._has, names))
        return self if is_same else _OrderFinder(names, self)

    def _has(self, name: str) -> bool:
        return name in self._exact or (self._others is not None and self._others._has(name))

    def find(self, written: str) -> str | None:
        """Return the order that a text names, exactly or by its `loose_key`, or None."""
        if self._has(written):
            return written
        name = self._loose.get(loose_key(written.strip("'\" ")))
        return name or (self._others.find(written) if self._others else None)

    def within(self, cell: str, separators: tuple[str, ...] = _SEPARATORS) -> list[str]:
        """Return the orders that a cell lists, trying separators until the parts are known.

        A name that no order has is returned as written. A cell like "none" or "0" lists no order.
        """
        if name := self.find(cell) or self.find(cell.removesuffix("FS")):  # finish to start
            return [name]
        if vocabulary.key(cell) in vocabulary.NO_DEADLINE or cell in ("0", "-1", "nan"):
            return []
        for mark in ",;" if separators == _SEPARATORS and '"' in cell else "":
            rows = csv.reader(cell.splitlines(keepends=True), delimiter=mark, skipinitialspace=True)
            quoted = [part for row in rows for part in row]
            if all(map(self.find, quoted)):
                return [self.find(part) or part for part in quoted]
        if not separators:
            return [cell]
        bare = cell[1:-1] if cell[0] + cell[-1] in ("[]", "()", "{}") else cell
        parts = [part.strip() for part in re.split(separators[0], bare) if part.strip()]
        names = [name for part in parts for name in self.within(part, separators[1:])]
        is_list = len(separators) > len(_SEPARATORS) - 2 or any(map(self.find, names))
        return names if is_list else [cell]


def read(
    orders: TableWithRoles,
    table: Table,
    names: list[str],
    lists: list[TableWithRoles],
    log: ProblemLog,
) -> tuple[Pairs, Pairs]:
    """Return the precedences and the forbidden pairs among these jobs, as pairs (before, after).

    `table` has a row for each job, and `lists` has the tables of precedences. A precedence with an
    order that is not planned here is dropped with a warning.
    """
    if not (lists or orders.at.keys() & {*_ROLES, "not_directly_after"}):
        return [], []
    known = orders.table.cached(_finder, log.order_names).preferring([*log.completed, *names])
    jobs = set(names)
    sources = [*_in_orders(orders, table, names, known, log)]
    sources += [_in_list(each, known, jobs, log) for each in lists]
    precedences = []
    for place, pairs in sources:
        dropped: dict[str, list[str]] = {}
        for before, after in pairs:
            if before in jobs and after in jobs:
                precedences.append((before, after))
            elif before in jobs or after in jobs or not (known.find(before) or known.find(after)):
                kind = _note_kind(after if before in jobs else before, log)
                dropped.setdefault(kind, []).append(f"{quote(before)} before {quote(after)}")
        for kind, texts in dropped.items():
            more = f" and {len(texts) - _MOST_LISTED} more" if len(texts) > _MOST_LISTED else ""
            log.warn(kind, place, pairs=", ".join(texts[:_MOST_LISTED]) + more)
    at = orders.at.get("not_directly_after")
    forbidden = [] if at is None else _pairs(names, table.texts(at), known)
    if absent := [before for before, _ in forbidden if not known.find(before)]:
        log.warn(
            "unknown_forbidden_predecessor",
            orders.place("not_directly_after"),
            names=listing(absent),
        )
    return precedences, [pair for pair in forbidden if pair[0] in jobs]


def _finder(_: Table, names: frozenset[str]) -> _OrderFinder:
    """Return a finder for these names. The table argument only holds the cache."""
    return _OrderFinder(sorted(names))


def _pairs(names: list[str], cells: list[str], known: _OrderFinder) -> Pairs:
    """Return a pair for each order that a cell lists: that order, and the one in the cell's row."""
    return [(a, b) for b, cell in zip(names, cells, strict=True) for a in known.within(cell)]


def _note_kind(name: str, log: ProblemLog) -> str:
    """Return the kind of the note about a precedence with this order, which is not planned."""
    if name in log.completed:
        return "precedence_with_completed_order"
    if name in log.order_names:
        return "precedence_across_machines"
    return "precedence_with_unknown_order"


def _in_orders(
    orders: TableWithRoles, table: Table, names: list[str], known: _OrderFinder, log: ProblemLog
) -> Iterator[tuple[str, Pairs]]:
    """Yield the place and the pairs (before, after) of each predecessor or successor column."""
    for role in (role for role in _ROLES if role in orders.at):
        for at in (orders.at[role], *orders.other_columns(role, log)):
            pairs = _pairs(names, table.texts(at), known)
            place = f"{table.where}, column {quote(table.title(at))}"
            yield place, pairs if role == "predecessors" else [(b, a) for a, b in pairs]


def _in_list(
    fitted: TableWithRoles, known: _OrderFinder, planned: set[str], log: ProblemLog
) -> tuple[str, Pairs]:
    """Return a precedence table's place, and its pairs that name a planned or no known order."""
    table = fitted.table
    at = fitted.at
    sides = [("predecessors", "job"), ("job", "successors")] if "job" in at else [_ROLES]
    sides = [side for side in sides if all(role in at for role in side)]
    if not sides:
        advice = "Choose its predecessor and successor columns."
        log.add_problem(
            table.problem(
                f"the table has {listing(table.headers)}, which does not show what runs first. "
                f"{advice}"
            )
        )
    columns = tuple((at[first], at[second]) for first, second in sides)
    pairs, places = table.cached(_pairs_by_order, columns, known)
    wanted = {place for name in (*planned, None) for place in places.get(name, ())}
    return table.where, [pairs[place] for place in sorted(wanted)]


def _pairs_by_order(
    table: Table, columns: tuple[tuple[int, int], ...], known: _OrderFinder
) -> tuple[Pairs, dict[str | None, list[int]]]:
    """Return all pairs (before, after) in a table, and the indices of each order's pairs.

    The indices of pairs that name no known order are under None.
    """
    pairs = [
        (before, after)
        for side in columns
        for first, second in zip(*map(table.texts, side), strict=True)
        for before in known.within(first)
        for after in known.within(second)
    ]
    places: dict[str | None, list[int]] = {}
    for place, pair in enumerate(pairs):
        for name in pair if any(map(known.find, pair)) else [None]:
            places.setdefault(name, []).append(place)
    return pairs, places
