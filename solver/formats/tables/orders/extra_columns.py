"""The columns that have no role. They are carried along, and some deserve a warning."""

import re

from solver.formats.tables.detect.column_content import holds, is_date
from solver.formats.tables.detect.column_roles import Fitted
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


def read(fitted: Fitted, table: Table, log: ProblemLog) -> dict[str, list[str]]:
    extras: dict[str, list[str]] = {}
    might_matter, numeric, dated = [], [], []
    carried = [at for role, at in fitted.at.items() if role in ("product", "machine", "quantity")]
    carried += [at for role, at in fitted.at.items() if role in ("priority", "rate", "cycle_time")]
    carried += [at for role, at in fitted.at.items() if role == "status"]
    for at in sorted([*fitted.spare(), *carried]):
        texts, title = table.texts(at), table.title(at)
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
        if role == "weight" and not log.exact and "weight" not in fitted.at:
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
        elif role is None and not log.exact and _has_later_dates(texts, log):
            dated.append(title)
        elif role is None and all(is_number(cell) for cell in texts[:50] if cell):
            numeric.append(title)
        elif closed := [cell for cell in set(texts) if _is_not_open(cell)]:
            log.warn("marked_orders_planned", place, marks=listing(sorted(closed)))
    if might_matter:
        log.warn("columns_might_matter", table.where, columns=listing(might_matter))
    if dated:
        log.warn("date_columns_not_used", table.where, columns=listing(dated))
    if numeric and not log.exact and not fitted.at.keys() & {"weight", "priority"}:
        log.warn("number_columns_not_used", table.where, columns=listing(numeric))
    return extras


def _may_be_machines(fitted: Fitted, at: int) -> bool:
    """A "Line" of 10 and 20 may be the plant's after all, if no order has two."""
    if "machine" in fitted.at:
        return False
    whole, job = fitted.table, fitted.at.get("job")
    is_single = job is None or len(set(whole.texts(job))) == len(whole.rows)
    return is_single and len(set(whole.texts(at))) > 1


def _is_actual_finish(header: str) -> bool:
    said = set(split(header)) - {"date", "time", "datum", "data", "fecha"}
    return (says(header, "actual") and bool(said & vocabulary.WORDS["finish"])) or (
        len(said - {"on", "at", "am"}) == 1 and says(header, "closed")
    )


def _has_later_dates(texts: list[str], log: ProblemLog) -> bool:
    """Dates up to the start, like that of an order's entry, cannot be a rule."""
    spelled = filter(None, map(dates.spell, list(dict.fromkeys(texts))[:_MOST_DATES]))
    start = str(log.options.start or "9999")[:10]
    return any(min(map(str, each.dates.values()))[:10] > start for each in spelled)


def _is_not_open(cell: str) -> bool:
    said = vocabulary.key(cell)
    return any(said in vocabulary.WORDS[kind] for kind in ("closed", "rejected", "held"))
