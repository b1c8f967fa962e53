"""The unit of times whose header has none. What is written near them may give it."""

import numpy as np

from solver.formats.tables.detect import table_notes
from solver.formats.tables.detect.column_roles import Fitted
from solver.formats.tables.detect.table import Table
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.values.unit_conversion import Clock
from solver.formats.tables.words import unit_mentions
from solver.formats.tables.words.unit_mentions import Mention
from solver.model.arrays import Floats
from solver.model.errors import listing, quote
from solver.model.units import NAMES, SECONDS

_OUT_OF_SCALE = 4  # times the longest job
_LIKE_MINUTES = 10  # few changeovers take this many hours


def note_in_orders(fitted: Fitted, log: ProblemLog) -> None:
    """Give the orders' columns the units that the notes around them state."""
    if log.exact:
        return
    found = [each for each in fitted.table.cached(_around) if each.is_sure]
    for role in ("duration", "due", "setup"):
        at = fitted.at.get(role)
        if at is None or at in fitted.units or (role == "duration" and log.options.unit):
            continue
        about = _about(found, role) or ([] if role == "due" else _about(found, None))
        shared = fitted.unit("duration") or log.options.unit
        if {each.unit for each in about} <= {shared}:
            continue
        if len({each.unit for each in about}) > 1:
            _ask(fitted.place(role), fitted.table.column_id(at), about, log)
        elif about[0].unit != "day" or about[0].subject:
            fitted.units[at] = about[0].unit
            _warn(fitted.place(role), about[0], log)


def of_changeovers(fitted: Fitted, others: list[Table], clock: Clock) -> str | None:
    """None shares the durations' unit. `others` are all the tables that were found."""
    table, log = fitted.table, clock.log
    at = fitted.at.get("time", 0)
    if at in fitted.units or log.exact:
        return fitted.units.get(at)
    beside = [other for other in others if other.file == table.file and other is not table]
    far = [m for t in beside if t.kind != "changeovers" for m in t.cached(_around)]
    own = _own(table)
    sure = [each for each in own if each.is_sure]
    found = (
        _about(sure, "setup")
        or _about(sure, None)
        or _about(sure, "duration")  # "Duration in minutes", over changeovers
        or _about(own, "setup")
        or _about(far, "setup")
        or _about(own, None)
        or [each._replace(is_sure=False) for each in _about(far, None) if each.is_sure]
    )
    units = {each.unit for each in found}
    if not units or (units == {"h"} and clock.written is None):
        return None
    if units != {clock.written}:
        if len(units) > 1 or units == {"day"} or not any(each.is_sure for each in found):
            _ask(table.where, table.column_id(at) if fitted.at else table.id, found, log)
            return None
        _warn(table.where, found[0], log)
    fitted.units[at] = found[0].unit
    return found[0].unit


def check_scale(where: str, setups: Floats, durations: Floats, clock: Clock) -> None:
    """For changeovers with no unit at all, which are read in that of the durations."""
    corner = setups[:200, :200]
    times = corner[(corner > 0) & np.isfinite(corner)]
    if clock.log.exact or not times.size or not np.any(durations > 0):
        return
    usual, longest = float(np.median(times)), float(np.nanmax(durations))
    is_long = clock.written in ("h", "day") and (
        usual > _OUT_OF_SCALE * longest or usual >= _LIKE_MINUTES
    )
    is_short = clock.written in ("s", "min") and times.max() < np.nanmedian(durations) / 20
    if is_long or (is_short and np.any(times % 1)):
        clock.log.warn(
            "changeovers_out_of_scale",
            where,
            unit=NAMES[clock.written or ""],
            usual=f"{usual:g}",
            longest=f"{longest:g}",
        )


def _own(table: Table) -> list[Mention]:
    """A sheet's or a file's name counts only where the cells say nothing."""
    found = _mentions([*table_notes.around(table), *table.headers[: table.shape == "matrix"]])
    if any(each.is_sure and each.subject not in ("due", "other") for each in found):
        return found
    named = (unit_mentions.find(name) for name in table_notes.names(table))
    return found + next(filter(None, named), [])


def _around(table: Table) -> list[Mention]:
    return _mentions(table_notes.around(table))


def _mentions(texts: list[str]) -> list[Mention]:
    return [mention for text in texts for mention in unit_mentions.find(text)]


def _about(found: list[Mention], subject: str | None) -> list[Mention]:
    return [each for each in found if each.subject == subject]


def _warn(place: str, mention: Mention, log: ProblemLog) -> None:
    log.warn("unit_from_remark", place, unit=NAMES[mention.unit], remark=quote(mention.text))


def _ask(place: str, key: str, found: list[Mention], log: ProblemLog) -> None:
    texts = listing(list(dict.fromkeys(each.text for each in found)))
    question = f"{place}: in which unit are the times? The file says {texts}."
    log.ask("column_units", question, SECONDS, key=key)
