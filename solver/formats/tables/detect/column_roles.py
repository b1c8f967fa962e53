"""Gives each column of a table its role and its unit."""

from dataclasses import dataclass, field

from solver.formats.tables.detect import table_content
from solver.formats.tables.detect.column_content import labels_of, role_of
from solver.formats.tables.detect.header_rows import has_digit
from solver.formats.tables.detect.table import Table
from solver.formats.tables.kinds_and_roles import NO_ROLE, ROLES, TIMED, role_noun
from solver.formats.tables.problem_log import ProblemLog, full_listing
from solver.formats.tables.sheets.sheet import text
from solver.formats.tables.words import phrases, vocabulary
from solver.formats.tables.words.header_meaning import WEAK, meaning
from solver.formats.tables.words.unit_mentions import unit_in
from solver.model.changeovers import label_key
from solver.model.errors import listing, quote

_LABELS = ("job", "family", "product", "id", "name", "unit", "quantity")  # the best column wins
_LISTS = ("predecessors", "successors", "release")  # several columns may have these roles
_ROLE_IN_KIND = {
    "orders": {"name": "job", "id": "job"},
    "changeovers": {"setup": "time"},
    "products": {"product": "id"},
}

Roles = tuple[tuple[str, int], ...]
"""Pairs of a role and its column. Unlike a dictionary, they can be a key of `Table.cached`."""


@dataclass
class TableWithRoles:
    """A table together with its kind, and the roles and units of its columns."""

    table: Table
    kind: str
    at: dict[str, int] = field(default_factory=dict)
    """The index of the column that has each role."""
    units: dict[int, str] = field(default_factory=dict)
    """The unit of time of each column that has one. A matrix's unit is under 0."""
    chosen: set[int] = field(default_factory=set)
    """The columns to which the user gave a role, or no role."""
    asked: set[str] = field(default_factory=set)
    """The roles whose column the user has been asked for."""
    unit_chosen: set[int] = field(default_factory=set)
    """The columns to which the user gave a unit."""

    def unit(self, role: str) -> str | None:
        return self.units.get(self.at.get(role, -1))

    def place(self, role: str) -> str:
        """Name the file, sheet and column of a role, for a message."""
        return f"{self.table.where}, column {quote(self.table.title(self.at[role]))}"

    def unassigned(self) -> list[int]:
        """Return the columns that have no role."""
        return sorted(set(range(len(self.table.headers))) - set(self.at.values()))

    def other_columns(self, role: str, log: ProblemLog) -> list[int]:
        """Return the other columns that claim a role, like "Predecessor 2", and log their use.

        There are none if the user chose the role's column, or if antplan wrote the table.
        """
        is_guessed = (
            role in self.at and self.at[role] not in self.chosen and not log.written_by_antplan
        )
        spare = (at for at in self.unassigned() if is_guessed and at not in self.chosen)
        claiming = [at for at in spare if role_of(self.kind, self.table, at, log) == role]
        headers = {at: self.table.headers[at] for at in claiming}
        claiming = [
            at
            for at in claiming
            if meaning(headers[at]).rank < WEAK or phrases.says(headers[at], "material")
        ]
        for at in claiming:
            log.use(self.table, at, role)
        return claiming

    @property
    def roles(self) -> Roles:
        return tuple(self.at.items())


def find_column(table: Table, wanted: str, in_matrix: bool = False) -> int | None:
    """Return the index of the column with this id or header, or None.

    An exact match wins. Otherwise case is ignored, and then accents, spaces and punctuation too.
    A matrix is searched only with `in_matrix`, since its columns can have no role or unit.
    """
    if table.shape != "columns" and not in_matrix:
        return None
    ids = [table.column_id(at) for at in range(len(table.headers))]
    for fold in (str.strip, str.casefold, vocabulary.key):
        for names in (ids, table.headers):
            if fold(wanted) and fold(wanted) in (folded := [fold(name) for name in names]):
                return folded.index(fold(wanted))
    return None


