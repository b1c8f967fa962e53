"""Writes a schedule as a table with a row for each job, and reads a sequence from such a table."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from solver.formats.read_options import ReadOptions
from solver.formats.source import Source, prefixing_errors
from solver.formats.tables.detect import table_finder, table_layout
from solver.formats.tables.detect.column_roles import TableWithRoles
from solver.formats.tables.detect.table import Table
from solver.formats.tables.orders.job_rows import is_total
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import Sheet, text
from solver.formats.tables.values.numeric_columns import NumericColumns
from solver.formats.tables.words import vocabulary
from solver.formats.writers import safe_cells
from solver.model.display import run_list
from solver.model.errors import InputError, listing
from solver.model.instance import present_fields
from solver.model.notes import Note
from solver.model.rules import has_rules
from solver.model.schedule import Schedule
from solver.model.units import exact, inexact

FIGURES = (
    "setup_start",
    "setup",
    "start",
    "duration",
    "finish",
    "due",
    "lateness",
    "weight",
    "cost",
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")  # a workbook's cell may hold one, but no text file


def records(schedule: Schedule) -> list[dict[str, Any]]:
    """Return each job's row as a dict by column name. A missing due date is None."""
    families = schedule.instance.families
    rows = [
        {"position": position, "job": slot.name}
        | ({"family": families[slot.job]} if families else {})
        | {figure: getattr(slot, figure) for figure in FIGURES}
        | ({"due": None} if slot.due == math.inf else {})
        for position, slot in enumerate(schedule.slots, start=1)
    ]
    for row, dates in zip(rows, schedule.dates or (), strict=False):
        row |= {f"{name}_date": str(day) if day else None for name, day in dates._asdict().items()}
    for row, rules in zip(rows, _rule_cells(schedule), strict=True):
        row |= rules
    return rows


def _rule_cells(schedule: Schedule) -> list[dict[str, Any]]:
    """Return each position's cells about the plant's rules, for the rules that the instance has."""
    instance = schedule.instance
    columns: dict[str, Sequence[Any]] = {}
    for field, times in present_fields(instance, run_list.TIME_LIMIT_FIELDS):
        columns[field.column] = [None if math.isinf(t) else inexact(exact(t)) for t in times]
        if instance.calendar:
            days = run_list.time_limits(instance, field)
            columns[f"{field.column}_date"] = [str(day) if day else None for day in days]
    if instance.precedences:
        columns["predecessors"] = run_list.predecessors(instance)
    if has_rules(instance):
        columns["broken_rules"] = run_list.broken_by_job(schedule)
    return [
        ({} if instance.release is None else {"idle": slot.idle})
        | {name: values[slot.job] for name, values in columns.items()}
        for slot in schedule.slots
    ]


def render(schedule: Schedule) -> str:
    """Return the schedule as CSV text, which `safe_cells.to_bytes` can encode."""
    return _csv_text([(schedule, records(schedule))])


def render_machines(schedules: Mapping[str, Schedule]) -> str:
    """Return several machines' schedules as one CSV text, with the machine's name in each row."""
    return _csv_text(
        [
            (plan, [{"machine": name} | row for row in records(plan)])
            for name, plan in schedules.items()
        ]
    )


def _csv_text(plans: Sequence[tuple[Schedule, list[dict[str, Any]]]]) -> str:
    """Join schedules' rows under one header, and add the unit and the user's extra columns."""
    columns = list(dict.fromkeys(name for _, rows in plans for name in rows[0]))
    columns += ["unit"] if any(schedule.instance.unit for schedule, _ in plans) else []
    extra_titles: dict[str, str] = {}
    for schedule, _ in plans:
        extra_titles |= run_list.extra_titles(schedule.instance, columns)
    # With another separator in the header, a reader could take that one for the file's.
    lines: list[list[Any]] = [
        [*columns, *(re.sub(r"[;|\t]", " ", title) for title in extra_titles.values())]
    ]
    for schedule, rows in plans:
        extras = schedule.instance.extras
        unit = {"unit": schedule.instance.unit}
        for job, row in zip(schedule.order, rows, strict=True):
            extra_cells = (extras[title][job] if title in extras else "" for title in extra_titles)
            lines.append([*map((row | unit).get, columns), *extra_cells])
    return _CONTROL.sub("\ufffd", "".join(map(safe_cells.line, lines)))


def parse(source: Source, jobs: Collection[str] = ()) -> tuple[list[str], list[Note]]:
    """Read the sequence of job names from a schedule's table, and return it with any warnings.

    Times and costs are not read. If the table has several machines, the one with the most of these
    `jobs` is read.
    """
    with prefixing_errors(source.name):
        table = replace(_find_table(table_finder.sheets_of(source)), file=source.name)
    job, position = _column(table, "job"), _column(table, "position")
    assert job is not None
    if table.headers[0] == "machine" and len(machines := _rows_by_machine(table)) > 1:
        listed = table.texts(job)
        wanted = set(jobs)
        table = table.only(max(machines, key=lambda rows: sum(listed[r] in wanted for r in rows)))
    warnings = []
    if position is not None and table.rows:
        last = [text(cell) for cell in table.rows[-1]]
        if is_total(next(filter(None, last), "")) and not last[position].isdigit():
            table = table.only(range(len(table.rows) - 1))
        sorted_rows = _rows_by_position(table, position)
        if sorted_rows != sorted(sorted_rows):
            warnings.append(Note.of("schedule_follows_positions", source.name))
        table = table.picked(sorted_rows)
    names = table.texts(job)
    if not names:
        raise InputError(f"{source.name}: there are no jobs below the header.")
    if "" in names:
        raise InputError(table.about("the cell is empty.", names.index(""), job))
    return names, warnings


def _rows_by_machine(table: Table) -> list[list[int]]:
    rows: dict[str, list[int]] = {}
    for row, machine in enumerate(table.texts(0)):
        rows.setdefault(machine, []).append(row)
    return list(rows.values())


def _find_table(sheets: list[Sheet]) -> Table:
    """Return the first table whose header has a column named "job", or raise `InputError`."""
    for sheet in sheets:
        for at, row in enumerate(sheet.rows[: table_layout.HEADER_WITHIN]):
            if "job" in (vocabulary.key(text(cell)) for cell in row):
                return table_layout.headed_at(sheet, at)
    first_row = next((listing(sheet.rows[0]) for sheet in sheets if sheet.rows), "empty")
    raise InputError(f"a schedule needs a column named 'job'. Its first row is {first_row}.")


def _column(table: Table, name: str) -> int | None:
    """Return the index of the column with this name, or None.

    Two such columns raise `InputError`.
    """
    matches = [at for at, header in enumerate(table.headers) if vocabulary.key(header) == name]
    if len(matches) > 1:
        raise InputError(f"{table.file}: there is more than one '{name}' column. Keep one.")
    return matches[0] if matches else None


def _rows_by_position(table: Table, at: int) -> list[int]:
    """Return the rows' indices, sorted by the numbers in column `at`, which must all differ."""
    log = ProblemLog(ReadOptions())
    fitted = TableWithRoles(table, "schedule", {"position": at})
    positions = NumericColumns(fitted, table, ["position"], log).numbers("position", required=True)
    if log.needs_user:
        raise InputError(str(log.problems[0]) if log.problems else log.questions[0].message)
    placed: dict[float, int] = {}
    for row, position in enumerate(positions.tolist()):
        if (other := placed.setdefault(position, row)) != row:
            advice = f"row {table.lines[other]} has the same position."
            raise InputError(table.about(advice, row, at))
    return [placed[position] for position in sorted(placed)]
