"""Detects and corrects dates whose day and month a spreadsheet has swapped.

An American spreadsheet that opens 10/05/2027 and 13/05/2027 turns the first into 5 October, and
leaves the second as text. Spreadsheets in other countries do the same to American dates.
"""

import statistics
from collections.abc import Collection, Mapping
from datetime import date

from solver.formats.read_options import FIX, KEEP
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import Cell, text

_SOON = 31  # days from the start


def corrected(
    dated: Mapping[Cell, date], texts: Collection[Cell], place: str, log: ProblemLog
) -> dict[Cell, date]:
    """Return the corrected date of each cell whose day and month seem to have been swapped.

    Dates are corrected only if the user has asked for that. Otherwise the result is empty, and a
    likely swap brings a question and a possible one a warning. `texts` has the cells that are still
    text, like 13/05/2027, which a spreadsheet has therefore not changed.
    """
    swapped = {
        cell: day.replace(month=day.day, day=day.month)
        for cell, day in dated.items()
        if cell not in texts and day.day <= 12 and day.day != day.month
    }
    answer = log.options.swapped_dates
    start = log.options.start
    if not swapped or answer == KEEP:
        return {}
    unconverted = [cell for cell in dated if cell in texts and dated[cell].day > 12]
    as_they_are = [dated[cell] for cell in swapped]
    all_swappable = all(day.day <= 12 for cell, day in dated.items() if cell not in texts)
    if unconverted:
        middle = statistics.median_low(dated[cell].toordinal() for cell in unconverted)
        plausible = max(_mean_distance(as_they_are, middle), 2 * _SOON * all_swappable)
        is_likely = _mean_distance(swapped.values(), middle) < plausible
        evidence = f"{text(unconverted[0])} is stored as text while other cells are dates"
    elif all_swappable and not texts and len(set(as_they_are)) > 1 and isinstance(start, date):
        near = start.toordinal()
        if not _mean_distance(swapped.values(), near) < _SOON < _mean_distance(as_they_are, near):
            return {}
        is_likely = False
        evidence = "the dates lie months apart and no day is past the 12th"
    else:
        return {}
    if not (is_likely or all_swappable):
        return {}
    cell, meant = next(iter(swapped.items()))
    was, now = (f"{day.day} {day:%B %Y}" for day in (dated[cell], meant))
    if answer == FIX:
        log.warn("dates_swapped_back", place, read=was, meant=now)
        return swapped
    if is_likely:
        doubt = f"{place}: {evidence}, so a spreadsheet may have swapped day and month."
        log.ask(
            "swapped_dates",
            f"{doubt} Should {was} be {now}, and likewise the other dates?",
            (FIX, KEEP),
        )
    else:
        log.warn("dates_maybe_swapped", place, evidence=evidence, read=was, meant=now)
    return {}


def _mean_distance(days: Collection[date], ordinal: int) -> float:
    """Return the mean distance in days between the dates and the day with this ordinal number."""
    return statistics.fmean(abs(day.toordinal() - ordinal) for day in days)
