"""Gives each column of a table its role and its unit."""

from dataclasses import dataclass, field

from solver.formats.read_result import Column, TableInfo
from solver.formats.tables.detect import table_content
from solver.formats.tables.detect.column_content import labels_of, role_of
from solver.formats.tables.detect.header_rows import has_digit
from solver.formats.tables.detect.table import Table
from solver.formats.tables.kinds_and_roles import NO_ROLE, ROLES, TIMED
from solver.formats.tables.problem_log import ProblemLog, in_full
from solver.formats.tables.sheets.sheet import text
from solver.formats.tables.words import phrases, vocabulary
from solver.formats.tables.words.header_meaning import WEAK, meaning
from solver.formats.tables.words.unit_mentions import unit_in
from solver.model.changeovers import label_key
from solver.model.errors import listing, quote
from solver.model.units import SECONDS

_LABELS = ("job", "family", "product", "id", "name", "unit", "quantity")  # rivals do no harm
_LISTS = ("predecessors", "successors", "release")  # each of several columns counts
_PREVIEW_ROWS, _PREVIEW_COLUMNS = 5, 12

Roles = tuple[tuple[str, int], ...]
"""Pairs of a role and its column, which can be a key of `Table.cached`."""


@dataclass
class Fitted:
    """A table, with what it is taken for."""

    table: Table
    kind: str
    at: dict[str, int] = field(default_factory=dict)
    """The column of each role."""
    units: dict[int, str] = field(default_factory=dict)
    """By column; a matrix has its own at 0."""
    chosen: set[int] = field(default_factory=set)
    """The columns whose role, or lack of one, a person chose."""
    asked: set[str] = field(default_factory=set)
    used: set[int] = field(default_factory=set)
    """Columns with no role that count all the same, as when changeovers go by one."""

    def unit(self, role: str) -> str | None:
        return self.units.get(self.at.get(role, -1))

    def place(self, role: str) -> str:
        return f"{self.table.where}, column {quote(self.table.title(self.at[role]))}"

    def spare(self) -> list[int]:
        return sorted(set(range(len(self.table.headers))) - set(self.at.values()))

    def further(self, role: str, log: ProblemLog) -> list[int]:
        """Other columns that claim the role, like "Predecessor 2". They count as used."""
        is_guessed = role in self.at and self.at[role] not in self.chosen and not log.exact
        spare = (at for at in self.spare() if is_guessed and at not in self.chosen)
        found = [at for at in spare if role_of(self.kind, self.table, at, log) == role]
        said = {at: self.table.headers[at] for at in found}
        found = [
            at
            for at in found
            if meaning(said[at]).rank < WEAK or phrases.says(said[at], "material")
        ]
        self.used.update(found)
        return found

    def info(self) -> TableInfo:
        return self.table.cached(_info, self.kind, self.roles, tuple(self.units.items()))

    @property
    def roles(self) -> Roles:
        return tuple(self.at.items())


def _info(table: Table, kind: str, columns: Roles, said: tuple[tuple[int, str], ...]) -> TableInfo:
    roles = {at: role for role, at in columns}
    is_matrix = table.shape != "columns"
    shown = range(len(table.headers))[: _PREVIEW_COLUMNS if is_matrix else None]
    known = {at: unit for at, unit in said if unit in SECONDS}
    units = {} if is_matrix else known
    return TableInfo(
        table.id,
        table.file,
        table.sheet.name,
        kind,
        table.header_line,
        len(table.rows),
        tuple(tuple(text(row[at]) for at in shown) for row in table.rows[:_PREVIEW_ROWS]),
        tuple(
            Column(table.column_id(at), table.title(at), roles.get(at), units.get(at))
            for at in shown
        ),
        is_matrix,
        known.get(0) if is_matrix else None,
    )


def find_column(table: Table, said: str) -> int | None:
    """By its id, or by its header as closely as can be."""
    if table.shape != "columns":
        return None
    ids = [table.column_id(at) for at in range(len(table.headers))]
    for fold in (str.strip, str.casefold, vocabulary.key):
        for names in (ids, table.headers):
            if fold(said) and fold(said) in (folded := [fold(name) for name in names]):
                return folded.index(fold(said))
    return None