def assign_roles(table: Table, kind: str, log: ProblemLog) -> TableWithRoles:
    """Give the columns of a table of this kind their roles and units.

    The user's choices come first, and the rest is guessed from the headers and cells. A guess that
    cannot be made becomes a question.
    """
    fitted = TableWithRoles(table, kind)
    if kind not in ROLES:
        return fitted
    units = log.options.column_units
    table_unit = units.get(table.id) or units.get(table.sheet.name) or units.get(table.file)
    fitted.unit_chosen = {0} if table_unit else set()
    if table.shape != "columns":
        fitted.units = {0: unit} if (unit := table_unit or unit_in(table.headers[0])) else {}
        return fitted
    for role, name in log.options.columns:
        role = _ROLE_IN_KIND.get(kind, {}).get(role, role)
        if (at := find_column(table, name)) is not None and role in (*ROLES[kind], NO_ROLE):
            fitted.at = {other: place for other, place in fitted.at.items() if place != at}
            fitted.at |= {} if role == NO_ROLE else {role: at}
            fitted.chosen.add(at)
    _guess_roles(fitted, log)
    fitted.units = {
        at: unit
        for role, at in fitted.at.items()
        if role in TIMED and (unit := meaning(table.headers[at]).unit)
    }
    if table_unit and "time" in fitted.at:
        fitted.units[fitted.at["time"]] = table_unit
        fitted.unit_chosen = {fitted.at["time"]}
    for name, unit in units.items():
        if (at := find_column(table, name)) is not None:
            fitted.units[at] = unit
            fitted.unit_chosen.add(at)
    return fitted


def answer_for(table: Table, at: int) -> str:
    """Return the name by which to choose a column: its header if unique, or else its id."""
    is_clear = find_column(table, table.headers[at]) == at
    return table.headers[at] if is_clear else table.column_id(at)


def ask_for(
    fitted: TableWithRoles,
    role: str,
    log: ProblemLog,
    among: list[int] | None = None,
    why: str = "",
) -> None:
    """Ask which column has a role, unless that has been asked already.

    `among` has the columns that fit equally well, if any do. `why` begins the question when none
    does.
    """
    table = fitted.table
    columns = among or fitted.unassigned() or list(range(len(table.headers)))
    names = full_listing([answer_for(table, at) for at in among or range(len(table.headers))])
    noun = role_noun(role)
    message = f"{names} could each be the {noun} column. Which is it?"
    if not among:
        message = f"{why}no {noun} column is recognised among {names}. Which is it?"
    elif role == "due":
        message += " Another of them can be the hard deadline."
    if role not in fitted.asked:
        switch = "no_due_dates" if role == "due" and not among else ""
        choices = [answer_for(table, at) for at in columns]
        log.ask("columns", f"{table.where}: {message}", choices, key=role, switch=switch)
    fitted.asked.add(role)


def _guess_roles(fitted: TableWithRoles, log: ProblemLog) -> None:
    """Give each role that the user has not assigned to the column that claims it most clearly.

    Ask if different columns claim it equally well, and warn if the winner is doubtful. A claim is a
    tuple of rank, position in the vocabulary and column, so that the best one sorts first.
    """
    table = fitted.table
    claims: dict[str, list[tuple[int, int, int]]] = {}
    for at, header in enumerate(table.headers):
        role = role_of(fitted.kind, table, at, log)
        if role and role not in fitted.at and at not in fitted.chosen:
            claim = (meaning(header).rank, meaning(header).position, at)
            claims.setdefault(role, []).append(claim)
    if fitted.kind == "orders":
        _adjust_due_claims(fitted, claims, log)
    for role, rivals in claims.items():
        (rank, _, best), *others = sorted(_claims_of_machine(table, role, rivals, log))
        if log.written_by_antplan:
            others = []
        equals = [at for other, _, at in others if other == rank]
        if role in _LABELS:
            equals = [at for at in equals if table.headers[at] == table.headers[best]]
        equals = [at for at in equals if not table.cached(_agree, role, at, best)]
        if equals and role not in ("unit", "quantity", "made", "status", *_LISTS):
            ask_for(fitted, role, log, among=sorted([best, *equals]))
            continue
        fitted.at[role] = best
        losers = [table.title(at) for other, _, at in others if other < WEAK]
        if role in _LISTS or (role == "machine" and all(other[0] == rank for other in others)):
            losers = []
        is_doubtful = rank == WEAK and (
            role in ("due", "weight", "release") or (role == "duration" and "quantity" in claims)
        )
        is_plain = role in _LABELS or fitted.kind not in ("orders", "changeovers")
        column = quote(table.title(best))
        noun = role_noun(role)
        if losers and not is_plain:
            log.warn(
                "column_preferred", table.where, column=column, role=noun, others=listing(losers)
            )
        elif is_doubtful and not is_plain:
            log.warn("column_taken", table.where, column=column, role=noun)
    if fitted.kind == "changeovers" and not table_content.likenesses(table):
        _assign_by_position(fitted, log)
    for role in ("from", "to") if fitted.kind == "forbidden" else ():
        if role not in fitted.at:
            ask_for(fitted, role, log)


