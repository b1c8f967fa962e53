"""Suggests a role for one column from its header, and checks that role against its cells."""

import re
from collections.abc import Callable

from solver.formats import dates
from solver.formats.tables.detect.header_rows import has_digit, is_number
from solver.formats.tables.detect.table import MOST_SMALL_KEPT, Table
from solver.formats.tables.kinds_and_roles import ROLES, TIMED
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import Cell, is_error, text
from solver.formats.tables.values import amounts
from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.header_meaning import WEAK, meaning
from solver.formats.tables.words.phrases import bans, is_money, says, split
from solver.formats.tables.words.vocabulary import WORDS
from solver.model.changeovers import label_key
from solver.model.job_fields import BY_COLUMN
from solver.model.shifts import parse as parse_shifts
from solver.model.units import SECONDS

SPAN = re.compile(r"\s*(?:[-–—]|\.\.|\bto\b|\bbis\b)\s*")
"""The pattern that separates the two times of day in a span like "06:00-14:00"."""
UNIT_WORD = re.compile(
    r"\b(?:units?|uo? ?m|me|unit[ae]|unidade?|jednostka)\b|einh(?:eit)?\b|eenheid|enhe[td]|yksikko"
)
"""The pattern of a header's word for a unit, which may end a compound like "Mengeneinheit"."""
_NO_UNITS = ("job", "product", "family", "machine", "status", "priority")
_NAME_WORDS = {"name", "description", "bezeichnung", "nom", "nombre", "nome", "naam", "nazwa"}
_EXPORTED = (*BY_COLUMN, "predecessors", "not_directly_after")
_LIMITS = ("release", "hard_deadline")
_ENDS = ("stop", "stoptime", "shiftstop")
_SAMPLE = 50  # cells


def role_of(kind: str, table: Table, at: int, log: ProblemLog) -> str | None:
    """Return the role that column `at` would have in a table of this kind, or None.

    Other columns may claim the same role. `column_roles` decides between them.
    """
    return log.replayed(table, _role_of, kind, at, most=MOST_SMALL_KEPT)


def _role_of(table: Table, log: ProblemLog, kind: str, at: int) -> str | None:
    """Work out a column's role for `role_of`, which caches it.

    In orders that antplan wrote, only its own headers count. An empty column has no role, unless it
    is the duration or the due date.
    """
    header = table.headers[at]
    role = _BY_KIND[kind](table, at)
    if log.written_by_antplan and kind == "orders":
        role = header.partition(" (")[0]
        role = role if role in _EXPORTED else None
    elif not log.written_by_antplan and units_in(table, at) not in (None, "other"):
        role = "unit"
    is_empty = role not in ("duration", "due") and all(row[at] == "" for row in table.rows)
    return role if role in ROLES[kind] and not is_empty else None


def units_in(table: Table, at: int) -> str | None:
    """Return what a column of units measures: "time", "rate", "measure" or "other".

    Return None if it is no column of units. Unless its header says that it is one, every cell must
    be a known unit.
    """
    header = table.headers[at]
    cells = {text(row[at]) for row in table.rows[: 20 * _SAMPLE]} - {"", "-"}
    if not cells or holds(table, at, is_amount) or meaning(header).role in _NO_UNITS:
        return None
    is_named = UNIT_WORD.search(" ".join(split(header))) is not None
    kinds = {_unit_kind(cell) for cell in cells}
    if is_named or kinds == {"money"}:
        return next((kind for kind in ("rate", "measure", "time") if kind in kinds), "other")
    is_plain = meaning(header).role is None and max(map(len, cells)) > 1
    return kinds.pop() if is_plain and kinds in ({"rate"}, {"measure"}, {"time"}) else None


