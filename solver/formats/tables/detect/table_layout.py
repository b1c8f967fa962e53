"""Finds the tables of a sheet: below titles, one above another or side by side."""

import itertools
from dataclasses import replace
from operator import itemgetter

import numpy as np

from solver.formats.tables.detect import header_rows
from solver.formats.tables.detect.header_rows import Header
from solver.formats.tables.detect.table import Table
from solver.formats.tables.setups import matrix_direction
from solver.formats.tables.sheets.sheet import Row, Sheet, filled, text
from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.header_meaning import meaning
from solver.model.changeovers import label_key

HEADER_WITHIN = 60  # rows
_MOST_GAPS = 2000  # that are searched for a further table
_SAMPLE = 60_000  # cells


def tables_in(sheet: Sheet) -> list[Table]:
    """Return all tables of a sheet, whether they stand one above another or side by side.

    An empty column separates two tables only if both sides are recognised as tables of their own.
    """
    if not sheet.rows:
        return []
    bands = _bands(sheet)
    if len(bands) > 1:
        parts = [_stacked(_band(sheet, *band), band[0]) for band in bands]
        known = [[t for t in part if t.kind != "ignore"] for part in parts]
        begins = [band[0] for band, in_band in zip(bands, known, strict=True) if in_band]
        tables = [table for in_band in known for table in in_band]
        # One table may have an empty column in it, and then its halves have the same rows.
        is_one = len({(table.header_line, len(table.rows)) for table in tables}) == 1
        if len(begins) > 1 and (not is_one or any(t.kind == "changeovers" for t in tables)):
            spans = itertools.pairwise([0, *begins[1:], bands[-1][1]])
            return [t for left, right in spans for t in _stacked(_band(sheet, left, right), left)]
        whole = _stacked(sheet, 0)
        if _has_matrix(tables) and not _has_matrix(whole):  # a legend beside it hides its labels
            return [table for part in parts for table in part]
        return whole
    return _stacked(sheet, 0)


def headed_at(sheet: Sheet, at: int) -> Table:
    """Return one table that has row `at` as its header and all rows below that as its body."""
    header = Header("ignore", "columns", [text(cell) for cell in sheet.rows[at]])
    return _table(sheet, header, 0, at, len(sheet.rows), 0)


def _has_matrix(tables: list[Table]) -> bool:
    return any(table.shape == "matrix" for table in tables)


