"""Writes one sheet as xlsx, xls or ods, the way that scripts do."""

import io
import zipfile
from datetime import date, datetime, timedelta
from typing import NamedTuple
from xml.sax.saxutils import escape

import xlsxwriter
import xlwt


class Formula(NamedTuple):
    text: str
    result: float = 0


class Formatted(NamedTuple):
    number: float
    code: str
    shown: str = ""


class Struck(str):
    pass


class Error(str):
    pass


def _as_number(cell, is_1904):
    if isinstance(cell, timedelta):
        return Formatted(cell / timedelta(1), "h:mm")
    if not isinstance(cell, date):
        return cell
    since = datetime.fromisoformat(str(cell)) - datetime(1899, 12, 30)
    code = "dd/mm/yyyy hh:mm" if isinstance(cell, datetime) else "dd/mm/yyyy"
    days_before_epoch = 1462 if is_1904 else 0  # from 30 December 1899 to 1 January 1904
    return Formatted(since / timedelta(1) - days_before_epoch, code)


def _cells(rows, is_1904):
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if cell is not None:
                yield row, column, _as_number(cell, is_1904)


def xlsx(rows, merges=(), hidden=(), is_1904=False):
    """Return an xlsx file of these rows. Each merge is (top, left, bottom, right)."""
    with xlsxwriter.Workbook(out := io.BytesIO(), {"date_1904": is_1904}) as book:
        sheet = book.add_worksheet("Orders")
        for area in merges:
            sheet.merge_range(*area, "")
        for row in hidden:
            sheet.set_row(row, options={"hidden": True})
        for *place, cell in _cells(rows, is_1904):
            if isinstance(cell, Formula | Error):
                text, result = cell if isinstance(cell, Formula) else ("NA()", str(cell))
                sheet.write_formula(*place, text, None, result)
            elif isinstance(cell, Formatted):
                sheet.write(*place, cell.number, book.add_format({"num_format": cell.code}))
            else:
                style = book.add_format({"font_strikeout": isinstance(cell, Struck)})
                sheet.write(*place, cell, style)
    return out.getvalue()


def xls(rows, merges=(), hidden=(), is_1904=False):
    book, out = xlwt.Workbook(), io.BytesIO()
    book.dates_1904 = is_1904
    sheet = book.add_sheet("Orders", cell_overwrite_ok=True)
    for top, left, bottom, right in merges:
        sheet.merge(top, bottom, left, right)
    for row in hidden:
        sheet.row(row).hidden = True
    for row, column, cell in _cells(rows, is_1904):
        if isinstance(cell, Error):
            sheet.row(row).set_cell_error(column, {"#N/A": 0x2A, "#DIV/0!": 0x07}[cell])
        elif isinstance(cell, Formatted):
            sheet.write(row, column, cell.number, xlwt.easyxf(num_format_str=cell.code))
        elif isinstance(cell, Formula):
            sheet.write(row, column, xlwt.Formula(cell.text))
        else:
            style = "font: struck_out 1" if isinstance(cell, Struck) else ""
            sheet.write(row, column, cell, xlwt.easyxf(style))
    book.save(out)
    return out.getvalue()


def _ods_cell(cell):
    """Return the XML attributes and the displayed text of a cell."""
    if isinstance(cell, Error):  # as OpenOffice saves one
        return 'table:formula="of:=NA()" office:value-type="float" office:value="0"', cell
    if isinstance(cell, Formula):
        return f'table:formula="of:={cell.text}" {_ods_cell(cell.result)[0]}', cell.result
    if isinstance(cell, Formatted):
        return _ods_cell(cell.number)[0], cell.shown
    if isinstance(cell, timedelta):
        sign = "-" if cell.days < 0 else ""
        length = f"{sign}PT{abs(cell) // timedelta(minutes=1)}M"
        return f'office:value-type="time" office:time-value="{length}"', ""
    if isinstance(cell, date):
        value = cell.isoformat().removesuffix("T00:00:00")  # as LibreOffice does
        return f'office:value-type="date" office:date-value="{value}"', cell
    if isinstance(cell, str):
        style = ' table:style-name="struck"' if isinstance(cell, Struck) else ""
        return f'office:value-type="string"{style}', cell
    return ("", "") if cell is None else (f'office:value-type="float" office:value="{cell}"', cell)


def ods(rows, merges=(), hidden=(), is_1904=False):
    spans = {
        (top, left): f' table:number-rows-spanned="{bottom - top + 1}"'
        f' table:number-columns-spanned="{right - left + 1}"'
        for top, left, bottom, right in merges
    }
    table = ""
    for row, cells in enumerate(rows):
        visibility = ' table:visibility="collapse"' if row in hidden else ""
        table += f"<table:table-row{visibility}>"
        for column, (attributes, text) in enumerate(map(_ods_cell, cells)):
            table += f"<table:table-cell {attributes}{spans.get((row, column), '')}>"
            if text != "":
                table += f"<text:p>{escape(str(text))}</text:p>"
            table += "</table:table-cell>"
        table += '<table:table-cell table:number-columns-repeated="1000"/></table:table-row>'
    names = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    epoch = '<table:null-date table:date-value="1904-01-01"/>' if is_1904 else ""
    content = (
        f"<office:document-content {names}><office:automatic-styles>"
        '<style:style style:name="struck">'
        '<style:text-properties style:text-line-through-style="solid"/></style:style>'
        "</office:automatic-styles><office:body><office:spreadsheet><table:calculation-settings>"
        f"{epoch}</table:calculation-settings>"
        f'<table:table table:name="Orders">{table}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", content)
    return out.getvalue()


def rewritten(data, edit):
    """Return a copy of an xlsx or ods file, with `edit` applied to each part's bytes."""
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, edit(old.read(name)))
    return out.getvalue()
