"""Reads the numeric columns of one table, which share their evidence of the decimal mark."""

import itertools
import math
import re
from collections.abc import Iterable

import numpy as np

from solver.formats.number_parsing import values_by_mark
from solver.formats.review.times_read import TimesRead
from solver.formats.tables.detect.column_roles import TableWithRoles
from solver.formats.tables.detect.header_rows import is_number
from solver.formats.tables.detect.table import Table
from solver.formats.tables.kinds_and_roles import TIMED
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import Cell, text
from solver.formats.tables.values import amounts, doubtful_cells, unit_columns
from solver.formats.tables.values.amounts import Amounts
from solver.formats.tables.values.unit_conversion import UnitConverter
from solver.formats.tables.words import vocabulary
from solver.model.arrays import Floats
from solver.model.errors import listing, quote
from solver.model.units import SECONDS

EMPTY = "the cell is empty. Enter a number."
_DOTTED = re.compile(r"(?i)(?<![a-z.])(?:hh?[.,]mm|mm?[.,]ss)(?![a-z.])")
DASHES = ("-", "–", "—")


class NumericColumns:
    """The numeric columns of one table, by role.

    `cells` has each column's cells, and `scanned` has the numbers in them. A bad cell is reported
    only when its column is asked for.
    """

    def __init__(
        self, fitted: TableWithRoles, table: Table, roles: Iterable[str], log: ProblemLog
    ) -> None:
        self.fitted = fitted
        self.table = table
        self.log = log
        self.measures: list[str] = []  # of each row's quantity, once a rate has needed them
        self.unit_columns = {} if log.written_by_antplan else unit_columns.by_role(fitted)
        self.cells = {role: self._cells(role) for role in roles if role in fitted.at}
        self.scanned = {
            role: amounts.scan(cells, timed=role in TIMED and role != "rate")
            for role, cells in self.cells.items()
        }

    def share_marks(self, full_table: Table, most_rows: int | None = None) -> None:
        """Add the evidence of the decimal mark in the larger table that these rows are from."""
        for role, scanned in self.scanned.items():
            scanned.marks |= full_table.cached(_marks, self.fitted.at[role], most_rows, most=20)

    def _cells(self, role: str) -> list[Cell]:
        """Return the cells of a role's column, ready to be scanned.

        Cells that mean "none" are made empty. If a column of units belongs to this one, each cell
        gets its row's unit, as in "90 min".
        """
        at = self.fitted.at[role]
        table = self.table
        cells = table.column(at)
        if role not in ("duration", "due") and not set(DASHES).isdisjoint(cells):
            cells = ["" if cell in DASHES else cell for cell in cells]
        if role in ("release", "hard_deadline"):  # "in stock" and "no" are no limit
            cells = [
                "" if vocabulary.key(text(c)) in vocabulary.WORDS["at_once"] else c for c in cells
            ]
        if role in TIMED and (written := _DOTTED.search(table.headers[at])):
            cells = [_as_clock(cell, is_minutes=written[0][0] in "mM") for cell in cells]
        units = self.units_of(role) if role in TIMED and role != "rate" else []
        if not units or self._doubt(role):
            return cells
        return [
            f"{unambiguous(cell)} {vocabulary.key(unit)}".strip() if is_number(cell) else cell
            for cell, unit in zip(cells, units, strict=True)
        ]

    def units_of(self, role: str) -> list[str]:
        """Return each row's cell in the role's column of units, or an empty list if it has none.

        A unit that the user has chosen for the column replaces that column of units.
        """
        column = self.unit_columns.get(role)
        if column is None or self.fitted.at[role] in self.fitted.unit_chosen:
            return []
        return self.table.texts(column.at)

    def _doubt(self, role: str) -> str:
        """Return why the unit of a time cannot be taken from its column of units, or else ""."""
        column = self.unit_columns[role]
        title = quote(self.table.title(column.at))
        units = {cell: vocabulary.time_unit(cell) for cell in self.units_of(role) if cell}
        stated = self.fitted.unit(role)
        if not column.is_clear:
            return f"it is not clear whether {title} holds for this column too"
        if unknown := [cell for cell in units if units[cell] not in SECONDS]:
            return f"{title} says {listing(unknown)}, which is no unit of time"
        rows = zip(self.table.texts(self.fitted.at[role]), self.units_of(role), strict=True)
        if not stated and any(is_number(n) and n.strip("0.,") and not unit for n, unit in rows):
            return f"{title} is empty in some rows"
        if stated and (others := [cell for cell in units if units[cell] != stated]):
            return f"the header says {stated}, but {title} says {listing(others)}"
        return ""

    def log_use(self, role: str) -> None:
        """Record that a role's column is read, with its units. Ask if those are in doubt."""
        at = self.fitted.at[role]
        self.log.use(self.table, at, role)
        if not self.units_of(role):
            return
        if role in ("quantity", "rate") or not (doubt := self._doubt(role)):
            self.log.use(self.table, self.unit_columns[role].at, "unit")
        elif role != "duration" or self.fitted.unit(role) or not self.log.options.unit:
            question = f"{self.fitted.place(role)}: {doubt}. In which unit are the times?"
            self.log.ask("column_units", question, SECONDS, key=self.table.column_id(at))

    def amounts(self, role: str, required: bool = False, signed: bool = False) -> Amounts:
        """Return a column's numbers with the decimal mark resolved, and report each bad cell.

        An empty cell is bad if `required` is true, and a negative one is bad unless `signed` is.
        """
        self.log_use(role)
        scanned = self.scanned[role]
        doubtful_cells.resolve_decimals(scanned, self.table, self.scanned.values(), self.log)
        if not signed:
            amounts.refuse_negative(scanned)
        bad = scanned.bad | ({"": EMPTY} if required else {})
        doubtful_cells.report(self.table, self.fitted.at[role], self.cells[role], bad, self.log)
        return scanned

    def numbers(self, role: str, required: bool = False) -> Floats:
        """Return the number in each row of a role's column, with NaN for an empty or bad cell."""
        return values_of(self.amounts(role, required).values, self.cells[role])

    def times(
        self, role: str, converter: UnitConverter, unit: str | None, required: bool = False
    ) -> Floats:
        """Return the time in each row in the plan's unit, with NaN for an empty or bad cell.

        `unit` is the column's unit. None means that of the durations.
        """
        scanned = self.amounts(role, required)
        times = values_of(converter.times(scanned, unit, self.fitted.place(role)), self.cells[role])
        converter.times_read.append(
            TimesRead(self.fitted, role, times, bool(unit or scanned.units))
        )
        return times


