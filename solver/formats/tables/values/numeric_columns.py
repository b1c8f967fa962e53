"""Reads the numeric columns of one table, which share their evidence of the decimal mark."""

import itertools
import math
from collections.abc import Iterable

import numpy as np

from solver.formats.tables.detect.column_content import holds_units
from solver.formats.tables.detect.column_roles import Roles, TableWithRoles
from solver.formats.tables.detect.table import Table
from solver.formats.tables.kinds_and_roles import TIMED
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import Cell, text
from solver.formats.tables.values import amounts, doubtful_cells
from solver.formats.tables.values.amounts import Amounts
from solver.formats.tables.values.unit_conversion import UnitConverter
from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.header_meaning import meaning
from solver.model.arrays import Floats

EMPTY = "the cell is empty. Enter a number."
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
        self.cells = {role: self._cells(role) for role in roles if role in fitted.at}
        self.scanned = {
            role: amounts.scan(cells, timed=role in TIMED and role != "rate")
            for role, cells in self.cells.items()
        }

    def share_marks(self, full_table: Table, most_rows: int | None = None) -> None:
        """Add the evidence of the decimal mark in the larger table that these rows are from."""
        fitted = self.fitted
        keys = (fitted.roles, frozenset(fitted.chosen), tuple(self.scanned), most_rows)
        for role, marks in self.log.replayed(full_table, _decimal_marks, *keys).items():
            self.scanned[role].marks |= marks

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
        units = self.unit_column(role)
        if units is None or role not in TIMED:
            return cells
        word_of = {cell: vocabulary.key(text(cell)) for cell in set(table.column(units))}
        if not any(word in vocabulary.TIME_UNITS for word in word_of.values()):
            return cells
        return [
            f"{unambiguous(cell)} {word_of[row[units]]}".strip() if cell != "" else ""
            for cell, row in zip(cells, table.rows, strict=True)
        ]

    def unit_column(self, role: str) -> int | None:
        """Return the column that gives each row's unit for this role, or None.

        That is the next column, if it holds units. Otherwise the table's unit column serves a
        duration, a time or a quantity, unless it directly follows a setup, a quantity or a cycle
        time.
        """
        at = self.fitted.at[role]
        headers = self.table.headers
        if self.log.written_by_antplan:
            return None
        follows = at + 1 < len(headers) and (
            meaning(headers[at + 1]).role == "unit" or holds_units(self.table, at + 1, self.log)
        )
        if follows and (at + 1 not in self.fitted.chosen or self.fitted.at.get("unit") == at + 1):
            return at + 1
        only = self.fitted.at.get("unit")
        serves_another = (
            only is not None
            and only - 1 in self.fitted.at.values()
            and only - 1
            in (self.fitted.at.get(other) for other in ("setup", "quantity", "cycle_time"))
        )
        return only if role in ("duration", "time", "quantity") and not serves_another else None

    def amounts(self, role: str, required: bool = False, signed: bool = False) -> Amounts:
        """Return a column's numbers with the decimal mark resolved, and report each bad cell.

        An empty cell is bad if `required` is true, and a negative one is bad unless `signed` is.
        """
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
        return values_of(converter.times(scanned, unit, self.fitted.place(role)), self.cells[role])


def _decimal_marks(
    table: Table,
    log: ProblemLog,
    columns: Roles,
    chosen: frozenset[int],
    roles: tuple[str, ...],
    most_rows: int | None,
) -> dict[str, set[str]]:
    """Return the decimal marks that the first `most_rows` rows prove, for each role's column."""
    fitted = TableWithRoles(table, table.kind, dict(columns), chosen=set(chosen))
    figures = NumericColumns(fitted, table.only(range(len(table.rows))[:most_rows]), roles, log)
    return {role: scanned.marks for role, scanned in figures.scanned.items()}


def values_of(values: dict[Cell, float], cells: Iterable[Cell]) -> Floats:
    """Return the value of each cell as an array, with NaN for a cell that has none."""
    return np.fromiter(map(values.get, cells, itertools.repeat(math.nan)), dtype=np.float64)


def unambiguous(cell: Cell) -> str:
    """Write a workbook's number so that it cannot be mistaken for thousands: 1.125 as 1.1250."""
    if isinstance(cell, str):
        return cell
    digits = f"{cell:.12f}".rstrip("0").removesuffix(".")
    return f"{digits}0" if digits[-4:-3] == "." else digits
