"""Finds the time of each cleaning code: in the rows of a legend, or in a note."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from solver.formats.tables.detect import table_content
from solver.formats.tables.detect.column_content import is_amount
from solver.formats.tables.detect.header_rows import is_number
from solver.formats.tables.detect.table import MOST_SMALL_KEPT, Table
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.setups.forbidden_cells import is_forbidden
from solver.formats.tables.sheets.sheet import Cell, Row, text
from solver.formats.tables.values import amounts, doubtful_cells
from solver.formats.tables.values.numeric_columns import DASHES, unambiguous
from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.header_meaning import meaning
from solver.formats.tables.words.unit_mentions import unit_in
from solver.model.changeovers import label_key

MOST_ROWS = 300
_TIME = re.compile(r"(?<![\w.,])(\d+(?:[.,:]\d+)?)\s*([^\W\d]+)?(?:\s*\d\d?\s*m(?:in)?\b)?")


class LegendEntry(NamedTuple):
    """One cleaning code with its time, and the place where a legend gives it."""

    code: str
    time: Cell
    table: Table
    row: int | None = None
    """The row, or None if the entry stands in a title or a note."""
    column: int = 0
    unit: str | None = None
    """The unit of the time, if the cell does not have its own."""


def entries(table: Table, codes: dict[str, str], machine: str | None) -> Iterator[LegendEntry]:
    """Yield the legend entries that a table has for these codes and this machine.

    `codes` has each code as it is written, by its key.
    """
    allowed = {"", label_key(machine or "")}
    for machines, entry in table.cached(_entries, tuple(codes.items()), most=MOST_SMALL_KEPT):
        if not machine or machines <= allowed:
            yield entry


def _entries(
    table: Table, pairs: tuple[tuple[str, str], ...]
) -> list[tuple[set[str], LegendEntry]]:
    """Return the legend entries in a table's rows, titles and notes, for all machines.

    Each comes with the keys of the machines that its row names. `pairs` has each code's key and
    spelling.
    """
    codes = dict(pairs)
    legend: list[tuple[set[str], LegendEntry]] = []
    first = max(len(table.rows) - MOST_ROWS, 0)
    head = [*table.titles, tuple(table.headers)]
    rows: list[Row] = [*head, *table.rows[first:]]
    unit = unit_in(table_content.name_of(table)) if table.kind != "changeovers" else None
    if table.kind != "changeovers" and sum(label_key(h) in codes for h in table.headers) > 1:
        head = []
        rows = [*zip(table.headers, *table.rows, strict=True)]  # the codes go across
    sides = [at for at, h in enumerate(table.headers) if meaning(h).role == "machine"]
    for number, row in enumerate(rows):
        place = first + number - len(head) if number >= len(head) > 0 else None
        machines = {label_key(text(row[at])) for at in sides if place is not None}
        columns = [at for at, cell in enumerate(row) if label_key(text(cell)) in codes]
        if columns and all(map(is_number, codes)):
            columns = columns[:1] if columns[0] == 0 else []
        is_matrix = table.shape == "matrix" and number == len(head) - 1
        time, time_unit = (
            _time_in(rows, number, columns[-1], unit) if columns and not is_matrix else (None, None)
        )
        if time is not None:
            code = label_key(text(row[columns[-1]]))
            legend.append((machines, LegendEntry(code, time, table, place, columns[-1], time_unit)))
        for at, cell in enumerate(row):
            if isinstance(cell, str) and len(cell) > 3:
                legend += [
                    (machines, LegendEntry(*p, table, place, at)) for p in _in_prose(cell, codes)
                ]
    for note in table.sheet.notes:
        legend += [(set(), LegendEntry(*pair, table)) for pair in _in_prose(note, codes)]
    return legend


def normalised(legend: list[LegendEntry], log: ProblemLog) -> list[LegendEntry]:
    """Rewrite each entry's time with a decimal point and its unit, as in "1.5 h".

    It then reads the same in the changeover table, whatever unit and decimal mark that has.
    """
    by_table = {}
    for table in {entry.table for entry in legend}:
        times = amounts.scan(entry.time for entry in legend if entry.table is table)
        doubtful_cells.resolve_decimals(
            times, table, [amounts.scan(c for r in table.rows[-MOST_ROWS:] for c in r)], log
        )
        by_table[table] = times

    def plain(entry: LegendEntry) -> LegendEntry:
        times = by_table[entry.table]
        if entry.time not in times.values:
            return entry
        unit = times.units.get(entry.time, entry.unit or "")
        return entry._replace(time=f"{unambiguous(times.values[entry.time])} {unit}".strip())

    return [*map(plain, legend)]


def _time_in(
    rows: list[Row], number: int, code_at: int, unit: str | None
) -> tuple[Cell | None, str | None]:
    """Return the time beside the code in row `number`, and its unit. Either may be None.

    If the row has several numbers, the headers above them tell the time from a cost. `unit` serves
    if nothing nearer gives one.
    """
    row = rows[number]

    def header(at: int) -> str:
        above = (r[at] for r in reversed(rows[:number]) if at < len(r) and r[at] != "")
        worded = (text(cell) for cell in above if not is_amount(cell) and cell not in DASHES)
        return next((title for title in worded if _is_time_header(title)), "")

    numbers = [at for at in range(code_at + 1, len(row)) if is_amount(row[at])]
    timed = [at for at in numbers if header(at) or not is_number(row[at])]
    if not numbers:
        timed = [at for at in range(code_at) if is_number(row[at]) and header(at)]
    if len(columns := timed or numbers) != 1:
        return None if numbers else _time_of(" ".join(map(text, row[code_at + 1 :]))), None
    cell = row[columns[0]]
    title = header(columns[0])
    beside = "".join(map(text, row[columns[0] + 1 : columns[0] + 2]))
    unit = vocabulary.time_unit(beside) or meaning(title).unit or unit_in(title) or unit
    return cell, unit


def _is_time_header(header: str) -> bool:
    return meaning(header).role in ("setup", "duration") or bool(unit_in(header))


def _in_prose(note: str, codes: dict[str, str]) -> Iterator[tuple[str, Cell]]:
    """Yield each code's key and time from a note like "A = dry clean, 15 min; B = wet (1 h)"."""
    if re.search("[=:–-]", note) and not is_amount(note):
        known = "|".join(map(re.escape, codes.values()))
        parts = re.split(rf"(?i)(?<![\w-])({known})(?:\s*[=:]|\s[-–]\s)", note[:2000])
        for code, description in zip(parts[1::2], parts[2::2], strict=True):
            if (time := _time_of(description)) is not None:
                yield label_key(code), time


def _time_of(description: str) -> Cell | None:
    """Return the time in a code's description, like "15 min" in "dry clean, 15 min", or None.

    A description that forbids gives "forbidden", and one like "no cleaning" gives "0".
    """
    description = description.strip(" ,;.|")
    times = [t[0] for t in _TIME.finditer(description) if t[2] and vocabulary.time_unit(t[2])]
    if len(times) == 1 or is_amount(description):
        return times[0] if times else description
    if is_forbidden(description):
        return "forbidden"
    return (
        "0"
        if not times and {*vocabulary.words(description)[:1]} & vocabulary.WORDS["nothing"]
        else None
    )
