"""Rules between two orders, from a column that names other orders or from a table of pairs."""

import csv
import re
from collections.abc import Iterable, Iterator

from solver.formats.tables.detect.column_roles import Fitted
from solver.formats.tables.detect.table import Table
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.values.labels import loose_key
from solver.formats.tables.words import vocabulary
from solver.model.errors import listing, quote

Pairs = list[tuple[str, str]]

_MOST_TOLD = 20
_ROLES = ("predecessors", "successors")
# In turn, until the parts are names. A name may have any of these in it.
_SEPARATORS = (r"[;\n|]", ",", r"\s(?:and|und|et|y|e|en)\s|[&+]", r"\s", "/")


class _Names:
    """Finds the orders that a cell names."""

    def __init__(self, names: Iterable[str], others: "_Names | None" = None) -> None:
        """A cell that could mean one of `names` or one of the `others` means the former."""
        self._exact = dict.fromkeys(names)
        self._loose = {loose_key(name): name for name in self._exact}
        self._others = others

    def with_own(self, names: list[str]) -> "_Names":
        """Return a finder that prefers these names. It is this one, if that changes nothing."""
        is_same = len(self._loose) == len(self._exact) and all(map(self._has, names))
        return self if is_same else _Names(names, self)

    def _has(self, name: str) -> bool:
        return name in self._exact or (self._others is not None and self._others._has(name))

    def find(self, said: str) -> str | None:
        if self._has(said):
            return said
        found = self._loose.get(loose_key(said.strip("'\" ")))
        return found or (self._others.find(said) if self._others else None)

    def within(self, cell: str, separators: tuple[str, ...] = _SEPARATORS) -> list[str]:
        """A name that no order has comes as it is written."""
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
        found = [name for part in parts for name in self.within(part, separators[1:])]
        is_list = len(separators) > len(_SEPARATORS) - 2 or any(map(self.find, found))
        return found if is_list else [cell]


def read(
    orders: Fitted, table: Table, names: list[str], lists: list[Fitted], log: ProblemLog
) -> tuple[Pairs, Pairs]:
    """The precedences and the forbidden pairs among these jobs. `table` has a row for each."""
    if not (lists or orders.at.keys() & {*_ROLES, "not_directly_after"}):
        return [], []
    known = orders.table.cached(_finder, log.order_names).with_own([*log.completed, *names])
    own = set(names)
    sources = [*_in_orders(orders, table, names, known, log)]
    sources += [_in_list(each, known, own, log) for each in lists]
    precedences = []
    for place, found in sources:
        dropped: dict[str, list[str]] = {}
        for before, after in found:
            if before in own and after in own:
                precedences.append((before, after))
            elif before in own or after in own or not (known.find(before) or known.find(after)):
                why = _why_not(after if before in own else before, log)
                dropped.setdefault(why, []).append(f"{quote(before)} before {quote(after)}")
        for why, said in dropped.items():
            more = f" and {len(said) - _MOST_TOLD} more" if len(said) > _MOST_TOLD else ""
            log.warn(why, place, pairs=", ".join(said[:_MOST_TOLD]) + more)
    at = orders.at.get("not_directly_after")
    forbidden = [] if at is None else _pairs(names, table.texts(at), known)
    if absent := [before for before, _ in forbidden if not known.find(before)]:
        log.warn(
            "unknown_forbidden_predecessor",
            orders.place("not_directly_after"),
            names=listing(absent),
        )
    return precedences, [pair for pair in forbidden if pair[0] in own]


def _finder(_: Table, names: frozenset[str]) -> _Names:
    return _Names(sorted(names))


def _pairs(names: list[str], cells: list[str], known: _Names) -> Pairs:
    """Each order that a cell names, with the cell's own order."""
    return [(a, b) for b, cell in zip(names, cells, strict=True) for a in known.within(cell)]


def _why_not(name: str, log: ProblemLog) -> str:
    """Return the kind of the note about a precedence with this order, which is not planned."""
    if name in log.completed:
        return "precedence_with_completed_order"
    if name in log.order_names:
        return "precedence_across_machines"
    return "precedence_with_unknown_order"


def _in_orders(
    orders: Fitted, table: Table, names: list[str], known: _Names, log: ProblemLog
) -> Iterator[tuple[str, Pairs]]:
    for role in (role for role in _ROLES if role in orders.at):
        for at in (orders.at[role], *orders.further(role, log)):
            found = _pairs(names, table.texts(at), known)
            place = f"{table.where}, column {quote(table.title(at))}"
            yield place, found if role == "predecessors" else [(b, a) for a, b in found]


def _in_list(fitted: Fitted, known: _Names, own: set[str], log: ProblemLog) -> tuple[str, Pairs]:
    """Return the table's place, and its pairs that name one of the `own` orders or no order."""
    table, at = fitted.table, fitted.at
    sides = [("predecessors", "job"), ("job", "successors")] if "job" in at else [_ROLES]
    sides = [side for side in sides if all(role in at for role in side)]
    if not sides:
        advice = "Give two of them the roles predecessors and successors."
        log.fault(table.problem(f"{listing(table.headers)} do not say what runs first. {advice}"))
    columns = tuple((at[first], at[second]) for first, second in sides)
    pairs, places = table.cached(_pairs_by_order, columns, known)
    wanted = {place for name in (*own, None) for place in places.get(name, ())}
    return table.where, [pairs[place] for place in sorted(wanted)]


def _pairs_by_order(
    table: Table, columns: tuple[tuple[int, int], ...], known: _Names
) -> tuple[Pairs, dict[str | None, list[int]]]:
    """Return all pairs, and their places by each name in them. None has those of no order."""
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
