"""Carries along the columns that the plan does not use, and warns of those that may matter."""

import re

from solver.formats.tables.detect.column_content import holds, is_date
from solver.formats.tables.detect.column_roles import TableWithRoles
from solver.formats.tables.detect.header_rows import is_number
from solver.formats.tables.detect.table import Table
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.values import dates
from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.header_meaning import meaning
from solver.formats.tables.words.phrases import says, split
from solver.model.errors import listing, quote

_MIGHT_MATTER = re.compile(
    r"setup|changeover|ru?e?stzeit|prio|penal|weight|release|predecessor|earliest|notbefore|machine"
    r"|successor|depend|deadline"
    r"|^(?:is)?(?:rush|hot$|hotjob|hotorder|vip|eil|spoed)|urgent|expedit|dringend"
)
_SPEED = re.compile(r"(?i)cavit|kavit|\boee\b|efficien|scrap|yield|ausschuss|nutzgrad")
_MOST_DATES = 200


def read(fitted: TableWithRoles, table: Table, log: ProblemLog) -> dict[str, list[str]]:
    """Return the cells of each column that is only carried along with the jobs, by its header.

    Warn of unused columns that look as if they should affect the plan, such as dates, deadlines or
    statuses.
    """
    extras: dict[str, list[str]] = {}
    might_matter = []
    numeric = []
    dated = []
    roles = ("product", "machine", "quantity", "priority", "rate", "cycle_time", "status")
    carried = [at for role, at in fitted.at.items() if role in roles]
    for at in sorted([*fitted.unassigned(), *carried]):
        texts = table.texts(at)
        title = table.title(at)
        if not table.headers[at] and not any(texts):
            continue
        while title in extras:
            title += "'"
        extras[title] = texts
        if (
            at in (*carried, *fitted.chosen, *fitted.used)
            or not any(texts)
            or not table.headers[at]
        ):
            continue
        role = meaning(title).role
        place = f"{table.where}, column {quote(title)}"
        if role == "weight" and not log.written_by_antplan and "weight" not in fitted.at:
            log.warn("masses_not_weights", place)
        is_rival = role == "duration" and fitted.at.get("duration") in fitted.chosen
        if (
            role in ("constraint", "release", "hard_deadline", "predecessors", "successors")
            or (role == "due" and "deadline" in vocabulary.key(title) and "due" in fitted.at)
            or (role == "setup" and "setup" not in fitted.at)
            or (is_rival and meaning(title).unit)
            or (role == "machine" and _may_be_machines(fitted, at))
            or (role is None and "duration" not in fitted.at and _SPEED.search(title))
            or (role is None and _MIGHT_MATTER.search(vocabulary.key(title)))
        ):
            might_matter.append(title)
        elif _is_actual_finish(title) and holds(table, at, is_date):
            log.warn("finished_orders_planned", place)
        elif role is None and not log.written_by_antplan and _has_later_dates(texts, log):
            dated.append(title)
        elif role is None and all(is_number(cell) for cell in texts[:50] if cell):
            numeric.append(title)
        elif closed := [cell for cell in set(texts) if _is_not_open(cell)]:
            log.warn("marked_orders_planned", place, marks=listing(sorted(closed)))
    if might_matter:
        log.warn("columns_might_matter", table.where, columns=listing(might_matter))
    if dated:
        log.warn("date_columns_not_used", table.where, columns=listing(dated))
    if numeric and not log.written_by_antplan and not fitted.at.keys() & {"weight", "priority"}:
        log.warn("number_columns_not_used", table.where, columns=listing(numeric))
    return extras


def _may_be_machines(fitted: TableWithRoles, at: int) -> bool:
    """Return whether a "Line" column that was taken for order lines could name machines after all.

    It could if its values differ and no order has two rows.
    """
    if "machine" in fitted.at:
        return False
    whole = fitted.table
    job = fitted.at.get("job")
    is_single = job is None or len(set(whole.texts(job))) == len(whole.rows)
    return is_single and len(set(whole.texts(at))) > 1


def _is_actual_finish(header: str) -> bool:
    """Return whether a header names the date when an order really finished, like "Actual end"."""
    words = set(split(header)) - {"date", "time", "datum", "data", "fecha"}
    return (says(header, "actual") and bool(words & vocabulary.WORDS["finish"])) or (
        len(words - {"on", "at", "am"}) == 1 and says(header, "closed")
    )


def _has_later_dates(texts: list[str], log: ProblemLog) -> bool:
    """Return whether any of the texts is a date after the day on which the plan starts.

    Earlier dates, such as that of an order's entry, cannot restrict the plan.
    """
    spelled = filter(None, map(dates.parse_date, list(dict.fromkeys(texts))[:_MOST_DATES]))
    start = str(log.options.start or "9999")[:10]
    return any(min(map(str, each.dates.values()))[:10] > start for each in spelled)


def _is_not_open(cell: str) -> bool:
    """Return whether a cell is a status like "Completed", "Rejected" or "On hold"."""
    word = vocabulary.key(cell)
    return any(word in vocabulary.WORDS[kind] for kind in ("closed", "rejected", "held"))
