"""Converts a grid's cells to text and back.

Every column is text, because Streamlit's number columns read a pasted 1,5 as 15 and drop what they
cannot read.
"""

import csv
import math
import re
from collections.abc import Container
from datetime import date
from typing import TypeAlias

from solver.formats import dates, period_texts
from solver.formats.number_parsing import NUMBER
from solver.formats.tables.values import amounts
from solver.formats.writers.instance_tables import FORBIDDEN, join_names
from solver.formats.writers.safe_cells import iso
from solver.model.errors import InputError, quote
from solver.model.units import SECONDS

Cell: TypeAlias = str | float | date | tuple[str, ...] | None
"""A cell that was typed is text. Any other has the instance's own value, with all its digits.

A tuple lists other jobs by the keys of their rows, so that they can be renamed.
"""

_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?P<mark>[,. '’])\d{3}(?:(?P=mark)\d{3})*(?:[.,]\d+)?")
_HOURS = re.compile(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d))?")


def format_cell(cell: Cell) -> str:
    """Return the text that the grid shows for a cell."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, tuple):
        return join_names(cell)
    if isinstance(cell, date):
        return iso(cell)
    if cell is None or math.isnan(cell):
        return ""
    return str(int(cell)) if cell == int(cell) else f"{cell:.8g}"


def is_blank(cell: Cell) -> bool:
    return not format_cell(cell).strip()


def amount(cell: Cell, unit: str | None = None) -> float:
    """Return a cell as a number of 0 or more, or raise `InputError`."""
    if is_blank(cell):
        raise InputError("the cell is empty. Enter a number.")
    value = cell if isinstance(cell, float | int) else number(format_cell(cell), unit)
    if value < 0:
        raise InputError(f"{quote(format_cell(cell))} is negative. Enter 0 or more.")
    return value


def number(text: str, unit: str | None = None) -> float:
    """Read a number with a decimal point or comma, or raise `InputError`.

    With a `unit`, the text may also be a time such as "1:30" or "90 min", which is converted to
    that unit.
    """
    bare = " ".join(text.replace("−", "-").split())
    if unit and (found := _HOURS.fullmatch(bare)):
        hours, minutes, seconds = (int(part or 0) for part in found.groups())
        return (3600 * hours + 60 * minutes + seconds) / SECONDS[unit]
    if unit and (spelled := amounts.scan([bare])).units and bare in spelled.values:
        return spelled.values[bare] * SECONDS[spelled.units[bare]] / SECONDS[unit]
    if found := _GROUPED.fullmatch(bare):
        if re.fullmatch(r"[^.,]+,\d{3}", bare) and found["mark"] == ",":
            raise InputError(
                f"{quote(text)} could be {bare.replace(',', '')} or {bare.replace(',', '.')}. "
                "Enter one of those."
            )
        if not NUMBER.fullmatch(bare):  # the grid shows decimal points, so 1.500 is 1.5
            bare = bare.replace(found["mark"], "")
    bare = bare.replace(",", ".")
    if not NUMBER.fullmatch(bare) or not math.isfinite(float(bare)):
        raise InputError(f"{quote(text)} is not a number.")
    return float(bare)


def point_in_time(cell: Cell) -> float | date | None:
    """Return a cell as a date or as a time from the start, or None if it is empty."""
    assert not isinstance(cell, tuple)
    if not isinstance(cell, str):
        return cell
    if is_blank(cell):
        return None
    looks_like_date = re.search(r"\d[-/:]\d|[^\W\deE]|^\s*\d\d?\.\d\d?\.\d", cell)
    return moment(cell) if looks_like_date else number(cell)


def refuse_day_and_month(text: str) -> None:
    """Raise `InputError` for a text like 18.03, which could be a day as well as a number."""
    if re.fullmatch(r"(?:0?[1-9]|[12]\d|3[01])\.(?:0[1-9]|1[0-2])", bare := text.strip()):
        raise InputError(
            f"{quote(text)} could be a date or a number. Add the year, or enter {bare}0 for the "
            "time from the start."
        )


def moment(text: str, *, with_offset: bool = False) -> date:
    """Read a date, which is a `datetime` if the text has a time of day, or raise `InputError`."""
    found = dates.parse_date(text)
    day = found and found.under(dates.DAY_FIRST if found.dotted else None)
    if found and not day and len(found.dates) > 1:
        either = " or ".join(map(iso, found.dates.values()))
        raise InputError(f"{quote(text)} could have the day or the month first. Enter {either}.")
    if not day or (getattr(day, "tzinfo", None) and not with_offset):
        raise InputError(f"{quote(text)} is not a date like 2027-03-15 or 2027-03-15 14:00.")
    return day


def days(text: str) -> list[date]:
    """Read a list of dates that are separated by commas, semicolons or spaces."""
    return [moment(word) for word in re.findall(r"[^\s,;]+", text)]


def stops(text: str) -> list[tuple[date, date]]:
    """Read the machine's stops, each as its beginning and its end."""
    return period_texts.parse(text, lambda end: moment(end, with_offset=True))


def names(text: str, known: Container[str]) -> list[str]:
    """Return the job names in a text. A `known` name is never split at a comma or semicolon."""
    if text.strip() in known:
        return [text.strip()]
    try:
        rows = csv.reader(
            text.splitlines(), delimiter=";" if ";" in text else ",", skipinitialspace=True
        )
        return [name.strip() for row in rows for name in row if name.strip()]
    except csv.Error:
        return [text]


def is_forbidden(text: str) -> bool:
    """Return whether a cell of the changeover grid forbids its changeover."""
    return text.strip().casefold() in (FORBIDDEN, "not allowed", "x")
