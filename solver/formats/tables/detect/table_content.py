"""Finds a table's kind from its cells and its name, where the header alone would mislead."""

import re
from collections import Counter, defaultdict
from pathlib import PurePath
from typing import NamedTuple

from solver.formats.tables.detect.column_content import (
    holds,
    holds_flags,
    is_amount,
    is_date,
    role_of,
    side_of_ban,
)
from solver.formats.tables.detect.header_rows import compares_jobs, has_digit
from solver.formats.tables.detect.table import Table
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import Sheet, text
from solver.formats.tables.words import phrases, vocabulary
from solver.formats.tables.words.header_meaning import WEAK, meaning
from solver.formats.tables.words.phrases import Likeness, bans, says
from solver.formats.tables.words.unit_mentions import unit_in

STOPS_OR_HOURS, PAIRS, MONEY = "stops or hours", "pairs", "money"  # kinds that must be asked about
_MOST_LIKENESSES = 60  # rows
_TIME = re.compile(r"[\d:.,h -]+(?:[ap]m|uhr)?", re.I)


class LikenessTime(NamedTuple):
    """The place in a table of the changeover time for a case like "same family"."""

    likeness: Likeness
    label: str
    row: int | None
    """The row of the time. It is None if the label is a header, so that each row has a time."""
    column: int


def kind_of(table: Table, counts: Counter[str], log: ProblemLog) -> str:
    """Return the table's kind. `counts` says how many of all tables seem to be of each kind."""
    return log.replayed(table, _kind_of, counts["orders"] < 2, counts["changeovers"] > 1)


def _kind_of(table: Table, log: ProblemLog, is_alone: bool, by_attribute: bool) -> str:
    """Return the kind that a table's cells and name show, or else what its header suggests.

    `STOPS_OR_HOURS`, `PAIRS` and `MONEY` mean that the user must be asked. `is_alone` says that at
    most one table looks like orders, and `by_attribute` that several look like changeovers.
    """
    if table.shape == "matrix" and not log.written_by_antplan:
        return _kind_of_matrix(table)
    if table.shape != "columns" or table.kind == "settings" or log.written_by_antplan:
        return table.kind
    roles = {each.role for each in map(meaning, table.headers) if each.rank < WEAK}
    if table.kind == "orders" and (roles & {"due", "quantity"} or is_alone):
        return table.kind
    if kind := _kind_of_pairs(table, log):
        return kind
    is_about_jobs = roles & {"product", "quantity"} or _lists_changeovers(table)
    if not is_about_jobs and (kind := _calendar_kind(table, log)):
        return kind
    if table.kind == "orders":
        return table.kind
    if _lists_precedences(table):
        return "precedences"
    if _lists_machines(table):
        return "machines"
    if not likenesses(table):
        is_products = by_attribute and table.kind == "ignore" and "product" in roles
        return "products" if is_products else table.kind
    is_products = bool(roles & {"rate", "cycle_time"}) or {"product", "family"} <= roles
    return "products" if is_products else "changeovers"


def _kind_of_matrix(table: Table) -> str:
    """Return whether a matrix has changeover times, says which are forbidden, or holds `MONEY`."""
    name = f"{name_of(table)} ({table.headers[0]})"
    cells = {text(cell) for row in table.rows[:200] for cell in row[1:200]} - {"", "-"}
    flags = {vocabulary.yes_or_no(cell) for cell in cells}
    is_named = says(name, "forbidden") or says(name, "allowed")
    has_digits = any(map(has_digit, cells))
    if (not has_digits and (is_named or flags >= {True, False})) or (
        flags == {True, False} and is_named
    ):
        return "forbidden"
    is_timed = unit_in(table.headers[0]) or unit_in(name_of(table)) or says(name, "time")
    return MONEY if phrases.is_money(name) and not is_timed else table.kind


def glossaries(candidates: list[Table], tables: list[Table]) -> list[Table]:
    """Return the candidates that are glossaries: tables that explain other sheets' headers."""
    sheets: dict[frozenset[str], set[Sheet]] = defaultdict(set)
    for table in (table for table in tables if table.shape == "columns"):
        sheets[table.cached(header_keys)].add(table.sheet)

    def others(table: Table) -> frozenset[str]:
        return frozenset[str]().union(*[keys for keys in sheets if sheets[keys] != {table.sheet}])

    return [table for table in candidates if table.cached(_is_glossary, others(table))]


def header_keys(table: Table) -> frozenset[str]:
    return frozenset(map(vocabulary.key, table.headers)) - {""}


