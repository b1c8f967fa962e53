"""Reads the markings of an ods workbook: errors, formulas, merged cells, formats and notes."""

import itertools
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from solver.formats.tables.sheets.markings import Markings, Place, Style, clock_text
from solver.formats.tables.sheets.sheet import NOT_CALCULATED, is_error

_SPREADSHEETS = re.compile(rb"generator>[^<]*(?:Office|Collabora|Calligra|gnumeric)", re.IGNORECASE)
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_MOST_MARKED = 30_000_000  # cells; a sheet that reaches further is refused anyway
_MOST_ROWS = 2**20


def read(archive: ZipFile) -> dict[str, Markings]:
    """Return the markings of each sheet of an ods workbook, by the sheet's name."""
    metadata = archive.read("meta.xml") if "meta.xml" in archive.namelist() else b""
    by_sheet: dict[str, Markings] = {}
    struck_styles: set[str] = set()
    markings = Markings()
    row = 0
    is_1904 = False
    with archive.open("content.xml") as stream:
        for _, element in iterparse(stream):
            tag = _local(element.tag)
            if tag == "style" and any(map(_is_struck, element)):
                struck_styles.add(_attributes(element).get("name", ""))
            elif tag == "null-date":
                is_1904 = _attributes(element).get("date-value", "").startswith("1904")
            elif tag == "table-row":
                row += _add_row(element, row, struck_styles, markings)
                element.clear()
            elif tag == "shapes":
                markings.notes.append(_text(element, ".//{*}p"))
            elif tag == "table":
                if not _SPREADSHEETS.search(metadata):
                    markings.distrust_blank_results()
                markings.is_1904 = is_1904
                by_sheet[_attributes(element).get("name", "")] = markings
                markings = Markings()
                row = 0
    return by_sheet


def _local(name: str) -> str:
    """Return an XML name without its namespace."""
    return name.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str]:
    """Return an element's attributes by their names without namespaces.

    LibreOffice's own `value-type`, which marks errors, comes after the standard one and so replaces
    it.
    """
    return {_local(name): value for name, value in element.items()}


def _is_struck(properties: Element) -> bool:
    return _attributes(properties).get("text-line-through-style", "none") != "none"


def _text(element: Element, path: str = "{*}p") -> str:
    return " ".join("".join(each.itertext()) for each in element.iterfind(path)).strip()


def _add_row(element: Element, row: int, struck_styles: set[str], markings: Markings) -> int:
    """Record the markings of one row element, and return how many repeated rows it stands for."""
    row_attributes = _attributes(element)
    rows = range(row, row + int(row_attributes.get("number-rows-repeated", 1)))
    for cell, columns in _cells(element):
        attributes = _attributes(cell)
        markings.notes += (_text(each, ".//{*}p") for each in cell if _local(each.tag) != "p")
        if not ({"value-type", "formula"} & attributes.keys() or _text(cell)):
            continue
        markings.reach(rows[-1], columns[-1])
        if rows.stop * columns.stop > _MOST_MARKED or rows.stop > _MOST_ROWS:
            break
        if row_attributes.get("visibility", "visible") != "visible":
            markings.hidden_rows.update(rows)
        if attributes.get("style-name") in struck_styles:
            markings.struck_rows.update(rows)
        if len(rows) * len(columns) <= _MOST_ROWS:
            for place in itertools.product(rows, columns):
                _add_cell(place, attributes, _text(cell), markings)
    return len(rows)


def _cells(row: Element) -> Iterator[tuple[Element, range]]:
    """Yield each cell element of a row, with the columns over which it is repeated."""
    column = 0
    for cell in row:
        repeats = int(_attributes(cell).get("number-columns-repeated", 1))
        yield cell, range(column, column := column + repeats)


def _add_cell(place: Place, attributes: dict[str, str], shown: str, markings: Markings) -> None:
    """Record an ods cell's merged area, error, formula, date, length of time or unit.

    `shown` is the text that the spreadsheet displays in the cell.
    """
    down, across = (int(attributes.get(f"number-{way}-spanned", 1)) for way in ("rows", "columns"))
    if down * across > 1:
        markings.merges.append((place, (place[0] + down - 1, place[1] + across - 1)))
    value = next(
        (attributes[key] for key in attributes if key.endswith("value") and attributes[key]), None
    )
    shown = f"#{shown}" if re.fullmatch(r"Err:\d+", shown) else shown
    if attributes.get("value-type") == "error" or is_error(shown):
        markings.values[place] = shown if is_error(shown) else "#VALUE!"
        return
    if "formula" in attributes:
        markings.add_formula(place, is_blank=re.fullmatch(r"[0.]*", value or shown) is not None)
        if value is None and attributes.get("value-type", "string") != "string":
            markings.values[place] = NOT_CALCULATED
    if day := attributes.get("date-value"):
        shows_time = bool(re.search(r"\d:\d\d", shown or day))
        markings.add_style(place, Style(shows_date=True, shows_time=shows_time), None)
        if day < "1910":
            markings.values[place] = day[:10]
    elif length := _DURATION.fullmatch(attributes.get("time-value", "")):
        parts = zip(length.groups()[1:], (86_400, 3600, 60, 1), strict=True)
        seconds = sum(float(number or 0) * unit for number, unit in parts)
        markings.values[place] = clock_text(-seconds if length[1] else seconds)
    elif "value" in attributes and re.fullmatch(r"0\d+", shown):
        markings.values[place] = shown
    elif "value" in attributes and (suffix := re.fullmatch(r"[-\d.,\s]+([^\W\d]+)\.?", shown)):
        markings.suffixes[place] = suffix[1]
