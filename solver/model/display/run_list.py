"""Builds the run list for the shop floor, which has a row for each job in the sequence."""

import math
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from typing import Any, Literal, NamedTuple, TypeAlias

from solver.model.display import wording
from solver.model.instance import Instance, given
from solver.model.job_fields import BY_COLUMN, JobField
from solver.model.schedule import Schedule, Slot, moment

Cell: TypeAlias = str | float | datetime | date | None
ColumnKind: TypeAlias = Literal["number", "text", "time", "amount"]

LIMITS = (BY_COLUMN["release"], BY_COLUMN["hard_deadline"])
"""The fields that limit when a job may run."""


class RunListColumn(NamedTuple):
    """One column of a run list."""

    key: str
    """The column's name in the schedule CSV, or "extra:" and the title for a user's own column."""
    title: str
    """The heading, which differs from that of every other column."""
    kind: ColumnKind
    """The type of the cells. A "time" is a point in time, and an "amount" is a length of time.

    A cost is an "amount" too. A "time" is a date if there is a calendar, and None for no due date.
    """


class RunListRow(NamedTuple):
    """One job's row in a run list. `job` is the job's index in the instance."""

    job: int
    late: bool
    cells: tuple[Cell, ...]


class RunList(NamedTuple):
    columns: list[RunListColumn]
    rows: list[RunListRow]


_BASIC_COLUMNS: tuple[tuple[str, str, ColumnKind], ...] = (
    ("position", "Position", "number"),
    ("job", "Job", "text"),
    ("family", "Family", "text"),
    ("setup_start", "Setup start", "time"),
    ("start", "Start", "time"),
    ("finish", "Finish", "time"),
    ("due", "Due", "time"),
)
_DETAIL_COLUMNS: tuple[tuple[str, str, ColumnKind], ...] = (
    ("days_late", "Days late", "number"),
    ("lateness", "Lateness", "amount"),
    ("setup", "Setup", "amount"),
    ("duration", "Duration", "amount"),
    ("weight", "Weight", "number"),
    ("cost", "Weighted lateness", "amount"),
)
_RULE_COLUMNS: tuple[tuple[str, str, ColumnKind], ...] = (
    ("idle", "Waiting", "amount"),
    ("release", "Release", "time"),
    ("hard_deadline", "Hard deadline", "time"),
    ("predecessors", "After", "text"),
    ("broken_rules", "Broken rules", "text"),
)


def run_list(schedule: Schedule, *, detailed: bool = False) -> RunList:
    """Return a schedule as a table with a row for each job, followed by the user's own columns.

    A rule gets a column only if it is in use. `detailed` is meant for spreadsheets: it adds
    columns, and gives the lateness as numbers instead of words.
    """
    instance = schedule.instance
    absent = {"family": not instance.families, "days_late": not instance.calendar}
    columns = [
        RunListColumn(
            key, wording.titled(instance, title) if _has_unit(instance, kind) else title, kind
        )
        for key, title, kind in (*_BASIC_COLUMNS, *(_DETAIL_COLUMNS if detailed else ()))
        if not absent.get(key)
    ]
    if not detailed:
        title = "Late by (working time)" if instance.calendar else "Late by"
        columns.append(RunListColumn("lateness", title, "amount"))
    rule_cells = _rule_cells(schedule)
    columns += [
        RunListColumn(
            key, wording.titled(instance, title) if _has_unit(instance, kind) else title, kind
        )
        for key, title, kind in _RULE_COLUMNS
        if key in rule_cells and (detailed or key != "idle")
    ]
    titles = extra_titles(instance, [column.title for column in columns])
    extra_columns = [
        RunListColumn(f"extra:{original}", title, "text") for original, title in titles.items()
    ]
    rows = []
    for position, slot in enumerate(schedule.slots):
        values: dict[str, Any] = vars(slot) | {
            "position": position + 1,
            "job": slot.name,
            "family": instance.families and instance.families[slot.job],
            "due": None if slot.due == math.inf else slot.due,
            **(schedule.dates[position]._asdict() if schedule.dates else {}),
            **{key: cells[slot.job] for key, cells in rule_cells.items()},
        }
        if not detailed:
            values["lateness"] = late_by_text(instance, slot)
        elif instance.calendar:
            values["days_late"] = wording.days_late(instance, slot)
        extras = (texts[slot.job] for texts in instance.extras.values())
        cells = (*(values[column.key] for column in columns), *extras)
        rows.append(RunListRow(slot.job, slot.tardiness > 0, cells))
    return RunList([*columns, *extra_columns], rows)


