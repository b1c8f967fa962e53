"""Infers the unit of times whose header has none, from titles and notes near the table."""

from solver.formats.tables.detect import table_notes
from solver.formats.tables.detect.column_roles import TableWithRoles
from solver.formats.tables.detect.table import Table
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.values.unit_conversion import UnitConverter
from solver.formats.tables.words import unit_mentions
from solver.formats.tables.words.unit_mentions import UnitMention
from solver.model.errors import listing, quote
from solver.model.units import NAMES, SECONDS


def apply_to_orders(fitted: TableWithRoles, log: ProblemLog) -> None:
    """Give the orders' time columns that have no unit the one that a title or a note states.

    Warn when doing so, and ask if the notes state several units.
    """
    if log.written_by_antplan:
        return
    mentions = [each for each in fitted.table.cached(_mentions_around) if each.is_sure]
    for role in ("duration", "due", "setup"):
        at = fitted.at.get(role)
        if at is None or at in fitted.units or (role == "duration" and log.options.unit):
            continue
        relevant = _with_subject(mentions, role) or (
            [] if role == "due" else _with_subject(mentions, None)
        )
        shared = fitted.unit("duration") or log.options.unit
        if {each.unit for each in relevant} <= {shared}:
            continue
        if len({each.unit for each in relevant}) > 1:
            _ask(fitted.place(role), fitted.table.column_id(at), relevant, log)
        elif relevant[0].unit != "day" or relevant[0].subject:
            fitted.units[at] = relevant[0].unit
            _warn(fitted.place(role), relevant[0], log)


def of_changeovers(
    fitted: TableWithRoles, others: list[Table], converter: UnitConverter
) -> str | None:
    """Return the unit of a changeover table's times, or None for the unit of the durations.

    The header or the user's choice decides first, then the notes around this table, and then those
    around the file's other tables, which are among `others`. If the notes are unclear, ask.
    """
    table = fitted.table
    log = converter.log
    at = fitted.at.get("time", 0)
    if at in fitted.units or log.written_by_antplan:
        return fitted.units.get(at)
    beside = [other for other in others if other.file == table.file and other is not table]
    far = [m for t in beside if t.kind != "changeovers" for m in t.cached(_mentions_around)]
    near = _mentions_in(table)
    sure = [each for each in near if each.is_sure]
    mentions = (
        _with_subject(sure, "setup")
        or _with_subject(sure, None)
        or _with_subject(sure, "duration")  # "Duration in minutes", over changeovers
        or _with_subject(near, "setup")
        or _with_subject(far, "setup")
        or _with_subject(near, None)
        or [each._replace(is_sure=False) for each in _with_subject(far, None) if each.is_sure]
    )
    units = {each.unit for each in mentions}
    if not units or (units == {"h"} and converter.duration_unit is None):
        return None
    if units != {converter.duration_unit}:
        if len(units) > 1 or units == {"day"} or not any(each.is_sure for each in mentions):
            _ask(table.where, table.column_id(at) if fitted.at else table.id, mentions, log)
            return None
        _warn(table.where, mentions[0], log)
    fitted.units[at] = mentions[0].unit
    return mentions[0].unit


def _mentions_in(table: Table) -> list[UnitMention]:
    """Return the units that a table's own notes and its matrix corner mention.

    The name of its sheet or file counts only if these give no clear unit.
    """
    mentions = _mentions([*table_notes.around(table), *table.headers[: table.shape == "matrix"]])
    if any(each.is_sure and each.subject not in ("due", "other") for each in mentions):
        return mentions
    named = (unit_mentions.find(name) for name in table_notes.names(table))
    return mentions + next(filter(None, named), [])


def _mentions_around(table: Table) -> list[UnitMention]:
    return _mentions(table_notes.around(table))


def _mentions(texts: list[str]) -> list[UnitMention]:
    return [mention for text in texts for mention in unit_mentions.find(text)]


def _with_subject(mentions: list[UnitMention], subject: str | None) -> list[UnitMention]:
    return [each for each in mentions if each.subject == subject]


def _warn(place: str, mention: UnitMention, log: ProblemLog) -> None:
    log.warn("unit_from_remark", place, unit=NAMES[mention.unit], remark=quote(mention.text))


def _ask(place: str, key: str, mentions: list[UnitMention], log: ProblemLog) -> None:
    """Ask for the unit of the column or table `key`, and quote the notes that mention one."""
    texts = listing(list(dict.fromkeys(each.text for each in mentions)))
    question = f"{place}: in which unit are the times? The file says {texts}."
    log.ask("column_units", question, SECONDS, key=key)
