"""Writes CSV cells so that a spreadsheet never runs a user's text as a formula."""

import re
from collections.abc import Iterable
from datetime import date, datetime

from solver.formats.number_parsing import plain

# Apostrophes that are already there count too, or `unguard` could not tell them from ours.
_FORMULA = re.compile(r"'*(?:[\t\r\n]|\s*[-=+@－＝＋＠])")
# A spreadsheet in another locale splits at ; or a tab, which would start a new, unguarded cell.
_NEEDS_QUOTES = re.compile(r'[,;|\t"\r\n]')


def guard(text: str) -> str:
    """Put an apostrophe before a text that a spreadsheet would run as a formula, such as =1+1."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguard(cell: str) -> str:
    """Remove the apostrophe that `guard` added, if it added one."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def line(values: Iterable[str | float | date | None]) -> str:
    """Return one row of a CSV file, with its texts guarded and quoted."""
    return ",".join(map(_cell, values)) + "\n"


def iso(day: date) -> str:
    """Format a date as 2027-03-15, or a moment as 2027-03-15 06:00 with seconds if it has any."""
    if not isinstance(day, datetime):
        return day.isoformat()
    return day.replace(tzinfo=None).isoformat(" ", "seconds" if day.second else "minutes")


def to_bytes(csv: str) -> bytes:
    """Encode CSV text as UTF-8, with a byte-order mark where Excel would garble it otherwise."""
    return csv.encode("utf-8" if csv.isascii() else "utf-8-sig", errors="replace")


def _cell(value: str | float | date | None) -> str:
    if isinstance(value, str):
        return _text(value)
    if isinstance(value, date):
        return iso(value)
    return "" if value is None else plain(value)


def _text(text: str) -> str:
    text = guard(text)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
