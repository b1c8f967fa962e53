"""Converts every length of time to the plan's unit."""

from dataclasses import dataclass, field
from typing import TypeVar

from solver.formats.read_options import CLOCK_TIMES
from solver.formats.review.times_read import TimesRead
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import Cell
from solver.formats.tables.values.amounts import Amounts
from solver.model.arrays import Floats
from solver.model.errors import quote
from solver.model.units import NAMES, SECONDS

Times = TypeVar("Times", float, Floats)

_TOO_MANY_HOURS = 24  # in a column of minutes, 24:00 or more is taken as minutes and seconds


@dataclass
class UnitConverter:
    """Converts lengths of time to the plan's unit, and asks for what it needs to do so.

    The argument `what` of its methods names the times in a message, such as "the default setup".
    """

    log: ProblemLog
    duration_unit: str | None
    """The unit in which the durations are written. A column with no unit has this one too."""
    where: str
    """The file and column of the durations, for messages."""
    has_shifts: bool
    times_read: list[TimesRead] = field(default_factory=list)
    """The columns and matrices that were converted, so that their scale can be checked later."""

    @property
    def unit(self) -> str | None:
        """Return the plan's unit of time, or None if it has none.

        It is that of the durations, except that days of fewer than 24 working hours are planned in
        hours.
        """
        if self.duration_unit == "day" and self._day_seconds("the durations") != SECONDS["day"]:
            return "h"
        return self.duration_unit if self.duration_unit in SECONDS else None

    def need_unit(self, because: str) -> None:
        """Ask for the unit of the durations, unless it is known.

        `because` says why it is needed.
        """
        if self.duration_unit not in SECONDS:
            question = (
                f"{self.where}: in which unit are the durations? The unit is needed because "
                f"{because}."
            )
            self.log.ask("unit", question, SECONDS)

    def convert(self, value: Times, unit: str | None, what: str) -> Times:
        """Convert a time from `unit` to the plan's unit. None means the unit of the durations.

        If that cannot be done, log a problem or a question, and return the value unchanged.
        """
        unit = unit or self.duration_unit
        target = self.unit or self.duration_unit
        if unit == target or unit is None:
            return value
        if unit not in SECONDS:
            self.log.add_problem(f"{what} is in {unit}. Give it in hours or days, or as dates.")
        elif target not in SECONDS:
            self.need_unit(f"{what} is in {NAMES[unit]}")
        else:
            size = self._day_seconds(what) if unit == "day" else SECONDS[unit]
            return value * size / SECONDS[target]
        return value

    def times(self, scanned: Amounts, unit: str | None, what: str) -> dict[Cell, float]:
        """Return the time of each cell in the plan's unit.

        `unit` is for cells without their own.
        """
        if not scanned.units and (unit or self.duration_unit) == (self.unit or self.duration_unit):
            return scanned.values
        values = scanned.values
        if scanned.clock_cell and self._has_minutes_first(
            scanned, unit or self.duration_unit, what
        ):
            values = {c: v / 60 if str(c).count(":") == 1 else v for c, v in values.items()}
        return {c: self.convert(v, scanned.units.get(c, unit), what) for c, v in values.items()}

    def _has_minutes_first(self, scanned: Amounts, unit: str | None, what: str) -> bool:
        """Return whether a cell like 1:30 means minutes and seconds, and not hours and minutes.

        The header decides first, and then the user's option. In a column of minutes or seconds, ask
        unless the values make it plain.
        """
        if "mm:ss" in what.lower() or "h:mm" in what.lower():
            return "h:mm" not in what.lower()
        if self.log.options.clock_times or unit not in ("min", "s"):
            return self.log.options.clock_times == "m:ss"
        longest = max(
            (c for c in scanned.values if str(c).count(":") == 1),
            key=scanned.values.__getitem__,
            default=None,
        )
        if unit == "min" and longest and scanned.values[longest] >= _TOO_MANY_HOURS:
            self.log.warn("clock_time_as_minutes", what, cell=quote(longest))
            return True
        question = (
            f"Does {quote(scanned.clock_cell)} mean hours and minutes, or minutes and seconds?"
        )
        self.log.ask("clock_times", f"{what} is in {NAMES[unit]}. {question}", CLOCK_TIMES)
        return False

    def _day_seconds(self, what: str) -> float:
        """Return the working seconds in a day.

        If there are shifts, ask for its hours unless given.
        """
        hours = self.log.options.day_hours
        if self.has_shifts and hours is None:
            question = "How many working hours does a day have?"
            self.log.ask(
                "day_hours", f"There are shifts, and days are the unit of {what}. {question}"
            )
        return SECONDS["day"] if hours is None else hours * SECONDS["h"]