def _bands(sheet: Sheet) -> list[tuple[int, int]]:
    """Return the begin and end of each run of used columns between empty ones.

    A row with one cell, such as a title, does not count as use. The list is empty unless two to
    eight runs are wider than one column.
    """
    rows = sheet.rows[: max(_SAMPLE // max(map(len, sheet.rows[:100])), 5)]
    used = {at for row in rows if filled(row) > 1 for at, cell in enumerate(row) if cell != ""}
    begins = sorted(at for at in used if at - 1 not in used)
    ends = sorted(at + 1 for at in used if at + 1 not in used)
    bands = list(zip(begins, ends, strict=True))
    return bands if sum(end - begin > 1 for begin, end in bands) in range(2, 9) else []


def _band(sheet: Sheet, left: int, right: int) -> Sheet:
    """Return the part of a sheet from column `left` up to `right`, without its empty rows."""
    kept = [at for at, row in enumerate(sheet.rows) if filled(row[left:right])]
    rows = [sheet.rows[at][left:right] for at in kept]
    return replace(sheet, rows=rows, lines=[sheet.lines[at] for at in kept])


def _stacked(sheet: Sheet, offset: int) -> list[Table]:
    """Return the tables that stand one above another in a sheet.

    A new table begins at a clear header after an empty row or a title. `offset` is the index that
    this sheet's first column has in the file.
    """
    rows = sheet.rows
    if not rows:
        return []
    at, header = _first_header(rows)
    if header.shape != "matrix" and header.kind != "orders" and header_rows.lies_sideways(rows):
        return [_sideways(sheet)]
    tables = []
    top = 0
    for begin in _after_gaps(sheet):
        if begin <= at + header.height:
            continue
        next_header = header_rows.header_at(rows, begin)
        if next_header is None or not next_header.is_sure or header.shape == "bare":
            continue
        end = begin
        while end > at + header.height and _is_title(sheet, end - 1):
            end -= 1
        if next_header.cells == header.cells and _is_page_break(rows[end:begin], rows[top:at]):
            continue
        if next_header.shape == "matrix" and _continues(header, next_header):
            continue
        tables.append(_table(sheet, header, top, at, end, offset))
        top = end
        at = begin
        header = next_header
    return [*tables, _table(sheet, header, top, at, len(rows), offset)]


def _first_header(rows: list[Row]) -> tuple[int, Header]:
    """Return the row index and the header of a sheet's first table.

    The first clear header wins, or else the widest doubtful one, or else a guess from the layout.
    """
    if header_rows.is_bare_square(rows):
        return 0, Header("changeovers", "bare", [""] * len(rows[0]), height=0)
    doubtful = None
    numeric_rows = 0
    for at in range(min(len(rows), HEADER_WITHIN)):
        header = header_rows.header_at(rows, at)
        if header and header.shape == "matrix" and _heads_groups(rows, at, header):
            continue
        if header and header.is_sure and (header.shape != "matrix" or numeric_rows < 2):
            return at, header
        if header and not header.is_sure and (not doubtful or _is_wider(header, doubtful[1])):
            doubtful = at, header
        # Rows of numbers are a table's body, so the first header cannot come after them.
        is_full = doubtful and filled(rows[at]) >= sum(map(bool, doubtful[1].cells))
        numeric_rows += sum(map(header_rows.is_number, rows[at][:9])) >= (1 if is_full else 2)
        if numeric_rows >= (2 if doubtful else 6):
            break
    return doubtful or header_rows.plain_header(rows)


def _heads_groups(rows: list[Row], at: int, header: Header) -> bool:
    """Return whether row `at` only names groups, like "Light" and "Dark", above a matrix."""
    first = "".join(map(text, rows[at + 1][header.side : header.side + 1]))
    labels = [label_key(c) for side, c in enumerate(header.cells) if c and side != header.side]
    if label_key(first) in labels or any(map(header_rows.is_number, rows[at + 1])):
        return False  # it is a row of codes or times
    below = header_rows.header_at(rows, at + 1)
    return below is not None and below.shape == "matrix" and below.side > 0


def _is_wider(header: Header, other: Header) -> bool:
    return sum(map(bool, header.cells)) > sum(map(bool, other.cells))


def _after_gaps(sheet: Sheet) -> list[int]:
    """Return the indices of the rows that follow an empty row or a title."""
    gaps = set((np.flatnonzero(np.diff(sheet.lines) > 1) + 1)[:_MOST_GAPS].tolist())
    head = sheet.rows[: max(_SAMPLE // len(sheet.rows[0]), 5)]
    titles = [at + 1 for at, row in enumerate(head) if filled(row) == 1][:_MOST_GAPS]
    return sorted((gaps | set(titles)) - {len(sheet.rows)})


def _is_title(sheet: Sheet, at: int) -> bool:
    row = sheet.rows[at]
    return filled(row) == 1 or (filled(row) == 2 and _is_label(row))


def _is_label(row: Row) -> bool:
    """Return whether a row is a caption like "Machine:, Jet 1" or a matrix's "from" and "to"."""
    first = text(next(cell for cell in row if cell != ""))
    return first.endswith(":") or meaning(first).role in ("machine", "from", "to")


def _is_page_break(titles: list[Row], first_titles: list[Row]) -> bool:
    """Return whether the titles above a repeated header only mark a new page of the same table.

    Under any other new title, the same header begins another table, perhaps another machine's.
    """
    texts = [" ".join(map(text, row)) for row in titles if row not in first_titles]
    return all(vocabulary.PAGE & set(vocabulary.words(title)) for title in texts)


def _continues(header: Header, candidate: Header) -> bool:
    """Return whether what looks like a new matrix's header is only a row of the table above."""
    labels = [cell for at, cell in enumerate(candidate.cells) if cell and at != candidate.side]
    if header.shape == "matrix":
        return all(map(header_rows.is_number, labels)) and candidate.cells[1:] != header.cells[1:]
    return header.kind == "changeovers" and len(candidate.cells) == len(header.cells)


def _table(sheet: Sheet, header: Header, top: int, at: int, end: int, offset: int) -> Table:
    """Cut a table out of a sheet, pad its rows to one width, and drop its empty columns.

    Its titles begin at row `top`, its header is at row `at`, and it ends before row `end`. `offset`
    is the index that the sheet's first column has in the file. A matrix's row labels are moved to
    the first column.
    """
    first = at + header.height
    rows = sheet.rows[first:end]
    cells = header.cells
    lengths = set(map(len, rows))
    ends_short = len(lengths) == 2 and len(rows[-1]) < min(map(len, rows[:-1])) == len(cells)
    width = max([len(cells), *lengths])
    if lengths != {width}:
        rows = [row + ("",) * (width - len(row)) for row in rows]
    cells = cells + [""] * (width - len(cells))
    used = [i for i in range(width) if cells[i] or any(row[i] != "" for row in rows)]
    banner = ""
    label_words = ("", "")
    if header.shape == "matrix":
        if header.is_worded:
            cells, rows, label_words = _bare_labels(cells, rows, header.side)
        cells = _with_corner(cells, rows, header.side)
        beside = [i for i in used if i < header.side and not cells[i]]
        banner = " ".join(dict.fromkeys(text(row[i]) for i in beside for row in rows[:20]))
        used = [header.side, *(i for i in used if i != header.side and i not in beside)]
    elif header.kind == "orders" and at > top:
        cells = _under_units(cells, sheet.rows[at - 1])
    elif header.shape == "bare" and len(used) < len(rows):  # a corner of an empty diagonal
        used = list(range(len(rows))) if width == len(rows) else used
    if used != list(range(width)):
        pick = itemgetter(*used)
        rows = [pick(row) if len(used) > 1 else (pick(row),) for row in rows]
    return Table(
        sheet,
        header.kind,
        header.shape,
        headers=[cells[i] for i in used],
        header_line=sheet.lines[at] if header.height else None,
        rows=rows,
        lines=sheet.lines[first:end],
        places=[offset + i for i in used],
        titles=tuple(sheet.rows[top:at]),
        banner=banner.strip(),
        label_words=label_words,
        ends_short=ends_short and bool(sheet.separator),
    )


def _under_units(cells: list[str], above: Row) -> list[str]:
    """Add units to the headers, if the row above them has nothing but units of time.

    If that row has several units, each also covers the empty cells to its right, as a merged cell
    does.
    """
    units = [vocabulary.TIME_UNITS.get(vocabulary.key(text(cell)), "") for cell in above]
    if units[0] or sum(map(bool, units)) < filled(above):
        return cells
    if filled(above) > 1:
        for at in range(1, len(units)):
            units[at] = units[at] or units[at - 1]
    return list(map(header_rows.with_unit, cells, itertools.chain(units, itertools.repeat(""))))


def _bare_labels(
    cells: list[str], rows: list[Row], side: int
) -> tuple[list[str], list[Row], tuple[str, str]]:
    """Strip a matrix's labels of the word and unit that they share, as in "to White (min)".

    Return the new header, the new rows, and the words that were removed from the row and the column
    labels. The unit moves to the corner cell.
    """
    down = matrix_direction.strip_labels([text(row[side]) for row in rows])
    across = matrix_direction.strip_labels(cells)
    unit = across.unit or down.unit
    across.labels[side] = f"{cells[side]} ({unit})".strip() if unit else cells[side]
    rows = [(*r[:side], new, *r[side + 1 :]) for r, new in zip(rows, down.labels, strict=True)]
    return across.labels, rows, (down.word, across.word)


def _with_corner(cells: list[str], rows: list[Row], side: int) -> list[str]:
    """Insert an empty corner cell into a matrix's header if the file left it out.

    Some programs write no cell for the corner, which moves every label one column to the left.
    """
    down = {label_key(text(row[side])) for row in rows}
    is_label = cells[side] and label_key(cells[side]) in down - {*map(label_key, cells[side + 1 :])}
    if is_label and not cells[-1] and any(row[-1] != "" for row in rows):
        return [*cells[:side], "", *cells[side:-1]]
    return cells


def _sideways(sheet: Sheet) -> Table:
    """Return an orders table with a row for each job, from a sheet that has a column for each."""
    kept = [at for at, row in enumerate(sheet.rows) if filled(row) > 1]
    columns = itertools.zip_longest(*(sheet.rows[at] for at in kept), fillvalue="")
    (_, header), *body = [(at, row) for at, row in enumerate(columns, start=1) if filled(row)]
    return Table(
        sheet,
        "orders",
        "columns",
        headers=[text(cell) for cell in header],
        header_line=None,
        rows=[row for _, row in body],
        lines=[line for line, _ in body],
        places=[sheet.lines[at] for at in kept],
        sideways=True,
    )
