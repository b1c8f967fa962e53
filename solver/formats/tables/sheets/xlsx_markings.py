"""Reads the markings of an xlsx workbook: errors, formulas, merged cells, formats and notes.

A sheet can have millions of cells, so it is searched row by row rather than parsed.
"""

import contextlib
import html
import posixpath
import re
from collections.abc import Iterator
from functools import cache
from typing import IO
from xml.etree.ElementTree import Element, ParseError, fromstring
from zipfile import ZipFile

from solver.formats.tables.sheets.markings import Markings, Place, Style, margin_text, style_of
from solver.formats.tables.sheets.sheet import NOT_CALCULATED

_ROW = re.compile(rb"<(?:\w+:)?row(?=[\s>/])")
_CELL = re.compile(rb"<(?:\w+:)?c(\s[^>]*?)?(?:/>|>(.*?)</(?:\w+:)?c>)", re.DOTALL)
_FILLED = re.compile(rb"""<(?:\w+:)?c(?:\s+r=["']([A-Z]+)(\d+)|(?=[\s>]))[^>]*(?<!/)>""")
# These begin with a letter, which makes a search many times faster.
_FORMULA = re.compile(rb"f(?<=[<:]f)[\s>/]")
_ERROR = re.compile(rb"""t=["']e["']""")
_STYLE = re.compile(rb"""s=["'](\d+)["']""")
_VALUE = re.compile(rb"[<:]v(?:\s[^>]*)?(?<!/)>\s*([^<]*)")
_MERGE = re.compile(rb"""[<:]mergeCell\s[^>]*?ref=["'](\w+):(\w+)""")
_ON = ("1", "true")
_CHUNK = 2**22  # bytes


def read(archive: ZipFile) -> dict[str, Markings]:
    """Return the markings of each sheet of an xlsx workbook, by the sheet's name."""
    book = fromstring(archive.read("xl/workbook.xml"))
    links = {link.get("Id"): part for link, part in _links(archive, "xl/workbook.xml")}
    styles = _styles(archive)
    is_1904 = any(each.get("date1904") in _ON for each in _all(book, "workbookPr"))
    settings = _all(book, "calcPr")
    is_calculated = bool(settings) and settings[0].get("fullCalcOnLoad") not in _ON
    by_sheet = {}
    for sheet in _all(book, "sheet"):
        part = links.get(next((v for key, v in sheet.items() if key.endswith("}id")), None))
        if part:
            by_sheet[sheet.attrib["name"]] = markings = Markings(is_1904)
            with archive.open(part) as stream:
                tail = _scan(stream, styles, markings)
            if not is_calculated or re.search(rb"""fullCalcOnLoad=["'](1|true)""", tail):
                markings.distrust_blank_results()
            markings.merges = [(_place(a), _place(b)) for a, b in _MERGE.findall(tail)]
            markings.notes = _notes(archive, part, tail)
    return by_sheet


def _all(root: Element, path: str) -> list[Element]:
    """Return all elements below `root` that match a path like "fonts/font", in any namespace."""
    return root.findall(".//{*}" + path.replace("/", "/{*}"))


def _links(archive: ZipFile, part: str) -> Iterator[tuple[Element, str]]:
    """Yield each relationship of a part of the archive, with the name of its target part."""
    folder, name = posixpath.split(part)
    names = {each.lower(): each for each in archive.namelist()}
    for link in _all(fromstring(archive.read(f"{folder}/_rels/{name}.rels")), "Relationship"):
        path = posixpath.normpath(posixpath.join("/", folder, link.attrib["Target"]))[1:]
        if path.lower() in names:
            yield link, names[path.lower()]