def _unit_kind(cell: str) -> str | None:
    """Return what a cell is a unit of. "m" is left open, as it may be metres or minutes."""
    word = vocabulary.key(cell)
    if word in vocabulary.TIME_UNITS:
        return "time"
    if vocabulary.measure(word) and word != "m":
        return "measure"
    if has_digit(cell[0]) or has_digit(cell[-1]):
        return None
    if "/" in cell and meaning(f"rate ({cell})").role == "rate" and meaning(f"rate ({cell})").unit:
        return "rate"
    return "money" if is_money(cell) and len(cell) < 4 else None


def holds(table: Table, at: int, test: Callable[[Cell], object]) -> bool:
    """Return whether most of the first filled cells of column `at` pass the test."""
    cells = [row[at] for row in table.rows[: 20 * _SAMPLE] if row[at] != ""][:_SAMPLE]
    return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)


def holds_flags(table: Table, at: int) -> bool:
    """Return whether a column has some filled cells, and each of them is a yes or a no."""
    return table.cached(_holds_flags, at, most=MOST_SMALL_KEPT)


def _holds_flags(table: Table, at: int) -> bool:
    cells = set(table.texts(at)) - {"", "-"}
    return bool(cells) and all(vocabulary.yes_or_no(cell) is not None for cell in cells)


def labels_of(table: Table, at: int) -> frozenset[str]:
    """Return the keys of the column's different cells, the empty one included."""
    return table.cached(_labels_of, at, most=len(table.headers))


def _labels_of(table: Table, at: int) -> frozenset[str]:
    return frozenset(map(label_key, set(table.texts(at))))


def holds_firmness(table: Table, at: int) -> bool:
    """Return whether a column marks due dates as hard or soft, as "Due date type" may."""
    if not any(meaning(word).role == "due" or word == "date" for word in split(table.headers[at])):
        return False
    words = set(map(vocabulary.key, set(table.texts(at)))) - {""}
    return bool(words & WORDS["firm"]) and words <= WORDS["firm"] | WORDS["soft"]


def is_amount(cell: Cell) -> bool:
    """Return whether a cell is a number or a length of time."""
    return cell != "" and not amounts.scan([cell]).bad


def is_date(cell: Cell) -> bool:
    """Return whether a cell is a date, or a spreadsheet's day number from 40000 to 49999."""
    return dates.parse_date(text(cell)) is not None or bool(
        re.fullmatch(r"4\d{4}([.,]\d+)?", text(cell))
    )


def is_weekday(cell: Cell) -> bool:
    """Return whether a cell names a day of the week, or several, like "Mon-Fri"."""
    try:
        return not has_digit(cell) and bool(parse_shifts(f"{cell} 1-2")) and len(text(cell)) > 1
    except ValueError:
        return False


def _role_in_orders(table: Table, at: int) -> str | None:
    """Return the role of a column in a table of orders, or None.

    The header suggests the role, and the cells may overrule it. For example, a "Weight" column with
    cells like "120 kg" gets none.
    """
    header = table.headers[at]
    role = meaning(header).role
    rank = meaning(header).rank
    words = split(header)
    # A formula that failed may well have been a date.
    has_times = role in _LIMITS and any(has_digit(c) or is_error(c) for c in table.column(at))
    if role != "status" and holds_firmness(table, at):
        return "hard_deadline"
    if role == "weight" and _holds_masses(table, at):
        return None
    if role == "machine" and numbers_order_lines(table, at):
        return None
    if role == "release" and not (holds(table, at, is_date) if rank == WEAK else has_times):
        return None  # the column holds a quantity in stock, or a yes or a no
    if role == "setup" and holds_flags(table, at) and not holds(table, at, has_digit):
        return None
    if role == "hard_deadline" and not (holds_flags(table, at) or has_times):
        return None
    if role in TIMED and units_in(table, at):  # "Setup unit", with words that we do not know
        return "unit"
    if role in _LIMITS and at and holds(table, at, _is_clock) and holds(table, at - 1, is_date):
        return f"{role}_time" if meaning(table.headers[at - 1]).role == role else role
    if role == "to" and words[0] in WORDS["after"] and rank < WEAK:
        return "predecessors"
    if role is None and words[-1:] and words[-1].isdigit():  # "Predecessor 2"
        numbered = meaning(" ".join(words[:-1])).role
        return numbered if numbered in ("predecessors", "successors") else None
    is_closed = "".join(word for word in words if word not in ("is", "order")) in WORDS["closed"]
    if is_closed and (holds_flags(table, at) or "%" in header):
        return "status"
    parts = split(re.sub("(?i)menge", " menge", header))
    others = [word for word in parts if word not in WORDS["already_made"]]
    is_made = others != parts and meaning(" ".join(others) or "qty").role == "quantity"
    return "made" if is_made and "%" not in header and holds(table, at, is_number) else role


