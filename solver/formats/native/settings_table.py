"""Reads and writes the table of settings, with which an exported instance needs no read options.

The table is optional. If it has a format version, antplan wrote the other tables too, and so the
reader guesses nothing in them. Only the headers that `instance_tables` writes are then roles, each
with an optional unit in brackets, and a number among due dates is working time. A due date at
midnight is written as text ("2027-03-15 00:00"), because midnight in a workbook's date cell means
the end of that day.
"""

from dataclasses import replace
from typing import Any

from solver.formats import period_texts
from solver.formats.number_parsing import plain
from solver.formats.read_options import OPTIONS
from solver.formats.tables.detect.header_rows import compares_jobs
from solver.formats.tables.detect.table import Table
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.words import phrases, vocabulary
from solver.model.calendar import moment_text
from solver.model.errors import listing, quote
from solver.model.instance import Instance

FORMAT_VERSION = 2
"""The newest format version. Version 2 added rules, downtime, a time zone and a setup weight."""
HEADER = ("setting", "value")

_SETTINGS = [*(name for name in OPTIONS if OPTIONS[name].is_setting), "title", "format_version"]
_SETTING_BY_KEY = {vocabulary.key(name): name for name in _SETTINGS}


def rows(instance: Instance) -> list[tuple[str, str]]:
    """Return the instance's settings as rows of (name, value), header first.

    The caller must write each cell as text. Settings with no value are left out.
    """
    pairs = [("format version", str(_version_needed(instance))), ("title", instance.title)]
    pairs.append(("unit", instance.unit or ""))
    if calendar := instance.calendar:
        pairs += [("start", moment_text(calendar, calendar.start)), ("shifts", calendar.shifts)]
        pairs += [("holidays", day.isoformat()) for day in calendar.holidays]
        pairs += [("downtime", period) for period in period_texts.downtime_texts(calendar)]
        pairs.append(("timezone", str(calendar.timezone or "")))
        if instance.unit == "day":
            pairs.append(("day hours", "24"))
    if instance.changeovers:
        pairs.append(("current", instance.current or ""))
    pairs.append(("setup weight", plain(instance.setup_weight) if instance.setup_weight else ""))
    pairs += [("first", instance.names[job]) for job in instance.first]
    return [HEADER, *(pair for pair in pairs if pair[1])]


def _version_needed(instance: Instance) -> int:
    """Return the oldest format version that can hold the instance."""
    calendar = instance.calendar
    table = instance.changeovers
    version_2_features = (
        calendar and (calendar.downtime or calendar.timezone),
        instance.release is not None or instance.deadlines is not None,
        instance.precedences or instance.forbidden or (table and table.forbidden),
        instance.setup_weight,
    )
    return 2 if any(version_2_features) else 1


def apply(tables: list[Table], log: ProblemLog) -> str | None:
    """Read settings tables into `log.options`, and return the title if they give one.

    An option that the user has already set is kept. If the tables have a format version, the log is
    also told that antplan wrote the files.
    """
    settings: dict[str, Any] = {}
    for table in (table for table in tables if len(table.headers) > 1):
        headers = [vocabulary.key(header) for header in table.headers]
        name_column, value_column = (
            map(headers.index, HEADER) if {*HEADER} <= {*headers} else (0, 1)
        )
        for row, (key, value) in enumerate(
            zip(table.texts(name_column), table.texts(value_column), strict=True)
        ):
            name = _SETTING_BY_KEY.get(vocabulary.key(key)) or _SETTING_BY_KEY.get(
                vocabulary.key(key) + "s"
            )
            if name is None and phrases.likeness(key) and compares_jobs(table.texts(name_column)):
                continue  # a row like "same family" gives a changeover time, and is no setting
            if name is None:
                known = listing([each.replace("_", " ") for each in _SETTINGS], 40)
                log.warn("unknown_setting", table.place(row), name=quote(key), settings=known)
            elif value and name in OPTIONS and OPTIONS[name].repeats:
                settings[name] = (*settings.get(name, ()), value)
            elif value and settings.setdefault(name, value) != value:
                log.add_problem(
                    table.problem(f"{quote(key)} has two values. Keep one.", row, value_column)
                )
    version = settings.pop("format_version", None)
    title: str | None = settings.pop("title", None)
    if version not in (None, *map(str, range(1, FORMAT_VERSION + 1))):
        problem = (
            f"it has format version {quote(version)}, and this antplan reads up to "
            f"{FORMAT_VERSION}. Upgrade antplan to open it."
        )
        log.add_problem(tables[0].problem(problem))
    log.written_by_antplan = version is not None
    unset_options = {name: v for name, v in settings.items() if getattr(log.options, name) is None}
    log.options = replace(log.options, **unset_options)
    return title