def fit(table: Table, kind: str, log: ProblemLog) -> Fitted:
    fitted = Fitted(table, kind)
    if kind not in ROLES:
        return fitted
    said = log.options.column_units
    whole = said.get(table.id) or said.get(table.sheet.name) or said.get(table.file)
    if table.shape != "columns":
        fitted.units = {0: unit} if (unit := whole or unit_in(table.headers[0])) else {}
        return fitted
    for role, said_column in log.options.columns:
        role = {"name": "job", "id": "job"}.get(role, role) if kind == "orders" else role
        role = "time" if kind == "changeovers" and role == "setup" else role
        if (at := find_column(table, said_column)) is not None and role in (*ROLES[kind], NO_ROLE):
            fitted.at = {other: place for other, place in fitted.at.items() if place != at}
            fitted.at |= {} if role == NO_ROLE else {role: at}
            fitted.chosen.add(at)
    _guess(fitted, log)
    fitted.units = {
        at: unit
        for role, at in fitted.at.items()
        if role in TIMED and (unit := meaning(table.headers[at]).unit)
    }
    if whole and "time" in fitted.at:
        fitted.units[fitted.at["time"]] = whole
    for said_column, unit in said.items():
        if (at := find_column(table, said_column)) is not None:
            fitted.units[at] = unit
    return fitted


def answer_for(table: Table, at: int) -> str:
    """What a person calls the column in an answer: its header, unless another has the same."""
    is_clear = find_column(table, table.headers[at]) == at
    return table.headers[at] if is_clear else table.column_id(at)


def ask_for(
    fitted: Fitted, role: str, log: ProblemLog, among: list[int] | None = None, why: str = ""
) -> None:
    table = fitted.table
    columns = among or fitted.spare() or list(range(len(table.headers)))
    found = in_full([answer_for(table, at) for at in among or range(len(table.headers))])
    noun = role.replace("_", " ")
    message = f"{found} could each be the {noun} column. Which is it?"
    if not among:
        message = f"{why}none of {found} is recognised as the {noun} column. Which is it?"
    elif role == "due":
        message += " Another can have the role hard_deadline."
    if role not in fitted.asked:
        switch = "no_due_dates" if role == "due" and not among else ""
        choices = [answer_for(table, at) for at in columns]
        log.ask("columns", f"{table.where}: {message}", choices, key=role, switch=switch)
    fitted.asked.add(role)


def _guess(fitted: Fitted, log: ProblemLog) -> None:
    table = fitted.table
    claims: dict[str, list[tuple[int, int, int]]] = {}
    for at, header in enumerate(table.headers):
        found, role = meaning(header), role_of(fitted.kind, table, at, log)
        if role and role not in fitted.at and at not in fitted.chosen:
            claims.setdefault(role, []).append((found.rank, found.place, at))
    if fitted.kind == "orders":
        _settle_due(fitted, claims, log)
    for role, rivals in claims.items():
        (rank, _, best), *others = sorted(_of_the_machine(table, role, rivals, log))
        if log.exact:
            others = []
        equals = [at for other, _, at in others if other == rank]
        if role in _LABELS:
            equals = [at for at in equals if table.headers[at] == table.headers[best]]
        equals = [at for at in equals if not table.cached(_agree, role, at, best)]
        if equals and role not in ("unit", "quantity", "status", *_LISTS):
            ask_for(fitted, role, log, among=sorted([best, *equals]))
            continue
        fitted.at[role] = best
        passed = [table.title(at) for other, _, at in others if other < WEAK]
        if role in _LISTS or (role == "machine" and all(other[0] == rank for other in others)):
            passed = []
        is_doubtful = rank == WEAK and (
            role in ("due", "weight", "release") or (role == "duration" and "quantity" in claims)
        )
        is_plain = role in _LABELS or fitted.kind not in ("orders", "changeovers")
        column = quote(table.title(best))
        if passed and not is_plain:
            log.warn(
                "column_preferred", table.where, column=column, role=role, others=listing(passed)
            )
        elif is_doubtful and not is_plain:
            log.warn("column_taken", table.where, column=column, role=role)
    if fitted.kind == "changeovers" and not table_content.likenesses(table):
        _fill_list(fitted, log)
    for role in ("from", "to") if fitted.kind == "forbidden" else ():
        if role not in fitted.at:
            ask_for(fitted, role, log)


