"""One table of a sheet: a header and the rows below it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from operator import itemgetter
from typing import Any, Literal, TypeVar, TypeVarTuple

from solver.formats.read_result import Problem
from solver.formats.tables.sheets.sheet import Cell, Row, Sheet, letters, text
from solver.model.errors import quote

Shape = Literal["columns", "matrix", "bare"]
T = TypeVar("T")
Keys = TypeVarTuple("Keys")

MOST_KEPT = 8  # results of one step; each may be as large as its table
MOST_SMALL_KEPT = 1000  # for a step with small results, such as one for each column


@dataclass(frozen=True, eq=False)
class Table:
    """Its rows are as long as its header. A matrix has its labels in the first column."""

    sheet: Sheet = field(repr=False)
    kind: str
    """As its content suggests: one of `kinds_and_roles.KINDS`."""
    shape: Shape
    headers: list[str]
    header_line: int | None
    rows: list[Row] = field(repr=False)
    lines: Sequence[int] = field(repr=False)
    places: Sequence[int] = field(repr=False)
    """Each column's index in the sheet, or its row number if the table lies on its side."""
    titles: tuple[Row, ...] = ()
    """The rows above the header."""
    banner: str = ""
    """What is written beside a matrix's labels."""
    label_words: tuple[str, str] = ("", "")
    """What stood before a matrix's labels, down and across, like "from" and "to"."""
    sideways: bool = False
    ends_short: bool = False
    """Does the last row alone have too few separators?"""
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
        return f"{self.file}, sheet {quote(self.sheet.name)}" if self.sheet.name else self.file

    def column(self, at: int) -> list[Cell]:
        return list(map(itemgetter(at), self.rows))

    def texts(self, at: int) -> list[str]:
        return [text(row[at]) for row in self.rows]

    def column_id(self, at: int) -> str:
        return f"{self.id}!{letters(self.places[at])}"

    def title(self, at: int) -> str:
        return self.headers[at] or letters(self.places[at])

    def only(self, rows: Sequence[int]) -> "Table":
        """Without the other rows."""
        return self if len(rows) == len(self.rows) else self.picked(rows)

    def picked(self, rows: Sequence[int]) -> "Table":
        kept = [self.rows[at] for at in rows]
        return replace(self, rows=kept, lines=[self.lines[at] for at in rows])

    def problem(self, advice: str, row: int | None = None, at: int | None = None) -> Problem:
        """A problem of the table, of a row, of a column or of a cell."""
        line = None if row is None else self.lines[row]
        column = "" if at is None else self.title(at)
        value = "" if row is None or at is None else text(self.rows[row][at])
        if self.sideways and line is not None and at is not None:
            line, column = self.places[at], letters(line - 1)
        return Problem(advice, self.file, self.sheet.name, line, column, value)

    def place(self, row: int | None = None, at: int | None = None) -> str:
        """Name the place of a row, of a column or of a cell."""
        return self.problem("", row, at).place

    def about(self, remark: str, row: int | None = None, at: int | None = None) -> str:
        """The remark with its place in front."""
        return str(self.problem(remark, row, at))
