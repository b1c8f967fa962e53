"""A schedule as a table with one row for each job, and the sequence back from such a table."""

import math
import re
from typing import Any

from solver.formats import cells, table
from solver.formats.source import Source
from solver.formats.table import Row, Table, header_key
from solver.model.errors import InputError, listing
from solver.model.run_list import extra_titles
from solver.model.schedule import Schedule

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
    """Each job's row, by column name. No deadline is None."""
    families = schedule.instance.families
    rows = [
        {"position": position, "job": slot.name}
        | ({"family": families[slot.job]} if families else {})
        | {figure: getattr(slot, figure) for figure in FIGURES}
        | ({"due": None} if slot.due == math.inf else {})
        for position, slot in enumerate(schedule.slots, start=1)
    ]
    for row, dates in zip(rows, schedule.dates or (), strict=False):
        row |= {f"{name}_date": day and str(day) for name, day in dates._asdict().items()}
    return rows


def render(schedule: Schedule) -> str:
    """The schedule as a CSV file. `cells.to_bytes` encodes it."""
    instance, rows = schedule.instance, records(schedule)
    unit = {"unit": instance.unit} if instance.unit else {}
    titles = extra_titles(instance, [*rows[0], *unit])
    # With another separator in the header, a reader could take that one for the file's.
    lines = [[*rows[0], *unit, *(re.sub(r"[;|\t]", " ", title) for title in titles.values())]]
    for job, row in zip(schedule.order, rows, strict=True):
        ours = ("" if value is None else value for value in (row | unit).values())
        lines.append([*ours, *(texts[job] for texts in instance.extras.values())])
    return _CONTROL.sub("\ufffd", "".join(map(cells.line, lines)))


def parse(source: Source) -> tuple[list[str], list[str]]:
    """The job names in the order they run, and any warnings. Times and costs are not read."""
    parsed = table.parse(source)
    parsed = parsed.starting_at(_find_header(parsed))
    header, *rows = parsed.rows
    job, position = _column(parsed, "job"), _column(parsed, "position")
    assert job is not None
    warnings = []
    if position is not None:
        if rows and table.is_total(rows[-1]) and not rows[-1].cells[position].isdigit():
            rows.pop()
        in_order = _by_position(parsed, rows, position)
        if in_order != rows:
            warnings.append(
                f"{source.name}: the rows are not in the order of 'position', which was followed. "
                "To follow the rows, delete that column."
            )
        rows = in_order
    if not rows:
        raise InputError(f"{source.name}: there are no jobs below the header.")
    return [parsed.text(row, job, header.cells[job]) for row in rows], warnings


def _find_header(parsed: Table) -> Row:
    for row in parsed.rows[: table.HEADER_WITHIN]:
        if "job" in map(header_key, row.cells):
            return row
    first_row = listing(parsed.rows[0].cells) if parsed.rows else "empty"
    raise InputError(
        f"{parsed.name}: a schedule needs a column named 'job'. Its first row is {first_row}."
    )


def _column(parsed: Table, name: str) -> int | None:
    found = [at for at, cell in enumerate(parsed.rows[0].cells) if header_key(cell) == name]
    if len(found) > 1:
        raise InputError(f"{parsed.name}: there is more than one '{name}' column. Keep one.")
    return found[0] if found else None


def _by_position(parsed: Table, rows: list[Row], at: int) -> list[Row]:
    title = parsed.rows[0].cells[at]
    parsed = parsed.with_numbers(row.cells[at] for row in rows)
    placed: dict[float, Row] = {}
    for row in rows:
        other = placed.setdefault(parsed.number(row, at, title), row)
        if other is not row:
            raise parsed.error(row, title, f"row {other.line} has the same position.")
    return [placed[position] for position in sorted(placed)]
