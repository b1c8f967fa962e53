"""Reads tables in HTML or in Excel's XML of 2003, which many systems save as .xls files."""

import re
from html.parser import HTMLParser

from solver.formats.tables.sheets.sheet import MAX_WIDTH, TOO_LONG, TOO_WIDE, Cell, Row, Sheet
from solver.model.errors import InputError
from solver.model.instance import MAX_JOBS

_MOST_ROWS = 20 * MAX_JOBS


def recognise(text: str) -> bool:
    """Return whether a text begins like HTML or XML."""
    opens = re.match(r"\s*<(\?xml|!doctype|!--|html|head|meta|body|table|style|div)", text, re.I)
    return opens is not None


def parse(text: str) -> list[Sheet]:
    """Return a sheet for each table in an HTML or XML text.

    Raises:
        InputError: If the text is damaged, is too large or has no table.
    """
    if sum(map(text.count, ("<tr", "<TR", "<Row"))) > _MOST_ROWS:
        raise InputError(TOO_LONG)
    parser = _TableParser()
    try:
        parser.feed(text)
        parser.close()
    except AssertionError:  # how html.parser refuses a declaration
        raise InputError("the file is damaged HTML or XML. Save it as CSV.") from None
    if parser.depth > 0:
        raise InputError(
            "a table has no end, so the file may have been cut short. Export it again."
        )
    if not parser.sheets:
        raise InputError("the file is HTML or XML with no table in it. Save the tables as CSV.")
    return parser.sheets


class _TableParser(HTMLParser):
    """A parser that collects each table of an HTML or XML text in `sheets`."""

    def __init__(self) -> None:
        super().__init__()
        self.sheets: list[Sheet] = []
        self.depth = 0
        self._name = ""
        self._rows: list[Row] = []
        self._row: list[Cell] = []
        self._cell: list[str] | None = None
        self._span = (1, 1)
        self._type = ""
        # The cells that span rows, by column: how many more rows each covers, and its value.
        self._from_above: dict[int, tuple[int, Cell]] = {}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        """Begin a table, a row or a cell, and note how many rows and columns a cell spans."""
        tag = tag.removeprefix("ss:")
        attributes = {name.removeprefix("ss:"): value or "" for name, value in attrs}

        def count(name: str) -> int:
            digits = re.fullmatch(r"[0-9]{1,9}", attributes.get(name, ""))
            return min(int(digits[0]), MAX_WIDTH) if digits else 0

        if tag == "worksheet":
            self._name = attributes.get("name", "")
        elif tag == "table":
            self._end_table()
            self.depth += 1
        elif tag in ("tr", "row"):
            self._end_row()
        elif tag in ("td", "th", "cell"):
            self._end_cell()
            while len(self._row) < count("index") - 1 or len(self._row) in self._from_above:
                self._row.append(self._take_from_above())
            across = max(count("colspan"), count("mergeacross") + 1)
            self._span = across, max(count("rowspan"), count("mergedown") + 1)
            self._cell = []
            self._type = ""
        elif tag == "data":
            self._type = attributes.get("type", "")
        elif tag == "br":
            self.handle_data(" ")
        elif tag == "comment":
            self._end_cell()

    def handle_endtag(self, tag: str) -> None:
        tag = tag.removeprefix("ss:")
        if tag in ("td", "th", "cell"):
            self._end_cell()
        elif tag == "table":
            self._end_table()
            self.depth -= 1

    def handle_data(self, data: str) -> None:
        if self._cell is not None:
            self._cell.append(data)

    def _take_from_above(self) -> Cell:
        """Return the value that a cell from a higher row spans into the next column, or ""."""
        rows_left, cell = self._from_above.pop(len(self._row), (1, ""))
        if rows_left > 1:
            self._from_above[len(self._row)] = rows_left - 1, cell
        return cell

    def _end_cell(self) -> None:
        """Add the open cell to the row, with an empty cell for each further column it spans."""
        if self._cell is None:
            return
        words = " ".join("".join(self._cell).split())
        cell: Cell = words
        if self._type == "Number" and re.fullmatch(r"-?[0-9]{1,30}(\.[0-9]+)?", words):
            cell = float(words)
        elif self._type == "DateTime":
            cell = words.removesuffix("T00:00:00.000").removeprefix("1899-12-31T")
        across, down = self._span
        if down > 1:
            self._from_above[len(self._row)] = down - 1, cell
        self._row += [cell, *[""] * (across - 1)]
        self._cell = None
        if len(self._row) > 2 * MAX_WIDTH:
            raise InputError(TOO_WIDE)

    def _end_row(self) -> None:
        self._end_cell()
        while self._row and len(self._row) in self._from_above:
            self._row.append(self._take_from_above())
        if self._row or self._rows:
            self._rows.append(tuple(self._row))
        self._row = []

    def _end_table(self) -> None:
        """Add the collected rows to `sheets` as one sheet, unless all are empty."""
        self._end_row()
        lines = [at for at, row in enumerate(self._rows, start=1) if set(row) - {""}]
        if lines:
            name = self._name or f"table {len(self.sheets) + 1}"
            self.sheets.append(Sheet(name, [self._rows[line - 1] for line in lines], lines))
        self._rows = []
        self._from_above = {}
