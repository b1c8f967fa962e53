"""The numeric columns of one table, which share their evidence of the decimal mark."""

import itertools
import math
from collections.abc import Iterable

import numpy as np

from solver.formats.tables.detect.column_content import holds_units
from solver.formats.tables.detect.column_roles import Fitted, Roles
from solver.formats.tables.detect.table import Table
from solver.formats.tables.kinds_and_roles import TIMED
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import Cell, text
from solver.formats.tables.values import amounts, doubtful_cells
from solver.formats.tables.values.amounts import Amounts
from solver.formats.tables.values.unit_conversion import Clock
from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.header_meaning import meaning
from solver.model.arrays import Floats

EMPTY = "the cell is empty. Enter a number."
DASHES = ("-", "–", "—")


class Figures:
    def __init__(self, fitted: Fitted, table: Table, roles: Iterable[str], log: ProblemLog) -> None:
        self.fitted, self.table, self.log = fitted, table, log
        self.cells = {role: self._cells(role) for role in roles if role in fitted.at}
        self.found = {
            role: amounts.scan(cells, timed=role in TIMED and role != "rate")
            for role, cells in self.cells.items()
        }

    def share_marks(self, whole: Table, most_rows: int | None = None) -> None:
        """Let the first rows of the table that these rows are from prove the decimal mark too."""
        fitted = self.fitted
        keys = (fitted.roles, frozenset(fitted.chosen), tuple(self.found), most_rows)
        for role, marks in self.log.replayed(whole, _marks, *keys).items():
            self.found[role].marks |= marks

    def _cells(self, role: str) -> list[Cell]:
        """With the unit of each row, where a column of units stands beside it."""
        at, table = self.fitted.at[role], self.table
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
        """One that follows the role's column, or else the only one, for the main number."""
        at, headers = self.fitted.at[role], self.table.headers
        if self.log.exact:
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
        """Settled, with each bad cell reported."""
        found = self.found[role]
        doubtful_cells.settle(found, self.table, self.found.values(), self.log)
        if not signed:
            amounts.refuse_negative(found)
        bad = found.bad | ({"": EMPTY} if required else {})
        doubtful_cells.report(self.table, self.fitted.at[role], self.cells[role], bad, self.log)
        return found

    def numbers(self, role: str, required: bool = False) -> Floats:
        """NaN for a cell that is empty or bad."""
        return spread(self.amounts(role, required).values, self.cells[role])

    def times(self, role: str, clock: Clock, unit: str | None, required: bool = False) -> Floats:
        found = self.amounts(role, required)
        return spread(clock.times(found, unit, self.fitted.place(role)), self.cells[role])


def _marks(
    table: Table,
    log: ProblemLog,
    columns: Roles,
    chosen: frozenset[int],
    roles: tuple[str, ...],
    most_rows: int | None,
) -> dict[str, set[str]]:
    fitted = Fitted(table, table.kind, dict(columns), chosen=set(chosen))
    figures = Figures(fitted, table.only(range(len(table.rows))[:most_rows]), roles, log)
    return {role: found.marks for role, found in figures.found.items()}


def spread(values: dict[Cell, float], cells: Iterable[Cell]) -> Floats:
    return np.fromiter(map(values.get, cells, itertools.repeat(math.nan)), dtype=np.float64)


def unambiguous(cell: Cell) -> str:
    """A workbook's number as a text that no decimal mark can make a thousand."""
    if isinstance(cell, str):
        return cell
    said = f"{cell:.12f}".rstrip("0").removesuffix(".")
    return f"{said}0" if said[-4:-3] == "." else said
