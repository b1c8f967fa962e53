"""Defines a table: a header and the rows below it, within one sheet."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from operator import itemgetter
from typing import Any, Literal, TypeVar, TypeVarTuple

from solver.formats.read_result import Problem
from solver.formats.tables.sheets.sheet import Cell, Row, Sheet, letters, text
from solver.model.errors import quote

Shape = Literal["columns", "matrix", "bare"]
"""A table has named columns, or is a matrix with labels, or is a bare matrix with none."""
T = TypeVar("T")
Keys = TypeVarTuple("Keys")

MOST_KEPT = 8  # results of one step; each may be as large as its table
MOST_SMALL_KEPT = 1000  # for a step with small results, such as one for each column


@dataclass(frozen=True, eq=False)
class Table:
    """One table of a sheet. Each row is as long as the header.

    A matrix has its row labels in the first column.
    """

    sheet: Sheet = field(repr=False)
    kind: str
    """The kind that the header suggests, which is one of `kinds_and_roles.KINDS`."""
    shape: Shape
    headers: list[str]
    header_line: int | None
    rows: list[Row] = field(repr=False)
    lines: Sequence[int] = field(repr=False)
    """Each row's number in the file."""
    places: Sequence[int] = field(repr=False)
    """Each column's index in the sheet, or its row number if the table lies on its side."""
    titles: tuple[Row, ...] = ()
    """The rows above the header."""
    banner: str = ""
    """The text beside a matrix's row labels, such as "Previous colour"."""
    label_words: tuple[str, str] = ("", "")
    """The words that were removed from a matrix's row and column labels, like "from" and "to"."""
    sideways: bool = False
    """Whether the file has a column for each job. The table itself has a row for each."""
    ends_short: bool = False
    """Whether the last row alone has too few separators, as in a file that was cut short."""
    file: str = ""
    id: str = ""
    memo: dict[object, dict[object, Any]] = field(default_factory=dict, init=False, repr=False)
    """The results that `cached` keeps, by step. A copy of the table starts with none."""

    def cached(self, step: Callable[["Table", *Keys], T], *keys: *Keys, most: int = MOST_KEPT) -> T:
        """Return `step(self, *keys)`, which is worked out once and must not be changed.

        Each machine is read by itself. So a step that goes through the rows of all machines is
        called through here, with keys that are the same for every machine.
        """
        results = self.memo.setdefault(step, {})
        try:
            result: T = results[keys]
        except KeyError:
            if len(results) >= most:
                results.clear()
            result = results[keys] = step(self, *keys)
        return result

    @property
    def where(self) -> str:
        """Name the table's file and sheet, for a message."""
        return f"{self.file}, sheet {quote(self.sheet.name)}" if self.sheet.name else self.file

    def column(self, at: int) -> list[Cell]:
        """Return the cells of the column with this index."""
        return list(map(itemgetter(at), self.rows))

    def texts(self, at: int) -> list[str]:
        """Return the cells of the column with this index, as texts."""
        return [text(row[at]) for row in self.rows]

    def column_id(self, at: int) -> str:
        """Return a column's id, which does not depend on its header: "plan.xlsx/Orders!C"."""
        return f"{self.id}!{letters(self.places[at])}"

    def title(self, at: int) -> str:
        """Return a column's header, or its letters in the spreadsheet if the header is empty."""
        return self.headers[at] or letters(self.places[at])

    def only(self, rows: Sequence[int]) -> "Table":
        """Return the table with only these rows, which must be ascending and distinct.

        If they are all of its rows, the table itself is returned, and so keeps its cache.
        """
        return self if len(rows) == len(self.rows) else self.picked(rows)

    def picked(self, rows: Sequence[int]) -> "Table":
        """Return a copy with these rows in the given succession.

        A row may be given more than once.
        """
        kept = [self.rows[at] for at in rows]
        return replace(self, rows=kept, lines=[self.lines[at] for at in rows])

    def problem(self, advice: str, row: int | None = None, at: int | None = None) -> Problem:
        """Return a problem located at the table, a row, column `at`, or the cell of both."""
        line = None if row is None else self.lines[row]
        column = "" if at is None else self.title(at)
        value = "" if row is None or at is None else text(self.rows[row][at])
        if self.sideways and line is not None and at is not None:
            column = letters(line - 1)
            line = self.places[at]
        return Problem(advice, self.file, self.sheet.name, line, column, value)

    def place(self, row: int | None = None, at: int | None = None) -> str:
        """Name the place of a row, of a column or of a cell."""
        return self.problem("", row, at).place

    def about(self, remark: str, row: int | None = None, at: int | None = None) -> str:
        """Return a remark with the place of the table, row, column or cell in front."""
        return str(self.problem(remark, row, at))
