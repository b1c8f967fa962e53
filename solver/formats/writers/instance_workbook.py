"""Writes an instance as a workbook, with a sheet each for orders, changeovers and settings."""

import io
from collections.abc import Mapping
from datetime import date, datetime, time
from typing import Any

from solver.formats.native.json_file import encodable
from solver.formats.writers import instance_tables, safe_cells
from solver.formats.writers.instance_tables import Rows, Value
from solver.model.errors import InputError
from solver.model.instance import Instance, present_fields
from solver.model.job_fields import TEXT_FIELDS

MOST_CELLS = 2000**2  # of changeovers. More take minutes to write, and too long to open.
LONGEST_TEXT = 32_767  # characters in a cell
_FIRST_YEAR = 1901  # spreadsheets have no dates before 1900, and disagree about that year


def render(instance: Instance) -> bytes:
    check(instance)
    return write(instance_tables.tables(instance))


def check(instance: Instance) -> None:
    """Raise `InputError` if a workbook cannot hold the instance's names, changeovers or texts."""
    instance_tables.check_names(instance)
    if (size := instance_tables.matrix_cells(instance)) > MOST_CELLS:
        raise InputError(
            f"The changeovers have {size:,} cells, and the limit for a workbook is "
            f"{MOST_CELLS:,}. Use CSV."
        )
    columns = (
        *(texts for _, texts in present_fields(instance, TEXT_FIELDS)),
        *instance.extras.values(),
    )
    if any(len(text) > LONGEST_TEXT for column in columns for text in column):
        raise InputError(f"A workbook's cell holds {LONGEST_TEXT:,} characters at most. Use CSV.")


def write(tables: Mapping[str, Rows]) -> bytes:
    """Return an xlsx file with a sheet for each table. A table's first row is its header."""
    import xlsxwriter  # only an export pays for loading it

    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"constant_memory": True}) as book:
        formats = {
            # As text, a name like 007 also survives being typed again.
            "text": book.add_format({"num_format": "@"}),
            "header": book.add_format({"num_format": "@", "bold": True, "bottom": 1}),
            "day": book.add_format({"num_format": "yyyy-mm-dd"}),
            "moment": book.add_format({"num_format": "yyyy-mm-dd hh:mm"}),
        }
        for name, rows in tables.items():
            _fill(book.add_worksheet(name.title()), rows, formats)
    return out.getvalue()


def _fill(sheet: Any, rows: Rows, formats: dict[str, Any]) -> None:
    """Write rows to a sheet, fit the columns' widths, and freeze the first row and column."""
    widths: dict[int, int] = {}
    for at, row in enumerate(rows):
        for column, given in enumerate(row):
            value = _storable(given)
            if isinstance(value, str):
                write_text(sheet, at, column, value, formats["text" if at else "header"])
                widths[column] = max(widths.get(column, 0), len(value))
            elif isinstance(value, date):
                cell_format = formats["moment" if isinstance(value, datetime) else "day"]
                sheet.write_datetime(at, column, value, cell_format)
                widths[column] = max(widths.get(column, 0), 16)
            elif value is not None:
                sheet.write_number(at, column, _AllDigits(value))
    for column, width in widths.items():
        sheet.set_column(column, column, min(max(width + 2, 8), 110))
    sheet.freeze_panes(1, 1)


def write_text(sheet: Any, row: int, column: int, text: str, cell_format: Any) -> None:
    """Write a cell as literal text, so that it never becomes a formula, a number or a link."""
    text = encodable(text)
    if text.startswith("<r>"):  # XlsxWriter would pass such a text through as its own XML
        sheet.write_rich_string(row, column, text[0], text[1], text[2:32_000], cell_format)
    elif text:
        sheet.write_string(row, column, text, cell_format)


def _storable(value: Value) -> Value:
    """Return a value for a cell, with ISO text in place of a date that would not read back.

    Those are dates before 1901, and moments at midnight, which the reader would take for the end of
    that day.
    """
    if isinstance(value, datetime):
        value = value.replace(tzinfo=None)
        return (
            safe_cells.iso(value) if value.time() == time() or value.year < _FIRST_YEAR else value
        )
    return safe_cells.iso(value) if isinstance(value, date) and value.year < _FIRST_YEAR else value


class _AllDigits(float):
    """A float that is formatted with all its digits.

    XlsxWriter writes only 16, and a float can need 17 to read back the same.
    """

    def __format__(self, spec: str) -> str:
        return repr(float(self)).removesuffix(".0")
