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


class Entry(NamedTuple):
    """Of a legend."""

    code: str
    time: Cell
    table: Table
    row: int | None = None
    """None if it stands in a title or a note."""
    at: int = 0
    unit: str | None = None
    """That of a time which has none of its own."""


def entries(table: Table, codes: dict[str, str], machine: str | None) -> Iterator[Entry]:
    """`codes` has each as it is written, by its key."""
    allowed = {"", label_key(machine or "")}
    for machines, entry in table.cached(_entries, tuple(codes.items()), most=MOST_SMALL_KEPT):
        if not machine or machines <= allowed:
            yield entry


def _entries(table: Table, pairs: tuple[tuple[str, str], ...]) -> list[tuple[set[str], Entry]]:
    """Return the entries of all machines, each with the keys of the machines in its row."""
    codes = dict(pairs)
    found: list[tuple[set[str], Entry]] = []
    first = max(len(table.rows) - MOST_ROWS, 0)
    head = [*table.titles, tuple(table.headers)]
    rows: list[Row] = [*head, *table.rows[first:]]
    unit = unit_in(table_content.name_of(table)) if table.kind != "changeovers" else None
    if table.kind != "changeovers" and sum(label_key(h) in codes for h in table.headers) > 1:
        head, rows = [], [*zip(table.headers, *table.rows, strict=True)]  # the codes go across
    sides = [at for at, h in enumerate(table.headers) if meaning(h).role == "machine"]
    for number, row in enumerate(rows):
        place = first + number - len(head) if number >= len(head) > 0 else None
        machines = {label_key(text(row[at])) for at in sides if place is not None}
        ats = [at for at, cell in enumerate(row) if label_key(text(cell)) in codes]
        if ats and all(map(is_number, codes)):
            ats = ats[:1] if ats[0] == 0 else []
        is_matrix = table.shape == "matrix" and number == len(head) - 1
        time, own = _time_in(rows, number, ats[-1], unit) if ats and not is_matrix else (None, None)
        if time is not None:
            code = label_key(text(row[ats[-1]]))
            found.append((machines, Entry(code, time, table, place, ats[-1], own)))
        for at, cell in enumerate(row):
            if isinstance(cell, str) and len(cell) > 3:
                found += [(machines, Entry(*p, table, place, at)) for p in _in_prose(cell, codes)]
    for note in table.sheet.notes:
        found += [(set(), Entry(*pair, table)) for pair in _in_prose(note, codes)]
    return found


def settled(found: list[Entry], log: ProblemLog) -> list[Entry]:
    """With times that any table reads alike, whatever its own unit and decimal mark."""
    by_table = {}
    for table in {entry.table for entry in found}:
        times = amounts.scan(entry.time for entry in found if entry.table is table)
        doubtful_cells.settle(
            times, table, [amounts.scan(c for r in table.rows[-MOST_ROWS:] for c in r)], log
        )
        by_table[table] = times

    def plain(entry: Entry) -> Entry:
        times = by_table[entry.table]
        if entry.time not in times.values:
            return entry
        unit = times.units.get(entry.time, entry.unit or "")
        return entry._replace(time=f"{unambiguous(times.values[entry.time])} {unit}".strip())

    return [*map(plain, found)]


def _time_in(
    rows: list[Row], number: int, code_at: int, unit: str | None
) -> tuple[Cell | None, str | None]:
    """That beside the code in its row. The headers above tell a time from a cost."""
    row = rows[number]

    def header(at: int) -> str:
        above = (r[at] for r in reversed(rows[:number]) if at < len(r) and r[at] != "")
        worded = (text(cell) for cell in above if not is_amount(cell) and cell not in DASHES)
        return next((said for said in worded if _is_time_header(said)), "")

    numbers = [at for at in range(code_at + 1, len(row)) if is_amount(row[at])]
    timed = [at for at in numbers if header(at) or not is_number(row[at])]
    if not numbers:
        timed = [at for at in range(code_at) if is_number(row[at]) and header(at)]
    if len(columns := timed or numbers) != 1:
        return None if numbers else _time_of(" ".join(map(text, row[code_at + 1 :]))), None
    cell, said = row[columns[0]], header(columns[0])
    beside = "".join(map(text, row[columns[0] + 1 : columns[0] + 2]))
    unit = vocabulary.time_unit(beside) or meaning(said).unit or unit_in(said) or unit
    return cell, unit


def _is_time_header(said: str) -> bool:
    return meaning(said).role in ("setup", "duration") or bool(unit_in(said))


def _in_prose(note: str, codes: dict[str, str]) -> Iterator[tuple[str, Cell]]:
    """Like "A = dry clean, 15 min; B = wet clean (1 h)"."""
    if re.search("[=:–-]", note) and not is_amount(note):
        known = "|".join(map(re.escape, codes.values()))
        parts = re.split(rf"(?i)(?<![\w-])({known})(?:\s*[=:]|\s[-–]\s)", note[:2000])
        for code, said in zip(parts[1::2], parts[2::2], strict=True):
            if (time := _time_of(said)) is not None:
                yield label_key(code), time


def _time_of(said: str) -> Cell | None:
    said = said.strip(" ,;.|")
    times = [t[0] for t in _TIME.finditer(said) if t[2] and vocabulary.time_unit(t[2])]
    if len(times) == 1 or is_amount(said):
        return times[0] if times else said
    if is_forbidden(said):
        return "forbidden"
    return (
        "0" if not times and {*vocabulary.words(said)[:1]} & vocabulary.WORDS["nothing"] else None
    )
