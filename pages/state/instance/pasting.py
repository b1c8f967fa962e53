"""Puts rows that were copied from a spreadsheet into the jobs of a draft."""

import csv
import io
import re

from pages.state.instance import cell_text
from pages.state.instance.draft import Draft, Row
from solver.model.errors import InputError, listing
from solver.model.job_fields import BY_COLUMN


def paste(draft: Draft, text: str, with_rules: bool = False) -> Draft:
    """Return the draft with the pasted rows. A row changes the job that it names, or adds one.

    A first row with the grid's titles says which column is which. Without one, the cells must be
    arranged as in the grid.
    """
    rows = _rows(text)
    titles = draft.columns
    known = {_bare(title): column for column, title in reversed(titles.items())}
    known |= {column: column for column in titles}
    columns = list(draft.shown_columns(with_rules))
    if rows and sum(_bare(cell) in known for cell in rows[0]) >= 2:
        header = rows.pop(0)
        if strange := [cell for cell in header if not _fits(cell, known, draft.settings.unit)]:
            raise InputError(
                f"The grid has no column {listing(strange)}. It has {listing([*titles.values()])}. "
                "A whole table with other headers or units can be pasted under Files."
            )
        columns = [known[_bare(cell)] for cell in header]
    if not rows:
        raise InputError("There are no rows to paste.")
    if (widest := max(map(len, rows))) > len(columns):
        raise InputError(f"A row has {widest} cells, but there are only {len(columns)} columns.")

    key_of = {name: key for key, name in draft.names.items()}
    changed: dict[str, Row] = {}
    added: list[Row] = []
    for cells in rows:
        row: Row = dict(zip(columns, cells, strict=False))
        if (key := key_of.pop(cell_text.format_cell(row.get("job")).strip(), None)) is None:
            added.append(row)
        else:
            changed[key] = row
    return draft.with_cells(changed).with_rows(added).linked(draft)


def _rows(text: str) -> list[list[str]]:
    """Split a pasted text into rows of cells, without empty rows and empty last columns."""
    separator = next((mark for mark in "\t;" if mark in text), ",")
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=separator))
    except csv.Error as error:
        raise InputError(f"This text is not a table ({error}).") from None
    widths = [
        max((at for at, cell in enumerate(row, 1) if cell.strip()), default=0) for row in rows
    ]
    widest = max(widths, default=0)
    return [row[:widest] for row, width in zip(rows, widths, strict=True) if width]


def _bare(title: str) -> str:
    """Return a column's title in lower case, and without its unit in brackets."""
    return re.sub(r"\(.*\)", "", title).strip().casefold()


def _fits(title: str, known: dict[str, str], unit: str | None) -> bool:
    """Return whether a pasted header is a column of the grid, in the grid's own unit."""
    said = re.search(r"\((.*)\)", title)
    if (column := known.get(_bare(title))) is None:
        return False
    is_time = column in BY_COLUMN and BY_COLUMN[column].is_time
    return not (said and is_time and said[1].strip() != unit)
