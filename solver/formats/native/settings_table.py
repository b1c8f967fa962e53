"""The optional table of settings, which lets an exported instance read back with no flags.

Its format version also says that antplan wrote the other tables, so nothing in them is guessed:
only the headers that `instance_tables` writes are roles, each with an optional unit in
brackets, and a number among due dates is working time. A writer gives a due date at
midnight as text ("2027-03-15 00:00"), since a workbook's midnight means the end of that day.
"""

from dataclasses import replace
from typing import Any

from solver.formats.number_parsing import plain
from solver.formats.read_options import OPTIONS
from solver.formats.tables.detect.header_rows import compares_jobs
from solver.formats.tables.detect.table import Table
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.values import periods
from solver.formats.tables.words import phrases, vocabulary
from solver.model.calendar import moment_text
from solver.model.errors import listing, quote
from solver.model.instance import Instance

FORMAT_VERSION = 2
"""Version 2 has rules or a time zone. An instance with neither is written as version 1."""
HEADER = ("setting", "value")

_SETTINGS = [*(name for name in OPTIONS if OPTIONS[name].is_setting), "title", "format_version"]
_NAMES = {vocabulary.key(name): name for name in _SETTINGS}


def rows(instance: Instance) -> list[tuple[str, str]]:
    """The table, header first. Write each cell as text."""
    pairs = [("format version", str(_version(instance))), ("title", instance.title)]
    pairs.append(("unit", instance.unit or ""))
    if calendar := instance.calendar:
        pairs += [("start", moment_text(calendar, calendar.start)), ("shifts", calendar.shifts)]
        pairs += [("holidays", day.isoformat()) for day in calendar.holidays]
        pairs += [("downtime", stop) for stop in periods.downtime_texts(calendar)]
        pairs.append(("timezone", str(calendar.timezone or "")))
        if instance.unit == "day":
            pairs.append(("day hours", "24"))
    if instance.changeovers:
        pairs.append(("current", instance.current or ""))
    pairs.append(("setup weight", plain(instance.setup_weight) if instance.setup_weight else ""))
    pairs += [("first", instance.names[job]) for job in instance.first]
    return [HEADER, *(pair for pair in pairs if pair[1])]


def _version(instance: Instance) -> int:
    calendar = instance.calendar
    table = instance.changeovers
    later = (
        calendar and (calendar.downtime or calendar.timezone),
        instance.release is not None or instance.deadlines is not None,
        instance.precedences or instance.forbidden or (table and table.forbidden),
        instance.setup_weight,
    )
    return 2 if any(later) else 1


def apply(tables: list[Table], log: ProblemLog) -> str | None:
    """Fill in the options that the log leaves open. Returns the title, if there is one."""
    given: dict[str, Any] = {}
    for table in (table for table in tables if len(table.headers) > 1):
        headers = [vocabulary.key(header) for header in table.headers]
        left, right = map(headers.index, HEADER) if {*HEADER} <= {*headers} else (0, 1)
        for row, (key, value) in enumerate(zip(table.texts(left), table.texts(right), strict=True)):
            name = _NAMES.get(vocabulary.key(key)) or _NAMES.get(vocabulary.key(key) + "s")
            if name is None and phrases.likeness(key) and compares_jobs(table.texts(left)):
                continue  # the changeovers, as "same family" and the like
            if name is None:
                known = listing([each.replace("_", " ") for each in _SETTINGS], 40)
                log.warn("unknown_setting", table.place(row), name=quote(key), settings=known)
            elif value and name in OPTIONS and OPTIONS[name].repeats:
                given[name] = (*given.get(name, ()), value)
            elif value and given.setdefault(name, value) != value:
                log.fault(table.problem(f"{quote(key)} has two values. Keep one.", row, right))
    version = given.pop("format_version", None)
    title: str | None = given.pop("title", None)
    if version not in (None, *map(str, range(1, FORMAT_VERSION + 1))):
        advice = f"it has format version {quote(version)}, and this antplan reads up to"
        log.fault(tables[0].problem(f"{advice} {FORMAT_VERSION}. Upgrade antplan to open it."))
    log.exact = version is not None
    left_open = {name: v for name, v in given.items() if getattr(log.options, name) is None}
    log.options = replace(log.options, **left_open)
    return title
