"""Holds a sheet's markings: its errors, formulas, merged cells, number formats and notes.

calamine, the library that reads the values, does not report these. It gives an error as an empty
cell and a formula that was never calculated as 0, and either would pass for real data. Each kind of
workbook has a module that fills in the records defined here.
"""

import re
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from solver.formats.tables.sheets.sheet import NOT_CALCULATED, Cell

Place: TypeAlias = tuple[int, int]
"""A cell's row and column, counted from 0."""

MOST_NOTES = 200
_FIRST_DATE = 3650  # days; a smaller number in a date's format is no date of a plan
_LAST_DATE = 2_957_000  # late in the year 9995
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^]]*]', re.IGNORECASE)
_SUFFIX = re.compile(r'(?:General|[#0?,.]+)((?:"[^"]*"|\\.|[ a-z])+)')
# The built-in formats, as far as they matter here. The file does not spell them out.
_BUILT_IN = dict.fromkeys(range(14, 18), "y") | dict.fromkeys((*range(18, 22), 45, 46, 47), "h")
_BUILT_IN[22] = "y h"


class Style(NamedTuple):
    """What a cell's format says about its value."""

    shows_date: bool = False
    shows_time: bool = False
    suffix: str = ""
    """The word that the format adds to a number, as the format 0 "min" does."""
    is_struck: bool = False
    looks_like_date: bool = False
    """Whether calamine takes this number format for a date's, as it does with 0.0 h."""
    digits: int = 0
    """The length to which the format pads a whole number with zeros, as 000000 does."""


@lru_cache(maxsize=1024)
def style_of(number: int, code: str | None, is_struck: bool) -> Style:
    """Return what Excel's number format with this id and format code says about a cell."""
    code = (code or _BUILT_IN.get(number, "")).partition(";")[0]
    bare = re.sub(r"s\.0+", "s", _LITERAL.sub("", code).lower())
    letters = set(bare) & set("dmyhs")
    suffix = re.sub(r'["\\ .]', "", match[1]) if (match := _SUFFIX.fullmatch(code)) else ""
    if re.search("[0#?]|standard|general", bare):
        digits = len(code) if re.fullmatch("00+", code) else 0
        return Style(False, False, suffix, is_struck, bool(letters), digits)
    shows_time = bool(letters & {"h", "s"}) or "[m" in bare
    shows_date = "y" in letters or (bool(letters) and not shows_time)
    return Style(shows_date, shows_time, is_struck=is_struck)


@dataclass
class Markings:
    """All that is known about one sheet's cells beyond the values that calamine gives."""

    is_1904: bool = False
    corner: Place = (0, 0)
    """The last row and the last column that hold a value."""
    values: dict[Place, Cell] = field(default_factory=dict)
    """The values that replace calamine's, such as the text of an error."""
    dates: dict[Place, datetime] = field(default_factory=dict)
    """The dates that replace calamine's values."""
    dates_alone: set[Place] = field(default_factory=set)
    """The cells that show a date and no time of day."""
    suffixes: dict[Place, str] = field(default_factory=dict)
    merges: list[tuple[Place, Place]] = field(default_factory=list)
    """The first and last cell of each merged area."""
    hidden_rows: set[int] = field(default_factory=set)
    struck_rows: set[int] = field(default_factory=set)
    doubtful_results: list[Place] = field(default_factory=list)
    """The cells with formulas that may or may not have been calculated."""
    notes: list[str] = field(default_factory=list)
    _blank_results: list[Place] = field(default_factory=list)
    _columns_with_results: set[int] = field(default_factory=set)

    def reach(self, row: int, column: int) -> None:
        """Extend `corner` to take in this cell."""
        self.corner = max(self.corner[0], row), max(self.corner[1], column)

    def add_style(self, place: Place, style: Style, number: float | None) -> None:
        """Record what a cell's format means: a date, a length of time, a unit or struck text.

        `number` is the cell's value, or None if that is not a number.
        """
        if style.is_struck:
            self.struck_rows.add(place[0])
        if style.shows_date and not style.shows_time:
            self.dates_alone.add(place)
        if number is None:
            return
        if style.suffix:
            self.suffixes[place] = style.suffix
        if style.digits and number.is_integer() and 0 <= number < 10 ** (style.digits - 1):
            self.values[place] = f"{int(number):0{style.digits}}"
        elif style.looks_like_date:
            self.values[place] = number
        elif (style.shows_date or style.shows_time) and _FIRST_DATE <= number < _LAST_DATE:
            epoch = datetime(1904, 1, 1) if self.is_1904 else datetime(1899, 12, 30)
            self.dates[place] = epoch + timedelta(seconds=round(number * 86_400))
        elif style.shows_date and 0 <= number < _FIRST_DATE:
            day = date(1899, 12, 31) + timedelta(int(number))
            self.values[place] = day.isoformat()
        elif style.shows_time and abs(number) < _FIRST_DATE:
            self.values[place] = clock_text(number * 86_400)

    def add_formula(self, place: Place, *, is_blank: bool) -> None:
        """Record a cell with a formula.

        `is_blank` says that its saved result is 0 or an empty text.
        """
        if is_blank:
            self._blank_results.append(place)
        else:
            self._columns_with_results.add(place[1])

    def distrust_blank_results(self) -> None:
        """Mark formulas whose result is 0 or empty as never calculated, as a script saves them so.

        A script can also supply real results. So in a column that has some, these cells are only
        marked as doubtful.
        """
        for place in self._blank_results:
            if place[1] not in self._columns_with_results:
                self.values[place] = NOT_CALCULATED
            else:
                self.doubtful_results.append(place)


def clock_text(seconds: float) -> str:
    """Write a number of seconds as hours, minutes and seconds, like 30:15:00."""
    minutes, rest = divmod(round(abs(seconds), 3), 60)
    text = f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{rest:06.3f}".removesuffix(".000")
    return f"-{text}" if seconds < 0 else text


def margin_text(code: str) -> str:
    """Return a page's header or footer without Excel's codes for fonts and fields."""
    return re.sub(r'&(?:"[^"]*"|\d+|\w)', " ", code)