def _is_glossary(table: Table, headers: frozenset[str]) -> bool:
    """Return whether one of the sheet's first columns lists three or more of these header keys.

    They must make up a third of that column. A table that holds jobs, settings or changeover times
    is no glossary.
    """
    if table.kind == "settings" or table.shape != "columns" or has_jobs(table) or likenesses(table):
        return False
    rows = [row for row in table.sheet.rows[:300] if len(row) > 1]
    for at in range(4):
        cells = [vocabulary.key(text(row[at])) for row in rows if at < len(row) and row[at] != ""]
        named = [cell for cell in cells if cell in headers]
        if len(set(named)) > 2 and 3 * len(named) >= len(cells):
            return True
    return False


def is_legend(table: Table) -> bool:
    """Return whether a table is a legend: cleaning codes, their times and no other numbers."""
    if table.kind not in ("ignore", "products") or not says(table.headers[0], "code"):
        return False
    numeric = [at for at in range(1, len(table.headers)) if holds(table, at, has_digit)]
    return [meaning(table.headers[at]).role in ("setup", "duration") for at in numeric] == [True]


def has_jobs(table: Table) -> bool:
    """Return whether a table has numbers under a duration, a quantity or a mass.

    A sideways table of one job does not count, since it is more likely a glossary with an example.
    """
    timed = ("duration", "quantity", "mass")
    columns = [at for at, header in enumerate(table.headers) if meaning(header).role in timed]
    is_one_example = table.sideways and len(table.rows) == 1
    return not is_one_example and any(holds(table, at, is_amount) for at in columns)


def likenesses(table: Table) -> list[LikenessTime]:
    """Return where a table has its times for cases like "same family" and "other family".

    The cases may be headers or row labels. The list is empty for any other table.
    """
    width = range(len(table.headers))
    if table.shape != "columns" or {"from", "to"} <= {meaning(h).role for h in table.headers}:
        return []
    if compares_jobs(table.headers):
        across = ((at, phrases.likeness(table.headers[at])) for at in width)
        return [LikenessTime(case, table.headers[at], None, at) for at, case in across if case]
    for side in width[:3] if len(table.rows) <= _MOST_LIKENESSES else ():
        labels = table.texts(side)
        times = [at for at in (*width[side + 1 :], *width[:side]) if holds(table, at, has_digit)]
        times.sort(key=lambda at: meaning(table.headers[at]).role not in ("setup", "duration"))
        if times and compares_jobs(labels):
            down = ((row, phrases.likeness(label)) for row, label in enumerate(labels))
            return [LikenessTime(case, labels[row], row, times[0]) for row, case in down if case]
    return []


def name_of(table: Table) -> str:
    """Return the name of the table's sheet or else its file, followed by its last titles."""
    titles = (text(cell) for row in table.titles[-3:] for cell in row if cell != "")
    return " ".join([table.sheet.name or PurePath(table.file).stem, *titles])


def _lists_changeovers(table: Table) -> bool:
    """Return whether "from" and "to" hold names, where a calendar would have dates or times."""
    sides = {
        meaning(header).role
        for at, header in enumerate(table.headers)
        if holds(table, at, lambda cell: not (is_date(cell) or _TIME.fullmatch(text(cell))))
    }
    return {"from", "to"} <= sides


def _kind_of_pairs(table: Table, log: ProblemLog) -> str | None:
    """Return the kind of a table that lists pairs of labels with no times, or None for any other.

    The kind is "forbidden" if its name, headers or cells say so, and `PAIRS` if the user must be
    asked.
    """
    headers = table.headers
    width = range(min(len(headers), 40))
    roles = [role_of("forbidden", table, at, log) for at in width]
    sides = [at for at in width if roles[at] in ("from", "to")]
    rest = [at for at in width if roles[at] is None and not says(headers[at], "remark")]
    if any(holds(table, at, lambda cell: is_date(cell) or ":" in text(cell)[:3]) for at in sides):
        return None
    if not {"from", "to"} <= {*roles}:  # its columns are then asked for
        is_named = says(name_of(table), "forbidden") and not says(name_of(table), "stop")
        return "forbidden" if is_named and len(sides) + len(rest) == 2 else None
    if any(_may_hold_times(table, at) for at in rest):
        return None
    if bans(name_of(table)) or "allowed" in roles or any(_marks_bans(table, at) for at in rest):
        return "forbidden"
    if any(map(side_of_ban, headers)):
        return None if rest and table.kind == "products" else "forbidden"
    are_numbers = all(holds(table, at, is_amount) for at in sides)  # perhaps hours from the start
    return None if rest or are_numbers or _lists_precedences(table) else PAIRS


