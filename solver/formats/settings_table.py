"""The optional table of settings, which lets an exported instance read back with no flags.

Its format version also says that antplan wrote the other tables, so nothing in them is guessed:
only `job`, `family`, `duration`, `due`, `weight` and `setup` are roles, each with an optional
unit in brackets, and a number among due dates is working time. A writer gives a due date at
midnight as text ("2027-03-15 00:00"), since a workbook's midnight means the end of that day.
"""

from solver.model.instance import Instance

FORMAT_VERSION = 1
HEADER = ("setting", "value")


def rows(instance: Instance) -> list[tuple[str, str]]:
    """The table, header first. Write each cell as text."""
    pairs = [("format version", str(FORMAT_VERSION)), ("title", instance.title)]
    pairs.append(("unit", instance.unit or ""))
    if calendar := instance.calendar:
        pairs += [("start", calendar.start.isoformat(" ")), ("shifts", calendar.shifts)]
        pairs += [("holidays", day.isoformat()) for day in calendar.holidays]
        if instance.unit == "day":
            pairs.append(("day hours", "24"))
    if instance.changeovers:
        pairs.append(("current", instance.current or ""))
    pairs += [("first", instance.names[job]) for job in instance.first]
    return [HEADER, *(pair for pair in pairs if pair[1])]