def _role_in_changeovers(table: Table, at: int) -> str | None:
    """Return the role of a column in a list of changeovers, or None."""
    role = meaning(table.headers[at]).role
    if vocabulary.key(table.headers[at]) in WORDS["allowed"] | WORDS["forbidden"]:
        return "allowed"
    equivalents = {"setup": "time", "duration": "time", "predecessors": "from", "successors": "to"}
    return equivalents.get(role or "", role)


def _role_in_forbidden(table: Table, at: int) -> str | None:
    """Return the role of a column in a list of forbidden pairs, or None.

    If a header like "Never after" names one side of the pair, the first column that names no side
    is the other one.
    """
    if (role := _role_in_changeovers(table, at)) in ("allowed", "machine"):
        return role
    sides = [side_of_ban(header) for header in table.headers]
    if not any(sides):
        return role
    if sides[at] or at != sides.index(None):
        return sides[at]
    return "to" if "from" in sides else "from"


def side_of_ban(header: str) -> str | None:
    """Return which side of a forbidden changeover a header names: "from", "to" or None.

    "Never after" heads the earlier job, so it is "from". "Must not be followed by" is "to".
    """
    if meaning(header).role == "not_directly_after":
        return "from"
    words = set(split(header)) if bans(header) else set()  # "Not before" is about any time earlier
    if "directly" in words and "before" in words:
        return "to"
    if words & {"followed", "precede", "next", "successor", "successors"}:
        return "to"
    if meaning(header).role == "hard_deadline":  # "Not after"
        return None
    return "from" if words & {*WORDS["after"], "follow", "preceded", "predecessor"} else None


def _role_in_products(table: Table, at: int) -> str | None:
    """Return the role of a column in a table of products, or None."""
    role = meaning(table.headers[at]).role
    if role in ("job", "product"):
        return "name" if _NAME_WORDS & set(vocabulary.words(table.headers[at])) else "id"
    return role


def _role_in_machines(table: Table, at: int) -> str | None:
    """Return the role of a column in a table of machines, or None."""
    header = table.headers[at]
    role = meaning(header).role
    rank = meaning(header).rank
    if (role == "from" and rank < WEAK) or says(header, "mounted"):
        return None if holds(table, at, is_date) else "current"
    if says(header, "working") and holds(table, at, lambda cell: ":" in text(cell)[3:]):
        return None if holds(table, at, is_date) else "shifts"
    return role if role not in ("rate", "cycle_time") or holds(table, at, has_digit) else None