def _of_the_machine(
    table: Table, role: str, rivals: list[tuple[int, int, int]], log: ProblemLog
) -> list[tuple[int, int, int]]:
    """The column that has the machine's name: in its cells, or in a header like "L1 (kg/h)"."""
    if len(rivals) < 2 or not log.machine:
        return rivals
    if role == "machine":
        key = label_key(log.machine)
        return [r for r in rivals if key in labels_of(table, r[2])] or rivals
    return [r for r in rivals if phrases.names(table.headers[r[2]], log.machine)] or rivals


def _agree(table: Table, role: str, one: int, other: int) -> bool:
    """A machine's number and its name say the same."""
    first, second = table.column(one), table.column(other)
    if role != "machine":
        return first == second
    return len(set(first)) == len(set(second)) == len(set(zip(first, second, strict=True)))


def _settle_due(
    fitted: Fitted, claims: dict[str, list[tuple[int, int, int]]], log: ProblemLog
) -> None:
    headers = fitted.table.headers
    if not (log.options.no_due_dates or "due" in claims or "due" in fitted.at):
        # In an ERP, the latest finish is often the only due date that there is.
        for claim in claims.get("hard_deadline", [])[:1]:
            if vocabulary.key(headers[claim[2]]).startswith("latestfinish"):
                claims["hard_deadline"].remove(claim)
                claims["due"] = [(WEAK, *claim[1:])]
    _pair_date_with_time(fitted, claims)
    if log.options.no_due_dates:
        for role in ("due", "due_time"):
            claims.pop(role, None)
            fitted.at.pop(role, None)


def _pair_date_with_time(fitted: Fitted, claims: dict[str, list[tuple[int, int, int]]]) -> None:
    """In "Due date, Time", the second is neither a rival nor the duration."""
    table = fitted.table
    dues = [fitted.at["due"]] if "due" in fitted.at else [at for *_, at in claims.get("due", [])]

    def is_clock(at: int) -> bool:
        cells = [text(row[at]) for row in table.rows[:50] if row[at] != ""]
        return bool(cells) and all(":" in cell[:3] for cell in cells)

    dated = [at for at in dues if not is_clock(at)]
    for role in ("due", "duration", "due_time"):
        for claim in list(claims.get(role, [])):
            rank, _, at = claim
            follows = at - 1 in dated and is_clock(at)
            has_rival = len(claims[role]) > 1 or role in fitted.at or "quantity" in claims
            if (role == "due" and dated and is_clock(at)) or (
                role == "duration" and follows and rank == WEAK and has_rival
            ):
                claims[role].remove(claim)
                claims.setdefault("due_time", []).append((0, 0, at))
            elif role == "due_time" and rank == 0 and at - 1 not in dues:
                claims[role].remove(claim)  # the time of some other date
    for role in [role for role, rivals in claims.items() if not rivals or role in fitted.at]:
        del claims[role]


def _fill_list(fitted: Fitted, log: ProblemLog) -> None:
    """A list with unknown headers, or none, has them in the usual order."""
    table, spare = fitted.table, [at for at in fitted.spare() if at not in fitted.chosen]
    missing = [role for role in ("from", "to", "time") if role not in {*fitted.at, *fitted.asked}]
    if missing == ["time"]:
        spare = [at for at in spare if any(has_digit(row[at]) for row in table.rows[:50])]
    is_cost = any(
        "cost" in vocabulary.key(header) or "kost" in vocabulary.key(header)
        for header in table.headers
    )
    if missing and len(spare) == len(missing) and not is_cost:
        fitted.at |= dict(zip(missing, spare, strict=True))
        taken = listing([table.title(at) for at in spare])
        log.warn("list_columns_by_order", table.where, columns=taken, roles=listing(missing))
    else:
        for role in missing:
            ask_for(fitted, role, log)