def _claims_of_machine(
    table: Table, role: str, rivals: list[tuple[int, int, int]], log: ProblemLog
) -> list[tuple[int, int, int]]:
    """Narrow rival claims to the columns that name the planned machine, if any do.

    A machine column names it in its cells. Any other names it in its header, like "L1 (kg/h)".
    Each claim is a rank, a position in the vocabulary and a column.
    """
    if len(rivals) < 2 or not log.machine:
        return rivals
    if role == "machine":
        key = label_key(log.machine)
        return [r for r in rivals if key in labels_of(table, r[2])] or rivals
    return [r for r in rivals if phrases.contains_name(table.headers[r[2]], log.machine)] or rivals


def _agree(table: Table, role: str, one: int, other: int) -> bool:
    """Return whether two columns say the same, so that it does not matter which gets the role.

    Machine columns agree if they match one to one, as a machine's number and its name do.
    """
    first, second = table.column(one), table.column(other)
    if role != "machine":
        return first == second
    return len(set(first)) == len(set(second)) == len(set(zip(first, second, strict=True)))


def _adjust_due_claims(
    fitted: TableWithRoles, claims: dict[str, list[tuple[int, int, int]]], log: ProblemLog
) -> None:
    """Adjust the claims to the due date before any role is given out.

    A "Latest finish" serves if there is no other due date, and a time of day is paired with its
    date. With the option for no due dates, all such claims are dropped.
    """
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


def _pair_date_with_time(
    fitted: TableWithRoles, claims: dict[str, list[tuple[int, int, int]]]
) -> None:
    """Turn the claim of a column of times of day into the due date's time, where that fits.

    In "Due date, Time", the second column is neither another due date nor the duration.
    """
    table = fitted.table
    dues = [fitted.at["due"]] if "due" in fitted.at else [at for *_, at in claims.get("due", [])]

    def is_clock(at: int) -> bool:
        """Return whether the column's first filled cells all begin like a time of day."""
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


def _assign_by_position(fitted: TableWithRoles, log: ProblemLog) -> None:
    """Give a changeover list's missing roles to its unused columns, as from, to and time in turn.

    Do so, with a warning, only if the counts match and no header names a cost. Otherwise ask.
    """
    table = fitted.table
    spare = [at for at in fitted.unassigned() if at not in fitted.chosen]
    missing = [role for role in ("from", "to", "time") if role not in {*fitted.at, *fitted.asked}]
    if missing == ["time"]:
        spare = [at for at in spare if any(has_digit(row[at]) for row in table.rows[:50])]
    is_cost = any(phrases.is_money(table.headers[at]) for at in spare)
    if missing and len(spare) == len(missing) and not is_cost:
        fitted.at |= dict(zip(missing, spare, strict=True))
        taken = listing([table.title(at) for at in spare])
        log.warn("list_columns_by_order", table.where, columns=taken, roles=listing(missing))
    else:
        for role in missing:
            ask_for(fitted, role, log)
