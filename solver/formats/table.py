"""A delimited text file as rows of cells, and its cells as numbers."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from solver.formats.numbers import NUMBER
from solver.formats.source import Source
from solver.model.errors import InputError, quote
from solver.model.instance import MAX_JOBS

SEPARATORS = ("\t", ";", "|", ",")
MAX_ROWS = MAX_JOBS + 100  # room for titles, a header and notes

_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Table:
    """Rows of equal length, with no empty rows or columns and no spaces around cells."""

    name: str
    separator: str
    rows: list[Row]

    def error(self, row: Row, column: str, problem: str) -> InputError:
        return InputError(f"{self.name}, row {row.line}, column {quote(column)}: {problem}")

    def number(self, row: Row, index: int, column: str, signed: bool = False) -> float:
        cell = row.cells[index]
        if not cell:
            raise self.error(row, column, "the cell is empty. Enter a number.")
        text = cell.replace("\u2212", "-").replace(self._decimal_mark or ".", ".")
        if _GROUPED.fullmatch(cell) and self._decimal_mark is None:
            raise self.error(
                row,
                column,
                f"{quote(cell)} could be a decimal or a thousand. Write it with no thousands "
                "separator, or with one more decimal place.",
            )
        if not NUMBER.fullmatch(text) or (self._decimal_mark == "," and "." in cell):
            example = "1234,5" if self._decimal_mark == "," else "1234.5"
            raise self.error(row, column, f"{quote(cell)} is not a number like {example}.")
        if float(text) < 0 and not signed:
            raise self.error(row, column, f"{quote(cell)} cannot be negative.")
        return float(text)

    @cached_property
    def _decimal_mark(self) -> str | None:
        """The mark of the first cell that can only be a decimal. None if nothing settles it."""
        grouped_by_comma = False
        for cell in (cell for row in self.rows for cell in row.cells):
            if _GROUPED.fullmatch(cell):
                grouped_by_comma |= "," in cell
            elif found := re.fullmatch(r"[-+\u2212]?[0-9]*([.,])[0-9]+", cell):
                return found[1]
        return "." if self.separator == "," and not grouped_by_comma else None


def parse(source: Source) -> Table:
    text = source.text
    try:
        if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):  # Excel's own hint
            separator, text = declared[1], text[declared.end() - 1 :]
        else:
            separator = max(SEPARATORS, key=lambda candidate: _evenness(text, candidate))
        rows = list(itertools.islice(_rows(text, separator), MAX_ROWS + 1))
    except (csv.Error, ValueError) as error:
        raise InputError(f"{source.name}: this cannot be read as a table ({error}).") from None
    width = max((len(row.cells) for row in rows), default=0)
    if max(len(rows), width) > MAX_ROWS:
        raise InputError(f"{source.name}: the table is over the limit of {MAX_JOBS:,} jobs.")
    used = sorted({i for row in rows for i, cell in enumerate(row.cells) if cell})
    for row in rows:
        row.cells[:] = [row.cells[i] if i < len(row.cells) else "" for i in used]
    return Table(source.name, separator, rows)


def _rows(text: str, separator: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    for raw in reader:
        cells = [cell.strip() for cell in raw]
        if any(cells):
            yield Row(reader.line_num, cells)


def _evenness(text: str, separator: str) -> int:
    """How many of the first rows this separator cuts into the same number of cells."""
    rows = itertools.islice(_rows(text[:100_000], separator), 30)
    widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    return max(widths.values(), default=0)