def _marks(table: Table, at: int, most_rows: int | None) -> set[str]:
    """Return the decimal marks that the first `most_rows` cells of a column prove."""
    return amounts.scan(row[at] for row in table.rows[:most_rows]).marks


def _as_clock(cell: Cell, is_minutes: bool) -> Cell:
    """Rewrite a number under a header like "hh.mm" as a time: 3.3 becomes 3:30:00."""
    if not (numbers := values_by_mark(text(cell)).values()):
        return cell
    clock = re.sub(r"(\.\d\d)0$", r"\1", f"{min(numbers):.3f}").replace(".", ":")
    return f"0:{clock:0>5}" if is_minutes else f"{clock}:00"


def values_of(values: dict[Cell, float], cells: Iterable[Cell]) -> Floats:
    """Return the value of each cell as an array, with NaN for a cell that has none."""
    return np.fromiter(map(values.get, cells, itertools.repeat(math.nan)), dtype=np.float64)


def unambiguous(cell: Cell) -> str:
    """Write a workbook's number so that it cannot be mistaken for thousands: 1.125 as 1.1250."""
    if isinstance(cell, str):
        return cell
    digits = f"{cell:.12f}".rstrip("0").removesuffix(".")
    return f"{digits}0" if digits[-4:-3] == "." else digits
