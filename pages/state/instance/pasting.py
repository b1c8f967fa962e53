"""Puts rows that were copied from a spreadsheet into the jobs of a draft.

The rows go through the table reader, so their headers, units and decimal marks mean what they would
in a file. A cell that it cannot read stays text, for the grid to mark.
"""

import math
import re
from dataclasses import replace

from pages.state.instance import cell_text
from pages.state.instance.cell_text import Cell
from pages.state.instance.draft import EXTRA, Draft, Row
from solver.formats.read_options import ReadOptions
from solver.formats.tables.detect import column_roles, table_layout
from solver.formats.tables.detect.column_roles import TableWithRoles
from solver.formats.tables.detect.header_rows import is_number
from solver.formats.tables.kinds_and_roles import NO_ROLE
from solver.formats.tables.orders import durations, orders_table, weights
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets import delimited
from solver.formats.tables.sheets.sheet import Sheet, text
from solver.formats.tables.values.numeric_columns import NumericColumns
from solver.formats.tables.values.unit_conversion import UnitConverter
from solver.formats.tables.words.header_meaning import WEAK, meaning
from solver.model.errors import InputError, listing
from solver.model.job_fields import BY_COLUMN, POINT_IN_TIME_FIELDS

_UNDER_FILES = "A whole table can be pasted under Files, where its questions can be answered."


def paste(draft: Draft, pasted: str, with_rules: bool = False) -> Draft:
    """Return the draft with the pasted rows. A row changes the job that it names, or adds one.

    A first row of headers says which column is which. Without one, the cells must be arranged as in
    the grid.

    Raises:
        InputError: If the rows do not fit the grid, or if a file with them would raise a question.
    """
    sheet = _with_header(draft, pasted, with_rules)
    table = replace(table_layout.headed_at(sheet, 0), file="The pasted rows", id="pasted")
    by_title = _columns_by_title(draft)
    titled = {at: by_title[_bare(h)] for at, h in enumerate(table.headers) if _bare(h) in by_title}
    roles = (
        (NO_ROLE if column.startswith(EXTRA) else column, table.column_id(at))
        for at, column in titled.items()
    )
    log = ProblemLog(ReadOptions(columns=tuple(roles)))
    fitted = column_roles.assign_roles(table, "orders", log)
    at_of = {role: at for role, at in fitted.at.items() if role in draft.columns}
    at_of |= {column: at for at, column in titled.items()}
    columns: dict[str, list[Cell]] = {column: [*table.texts(at)] for column, at in at_of.items()}
    columns |= _figures(fitted, draft.settings.unit, log)
    if log.questions:
        raise InputError(f"{log.questions[0].message} {_UNDER_FILES}")
    spare = (at for at in range(len(table.headers)) if at not in at_of.values())
    if strange := [table.title(at) for at in spare if table.column_id(at) not in log.uses]:
        titles = listing([*draft.columns.values()])
        raise InputError(
            f"The grid has no column {listing(strange)}. It has {titles}. {_UNDER_FILES}"
        )
    key_of = {name: key for key, name in draft.names.items()}
    changed: dict[str, Row] = {}
    added: list[Row] = []
    for number, written in enumerate(sheet.rows[1:]):
        # A short row leaves the job's other cells as they are.
        given = (c for c in columns if c not in at_of or table.places[at_of[c]] < len(written))
        row = {column: columns[column][number] for column in given}
        if (key := key_of.pop(cell_text.format_cell(row.get("job")), None)) is None:
            added.append(row)
        else:
            changed[key] = row
    return draft.with_cells(changed).with_rows(added).linked(draft)


def _with_header(draft: Draft, pasted: str, with_rules: bool) -> Sheet:
    """Split a pasted text into cells, and put the grid's titles on top unless it has headers."""
    separator = next((mark for mark in "\t;" if mark in pasted), ",")
    lines = pasted.replace("\r\n", "\n").replace("\r", "\n")
    try:
        sheet = delimited.parse(f"sep={separator}\n{lines}\n")
    except InputError as error:
        raise InputError(f"This text is not a table: {error}") from None
    first = [text(cell) for row in sheet.rows[:1] for cell in row]
    by_title = _columns_by_title(draft)
    known = [c for c in first if _bare(c) in by_title or (len(c) > 2 and _names_a_role(c))]
    has_header = len(known) >= 2 and not any(map(is_number, first))
    if len(sheet.rows) <= has_header:
        raise InputError("There are no rows to paste.")
    titles = first if has_header else [*draft.shown_columns(with_rules).values()]
    widest = max(at for row in sheet.rows for at, cell in enumerate(row, start=1) if cell != "")
    if widest > len(titles):
        raise InputError(f"A row has {widest} cells, but there are only {len(titles)} columns.")
    rows = [tuple(titles), *sheet.rows[has_header:]]
    return replace(
        sheet, rows=[row[:widest] for row in rows], lines=range(has_header, len(rows) + has_header)
    )


def _names_a_role(header: str) -> bool:
    return meaning(header).role is not None and meaning(header).rank < WEAK


def _figures(fitted: TableWithRoles, unit: str | None, log: ProblemLog) -> dict[str, list[Cell]]:
    """Return the cells of each numeric column of the grid, with times converted to its `unit`.

    The durations may come from quantities and rates, and the weights from priorities.
    """
    table = fitted.table
    figures = NumericColumns(fitted, table, orders_table.FIGURES, log)
    converter = UnitConverter(log, unit, "The grid has no unit of time", has_shifts=False)
    columns: dict[str, list[Cell]] = {}
    for role in (role for role in figures.scanned if role in BY_COLUMN):
        scanned = figures.amounts(role, signed=True)
        is_time = BY_COLUMN[role].is_time
        values = scanned.values
        if is_time:
            values = converter.times(scanned, fitted.unit(role), fitted.place(role))
        cells = zip(figures.cells[role], table.texts(fitted.at[role]), strict=True)
        # A due date like 18.03 or 14:00 is left to the grid, which asks what it means.
        is_plain = BY_COLUMN[role] not in POINT_IN_TIME_FIELDS or fitted.unit(role)
        columns[role] = [
            values[cell]
            if cell in values and (is_plain or written != cell or "," in written)
            else written
            for cell, written in cells
        ]
    log.problems.clear()  # the grid marks these cells
    derived = {}
    if "duration" not in columns and (source := durations.source(figures, [])):
        derived["duration"] = durations.read(figures, *source, converter)
    if (
        "weight" not in columns
        and (read := weights.read(figures, table.texts(0), unit)) is not None
    ):
        derived["weight"] = read
    if log.problems:
        raise InputError(str(log.problems[0]))
    for role, numbers in derived.items():
        columns[role] = ["" if math.isnan(each) else float(each) for each in numbers]
    return columns


def _columns_by_title(draft: Draft) -> dict[str, str]:
    """Return the name of each column of the grid, by that name and by its bare title."""
    titles = draft.columns
    return {_bare(title): column for column, title in reversed(titles.items())} | {
        column: column for column in titles
    }


def _bare(title: str) -> str:
    """Return a column's title in lower case, and without its unit in brackets."""
    return re.sub(r"\(.*\)", "", title).strip().casefold()
