"""A delimited text file as rows of cells, and its cells as numbers."""

import csv
import functools
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from solver.formats.cells import unguard
from solver.formats.numbers import NUMBER
from solver.formats.source import Source
from solver.model.errors import InputError, quote
from solver.model.instance import MAX_JOBS

SEPARATORS = ("\t", ";", "|", ",")
MAX_ROWS = MAX_JOBS + 100  # room for titles, a header and notes
HEADER_WITHIN = 20  # rows

_END = "\x01"  # a line put after the text, which only an open quote can swallow
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_DECIMAL = re.compile(r"[-+]?[0-9]*([.,])[0-9]+(?:[eE][-+]?[0-9]+)?")
_TOTAL = re.compile(r"(grand)?(totals?|sum|summe|gesamt)")


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Table:
    """Rows of equal length, with no empty rows or columns and no spaces around cells."""

    name: str
    separator: str
    rows: list[Row]
    decimal_mark: str | None = None
    """None while nothing has settled it."""

    def starting_at(self, header: Row) -> "Table":
        """The table without the titles above its header, and the columns that only they fill."""
        return replace(self, rows=_trimmed([row for row in self.rows if row.line >= header.line]))

    def with_numbers(self, cells: Iterable[str]) -> "Table":
        """The table with the decimal mark of the first of `cells` that can only be a decimal.

        Only cells that will be read as numbers have a say: a job may well be named 1.10.
        """
        grouped_by_comma = False
        for cell in dict.fromkeys(cells):
            text = cell.replace("\u2212", "-")
            if _GROUPED.fullmatch(text):
                grouped_by_comma |= "," in text
            elif found := _DECIMAL.fullmatch(text):
                return replace(self, decimal_mark=found[1])
        plain_csv = self.separator == "," and not grouped_by_comma
        return replace(self, decimal_mark="." if plain_csv else None)

    def error(self, row: Row, column: str, problem: str) -> InputError:
        return InputError(f"{self.name}, row {row.line}, column {quote(column)}: {problem}")

    def text(self, row: Row, index: int, column: str) -> str:
        if not row.cells[index]:
            raise self.error(row, column, "the cell is empty.")
        return row.cells[index]

    def number(self, row: Row, index: int, column: str, signed: bool = False) -> float:
        cell = row.cells[index]
        if not cell:
            raise self.error(row, column, "the cell is empty. Enter a number.")
        text = cell.replace("\u2212", "-").replace(self.decimal_mark or ".", ".")
        if self.decimal_mark is None and _GROUPED.fullmatch(text):
            raise self.error(
                row,
                column,
                f"{quote(cell)} could be a decimal or a thousand. Write it with no thousands "
                "separator, or with one more decimal place.",
            )
        if not NUMBER.fullmatch(text) or (self.decimal_mark == "," and "." in cell):
            example = "1234,5" if self.decimal_mark == "," else "1234.5"
            raise self.error(row, column, f"{quote(cell)} is not a number like {example}.")
        if float(text) < 0 and not signed:
            raise self.error(row, column, f"{quote(cell)} cannot be negative.")
        return float(text)


def header_key(header: str) -> str:
    """A header without its case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", header.casefold())


def is_total(row: Row) -> bool:
    return _TOTAL.fullmatch(header_key(next(filter(None, row.cells)))) is not None


def parse(source: Source) -> Table:
    text = source.text
    try:
        if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):  # Excel's own hint
            separator, text = declared[1], text[declared.end() - 1 :]
        else:
            separator = max(SEPARATORS, key=lambda candidate: _evenness(text, candidate))
        rows = list(itertools.islice(_rows(f"{text}\n{_END}", separator), MAX_ROWS + 2))
    except (csv.Error, ValueError) as error:
        raise InputError(f"{source.name}: this cannot be read as a table ({error}).") from None
    last = rows.pop()
    if last.cells[-1].endswith(_END) and last.cells != [_END]:
        raise InputError(f'{source.name}, row {last.line}: a quote (") is opened and never closed.')
    width = max((len(row.cells) for row in rows), default=0)
    if max(len(rows), width) > MAX_ROWS:
        raise InputError(f"{source.name}: the table is over the limit of {MAX_JOBS:,} jobs.")
    return Table(source.name, separator, _trimmed(rows))


def _trimmed(rows: list[Row]) -> list[Row]:
    """The rows at one length, without the columns that are empty in all of them."""
    width = max((len(row.cells) for row in rows), default=0)
    padded = [Row(line, cells + [""] * (width - len(cells))) for line, cells in rows]
    used = [at for at in range(width) if any(row.cells[at] for row in padded)]
    if len(used) == width:
        return padded
    return [Row(line, [cells[at] for at in used]) for line, cells in padded]


def _rows(text: str, separator: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    # A large matrix repeats a few texts millions of times; this keeps one copy of each.
    clean = functools.cache(lambda cell: unguard(cell.strip()).strip())
    line = 1  # where the row begins: a quoted cell may run over several lines
    for raw in reader:
        cells = list(map(clean, raw))
        if any(cells):
            yield Row(line, cells)
        line = reader.line_num + 1


def _evenness(text: str, separator: str) -> int:
    """How many of the first rows this separator cuts into the same number of cells."""
    rows = itertools.islice(_rows(text[:100_000], separator), 30)
    widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    return max(widths.values(), default=0)
