"""Reads the markings of an xls workbook: errors, formulas, merged cells, formats and notes."""

import io
import struct
from collections.abc import Iterator
from typing import Any

from solver.formats.tables.sheets.markings import Markings, Place, margin_text, style_of

# The records of Excel's binary format that xlrd does not pass on.
_FORMULA = 0x0006
_BEGIN, _END = 0x0809, 0x000A
_SHEET = 0x0085
_CALCULATED_BY = 0x01C1
_UNCALCULATED = 0x005E
_MARGINS = (0x0014, 0x0015)  # the page's header and footer


def read(data: bytes) -> dict[str, Markings]:
    """Return the markings of each sheet of an xls workbook, by the sheet's name."""
    import xlrd  # only an xls pays for loading it

    quietly = {"logfile": io.StringIO(), "ignore_workbook_corruption": True}
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, on_demand=True, **quietly
    )
    container = xlrd.compdoc.CompDoc(data, **quietly)
    stream = container.get_named_stream("Workbook") or container.get_named_stream("Book")
    records = list(_records(stream, 0))
    is_calculated = any(kind == _CALCULATED_BY for kind, _ in records)
    starts = [int.from_bytes(b[:4], "little") for kind, b in records if kind == _SHEET and not b[5]]
    codes = {number: each.format_str for number, each in book.format_map.items()}
    struck_fonts = {at for at, font in enumerate(book.font_list) if font.struck_out}
    styles = [
        style_of(xf.format_key, codes.get(xf.format_key), xf.font_index in struck_fonts)
        for xf in book.xf_list
    ]
    by_sheet = {}
    for at, start in zip(range(book.nsheets), starts, strict=True):
        sheet = book.sheet_by_index(at)
        by_sheet[sheet.name] = markings = Markings(is_1904=bool(book.datemode))
        for place, kind, value in _cells(sheet):
            if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                markings.reach(*place)
                number = value if kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE) else None
                markings.add_style(place, styles[sheet.cell_xf_index(*place)], number)
            if kind == xlrd.XL_CELL_ERROR:
                markings.values[place] = xlrd.error_text_from_code.get(value, "#VALUE!")
        is_stale = False
        for kind, body in _records(stream, start):
            is_stale |= kind == _UNCALCULATED
            if kind == _FORMULA:
                row, column = struct.unpack_from("<HH", body)
                markings.add_formula(
                    (row, column), is_blank=sheet.cell_value(row, column) in (0, "")
                )
            elif kind in _MARGINS and len(body) > 3:
                margin = body[3:].decode("utf-16-le" if body[2] == 1 else "latin-1", "replace")
                markings.notes.append(margin_text(margin))
        if is_stale or not is_calculated:
            markings.distrust_blank_results()
        markings.merges = [((a, c), (b - 1, d - 1)) for a, b, c, d in sheet.merged_cells]
        markings.hidden_rows = {row for row, info in sheet.rowinfo_map.items() if info.hidden}
        markings.notes += [note.text for note in sheet.cell_note_map.values()]
        book.unload_sheet(at)
    return by_sheet


def _cells(sheet: Any) -> Iterator[tuple[Place, int, Any]]:
    """Yield the place, xlrd's cell type and the value of each cell of a sheet."""
    for row in range(sheet.nrows):
        cells = zip(sheet.row_types(row), sheet.row_values(row), strict=True)
        yield from (((row, column), *cell) for column, cell in enumerate(cells))


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Yield the type and body of each binary record of the sheet that begins at offset `at`.

    A chart within the sheet has begin and end records of its own, so the depth is counted.
    """
    depth = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        yield kind, stream[at + 4 : (at := at + 4 + size)]
        if (depth := depth + (kind == _BEGIN) - (kind == _END)) <= 0:
            return