def _role_in_periods(table: Table, at: int) -> str | None:
    """Return the role of a column in a table of downtime or of working hours, or None.

    Dates and weekdays are "from" or "to", times of day are "from_time" or "to_time", and a length
    is "time".
    """
    header = table.headers[at]
    role = meaning(header).role
    last = "".join(split(header)[-1:])  # "Down from"
    is_end = role == "to" or says(header, "end") or last == "to" or vocabulary.key(header) == "stop"
    is_begin = role == "from" or says(header, "begin") or last in ("from", "von", "ab")
    if role == "machine":
        return role
    if holds(table, at, is_date) or holds(table, at, is_weekday):
        others = (other for other in range(len(table.headers)) if holds(table, other, is_date))
        if not holds(table, at, is_date) and any(_role_in_periods(table, each) for each in others):
            return None  # the weekday beside a date
        is_day = is_begin or says(header, "day") or at == 0 or not header
        return "to" if is_end else "from" if is_day else None
    if is_begin or is_end:
        return "to_time" if is_end else "from_time"
    if holds(table, at, is_span):
        return "from_time"
    is_length = role == "duration" or meaning(header).unit in SECONDS
    is_length &= not (says(header, "day") and holds_flags(table, at))  # "Working day"
    return "time" if is_length and holds(table, at, is_amount) else None


def _role_in_hours(table: Table, at: int) -> str | None:
    """Return the role of a column in a table of working hours.

    The times of a stop beside those of a shift are a break. A length of downtime gets no role.
    """
    role = _role_in_periods(table, at)
    if role in ("from_time", "to_time") and _is_break(table.headers[at]):
        others = (other for other, header in enumerate(table.headers) if not _is_break(header))
        if any(_role_in_periods(table, other) == "from_time" for other in others):
            return f"break_{role.removesuffix('_time')}"
    return None if role == "time" and _is_break(table.headers[at]) else role


def _is_break(header: str) -> bool:
    """Return whether a header is about a stop. The word "Stop" alone is the end of a shift."""
    return says(header, "pause") or (says(header, "stop") and vocabulary.key(header) not in _ENDS)


def _role_in_precedences(table: Table, at: int) -> str | None:
    """Return the role of a column in a table of precedences, or None."""
    role = meaning(table.headers[at]).role
    others = {meaning(header).role for header in table.headers}
    if role in ("from", "to") and "job" in others:  # "Order, After" has the predecessor second
        return "predecessors" if role == "to" else "successors"
    return {"from": "predecessors", "to": "successors"}.get(role or "", role)


def _is_clock(cell: Cell) -> bool:
    """Return whether a cell begins like a time of day, such as "6:00"."""
    return ":" in text(cell)[:3]


def is_span(cell: Cell) -> bool:
    """Return whether a cell begins with a span between two times of day, like "06:00-14:00"."""
    ends = SPAN.split(re.split("[,;]", text(cell))[0])
    return len(ends) == 2 and all(dates.time_of_day(end) is not None for end in ends)


def _holds_masses(table: Table, at: int) -> bool:
    """Return whether a column holds masses, like "120 kg", or has "kg" in the next column."""
    with_next = ("|".join(map(text, row[at : at + 2])) for row in table.rows[:50] if row[at] != "")
    units = [re.match(r"(?i)[0-9.,' ]+\|?(kg|t|g|lbs?)\b(?!/)", cells) for cells in with_next]
    return bool(units) and all(units) and any(u and len(u[1]) > 1 for u in units)


def numbers_order_lines(table: Table, at: int) -> bool:
    """Return whether a "Line" column numbers the lines of a document, and not production lines.

    It does if it counts 10, 20, 30, or if it has numbers under a header like "BOM line".
    """
    header = table.headers[at]
    is_other = any(says(header, kind) for kind in ("component", "not_equipment", "not_assigned"))
    is_line = meaning(header)[:2] == ("machine", WEAK) or (is_other and "line" in split(header))
    numbers = re.compile(r"[0-9]*" if is_other else r"(?:[0-9]+0)?")
    return is_line and all(numbers.fullmatch(text(row[at])) for row in table.rows[:200])


_BY_KIND = {
    "orders": _role_in_orders,
    "changeovers": _role_in_changeovers,
    "products": _role_in_products,
    "machines": _role_in_machines,
    "downtime": _role_in_periods,
    "hours": _role_in_hours,
    "forbidden": _role_in_forbidden,
    "precedences": _role_in_precedences,
}