def _rule_cells(schedule: Schedule) -> dict[str, Sequence[Cell]]:
    """Return the cells of each rule column that is in use, by column key and then by job index."""
    instance = schedule.instance
    by_job = sorted(schedule.slots, key=lambda slot: slot.job)
    columns: dict[str, Sequence[Cell]] = {"idle": [slot.idle for slot in by_job]}
    for field in LIMITS:
        points = limits(instance, field)
        columns[field.column] = ["" if point is None else point for point in points]
    columns |= {"predecessors": predecessors(instance), "broken_rules": broken_by_job(schedule)}
    return {
        key: cells
        for key, cells in columns.items()
        if (any(cells) if key == "idle" else any(cell != "" for cell in cells))
    }


def limits(instance: Instance, field: JobField) -> list[date | float | None]:
    """Return each job's release or hard deadline, whichever `field` is, or None where it has none.

    The values are dates if the instance has a calendar.
    """
    if getattr(instance, field.keyword) is None:
        return [None] * len(instance)
    return [
        moment(instance, point, ending=field.means_end_of_day and point != 0)
        if instance.calendar and isinstance(point, float)
        else point
        for point in given(instance, field)
    ]


def predecessors(instance: Instance) -> list[str]:
    """Return for each job the names of its predecessors, joined with semicolons."""
    names: list[list[str]] = [[] for _ in instance.names]
    for before, after in instance.precedences:
        names[after].append(instance.names[before])
    return ["; ".join(each) for each in names]


def broken_by_job(schedule: Schedule) -> list[str]:
    """Return for each job the kinds of rule that it breaks, such as "precedence; deadline".

    A rule between two jobs is listed for its second job.
    """
    kinds: dict[str, dict[str, None]] = {name: {} for name in schedule.instance.names}
    for broken in schedule.violations:
        kinds[broken.jobs[-1]][broken.rule] = None
    return ["; ".join(each) for each in kinds.values()]


def late_by_text(instance: Instance, slot: Slot) -> str:
    """Return how late a job is, such as "3 days (2 h 20 min)", or "" if it is on time.

    The brackets hold the working time, where that differs from the time by the calendar.
    """
    if not slot.tardiness:
        return ""
    by_calendar, working_time = wording.late_by(instance, slot)
    return f"{by_calendar} ({working_time})" if working_time else by_calendar


def text(instance: Instance, cell: Cell) -> str:
    """Format a cell of a run list. A number gets no unit, because the column's title has it."""
    if isinstance(cell, str):
        return cell
    if cell is None or isinstance(cell, date):
        return wording.when(instance, cell)
    return wording.number(cell)


def extra_titles(instance: Instance, reserved: Iterable[str]) -> dict[str, str]:
    """Map the title of each of the user's own columns to one that is not in `reserved`.

    For example, the user's "Start" becomes "Start (yours)". Other titles stay as they are.
    """
    taken = {_title_key(title) for title in reserved}
    user_keys = {_title_key(title) for title in instance.extras}
    titles = {}
    for original in instance.extras:
        title = original
        tries = 0
        while _title_key(title) in taken or (tries and _title_key(title) in user_keys):
            tries += 1
            title = f"{original} (yours)" if tries == 1 else f"{original} (yours {tries})"
        titles[original] = title
        taken.add(_title_key(title))
    return titles


def _title_key(title: str) -> str:
    """Return a title without case, spaces and punctuation, which readers of tables ignore."""
    return "".join(filter(str.isalnum, title.casefold())) or title


def _has_unit(instance: Instance, kind: ColumnKind) -> bool:
    """Return whether a column of this kind holds numbers in the instance's unit of time."""
    return kind == "amount" or (kind == "time" and instance.calendar is None)