def _styles(archive: ZipFile) -> dict[bytes, Style]:
    """Return the cell styles that affect reading, by the number with which cells refer to them."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    root = fromstring(archive.read("xl/styles.xml"))
    codes = {each.get("numFmtId"): each.get("formatCode") for each in _all(root, "numFmts/numFmt")}
    strikes = (font.find("{*}strike") for font in _all(root, "fonts/font"))
    struck = {str(at) for at, s in enumerate(strikes) if s is not None and s.get("val", "1") in _ON}
    styles = {}
    for at, style in enumerate(_all(root, "cellXfs/xf")):
        number = style.get("numFmtId", "0")
        styles[b"%d" % at] = style_of(int(number), codes.get(number), style.get("fontId") in struck)
    return {at: style for at, style in styles.items() if any(style)}


def _pieces(stream: IO[bytes]) -> Iterator[bytes]:
    """Yield a sheet's XML in pieces: all before the first row, and then one piece for each row.

    A row's piece begins after its tag's name, at the attributes.
    """
    pending: list[bytes] = []
    split_tag = b""
    while chunk := stream.read(_CHUNK):
        at = chunk.rfind(b"<", -32)  # a tag's name may go on in the next chunk
        at = len(chunk) if at < 0 else at
        first, *others = _ROW.split(split_tag + chunk[:at])
        pending.append(first)
        split_tag = chunk[at:]
        for piece in others:
            yield b"".join(pending)
            pending = [piece]
    yield b"".join([*pending, split_tag])


def _scan(stream: IO[bytes], styles: dict[bytes, Style], markings: Markings) -> bytes:
    """Record the markings of each row of a sheet's XML.

    Return the XML from the last row on, which lists the merged cells and the page's header and
    footer.
    """
    pieces = _pieces(stream)
    row = -1
    xml = next(pieces)
    for xml in pieces:
        attributes = xml[: xml.find(b">")]
        row = int(_attribute(attributes, b"r") or row + 2) - 1
        if _attribute(attributes, b"hidden").decode() in _ON:
            markings.hidden_rows.add(row)
        filled = _FILLED.findall(xml)
        is_styled = b"0" in styles or not styles.keys().isdisjoint(_STYLE.findall(xml))
        is_plain = not (is_styled or _FORMULA.search(xml) or _ERROR.search(xml))
        if not filled:
            continue
        columns, lines = zip(*filled, strict=True)
        if is_plain and b"" not in columns:
            widest = max(zip(map(len, columns), columns, strict=True))[1]
            markings.reach(max(map(int, set(lines))) - 1, _column(widest))
            continue
        column = -1
        for attributes, body in _CELL.findall(xml):
            named = _attribute(attributes, b"r")  # a cell with no address follows the last
            place = _place(named) if named else (row, column + 1)
            column = place[1]
            if body.strip():
                _add_cell(place, attributes, body, styles, markings)
    return xml


def _add_cell(
    place: Place, attributes: bytes, body: bytes, styles: dict[bytes, Style], markings: Markings
) -> None:
    """Record an xlsx cell's style, and its error or formula, from its XML attributes and body."""
    markings.reach(*place)
    kind = _attribute(attributes, b"t") or b"n"
    match = _VALUE.search(body)
    value = match[1].strip() if match else b""
    number = None
    if kind == b"n":
        with contextlib.suppress(ValueError):
            number = float(value)
    if style := styles.get(_attribute(attributes, b"s") or b"0"):
        markings.add_style(place, style, number)
    if kind == b"e":
        markings.values[place] = value.decode(errors="replace") or "#VALUE!"
    elif _FORMULA.search(body) and kind != b"inlineStr":
        if value or kind == b"str":
            markings.add_formula(place, is_blank=number == 0 or not value)
        else:
            markings.values[place] = NOT_CALCULATED


def _notes(archive: ZipFile, part: str, tail: bytes) -> list[str]:
    """Return the texts of a sheet's page header and footer, its comments and its text boxes."""
    margins = re.findall(r"<(?:\w+:)?odd(?:Header|Footer)>([^<]*)", tail.decode(errors="replace"))
    notes = [margin_text(html.unescape(text)) for text in margins]
    with contextlib.suppress(KeyError, ParseError):
        for link, target in _links(archive, part):
            if link.attrib["Type"].endswith(("/comments", "/drawing")):
                root = fromstring(archive.read(target))
                texts = [*_all(root, "comment"), *_all(root, "p")]
                notes += ["".join(t.text or "" for t in _all(each, "t")) for each in texts]
    return notes


def _attribute(attributes: bytes, name: bytes) -> bytes:
    """Return the value of the named attribute in a tag's raw XML, or b"" if it is absent."""
    match = _pattern(name).search(attributes)
    return match[1] if match else b""


@cache
def _pattern(name: bytes) -> re.Pattern[bytes]:
    return re.compile(rb"\s" + name + rb"""\s*=\s*["']([^"']*)""")


def _place(name: bytes) -> Place:
    """Convert a cell's address, such as b"C7", to its row and column, counted from 0."""
    letters = name.rstrip(b"0123456789")
    return int(name[len(letters) :]) - 1, _column(letters.upper())


def _column(letters: bytes) -> int:
    """Convert a column's letters to its index: b"A" is 0."""
    column = 0
    for letter in letters[:9]:
        column = 26 * column + letter - ord("A") + 1
    return column - 1
