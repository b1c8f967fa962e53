"""Brings every length of time into the plan's unit."""

from dataclasses import dataclass
from typing import TypeVar

from solver.formats.read_options import CLOCK_TIMES
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import Cell
from solver.formats.tables.values.amounts import Amounts
from solver.model.arrays import Floats
from solver.model.errors import quote
from solver.model.units import NAMES, SECONDS

Times = TypeVar("Times", float, Floats)

_NO_HOURS = 24  # before a colon, among times that are said to be in minutes


@dataclass
class Clock:
    log: ProblemLog
    written: str | None
    """The durations' unit, which columns without one share."""
    where: str
    """The place of the durations."""
    has_shifts: bool

    @property
    def unit(self) -> str | None:
        """The model's day has 24 working hours, so shorter days are planned in hours."""
        if self.written == "day" and self._day("the durations") != SECONDS["day"]:
            return "h"
        return self.written if self.written in SECONDS else None

    def need_unit(self, because: str) -> None:
        if self.written not in SECONDS:
            question = f"{self.where}: in which unit are the durations? It matters, as {because}."
            self.log.ask("unit", question, SECONDS)

    def convert(self, value: Times, unit: str | None, what: str) -> Times:
        unit = unit or self.written
        target = self.unit or self.written
        if unit == target or unit is None:
            return value
        if unit not in SECONDS:
            self.log.fault(f"{what} is in {unit}. Give it in hours or days, or as dates.")
        elif target not in SECONDS:
            self.need_unit(f"{what} is in {NAMES[unit]}")
        else:
            size = self._day(what) if unit == "day" else SECONDS[unit]
            return value * size / SECONDS[target]
        return value

    def times(self, found: Amounts, unit: str | None, what: str) -> dict[Cell, float]:
        """The values of a column or a matrix that is in this unit."""
        if not found.units and (unit or self.written) == (self.unit or self.written):
            return found.values
        values = found.values
        if found.clock and self._has_minutes_first(found, unit or self.written, what):
            values = {c: v / 60 if str(c).count(":") == 1 else v for c, v in values.items()}
        return {c: self.convert(v, found.units.get(c, unit), what) for c, v in values.items()}

    def _has_minutes_first(self, found: Amounts, unit: str | None, what: str) -> bool:
        """Is 1:30 a minute and a half?"""
        if "mm:ss" in what.lower() or "h:mm" in what.lower():
            return "h:mm" not in what.lower()
        if self.log.options.clock_times or unit not in ("min", "s"):
            return self.log.options.clock_times == "m:ss"
        longest = max(
            (c for c in found.values if str(c).count(":") == 1),
            key=found.values.__getitem__,
            default=None,
        )
        if unit == "min" and longest and found.values[longest] >= _NO_HOURS:
            self.log.warn("clock_time_as_minutes", what, cell=quote(longest))
            return True
        question = f"is {quote(found.clock)} hours and minutes, or minutes and seconds?"
        self.log.ask("clock_times", f"{what} is in {NAMES[unit]}: {question}", CLOCK_TIMES)
        return False

    def _day(self, what: str) -> float:
        hours = self.log.options.day_hours
        if self.has_shifts and hours is None:
            question = "How many working hours has a day?"
            self.log.ask(
                "day_hours", f"There are shifts, and days are the unit of {what}. {question}"
            )
        return SECONDS["day"] if hours is None else hours * SECONDS["h"]