def _may_hold_times(table: Table, at: int) -> bool:
    """Return whether a column may hold changeover times.

    Numbers in the first column do not count by themselves, as they may only number the rows.
    """
    if meaning(table.headers[at]).role in ("setup", "duration"):
        return not all(bans(cell) for cell in set(table.texts(at)) if cell)
    return at > 0 and any(map(is_amount, table.column(at)[:200]))


def _marks_bans(table: Table, at: int) -> bool:
    """Return whether a column says "forbidden" or the like in some rows, and "ok" in any others."""
    cells = set(table.texts(at)) - {""}
    others = {vocabulary.key(cell) for cell in cells if not bans(cell)}
    return len(others) < len(cells) and others <= {"ok", *vocabulary.WORDS["allowed"]}


def _calendar_kind(table: Table, log: ProblemLog) -> str | None:
    """Return "downtime" or "hours" for a table of periods, or None for any other table.

    Words in the table's name decide first, and then words in its headers. Return `STOPS_OR_HOURS`
    if it could be either.
    """
    width = range(min(len(table.headers), 40))
    roles = [role_of("downtime", table, at, log) for at in width]
    name = name_of(table)
    if "from" not in roles:  # stops with no dates are refused later, with the reason
        if {"from_time", "to_time"} <= {*roles} and says(name, "stop"):
            return "downtime"
        words = " ".join([name, *table.headers[:40]])
        is_shifts = "from_time" in roles and says(words, "working") and not says(words, "made")
        return "hours" if is_shifts and holds(table, roles.index("from_time"), has_digit) else None
    # Headers like "Work centre" and "Stop" do not say here whether the machine works or stops.
    ends = [at for at in width if roles[at] in ("machine", "to", "to_time")]
    ends += [at for at in width if role_of("hours", table, at, log) in ("break_from", "break_to")]
    headers = " ".join(table.headers[at] for at in width if at not in ends)
    has_hours = bool({"from_time", "time", "to"}.intersection(roles)) or any(
        holds(table, at, is_amount) or holds_flags(table, at) for at in width
    )
    if not holds(table, roles.index("from"), is_date):
        if "from_time" not in roles:
            return None
        return "downtime" if says(name, "stop") else "hours"  # weekly stops are refused later
    if says(headers, "person"):  # people's holidays may or may not stop the machine
        return STOPS_OR_HOURS
    is_named = any(says(name, kind) for kind in ("stop", "working", "calendar"))
    if not is_named and not {"to", "to_time"}.intersection(roles) and _lists_machines(table):
        return STOPS_OR_HOURS if "reason" in headers.lower() else None
    for words in (name, headers):
        is_stop = says(words, "stop")
        is_work = says(words, "working") and has_hours
        # "Shift log, Order, Start, End" tells what was made, and not when the machine can run.
        if is_work and says(f"{name} {headers}", "made"):
            return None
        is_doubtful = is_stop and says(name, "calendar") and words is headers and "time" in roles
        if is_stop != is_work and not is_doubtful:
            return "downtime" if is_stop else "hours"
    is_bare = None not in roles and len(roles) > 1
    is_calendar = says(name, "calendar") and has_hours
    if (
        is_calendar
        and (is_work or not is_stop)
        and "time" in roles
        and not {"from_time", "to"}.intersection(roles)
    ):
        return "hours"
    return (
        STOPS_OR_HOURS if is_bare or is_calendar or is_stop or table.kind == "changeovers" else None
    )


def _lists_precedences(table: Table) -> bool:
    """Return whether a table's headers and name show that it lists precedences."""
    roles = {meaning(header).role for header in table.headers}
    if roles & {"duration", "setup", "rate"}:
        return False
    is_named = any(meaning(word).role == "predecessors" for word in phrases.split(name_of(table)))
    is_after = any(says(header, "after") for header in table.headers) and len(table.headers) == 2
    if is_named or is_after:
        return len(roles & {"job", "from", "to", "predecessors", "successors"}) > 1
    return bool(roles & {"predecessors", "successors"}) and (
        "job" in roles or len(table.headers) == 2
    )


def _lists_machines(table: Table) -> bool:
    """Return whether a table has a row for each machine.

    A table that names a machine beside each product is a table of products.
    """
    meanings = [meaning(header) for header in table.headers]
    strong = {each.role for each in meanings if each.rank < WEAK}
    if {"from", "to"} <= strong or "product" in strong or not table.rows:
        return False
    if meaning(table.sheet.name or PurePath(table.file).stem).role == "machine":
        return True
    labels = [table.texts(at) for at, each in enumerate(meanings) if each.role == "machine"]
    return "family" not in strong and any(len(set(each)) == len(each) for each in labels)
