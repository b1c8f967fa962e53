"""Finds the tables of a file, and caches them so that the file is not parsed again."""

from dataclasses import replace

from solver.formats.source import Source
from solver.formats.tables.detect import table_layout
from solver.formats.tables.detect.table import Table
from solver.formats.tables.sheets import delimited, markup, workbook_reader
from solver.formats.tables.sheets.sheet import Sheet
from solver.formats.tables.words.header_meaning import meaning
from solver.model.errors import InputError
from solver.model.instance import MAX_JOBS

_FIRST_LOOK = 3 * MAX_JOBS  # rows; that leaves room for subtotals and page headers
MAX_PLANT_ROWS = 40 * MAX_JOBS  # for the orders of all machines, or for products


def sheets_of(source: Source, most: int | None = _FIRST_LOOK) -> list[Sheet]:
    """Read a workbook, HTML, XML or text file as sheets, which may stop at `most` rows."""
    if source.is_workbook:
        return workbook_reader.parse(source.data, most)
    if markup.recognise(source.text):
        return markup.parse(source.text)
    return [delimited.parse(source.text, most)]


def tables_of(source: Source) -> list[Table]:
    """Return the tables of a file. They have no ids yet.

    Raises:
        InputError: If the file cannot be read. The message does not name the file.
    """
    return source.cached(_find)


def _find(source: Source) -> list[Table]:
    """Find the tables in a file's first rows, and read the rest only if a table may need it."""
    for most in (_FIRST_LOOK, None):
        by_sheet = [table_layout.tables_in(sheet) for sheet in sheets_of(source, most)]
        lasts = [in_sheet[-1] for in_sheet in by_sheet if in_sheet]
        if not any(table.sheet.cut and _may_be_long(table, source) for table in lasts):
            break
    tables = [table for in_sheet in by_sheet for table in in_sheet]
    if not tables:
        raise InputError("the file has only empty cells.")
    return [replace(table, file=source.name) for table in tables]


def _may_be_long(table: Table, source: Source) -> bool:
    """Return whether a table that was cut short could be valid in full, and should be read in full.

    Lists of changeovers, products and the orders of several machines may be long. Too many orders
    for one machine are refused from their first rows, which saves memory.
    """
    if len(table.rows) <= MAX_JOBS:  # the sheet's other rows are empty, or in other tables
        return source.is_workbook
    if table.kind == "changeovers":
        return table.shape == "columns"
    has_machines = any(meaning(header).role == "machine" for header in table.headers)
    return (has_machines or table.kind == "products") and source.text.count("\n") < MAX_PLANT_ROWS
